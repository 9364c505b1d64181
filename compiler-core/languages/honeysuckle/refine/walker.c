/* The start and end of a walk, its fuel, and its refusal. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/closing.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/walk.h"

#include <glib/gi18n-lib.h>

enum {
  BASE_FUEL = 300 * 1000,
  FUEL_PER_BYTE = 20, /* Of the process's source. */
  RETRY_DIVISOR = 16, /* A walk with restarts or unrolling gets this fraction of the fuel. */
  WORK_PER_FUEL = 32, /* Units of HsFormulaPool.work that cost one of fuel. */
  PATH_SHOWN = 6,     /* The most clauses of a failing path that get a note. */
};

HsWalker *hs_walker_new(HsAnalysis *analysis, HsArena *arena, const HsNetwork *level,
                        HsSlot **by_port) {
  HsWalker *walker = HS_NEW(arena, HsWalker);
  *walker = (HsWalker){.analysis = analysis,
                       .refinement = analysis->refinement,
                       .arena = arena,
                       .level = level,
                       .ports.by_id = by_port,
                       .found.annotations = hs_annotations_new(arena),
                       .recursion.round = 1,
                       .status.fuel = BASE_FUEL + (guint64)FUEL_PER_BYTE *
                                                      (level->span.end - level->span.start),
                       .status.problems = {.arena = analysis->arena}};
  return walker;
}

/* When a process ends, each service must be complete, or be one that its client may leave. */
static void check_end_state(HsWalker *walker, const HsState *state) {
  walker->found.has_end = TRUE;
  walker->found.ends_before_final_request |= !state->made_final_request;
  state->region->can_end |= !state->clients_gone;
  for (guint i = 0; i < state->n_sessions; i++) {
    const HsSession *session = &state->sessions[i];
    if (session->status == HS_SESSION_OPEN && !hs_can_leave(walker, state, session))
      hs_refuse_incomplete(walker, state, session, session->last_span,
                           _("the process can end after this, with %s still open"));
  }
}

static void walk_level(HsWalker *walker) {
  const HsNetwork *level = walker->level;
  HsState *start = g_new0(HsState, 1);
  start->region = hs_region_for(walker, HS_REGION_OUTSIDE, level);
  if (walker->pool)
    start->known = hs_know_nothing(walker->pool);
  HsStates *states = hs_walk(walker, level->process, hs_states_of(start));
  for (guint i = 0; i < states->len; i++)
    check_end_state(walker, states->pdata[i]);
  hs_states_free(states);
}

void hs_walker_run(HsWalker *walker, HsStrategy strategy) {
  walker->strategy = strategy;
  if (strategy.unrolls || strategy.restarts)
    walker->status.fuel /= RETRY_DIVISOR;
  walker->caches.continuations = hs_cont_table_new();
  walker->caches.by_node = g_hash_table_new(NULL, NULL);
  walker->caches.offered = g_hash_table_new(NULL, NULL);
  walker->caches.summaries = g_hash_table_new(NULL, NULL);
  g_autoptr(HsArena) scratch = hs_arena_new();
  if (strategy.tracks_values) {
    walker->pool = hs_pool_new(scratch, walker->analysis->program);
    walker->pool->is_strict = strategy.strict && hs_check_is_on(HS_CHECK_ORDER);
  }
  HS_FOREACH (HsNetPort, port, walker->level->ports) {
    HsSlot *slot = HS_NEW(walker->arena, HsSlot);
    slot->port = slot->local = port->checked;
    slot->index = walker->ports.slots.length;
    hs_list_append(walker->arena, &walker->ports.slots, slot);
    walker->status.stopped |= !port->checked;
    if (port->checked)
      walker->ports.by_id[port->checked->id] = slot;
  }
  if (!walker->status.stopped)
    walk_level(walker);
  HS_FOREACH (HsNetPort, port, walker->level->ports)
    if (port->checked)
      walker->ports.by_id[port->checked->id] = NULL;
  if (walker->pool && walker->pool->has_asked)
    hs_is_strict(walker, HS_CHECK_ORDER);
  walker->pool = NULL;
  g_clear_pointer(&walker->caches.continuations, g_hash_table_unref);
  g_clear_pointer(&walker->caches.offered, g_hash_table_unref);
  g_clear_pointer(&walker->caches.by_node, g_hash_table_unref);
  g_clear_pointer(&walker->caches.summaries, g_hash_table_unref);
}

const HsWalker *hs_walk_with_values(HsAnalysis *analysis, HsArena *arena, const HsNetwork *level,
                                    HsSentinelWalk *sentinel) {
  HsSlot **by_port =
      hs_arena_adopt(arena, g_new0(HsSlot *, analysis->program->port_count + 1), g_free);
  HsWalker *walker = hs_walker_new(analysis, arena, level, by_port);
  hs_walker_run(walker, (HsStrategy){.tracks_values = TRUE, .strict = TRUE, .sentinel = sentinel});
  return walker->status.stopped || walker->status.must_repeat ? NULL : walker;
}

gboolean hs_is_strict(HsWalker *walker, HsProofCheck check) {
  if (!hs_check_is_on(check))
    return FALSE;
  walker->status.needs_strict = walker->status.asked[check] = TRUE;
  return walker->strategy.strict;
}

gboolean hs_walker_only_suspects(const HsWalker *walker) {
  const HsProcess *process = walker->level->process;
  if (walker->status.passed_device)
    return TRUE;
  return !walker->level->item && process && process->kind == HS_PROCESS_RECURSION &&
         process->composition->checked->ports.length > 0;
}

/* Adds notes for the last `room` clauses of the path, in the order in which they were taken. */
static void note_path(HsDiagnostic *error, const HsPath *path, guint room) {
  if (!path || room == 0)
    return;
  note_path(error, path->earlier, room - 1);
  if (path->span.source != error->span.source || path->span.start != error->span.start)
    hs_note(error, path->span, _("the path that fails passes here"))->kind = HS_NOTE_SCHEDULE;
}

HsDiagnostic *hs_refuse(HsWalker *walker, const HsState *state, HsSpan span, const char *code,
                        const char *format, ...) {
  HsDiagnostics ignored = {.arena = walker->arena};
  va_list arguments;
  va_start(arguments, format);
  HsDiagnostic *error = hs_report(walker->status.stopped ? &ignored : &walker->status.problems,
                                  HS_ERROR, span, code, format, arguments);
  va_end(arguments);
  note_path(error, state ? state->path : NULL, PATH_SHOWN);
  for (guint i = 0; state && i < state->n_sessions && !walker->status.stopped; i++)
    walker->status.restart_candidate = state->sessions[i].restart_candidate
                                           ? state->sessions[i].restart_candidate
                                           : walker->status.restart_candidate;
  walker->status.stopped = TRUE;
  return error;
}

gboolean hs_spend_fuel(HsWalker *walker, HsSpan span) {
  if (walker->pool) {
    walker->status.fuel -= MIN(walker->status.fuel, walker->pool->work / WORK_PER_FUEL);
    walker->pool->work %= WORK_PER_FUEL;
  }
  if ((walker->pool || walker->status.fuel % 1024 == 0) && hs_analysis_cancelled(walker->analysis))
    walker->status.stopped = TRUE;
  if (walker->status.fuel == 0)
    hs_refuse(walker, NULL, span, "limit.paths",
              _("there are too many ways through this process to prove that it keeps to its "
                "protocols; complete each service sooner"));
  else
    walker->status.fuel--;
  return !walker->status.stopped;
}
