#include "compiler-core/languages/honeysuckle/design/uses.h"

#include "compiler-core/languages/honeysuckle/check/preemption.h"

enum { MOST_STEPS = 1000000, DEEPEST_NESTING = 1000 };

/* A name for a port of the part. */
typedef struct {
  const HsPort *port;
  const HsBinding *binding;
} Alias;

typedef struct {
  const HsDesign *design;
  HsLinearScope scope;
  GArray *aliases; /* Alias: a later one hides an earlier. */
  const HsLoop *loops;
  const HsCodeUse *guard;
  HsCodeUseFunc visit;
  gpointer data;
  guint steps, nesting;
  gboolean gave_up;
} Walk;

static void walk_process(Walk *walk, const HsProcess *process);

static const Alias *find_alias(const Walk *walk, const HsPort *port) {
  for (; port != NULL; port = port->outer) {
    for (guint i = walk->aliases->len; i-- > 0;) {
      if (g_array_index(walk->aliases, Alias, i).port == port)
        return &g_array_index(walk->aliases, Alias, i);
    }
  }
  return NULL;
}

static const HsBinding *binding_of(const Walk *walk, const HsPort *port) {
  const Alias *alias = find_alias(walk, port);
  return alias != NULL ? alias->binding : NULL;
}

static HsLinear evaluate(Walk *walk, const HsTerm *term, gconstpointer site) {
  walk->scope.site = site;
  walk->scope.interruptible = hs_term_gives_way(term);
  return hs_linear_of(&walk->scope, term);
}

/* A communication with no index has that of the guard around it, as it does in lowering. */
static HsCodeUse describe_use(Walk *walk, const HsProcess *process, const HsPort *port) {
  HsCodeUse use = {process, port, binding_of(walk, port), walk->loops, .guard = walk->guard};
  const HsTerm *instance = process->checked->instance;
  use.indexed = instance != NULL || (walk->guard != NULL && walk->guard->indexed);
  if (use.indexed)
    use.instance = process->index != NULL || walk->guard == NULL || !walk->guard->indexed ||
                           (instance != NULL && instance != walk->guard->process->checked->instance)
                       ? evaluate(walk, instance, process)
                       : walk->guard->instance;
  return use;
}

static void walk_response(Walk *walk, const HsProcess *construction, const HsClause *clause,
                          const HsLoop *replication) {
  const HsCodeUse *outer = walk->guard;
  HsCodeUse guard;
  if (clause->guard != NULL) {
    guard = describe_use(walk, clause->guard, clause->guard->checked->port);
    guard.construction = construction;
    guard.replication = replication;
    if (replication != NULL && clause->guard->index == NULL)
      guard.instance = replication->position;
    walk->visit(&guard, walk->data);
    walk->guard = &guard;
  }
  walk_process(walk, clause->body);
  walk->guard = outer;
}

static gboolean walk_clauses(Walk *walk, const HsProcess *construction, const HsList *clauses,
                             const HsLoop *replication);

static void walk_replication(Walk *walk, const HsProcess *construction, const HsClause *clause,
                             const HsLoop *outer) {
  const HsCheckedRange *range = clause->range->checked;
  gboolean repeats = construction->kind == HS_PROCESS_REPEAT;
  guint bound = walk->scope.bound->len;
  walk->scope.site = clause;
  walk->scope.interruptible = hs_term_gives_way(range->from) || hs_term_gives_way(range->to) ||
                              hs_term_gives_way(range->count);
  HsLoop loop = {clause, .count = hs_linear_count(&walk->scope, range), .outer = walk->loops};
  if (repeats && hs_linear_is_constant(&loop.count) && loop.count.constant <= 0)
    return;
  loop.position = hs_linear_bind_index(&walk->scope, range);
  loop.position.constant++;
  if (outer != NULL) {
    HsLinear before = hs_linear_add(outer->position, -1, hs_linear_constant(1));
    loop.position = hs_linear_add(loop.position, 1, hs_linear_multiply(before, loop.count));
    loop.count = hs_linear_multiply(outer->count, loop.count);
  }
  walk->loops = &loop;
  walk_clauses(walk, construction, &clause->clauses, repeats ? NULL : &loop);
  walk->loops = loop.outer;
  g_array_set_size(walk->scope.bound, bound);
}

/* FALSE if no later clause is reached: a condition is certain to hold, or a `while` to fail. */
static gboolean walk_clauses(Walk *walk, const HsProcess *construction, const HsList *clauses,
                             const HsLoop *replication) {
  HS_FOREACH (HsClause, clause, *clauses) {
    const HsTerm *test = clause->checked->test;
    HsLinear truth = test != NULL ? evaluate(walk, test, clause) : (HsLinear){.varies = TRUE};
    gboolean holds = hs_linear_is_constant(&truth) && truth.constant != 0;
    gboolean fails = hs_linear_is_constant(&truth) && truth.constant == 0;
    if (clause->kind == HS_CLAUSE_REPLICATION)
      walk_replication(walk, construction, clause, replication);
    else if (clause->kind == HS_CLAUSE_CASES)
      holds = !walk_clauses(walk, construction, &clause->clauses, replication);
    else if (!fails)
      walk_response(walk, construction, clause, replication);
    if (clause->kind == HS_CLAUSE_WHILE ? fails : holds)
      return FALSE;
  }
  return TRUE;
}

/* Walks a process that is defined as an item, or a recursion in line, with `ports` for its own. The
 * parameters of a recursion stay unknown, so it is entered again only with other ports. */
static void walk_callee(Walk *walk, const HsProcess *call, const HsList *ports) {
  const HsSymbol *callee = call->checked->symbol;
  guint aliases = walk->aliases->len;
  g_autoptr(GArray) given = g_array_new(FALSE, FALSE, sizeof(Alias));
  g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(HsBound));
  gboolean is_new = FALSE;
  for (guint i = 0; i < MIN(ports->length, callee->ports.length); i++) {
    Alias alias = {callee->ports.items[i], binding_of(walk, ports->items[i])};
    const Alias *before = find_alias(walk, alias.port);
    is_new |= before == NULL || before->binding != alias.binding;
    g_array_append_val(given, alias);
  }
  if (!is_new)
    return;
  guint bound = walk->scope.bound->len;
  if (!callee->recursive && callee->definition != NULL)
    hs_linear_pass(&walk->scope, call, arguments);
  g_array_append_vals(walk->scope.bound, arguments->data, arguments->len);
  g_array_append_vals(walk->aliases, given->data, given->len);
  walk_process(walk, callee->composition != NULL ? callee->composition->body : callee->process);
  g_array_set_size(walk->aliases, aliases);
  g_array_set_size(walk->scope.bound, bound);
}

static void visit_port(Walk *walk, const HsProcess *process, const HsPort *port) {
  HsCodeUse use = describe_use(walk, process, port);
  walk->visit(&use, walk->data);
}

static void walk_kind(Walk *walk, const HsProcess *process) {
  const HsNetwork *level = NULL;
  if (process->kind >= HS_PROCESS_SEND && process->kind <= HS_PROCESS_ACQUIRE) {
    visit_port(walk, process, process->checked->port);
  } else if (process->kind == HS_PROCESS_SEQUENCE) {
    HS_FOREACH (HsProcess, item, process->items) {
      walk_process(walk, item);
    }
  } else if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT) {
    walk_clauses(walk, process, &process->items, NULL);
  } else if (process->kind == HS_PROCESS_COMPOSITION || process->kind == HS_PROCESS_RECURSION) {
    walk_process(walk, process->composition->body);
  } else if (process->kind == HS_PROCESS_REFERENCE && process->checked->symbol != NULL) {
    walk_callee(walk, process, &process->checked->ports);
  } else if (process->kind == HS_PROCESS_PARALLEL) {
    level = hs_design_network_of(walk->design, process);
  }
  for (guint i = 0; level != NULL && i < level->ports.length; i++)
    visit_port(walk, process, ((const HsNetPort *)level->ports.items[i])->checked);
}

static void walk_process(Walk *walk, const HsProcess *process) {
  walk->gave_up |= ++walk->steps > MOST_STEPS || walk->nesting > DEEPEST_NESTING;
  if (process == NULL || process->checked == NULL || walk->gave_up)
    return;
  walk->nesting++;
  walk_kind(walk, process);
  walk->nesting--;
}

/* How many copies of the part there are for each index of range `at`; 0 if that is not static. */
static guint64 copies_within(const HsPart *part, guint at) {
  guint64 copies = 1;
  for (guint i = at + 1; i < part->ranges.length; i++) {
    const HsPartRange *inner = part->ranges.items[i];
    copies *= inner->count.known ? inner->count.value : 0;
  }
  return copies;
}

static gboolean is_bound_to_constant(const HsLinearScope *scope, const HsSymbol *index) {
  for (guint i = scope->bound->len; i-- > 0;) {
    const HsBound *bound = &g_array_index(scope->bound, HsBound, i);
    if (bound->symbol == index)
      return hs_linear_is_constant(&bound->value);
  }
  return FALSE;
}

void hs_part_bind_indices(const HsLinearScope *scope, const HsFrame *frame, const HsPart *part,
                          guint64 copy) {
  for (guint i = 0; i < part->ranges.length; i++) {
    const HsPartRange *each = part->ranges.items[i];
    const HsCheckedRange *range = each->node->range->checked;
    HsLinear first = hs_linear_of(scope, range->from);
    HsLinear count = hs_linear_count(scope, range);
    guint64 within = copy > 0 ? copies_within(part, i) : 0;
    gboolean is_regular = within > 0 && (i == 0 || each->count.known);
    if (is_bound_to_constant(scope, range->index))
      continue;
    if (is_regular && hs_linear_is_constant(&count)) {
      first.constant += (copy - 1) / within % count.constant;
      hs_linear_bind(scope, range->index, first);
    } else if (is_regular && copy + within > frame->copies[part->index]) {
      first.constant--;
      hs_linear_bind(scope, range->index, hs_linear_add(first, 1, count));
    } else {
      hs_linear_bind_index(scope, range);
    }
  }
}

gboolean hs_part_visit_uses(const HsFrame *frame, const HsPart *part, guint64 copy,
                            HsCodeUseFunc visit, gpointer data) {
  g_autoptr(GArray) aliases = g_array_new(FALSE, FALSE, sizeof(Alias));
  g_autoptr(GArray) bound = g_array_copy(frame->values.scope.bound);
  g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(HsBound));
  Walk walk = {part->network->private->design, frame->values.scope, aliases, .visit = visit,
               .data = data};
  walk.scope.bound = bound;
  hs_part_bind_indices(&walk.scope, frame, part, copy);
  if (part->node->kind == HS_PROCESS_REFERENCE && !part->node->checked->symbol->recursive)
    hs_linear_pass(&walk.scope, part->node, arguments);
  g_array_append_vals(bound, arguments->data, arguments->len);
  HS_FOREACH (HsBinding, binding, part->bindings) {
    Alias alias = {binding->port->checked, binding};
    g_array_append_val(aliases, alias);
  }
  walk_process(&walk, part->process->process);
  return !walk.gave_up;
}

typedef struct {
  const HsBinding *binding;
  HsSpan found;
} Search;

static void match_use(const HsCodeUse *use, gpointer data) {
  Search *search = data;
  if (use->binding == search->binding && search->found.source == NULL)
    search->found = use->process->span;
}

HsSpan hs_part_find_use(const HsFrame *frame, const HsBinding *binding, guint64 copy) {
  Search search = {.binding = binding};
  return hs_part_visit_uses(frame, binding->part, copy, match_use, &search) ? search.found
                                                                            : binding->port->span;
}
