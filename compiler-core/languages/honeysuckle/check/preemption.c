#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/check/effect.h"

typedef gboolean TermTest(const HsTerm *term);

static gboolean any_operand(const HsTerm *term, TermTest *test) {
  for (guint i = 0; i < term->count; i++)
    if (test(term->operands[i]))
      return TRUE;
  return FALSE;
}

static gboolean any_term(HsList terms, TermTest *test) {
  HS_FOREACH (HsTerm, term, terms)
    if (test(term))
      return TRUE;
  return FALSE;
}

static gboolean any_bound(const HsRange *range, TermTest *test) {
  const HsCheckedRange *checked = range ? range->checked : NULL;
  return checked && (test(checked->from) || test(checked->to) || test(checked->count));
}

static gboolean any_on_line(const HsProcess *process, TermTest *test) {
  const HsCheckedProcess *checked = process->checked;
  return test(checked->value) || test(checked->target) || test(checked->instance) ||
         any_term(checked->arguments, test) || any_term(checked->numbers, test);
}

static gboolean any_on_clause_line(const HsClause *clause, TermTest *test) {
  const HsCheckedClause *checked = clause->checked;
  return test(checked->test) || test(checked->subject) || test(checked->delay) ||
         any_bound(clause->range, test);
}

gboolean hs_term_gives_way(const HsTerm *term) {
  return term && (term->kind == HS_TERM_CALL || term->kind == HS_TERM_ANY ||
                  any_operand(term, hs_term_gives_way));
}

gboolean hs_line_gives_way(const HsProcess *process) {
  return any_on_line(process, hs_term_gives_way);
}

gboolean hs_clause_line_gives_way(const HsClause *clause) {
  return any_on_clause_line(clause, hs_term_gives_way);
}

static gboolean widens(const HsTerm *conversion) {
  const HsClass *from = conversion->operands[0]->class, *to = conversion->class;
  return hs_class_is_discrete(from) && hs_class_is_discrete(to) && conversion->offset == 0 &&
         to->low <= from->low && from->high <= to->high && to->kind != HS_CLASS_CHARACTER;
}

/* Whether the node itself is sure to succeed, if its operands do. */
static gboolean is_total(const HsTerm *term) {
  switch (term->kind) {
  case HS_TERM_CONSTANT:
  case HS_TERM_STRING:
  case HS_TERM_VARIABLE:
  case HS_TERM_MESSAGE:
  case HS_TERM_JOIN:
  case HS_TERM_TEXT:
  case HS_TERM_CONSTRUCT:
  case HS_TERM_ARRAY:
  case HS_TERM_IS_VARIANT:
  case HS_TERM_BIND:
    return TRUE;
  case HS_TERM_OPERATION:
    return term->class->kind == HS_CLASS_BOOLEAN;
  case HS_TERM_CONVERT:
    return widens(term);
  case HS_TERM_FIELD:
    return term->operands[0]->class->root->kind != HS_CLASS_UNION;
  default:
    return FALSE;
  }
}

gboolean hs_term_can_fault(const HsTerm *term) {
  return term && (!is_total(term) || any_operand(term, hs_term_can_fault));
}

/* An instance may be outside its array. */
gboolean hs_line_can_fault(const HsProcess *process) {
  return process->index || any_on_line(process, hs_term_can_fault);
}

/* A count may take the index out of its class. */
gboolean hs_clause_line_can_fault(const HsClause *clause) {
  const HsCheckedRange *range = clause->range ? clause->range->checked : NULL;
  return (range && range->count && !range->is_static) ||
         any_on_clause_line(clause, hs_term_can_fault);
}

typedef gboolean ConstructionTest(const HsProcess *construction);

/* Whether the test is true of any `if`, `when` or `repeat` in the process, or in one that it calls.
 */
static gboolean reaches(const HsProcess *process, ConstructionTest *test, GHashTable *seen);

static gboolean clauses_reach(HsList clauses, ConstructionTest *test, GHashTable *seen) {
  HS_FOREACH (HsClause, clause, clauses)
    if (reaches(clause->body, test, seen) || clauses_reach(clause->clauses, test, seen))
      return TRUE;
  return FALSE;
}

static gboolean reaches(const HsProcess *process, ConstructionTest *test, GHashTable *seen) {
  if (!process || !process->checked)
    return FALSE;
  if (process->composition)
    return reaches(process->composition->body, test, seen);
  if (process->kind == HS_PROCESS_REFERENCE)
    return process->checked->symbol && g_hash_table_add(seen, process->checked->symbol) &&
           reaches(process->checked->symbol->process, test, seen);
  if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT)
    return test(process) || clauses_reach(process->items, test, seen);
  if (process->kind >= HS_PROCESS_SEQUENCE && process->kind <= HS_PROCESS_REPLICATION)
    HS_FOREACH (HsProcess, item, process->items)
      if (reaches(item, test, seen))
        return TRUE;
  return FALSE;
}

static gboolean is_when(const HsProcess *construction) {
  return construction->kind == HS_PROCESS_WHEN;
}

gboolean hs_process_can_idle(const HsProcess *process) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  return reaches(process, is_when, seen);
}

static gboolean any_guard_is_indexed(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if ((clause->guard && clause->guard->checked->instance) ||
        any_guard_is_indexed(clause->clauses))
      return TRUE;
  return FALSE;
}

static gboolean has_indexed_guard(const HsProcess *construction) {
  return any_guard_is_indexed(construction->items);
}

gboolean hs_process_has_indexed_guard(const HsProcess *process) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  return reaches(process, has_indexed_guard, seen);
}

/* As in cover.c: `before` may be past, and a `for any` may be empty. */
static gboolean relies_on_conditions(HsList clauses, gboolean is_replicated) {
  HS_FOREACH (HsClause, clause, clauses)
    if (clause->guard || clause->kind == HS_CLAUSE_OTHERWISE ||
        (clause->timing && !clause->timing->before && !is_replicated) ||
        !relies_on_conditions(clause->clauses, TRUE))
      return FALSE;
  return TRUE;
}

static gboolean conditions_give_way(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (clause->kind == HS_CLAUSE_REPLICATION || hs_clause_line_gives_way(clause) ||
        conditions_give_way(clause->clauses))
      return TRUE;
  return FALSE;
}

typedef struct {
  GPtrArray *once, *twice;
} Reads;

static void count_read(HsSymbol *variable, HsEffect effect G_GNUC_UNUSED, HsSpan span G_GNUC_UNUSED,
                       gpointer data) {
  const Reads *reads = data;
  if (!hs_is_object(variable) || g_ptr_array_find(reads->twice, variable, NULL))
    return;
  g_ptr_array_add(g_ptr_array_find(reads->once, variable, NULL) ? reads->twice : reads->once,
                  variable);
}

static void count_reads(HsList clauses, Reads *reads) {
  HS_FOREACH (HsClause, clause, clauses) {
    hs_guard_effects(clause, count_read, reads);
    count_reads(clause->clauses, reads);
  }
}

GPtrArray *hs_selection_snapshots(const HsProcess *selection) {
  GPtrArray *twice = g_ptr_array_new();
  if (!relies_on_conditions(selection->items, FALSE) || !conditions_give_way(selection->items))
    return twice;
  g_autoptr(GPtrArray) once = g_ptr_array_new();
  count_reads(selection->items, &(Reads){once, twice});
  return twice;
}
