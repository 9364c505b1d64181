/* What the protocols allow at a place in the text. The process is followed as usual, and a probe
 * keeps the states just after the last thing that leads to that place. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

struct HsProbe {
  const HsSource *source;
  guint32 offset;
  guint column;
  guint32 start; /* Of what the turns follow. */
  HsList turns;
};

static void add_turn(HsWalker *walker, const HsSlot *slot, const HsProcess *step,
                     gboolean continues) {
  HsArena *arena = walker->analysis->arena;
  HsProcessKind kind =
      slot->port->role == HS_ROLE_PROVIDER ? step->kind : hs_other_side(step->kind);
  gboolean sends = kind == HS_PROCESS_SEND || kind == HS_PROCESS_TRANSFER;
  const HsClass *class = step->checked->message;
  gboolean is_class = class && !(sends && step->checked->value);
  HsNextTurn turn = {hs_communication_verb(kind),
                     is_class ? class->name : hs_span_text(arena, step->value->span),
                     is_class,
                     sends ? "to" : "from",
                     slot->local->name,
                     continues};
  HS_FOREACH (HsNextTurn, known, walker->probe->turns)
    if (known->verb == turn.verb && known->port == turn.port && g_str_equal(known->what, turn.what))
      return;
  hs_list_append(arena, &walker->probe->turns, hs_arena_copy(arena, &turn, sizeof turn));
}

static void add_turns(HsWalker *walker, const HsSession *session, gboolean continues) {
  for (guint i = 0; i < hs_place_count(session->at); i++)
    add_turn(walker, session->slot, hs_place_step(session->at, i), continues);
}

static void add_starts(HsWalker *walker, const HsState *state, HsSlot *slot) {
  const HsSymbol *service = slot->port->service;
  if (!service || !service->process || service->faulty || hs_state_is_open(state, slot))
    return;
  g_autoptr(GPtrArray) started = hs_start_service(
      walker, hs_state_copy(state), (HsSession){.slot = slot, .since = service->span});
  for (guint i = 0; i < started->len; i++)
    add_turns(walker, hs_state_session(started->pdata[i], slot), FALSE);
}

void hs_probe(HsWalker *walker, HsSpan span, gboolean is_after, const HsStates *states) {
  struct HsProbe *probe = walker->probe;
  if (span.source != probe->source ||
      (is_after ? span.end > probe->offset : span.start >= probe->offset) ||
      span.start < probe->start || walker->stopped)
    return;
  guint column = hs_source_position(span.source, span.start).column;
  if (is_after ? column != probe->column : column >= probe->column)
    return;
  if (span.start > probe->start)
    probe->turns = (HsList){0};
  probe->start = span.start;
  for (guint i = 0; i < states->len; i++) {
    const HsState *state = states->pdata[i];
    for (guint j = 0; j < state->count; j++)
      add_turns(walker, &state->sessions[j], TRUE);
    HS_FOREACH (HsSlot, slot, walker->slots)
      if (slot->depth == walker->depth)
        add_starts(walker, state, slot);
  }
}

HsList hs_refine_next_turns(HsAnalysis *analysis, guint offset) {
  const HsSource *source = analysis->entry->source;
  struct HsProbe probe = {source, offset, hs_source_position(source, offset).column, 0, {0}};
  const HsNetwork *level = NULL;
  HS_FOREACH (HsNetwork, other, analysis->design->networks)
    if (other->span.source == source && other->span.start <= offset &&
        (other->item || other->users.length > 0) && (other->item || offset <= other->span.end))
      level = other;
  if (!level || level->stage != HS_NET_IMPLEMENTED)
    return probe.turns;
  g_autoptr(HsArena) arena = hs_arena_new();
  HsWalker *walker = hs_walker_new(
      analysis, arena, level, HS_NEW_ARRAY(arena, HsSlot *, analysis->program->port_count + 1));
  walker->probe = &probe;
  hs_walker_run(walker, (HsMethod){.knows = TRUE});
  HsList turns = {0};
  for (int continues = TRUE; continues >= FALSE; continues--)
    HS_FOREACH (HsNextTurn, turn, probe.turns)
      if (turn->continues == continues)
        hs_list_append(analysis->arena, &turns, turn);
  return turns;
}
