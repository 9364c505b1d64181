/* Matching one communication of a process with a step of its service, in each state that reaches
 * it.
 *
 * If the port has an open session, the communication must match a step that the session allows
 * next. If it has none, the communication starts one, and must match a first step. Either way
 * the service is then run on to its next step (protocol.h), and the part that the communication
 * played is recorded for lowering (annotations.h). With a service that receives a Natural and
 * then sends one:
 *
 *     send 1 to Ask         no session: starts one, and leaves it open    HS_COMM_FIRST
 *     receive n from Ask    continues it, and completes it                HS_COMM_LAST
 *
 * A choice with `otherwise` complicates this, because the client may skip it without
 * communicating. A client's communication that matches none of its steps is tried against what
 * follows the choice, which may be the start of a new session.
 *
 * A function here that takes a state that is not const consumes it, and `may` is a set of the
 * HS_MAY_* flags. */
#include "compiler-core/languages/honeysuckle/refine/communication.h"
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/closing.h"
#include "compiler-core/languages/honeysuckle/refine/interruption.h"
#include "compiler-core/languages/honeysuckle/refine/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/protocol.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/sentinel.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

enum { MOST_SKIPPED_CHOICES = 8 };

/* The communication in hand. */
typedef struct {
  HsWalker *walker;
  const HsProcess *communication;
  const HsSiblings *siblings;
  HsSlot *slot;
  HsCommRecord *record;
  HsStates *after; /* Collects the states that follow it. */
} Match;

int hs_match_step(HsWalker *walker, const HsContinuation *cont, const HsSlot *slot,
                  const HsProcess *communication) {
  HsProcessKind kind = slot->port->role == HS_ROLE_PROVIDER ? communication->kind
                                                            : hs_other_side(communication->kind);
  HsFit best_fit = HS_FITS_NOT;
  int best = -1;
  for (guint i = 0, count = hs_cont_step_count(cont); i < count && best_fit != HS_FITS_EXACTLY;
       i++) {
    const HsProcess *step = hs_cont_step(cont, i);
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

void hs_pass_over_guards(HsWalker *walker, HsState *state, const HsClause *clause,
                         const HsSiblings *siblings) {
  for (guint i = 0; i < siblings->guards->len && state->n_sessions > 0; i++) {
    const HsProcess *guard = ((const HsClause *)siblings->guards->pdata[i])->guard;
    const HsSlot *slot = hs_slot_of(walker, guard->checked->port);
    if (!slot || !hs_state_is_open(state, slot))
      continue;
    HsSession session = *hs_state_session(state, slot);
    if (session.passed_over_by == clause ||
        hs_match_step(walker, session.remaining, slot, guard) < 0)
      continue;
    session.passed_over_by = clause;
    hs_state_set_session(walker, state, session);
  }
}

/* Where a session is left open because another clause was taken, that clause is the mistake, and
 * the place at which the walk noticed it becomes a note. */
static void blame_clause(HsWalker *walker, HsDiagnostic *error, const HsSession *session) {
  if (!session->passed_over_by || error->unlisted || hs_diagnostic_is(error, "protocol.value"))
    return;
  const HsClause *clause = session->passed_over_by;
  HsList notes = error->notes;
  error->notes = (HsList){0};
  hs_note(error, error->span, "%s", error->message);
  HS_FOREACH (HsNote, note, notes)
    if (note->kind != HS_NOTE_SCHEDULE)
      hs_list_append(error->arena, &error->notes, note);
  error->span = clause->span;
  error->message = hs_arena_printf(
      walker->analysis->arena,
      session->slot->port->role == HS_ROLE_CLIENT
          ? _("this guard gives up waiting while %s is still open, but a reply cannot be abandoned")
          : _("this guard gives up waiting while %s is still open, but a client cannot be "
              "abandoned"),
      session->slot->port->name);
  hs_note(error, (HsSpan){0},
          _("the other end would wait for ever; go back to waiting for it, or time out before the "
            "service starts"));
}

void hs_note_expected(HsWalker *walker, HsDiagnostic *error, const HsSession *session) {
  blame_clause(walker, error, session);
  for (guint i = 0; i < MIN(hs_cont_step_count(session->remaining), 8); i++) {
    const HsProcess *step = hs_cont_step(session->remaining, i);
    hs_note(error, step->span, i == 0 ? _("next, this process has to “%s”") : _("or else to “%s”"),
            hs_step_text(walker, session->slot, step));
  }
}

static void refuse_step(const Match *match, const HsState *state, const HsSession *session,
                        gboolean is_first) {
  const HsSymbol *service = match->slot->port->service;
  HsDiagnostic *error =
      hs_refuse(match->walker, state, match->communication->span, "protocol.order",
                is_first ? _("the service %s does not start with this communication")
                         : _("the service %s does not go on with this communication"),
                service->name);
  hs_note_expected(match->walker, error, session);
  if (is_first && hs_cont_step_count(session->remaining) == 0)
    hs_note(error, service->span, _("the service is defined here"));
}

/* A guard that names an instance of an array offers a step only on that instance. */
static void check_same_instance(const Match *match, const HsProcess *guard) {
  const HsProcess *own = match->communication;
  if ((guard->index || own->index) && hs_is_strict(match->walker, HS_CHECK_INSTANCE))
    match->slot->needs_plain = guard->span;
}

/* Whether one of the sibling guards matches this step of a choice. */
static gboolean offers_step(const Match *match, const HsContinuation *cont, guint index) {
  const HsProcess *found = NULL;
  for (guint i = 0; match->siblings && i < match->siblings->guards->len; i++) {
    const HsProcess *guard = ((const HsClause *)match->siblings->guards->pdata[i])->guard;
    if (guard->checked->port == match->communication->checked->port &&
        hs_match_step(match->walker, cont, match->slot, guard) == (int)index) {
      if (hs_term_equal(guard->checked->instance, match->communication->checked->instance))
        return TRUE;
      found = guard;
    }
  }
  if (found)
    check_same_instance(match, found);
  return found != NULL;
}

/* The client chooses, so the provider needs a guard for every step of a choice. The guard for
 * step `index` looks only for a guard for the next step, cyclically, and so together they check
 * all. */
static void check_choice(const Match *match, const HsState *state, const HsContinuation *cont,
                         guint index, gboolean is_optional) {
  HsWalker *walker = match->walker;
  guint count = hs_cont_step_count(cont), next = (index + 1) % count;
  HsSpan span = match->siblings ? match->siblings->construction->span : match->communication->span;
  const char *name = match->slot->port->name;
  if (count > 1 && !offers_step(match, cont, next)) {
    const HsProcess *step = hs_cont_step(cont, next);
    hs_note(hs_refuse(
                walker, state, span, "protocol.choice",
                _("the client of %s chooses here, so its provider needs a guard for every branch"),
                name),
            step->span, _("there is no guard to “%s”"), hs_step_text(walker, match->slot, step));
  } else if (is_optional && !(match->siblings && match->siblings->has_otherwise)) {
    hs_note(
        hs_refuse(
            walker, state, span, "protocol.choice",
            _("the client of %s may leave here, so its provider needs an “if” with “otherwise”"),
            name),
        hs_cont_otherwise(cont)->span, _("the service allows it here"));
  }
}

/* Records that the process waits for this step as a guard. A provider's `if` with just one
 * clause commits to its guard, and so does not count. */
static void record_selective(const Match *match, const HsProcess *step) {
  const HsProcess *construction = match->siblings ? match->siblings->construction : NULL;
  const HsClause *first = construction ? construction->items.items[0] : NULL;
  if (!construction || (construction->kind == HS_PROCESS_IF && construction->items.length == 1 &&
                        first->guard && match->slot->port->role == HS_ROLE_PROVIDER))
    return;
  HS_FOREACH (HsSelective, known, match->slot->selective)
    if (known->step == step)
      return;
  HsSelective selective = {step, match->communication->span};
  hs_list_append(match->walker->arena, &match->slot->selective,
                 hs_arena_copy(match->walker->arena, &selective, sizeof selective));
}

/* Adds to the parts that the communication plays, and refuses the process if they conflict. */
static void record(const Match *match, const HsState *state, guint may, HsClass *message) {
  HsCommRecord *record = match->record;
  gboolean differs = (record->may & (HS_MAY_START | HS_MAY_CONTINUE)) && record->message != message;
  record->may |= may;
  record->message = message;
  if (differs || hs_comm_is_ambiguous(record->may))
    hs_refuse(match->walker, state, match->communication->span, "protocol.unproved",
              _("this communication stands at different places of %s on different paths, and the "
                "program cannot tell which; select on what was communicated"),
              match->slot->port->service->name);
}

/* Settles whether the communication closes its port. It does so only if the service is complete
 * in every state; a walk that has wrongly assumed that is repeated. */
static void finish_step(const Match *match, HsState *state) {
  HsWalker *walker = match->walker;
  const HsProcess *communication = match->communication;
  gboolean is_non_final =
      g_hash_table_contains(walker->found.annotations.non_final, communication) ||
      g_hash_table_contains(walker->refinement->annotations.non_final, communication);
  if (hs_state_is_open(state, match->slot)) {
    match->record->may |= HS_MAY_LEAVE_OPEN;
    g_hash_table_add(walker->found.annotations.non_final, (gpointer)communication);
  } else if (!is_non_final) {
    match->record->may |= HS_TAKEN_AS_LAST;
    hs_state_drop_session(walker, state, match->slot);
  }
  walker->status.must_repeat |=
      (match->record->may & HS_MAY_LEAVE_OPEN) && (match->record->may & HS_TAKEN_AS_LAST);
  hs_states_add(walker, match->after, state, FALSE);
}

/* The communication matches step `index` of the session. */
static void take_step(const Match *match, HsState *state, HsSession session, guint index,
                      guint may) {
  HsWalker *walker = match->walker;
  const HsProcess *communication = match->communication,
                  *step = hs_cont_step(session.remaining, index);
  if (match->slot->port->role == HS_ROLE_PROVIDER) {
    gboolean is_optional =
        hs_cont_otherwise(session.remaining) &&
        (!(may & HS_MAY_START) || (match->siblings && match->siblings->has_otherwise));
    if (hs_check_is_on(HS_CHECK_CHOICE))
      check_choice(match, state, session.remaining, index, is_optional);
    may |= is_optional ? HS_MAY_BE_OPTIONAL : 0;
  }
  record(match, state, may | (may & HS_MAY_BE_OPTIONAL ? 0 : HS_MAY_BE_REQUIRED),
         step->checked->message);
  record_selective(match, step);
  hs_record_communication(walker, state, match->slot, communication->span,
                          (may & HS_MAY_START) != 0);
  /* The client runs after a value to send is worked out, and before one that arrives is stored. */
  gboolean serves_lower = !(may & HS_MAY_START) && hs_may_serve_lower_clause(walker, match->slot);
  if (serves_lower && communication->checked->target)
    hs_state_allow_any_clause(walker, state);
  if (!hs_state_communicate(walker, state, communication, step, match->slot) &&
      hs_check_is_on(HS_CHECK_FIXED_VALUE))
    hs_note_expected(walker,
                     hs_refuse(walker, state, communication->value->span, "protocol.value",
                               _("%s fixes the value that is sent here, and this may be another"),
                               match->slot->port->service->name),
                     &session);
  if (serves_lower && !communication->checked->target)
    hs_state_allow_any_clause(walker, state);
  /* The index may have changed during the wait, or by what was received. */
  if (hs_instance_is_doubted(walker, session.instance))
    session.instance_changed = hs_state_session(state, match->slot)->instance_changed;
  session.remaining = hs_cont_after_step(walker, session.remaining, index);
  session.last_span = communication->span;
  session.passed_over_by = NULL;
  HsStates *next = hs_advance_service(walker, state, session);
  if (walker->strategy.sentinel && (may & HS_MAY_START))
    next = hs_sentinel_request(walker, next, match->slot, communication, step);
  while ((state = hs_states_pop(&next)))
    finish_step(match, state);
}

static void start_session(const Match *match, HsState *state, guint may);

/* A client starts its service again while the running program still has it open at a choice. That
 * tells the provider to take just one `otherwise`, and a guard does not tell it at all. */
static void restart_session(const Match *match, HsState *state, guint skipped) {
  if ((skipped > 0 || match->siblings) && hs_is_strict(match->walker, HS_CHECK_ORDER))
    hs_note(hs_refuse(
                match->walker, state, match->communication->span, "protocol.unproved",
                _("this starts %s again, but its provider may not learn that the client has left"),
                match->slot->port->service->name),
            (HsSpan){0},
            _("complete the service first, or give it a last step that is not optional"));
  start_session(match, state, HS_MAY_START_UNCLOSED);
}

/* Matches the communication with the state's session. `skipped` counts the optional choices that
 * a client has passed over to come here. The provider learns of that only when the client
 * commits to a later communication, which therefore cannot be a guard. */
static void continue_session(const Match *match, HsState *state, guint may, guint skipped) {
  HsWalker *walker = match->walker;
  HsSession session = *hs_state_session(state, match->slot);
  const HsClause *otherwise = hs_cont_otherwise(session.remaining);
  int index = hs_match_step(walker, session.remaining, match->slot, match->communication);
  if (index >= 0 && !(skipped > 0 && match->siblings)) {
    take_step(match, state, session, index, may);
  } else if (otherwise && may == HS_MAY_CONTINUE && skipped < MOST_SKIPPED_CHOICES &&
             match->slot->port->role == HS_ROLE_CLIENT) {
    session.remaining = hs_cont_push_process(walker, otherwise->body, session.remaining->rest);
    HsStates *next = hs_advance_service(walker, state, session);
    while ((state = hs_states_pop(&next))) {
      if (hs_state_is_open(state, match->slot))
        continue_session(match, state, HS_MAY_CONTINUE, skipped + 1);
      else
        restart_session(match, state, skipped);
    }
  } else if (hs_check_is_on(HS_CHECK_ORDER)) {
    refuse_step(match, state, &session, (may & HS_MAY_START) != 0);
    hs_state_free(state);
  } else {
    record(match, state, may | HS_MAY_BE_REQUIRED, match->communication->checked->message);
    hs_state_drop_session(walker, state, match->slot);
    finish_step(match, state);
  }
}

/* The index into an array of ports: the communication's own, or else that of the guard around
 * it. */
static const HsTerm *instance_of(const Match *match) {
  const HsTerm *own = match->communication->checked->instance;
  return own ? own : match->walker->scope.instance;
}

/* Whether the provider's `if` has an `otherwise`, and the service starts with one too. */
static gboolean opens_optionally(const Match *match, const HsState *state, HsSession session) {
  if (!match->siblings || !match->siblings->has_otherwise)
    return FALSE;
  g_autoptr(HsStates) fresh = hs_start_service(match->walker, hs_state_copy(state), session);
  return fresh->len > 0 &&
         hs_cont_otherwise(hs_state_session(fresh->pdata[0], match->slot)->remaining);
}

static void start_session(const Match *match, HsState *state, guint may) {
  HsWalker *walker = match->walker;
  const HsProcess *communication = match->communication;
  hs_state_drop_session(walker, state, match->slot);
  HsSession session = {match->slot, .instance = instance_of(match),
                       .depth = walker->scope.call_depth, .last_span = communication->span};
  if (match->slot->port->role == HS_ROLE_PROVIDER) {
    /* The offer depends on this, since such an `if` waits for a client. */
    match->record->may |= opens_optionally(match, state, session) ? HS_MAY_BE_OPTIONAL : 0;
    hs_start_response(walker, state, match->slot,
                      match->siblings ? match->siblings->construction : communication,
                      communication->span);
  }
  HsStates *next = hs_start_service(walker, state, session);
  while ((state = hs_states_pop(&next)))
    continue_session(match, state, may | HS_MAY_START, 0);
}

/* Whether a client may leave its session here, and the communication suits both that session and
 * the start of a new one. */
static gboolean could_also_restart(const Match *match, const HsState *state,
                                   const HsSession *session) {
  if (!session || session->status != HS_SESSION_OPEN ||
      !hs_can_leave(match->walker, state, session) ||
      hs_match_step(match->walker, session->remaining, match->slot, match->communication) < 0)
    return FALSE;
  g_autoptr(HsStates) fresh = hs_start_service(match->walker, hs_state_copy(state), *session);
  return fresh->len > 0 &&
         hs_match_step(match->walker, hs_state_session(fresh->pdata[0], match->slot)->remaining,
                       match->slot, match->communication) >= 0;
}

static void match_in_state(const Match *match, HsState *state) {
  const HsSession *session = hs_state_session(state, match->slot);
  GHashTable *restarts = match->walker->strategy.restarts;
  if (!match->walker->status.stopped && could_also_restart(match, state, session)) {
    HsSession marked = *session;
    match->walker->status.restart_candidate = marked.restart_candidate = match->communication;
    hs_state_set_session(match->walker, state, marked);
  }
  if (session && session->status == HS_SESSION_OPEN) {
    if (session->instance_changed || !hs_term_equal(session->instance, instance_of(match)))
      hs_slot_needs_plain(match->walker, match->slot, match->communication->span);
    continue_session(match, state, HS_MAY_CONTINUE, 0);
  } else if (session && session->status == HS_SESSION_LEFT &&
             !(restarts && g_hash_table_contains(restarts, match->communication)) &&
             hs_match_step(match->walker, session->remaining, match->slot, match->communication) >=
                 0) {
    /* The client had not left after all. */
    hs_keep_open_along(match->walker, session->path_since_left);
    hs_state_free(state);
  } else {
    start_session(match, state,
                  session && session->status == HS_SESSION_COMPLETE ? HS_MAY_START_UNCLOSED : 0);
  }
}

/* Each of the Environment's services is one communication, and never keeps a client waiting. */
static void use_environment(const Match *match, HsState *state) {
  const HsSymbol *service = match->slot->port->service;
  if ((service->device_traits & RT_DEVICE_TAKES_FAULTS) && !(match->record->may & HS_IS_WHEN_GUARD))
    hs_refuse(
        match->walker, NULL, match->communication->span, "protocol.watchman",
        _("Watchman reports the faults of lower clauses, so it can only be a guard of “when”"));
  match->record->may |= HS_MAY_START | HS_MAY_BE_REQUIRED;
  match->record->message = service->process->checked->message;
  hs_record_use(match->walker, state, match->slot, match->communication->span);
  hs_state_communicate(match->walker, state, match->communication, service->process, match->slot);
  hs_states_append(match->after, state);
}

static void record_index(HsSlot *slot, const HsProcess *communication) {
  HsWhole value = 0;
  const HsTerm *instance = communication->checked->instance;
  gboolean is_constant = instance && hs_term_whole(instance, NULL, 0, &value) && value > 0;
  guint64 highest = is_constant ? (guint64)value : G_MAXUINT64;
  if (highest > slot->highest_instance) {
    slot->indexed = communication->span;
    slot->highest_instance = highest;
  }
}

HsStates *hs_walk_communication(HsWalker *walker, HsStates *states, const HsProcess *communication,
                                const HsSiblings *siblings) {
  Match match = {walker,
                 communication,
                 siblings,
                 hs_slot_of(walker, communication->checked->port),
                 g_hash_table_lookup(walker->found.annotations.communications, communication),
                 hs_states_new()};
  if (!match.record)
    g_hash_table_insert(walker->found.annotations.communications, (gpointer)communication,
                        match.record = HS_NEW(walker->arena, HsCommRecord));
  if (!communication->checked->instance)
    hs_inherit_instance(walker, communication->checked->port, communication->span);
  if (match.slot && communication->index)
    record_index(match.slot, communication);
  if (siblings && siblings->construction->kind == HS_PROCESS_WHEN)
    match.record->may |= HS_IS_WHEN_GUARD;
  gboolean can_fault = walker->scope.watched_response && hs_line_can_fault(communication);
  gboolean receives = communication->checked->target != NULL;
  if (can_fault && (!receives || communication->index))
    hs_states_may_fault(walker, states);
  for (HsState *state; (state = hs_states_pop(&states));) {
    if (walker->status.stopped)
      hs_state_free(state);
    else if (match.slot->port->service->builtin)
      use_environment(&match, state);
    else
      match_in_state(&match, state);
  }
  if (can_fault && receives)
    hs_states_may_fault(walker, match.after);
  return match.after;
}
