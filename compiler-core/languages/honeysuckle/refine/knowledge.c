#include "compiler-core/languages/honeysuckle/refine/knowledge.h"

/* In a long process the oldest beliefs give way, so that each step has a bounded cost. */
#define MOST_BELIEFS 160

HsKnowledge hs_know_nothing(HsPool *pool) {
  return (HsKnowledge){pool, g_array_new(FALSE, FALSE, sizeof(HsBelief))};
}

HsKnowledge hs_know_copy(const HsKnowledge *known) {
  HsKnowledge copy = hs_know_nothing(known->pool);
  g_array_append_vals(copy.beliefs, known->beliefs->data, known->beliefs->len);
  return copy;
}

void hs_know_clear(HsKnowledge *known) {
  g_clear_pointer(&known->beliefs, g_array_unref);
}

static HsBelief *belief_at(const HsKnowledge *known, guint index) {
  return &g_array_index(known->beliefs, HsBelief, index);
}

HsBelief *hs_know_find(const HsKnowledge *known, HsFormula subject) {
  for (guint i = known->beliefs->len; i-- > 0;)
    if (belief_at(known, i)->subject == subject)
      return belief_at(known, i);
  return NULL;
}

static void believe(HsKnowledge *known, HsBelief belief) {
  HsBelief *earlier = hs_know_find(known, belief.subject);
  if (earlier)
    *earlier = belief;
  else
    g_array_append_val(known->beliefs, belief);
}

void hs_know_record(HsKnowledge *known, HsFormula subject, HsWholes range) {
  believe(known, (HsBelief){subject, NULL, hs_pool_keep(known->pool, range)});
}

HsFormula hs_know_value(const HsKnowledge *known, const HsSymbol *variable) {
  HsFormula formula = hs_formula_variable(known->pool, variable);
  const HsBelief *belief = hs_know_find(known, formula);
  return belief && belief->same ? belief->same : formula;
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

/* Rewrites every belief. Each `part` is known to equal `by`, as `by` is read afterwards. */
static void substitute(HsKnowledge *known, HsFormula part, HsFormula by) {
  g_autoptr(GArray) moved = g_array_new(FALSE, FALSE, sizeof(HsBelief));
  for (guint i = known->beliefs->len; i-- > 0;) {
    HsBelief *belief = belief_at(known, i);
    if (belief->same) {
      if (!(belief->same = hs_formula_substitute(known->pool, belief->same, part, by)))
        g_array_remove_index(known->beliefs, i);
    } else if (hs_formula_contains(belief->subject, part)) {
      g_array_append_val(moved, *belief);
      g_array_remove_index(known->beliefs, i);
    }
  }
  for (guint i = 0; i < moved->len; i++) {
    const HsBelief *belief = &g_array_index(moved, HsBelief, i);
    HsFormula subject = hs_formula_substitute(known->pool, belief->subject, part, by);
    HsWhole offset = 0;
    HsFormula base = subject ? hs_formula_base(subject, &offset) : NULL;
    if (!base)
      continue;
    HsWholes range = hs_wholes_shift(*belief->range, -offset);
    if (base->kind == HS_TERM_OPERATION && base->op == HS_OP_NOT) {
      base = base->operands[0];
      range = hs_wholes(!hs_wholes_has(range, TRUE), hs_wholes_has(range, FALSE));
    }
    const HsBelief *other = hs_know_find(known, base);
    hs_know_record(known, base, other ? hs_wholes_intersect(range, *other->range) : range);
  }
}

/* Makes a defined variable a root, in place of what defined it. */
static void take_over(HsKnowledge *known, guint index) {
  HsBelief heir = *belief_at(known, index);
  g_array_remove_index(known->beliefs, index);
  HsWhole offset = 0;
  HsFormula base = hs_formula_base(heir.same, &offset);
  HsWholes range = hs_know_range(known, heir.same);
  substitute(known, base, hs_formula_plus(known->pool, heir.subject, -offset));
  if (is_discrete(heir.subject))
    hs_know_record(known, heir.subject, range);
}

/* The variable with the simplest definition that mentions a root, or -1. */
static int find_heir(const HsKnowledge *known, HsFormula root) {
  int best = -1;
  for (guint i = 0; i < known->beliefs->len; i++) {
    HsFormula same = belief_at(known, i)->same;
    if (same && hs_formula_contains(same, root) &&
        (best < 0 || hs_formula_size(same) < hs_formula_size(belief_at(known, best)->same)))
      best = (int)i;
  }
  return best;
}

void hs_know_forget(HsKnowledge *known, const HsSymbol *variable) {
  HsFormula formula = hs_formula_variable(known->pool, variable);
  for (int heir; (heir = find_heir(known, formula)) >= 0;)
    take_over(known, heir);
  for (guint i = known->beliefs->len; i-- > 0;)
    if (hs_formula_contains(belief_at(known, i)->subject, formula))
      g_array_remove_index(known->beliefs, i);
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
  for (guint i = 0; i < known->beliefs->len;) {
    const HsSymbol *ghost = find_ghost(belief_at(known, i)->subject, owner);
    ghost = ghost ? ghost : find_ghost(belief_at(known, i)->same, owner);
    if (ghost)
      hs_know_forget(known, ghost);
    i = ghost ? 0 : i + 1;
  }
}

guint hs_know_counts(const HsKnowledge *known) {
  guint hash = 0;
  for (guint i = 0; i < known->beliefs->len; i++) {
    const HsBelief *belief = belief_at(known, i);
    HsWhole value = 0;
    if (belief->range && belief->subject->kind == HS_TERM_VARIABLE &&
        hs_ghost_owner(belief->subject->symbol) && hs_wholes_only(*belief->range, &value))
      hash += (hs_formula_id(belief->subject) * 2 + 1) * 2654435761U * ((guint)value + 1);
  }
  return hash;
}

static void make_room(HsKnowledge *known) {
  for (guint i = 0; i < known->beliefs->len && known->beliefs->len > MOST_BELIEFS; i++) {
    HsFormula subject = belief_at(known, i)->subject;
    if (subject->kind != HS_TERM_VARIABLE || !hs_ghost_owner(subject->symbol))
      g_array_remove_index(known->beliefs, i);
  }
}

void hs_know_assign_within(HsKnowledge *known, const HsSymbol *variable, HsWholes range) {
  hs_know_forget(known, variable);
  make_room(known);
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
    hs_know_assign_within(known, variable, hs_know_range(known, value));
  } else {
    hs_know_forget(known, variable);
    make_room(known);
    believe(known, (HsBelief){subject, value, NULL});
  }
}

/* Joining */

/* A discrete variable as a base plus an offset, before and in the other knowledge. */
typedef struct {
  HsFormula variable;
  HsFormula bases[2];
  HsWhole offsets[2];
} Motion;

static HsFormula locate(const HsKnowledge *known, HsFormula variable, HsWhole *offset) {
  HsFormula value = hs_know_value(known, variable->symbol);
  return hs_wholes_only(hs_know_range(known, value), offset) ? NULL
                                                             : hs_formula_base(value, offset);
}

static void note_motion(GArray *motions, const HsKnowledge *const both[2], HsFormula variable) {
  if (!variable || variable->kind != HS_TERM_VARIABLE || !is_discrete(variable))
    return;
  Motion motion = {.variable = variable};
  for (guint i = 0; i < 2; i++)
    motion.bases[i] = locate(both[i], variable, &motion.offsets[i]);
  if (motion.bases[0] || motion.bases[1] || motion.offsets[0] != motion.offsets[1])
    g_array_append_val(motions, motion);
}

static GArray *list_motions(const HsKnowledge *known, const HsKnowledge *other) {
  GArray *motions = g_array_new(FALSE, FALSE, sizeof(Motion));
  const HsKnowledge *const both[] = {known, other};
  HsWhole offset = 0;
  for (guint i = 0; i < known->beliefs->len; i++) {
    const HsBelief *belief = belief_at(known, i);
    if (belief->same)
      note_motion(motions, both, hs_formula_base(belief->same, &offset));
    note_motion(motions, both, belief->subject);
  }
  return motions;
}

static gboolean move_together(const Motion *a, const Motion *b) {
  return a->bases[0] == b->bases[0] && a->bases[1] == b->bases[1] &&
         a->offsets[0] - b->offsets[0] == a->offsets[1] - b->offsets[1];
}

/* Variables that are the same distance apart on both paths stay so. */
static void keep_distances(HsKnowledge *known, const GArray *motions) {
  for (guint i = 1; i < motions->len; i++) {
    const Motion *follower = &g_array_index(motions, Motion, i);
    const Motion *leader = &g_array_index(motions, Motion, 0);
    while (!move_together(leader, follower))
      leader++;
    HsFormula value = hs_formula_plus(known->pool, hs_know_value(known, leader->variable->symbol),
                                      follower->offsets[0] - leader->offsets[0]);
    if (value && hs_know_value(known, follower->variable->symbol) == follower->variable &&
        !hs_formula_contains(value, follower->variable)) {
      substitute(known, follower->variable, value);
      believe(known, (HsBelief){follower->variable, value, NULL});
    }
  }
}

static gboolean shares_definition(const HsKnowledge *other, const HsBelief *belief) {
  HsFormula value = hs_know_value(other, belief->subject->symbol);
  HsFormula same = hs_know_resolve(other, belief->same, NULL);
  return value == same ||
         hs_know_surely(other, hs_formula_binary(other->pool, HS_OP_EQUAL, value, same));
}

static HsWholes range_in(const HsKnowledge *other, HsFormula subject) {
  return hs_know_range(other, hs_know_resolve(other, subject, NULL));
}

static gboolean shares(const HsKnowledge *other, const HsBelief *belief) {
  const HsBelief *twin = hs_know_find(other, belief->subject);
  if (twin && twin->same == belief->same && twin->range == belief->range)
    return TRUE;
  return belief->same ? shares_definition(other, belief)
                      : hs_wholes_within(range_in(other, belief->subject), *belief->range);
}

static gboolean can_grow_for_ever(HsFormula subject) {
  return subject->class->kind != HS_CLASS_ENUMERATION && subject->class->kind != HS_CLASS_BOOLEAN &&
         !hs_formula_is_tag(subject);
}

static void weaken(const HsKnowledge *known, const HsKnowledge *other, const HsBelief *belief,
                   HsJoin how, HsKnowledge *joined) {
  HsFormula subject = belief->subject;
  if (subject->class->kind == HS_CLASS_UNION || subject->class->kind == HS_CLASS_STRING)
    subject = hs_formula_tag(known->pool, subject);
  if (!is_discrete(subject))
    return;
  HsWholes before = belief->range ? *belief->range : range_in(known, subject);
  HsWholes range = hs_wholes_union(before, range_in(other, subject));
  if (how != HS_JOIN_EXACT && can_grow_for_ever(subject))
    range = hs_wholes_widen(before, range,
                            how == HS_JOIN_WIDE ? known->pool->landmarks : (HsWholes){0});
  if (!hs_wholes_within(hs_wholes(subject->class->low, subject->class->high), range))
    hs_know_record(joined, subject, range);
}

gboolean hs_know_join(HsKnowledge *known, const HsKnowledge *other, HsJoin how) {
  g_auto(HsKnowledge) joined = hs_know_nothing(known->pool);
  gboolean changed = FALSE;
  for (guint i = 0; i < known->beliefs->len; i++) {
    const HsBelief *belief = belief_at(known, i);
    if (shares(other, belief)) {
      g_array_append_vals(joined.beliefs, belief, 1);
    } else {
      weaken(known, other, belief, how, &joined);
      changed = TRUE;
    }
  }
  if (!changed)
    return FALSE;
  if (how != HS_JOIN_FINAL) {
    g_autoptr(GArray) motions = list_motions(known, other);
    keep_distances(&joined, motions);
  }
  g_array_unref(known->beliefs);
  known->beliefs = g_steal_pointer(&joined.beliefs);
  return TRUE;
}
