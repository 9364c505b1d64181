#include "compiler-core/languages/honeysuckle/design/uses.h"

#include "compiler-core/languages/honeysuckle/check/preemption.h"

enum { MOST_STEPS = 1000000, DEEPEST_NESTING = 1000 };

/* A recursion is walked within itself up to twice, which shows it beneath any two of its clauses.
 */
enum { MOST_VISITS = 3 };

/* A routine that the walk is in. */
typedef struct Visit {
  const HsSymbol *routine;
  gconstpointer context; /* That of the walk, when it came here. */
  const struct Visit *outer;
} Visit;

/* A name for a port of the part. */
typedef struct {
  const HsPort *port;
  const HsBinding *binding;
  gboolean fed_back;       /* As in HsCodeUse. */
  const HsCodeUse *lender; /* Likewise. */
} Alias;

typedef struct {
  const HsDesign *design;
  HsLinearScope scope;
  GArray *aliases; /* Alias: a later one hides an earlier. */
  const HsLoop *loops;
  const HsCodeUse *guard;
  /* The innermost guard with an instance. As in lowering, a callee or a recursion has none. */
  const HsCodeUse *in_force;
  /* The innermost guard with an instance or `for any` of a `when`, in any routine; or NULL. */
  gconstpointer context;
  const Visit *visits;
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

/* What the port stands for here. */
static Alias resolve(const Walk *walk, const HsPort *port) {
  const Alias *alias = find_alias(walk, port);
  if (alias != NULL)
    return *alias;
  while (port != NULL && port->outer != NULL)
    port = port->outer;
  return (Alias){port, .fed_back = port != NULL && port->origin == HS_PORT_FED_BACK};
}

static HsLinear evaluate(Walk *walk, const HsTerm *term, gconstpointer site) {
  walk->scope.site = site;
  walk->scope.interruptible = hs_term_gives_way(term);
  return hs_linear_of(&walk->scope, term);
}

/* With no index, a communication has the instance of a guard around it on the same port, which the
 * checker gives it; or else that of the guard in force, or of the one that lent the port. */
static const HsCodeUse *find_chooser(const Walk *walk, const HsCodeUse *use) {
  const HsTerm *instance = use->process->checked->instance;
  if (instance == NULL)
    return walk->in_force != NULL ? walk->in_force : use->lender;
  for (const HsCodeUse *guard = walk->guard; guard != NULL; guard = guard->guard) {
    if (guard->process->checked->instance == instance && guard->process != use->process)
      return guard->chooser != NULL ? guard->chooser : guard;
  }
  return NULL;
}

static HsCodeUse describe_use(Walk *walk, const HsProcess *process, const HsPort *port) {
  Alias alias = resolve(walk, port);
  const HsTerm *instance = process->checked->instance;
  HsCodeUse use = {process,
                   port,
                   alias.binding,
                   walk->loops,
                   .fed_back = alias.fed_back,
                   .guard = walk->guard,
                   .lender = alias.lender};
  use.chooser = find_chooser(walk, &use);
  use.indexed = instance != NULL || use.chooser != NULL;
  if (use.indexed)
    use.instance = use.chooser != NULL ? use.chooser->instance : evaluate(walk, instance, process);
  return use;
}

static void walk_response(Walk *walk, const HsProcess *construction, const HsClause *clause,
                          const HsLoop *replication) {
  const HsCodeUse *outer = walk->guard, *in_force = walk->in_force;
  gconstpointer context = walk->context;
  HsCodeUse guard;
  if (clause->guard != NULL) {
    guard = describe_use(walk, clause->guard, clause->guard->checked->port);
    guard.construction = construction;
    guard.replication = replication;
    if (replication != NULL && clause->guard->index == NULL)
      guard.instance = replication->position;
    walk->visit(&guard, walk->data);
    walk->guard = &guard;
    if (clause->guard->checked->instance != NULL) {
      walk->in_force = guard.chooser != NULL ? guard.chooser : &guard;
      walk->context = &guard;
    }
  }
  walk_process(walk, clause->body);
  walk->guard = outer;
  walk->context = context;
  walk->in_force = in_force;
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
  HsLoop loop = {clause, .count = hs_linear_count(&walk->scope, range),
                 .in_when = construction->kind == HS_PROCESS_WHEN, .continues = outer != NULL,
                 .outer = walk->loops};
  if (repeats && hs_linear_is_constant(&loop.count) && loop.count.constant <= 0)
    return;
  loop.position = hs_linear_bind_index(&walk->scope, range);
  loop.position.constant++;
  if (outer != NULL) {
    HsLinear before = hs_linear_add(outer->position, -1, hs_linear_constant(1));
    loop.position = hs_linear_add(loop.position, 1, hs_linear_multiply(before, loop.count));
    loop.count = hs_linear_multiply(outer->count, loop.count);
  }
  gconstpointer context = walk->context;
  walk->context = loop.in_when ? &loop : context;
  walk->loops = &loop;
  walk_clauses(walk, construction, &clause->clauses, repeats ? NULL : &loop);
  walk->loops = loop.outer;
  walk->context = context;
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

/* Adds to `given` an alias for each of a callee's `own` ports. Returns whether any is new. */
static gboolean pass_ports(const Walk *walk, const HsList *own, const HsList *ports,
                           GArray *given) {
  gboolean is_new = FALSE;
  for (guint i = 0; i < MIN(ports->length, own->length); i++) {
    Alias alias = resolve(walk, ports->items[i]);
    alias.port = own->items[i];
    if (alias.lender == NULL && (alias.fed_back || (alias.binding && alias.binding->width)))
      alias.lender = walk->in_force;
    const Alias *before = find_alias(walk, alias.port);
    is_new |= before == NULL || before->binding != alias.binding ||
              before->fed_back != alias.fed_back || before->lender != alias.lender;
    g_array_append_val(given, alias);
  }
  return is_new;
}

static void walk_routine(Walk *walk, const HsSymbol *routine, const HsProcess *body,
                         const GArray *given) {
  Visit visit = {routine, walk->context, walk->visits};
  guint aliases = walk->aliases->len;
  const HsCodeUse *in_force = g_steal_pointer(&walk->in_force);
  g_array_append_vals(walk->aliases, given->data, given->len);
  walk->visits = &visit;
  walk_process(walk, body);
  walk->visits = visit.outer;
  g_array_set_size(walk->aliases, aliases);
  walk->in_force = in_force;
}

static void walk_recursion(Walk *walk, const HsProcess *recursion) {
  const HsComposition *composition = recursion->composition;
  g_autoptr(GArray) given = g_array_new(FALSE, FALSE, sizeof(Alias));
  if (composition->checked != NULL)
    pass_ports(walk, &composition->checked->ports, &composition->checked->ports, given);
  walk_routine(walk, recursion->checked->symbol, composition->body, given);
}

/* Whether the walk has come to another context since it last entered the routine, and may go on. */
static gboolean is_worth_a_visit(const Walk *walk, const HsSymbol *routine) {
  gconstpointer context = NULL;
  guint visits = 0;
  for (const Visit *visit = walk->visits; visit != NULL; visit = visit->outer) {
    if (visit->routine == routine && visits++ == 0)
      context = visit->context;
  }
  return context != walk->context && visits < MOST_VISITS;
}

/* Walks a process that is defined as an item, or a recursion in line. The parameters of a recursion
 * stay unknown, so it is entered again only with other ports, or in another context. */
static void walk_callee(Walk *walk, const HsProcess *call) {
  const HsSymbol *callee = call->checked->symbol;
  const HsList *ports = &call->checked->ports;
  g_autoptr(GArray) given = g_array_new(FALSE, FALSE, sizeof(Alias));
  g_autoptr(GArray) arguments = g_array_new(FALSE, FALSE, sizeof(HsBound));
  gboolean sees_ports = callee->definition == NULL || callee->ports.length > 0;
  if (callee->definition == NULL && ports->length != callee->ports.length)
    ports = &callee->ports;
  if (!pass_ports(walk, &callee->ports, ports, given) &&
      !(sees_ports && is_worth_a_visit(walk, callee)))
    return;
  guint bound = walk->scope.bound->len;
  if (!callee->recursive && callee->definition != NULL)
    hs_linear_pass(&walk->scope, call, arguments);
  g_array_append_vals(walk->scope.bound, arguments->data, arguments->len);
  walk_routine(walk, callee,
               callee->composition != NULL ? callee->composition->body : callee->process, given);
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
  } else if (process->kind == HS_PROCESS_COMPOSITION) {
    walk_process(walk, process->composition->body);
  } else if (process->kind == HS_PROCESS_RECURSION) {
    walk_recursion(walk, process);
  } else if (process->kind == HS_PROCESS_REFERENCE && process->checked->symbol != NULL) {
    walk_callee(walk, process);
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
    Alias alias = {binding->port->checked, .binding = binding};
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
