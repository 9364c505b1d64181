/* Which processes and services can reach themselves: Tarjan's search, with a stack of its own. */
#include "compiler-core/languages/honeysuckle/check/checker.h"

typedef struct {
  HsSymbol *symbol;
  guint next; /* Among its callees. */
} Visit;

typedef struct {
  GArray *visits;
  GPtrArray *stack;
  guint count;
} Search;

static void begin_visit(Search *search, HsSymbol *symbol) {
  symbol->detail->order = symbol->detail->lowest = ++search->count;
  symbol->detail->stacked = TRUE;
  g_ptr_array_add(search->stack, symbol);
  g_array_append_vals(search->visits, &(Visit){symbol, 0}, 1);
}

/* The members of a circle are all left with its first as their `circle`. */
static void end_visit(Search *search, HsSymbol *symbol) {
  g_array_set_size(search->visits, search->visits->len - 1);
  if (symbol->detail->lowest != symbol->detail->order) {
    HsSymbolDetail *caller =
        g_array_index(search->visits, Visit, search->visits->len - 1).symbol->detail;
    caller->lowest = MIN(caller->lowest, symbol->detail->lowest);
    return;
  }
  for (HsSymbol *member = NULL; member != symbol;) {
    member = g_ptr_array_steal_index(search->stack, search->stack->len - 1);
    member->detail->stacked = FALSE;
    member->detail->circle = symbol;
    if (member != symbol)
      member->recursive = symbol->recursive = TRUE;
  }
}

static void search_from(Search *search, HsSymbol *root) {
  begin_visit(search, root);
  while (search->visits->len > 0) {
    Visit *visit = &g_array_index(search->visits, Visit, search->visits->len - 1);
    HsSymbolDetail *detail = visit->symbol->detail;
    if (visit->next == detail->callees.length) {
      end_visit(search, visit->symbol);
      continue;
    }
    HsSymbol *callee = detail->callees.items[visit->next++];
    callee->recursive |= callee == visit->symbol;
    if (callee->detail->order == 0)
      begin_visit(search, callee);
    else if (callee->detail->stacked)
      detail->lowest = MIN(detail->lowest, callee->detail->order);
  }
}

static void check_references(HsChecker *checker) {
  for (guint i = 0; i < checker->references.length; i += 2) {
    const HsProcess *reference = checker->references.items[i];
    const HsSymbol *caller = checker->references.items[i + 1];
    HsSymbol *callee = reference->checked->symbol;
    if (callee->detail->circle != caller->detail->circle)
      continue;
    callee->faulty = TRUE;
    hs_error(checker->sink, reference->span, "construct.recursion",
             reference->configuration.length > 0
                 ? _("this reference to %s is recursive, so it cannot pass configuration values")
                 : _("%s recurs inside a parallel; only a sequential process can be recursive"),
             callee->name);
  }
  checker->references = (HsList){0};
}

void hs_check_recursion(HsChecker *checker) {
  g_autoptr(GArray) visits = g_array_new(FALSE, FALSE, sizeof(Visit));
  g_autoptr(GPtrArray) stack = g_ptr_array_new();
  Search search = {visits, stack, 0};
  HS_FOREACH (HsSymbol, item, checker->at.file->checked->items)
    if (item->detail->order == 0 && item->process)
      search_from(&search, item);
  check_references(checker);
}
