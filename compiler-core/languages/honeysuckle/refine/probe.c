/* What the protocols allow at the editor's caret.
 *
 * The process is walked as usual. The text at the caret is unfinished, so indentation decides
 * what leads there: the latest process that ends before the caret and starts in its column, or
 * the latest construct that opens before it and further left. The probe keeps the steps that the
 * states at that point allow. */
#include "compiler-core/languages/honeysuckle/refine/probe.h"
#include "compiler-core/languages/honeysuckle/refine/protocol.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

struct HsProbe {
  const HsSource *source;
  guint32 offset; /* Of the caret. */
  guint column;
  guint32 start; /* Of the latest code that has been found to lead to the caret. */
  HsList steps;  /* HsNextStep */
};

static void add_step(HsWalker *walker, const HsSlot *slot, const HsProcess *step,
                     gboolean continues) {
  HsArena *arena = walker->analysis->arena;
  HsProcessKind kind =
      slot->port->role == HS_ROLE_PROVIDER ? step->kind : hs_other_side(step->kind);
  gboolean sends = kind == HS_PROCESS_SEND || kind == HS_PROCESS_TRANSFER;
  const HsClass *class = step->checked->message;
  gboolean is_class = class && !(sends && step->checked->value);
  HsNextStep next = {hs_communication_verb(kind),
                     is_class ? class->name : hs_span_text(arena, step->value->span),
                     is_class,
                     sends ? "to" : "from",
                     slot->local->name,
                     continues};
  HS_FOREACH (HsNextStep, known, walker->probe->steps)
    if (known->verb == next.verb && known->port == next.port && g_str_equal(known->what, next.what))
      return;
  hs_list_append(arena, &walker->probe->steps, hs_arena_copy(arena, &next, sizeof next));
}

static void add_steps(HsWalker *walker, const HsSession *session, gboolean continues) {
  for (guint i = 0; i < hs_cont_step_count(session->remaining); i++)
    add_step(walker, session->slot, hs_cont_step(session->remaining, i), continues);
}

/* Adds the first steps of the slot's service, unless it is open. */
static void add_starts(HsWalker *walker, const HsState *state, HsSlot *slot) {
  const HsSymbol *service = slot->port->service;
  if (!service || !service->process || service->faulty || hs_state_is_open(state, slot))
    return;
  g_autoptr(HsStates) started = hs_start_service(
      walker, hs_state_copy(state), (HsSession){.slot = slot, .last_span = service->span});
  for (guint i = 0; i < started->len; i++)
    add_steps(walker, hs_state_session(started->pdata[i], slot), FALSE);
}

void hs_probe(HsWalker *walker, HsSpan span, gboolean is_after, const HsStates *states) {
  HsProbe *probe = walker->probe;
  if (span.source != probe->source ||
      (is_after ? span.end > probe->offset : span.start >= probe->offset) ||
      span.start < probe->start || walker->status.stopped)
    return;
  guint column = hs_source_position(span.source, span.start).column;
  if (is_after ? column != probe->column : column >= probe->column)
    return;
  if (span.start > probe->start)
    probe->steps = (HsList){0};
  probe->start = span.start;
  for (guint i = 0; i < states->len; i++) {
    const HsState *state = states->pdata[i];
    for (guint j = 0; j < state->n_sessions; j++)
      add_steps(walker, &state->sessions[j], TRUE);
    HS_FOREACH (HsSlot, slot, walker->ports.slots)
      if (slot->depth == walker->scope.call_depth)
        add_starts(walker, state, slot);
  }
}

HsList hs_refine_next_steps(HsAnalysis *analysis, guint offset) {
  const HsSource *source = analysis->entry->source;
  HsProbe probe = {source, offset, hs_source_position(source, offset).column, 0, {0}};
  const HsNetwork *level = NULL;
  HS_FOREACH (HsNetwork, other, analysis->design->networks)
    if (other->span.source == source && other->span.start <= offset &&
        (other->item || other->users.length > 0) && (other->item || offset <= other->span.end))
      level = other;
  if (!level || level->stage != HS_NET_IMPLEMENTED)
    return probe.steps;
  g_autoptr(HsArena) arena = hs_arena_new();
  HsWalker *walker = hs_walker_new(
      analysis, arena, level, HS_NEW_ARRAY(arena, HsSlot *, analysis->program->port_count + 1));
  walker->probe = &probe;
  hs_walker_run(walker, (HsStrategy){.tracks_values = TRUE});
  HsList steps = {0};
  for (int continues = TRUE; continues >= FALSE; continues--)
    HS_FOREACH (HsNextStep, next, probe.steps)
      if (next->continues == continues)
        hs_list_append(analysis->arena, &steps, next);
  return steps;
}
