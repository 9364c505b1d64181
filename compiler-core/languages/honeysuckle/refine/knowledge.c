/* Assignment, forgetting and joining: see knowledge.h. */
#include "compiler-core/languages/honeysuckle/refine/knowledge.h"

/* In a long process the oldest facts are dropped, so that each step has a bounded cost. */
#define MOST_FACTS 160

/* Room that an array of facts starts with, so that most never have to grow. */
#define SPARE_FACTS 4

static HsKnowledge with_room(HsFormulaPool *pool, guint facts) {
  return (HsKnowledge){pool,
                       g_array_sized_new(FALSE, FALSE, sizeof(HsValueFact), facts + SPARE_FACTS)};
}

HsKnowledge hs_know_nothing(HsFormulaPool *pool) {
  return with_room(pool, 0);
}

HsKnowledge hs_know_copy(const HsKnowledge *known) {
  HsKnowledge copy = with_room(known->pool, known->facts->len);
  g_array_append_vals(copy.facts, known->facts->data, known->facts->len);
  return copy;
}

void hs_know_clear(HsKnowledge *known) {
  g_clear_pointer(&known->facts, g_array_unref);
}

static HsValueFact *fact_at(const HsKnowledge *known, guint index) {
  return &g_array_index(known->facts, HsValueFact, index);
}

HsValueFact *hs_know_find(const HsKnowledge *known, HsFormula subject) {
  for (guint i = known->facts->len; i-- > 0;)
    if (fact_at(known, i)->subject == subject)
      return fact_at(known, i);
  return NULL;
}

static void set_fact(HsKnowledge *known, HsValueFact fact) {
  HsValueFact *earlier = hs_know_find(known, fact.subject);
  if (earlier)
    *earlier = fact;
  else
    g_array_append_val(known->facts, fact);
}

void hs_know_record(HsKnowledge *known, HsFormula subject, const HsIntervals *range) {
  set_fact(known, (HsValueFact){subject, NULL, hs_pool_intern_set(known->pool, range)});
}

HsFormula hs_know_value(const HsKnowledge *known, const HsSymbol *variable) {
  HsFormula formula = hs_formula_variable(known->pool, variable);
  const HsValueFact *fact = hs_know_find(known, formula);
  return fact && fact->definition ? fact->definition : formula;
}

typedef struct {
  const HsKnowledge *known;
  gconstpointer owner;
} Resolver;

static gboolean resolve_variable(const HsTerm *term, HsFormula *result, gpointer data) {
  const Resolver *resolver = data;
  if (term->kind != HS_TERM_VARIABLE)
    return FALSE;
  const HsSymbol *variable = term->symbol;
  if (resolver->owner)
    variable = hs_pool_ghost(resolver->known->pool, resolver->owner, variable, variable->class);
  *result = hs_know_value(resolver->known, variable);
  return TRUE;
}

HsFormula hs_know_resolve(const HsKnowledge *known, const HsTerm *term, gconstpointer owner) {
  return hs_formula_build(known->pool, term, resolve_variable, &(Resolver){known, owner});
}

static gboolean is_discrete(HsFormula formula) {
  return hs_class_is_discrete(formula->class);
}

/* Replaces `part` with `by` in every fact. `by` must give the old value of `part`, in terms of
 * the variables as they are after the change in hand: for `n := n + 1`, `part` is n and `by` is
 * n - 1. */
static void substitute(HsKnowledge *known, HsFormula part, HsFormula by) {
  g_autoptr(GArray) moved = g_array_new(FALSE, FALSE, sizeof(HsValueFact));
  for (guint i = known->facts->len; i-- > 0;) {
    HsValueFact *fact = fact_at(known, i);
    if (fact->definition) {
      if (!(fact->definition = hs_formula_substitute(known->pool, fact->definition, part, by)))
        g_array_remove_index(known->facts, i);
    } else if (hs_formula_contains(fact->subject, part)) {
      g_array_append_val(moved, *fact);
      g_array_remove_index(known->facts, i);
    }
  }
  for (guint i = 0; i < moved->len; i++) {
    const HsValueFact *fact = &g_array_index(moved, HsValueFact, i);
    HsFormula subject = hs_formula_substitute(known->pool, fact->subject, part, by);
    HsWhole offset = 0;
    HsFormula base = subject ? hs_formula_base(subject, &offset) : NULL;
    if (!base)
      continue;
    HsIntervals range;
    hs_intervals_shift(hs_intervals_copy(&range, fact->range), -offset);
    if (base->kind == HS_TERM_OPERATION && base->op == HS_OP_NOT) {
      base = base->operands[0];
      hs_intervals_set(&range, !hs_intervals_has(&range, TRUE), hs_intervals_has(&range, FALSE));
    }
    const HsValueFact *other = hs_know_find(known, base);
    if (other)
      hs_intervals_intersect(&range, other->range);
    hs_know_record(known, base, &range);
  }
}

/* Makes the variable that fact `index` defines free, and rewrites the other facts in terms of
 * it. */
static void make_free(HsKnowledge *known, guint index) {
  HsValueFact dependent = *fact_at(known, index);
  g_array_remove_index(known->facts, index);
  HsWhole offset = 0;
  HsFormula base = hs_formula_base(dependent.definition, &offset);
  HsIntervals range;
  hs_know_range(known, dependent.definition, &range);
  substitute(known, base, hs_formula_plus(known->pool, dependent.subject, -offset));
  if (is_discrete(dependent.subject))
    hs_know_record(known, dependent.subject, &range);
}

/* The index of the fact with the simplest definition that mentions a free variable, or -1. */
static int find_dependent(const HsKnowledge *known, HsFormula free_variable) {
  int best = -1;
  for (guint i = 0; i < known->facts->len; i++) {
    HsFormula definition = fact_at(known, i)->definition;
    if (definition && hs_formula_contains(definition, free_variable) &&
        (best < 0 ||
         hs_formula_size(definition) < hs_formula_size(fact_at(known, best)->definition)))
      best = (int)i;
  }
  return best;
}

void hs_know_forget(HsKnowledge *known, const HsSymbol *variable) {
  HsFormula formula = hs_formula_variable(known->pool, variable);
  for (int dependent; (dependent = find_dependent(known, formula)) >= 0;)
    make_free(known, dependent);
  for (guint i = known->facts->len; i-- > 0;)
    if (hs_formula_contains(fact_at(known, i)->subject, formula))
      g_array_remove_index(known->facts, i);
}

static const HsSymbol *find_ghost(HsFormula formula, gconstpointer owner) {
  const HsSymbol *ghost = NULL;
  for (guint i = 0; formula && i < formula->count && !ghost; i++)
    ghost = find_ghost(formula->operands[i], owner);
  if (formula && formula->kind == HS_TERM_VARIABLE && hs_ghost_owner(formula->symbol) == owner)
    return formula->symbol;
  return ghost;
}

void hs_know_forget_ghosts(HsKnowledge *known, gconstpointer owner) {
  for (guint i = 0; i < known->facts->len;) {
    const HsSymbol *ghost = find_ghost(fact_at(known, i)->subject, owner);
    ghost = ghost ? ghost : find_ghost(fact_at(known, i)->definition, owner);
    if (ghost)
      hs_know_forget(known, ghost);
    i = ghost ? 0 : i + 1;
  }
}

guint hs_know_hash_counters(const HsKnowledge *known) {
  guint hash = 0;
  for (guint i = 0; i < known->facts->len; i++) {
    const HsValueFact *fact = fact_at(known, i);
    HsWhole value = 0;
    if (fact->range && fact->subject->kind == HS_TERM_VARIABLE &&
        hs_ghost_owner(fact->subject->symbol) && hs_intervals_single(fact->range, &value))
      hash += (hs_formula_id(fact->subject) * 2 + 1) * 2654435761U * ((guint)value + 1);
  }
  return hash;
}

/* Keeps the facts within their limit. Those about a ghost are never dropped. */
static void evict_oldest(HsKnowledge *known) {
  for (guint i = 0; i < known->facts->len && known->facts->len > MOST_FACTS; i++) {
    HsFormula subject = fact_at(known, i)->subject;
    if (subject->kind != HS_TERM_VARIABLE || !hs_ghost_owner(subject->symbol))
      g_array_remove_index(known->facts, i);
  }
}

void hs_know_assign_within(HsKnowledge *known, const HsSymbol *variable, const HsIntervals *range) {
  hs_know_forget(known, variable);
  evict_oldest(known);
  HsFormula subject = hs_formula_variable(known->pool, variable);
  if (subject && is_discrete(subject))
    hs_know_record(known, subject, range);
}

void hs_know_assign(HsKnowledge *known, const HsSymbol *variable, HsFormula value) {
  HsFormula subject = hs_formula_variable(known->pool, variable);
  HsWhole offset = 0;
  HsFormula base = subject && value ? hs_formula_base(value, &offset) : NULL;
  if (!subject || !value) {
    hs_know_forget(known, variable);
  } else if (base == subject) {
    substitute(known, subject, hs_formula_plus(known->pool, subject, -offset));
  } else if (!base || hs_formula_contains(value, subject)) {
    HsIntervals range;
    hs_know_assign_within(known, variable, hs_know_range(known, value, &range));
  } else {
    hs_know_forget(known, variable);
    evict_oldest(known);
    set_fact(known, (HsValueFact){subject, value, NULL});
  }
}

/* Joining */

/* A discrete variable as a base plus an offset, on each of the two paths that are joined. The
 * base of a constant is NULL. */
typedef struct {
  HsFormula variable;
  HsFormula bases[2];
  HsWhole offsets[2];
} Position;

static HsFormula locate(const HsKnowledge *known, HsFormula variable, HsWhole *offset) {
  HsFormula value = hs_know_value(known, variable->symbol);
  HsIntervals range;
  return hs_intervals_single(hs_know_range(known, value, &range), offset)
             ? NULL
             : hs_formula_base(value, offset);
}

static void add_position(GArray *positions, const HsKnowledge *const both[2], HsFormula variable) {
  if (!variable || variable->kind != HS_TERM_VARIABLE || !is_discrete(variable))
    return;
  Position position = {.variable = variable};
  for (guint i = 0; i < 2; i++)
    position.bases[i] = locate(both[i], variable, &position.offsets[i]);
  if (position.bases[0] || position.bases[1] || position.offsets[0] != position.offsets[1])
    g_array_append_val(positions, position);
}

static GArray *list_positions(const HsKnowledge *known, const HsKnowledge *other) {
  GArray *positions = g_array_sized_new(FALSE, FALSE, sizeof(Position), known->facts->len);
  const HsKnowledge *const both[] = {known, other};
  HsWhole offset = 0;
  for (guint i = 0; i < known->facts->len; i++) {
    const HsValueFact *fact = fact_at(known, i);
    if (fact->definition)
      add_position(positions, both, hs_formula_base(fact->definition, &offset));
    add_position(positions, both, fact->subject);
  }
  return positions;
}

static gboolean same_distance(const Position *a, const Position *b) {
  return a->bases[0] == b->bases[0] && a->bases[1] == b->bases[1] &&
         a->offsets[0] - b->offsets[0] == a->offsets[1] - b->offsets[1];
}

/* Variables that are the same distance apart on both paths stay so: joining {i = 0, j = 1} with
 * {i = 1, j = 2} gives j = i + 1. This is what keeps two loop counters in step. */
static void keep_distances(HsKnowledge *known, const GArray *positions) {
  for (guint i = 1; i < positions->len; i++) {
    const Position *follower = &g_array_index(positions, Position, i);
    const Position *leader = &g_array_index(positions, Position, 0);
    while (!same_distance(leader, follower))
      leader++;
    HsFormula value = hs_formula_plus(known->pool, hs_know_value(known, leader->variable->symbol),
                                      follower->offsets[0] - leader->offsets[0]);
    if (value && hs_know_value(known, follower->variable->symbol) == follower->variable &&
        !hs_formula_contains(value, follower->variable)) {
      substitute(known, follower->variable, value);
      set_fact(known, (HsValueFact){follower->variable, value, NULL});
    }
  }
}

static gboolean definition_also_holds(const HsKnowledge *other, const HsValueFact *fact) {
  HsFormula value = hs_know_value(other, fact->subject->symbol);
  HsFormula definition = hs_know_resolve(other, fact->definition, NULL);
  return hs_know_same(other, value, definition);
}

static HsIntervals *range_in(const HsKnowledge *other, HsFormula subject, HsIntervals *range) {
  return hs_know_range(other, hs_know_resolve(other, subject, NULL), range);
}

static gboolean also_holds(const HsKnowledge *other, const HsValueFact *fact) {
  const HsValueFact *counterpart = hs_know_find(other, fact->subject);
  if (counterpart && counterpart->definition == fact->definition &&
      counterpart->range == fact->range)
    return TRUE;
  HsIntervals range;
  return fact->definition
             ? definition_also_holds(other, fact)
             : hs_intervals_subset(range_in(other, fact->subject, &range), fact->range);
}

static gboolean can_grow_for_ever(HsFormula subject) {
  return subject->class->kind != HS_CLASS_ENUMERATION && subject->class->kind != HS_CLASS_BOOLEAN &&
         !hs_formula_is_tag(subject);
}

/* For a fact that does not hold in `other`: adds to `joined` a range that covers both paths, if
 * there is a useful one. */
static void weaken(const HsKnowledge *known, const HsKnowledge *other, const HsValueFact *fact,
                   HsJoin how, HsKnowledge *joined) {
  HsFormula subject = fact->subject;
  if (subject->class->kind == HS_CLASS_UNION || subject->class->kind == HS_CLASS_STRING)
    subject = hs_formula_tag(known->pool, subject);
  if (!is_discrete(subject))
    return;
  HsIntervals own, range, bounds;
  const HsIntervals *before = fact->range ? fact->range : range_in(known, subject, &own);
  hs_intervals_unite(range_in(other, subject, &range), before);
  if (how != HS_JOIN_EXACT && can_grow_for_ever(subject))
    hs_intervals_widen(&range, before, how == HS_JOIN_WIDE ? &known->pool->thresholds : NULL);
  hs_intervals_set(&bounds, subject->class->low, subject->class->high);
  if (!hs_intervals_subset(&bounds, &range))
    hs_know_record(joined, subject, &range);
}

gboolean hs_know_join(HsKnowledge *known, const HsKnowledge *other, HsJoin how) {
  g_auto(HsKnowledge) joined = with_room(known->pool, known->facts->len);
  gboolean changed = FALSE;
  for (guint i = 0; i < known->facts->len; i++) {
    const HsValueFact *fact = fact_at(known, i);
    if (also_holds(other, fact)) {
      g_array_append_vals(joined.facts, fact, 1);
    } else {
      weaken(known, other, fact, how, &joined);
      changed = TRUE;
    }
  }
  if (!changed)
    return FALSE;
  if (how != HS_JOIN_FINAL) {
    g_autoptr(GArray) positions = list_positions(known, other);
    keep_distances(&joined, positions);
  }
  g_array_unref(known->facts);
  known->facts = g_steal_pointer(&joined.facts);
  return TRUE;
}
