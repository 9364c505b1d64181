/* Comparing a strict walk with the first: see strict.h. */
#include "compiler-core/languages/honeysuckle/refine/strict.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const HsWalker *first, *strict;
  HsSpan differs; /* The earliest code at which the strict walk has found more; or absent. */
} Comparison;

/* Says which of the rare paths the process has, and how to do without each. */
static void add_advice(const HsWalker *strict, HsDiagnostic *suspicion) {
  if (strict->status.asked[HS_CHECK_PREEMPTION])
    hs_note(suspicion, (HsSpan){0},
            _("another clause of the “when” can change an object between its test and its use; "
              "copy it to an object of this clause, and use only the copy"));
  if (strict->status.asked[HS_CHECK_ABANDONED])
    hs_note(suspicion, (HsSpan){0},
            _("after a fault, Watchman skips the rest of the response; put “terminate” or "
              "“disable” before any command that can fault"));
  if (strict->status.asked[HS_CHECK_OVERTAKEN])
    hs_note(
        suspicion, (HsSpan){0},
        _("a response that has begun goes on, even if a higher clause then disables it; to take "
          "just one of several guards, use “if”"));
}

static void differ_at(Comparison *comparison, HsSpan span) {
  if (!comparison->differs.source ||
      (span.source == comparison->differs.source && span.start < comparison->differs.start))
    comparison->differs = span;
}

/* Whether the communication, as it is compiled, plays every part that the strict walk gives it. */
static gboolean is_compiled_for(const HsWalker *first, const HsProcess *communication,
                                const HsCommRecord *needed) {
  const guint parts =
      HS_MAY_START | HS_MAY_CONTINUE | HS_MAY_LEAVE_OPEN | HS_MAY_BE_OPTIONAL | HS_MAY_BE_REQUIRED;
  const HsCommRecord *own =
      g_hash_table_lookup(first->found.annotations.communications, communication);
  guint compiled = GPOINTER_TO_UINT(
      g_hash_table_lookup(first->refinement->annotations.communications, communication));
  if (!(needed->may & parts) || communication->checked->port->service->builtin)
    return TRUE;
  return own && (own->may & parts) && !(needed->may & parts & ~compiled) &&
         !hs_comm_is_ambiguous(needed->may | compiled) &&
         needed->message == communication->checked->message;
}

static void compare_communications(Comparison *comparison) {
  GHashTableIter iterator;
  gpointer node, record;
  for (g_hash_table_iter_init(&iterator, comparison->strict->found.annotations.communications);
       g_hash_table_iter_next(&iterator, &node, &record);)
    if (!is_compiled_for(comparison->first, node, record))
      differ_at(comparison, ((const HsProcess *)node)->span);
}

/* Each port of `table` must be closed at its node in the compiled code, or must not be. */
static void compare_closings(Comparison *comparison, GHashTable *table, gboolean is_closed) {
  GHashTable *compiled = comparison->first->refinement->annotations.closings;
  GHashTableIter iterator;
  gpointer node, list;
  for (g_hash_table_iter_init(&iterator, table); g_hash_table_iter_next(&iterator, &node, &list);)
    HS_FOREACH (HsClosing, closing, *(HsList *)list)
      if (hs_port_table_has(compiled, node, closing->port) != is_closed)
        differ_at(comparison, closing->port->span);
}

static gboolean is_same_region(const HsRegion *one, const HsRegion *other) {
  return one->kind == other->kind && one->clause == other->clause && one->when == other->when &&
         (!one->slot || one->slot->port == other->slot->port) &&
         (one->precedes_offer || !other->precedes_offer);
}

static gboolean has_consumed(const HsWalker *walker, const HsRegion *like, const HsConsumed *use) {
  HS_FOREACH (HsRegion, region, walker->found.regions)
    if (is_same_region(region, like))
      HS_FOREACH (HsConsumed, known, region->consumed)
        if (known->slot->port == use->slot->port &&
            (known->interleaved_at.source || !use->interleaved_at.source))
          return TRUE;
  return use->slot->port->service->builtin != HS_BUILTIN_NONE;
}

static gboolean has_overlap(const HsWalker *walker, const HsRegion *like, const HsOverlap *pair) {
  const HsPort *one = pair->first->port, *other = pair->second->port;
  HS_FOREACH (HsRegion, region, walker->found.regions)
    if (is_same_region(region, like))
      HS_FOREACH (HsOverlap, known, region->overlaps)
        if ((known->first->port == one && known->second->port == other) ||
            (known->first->port == other && known->second->port == one))
          return TRUE;
  return one->service->builtin || other->service->builtin;
}

static void compare_regions(Comparison *comparison) {
  HS_FOREACH (HsRegion, region, comparison->strict->found.regions) {
    HS_FOREACH (HsConsumed, use, region->consumed)
      if (!has_consumed(comparison->first, region, use))
        differ_at(comparison, use->span);
    HS_FOREACH (HsOverlap, pair, region->overlaps)
      if (!has_overlap(comparison->first, region, pair))
        differ_at(comparison, pair->span);
  }
}

static gboolean has_withdrawal(const HsWalker *walker, const HsWithdrawal *like) {
  HS_FOREACH (HsWithdrawal, known, walker->found.withdrawals)
    if (known->command == like->command && is_same_region(known->cause, like->cause))
      return TRUE;
  return FALSE;
}

static gboolean can_end_in(const HsWalker *walker, const HsRegion *like) {
  HS_FOREACH (HsRegion, region, walker->found.regions)
    if (region->can_end && is_same_region(region, like))
      return TRUE;
  return FALSE;
}

/* The ways in which a provider stops offering its services. */
static void compare_endings(Comparison *comparison) {
  const HsWalker *first = comparison->first, *strict = comparison->strict;
  HS_FOREACH (HsWithdrawal, withdrawal, strict->found.withdrawals)
    if (!has_withdrawal(first, withdrawal))
      differ_at(comparison, withdrawal->command->span);
  HS_FOREACH (HsNetPort, port, first->level->ports) {
    const HsSlot *known = first->ports.slots.items[port->index];
    const HsSlot *found = strict->ports.slots.items[port->index];
    if (found->epilogue_use.source && !known->epilogue_use.source &&
        (!port->service->environment || first->refinement->has_substitutes))
      differ_at(comparison, found->epilogue_use);
    HS_FOREACH (HsRegion, region, strict->found.regions)
      if (port->provider && region->can_end && !can_end_in(first, region))
        differ_at(comparison, port->span);
  }
}

static gboolean may_be_array(const HsWalker *walker, const HsSlot *slot) {
  HS_FOREACH (HsPart, part, walker->level->users) {
    const HsBinding *binding = hs_slot_binding(part, slot);
    if (binding && binding->width)
      return TRUE;
  }
  return slot->port->origin == HS_PORT_FED_BACK;
}

void hs_report_strict_walk(const HsWalker *first, const HsWalker *strict) {
  HsDiagnostics *sink = &first->analysis->diagnostics;
  HS_FOREACH (HsDiagnostic, problem, strict->status.problems.list) {
    HsDiagnostic *suspicion =
        hs_suspect(sink, problem->span, problem->code, "%s", problem->message);
    if (!suspicion->unlisted)
      suspicion->notes = problem->notes;
    add_advice(strict, suspicion);
  }
  if (strict->status.stopped)
    return;
  HS_FOREACH (HsSlot, slot, strict->ports.slots)
    if (slot->needs_plain.source && may_be_array(strict, slot))
      hs_note(hs_suspect(sink, slot->needs_plain, "protocol.instance",
                         _("this may be another instance of %s than the one that is open"),
                         slot->port->name),
              (HsSpan){0}, _("use one index throughout, which nothing changes meanwhile"));
  Comparison comparison = {first, strict, {0}};
  compare_communications(&comparison);
  compare_closings(&comparison, strict->found.annotations.closings, TRUE);
  compare_closings(&comparison, strict->found.annotations.needed_open, FALSE);
  compare_regions(&comparison);
  compare_endings(&comparison);
  if (comparison.differs.source)
    add_advice(strict, hs_suspect(sink, comparison.differs, "protocol.unproved",
                                  _("this can be reached in a way that the proof of %s does not "
                                    "cover"),
                                  first->level->name));
}
