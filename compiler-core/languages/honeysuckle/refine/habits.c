/* Records on a part what its code shows beyond its dependencies: in which order it opens services,
 * whether it consumes before it is asked to, and how it uses each port (HsPortHabits).
 *
 * A *lap* is one pass through a loop that is in no other loop or choice; the code outside all loops
 * is a single lap. Here Gate and Door are in step, and Log is not:
 *
 *     repeat
 *       for each Natural from 1 for 20
 *         sequence
 *           send signal to Gate
 *           if
 *             late
 *               send 1 to Log
 *             otherwise
 *               skip
 *           send signal to Door */
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/conformance.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

/* The search for the one communication that starts a port's service. */
typedef struct {
  GHashTable *communications;
  const HsPort *port;
  const HsProcess *whole;
  gconstpointer lap; /* The first clause of the loop in which it starts, or `whole`; NULL until it
                        is found. */
  gboolean irregular;
} Scan;

/* Where the scan has come to. */
typedef struct {
  gconstpointer lap;
  gboolean once; /* What is here runs exactly once in each lap. */
} Place;

static gboolean is_scanned_port(const Scan *scan, const HsPort *port) {
  while (port && port != scan->port)
    port = port->outer;
  return port != NULL;
}

static void scan_communication(Scan *scan, const HsProcess *communication, Place place) {
  guint may = GPOINTER_TO_UINT(g_hash_table_lookup(scan->communications, communication));
  if ((may & (HS_MAY_START | HS_MAY_CONTINUE)) == HS_MAY_START && place.once && !scan->lap &&
      !communication->checked->instance)
    scan->lap = place.lap;
  else if ((may & HS_MAY_START) || scan->lap != place.lap)
    scan->irregular = TRUE;
}

static void scan_process(Scan *scan, const HsProcess *process, Place place);

/* Whether each pass runs every clause once. A `while` that fails cuts only the last lap short. */
static gboolean run_in_turn(const HsList *clauses) {
  HS_FOREACH (HsClause, clause, *clauses)
    if (clause->kind != HS_CLAUSE_ALWAYS && clause->kind != HS_CLAUSE_WHILE)
      return clauses->length == 1;
  return TRUE;
}

static void scan_clauses(Scan *scan, const HsList *clauses, Place place) {
  place.once &= run_in_turn(clauses);
  HS_FOREACH (HsClause, clause, *clauses) {
    scan_process(scan, clause->guard, place);
    scan_clauses(scan, &clause->clauses, place);
    scan_process(scan, clause->body, place);
  }
}

static gboolean is_lone_guard(const HsProcess *selection) {
  return selection->kind == HS_PROCESS_IF && selection->items.length == 1 &&
         ((const HsClause *)selection->items.items[0])->guard != NULL;
}

static void scan_process(Scan *scan, const HsProcess *process, Place place) {
  if (!process || !process->checked)
    return;
  switch (process->kind) {
  case HS_PROCESS_SEQUENCE:
    HS_FOREACH (HsProcess, item, process->items)
      scan_process(scan, item, place);
    break;
  case HS_PROCESS_COMPOSITION:
  case HS_PROCESS_RECURSION:
    place.once &= process->kind == HS_PROCESS_COMPOSITION;
    scan_process(scan, process->composition->body, place);
    break;
  case HS_PROCESS_REPEAT:
  case HS_PROCESS_IF:
  case HS_PROCESS_WHEN:
    if (process->kind == HS_PROCESS_REPEAT && place.once && place.lap == scan->whole)
      place.lap = process->items.length > 0 ? process->items.items[0] : NULL;
    else
      place.once &= is_lone_guard(process);
    scan_clauses(scan, &process->items, place);
    break;
  case HS_PROCESS_REFERENCE:
    HS_FOREACH (HsPort, port, process->checked->ports)
      scan->irregular |= is_scanned_port(scan, port);
    break;
  default:
    if (is_scanned_port(scan, process->checked->port))
      scan_communication(scan, process, place);
  }
}

/* The lap in each pass of which the slot's service is started just once; or NULL. */
static gconstpointer find_lap(const HsWalker *walker, const HsSlot *slot) {
  Scan scan = {.communications = walker->analysis->refinement->annotations.communications,
               .port = slot->port,
               .whole = walker->level->process};
  scan_process(&scan, scan.whole, (Place){scan.whole, TRUE});
  return scan.irregular || slot->inner_ports.length > 0 ? NULL : scan.lap;
}

/* Of the laps that have ports in step, the process goes by the one that has most. */
static void record_laps(const HsWalker *walker, const HsPart *part) {
  const HsList *slots = &walker->ports.slots;
  g_autofree gconstpointer *laps = g_new0(gconstpointer, slots->length + 1);
  gconstpointer best = NULL;
  guint most = 0;
  for (guint i = 0; i < slots->length; i++) {
    const HsBinding *binding = hs_slot_binding(part, slots->items[i]);
    if (!binding || !binding->service || binding->service->environment ||
        !(laps[i] = find_lap(walker, slots->items[i])))
      continue;
    guint count = 0;
    for (guint k = 0; k <= i; k++)
      count += laps[k] == laps[i];
    best = count >= most ? laps[i] : best;
    most = MAX(count, most);
  }
  for (guint i = 0; i < slots->length && best; i++)
    if (laps[i] == best)
      ((HsBinding *)hs_slot_binding(part, slots->items[i]))->habits |= HS_PORT_IN_STEP;
}

static void record_lending(const HsWalker *walker, const HsPart *part) {
  HS_FOREACH (HsSlot, slot, walker->ports.slots) {
    HsBinding *binding = (HsBinding *)hs_slot_binding(part, slot);
    if (binding && slot->inner_ports.length > 0)
      binding->habits |= HS_PORT_LENT;
  }
}

static void mark_holding(const HsPart *part, const HsSlot *held, const HsSlot *opened) {
  HsBinding *binding = (HsBinding *)hs_slot_binding(part, opened);
  if (binding && held != opened && !held->port->service->builtin && !hs_slot_is_single_step(held))
    binding->habits |= HS_PORT_HOLDING;
}

/* What one clause of a `when` has open stays open while another runs. */
static void record_holding_across(const HsWalker *walker, const HsPart *part,
                                  const HsRegion *clause) {
  HS_FOREACH (HsRegion, other, walker->found.regions) {
    if (other == clause || other->kind != HS_REGION_WHEN_CLAUSE)
      continue;
    HS_FOREACH (HsConsumed, held, other->consumed)
      HS_FOREACH (HsConsumed, opened, clause->consumed)
        mark_holding(part, held->slot, opened->slot);
  }
}

static void record_holding(const HsWalker *walker, const HsPart *part) {
  HS_FOREACH (HsRegion, region, walker->found.regions) {
    HS_FOREACH (HsOverlap, overlap, region->overlaps) {
      mark_holding(part, overlap->first, overlap->second);
      if (overlap->either_order)
        mark_holding(part, overlap->second, overlap->first);
    }
    if (region->kind == HS_REGION_WHEN_CLAUSE)
      record_holding_across(walker, part, region);
  }
}

static void add_nesting(const HsWalker *walker, HsPart *part, const HsRegion *region,
                        const HsSlot *held, const HsSlot *opened) {
  HsArena *arena = walker->analysis->arena;
  HsNesting nesting = {.response = region->slot ? hs_slot_service(part, region->slot) : NULL,
                       .held = hs_slot_service(part, held),
                       .opened = hs_slot_service(part, opened),
                       .held_port = hs_slot_binding(part, held),
                       .opened_port = hs_slot_binding(part, opened)};
  hs_list_append(arena, &part->nestings, hs_arena_copy(arena, &nesting, sizeof nesting));
}

void hs_record_habits(const HsWalker *walker, HsPart *part) {
  part->habits_known = TRUE;
  HS_FOREACH (HsRegion, region, walker->found.regions) {
    part->eager |= !region->slot && region->precedes_offer && region->consumed.length > 0 &&
                   region->kind != HS_REGION_WHEN_CLAUSE;
    HS_FOREACH (HsOverlap, overlap, region->overlaps) {
      add_nesting(walker, part, region, overlap->first, overlap->second);
      if (overlap->either_order)
        add_nesting(walker, part, region, overlap->second, overlap->first);
    }
  }
  if (!walker->analysis->design->has_turns)
    return;
  record_laps(walker, part);
  record_lending(walker, part);
  record_holding(walker, part);
}
