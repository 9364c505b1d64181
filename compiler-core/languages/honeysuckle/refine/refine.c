/* The stage as a whole: which processes are walked, with which strategies, and how their results
 * are merged. There are three loops, from the inside out:
 *
 *     walk_until_stable()  repeats a walk until no port is closed too soon (closing.h).
 *     try_strategies()     tries ever more precise walks of one process, until one succeeds.
 *     hs_refine()          repeats a *round*, which proves every process, until all agree.
 *
 * The last is needed because a process that several others call is compiled once. If the walk of
 * caller A takes a `send` in it as the last of its service, and the walk of caller B finds that
 * the service goes on, the `send` is marked as not final, and the next round walks A with that
 * mark. Only the last round reports anything. */
#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/conformance.h"
#include "compiler-core/languages/honeysuckle/refine/endings.h"
#include "compiler-core/languages/honeysuckle/refine/strict.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

enum {
  MOST_WALKS = 60,    /* Of one process with one strategy. */
  MOST_RESTARTS = 24, /* The size of HsStrategy.restarts. */
};

typedef struct {
  HsAnalysis *analysis;
  HsArena *arena;
  HsSlot **by_port;
  GHashTable *walkers; /* By level. */
  HsList order;        /* HsWalker: the same ones, in the order of their levels. */
  gboolean again;      /* Two walks disagree, so another round is needed. */
} Round;

static void copy_port_table(HsArena *arena, GHashTable *into, GHashTable *from) {
  GHashTableIter iterator;
  gpointer node, list;
  for (g_hash_table_iter_init(&iterator, from); g_hash_table_iter_next(&iterator, &node, &list);)
    HS_FOREACH (HsClosing, closing, *(HsList *)list)
      hs_port_table_add(arena, into, node, *closing);
}

static void copy_keys(GHashTable *into, GHashTable *from) {
  GHashTableIter iterator;
  gpointer key;
  for (g_hash_table_iter_init(&iterator, from); g_hash_table_iter_next(&iterator, &key, NULL);)
    g_hash_table_add(into, key);
}

static gboolean port_tables_intersect(GHashTable *one, GHashTable *other) {
  GHashTableIter iterator;
  gpointer node, list;
  for (g_hash_table_iter_init(&iterator, one); g_hash_table_iter_next(&iterator, &node, &list);)
    HS_FOREACH (HsClosing, closing, *(HsList *)list)
      if (hs_port_table_has(other, node, closing->port))
        return TRUE;
  return FALSE;
}

static HsWalker *walk_until_stable(const Round *round, const HsNetwork *level,
                                   HsStrategy strategy) {
  HsRefinement *refinement = round->analysis->refinement;
  HsWalker *walker = NULL;
  for (guint i = 0; !walker || (walker->status.must_repeat && i < MOST_WALKS); i++) {
    const HsWalker *earlier = walker;
    walker = hs_walker_new(round->analysis, round->arena, level, round->by_port);
    if (earlier) {
      walker->found.annotations.needed_open = earlier->found.annotations.needed_open;
      walker->found.annotations.non_final = earlier->found.annotations.non_final;
    }
    hs_walker_run(walker, strategy);
    if (!refinement->has_closings && g_hash_table_size(walker->found.annotations.closings) > 0)
      refinement->has_closings = walker->status.must_repeat = TRUE;
  }
  walker->status.stopped &= !walker->status.must_repeat;
  if (walker->status.must_repeat) {
    walker->status.problems = (HsDiagnostics){.arena = round->analysis->arena};
    hs_refuse(walker, NULL, level->name_span, "protocol.unproved",
              _("it cannot be told where the services of %s end"), level->name);
  }
  return walker;
}

/* Tries a walk without values; then with values; then with one more restart candidate at a time;
 * and last with loops unrolled. If all fail, returns the second, whose refusal is the one to
 * show. `least` is the strategy to start with. */
static HsWalker *try_strategies(const Round *round, const HsNetwork *level, HsStrategy least) {
  HsStrategy with_values = least;
  with_values.tracks_values = TRUE;
  HsWalker *first = walk_until_stable(round, level, least);
  if (first->status.problems.errors > 0 && !least.tracks_values)
    first = walk_until_stable(round, level, with_values);
  g_autoptr(GHashTable) restarts = g_hash_table_new(NULL, NULL);
  HsStrategy with_restarts = with_values, unrolled = with_values;
  with_restarts.restarts = restarts;
  unrolled.unrolls = TRUE;
  HsWalker *walker = first;
  while (walker->status.problems.errors > 0 && walker->status.restart_candidate &&
         g_hash_table_size(restarts) < MOST_RESTARTS &&
         g_hash_table_add(restarts, (gpointer)walker->status.restart_candidate))
    walker = walk_until_stable(round, level, with_restarts);
  if (walker->status.problems.errors > 0 && first->status.saw_counts)
    walker = walk_until_stable(round, level, unrolled);
  return walker->status.problems.errors > 0 ? first : walker;
}

/* Adds what the walk found of each communication to what other walks found. Refuses the process
 * if no one compiled form suits them all. */
static void merge_communications(Round *round, HsWalker *walker) {
  GHashTable *communications = round->analysis->refinement->annotations.communications;
  GHashTableIter iterator;
  gpointer node, value;
  for (g_hash_table_iter_init(&iterator, walker->found.annotations.communications);
       g_hash_table_iter_next(&iterator, &node, &value);) {
    const HsCommRecord *own = value;
    HsProcess *communication = node;
    guint may = own->may | GPOINTER_TO_UINT(g_hash_table_lookup(communications, node));
    g_hash_table_insert(communications, node, GUINT_TO_POINTER(may));
    round->again |= (may & HS_MAY_LEAVE_OPEN) && (may & HS_TAKEN_AS_LAST);
    if ((own->may & (HS_MAY_START | HS_MAY_CONTINUE)) &&
        (hs_comm_is_ambiguous(may) ||
         !hs_communication_settle(round->analysis, communication, own->message)))
      hs_refuse(walker, NULL, communication->span, "protocol.unproved",
                _("this communication stands at different places of %s on different paths, and the "
                  "program cannot tell which; select on what was communicated"),
                communication->checked->port->service->name);
  }
}

static void merge_annotations(Round *round, HsWalker *walker) {
  HsAnnotations *merged = &round->analysis->refinement->annotations;
  round->again |= port_tables_intersect(walker->found.annotations.needed_open, merged->closings);
  copy_port_table(round->analysis->arena, merged->needed_open,
                  walker->found.annotations.needed_open);
  copy_port_table(round->analysis->arena, merged->closings, walker->found.annotations.closings);
  copy_keys(merged->non_final, walker->found.annotations.non_final);
  merge_communications(round, walker);
}

/* The top-level definition that contains the level, or NULL. */
static const HsSymbol *item_of(const HsNetwork *level) {
  while (level->enclosing)
    level = level->enclosing;
  return level->item ? level->item->name.symbol : NULL;
}

static void prove_level(Round *round, const HsNetwork *level) {
  const HsSymbol *item = item_of(level);
  gboolean had_closings = round->analysis->refinement->has_closings;
  if (!item || item->faulty || level->broken || g_hash_table_contains(round->walkers, level))
    return;
  HsWalker *walker = try_strategies(round, level, (HsStrategy){0});
  round->again |=
      had_closings != round->analysis->refinement->has_closings && round->order.length > 0;
  if (!walker->status.stopped)
    merge_annotations(round, walker);
  g_hash_table_insert(round->walkers, (gpointer)level, walker);
  hs_list_append(round->arena, &round->order, walker);
}

static gboolean has_only_environment(const HsNetwork *level) {
  HS_FOREACH (HsNetPort, port, level->ports)
    if (!port->service->environment)
      return FALSE;
  return TRUE;
}

/* Walks each sequential process that is a component of a network, or that nothing calls. A
 * process that is only called may be given a service that is half-way through, so it is proved
 * as part of each caller; unless its ports are all the Environment's, which callers do not
 * follow. */
static void prove_all_levels(Round *round) {
  HS_FOREACH (HsNetwork, level, round->analysis->design->networks) {
    const HsSymbol *item = item_of(level);
    gboolean stands_alone = level->item && item && (!item->called || has_only_environment(level));
    if (level->stage == HS_NET_IMPLEMENTED && (level->users.length > 0 || stands_alone))
      prove_level(round, level);
  }
}

static void warn_of_ports(const HsWalker *walker) {
  HsDiagnostics *sink = &walker->analysis->diagnostics;
  HS_FOREACH (HsSlot, slot, walker->ports.slots) {
    const HsPort *port = slot->port;
    if (port->origin == HS_PORT_FED_BACK)
      continue;
    if (port->role == HS_ROLE_PROVIDER && slot->uses == 0 && hs_check_is_on(HS_CHECK_OFFERED))
      hs_error(sink, port->span, "protocol.unoffered",
               _("%s is never offered, so its clients would wait for ever"), port->name);
    else if (port->role == HS_ROLE_CLIENT && slot->uses == 0 && !port->used)
      hs_warning(sink, port->span, "name.unused", _("%s is declared, but never used"), port->name);
  }
}

/* Reports the walk's refusal, or else compares its findings with each network that uses the
 * process. */
static void report_walk(const HsWalker *walker) {
  HS_FOREACH (HsDiagnostic, problem, walker->status.problems.list)
    hs_error(&walker->analysis->diagnostics, problem->span, problem->code, "%s", problem->message)
        ->notes = problem->notes;
  if (walker->status.stopped)
    return;
  guint errors = walker->analysis->diagnostics.errors;
  warn_of_ports(walker);
  gboolean offers_all = errors == walker->analysis->diagnostics.errors;
  HS_FOREACH (HsPart, part, walker->level->users)
    if (offers_all && !part->network->broken && hs_check_server(walker, part)) {
      hs_check_dependencies(walker, part);
      hs_record_habits(walker, part);
    }
}

/* As report_walk, but with a suspicion in place of each error. */
static void report_as_suspicions(const HsWalker *walker) {
  HsDiagnostics *sink = &walker->analysis->diagnostics, earlier = *sink;
  *sink = (HsDiagnostics){.arena = earlier.arena};
  report_walk(walker);
  HsList found = sink->list;
  *sink = earlier;
  HS_FOREACH (HsDiagnostic, problem, found) {
    gboolean is_suspected = problem->severity == HS_ERROR || problem->gap == HS_PROOF_GAP_SUSPECTED;
    HsDiagnostic *copy = (is_suspected                        ? hs_suspect
                          : problem->gap != HS_PROOF_GAP_NONE ? hs_unproved
                                                              : hs_warning)(
        sink, problem->span, problem->code, "%s", problem->message);
    if (copy->unlisted)
      continue;
    copy->notes = problem->notes;
    copy->fixes = problem->fixes;
  }
}

/* A walk stops without a word at what has an error already. If there is none, nothing is known of
 * the process, and that must not pass for a proof. */
static void check_all_walked(const Round *round) {
  HsAnalysis *analysis = round->analysis;
  if (analysis->diagnostics.errors > 0 || analysis->diagnostics.has_gap ||
      analysis->entry->is_design || hs_analysis_cancelled(analysis))
    return;
  HS_FOREACH (HsWalker, walker, round->order)
    if (walker->status.stopped && walker->status.problems.errors == 0)
      hs_unproved(&analysis->diagnostics, walker->level->name_span, "protocol.unproved",
                  _("it cannot be told where the services of %s end"), walker->level->name);
}

static void add_recursions(GHashTable *walked, const HsWalker *walker) {
  HS_FOREACH (HsSymbol, callee, walker->found.recursions)
    g_hash_table_add(walked, callee);
}

/* A library may have processes that only each other call. An importer starts at one of them, and
 * the rest may take over half-way through a service, so it is enough that the walk of one succeeds.
 * Nothing here is compiled, so the annotations are left alone. */
static void walk_uncalled_circles(const Round *round) {
  HsAnalysis *analysis = round->analysis;
  if (analysis->diagnostics.errors > 0 || analysis->entry->is_design ||
      hs_program_has_start(analysis))
    return;
  g_autoptr(GHashTable) walked = g_hash_table_new(NULL, NULL);
  g_autoptr(GPtrArray) failed = g_ptr_array_new();
  HsList passed = {0};
  HS_FOREACH (HsWalker, walker, round->order)
    add_recursions(walked, walker);
  HS_FOREACH (HsNetwork, level, analysis->design->networks) {
    const HsSymbol *item = level->item ? item_of(level) : NULL;
    if (!item || !item->recursive || item->faulty || item->file != analysis->entry ||
        level->broken || level->stage != HS_NET_IMPLEMENTED ||
        g_hash_table_contains(round->walkers, level) || g_hash_table_contains(walked, item))
      continue;
    HsWalker *walker = try_strategies(round, level, (HsStrategy){0});
    if (!walker->status.stopped && walker->status.needs_strict)
      walker = try_strategies(round, level, (HsStrategy){.strict = TRUE});
    if (walker->status.stopped) {
      g_ptr_array_add(failed, walker);
      continue;
    }
    add_recursions(walked, walker);
    hs_list_append(round->arena, &passed, walker);
  }
  hs_check_offers(analysis, passed);
  for (guint i = 0; i < failed->len; i++) {
    const HsWalker *walker = failed->pdata[i];
    if (!g_hash_table_add(walked, (gpointer)item_of(walker->level)))
      continue;
    add_recursions(walked, walker);
    report_as_suspicions(walker);
  }
}

static void walk_strictly(const Round *round) {
  HS_FOREACH (HsWalker, first, round->order) {
    if (!first->status.needs_strict || first->status.stopped ||
        round->analysis->diagnostics.errors > 0)
      continue;
    HsStrategy least = {.tracks_values = first->strategy.tracks_values,
                        .strict = TRUE,
                        .widens_parameters = first->status.parameter_may_not_fit};
    hs_report_strict_walk(first, try_strategies(round, first->level, least));
  }
}

void hs_refine(HsAnalysis *analysis) {
  HsRefinement *refinement = analysis->refinement = HS_NEW(analysis->arena, HsRefinement);
  refinement->annotations = hs_annotations_new(analysis->arena);
  refinement->bunches = hs_arena_adopt(analysis->arena, g_hash_table_new(NULL, NULL),
                                       (GDestroyNotify)g_hash_table_unref);
  refinement->cut_short = hs_arena_adopt(analysis->arena, g_hash_table_new(NULL, NULL),
                                         (GDestroyNotify)g_hash_table_unref);
  refinement->sure_clients = hs_arena_adopt(analysis->arena, g_hash_table_new(NULL, NULL),
                                            (GDestroyNotify)g_hash_table_unref);
  g_autofree HsSlot **by_port = g_new0(HsSlot *, analysis->program->port_count + 1);
  /* Each round that is repeated has added to `needed_open` or `non_final`, so the rounds end. */
  for (gboolean again = TRUE; again && !hs_analysis_cancelled(analysis);) {
    g_autoptr(HsArena) arena = hs_arena_new();
    g_autoptr(GHashTable) walkers = g_hash_table_new(NULL, NULL);
    Round round = {analysis, arena, by_port, walkers, .again = FALSE};
    g_hash_table_remove_all(refinement->annotations.communications);
    g_hash_table_remove_all(refinement->annotations.closings);
    prove_all_levels(&round);
    if ((again = round.again))
      continue;
    HS_FOREACH (HsWalker, walker, round.order)
      (hs_walker_only_suspects(walker) ? report_as_suspicions : report_walk)(walker);
    check_all_walked(&round);
    hs_check_selective(analysis, walkers);
    hs_check_offers(analysis, round.order);
    hs_check_substitutes(analysis, walkers);
    walk_strictly(&round);
    walk_uncalled_circles(&round);
  }
  if (analysis->diagnostics.errors == 0 && !hs_analysis_cancelled(analysis))
    hs_check_existence(analysis, &hs_endings);
}
