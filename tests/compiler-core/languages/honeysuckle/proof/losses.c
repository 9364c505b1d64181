/* The *rest* of a cut is what follows it in each sequence around it, through its callers, as far as
 * its component or its clause of a `when`. It is a loss if it has *work*, which is a communication
 * as a client or an assignment to an object from outside, and then comes to an end.
 *
 *     sequence                            sequence
 *       receive n from Put    <- cut        receive n from Put    <- cut
 *       when                                send n to Console     a response, since
 *         receive n from Put                repeat                the process has no end
 *           skip                              always
 *       send n to Console     a loss            receive n from Put
 *
 * A clause comes to an end only by `terminate` or `disable`; otherwise it just runs again. */
#include "tests/compiler-core/languages/honeysuckle/proof/losses.h"

#include "compiler-core/backend/driver/search.h"
#include "compiler-core/languages/honeysuckle/check/check.h"

enum { DEEPEST_CALL = 8 };

static gboolean is_dead(const HsClause *clause) {
  const HsTerm *test = clause->checked ? clause->checked->test : NULL;
  return test && test->kind == HS_TERM_CONSTANT && test->whole == 0;
}

static void add_clauses(GPtrArray *children, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (is_dead(clause))
      continue;
    if (clause->guard)
      g_ptr_array_add(children, clause->guard);
    if (clause->body)
      g_ptr_array_add(children, clause->body);
    add_clauses(children, clause->clauses);
  }
}

/* The processes directly within one, in order. Free the array. */
static GPtrArray *children_of(const HsProcess *process) {
  GPtrArray *children = g_ptr_array_new();
  if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT)
    add_clauses(children, process->items);
  else if (process->kind >= HS_PROCESS_SEQUENCE && process->kind <= HS_PROCESS_REPLICATION)
    HS_FOREACH (HsProcess, item, process->items)
      g_ptr_array_add(children, item);
  else if (process->composition && process->composition->body)
    g_ptr_array_add(children, process->composition->body);
  return children;
}

/* ---- Finding a place ---- */

/* Appends the innermost process that starts at or before `offset` and extends past it, and then
 * each around it. */
static void add_path(GPtrArray *path, const HsProcess *process, guint32 offset) {
  if (!process || offset < process->extent.start || offset >= process->extent.end)
    return;
  g_autoptr(GPtrArray) children = children_of(process);
  for (guint i = 0, known = path->len; i < children->len && path->len == known; i++)
    add_path(path, children->pdata[i], offset);
  g_ptr_array_add(path, (gpointer)process);
}

static void add_place(GPtrArray *path, const HsAnalysis *analysis, const HsRunNote *place) {
  HS_FOREACH (HsFileSyntax, file, analysis->files) {
    if (!g_str_equal(file->source->path, place->file))
      continue;
    const char *text = file->source->text;
    const char *at = g_utf8_offset_to_pointer(text + file->source->line_starts[place->line - 1],
                                              place->column - 1);
    HS_FOREACH (HsUnit, unit, file->units)
      HS_FOREACH (HsDefinition, definition, unit->definitions)
        add_path(path, definition->body, (guint32)(at - text));
  }
}

/* ---- What code does ---- */

static gboolean has_clause(HsList clauses, HsClauseKind kind) {
  HS_FOREACH (HsClause, clause, clauses)
    if (clause->kind == kind || has_clause(clause->clauses, kind))
      return TRUE;
  return FALSE;
}

static gboolean repeats_always(const HsProcess *process) {
  if (process->kind != HS_PROCESS_REPEAT || has_clause(process->items, HS_CLAUSE_WHILE))
    return FALSE;
  HS_FOREACH (HsClause, clause, process->items)
    if (clause->kind == HS_CLAUSE_ALWAYS)
      return TRUE;
  return FALSE;
}

static gboolean is_work(const HsProcess *process) {
  const HsCheckedProcess *checked = process->checked;
  if (process->kind == HS_PROCESS_ASSIGN)
    return checked->symbol->kind == HS_SYMBOL_BORROWED ||
           checked->symbol->kind == HS_SYMBOL_RETURNED;
  return process->kind >= HS_PROCESS_SEND && process->kind <= HS_PROCESS_ACQUIRE &&
         checked->port->role == HS_ROLE_CLIENT;
}

typedef struct {
  const HsProcess *work; /* The first; or NULL. */
  gboolean withdraws;    /* It has a `terminate` or a `disable`. */
  gboolean may_not_end;  /* It has an endless loop, a recursion or a `stop`. */
  gboolean ends_serving; /* The last thing in it is a `when`, whose responses need requests. */
} Rest;

static void add_to_rest(Rest *rest, const HsProcess *process, guint depth) {
  const HsSymbol *callee = process->kind == HS_PROCESS_REFERENCE ? process->checked->symbol : NULL;
  rest->ends_serving = process->kind == HS_PROCESS_WHEN;
  if (repeats_always(process) || process->kind == HS_PROCESS_STOP || depth == DEEPEST_CALL ||
      (callee && (callee->recursive || !callee->process)))
    rest->may_not_end = TRUE;
  if (rest->may_not_end || process->kind == HS_PROCESS_WHEN)
    return;
  rest->withdraws |= process->kind == HS_PROCESS_TERMINATE || process->kind == HS_PROCESS_DISABLE;
  if (!rest->work && is_work(process))
    rest->work = process;
  if (callee)
    add_to_rest(rest, callee->process, depth + 1);
  g_autoptr(GPtrArray) children = children_of(process);
  for (guint i = 0; i < children->len; i++)
    add_to_rest(rest, children->pdata[i], depth);
}

/* ---- The judgement ---- */

/* `path` runs outwards from the process that was cut short. */
static const HsProcess *lost_on(const GPtrArray *path) {
  Rest rest = {0};
  gboolean is_clause = FALSE;
  const HsProcess *offer = path->pdata[0];
  if (offer->kind == HS_PROCESS_IF)
    add_to_rest(&rest, offer, 0);
  for (guint i = 1; i < path->len && !is_clause; i++) {
    const HsProcess *outer = path->pdata[i];
    if (outer->kind == HS_PROCESS_PARALLEL)
      break;
    is_clause = outer->kind == HS_PROCESS_WHEN;
    if (i == 1 && outer->kind == HS_PROCESS_IF)
      HS_FOREACH (HsClause, clause, outer->items)
        if (clause->guard == offer && clause->body)
          add_to_rest(&rest, clause->body, 0);
    /* The rest of a turn is a response, and only the values say whether there is another. */
    if (outer->kind == HS_PROCESS_REPEAT)
      rest = (Rest){.may_not_end = rest.may_not_end || repeats_always(outer)};
    gboolean follows = FALSE;
    for (guint k = 0; outer->kind == HS_PROCESS_SEQUENCE && k < outer->items.length; k++) {
      if (follows)
        add_to_rest(&rest, outer->items.items[k], 0);
      follows |= outer->items.items[k] == path->pdata[i - 1];
    }
  }
  gboolean ends = !rest.may_not_end && (is_clause ? rest.withdraws : !rest.ends_serving);
  return ends ? rest.work : NULL;
}

/* Only the values may show that a loop is endless, and then a warning names what follows it. */
static gboolean is_warned_of(const HsAnalysis *analysis, const GPtrArray *path) {
  HS_FOREACH (HsDiagnostic, warning, analysis->diagnostics.list) {
    for (guint i = 0; i < path->len && g_str_equal(warning->code, "protocol.unreached"); i++) {
      const HsProcess *around = path->pdata[i];
      if (hs_span_touches(around->extent, warning->span.source, warning->span.start))
        return TRUE;
    }
  }
  return FALSE;
}

const HsProcess *lost_in_silence(const HsAnalysis *analysis, const GArray *cut) {
  g_autoptr(GPtrArray) path = g_ptr_array_new();
  for (guint i = 0; i < cut->len; i++) {
    guint known = path->len;
    add_place(path, analysis, &g_array_index(cut, HsRunNote, i));
    g_assert_cmpuint(path->len, >, known);
  }
  return is_warned_of(analysis, path) ? NULL : lost_on(path);
}
