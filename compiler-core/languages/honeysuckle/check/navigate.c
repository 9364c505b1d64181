/* Questions about a checked program. */
#include "compiler-core/languages/honeysuckle/check/scope.h"

HsSymbol *hs_file_lookup(const HsAnalysis *analysis, const HsFileSyntax *file, const char *name) {
  const HsEntry *entry = hs_file_entry(analysis->program->checker, file, name, HS_SERVICES);
  if (!entry)
    entry = hs_file_entry(analysis->program->checker, file, name, HS_ANY_KIND);
  return entry ? entry->symbol : NULL;
}

const HsReference *hs_reference_at(const HsFileSyntax *file, guint32 offset) {
  const GArray *references = file->checked->references;
  const HsReference *found = NULL;
  for (guint i = 0; i < references->len; i++) {
    const HsReference *reference = &g_array_index(references, HsReference, i);
    if (hs_span_touches(reference->span, file->source, offset) &&
        (!found || found->span.start < reference->span.start))
      found = reference;
  }
  return found;
}

const HsScope *hs_scope_at(const HsFileSyntax *file, guint32 offset) {
  const HsScope *found = file->checked->scope;
  HS_FOREACH (HsScope, scope, file->checked->scopes)
    if (hs_span_touches(scope->extent, file->source, offset) &&
        scope->extent.start >= found->extent.start)
      found = scope;
  return found;
}

static void add_symbols(GPtrArray *symbols, GHashTable *seen, HsList list, gboolean outside) {
  HS_FOREACH (HsSymbol, symbol, list)
    if (symbol->name && !(outside && hs_is_private(symbol)) && g_hash_table_add(seen, symbol))
      g_ptr_array_add(symbols, symbol);
}

GPtrArray *hs_symbols_at(const HsAnalysis *analysis, const HsFileSyntax *file, guint32 offset) {
  GPtrArray *symbols = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  gboolean outside = FALSE;
  for (const HsScope *scope = hs_scope_at(file, offset); scope; scope = scope->parent) {
    add_symbols(symbols, seen, scope->symbols, outside);
    outside |= scope->composition != NULL;
  }
  add_symbols(symbols, seen, analysis->program->checker->predefined->symbols, FALSE);
  return symbols;
}

static const char *class_name(const HsSymbol *symbol) {
  return symbol->class ? symbol->class->name : "?";
}

static char *describe_value(const HsSymbol *value) {
  GString *text = g_string_new(NULL);
  g_string_printf(text, "%s value %s", class_name(value), value->name);
  for (guint i = 0; i < value->own_parameters; i++) {
    const HsSymbol *parameter = value->parameters.items[i];
    g_string_append_printf(text, "%s %s %s", i == 0 ? " of" : ",", class_name(parameter),
                           parameter->name);
  }
  if (value->builtin)
    g_string_append(text, value->builtin == HS_BUILTIN_NUMBER ? " of ( String )" : " of ( … )");
  return g_string_free(text, FALSE);
}

static char *describe_port(const HsPort *port) {
  return g_strdup_printf("%s of %s alias %s", port->role == HS_ROLE_CLIENT ? "client" : "provider",
                         port->service ? port->service->name : "?", port->name);
}

char *hs_symbol_describe(const HsSymbol *symbol) {
  static const char *const headings[HS_SYMBOL_LABEL + 1] = {[HS_SYMBOL_CLASS] = "class",
                                                            [HS_SYMBOL_PROCESS] = "process",
                                                            [HS_SYMBOL_SERVICE] = "service",
                                                            [HS_SYMBOL_COLLECTION] = "collection",
                                                            [HS_SYMBOL_OBJECT] = "named",
                                                            [HS_SYMBOL_RECEIVED] = "received",
                                                            [HS_SYMBOL_BORROWED] = "borrowed",
                                                            [HS_SYMBOL_RETURNED] = "returned",
                                                            [HS_SYMBOL_CONFIGURATION] = "received",
                                                            [HS_SYMBOL_INDEX] = "for each",
                                                            [HS_SYMBOL_LABEL] = "when"};
  const char *heading = headings[symbol->kind];
  if (symbol->kind == HS_SYMBOL_VALUE)
    return describe_value(symbol);
  if (symbol->kind == HS_SYMBOL_PORT)
    return describe_port(symbol->port);
  if (symbol->kind == HS_SYMBOL_ALIAS)
    return g_strdup_printf("%s : %s", symbol->service ? symbol->service->name : "?", symbol->name);
  if (!heading)
    return g_strdup_printf("%s %s", class_name(symbol), symbol->name);
  if (hs_symbol_is(symbol, HS_VARIABLES & ~HS_KIND(HS_SYMBOL_INDEX)))
    return g_strdup_printf("%s %s %s", heading, class_name(symbol), symbol->name);
  return g_strdup_printf("%s %s", heading, symbol->name);
}
