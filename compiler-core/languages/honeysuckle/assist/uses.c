/* Finding the uses of a name. Each analysis has symbols of its own, so between analyses a symbol is
 * known by the place of its declaration. */
#include "compiler-core/base/path.h"
#include "compiler-core/languages/honeysuckle/assist/entity.h"
#include "compiler-core/languages/honeysuckle/assist/neighbours.h"

#include <string.h>

static int compare_paths(const HsSource *a, const HsSource *b) {
  if (a == b || g_str_equal(a->path, b->path))
    return 0;
  g_autofree char *first = hs_path_identify(a->path);
  g_autofree char *second = hs_path_identify(b->path);
  return strcmp(first, second);
}

static int compare_mentions(gconstpointer a, gconstpointer b) {
  HsSpan first = ((const HsMention *)a)->span, second = ((const HsMention *)b)->span;
  int order = compare_paths(first.source, second.source);
  return order != 0 ? order : (first.start > second.start) - (first.start < second.start);
}

static gboolean is_same(const HsSymbol *a, const HsSymbol *b) {
  return a == b ||
         (a && a->span.source && b->span.source && a->span.start == b->span.start &&
          g_str_equal(a->name, b->name) && compare_paths(a->span.source, b->span.source) == 0);
}

static void gather(HsMentions *found, HsAnalysis *analysis, const HsSymbol *symbol) {
  guint before = found->mentions->len;
  HS_FOREACH (HsFileSyntax, file, analysis->files) {
    for (guint i = 0; file->checked && i < file->checked->references->len; i++) {
      const HsReference *reference = &g_array_index(file->checked->references, HsReference, i);
      HsMention mention = {reference->span, reference->declares};
      if (mention.span.source && is_same(reference->symbol, symbol))
        g_array_append_val(found->mentions, mention);
    }
  }
  if (found->mentions->len > before)
    g_ptr_array_add(found->analyses, hs_analysis_ref(analysis));
}

static gboolean spells(const HsAnalysis *analysis, const char *path, const char *name) {
  g_autoptr(HsArena) arena = hs_arena_new();
  const HsSource *source = hs_neighbour_read(analysis, arena, path);
  g_autofree char *composed = source ? g_utf8_normalize(source->text, -1, G_NORMALIZE_NFC) : NULL;
  return composed && strstr(composed, name);
}

/* The request for a neighbour, which sees the entry file's text as unsaved. */
static HsAnalysis *analyse_neighbour(const HsAnalysis *analysis, const char *path,
                                     GCancellable *cancellable) {
  g_autoptr(GHashTable) texts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  GHashTableIter iterator;
  gpointer key, text;
  for (g_hash_table_iter_init(&iterator, analysis->request.unsaved);
       g_hash_table_iter_next(&iterator, &key, &text);)
    g_hash_table_insert(texts, g_strdup(key), text);
  HS_FOREACH (HsFileSyntax, file, analysis->files)
    g_hash_table_insert(texts, hs_path_resolve(file->source->path), (gpointer)file->source->text);
  const HsRequest request = {
      .path = path,
      .text = hs_request_find_unsaved(&(HsRequest){.unsaved = texts}, path),
      .unsaved = texts,
      .include_dirs = analysis->request.include_dirs,
      .word = analysis->request.word,
      .brief = TRUE,
  };
  return hs_analyse(&request, cancellable, NULL);
}

static gboolean is_covered(const HsMentions *found, const char *path) {
  for (guint i = 0; i < found->analyses->len; i++)
    if (hs_analysis_find_file(found->analyses->pdata[i], path))
      return TRUE;
  return FALSE;
}

static void gather_neighbours(HsMentions *found, const HsAnalysis *analysis, const HsSymbol *symbol,
                              GCancellable *cancellable) {
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *beside_entry = g_path_get_dirname(analysis->request.path);
  g_autofree char *beside_definition = g_path_get_dirname(symbol->span.source->path);
  hs_neighbours_list(analysis, beside_entry, paths);
  hs_neighbours_list(analysis, beside_definition, paths);
  for (guint i = 0; i < paths->len && !g_cancellable_is_cancelled(cancellable); i++) {
    if (is_covered(found, paths->pdata[i]) || !spells(analysis, paths->pdata[i], symbol->name))
      continue;
    g_autoptr(HsAnalysis) neighbour = analyse_neighbour(analysis, paths->pdata[i], cancellable);
    if (neighbour)
      gather(found, neighbour, symbol);
  }
}

static gboolean is_importable(const HsSymbol *symbol) {
  return !symbol->predefined && symbol->span.source &&
         (symbol->definition || symbol->kind == HS_SYMBOL_CONSTANT ||
          symbol->kind == HS_SYMBOL_COLLECTION);
}

static void drop_repeats(GArray *mentions) {
  HsMention *all = (HsMention *)mentions->data;
  guint kept = 0;
  for (guint i = 0; i < mentions->len; i++) {
    if (kept == 0 || compare_mentions(&all[kept - 1], &all[i]) != 0)
      all[kept++] = all[i];
    else
      all[kept - 1].declares |= all[i].declares;
  }
  g_array_set_size(mentions, kept);
}

HsMentions *hs_assist_find_uses(HsAnalysis *analysis, const HsFileSyntax *file, guint32 offset,
                                GCancellable *cancellable) {
  const HsReference *reference = hs_assist_reference_at(file, offset);
  if (!reference)
    return NULL;
  g_autoptr(HsMentions) found = hs_mentions_new();
  gather(found, analysis, reference->symbol);
  if (is_importable(reference->symbol))
    gather_neighbours(found, analysis, reference->symbol, cancellable);
  if (g_cancellable_is_cancelled(cancellable))
    return NULL;
  g_array_sort(found->mentions, compare_mentions);
  drop_repeats(found->mentions);
  return g_steal_pointer(&found);
}
