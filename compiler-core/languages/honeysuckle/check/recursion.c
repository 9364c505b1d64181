/* Finds the processes and services that can reach themselves: those on a cycle of the call graph.
 */
#include "compiler-core/languages/honeysuckle/check/composition.h"
#include "compiler-core/languages/honeysuckle/check/effect.h"

#include "compiler-core/base/graph.h"

/* Gives a symbol the next vertex, unless it has one, or the search of an earlier file placed it. */
static void add_vertex(GPtrArray *symbols, HsSymbol *symbol) {
  if (symbol->detail->vertex != 0)
    return;
  g_ptr_array_add(symbols, symbol);
  symbol->detail->vertex = symbols->len;
}

/* Adds to `symbols` all that they lead to. Vertex i of the result is symbol i. */
static HsGraph *build_call_graph(GPtrArray *symbols) {
  for (guint i = 0; i < symbols->len; i++) {
    const HsSymbol *caller = symbols->pdata[i];
    HS_FOREACH (HsSymbol, callee, caller->detail->callees)
      add_vertex(symbols, callee);
  }
  HsGraph *graph = hs_graph_new(symbols->len);
  for (guint i = 0; i < symbols->len; i++) {
    const HsSymbol *caller = symbols->pdata[i];
    HS_FOREACH (HsSymbol, callee, caller->detail->callees) {
      callee->recursive |= callee == caller;
      if (callee->detail->circle == NULL)
        hs_graph_add(graph, i, callee->detail->vertex - 1);
    }
  }
  hs_graph_seal(graph);
  return graph;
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

static void note_outer_variable(HsSymbol *variable, HsEffect effect G_GNUC_UNUSED,
                                HsSpan span G_GNUC_UNUSED, gpointer data) {
  const HsSymbol *recursion = data;
  recursion->detail->needs_context |= variable->id < recursion->id;
}

static gboolean needs_context(HsSymbol *recursion) {
  const HsSymbol *enclosing = recursion->detail->enclosing;
  hs_all_effects(recursion->composition->body, note_outer_variable, recursion);
  return recursion->detail->needs_context ||
         (!enclosing->definition && enclosing->detail->circle == recursion->detail->circle);
}

/* A recursion within a component that calls a process around the `parallel` nests networks to any
 * depth, which the proof does not follow. The callee starts afresh there, so one in line cannot be
 * compiled if it needs anything but its parameters and its own ports. */
static void check_outward_references(HsChecker *checker) {
  for (guint i = 0; i < checker->outward.length; i += 2) {
    const HsProcess *reference = checker->outward.items[i];
    const HsSymbol *caller = checker->outward.items[i + 1];
    HsSymbol *callee = reference->checked->symbol;
    if (callee->detail->circle != caller->detail->circle || callee->faulty)
      continue;
    callee->faulty = !callee->definition && needs_context(callee);
    (callee->faulty ? hs_error : hs_suspect)(
        checker->sink, reference->span, "construct.recursion",
        _("%s recurs inside a parallel; only a sequential process can be recursive"), callee->name);
  }
  checker->outward = (HsList){0};
}

void hs_check_recursion(HsChecker *checker) {
  g_autoptr(GPtrArray) symbols = g_ptr_array_new();
  HS_FOREACH (HsSymbol, item, checker->at.file->checked->items)
    if (item->process)
      add_vertex(symbols, item);
  g_autoptr(HsGraph) graph = build_call_graph(symbols);
  g_autoptr(HsStrongComponents) components = hs_graph_components(graph);
  for (guint i = 0; i < symbols->len; i++) {
    HsSymbol *symbol = symbols->pdata[i];
    guint32 representative = components->members[components->first[components->of[i]]];
    symbol->detail->circle = symbols->pdata[representative];
    symbol->recursive |= hs_on_cycle(components, i);
  }
  check_references(checker);
  check_outward_references(checker);
}
