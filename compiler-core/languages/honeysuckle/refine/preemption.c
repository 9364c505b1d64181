/* Forgetting what other clauses may change: see preemption.h. */
#include "compiler-core/languages/honeysuckle/refine/preemption.h"
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/alternation.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"

#include <glib/gi18n-lib.h>

/* A walk that is neither strict nor tracks values has nothing to forget. One that meets an index
 * that can change asks for a strict walk: see communication.c. */
static gboolean follows_objects(const HsWalker *walker) {
  return walker->pool || walker->strategy.strict;
}

static void forget(HsWalker *walker, HsStates *states, const HsSymbol *object) {
  for (guint i = 0; i < states->len; i++)
    hs_state_assign(walker, states->pdata[i], object, NULL, NULL);
}

void hs_state_allow_preemption(HsWalker *walker, HsState *state) {
  HS_FOREACH (HsSymbol, object, walker->scope.preemptible)
    hs_state_assign(walker, state, object, NULL, NULL);
}

static gboolean is_strictly_preemptible(HsWalker *walker) {
  return walker->scope.preemptible.length > 0 && hs_is_strict(walker, HS_CHECK_PREEMPTION);
}

void hs_states_allow_strict_preemption(HsWalker *walker, HsStates *states) {
  for (guint i = 0; i < states->len && is_strictly_preemptible(walker); i++)
    hs_state_allow_preemption(walker, states->pdata[i]);
}

/* Whether a clause other than the current one, or another copy of that, writes the object. */
static gboolean is_written_elsewhere(const HsAlternation *alternation, const HsSymbol *object) {
  const HsClause *writer = g_hash_table_lookup(alternation->writers, object);
  return writer && (writer != alternation->current->clause || alternation->current->copies);
}

static void allow_clauses_of(HsWalker *walker, HsState *state, const HsAlternation *alternation) {
  for (; alternation; alternation = alternation->outer)
    HS_FOREACH (HsSymbol, object, alternation->written)
      if (is_written_elsewhere(alternation, object) && hs_is_strict(walker, HS_CHECK_PREEMPTION))
        hs_state_assign(walker, state, object, NULL, NULL);
  if (is_strictly_preemptible(walker))
    hs_state_allow_preemption(walker, state);
}

void hs_state_allow_any_clause(HsWalker *walker, HsState *state) {
  allow_clauses_of(walker, state, walker->scope.alternation);
}

static gboolean has_feedback(const HsAlternation *alternation) {
  while (alternation && alternation->when->checked->ports.length == 0)
    alternation = alternation->outer;
  return alternation != NULL;
}

static gboolean is_in_copy(const HsAlternation *alternation) {
  while (alternation && !alternation->current->copies)
    alternation = alternation->outer;
  return alternation != NULL;
}

gboolean hs_has_higher_clause(const HsWalker *walker) {
  for (const HsAlternation *around = walker->scope.alternation; around; around = around->outer)
    if (around->current != leaf_at(around, 0) || around->current->copies)
      return TRUE;
  return FALSE;
}

/* Each copy of a clause has its own of the objects that are named in it. */
static gboolean is_named_in_response(const HsWalker *walker, const HsSymbol *object) {
  for (const HsAlternation *around = walker->scope.alternation; around; around = around->outer)
    if (around->current->copies &&
        (object->kind != HS_SYMBOL_OBJECT || object->span.start < around->when->span.start))
      return FALSE;
  return TRUE;
}

static gboolean has_protocol(const HsPart *part) {
  HS_FOREACH (HsBinding, binding, part->bindings)
    if (binding->service && !binding->service->environment)
      return TRUE;
  return FALSE;
}

void hs_check_component_loans(HsWalker *walker, const HsNetwork *level) {
  if (!level || !is_in_copy(walker->scope.alternation))
    return;
  HS_FOREACH (HsPart, part, level->parts)
    HS_FOREACH (HsSymbol, object, part->node->checked->changes)
      if (has_protocol(part) && hs_is_strict(walker, HS_CHECK_PREEMPTION) &&
          list_contains(walker->scope.preemptible, object) && !is_named_in_response(walker, object))
        hs_refuse(walker, NULL, part->span, "protocol.unproved",
                  _("another copy of this clause can change %s while this component relies on it"),
                  object->name);
}

void hs_states_allow_clauses_during(HsWalker *walker, HsStates *states, const HsProcess *process) {
  const HsAlternation *alternation = walker->scope.alternation;
  if (!alternation || !follows_objects(walker))
    return;
  gboolean may_serve = process->kind == HS_PROCESS_PARALLEL && has_feedback(alternation);
  if (may_serve || hs_process_can_idle(process))
    for (guint i = 0; i < states->len; i++)
      hs_state_allow_any_clause(walker, states->pdata[i]);
}

gboolean hs_may_serve_lower_clause(HsWalker *walker, const HsSlot *slot) {
  if (!follows_objects(walker) || slot->port->role != HS_ROLE_PROVIDER)
    return FALSE;
  for (const HsAlternation *around = walker->scope.alternation; around; around = around->outer)
    HS_FOREACH (HsPort, client, around->when->checked->ports)
      if (around->current->slot == slot &&
          client->outer == around->current->clause->guard->checked->port)
        return TRUE;
  return FALSE;
}

typedef struct {
  HsList preemptible;
  GHashTable *read;
  gboolean twice;
} Readings;

static void note_reading(const HsTerm *variable, gpointer data) {
  Readings *readings = data;
  if (list_contains(readings->preemptible, variable->symbol))
    readings->twice |= !g_hash_table_add(readings->read, variable->symbol);
}

gboolean hs_terms_may_tear(HsWalker *walker, HsList terms) {
  gboolean gives_way = FALSE;
  for (guint i = 0; i < terms.length && walker->scope.preemptible.length > 0; i++)
    gives_way |= hs_term_gives_way(terms.items[i]);
  if (!gives_way)
    return FALSE;
  g_autoptr(GHashTable) read = g_hash_table_new(NULL, NULL);
  Readings readings = {walker->scope.preemptible, read, FALSE};
  for (guint i = 0; i < terms.length; i++)
    hs_term_visit_variables(terms.items[i], note_reading, &readings);
  return readings.twice && hs_is_strict(walker, HS_CHECK_PREEMPTION);
}

void hs_preempt_through_loans(HsWalker *walker, HsList parameters, HsList arguments) {
  for (guint i = 0; i < MIN(parameters.length, arguments.length); i++) {
    HsSymbol *parameter = parameters.items[i];
    HsList outer = walker->scope.preemptible;
    if (!hs_is_object(parameter) || list_contains(outer, parameter) ||
        !list_contains(outer, hs_term_variable(arguments.items[i])) ||
        !hs_is_strict(walker, HS_CHECK_PREEMPTION))
      continue;
    walker->scope.preemptible = (HsList){0};
    HS_FOREACH (HsSymbol, object, outer)
      hs_list_append(walker->arena, &walker->scope.preemptible, object);
    hs_list_append(walker->arena, &walker->scope.preemptible, parameter);
  }
}

typedef struct {
  HsWalker *walker;
  HsAlternation *alternation;
  HsStates *states;
} Visit;

static void record_writer(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED,
                          gpointer data) {
  const Visit *visit = data;
  HsAlternation *alternation = visit->alternation;
  if (effect != HS_EFFECT_READ &&
      g_hash_table_insert(alternation->writers, variable, (gpointer)alternation->current->clause))
    hs_list_append(visit->walker->arena, &alternation->written, variable);
}

void hs_find_writers(HsWalker *walker, HsAlternation *alternation) {
  for (guint i = 0; follows_objects(walker) && i < alternation->leaves->len; i++) {
    alternation->current = leaf_at(alternation, i);
    hs_clause_effects(alternation->current->clause, record_writer,
                      &(Visit){walker, alternation, NULL});
  }
}

static void add_preemptible(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED,
                            gpointer data) {
  HsWalker *walker = data;
  if (effect != HS_EFFECT_READ && !list_contains(walker->scope.preemptible, variable))
    hs_list_append(walker->arena, &walker->scope.preemptible, variable);
}

void hs_add_preemptible(HsWalker *walker, const HsClause *clause) {
  if (follows_objects(walker))
    hs_clause_effects(clause, add_preemptible, walker);
}

/* While a `when` is idle, any clause of one around it can run. */
HsStates *hs_preemption_while_idle(HsWalker *walker, HsStates *states) {
  const HsAlternation *outer = walker->scope.alternation->outer;
  for (guint i = 0; outer && i < states->len; i++)
    allow_clauses_of(walker, states->pdata[i], outer);
  return states;
}

static void forget_if_written_elsewhere(HsSymbol *variable, HsEffect effect,
                                        HsSpan span G_GNUC_UNUSED, gpointer data) {
  const Visit *visit = data;
  if (is_written_elsewhere(visit->alternation, variable) &&
      (effect == HS_EFFECT_READ || hs_is_strict(visit->walker, HS_CHECK_PREEMPTION)))
    forget(visit->walker, visit->states, variable);
}

static void note_if_written(const HsTerm *variable, gpointer data) {
  const Visit *visit = data;
  const HsAlternation *alternation = visit->alternation;
  if (g_hash_table_contains(alternation->writers, variable->symbol) ||
      list_contains(visit->walker->scope.preemptible, variable->symbol))
    alternation->current->slot->needs_plain = variable->span;
  for (const HsAlternation *outer = alternation->outer; outer; outer = outer->outer)
    if (is_written_elsewhere(outer, variable->symbol))
      alternation->current->slot->needs_plain = variable->span;
}

/* A clause can start while another is in the middle of a response, so it knows nothing of an object
 * that it uses and that the other writes. Its guard watches the instance that it named when the
 * `when` began, so that index must not change. */
void hs_preemption_at_start(HsWalker *walker, HsStates *states) {
  Visit visit = {walker, walker->scope.alternation, states};
  const Leaf *leaf = visit.alternation->current;
  if (follows_objects(walker))
    hs_clause_effects(leaf->clause, forget_if_written_elsewhere, &visit);
  if (leaf->slot && hs_instance_is_doubted(walker, leaf->clause->guard->checked->instance))
    hs_term_visit_variables(leaf->clause->guard->checked->instance, note_if_written, &visit);
}

/* A fault can end a response anywhere. */
void hs_preemption_at_ends(HsWalker *walker, HsStates *states) {
  for (guint i = 0; walker->scope.alternation->has_watchman && i < states->len; i++)
    hs_state_allow_preemption(walker, states->pdata[i]);
}

/* A `quiet` clause ends, and is disabled, wherever it waits for services that have all closed. */
void hs_preemption_at_exit(HsWalker *walker, HsStates *states) {
  const HsAlternation *alternation = walker->scope.alternation;
  if (alternation->written.length == 0)
    return;
  const HsClause *last = leaf_at(alternation, alternation->leaves->len - 1)->clause;
  if (last->kind != HS_CLAUSE_QUIET || !hs_uses_provided_port(last->body))
    return;
  HS_FOREACH (HsSymbol, object, alternation->written)
    if (g_hash_table_lookup(alternation->writers, object) == last &&
        hs_is_strict(walker, HS_CHECK_PREEMPTION))
      forget(walker, states, object);
}
