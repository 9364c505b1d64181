/* The mentions of a service as one level of a diagram has it. In a design, unrelated levels may use
 * one name for services of their own, which the checker does not tell apart. */
#include "compiler-core/languages/honeysuckle/assist/assist.h"
#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/design/design.h"

typedef struct {
  const HsAnalysis *analysis;
  const char *name;
  HsArena *arena;
  HsList *levels;
  GArray *mentions;
  GHashTable *seen; /* Their offsets. */
} Search;

static void mention(Search *search, HsSpan span) {
  if (span.source != search->analysis->entry->source)
    return;
  g_autofree char *text =
      g_utf8_normalize(span.source->text + span.start, span.end - span.start, G_NORMALIZE_NFC);
  if (g_strcmp0(text, search->name) == 0 &&
      g_hash_table_add(search->seen, GUINT_TO_POINTER(span.start)))
    g_array_append_vals(search->mentions, &(HsMention){span, FALSE}, 1);
}

static void include(Search *search, HsNetwork *level) {
  HS_FOREACH (HsNetwork, known, *search->levels)
    if (known == level)
      return;
  hs_list_append(search->arena, search->levels, level);
}

static void follow_ports(Search *search, const HsPart *part) {
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->service != NULL && g_str_equal(binding->port->definition_name, search->name) &&
        g_str_equal(binding->service->definition_name, search->name)) {
      include(search, part->network);
      include(search, part->process);
    }
  }
}

static void search_level(Search *search, const HsNetwork *level) {
  const HsNetService *service = hs_network_find_service(level, search->name);
  for (guint i = 0; service != NULL && i < service->mentions.length; i++)
    mention(search, *(const HsSpan *)service->mentions.items[i]);
  HS_FOREACH (HsNetPort, port, level->ports) {
    if (port->node != NULL)
      mention(search, port->node->service.span);
  }
  if (level->composition != NULL && level->composition->network != NULL) {
    HS_FOREACH (HsDeclaration, alias, level->composition->network->aliases) {
      mention(search, alias->class->name.span);
    }
  }
  HS_FOREACH (HsPart, part, level->parts) {
    follow_ports(search, part);
  }
  HS_FOREACH (HsPart, user, level->users) {
    follow_ports(search, user);
  }
}

static gboolean is_in_levels(const Search *search, HsSpan span) {
  HS_FOREACH (HsNetwork, level, *search->levels) {
    if (hs_span_touches(level->span, span.source, span.start))
      return TRUE;
  }
  return FALSE;
}

static void search_code(Search *search, gboolean everywhere) {
  const HsCheckedFile *file = search->analysis->entry->checked;
  for (guint i = 0; file != NULL && i < file->references->len; i++) {
    const HsReference *reference = &g_array_index(file->references, HsReference, i);
    HsSymbolKind kind = reference->symbol->kind;
    if ((kind == HS_SYMBOL_SERVICE || kind == HS_SYMBOL_PORT || kind == HS_SYMBOL_ALIAS) &&
        (everywhere || is_in_levels(search, reference->span)))
      mention(search, reference->span);
  }
}

static int compare_places(gconstpointer a, gconstpointer b) {
  guint32 first = ((const HsMention *)a)->span.start, second = ((const HsMention *)b)->span.start;
  return (first > second) - (first < second);
}

HsMentions *hs_assist_find_service_uses(HsAnalysis *analysis, const HsNetService *service,
                                        HsArena *arena, HsList *levels) {
  gboolean defined = service->definition && g_str_equal(service->name, service->definition_name);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  HsMentions *found = hs_mentions_new();
  Search search = {analysis, service->name, arena, levels, found->mentions, seen};
  g_ptr_array_add(found->analyses, hs_analysis_ref(analysis));
  include(&search, service->network);
  HS_FOREACH (HsNetwork, level, analysis->design->networks)
    if (defined && !level->imported && hs_network_find_service(level, service->name))
      include(&search, level);
  HS_FOREACH (HsNetwork, level, *levels)
    search_level(&search, level);
  search_code(&search, defined);
  g_array_sort(found->mentions, compare_places);
  return found;
}
