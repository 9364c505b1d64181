/* One communication of a process, against the protocol of its port. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

enum { MOST_PASSED = 8 };

typedef struct {
  HsWalker *walker;
  const HsProcess *communication;
  const HsSiblings *siblings;
  HsSlot *slot;
  HsTurn *record;
  HsStates *after;
} Turn;

HsSlot *hs_slot_of(HsWalker *walker, const HsPort *port) {
  while (port && !walker->by_port[port->id] && port->origin != HS_PORT_FED_BACK)
    port = port->outer;
  HsSlot *slot = port ? walker->by_port[port->id] : NULL;
  if (port && !slot && !(slot = g_hash_table_lookup(walker->made, port))) {
    slot = HS_NEW(walker->arena, HsSlot);
    slot->port = slot->local = port;
    slot->index = walker->slots.length;
    g_hash_table_insert(walker->made, (gpointer)port, slot);
    hs_list_append(walker->arena, &walker->slots, slot);
  }
  if (slot && port->origin == HS_PORT_FED_BACK)
    slot->depth = walker->depth;
  if (slot && slot->port->service && slot->port->service->process && !slot->port->service->faulty)
    return slot;
  walker->stopped = TRUE;
  return NULL;
}

int hs_match_step(HsWalker *walker, const HsProtocolRest *place, const HsSlot *slot,
                  const HsProcess *communication) {
  HsProcessKind kind = slot->port->role == HS_ROLE_PROVIDER ? communication->kind
                                                            : hs_other_side(communication->kind);
  HsFit best_fit = HS_FITS_NOT;
  int best = -1;
  for (guint i = 0, count = hs_place_count(place); i < count && best_fit != HS_FITS_EXACTLY; i++) {
    const HsProcess *step = hs_place_step(place, i);
    HsFit fit = step->kind == kind
                    ? hs_communication_fit(walker->analysis, communication, step->checked->message)
                    : HS_FITS_NOT;
    if (fit > best_fit) {
      best = (int)i;
      best_fit = fit;
    }
  }
  return best;
}

void hs_note_expected(HsWalker *walker, HsDiagnostic *error, const HsSession *session) {
  for (guint i = 0; i < MIN(hs_place_count(session->at), 8); i++) {
    const HsProcess *step = hs_place_step(session->at, i);
    hs_note(error, step->span, i == 0 ? _("next, this process has to “%s”") : _("or else to “%s”"),
            hs_step_text(walker, session->slot, step));
  }
}

static void refuse_step(const Turn *turn, const HsState *state, const HsSession *session,
                        gboolean is_first) {
  const HsSymbol *service = turn->slot->port->service;
  HsDiagnostic *error =
      hs_refuse(turn->walker, state, turn->communication->span, "protocol.order",
                is_first ? _("the service %s does not start with this communication")
                         : _("the service %s does not go on with this communication"),
                service->name);
  hs_note_expected(turn->walker, error, session);
  if (is_first && hs_place_count(session->at) == 0)
    hs_note(error, service->span, _("the service is defined here"));
}

static gboolean offers_step(const Turn *turn, const HsProtocolRest *place, guint index) {
  for (guint i = 0; turn->siblings && i < turn->siblings->guards->len; i++) {
    const HsProcess *guard = ((const HsClause *)turn->siblings->guards->pdata[i])->guard;
    if (guard->checked->port == turn->communication->checked->port &&
        hs_match_step(turn->walker, place, turn->slot, guard) == (int)index)
      return TRUE;
  }
  return FALSE;
}

/* The client chooses, so the provider has to be ready for every branch. Each guard checks the next.
 */
static void check_choice(const Turn *turn, const HsState *state, const HsProtocolRest *place,
                         guint index, gboolean is_optional) {
  HsWalker *walker = turn->walker;
  guint count = hs_place_count(place), next = (index + 1) % count;
  HsSpan span = turn->siblings ? turn->siblings->construction->span : turn->communication->span;
  const char *name = turn->slot->port->name;
  if (count > 1 && !offers_step(turn, place, next)) {
    const HsProcess *step = hs_place_step(place, next);
    hs_note(hs_refuse(
                walker, state, span, "protocol.choice",
                _("the client of %s chooses here, so its provider needs a guard for every branch"),
                name),
            step->span, _("there is no guard to “%s”"), hs_step_text(walker, turn->slot, step));
  } else if (is_optional && !(turn->siblings && turn->siblings->has_otherwise)) {
    hs_note(
        hs_refuse(
            walker, state, span, "protocol.choice",
            _("the client of %s may leave here, so its provider needs an “if” with “otherwise”"),
            name),
        hs_place_otherwise(place)->span, _("the service allows it here"));
  }
}

static void note_selective(const Turn *turn, const HsProcess *step) {
  const HsProcess *construction = turn->siblings ? turn->siblings->construction : NULL;
  const HsClause *first = construction ? construction->items.items[0] : NULL;
  if (!construction || (construction->kind == HS_PROCESS_IF && construction->items.length == 1 &&
                        first->guard && turn->slot->port->role == HS_ROLE_PROVIDER))
    return;
  HS_FOREACH (HsSelective, known, turn->slot->selective)
    if (known->step == step)
      return;
  HsSelective selective = {step, turn->communication->span};
  hs_list_append(turn->walker->arena, &turn->slot->selective,
                 hs_arena_copy(turn->walker->arena, &selective, sizeof selective));
}

static void record(const Turn *turn, const HsState *state, guint may, HsClass *message) {
  HsTurn *record = turn->record;
  gboolean differs = (record->may & (HS_MAY_START | HS_MAY_FOLLOW)) && record->message != message;
  record->may |= may;
  record->message = message;
  if (differs || hs_turn_is_ambiguous(record->may))
    hs_refuse(turn->walker, state, turn->communication->span, "protocol.unproved",
              _("this communication stands at different places of %s on different paths, and the "
                "program cannot tell which; select on what was communicated"),
              turn->slot->port->service->name);
}

static void finish(const Turn *turn, HsState *state) {
  HsWalker *walker = turn->walker;
  const HsProcess *communication = turn->communication;
  gboolean goes_on = g_hash_table_contains(walker->facts.going_on, communication) ||
                     g_hash_table_contains(walker->refinement->facts.going_on, communication);
  if (hs_state_is_open(state, turn->slot)) {
    turn->record->may |= HS_MAY_GO_ON;
    g_hash_table_add(walker->facts.going_on, (gpointer)communication);
  } else if (!goes_on) {
    turn->record->may |= HS_TAKEN_AS_LAST;
    hs_state_drop(walker, state, turn->slot);
  }
  walker->again |= (turn->record->may & HS_MAY_GO_ON) && (turn->record->may & HS_TAKEN_AS_LAST);
  hs_states_add(walker, turn->after, state, FALSE);
}

static void take_step(const Turn *turn, HsState *state, HsSession session, guint index, guint may) {
  HsWalker *walker = turn->walker;
  const HsProcess *communication = turn->communication, *step = hs_place_step(session.at, index);
  if (turn->slot->port->role == HS_ROLE_PROVIDER) {
    gboolean is_optional =
        hs_place_otherwise(session.at) &&
        (!(may & HS_MAY_START) || (turn->siblings && turn->siblings->has_otherwise));
    check_choice(turn, state, session.at, index, is_optional);
    may |= is_optional ? HS_MAY_BE_OPTIONAL : 0;
  }
  record(turn, state, may | (may & HS_MAY_BE_OPTIONAL ? 0 : HS_MAY_BE_PLAIN),
         step->checked->message);
  note_selective(turn, step);
  hs_note_use(walker, state, turn->slot, communication->span);
  if (!hs_state_pass(walker, state, communication, step, turn->slot))
    hs_note_expected(walker,
                     hs_refuse(walker, state, communication->value->span, "protocol.value",
                               _("%s fixes the value that is sent here, and this may be another"),
                               turn->slot->port->service->name),
                     &session);
  session.at = hs_place_after(walker, session.at, index);
  session.since = communication->span;
  HsStates *next = hs_advance_service(walker, state, session);
  while ((state = hs_states_next(&next)))
    finish(turn, state);
}

static void start(const Turn *turn, HsState *state, guint may);

/* `passed` counts the optional choices that a client has passed over to come here. The provider
 * sees that by its offer, so that cannot be a guard. */
static void go_on(const Turn *turn, HsState *state, guint may, guint passed) {
  HsWalker *walker = turn->walker;
  HsSession session = *hs_state_session(state, turn->slot);
  const HsClause *otherwise = hs_place_otherwise(session.at);
  int index = hs_match_step(walker, session.at, turn->slot, turn->communication);
  if (index >= 0 && !(passed > 0 && turn->siblings)) {
    take_step(turn, state, session, index, may);
  } else if (otherwise && may == HS_MAY_FOLLOW && passed < MOST_PASSED &&
             turn->slot->port->role == HS_ROLE_CLIENT) {
    session.at = hs_place_do(walker, otherwise->body, session.at->rest);
    HsStates *next = hs_advance_service(walker, state, session);
    while ((state = hs_states_next(&next))) {
      if (hs_state_is_open(state, turn->slot))
        go_on(turn, state, HS_MAY_FOLLOW, passed + 1);
      else
        start(turn, state, HS_MAY_START_STALE);
    }
  } else {
    refuse_step(turn, state, &session, (may & HS_MAY_START) != 0);
    hs_state_free(state);
  }
}

static const HsTerm *instance_of(const Turn *turn) {
  const HsTerm *own = turn->communication->checked->instance;
  return own ? own : turn->walker->instance;
}

static void start(const Turn *turn, HsState *state, guint may) {
  HsWalker *walker = turn->walker;
  const HsProcess *communication = turn->communication;
  hs_state_drop(walker, state, turn->slot);
  if (turn->slot->port->role == HS_ROLE_PROVIDER)
    hs_start_response(walker, state, turn->slot,
                      turn->siblings ? turn->siblings->construction : communication,
                      communication->span);
  HsSession session = {turn->slot, .instance = instance_of(turn), .depth = walker->depth,
                       .since = communication->span};
  HsStates *next = hs_start_service(walker, state, session);
  while ((state = hs_states_next(&next)))
    go_on(turn, state, may | HS_MAY_START, 0);
}

/* A client that may leave, and whose next communication suits both the choice and a fresh start. */
static gboolean is_doubtful(const Turn *turn, const HsState *state, const HsSession *session) {
  if (!session || session->standing != HS_STANDING_OPEN ||
      !hs_can_leave(turn->walker, state, session) ||
      hs_match_step(turn->walker, session->at, turn->slot, turn->communication) < 0)
    return FALSE;
  g_autoptr(GPtrArray) fresh = hs_start_service(turn->walker, hs_state_copy(state), *session);
  return fresh->len > 0 &&
         hs_match_step(turn->walker, hs_state_session(fresh->pdata[0], turn->slot)->at, turn->slot,
                       turn->communication) >= 0;
}

static void take(const Turn *turn, HsState *state) {
  const HsSession *session = hs_state_session(state, turn->slot);
  GHashTable *restarts = turn->walker->method.restarts;
  if (!turn->walker->stopped && is_doubtful(turn, state, session)) {
    HsSession doubted = *session;
    turn->walker->doubt = doubted.doubt = turn->communication;
    hs_state_set(turn->walker, state, doubted);
  }
  if (session && session->standing == HS_STANDING_OPEN) {
    if (session->moved || !hs_term_equal(session->instance, instance_of(turn)))
      turn->slot->needs_plain = turn->communication->span;
    go_on(turn, state, HS_MAY_FOLLOW, 0);
  } else if (session && session->standing == HS_STANDING_LEFT &&
             !(restarts && g_hash_table_contains(restarts, turn->communication)) &&
             hs_match_step(turn->walker, session->at, turn->slot, turn->communication) >= 0) {
    hs_hold_trail(turn->walker, session->trail);
    hs_state_free(state);
  } else {
    start(turn, state, session && session->standing == HS_STANDING_STALE ? HS_MAY_START_STALE : 0);
  }
}

/* Each of the Environment's services is one communication, and never keeps a client waiting. */
static void use_environment(const Turn *turn, HsState *state) {
  const HsSymbol *service = turn->slot->port->service;
  if ((service->device_traits & RT_DEVICE_TAKES_FAULTS) && !(turn->record->may & HS_IS_EVENT))
    hs_refuse(
        turn->walker, NULL, turn->communication->span, "protocol.watchman",
        _("Watchman reports the faults of lower clauses, so it can only be a guard of “when”"));
  turn->record->may |= HS_MAY_START | HS_MAY_BE_PLAIN;
  turn->record->message = service->process->checked->message;
  hs_note_use(turn->walker, state, turn->slot, turn->communication->span);
  hs_state_pass(turn->walker, state, turn->communication, service->process, turn->slot);
  g_ptr_array_add(turn->after, state);
}

HsStates *hs_take_turn(HsWalker *walker, HsStates *states, const HsProcess *communication,
                       const HsSiblings *siblings) {
  Turn turn = {walker,
               communication,
               siblings,
               hs_slot_of(walker, communication->checked->port),
               g_hash_table_lookup(walker->facts.turns, communication),
               hs_states_new()};
  if (!turn.record)
    g_hash_table_insert(walker->facts.turns, (gpointer)communication,
                        turn.record = HS_NEW(walker->arena, HsTurn));
  if (siblings && siblings->construction->kind == HS_PROCESS_WHEN)
    turn.record->may |= HS_IS_EVENT;
  for (HsState *state; (state = hs_states_next(&states));) {
    if (walker->stopped)
      hs_state_free(state);
    else if (turn.slot->port->service->builtin)
      use_environment(&turn, state);
    else
      take(&turn, state);
  }
  return turn.after;
}
