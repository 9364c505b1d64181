#include "editor/folds.h"

#include <string.h>

enum { SHUT = HS_LINE_CLOSED | HS_LINE_PEEKED };

void hs_folds_set_closed(HsDocument *document, guint head, gboolean closed) {
  hs_document_flag_fold(document, head, closed ? HS_LINE_CLOSED : 0, SHUT);
}

static guint depth_of(const HsLines *lines, guint head, guint first) {
  guint depth = 0;
  while ((head = hs_outline_parent(lines, head)) != HS_NO_LINE && head >= first)
    depth++;
  return depth;
}

void hs_folds_set_level(HsDocument *document, guint first, guint last, guint level) {
  const HsLines *lines = hs_document_outline(document);
  hs_document_begin(document, HS_RUN_NONE);
  for (guint i = first; i <= last; i++)
    if (hs_lines_get(lines, i)->extent)
      hs_folds_set_closed(document, i, depth_of(lines, i, first) >= level);
  hs_document_end(document);
}

guint hs_folds_measure(HsDocument *document, guint first, guint last, guint *level) {
  const HsLines *lines = hs_document_outline(document);
  guint deepest = 0, least_closed = G_MAXUINT;
  for (guint i = first; i <= last; i++) {
    const HsLine *line = hs_lines_get(lines, i);
    if (!line->extent)
      continue;
    guint depth = depth_of(lines, i, first);
    deepest = MAX(deepest, depth + 1);
    if (hs_outline_is_closed(line))
      least_closed = MIN(least_closed, depth);
  }
  *level = MIN(least_closed, deepest);
  return deepest;
}

static void flag_around(HsDocument *document, guint line, guint from, guint set, guint clear) {
  const HsLines *lines = hs_document_outline(document);
  hs_document_begin(document, HS_RUN_NONE);
  while ((line = hs_outline_parent(lines, line)) != HS_NO_LINE && line >= from)
    if (hs_lines_get(lines, line)->state.flags & HS_LINE_CLOSED)
      hs_document_flag_fold(document, line, set, clear);
  hs_document_end(document);
}

void hs_folds_reveal(HsDocument *document, guint line, guint from) {
  flag_around(document, line, from, 0, SHUT);
}

void hs_folds_peek(HsDocument *document, guint line, guint from) {
  hs_document_begin(document, HS_RUN_NONE);
  hs_folds_end_peek(document, FALSE);
  flag_around(document, line, from, HS_LINE_PEEKED, 0);
  hs_document_end(document);
}

void hs_folds_end_peek(HsDocument *document, gboolean keep_open) {
  const HsLines *lines = hs_document_outline(document);
  hs_document_begin(document, HS_RUN_NONE);
  for (guint i = 0; i < lines->count; i++)
    if (hs_lines_get(lines, i)->state.flags & HS_LINE_PEEKED)
      hs_document_flag_fold(document, i, 0, keep_open ? SHUT : HS_LINE_PEEKED);
  hs_document_end(document);
}

/* Counts the folds of each title as they are met. Only the titles put in it are counted. */
static GHashTable *new_counter(void) {
  return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
}

static void watch_title(GHashTable *counter, char *title) {
  g_hash_table_insert(counter, title, g_new0(guint, 1));
}

static char *name_fold(const HsLines *lines, guint head, GHashTable *counter) {
  if (!hs_lines_get(lines, head)->extent)
    return NULL;
  g_autofree char *title = hs_outline_dup_title(lines, head);
  guint *count = g_hash_table_lookup(counter, title);
  return count ? g_strdup_printf("%u %s", ++*count, title) : NULL;
}

GPtrArray *hs_folds_list_closed(HsDocument *document) {
  const HsLines *lines = hs_document_outline(document);
  g_autoptr(GHashTable) counter = new_counter();
  guint end = 0;
  for (guint i = 0; i < lines->count; i++)
    if (hs_lines_get(lines, i)->state.flags & HS_LINE_CLOSED) {
      watch_title(counter, hs_outline_dup_title(lines, i));
      end = i + 1;
    }
  GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
  for (guint i = 0; i < end; i++) {
    g_autofree char *name = name_fold(lines, i, counter);
    if (name && hs_lines_get(lines, i)->state.flags & HS_LINE_CLOSED)
      g_ptr_array_add(names, g_steal_pointer(&name));
  }
  return names;
}

void hs_folds_close_listed(HsDocument *document, GPtrArray *names) {
  const HsLines *lines = hs_document_outline(document);
  g_autoptr(GHashTable) counter = new_counter();
  g_autoptr(GHashTable) wanted = g_hash_table_new(g_str_hash, g_str_equal);
  for (guint i = 0; i < names->len; i++) {
    const char *space = strchr(names->pdata[i], ' ');
    if (space)
      watch_title(counter, g_strdup(space + 1));
    g_hash_table_add(wanted, names->pdata[i]);
  }
  hs_document_begin(document, HS_RUN_NONE);
  for (guint i = 0; i < lines->count && names->len > 0; i++) {
    g_autofree char *name = name_fold(lines, i, counter);
    if (name && g_hash_table_contains(wanted, name))
      hs_folds_set_closed(document, i, TRUE);
  }
  hs_document_end(document);
}
