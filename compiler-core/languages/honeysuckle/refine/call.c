/* Compositions, references and parallels within a process.
 *
 * A process that is given ports is followed as if it were written in line. What comes of it is kept
 * for each state in which it is entered, which both saves work and lets a recursion reach a fixed
 * point. A service that recurs with it is cut short for the call, and made whole afterwards. */
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

enum { DEEPEST_NESTING = 2000 };

static void return_loans(HsWalker *walker, HsStates *states, HsList parameters, HsList arguments,
                         gboolean followed) {
  for (guint i = 0; i < states->len; i++) {
    for (guint j = 0; j < MIN(parameters.length, arguments.length); j++) {
      HsSymbol *parameter = parameters.items[j];
      const HsSymbol *object = hs_term_variable(arguments.items[j]);
      HsTerm value = {.kind = HS_TERM_VARIABLE, .class = parameter->class, .symbol = parameter};
      if (parameter->kind != HS_SYMBOL_RECEIVED && object)
        hs_state_assign(walker, states->pdata[i], object, followed ? &value : NULL, NULL);
    }
  }
}

HsStates *hs_walk_composition(HsWalker *walker, const HsProcess *process, HsStates *states) {
  HsList parameters = process->composition->checked->parameters;
  HsList arguments = process->checked->arguments;
  for (guint i = 0; i < states->len && arguments.length > 0; i++)
    hs_state_bind(walker, states->pdata[i], parameters, arguments, NULL);
  if (walker->probe)
    hs_probe(walker, process->composition->extent, FALSE, states);
  states = hs_walk(walker, process->composition->body, states);
  return_loans(walker, states, parameters, arguments, TRUE);
  return states;
}

typedef struct {
  HsWalker *walker;
  const HsProcess *process;
  const HsSymbol *callee;
  HsList slots; /* HsSlot: one for each of the callee's ports. */
} Call;

typedef struct {
  HsList slots;
  const HsAlternation *alternation;
  const HsTerm *instance;
  HsStates *entry; /* Just one. */
  HsStates *exits;
  guint round;
} Summary;

static const HsProcess *body_of(const HsSymbol *callee) {
  return callee->composition ? callee->composition->body : callee->process;
}

static HsStates *walk_body(const Call *call, HsStates *states) {
  HsWalker *walker = call->walker;
  gboolean is_item = call->callee->definition != NULL;
  guint count = call->slots.length;
  g_autofree HsSlot *before = g_new(HsSlot, count + 1);
  g_autofree HsSlot **bound = g_new(HsSlot *, count + 1);
  walker->depth += is_item;
  for (guint i = 0; i < count; i++) {
    const HsPort *port = call->callee->ports.items[i];
    HsSlot *slot = call->slots.items[i];
    before[i] = *slot;
    bound[i] = walker->by_port[port->id];
    walker->by_port[port->id] = slot;
    slot->local = is_item ? port : slot->local;
    slot->depth = walker->depth;
  }
  states = hs_walk(walker, body_of(call->callee), states);
  for (guint i = 0; i < count; i++) {
    HsSlot *slot = call->slots.items[i];
    walker->by_port[((const HsPort *)call->callee->ports.items[i])->id] = bound[i];
    slot->local = before[i].local;
    slot->depth = before[i].depth;
  }
  walker->depth -= is_item;
  return states;
}

static gboolean suits(const Call *call, const Summary *summary, const HsState *state) {
  for (guint i = 0; i < call->slots.length; i++)
    if (summary->slots.items[i] != call->slots.items[i])
      return FALSE;
  return summary->alternation == call->walker->alternation &&
         summary->instance == call->walker->instance &&
         hs_state_same(summary->entry->pdata[0], state);
}

static Summary *summary_for(const Call *call, const HsState *state) {
  HsWalker *walker = call->walker;
  HsList *summaries = g_hash_table_lookup(walker->summaries, call->callee);
  if (!summaries)
    g_hash_table_insert(walker->summaries, (gpointer)call->callee,
                        summaries = HS_NEW(walker->arena, HsList));
  HS_FOREACH (Summary, summary, *summaries)
    if (suits(call, summary, state))
      return summary;
  Summary *summary = HS_NEW(walker->arena, Summary);
  *summary =
      (Summary){call->slots,
                walker->alternation,
                walker->instance,
                hs_arena_adopt(walker->arena, hs_states_of(hs_state_copy(state)),
                               (GDestroyNotify)g_ptr_array_unref),
                hs_arena_adopt(walker->arena, hs_states_new(), (GDestroyNotify)g_ptr_array_unref),
                0};
  hs_list_append(walker->arena, summaries, summary);
  return summary;
}

/* A recursion's variables are its caller's too, so nothing is known when it returns. */
static void update(const Call *call, Summary *summary) {
  HsWalker *walker = call->walker;
  summary->round = walker->round;
  HsStates *exits = walk_body(call, hs_states_copy(summary->entry));
  for (HsState *state; (state = hs_states_next(&exits));) {
    if (walker->pool)
      g_array_set_size(state->known.beliefs, 0);
    walker->grown |= hs_states_add(walker, summary->exits, state, FALSE) != NULL;
  }
}

static HsStates *summarise(const Call *call, HsState *state) {
  HsWalker *walker = call->walker;
  Summary *summary = summary_for(call, state);
  walker->grown |= hs_states_add(walker, summary->entry, state, TRUE) != NULL;
  if (call->callee->recursive && !walker->in_recursion) {
    walker->in_recursion = TRUE;
    do {
      walker->round++;
      walker->grown = FALSE;
      update(call, summary);
    } while (walker->grown && !walker->stopped);
    walker->in_recursion = FALSE;
  } else if (summary->round != walker->round) {
    update(call, summary);
  }
  return hs_states_copy(summary->exits);
}

/* The place with `end` where it had `tail`. */
static const HsProtocolRest *graft(HsWalker *walker, const HsProtocolRest *place,
                                   const HsProtocolRest *tail, const HsProtocolRest *end) {
  if (!place || place == tail)
    return place ? end : NULL;
  return hs_place(walker, place->kind, place->node, place->index,
                  graft(walker, place->rest, tail, end));
}

static HsStates *rejoin(HsWalker *walker, HsStates *states, HsSlot *slot,
                        const HsProtocolRest *tail) {
  const HsProtocolRest *cut = hs_place(walker, HS_PLACE_CUT, NULL, 0, NULL);
  HsStates *whole = hs_states_new();
  for (HsState *state; (state = hs_states_next(&states));) {
    if (!hs_state_is_open(state, slot)) {
      hs_states_add(walker, whole, state, FALSE);
      continue;
    }
    HsSession session = *hs_state_session(state, slot);
    session.at = graft(walker, session.at, cut, tail);
    hs_states_merge(walker, whole, hs_advance_service(walker, state, session));
  }
  return whole;
}

static HsStates *recur(const Call *call, HsState *state, guint index) {
  HsWalker *walker = call->walker;
  if (index == state->count)
    return summarise(call, state);
  HsSession session = state->sessions[index];
  const HsProtocolRest *tail =
      session.standing == HS_STANDING_OPEN && call->callee->recursive ? session.at : NULL;
  while (tail && tail->kind != HS_PLACE_RETURN)
    tail = tail->rest;
  if (!tail)
    return recur(call, state, index + 1);
  session.at = graft(walker, session.at, tail, hs_place(walker, HS_PLACE_CUT, NULL, 0, NULL));
  hs_state_set(walker, state, session);
  return rejoin(walker, recur(call, state, index + 1), session.slot, tail);
}

/* A process that can only reach the Environment is followed on its own. */
static gboolean gather_slots(Call *call) {
  gboolean in_line = call->process->kind == HS_PROCESS_RECURSION,
           matters = !call->callee->definition;
  HS_FOREACH (HsPort, port, in_line ? call->callee->ports : call->process->checked->ports) {
    HsSlot *slot = hs_slot_of(call->walker, in_line ? port->outer : port);
    if (!slot)
      return FALSE;
    slot->uses++;
    matters |= !slot->port->service->builtin;
    hs_list_append(call->walker->arena, &call->slots, slot);
  }
  return matters;
}

static HsStates *follow(const Call *call, HsStates *states) {
  HsWalker *walker = call->walker;
  gboolean is_exact = walker->pool && !call->callee->recursive;
  HsList parameters = call->callee->parameters, arguments = call->process->checked->arguments;
  for (guint i = 0; i < states->len; i++)
    hs_state_bind(walker, states->pdata[i], parameters, arguments, NULL);
  HsStates *after = is_exact ? walk_body(call, states) : hs_states_new();
  for (HsState *state; !is_exact && (state = hs_states_next(&states));)
    hs_states_merge(walker, after, recur(call, state, 0));
  return_loans(walker, after, parameters, arguments, is_exact);
  return after;
}

HsStates *hs_walk_call(HsWalker *walker, const HsProcess *process, HsStates *states) {
  Call call = {walker, process, process->checked->symbol, {0}};
  if (!call.callee || call.callee->parameters.length != process->checked->arguments.length)
    return states;
  for (guint i = 0; i < states->len; i++)
    hs_state_wait(walker, states->pdata[i]);
  if (!gather_slots(&call)) {
    for (guint i = 0; i < states->len; i++)
      HS_FOREACH (HsSlot, slot, call.slots)
        hs_note_use(walker, states->pdata[i], slot, process->span);
    return_loans(walker, states, call.callee->parameters, process->checked->arguments, FALSE);
    return states;
  }
  if (walker->nesting > DEEPEST_NESTING)
    hs_refuse(walker, NULL, process->span, "limit.paths",
              _("ports are passed on through too many references here"));
  walker->stopped |= call.callee->faulty || !body_of(call.callee) ||
                     call.slots.length != call.callee->ports.length;
  return walker->stopped ? states : follow(&call, states);
}

typedef struct {
  HsWalker *walker;
  HsState *state;
} Change;

static void forget(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED, gpointer data) {
  const Change *change = data;
  if (effect != HS_EFFECT_READ)
    hs_state_assign(change->walker, change->state, variable, NULL, NULL);
}

static gboolean has_interleaved_link(const HsNetService *service) {
  HS_FOREACH (HsNetBunch, bunch, service->bunch->component->bunches)
    HS_FOREACH (HsNetService, member, bunch->services)
      HS_FOREACH (HsNetLink, link, member->links)
        if (link->interleaved)
          return TRUE;
  return FALSE;
}

/* The components may use any of the ports at once. */
static void lend_ports(HsWalker *walker, HsState *state, const HsProcess *parallel,
                       const HsNetwork *level) {
  HsList lent = {0};
  const HsNetPort *provided = NULL;
  for (int provider = TRUE; provider >= FALSE; provider--) {
    HS_FOREACH (HsNetPort, port, level->ports) {
      HsSlot *slot =
          port->checked && port->provider == provider ? hs_slot_of(walker, port->checked) : NULL;
      if (!slot)
        continue;
      hs_list_append(walker->arena, &slot->heirs, port);
      if (hs_state_is_open(state, slot))
        hs_refuse_incomplete(
            walker, state, hs_state_session(state, slot), parallel->span,
            _("%s is still open, so it cannot be handed to the components of a parallel"));
      if (provider && provided)
        hs_refuse(
            walker, NULL, parallel->span, "protocol.unproved",
            _("a parallel within a sequence can provide only one service of the process; make the "
              "parallel the whole process"));
      if (provider) {
        provided = port;
        hs_start_response(walker, state, slot, parallel, parallel->span);
        state->clients_gone = TRUE;
      }
      hs_note_use(walker, state, slot, parallel->span);
      HS_FOREACH (HsSlot, other, lent)
        hs_actor_overlap(walker, state->actor, other, slot, parallel->span);
      if (!provider)
        hs_list_append(walker->arena, &lent, slot);
      if (!provider && provided && has_interleaved_link(provided->service))
        hs_actor_consume(walker, state->actor, slot, parallel->span)->across = parallel->span;
    }
  }
}

HsStates *hs_walk_parallel(HsWalker *walker, const HsProcess *process, HsStates *states) {
  const HsNetwork *level = hs_design_network_of(walker->analysis->design, process);
  for (guint i = 0; i < states->len && level; i++) {
    hs_state_wait(walker, states->pdata[i]);
    hs_all_effects(process, forget, &(Change){walker, states->pdata[i]});
    lend_ports(walker, states->pdata[i], process, level);
  }
  return states;
}
