/* What the code of a process, or of a service, does to a state's knowledge.
 *
 * A service's variables are ghosts (formula.h) that its slot owns. A counted loop has three more
 * ghosts, each keyed by the address of a field of its range:
 *
 *     &range->from    the iterations that are done
 *     &range->to      the iterations that there must be in all
 *     &range->count   the iterations that are left
 *
 * Let a service and its client each loop n times, for an n that was communicated. Both totals
 * are then the same formula, and the two counts of iterations done stay equal at each join. So
 * the service's loop is known to end just when the client's does. */
#include "compiler-core/languages/honeysuckle/refine/values.h"
#include "compiler-core/languages/honeysuckle/check/checker.h"
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

enum { FIRST_SURROGATE = 0xD800 };

static HsFormula resolve(const HsState *state, const HsTerm *term, const HsSlot *owner) {
  return hs_know_resolve(&state->known, term, owner);
}

/* The value of a term that is evaluated on its own. */
static HsFormula evaluate(HsWalker *walker, const HsState *state, const HsTerm *term,
                          const HsSlot *owner) {
  return !owner && hs_terms_may_tear(walker, (HsList){(gpointer *)&term, 1})
             ? NULL
             : resolve(state, term, owner);
}

/* A higher clause can interrupt a term at any call in it, so this is called both before and
 * after the term is used. */
static void allow_preemption_in(HsWalker *walker, HsState *state, const HsTerm *term,
                                const HsSlot *owner) {
  if (!owner && walker->scope.preemptible.length > 0 && hs_term_gives_way(term))
    hs_state_allow_preemption(walker, state);
}

/* The variable itself, or the owner's ghost for it. */
static const HsSymbol *variable_for(HsWalker *walker, const HsSymbol *variable,
                                    const HsSlot *owner) {
  return owner ? hs_pool_ghost(walker->pool, owner, variable, variable->class) : variable;
}

/* One of the three ghosts of a counted loop. */
static const HsSymbol *counter(HsWalker *walker, gconstpointer key, const HsSlot *owner) {
  return hs_pool_ghost(walker->pool, owner ? (gconstpointer)owner : walker, key,
                       &walker->pool->whole);
}

/* Consumes the state, and adds it to sides[FALSE] and sides[TRUE], as far as the test allows
 * each. */
static void split_state(HsWalker *walker, HsState *state, HsFormula test, HsStates *sides[2]) {
  HsState *other = hs_state_copy(state);
  HsState *both[] = {other, state};
  for (guint truth = 0; truth < 2; truth++) {
    if (!walker->pool || hs_know_assume(&both[truth]->known, test, truth != 0))
      hs_states_append(sides[truth], both[truth]);
    else
      hs_state_free(both[truth]);
  }
}

HsStates *hs_states_split(HsWalker *walker, HsStates **states, const HsTerm *test,
                          const HsSlot *owner) {
  if (test->kind == HS_TERM_CONSTANT && test->whole)
    return hs_states_new();
  HsStates *sides[] = {hs_states_new(), hs_states_new()};
  for (HsState *state; (state = hs_states_pop(states));) {
    allow_preemption_in(walker, state, test, owner);
    if (test->kind == HS_TERM_CONSTANT)
      hs_states_append(sides[FALSE], state);
    else
      split_state(walker, state, walker->pool ? evaluate(walker, state, test, owner) : NULL, sides);
  }
  for (guint truth = 0; truth < 2; truth++)
    for (guint i = 0; i < sides[truth]->len; i++)
      allow_preemption_in(walker, sides[truth]->pdata[i], test, owner);
  *states = sides[TRUE];
  return sides[FALSE];
}

static void clear_if_mentioned(const HsTerm *variable, gpointer data) {
  const HsSymbol **changed = data;
  if (variable->symbol == *changed)
    *changed = NULL;
}

static void note_object(const HsTerm *variable, gpointer found) {
  *(gboolean *)found |= hs_is_object(variable->symbol);
}

gboolean hs_instance_is_doubted(HsWalker *walker, const HsTerm *instance) {
  gboolean has_object = FALSE;
  hs_term_visit_variables(instance, note_object, &has_object);
  return has_object && hs_is_strict(walker, HS_CHECK_INSTANCE);
}

static void note_freed(const HsTerm *variable, gpointer found) {
  const HsSymbol *symbol = variable->symbol;
  *(gboolean *)found |=
      hs_is_object(symbol) && !hs_class_is_scalar(symbol->class) && symbol->detail->lost.source;
}

void hs_inherit_instance(HsWalker *walker, const HsPort *port, HsSpan span) {
  gboolean may_be_freed = FALSE;
  hs_term_visit_variables(walker->scope.instance, note_freed, &may_be_freed);
  HsSlot *slot = may_be_freed && port ? hs_slot_of(walker, port) : NULL;
  if (slot && hs_is_strict(walker, HS_CHECK_INSTANCE))
    slot->needs_plain = span;
}

void hs_state_change_instances(HsWalker *walker, HsState *state, const HsSymbol *variable) {
  for (guint i = 0; i < state->n_sessions; i++) {
    HsSession session = state->sessions[i];
    const HsSymbol *unseen = variable;
    hs_term_visit_variables(session.instance, clear_if_mentioned, (gpointer)&unseen);
    session.instance_changed = TRUE;
    if (!unseen)
      hs_state_set_session(walker, state, session);
  }
}

void hs_state_assign(HsWalker *walker, HsState *state, const HsSymbol *variable,
                     const HsTerm *value, const HsSlot *owner) {
  if (!owner)
    hs_state_change_instances(walker, state, variable);
  if (!walker->pool)
    return;
  allow_preemption_in(walker, state, value, owner);
  hs_know_assign(&state->known, variable_for(walker, variable, owner),
                 evaluate(walker, state, value, owner));
  allow_preemption_in(walker, state, value, owner);
}

gboolean hs_range_may_span_surrogates(const HsCheckedRange *range) {
  const HsClass *class = range->index->class;
  return class->kind == HS_CLASS_CHARACTER && class->high >= FIRST_SURROGATE &&
         !(range->is_static && range->from->whole + range->count->whole <= FIRST_SURROGATE);
}

static gboolean may_skip_surrogates(HsWalker *walker, const HsCheckedRange *range) {
  return hs_range_may_span_surrogates(range) && hs_is_strict(walker, HS_CHECK_ORDER);
}

void hs_count_start(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                    const HsSlot *owner) {
  HsFormulaPool *pool = walker->pool;
  hs_state_assign(walker, state, range->index, NULL, owner);
  if (!pool)
    return;
  hs_know_assign(&state->known, counter(walker, &range->from, owner),
                 hs_formula_whole(pool, &pool->whole, 0));
  hs_know_forget(&state->known, counter(walker, &range->to, owner));
  hs_know_forget(&state->known, counter(walker, &range->count, owner));
  allow_preemption_in(walker, state, range->from, owner);
  allow_preemption_in(walker, state, range->count ? range->count : range->to, owner);
  const HsTerm *bounds[] = {range->from, range->count ? range->count : range->to};
  HsFormula count = !owner && hs_terms_may_tear(walker, (HsList){(gpointer *)bounds, 2})
                        ? NULL
                        : resolve(state, bounds[1], owner);
  if (!range->count)
    count = hs_formula_plus(
        pool, hs_formula_binary(pool, HS_OP_SUBTRACT, count, resolve(state, range->from, owner)),
        1);
  hs_know_assign(&state->known, counter(walker, &range->to, owner),
                 may_skip_surrogates(walker, range) ? NULL : count);
  hs_know_assign(&state->known, counter(walker, &range->count, owner),
                 hs_know_value(&state->known, counter(walker, &range->to, owner)));
  if (!owner && walker->scope.preemptible.length > 0 &&
      (hs_term_gives_way(bounds[0]) || hs_term_gives_way(bounds[1])) &&
      hs_is_strict(walker, HS_CHECK_PREEMPTION))
    hs_state_allow_preemption(walker, state);
}

void hs_count_increment(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                        const HsSlot *owner) {
  hs_state_assign(walker, state, range->index, NULL, owner);
  if (!walker->pool)
    return;
  const HsSymbol *done = counter(walker, &range->from, owner);
  hs_know_assign(&state->known, done,
                 hs_formula_plus(walker->pool, hs_know_value(&state->known, done), 1));
  const HsSymbol *left = counter(walker, &range->count, owner);
  hs_know_assign(&state->known, left,
                 hs_formula_plus(walker->pool, hs_know_value(&state->known, left), -1));
}

static void count_end(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                      const HsSlot *owner) {
  hs_know_forget(&state->known, variable_for(walker, range->index, owner));
  hs_know_forget(&state->known, counter(walker, &range->count, owner));
  hs_know_forget(&state->known, counter(walker, &range->to, owner));
  hs_know_forget(&state->known, counter(walker, &range->from, owner));
}

/* Keeps the states in which iterations may be left (if `any`), or in which none may be. */
static void filter_by_remaining(HsWalker *walker, HsStates *states, const HsSymbol *left,
                                gboolean any) {
  HsFormulaPool *pool = walker->pool;
  for (guint i = states->len; i-- > 0;) {
    HsKnowledge *known = &((HsState *)states->pdata[i])->known;
    HsFormula test = hs_formula_binary(pool, HS_OP_LESS, hs_formula_whole(pool, &pool->whole, 0),
                                       hs_know_value(known, left));
    if (!hs_know_assume(known, test, any))
      hs_state_free(hs_states_take(states, i));
  }
}

HsStates *hs_states_split_count(HsWalker *walker, HsStates **states, const HsCheckedRange *range,
                                const HsSlot *owner) {
  HsStates *sides[] = {hs_states_new(), hs_states_new()};
  HsFormulaPool *pool = walker->pool;
  const HsSymbol *done = pool ? counter(walker, &range->from, owner) : NULL;
  for (HsState *state; (state = hs_states_pop(states));)
    split_state(
        walker, state,
        pool ? hs_formula_binary(pool, HS_OP_LESS, hs_know_value(&state->known, done),
                                 hs_know_value(&state->known, counter(walker, &range->to, owner)))
             : NULL,
        sides);
  for (guint any = 0; pool && any < 2; any++)
    filter_by_remaining(walker, sides[any], counter(walker, &range->count, owner), any != 0);
  gboolean knows_index =
      pool && range->from->kind == HS_TERM_CONSTANT && !may_skip_surrogates(walker, range);
  for (guint i = 0; knows_index && i < sides[TRUE]->len; i++) {
    HsKnowledge *known = &((HsState *)sides[TRUE]->pdata[i])->known;
    hs_know_assign(known, variable_for(walker, range->index, owner),
                   hs_formula_plus(pool, hs_know_value(known, done), range->from->whole));
  }
  for (guint i = 0; pool && i < sides[FALSE]->len; i++)
    count_end(walker, sides[FALSE]->pdata[i], range, owner);
  *states = sides[TRUE];
  return sides[FALSE];
}

/* Whether a term of a service may be outside the class; or, if that is not discrete, whether any
 * part of the term may be outside its own. */
static gboolean may_not_fit(const HsState *state, const HsTerm *term, const HsClass *class,
                            const HsSlot *owner) {
  if (hs_class_is_discrete(class)) {
    HsFormula value = resolve(state, term, owner);
    HsIntervals range;
    hs_know_range(&state->known, value, &range);
    return value &&
           (hs_intervals_least(&range) < class->low || hs_intervals_greatest(&range) > class->high);
  }
  for (guint i = 0; i < term->count; i++)
    if (may_not_fit(state, term->operands[i], term->operands[i]->class, owner))
      return TRUE;
  return FALSE;
}

/* Nothing works out the arguments of a service, so one that does not fit is no fault. Where that
 * may happen, the strict walk gives discrete parameters room for any such value, and knows nothing
 * of another that gets one. */
static HsFormula service_argument(HsWalker *walker, const HsState *state, const HsSymbol *parameter,
                                  const HsTerm *argument, const HsSlot *owner) {
  HsFormulaPool *pool = walker->pool;
  HsClass *class = parameter->class;
  HsFormula value = resolve(state, argument, owner);
  if (hs_class_is_discrete(class) && walker->strategy.widens_parameters) {
    HsClass *wide = hs_class_is_number(class) ? &pool->whole : class->root;
    hs_pool_ghost(pool, pool, parameter, wide);
    hs_pool_ghost(pool, owner, parameter, wide);
  } else if (value && may_not_fit(state, argument, class, owner)) {
    walker->status.parameter_may_not_fit = TRUE;
    return hs_is_strict(walker, HS_CHECK_ORDER) ? NULL : value;
  }
  return value;
}

/* In a recursion the arguments mention the parameters, so they go by way of temporaries. */
void hs_state_bind(HsWalker *walker, HsState *state, HsList parameters, HsList arguments,
                   const HsSlot *owner) {
  HsKnowledge *known = &state->known;
  HS_FOREACH (HsTerm, argument, arguments)
    allow_preemption_in(walker, state, argument, owner);
  gboolean is_torn = !owner && hs_terms_may_tear(walker, arguments);
  for (guint i = 0; walker->pool && i < parameters.length; i++) {
    const HsSymbol *parameter = parameters.items[i];
    const HsTerm *argument =
        parameter->kind == HS_SYMBOL_RETURNED || is_torn ? NULL : arguments.items[i];
    HsFormula value = owner ? service_argument(walker, state, parameter, argument, owner)
                            : resolve(state, argument, NULL);
    hs_know_assign(known, hs_pool_ghost(walker->pool, walker->pool, parameter, parameter->class),
                   value);
  }
  HS_FOREACH (HsSymbol, parameter, parameters) {
    hs_state_assign(walker, state, parameter, NULL, owner);
    if (walker->pool)
      hs_know_assign(known, variable_for(walker, parameter, owner),
                     hs_know_value(known, hs_pool_ghost(walker->pool, walker->pool, parameter,
                                                        parameter->class)));
  }
  if (walker->pool)
    hs_know_forget_ghosts(known, walker->pool);
}

/* What the communication sends as a message of the step's class. The checker may have converted it
 * to another class of the service, in which a constant has another ordinal. */
static const HsTerm *sent_as(HsWalker *walker, const HsProcess *communication,
                             const HsCheckedProcess *step) {
  gboolean is_guess = communication->checked->message != step->message;
  /* By the time of a strict walk, the communication has been settled to the step's class. */
  if (is_guess && (step->symbol || step->value) && hs_is_strict(walker, HS_CHECK_ORDER))
    return NULL;
  return communication->checked->value;
}

/* FALSE if the step fixes the value, and `sent` is not known to equal that. */
static gboolean send_value(HsWalker *walker, HsState *state, const HsTerm *sent,
                           const HsCheckedProcess *step, const HsSlot *slot) {
  if (!walker->pool)
    return !step->value ||
           (sent && step->value->count == 0 && !step->value->symbol &&
            hs_formula_has_one_form(step->value) && hs_term_equal(step->value, sent));
  allow_preemption_in(walker, state, sent, NULL);
  HsFormula value = evaluate(walker, state, sent, NULL);
  HsFormula wanted = resolve(state, step->value, slot);
  if (step->symbol)
    hs_know_assign(&state->known, variable_for(walker, step->symbol, slot), value);
  return !step->value || hs_know_same(&state->known, value, wanted);
}

static void receive_value(HsWalker *walker, HsState *state, const HsCheckedProcess *checked,
                          const HsCheckedProcess *step, const HsSlot *slot) {
  const HsSymbol *ghost =
      walker->pool && step->symbol ? variable_for(walker, step->symbol, slot) : NULL;
  /* A probe walks a process that has errors, where the object may be unknown. */
  if (!checked->symbol)
    return;
  hs_state_assign(walker, state, checked->symbol, NULL, NULL);
  if (ghost)
    hs_know_forget(&state->known, ghost);
  if (!walker->pool || checked->target->kind != HS_TERM_VARIABLE)
    return;
  const HsClass *from = step->message, *to = checked->target->class;
  if (from->root == to->root || (from->kind == HS_CLASS_NATURAL && to->kind == HS_CLASS_INTEGER))
    hs_know_assign(&state->known, checked->symbol,
                   ghost ? hs_know_value(&state->known, ghost) : resolve(state, step->value, slot));
}

gboolean hs_state_communicate(HsWalker *walker, HsState *state, const HsProcess *communication,
                              const HsProcess *step, const HsSlot *slot) {
  const HsCheckedProcess *checked = communication->checked;
  gboolean sends =
      communication->kind == HS_PROCESS_SEND || communication->kind == HS_PROCESS_TRANSFER;
  gboolean right =
      !step->checked->message || !sends ||
      send_value(walker, state, sent_as(walker, communication, step->checked), step->checked, slot);
  hs_state_allow_preemption(walker, state);
  if (step->checked->message && !sends)
    receive_value(walker, state, checked, step->checked, slot);
  return right;
}
