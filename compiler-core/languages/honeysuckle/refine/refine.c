/* The stage as a whole: which processes are followed, and what is kept of each walk. */
#include "compiler-core/languages/honeysuckle/refine/walker.h"

enum { MOST_ROUNDS = 60, MOST_DOUBTS = 24 };

typedef struct {
  HsAnalysis *analysis;
  HsArena *arena;
  HsSlot **by_port;
  GHashTable *walkers; /* By level. */
  HsList order;        /* HsWalker */
  gboolean again;
} Round;

static void copy_lists(HsArena *arena, GHashTable *into, GHashTable *from) {
  GHashTableIter iterator;
  gpointer node, list;
  for (g_hash_table_iter_init(&iterator, from); g_hash_table_iter_next(&iterator, &node, &list);)
    HS_FOREACH (HsClosing, closing, *(HsList *)list)
      hs_facts_add(arena, into, node, *closing);
}

static void copy_keys(GHashTable *into, GHashTable *from) {
  GHashTableIter iterator;
  gpointer key;
  for (g_hash_table_iter_init(&iterator, from); g_hash_table_iter_next(&iterator, &key, NULL);)
    g_hash_table_add(into, key);
}

static gboolean lists_meet(GHashTable *one, GHashTable *other) {
  GHashTableIter iterator;
  gpointer node, list;
  for (g_hash_table_iter_init(&iterator, one); g_hash_table_iter_next(&iterator, &node, &list);)
    HS_FOREACH (HsClosing, closing, *(HsList *)list)
      if (hs_facts_has(other, node, closing->port))
        return TRUE;
  return FALSE;
}

static HsWalker *walk_until_steady(const Round *round, const HsNetwork *level, HsMethod method) {
  HsRefinement *refinement = round->analysis->refinement;
  HsWalker *walker = NULL;
  for (guint i = 0; !walker || (walker->again && i < MOST_ROUNDS); i++) {
    const HsWalker *earlier = walker;
    walker = hs_walker_new(round->analysis, round->arena, level, round->by_port);
    if (earlier) {
      walker->facts.held = earlier->facts.held;
      walker->facts.going_on = earlier->facts.going_on;
    }
    hs_walker_run(walker, method);
    if (!refinement->careful && g_hash_table_size(walker->facts.closings) > 0)
      refinement->careful = walker->again = TRUE;
  }
  walker->stopped &= !walker->again;
  if (walker->again) {
    walker->problems = (HsDiagnostics){.arena = round->analysis->arena};
    hs_refuse(walker, NULL, level->name_span, "protocol.unproved",
              _("it cannot be told where the services of %s end"), level->name);
  }
  return walker;
}

/* Tries without knowledge, then with it, then with other readings of what was in doubt, and last
 * turn by turn. If all fail, the second explains why. */
static HsWalker *walk_best(const Round *round, const HsNetwork *level) {
  HsWalker *first = walk_until_steady(round, level, (HsMethod){0});
  if (first->problems.errors > 0)
    first = walk_until_steady(round, level, (HsMethod){.knows = TRUE});
  g_autoptr(GHashTable) restarts = g_hash_table_new(NULL, NULL);
  HsWalker *walker = first;
  while (walker->problems.errors > 0 && walker->doubt &&
         g_hash_table_size(restarts) < MOST_DOUBTS &&
         g_hash_table_add(restarts, (gpointer)walker->doubt))
    walker = walk_until_steady(round, level, (HsMethod){.knows = TRUE, .restarts = restarts});
  if (walker->problems.errors > 0 && first->counts)
    walker = walk_until_steady(round, level, (HsMethod){.knows = TRUE, .unrolls = TRUE});
  return walker->problems.errors > 0 ? first : walker;
}

/* A process that several others refer to is compiled once, so their walks have to agree on it. */
static void keep_turns(Round *round, HsWalker *walker) {
  GHashTable *turns = round->analysis->refinement->facts.turns;
  GHashTableIter iterator;
  gpointer node, value;
  for (g_hash_table_iter_init(&iterator, walker->facts.turns);
       g_hash_table_iter_next(&iterator, &node, &value);) {
    const HsTurn *own = value;
    HsProcess *communication = node;
    guint may = own->may | GPOINTER_TO_UINT(g_hash_table_lookup(turns, node));
    g_hash_table_insert(turns, node, GUINT_TO_POINTER(may));
    round->again |= (may & HS_MAY_GO_ON) && (may & HS_TAKEN_AS_LAST);
    if ((own->may & (HS_MAY_START | HS_MAY_FOLLOW)) &&
        (hs_turn_is_ambiguous(may) ||
         !hs_communication_settle(round->analysis, communication, own->message)))
      hs_refuse(walker, NULL, communication->span, "protocol.unproved",
                _("this communication stands at different places of %s on different paths, and the "
                  "program cannot tell which; select on what was communicated"),
                communication->checked->port->service->name);
  }
}

static void keep(Round *round, HsWalker *walker) {
  HsFacts *facts = &round->analysis->refinement->facts;
  round->again |= lists_meet(walker->facts.held, facts->closings);
  copy_lists(round->analysis->arena, facts->held, walker->facts.held);
  copy_lists(round->analysis->arena, facts->closings, walker->facts.closings);
  copy_keys(facts->going_on, walker->facts.going_on);
  keep_turns(round, walker);
}

static const HsSymbol *item_of(const HsNetwork *level) {
  while (level->enclosing)
    level = level->enclosing;
  return level->item ? level->item->name.symbol : NULL;
}

static void follow(Round *round, const HsNetwork *level) {
  const HsSymbol *item = item_of(level);
  gboolean was_careful = round->analysis->refinement->careful;
  if (!item || item->faulty || level->broken || g_hash_table_contains(round->walkers, level))
    return;
  HsWalker *walker = walk_best(round, level);
  round->again |= was_careful != round->analysis->refinement->careful && round->order.length > 0;
  if (!walker->stopped)
    keep(round, walker);
  g_hash_table_insert(round->walkers, (gpointer)level, walker);
  hs_list_append(round->arena, &round->order, walker);
}

static gboolean has_only_environment(const HsNetwork *level) {
  HS_FOREACH (HsNetPort, port, level->ports)
    if (!port->service->environment)
      return FALSE;
  return TRUE;
}

/* A process that is only called may be given a service half-way, so its callers answer for it. */
static void follow_all(Round *round) {
  HS_FOREACH (HsNetwork, level, round->analysis->design->networks) {
    const HsSymbol *item = item_of(level);
    gboolean stands_alone = level->item && item && (!item->called || has_only_environment(level));
    if (level->stage == HS_NET_IMPLEMENTED && (level->users.length > 0 || stands_alone))
      follow(round, level);
  }
}

static void warn_of_ports(const HsWalker *walker) {
  HsDiagnostics *sink = &walker->analysis->diagnostics;
  const HsSlot *provided = NULL;
  HS_FOREACH (HsSlot, slot, walker->slots) {
    const HsPort *port = slot->port;
    if (port->origin == HS_PORT_FED_BACK)
      continue;
    if (port->role == HS_ROLE_PROVIDER && slot->uses == 0)
      hs_error(sink, port->span, "protocol.unoffered",
               _("%s is never offered, so its clients would wait for ever"), port->name);
    else if (port->role == HS_ROLE_PROVIDER)
      provided = slot;
    else if (slot->uses == 0 && !port->used)
      hs_warning(sink, port->span, "name.unused", _("%s is declared, but never used"), port->name);
  }
  if (provided && walker->can_end)
    hs_warning(
        sink, provided->port->span, "protocol.ends",
        _("this provider can end while %s still has clients, whose next request is then a fault"),
        provided->port->name);
}

static void conclude(const HsWalker *walker) {
  HS_FOREACH (HsDiagnostic, problem, walker->problems.list)
    hs_error(&walker->analysis->diagnostics, problem->span, problem->code, "%s", problem->message)
        ->notes = problem->notes;
  if (walker->stopped)
    return;
  guint errors = walker->analysis->diagnostics.errors;
  warn_of_ports(walker);
  gboolean offers_all = errors == walker->analysis->diagnostics.errors;
  HS_FOREACH (HsPart, part, walker->level->users)
    if (offers_all && !part->network->broken && hs_check_server(walker, part))
      hs_check_dependencies(walker, part);
}

void hs_refine(HsAnalysis *analysis) {
  HsRefinement *refinement = analysis->refinement = HS_NEW(analysis->arena, HsRefinement);
  refinement->facts = hs_facts_new(analysis->arena);
  refinement->bunches = hs_arena_adopt(analysis->arena, g_hash_table_new(NULL, NULL),
                                       (GDestroyNotify)g_hash_table_unref);
  g_autofree HsSlot **by_port = g_new0(HsSlot *, analysis->program->port_count + 1);
  /* Each round that is repeated has added to `held` or `going_on`, so they come to an end. */
  for (gboolean again = TRUE; again && !hs_analysis_cancelled(analysis);) {
    g_autoptr(HsArena) arena = hs_arena_new();
    g_autoptr(GHashTable) walkers = g_hash_table_new(NULL, NULL);
    Round round = {analysis, arena, by_port, walkers, .again = FALSE};
    g_hash_table_remove_all(refinement->facts.turns);
    g_hash_table_remove_all(refinement->facts.closings);
    follow_all(&round);
    if ((again = round.again))
      continue;
    HS_FOREACH (HsWalker, walker, round.order)
      conclude(walker);
    hs_check_selective(analysis, walkers);
  }
}

HsTurnFlags hs_refine_turn(const HsRefinement *refinement, const HsProcess *communication) {
  guint may = GPOINTER_TO_UINT(g_hash_table_lookup(refinement->facts.turns, communication));
  HsTurnFlags start = may & HS_MAY_FOLLOW ? HS_TURN_FIRST_UNLESS_OPEN : HS_TURN_FIRST;
  return (may & HS_MAY_START ? start : 0) |
         (g_hash_table_contains(refinement->facts.going_on, communication) ? 0 : HS_TURN_LAST) |
         (may & HS_MAY_BE_OPTIONAL ? HS_TURN_OPTIONAL : 0);
}

static HsList closings_at(const HsRefinement *refinement, gconstpointer node) {
  const HsList *closings = g_hash_table_lookup(refinement->facts.closings, node);
  return closings ? *closings : (HsList){0};
}

HsList hs_refine_closings_before(const HsRefinement *refinement, const HsProcess *process) {
  return closings_at(refinement, process);
}

HsList hs_refine_closings_after(const HsRefinement *refinement, const HsClause *clause) {
  return closings_at(refinement, clause);
}

gboolean hs_refine_joins_bunch(const HsRefinement *refinement, const HsClause *clause) {
  return GPOINTER_TO_UINT(g_hash_table_lookup(refinement->bunches, clause)) == HS_JOINS_BUNCH;
}
