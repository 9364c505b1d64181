/* What the steps of a process, or of a service, do to a state's knowledge. A service's variables
 * are ghosts of its port. A counted loop has three more: the turns that it has made, those that it
 * must make, and those that are left. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

static HsFormula resolve(const HsState *state, const HsTerm *term, const HsSlot *owner) {
  return hs_know_resolve(&state->known, term, owner);
}

static gboolean gives_way(const HsTerm *term) {
  for (guint i = 0; term && i < term->count; i++)
    if (gives_way(term->operands[i]))
      return TRUE;
  return term && (term->kind == HS_TERM_CALL || term->kind == HS_TERM_ANY);
}

/* A higher clause can interrupt a term at any call, so this comes both before and after it. */
static void compute(HsWalker *walker, HsState *state, const HsTerm *term, const HsSlot *owner) {
  if (!owner && walker->unsteady.length > 0 && gives_way(term))
    hs_state_wait(walker, state);
}

static const HsSymbol *own(HsWalker *walker, const HsSymbol *variable, const HsSlot *owner) {
  return owner ? hs_pool_ghost(walker->pool, owner, variable, variable->class) : variable;
}

static const HsSymbol *counter(HsWalker *walker, gconstpointer key, const HsSlot *owner) {
  return hs_pool_ghost(walker->pool, owner ? (gconstpointer)owner : walker, key,
                       &walker->pool->whole);
}

static void part_ways(HsWalker *walker, HsState *state, HsFormula test, HsStates *sides[2]) {
  HsState *other = hs_state_copy(state);
  HsState *both[] = {other, state};
  for (guint truth = 0; truth < 2; truth++) {
    if (!walker->pool || hs_know_assume(&both[truth]->known, test, truth != 0))
      g_ptr_array_add(sides[truth], both[truth]);
    else
      hs_state_free(both[truth]);
  }
}

HsStates *hs_states_split(HsWalker *walker, HsStates **states, const HsTerm *test,
                          const HsSlot *owner) {
  if (test->kind == HS_TERM_CONSTANT && test->whole)
    return hs_states_new();
  HsStates *sides[] = {hs_states_new(), hs_states_new()};
  for (HsState *state; (state = hs_states_next(states));) {
    compute(walker, state, test, owner);
    if (test->kind == HS_TERM_CONSTANT)
      g_ptr_array_add(sides[FALSE], state);
    else
      part_ways(walker, state, walker->pool ? resolve(state, test, owner) : NULL, sides);
  }
  for (guint truth = 0; truth < 2; truth++)
    for (guint i = 0; i < sides[truth]->len; i++)
      compute(walker, sides[truth]->pdata[i], test, owner);
  *states = sides[TRUE];
  return sides[FALSE];
}

static void note_change(const HsTerm *variable, gpointer data) {
  const HsSymbol **changed = data;
  if (variable->symbol == *changed)
    *changed = NULL;
}

static void move_instances(HsWalker *walker, HsState *state, const HsSymbol *variable) {
  for (guint i = 0; i < state->count; i++) {
    HsSession session = state->sessions[i];
    const HsSymbol *unseen = variable;
    hs_term_visit_variables(session.instance, note_change, (gpointer)&unseen);
    session.moved = TRUE;
    if (!unseen)
      hs_state_set(walker, state, session);
  }
}

void hs_state_assign(HsWalker *walker, HsState *state, const HsSymbol *variable,
                     const HsTerm *value, const HsSlot *owner) {
  if (!owner)
    move_instances(walker, state, variable);
  if (!walker->pool)
    return;
  compute(walker, state, value, owner);
  hs_know_assign(&state->known, own(walker, variable, owner), resolve(state, value, owner));
  compute(walker, state, value, owner);
}

void hs_count_start(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                    const HsSlot *owner) {
  HsPool *pool = walker->pool;
  hs_state_assign(walker, state, range->index, NULL, owner);
  if (!pool)
    return;
  hs_know_assign(&state->known, counter(walker, &range->from, owner),
                 hs_formula_whole(pool, &pool->whole, 0));
  hs_know_forget(&state->known, counter(walker, &range->to, owner));
  hs_know_forget(&state->known, counter(walker, &range->count, owner));
  compute(walker, state, range->from, owner);
  compute(walker, state, range->count ? range->count : range->to, owner);
  HsFormula count = resolve(state, range->count ? range->count : range->to, owner);
  if (!range->count)
    count = hs_formula_plus(
        pool, hs_formula_binary(pool, HS_OP_SUBTRACT, count, resolve(state, range->from, owner)),
        1);
  hs_know_assign(&state->known, counter(walker, &range->to, owner), count);
  hs_know_assign(&state->known, counter(walker, &range->count, owner),
                 hs_know_value(&state->known, counter(walker, &range->to, owner)));
}

void hs_count_on(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                 const HsSlot *owner) {
  hs_state_assign(walker, state, range->index, NULL, owner);
  if (!walker->pool)
    return;
  const HsSymbol *turns = counter(walker, &range->from, owner);
  hs_know_assign(&state->known, turns,
                 hs_formula_plus(walker->pool, hs_know_value(&state->known, turns), 1));
  const HsSymbol *left = counter(walker, &range->count, owner);
  hs_know_assign(&state->known, left,
                 hs_formula_plus(walker->pool, hs_know_value(&state->known, left), -1));
}

static void count_end(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                      const HsSlot *owner) {
  hs_know_forget(&state->known, own(walker, range->index, owner));
  hs_know_forget(&state->known, counter(walker, &range->count, owner));
  hs_know_forget(&state->known, counter(walker, &range->to, owner));
  hs_know_forget(&state->known, counter(walker, &range->from, owner));
}

/* Keeps the states in which turns may be left, or in which none may. */
static void require_left(HsWalker *walker, HsStates *states, const HsSymbol *left, gboolean any) {
  HsPool *pool = walker->pool;
  for (guint i = states->len; i-- > 0;) {
    HsKnowledge *known = &((HsState *)states->pdata[i])->known;
    HsFormula test = hs_formula_binary(pool, HS_OP_LESS, hs_formula_whole(pool, &pool->whole, 0),
                                       hs_know_value(known, left));
    if (!hs_know_assume(known, test, any))
      g_ptr_array_remove_index(states, i);
  }
}

HsStates *hs_states_split_count(HsWalker *walker, HsStates **states, const HsCheckedRange *range,
                                const HsSlot *owner) {
  HsStates *sides[] = {hs_states_new(), hs_states_new()};
  HsPool *pool = walker->pool;
  const HsSymbol *turns = pool ? counter(walker, &range->from, owner) : NULL;
  for (HsState *state; (state = hs_states_next(states));)
    part_ways(
        walker, state,
        pool ? hs_formula_binary(pool, HS_OP_LESS, hs_know_value(&state->known, turns),
                                 hs_know_value(&state->known, counter(walker, &range->to, owner)))
             : NULL,
        sides);
  for (guint any = 0; pool && any < 2; any++)
    require_left(walker, sides[any], counter(walker, &range->count, owner), any != 0);
  for (guint i = 0; pool && range->from->kind == HS_TERM_CONSTANT && i < sides[TRUE]->len; i++) {
    HsKnowledge *known = &((HsState *)sides[TRUE]->pdata[i])->known;
    hs_know_assign(known, own(walker, range->index, owner),
                   hs_formula_plus(pool, hs_know_value(known, turns), range->from->whole));
  }
  for (guint i = 0; pool && i < sides[FALSE]->len; i++)
    count_end(walker, sides[FALSE]->pdata[i], range, owner);
  *states = sides[TRUE];
  return sides[FALSE];
}

/* In a recursion the arguments mention the parameters, so they go by way of temporaries. */
void hs_state_bind(HsWalker *walker, HsState *state, HsList parameters, HsList arguments,
                   const HsSlot *owner) {
  HsKnowledge *known = &state->known;
  HS_FOREACH (HsTerm, argument, arguments)
    compute(walker, state, argument, owner);
  for (guint i = 0; walker->pool && i < parameters.length; i++) {
    const HsSymbol *parameter = parameters.items[i];
    const HsTerm *argument = parameter->kind == HS_SYMBOL_RETURNED ? NULL : arguments.items[i];
    hs_know_assign(known, hs_pool_ghost(walker->pool, walker->pool, parameter, parameter->class),
                   resolve(state, argument, owner));
  }
  HS_FOREACH (HsSymbol, parameter, parameters) {
    hs_state_assign(walker, state, parameter, NULL, owner);
    if (walker->pool)
      hs_know_assign(known, own(walker, parameter, owner),
                     hs_know_value(known, hs_pool_ghost(walker->pool, walker->pool, parameter,
                                                        parameter->class)));
  }
  if (walker->pool)
    hs_know_forget_ghosts(known, walker->pool);
}

void hs_state_wait(HsWalker *walker, HsState *state) {
  HS_FOREACH (HsSymbol, object, walker->unsteady)
    hs_state_assign(walker, state, object, NULL, NULL);
}

static gboolean send_value(HsWalker *walker, HsState *state, const HsTerm *sent,
                           const HsCheckedProcess *step, const HsSlot *slot) {
  if (!walker->pool)
    return !step->value ||
           (step->value->count == 0 && !step->value->symbol && hs_term_equal(step->value, sent));
  compute(walker, state, sent, NULL);
  HsFormula value = resolve(state, sent, NULL);
  HsFormula wanted = resolve(state, step->value, slot);
  if (step->symbol)
    hs_know_assign(&state->known, own(walker, step->symbol, slot), value);
  return !step->value || (value && value == wanted) ||
         hs_know_surely(&state->known, hs_formula_binary(walker->pool, HS_OP_EQUAL, value, wanted));
}

static void receive_value(HsWalker *walker, HsState *state, const HsCheckedProcess *checked,
                          const HsCheckedProcess *step, const HsSlot *slot) {
  const HsSymbol *ghost = walker->pool && step->symbol ? own(walker, step->symbol, slot) : NULL;
  /* Completion follows a process that has errors, where the object may be unknown. */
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

gboolean hs_state_pass(HsWalker *walker, HsState *state, const HsProcess *communication,
                       const HsProcess *step, const HsSlot *slot) {
  const HsCheckedProcess *checked = communication->checked;
  gboolean sends =
      communication->kind == HS_PROCESS_SEND || communication->kind == HS_PROCESS_TRANSFER;
  gboolean right = !step->checked->message || !sends ||
                   send_value(walker, state, checked->value, step->checked, slot);
  hs_state_wait(walker, state);
  if (step->checked->message && !sends)
    receive_value(walker, state, checked, step->checked, slot);
  return right;
}
