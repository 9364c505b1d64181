#include "tests/editor/sheet.h"

static void insert_rows(gpointer sink, guint row, const char *text) {
  g_auto(GStrv) rows = g_strsplit(text, "\n", -1);
  if (!rows[0])
    g_ptr_array_insert(sink, row, g_strdup(""));
  for (guint i = 0; rows[i]; i++)
    g_ptr_array_insert(sink, row + i, g_strdup(rows[i]));
}

static void remove_rows(gpointer sink, guint row, guint count) {
  g_ptr_array_remove_range(sink, row, count);
  g_assert_cmpuint(((GPtrArray *)sink)->len, >, 0);
}

static void set_row(gpointer sink, guint row, const char *text) {
  GPtrArray *rows = sink;
  g_free(rows->pdata[row]);
  rows->pdata[row] = g_strdup(text);
}

static void done(G_GNUC_UNUSED gpointer sink) {
}

Sheet *sheet_new(const char *text) {
  static const HsSinkFuncs funcs = {insert_rows, remove_rows, set_row, done};
  Sheet *sheet = g_new0(Sheet, 1);
  sheet->document = hs_document_new(text);
  sheet->rows = g_ptr_array_new_null_terminated(0, g_free, TRUE);
  g_ptr_array_add(sheet->rows, g_strdup(""));
  sheet->cursor.projection = hs_projection_new(sheet->document, &funcs, sheet->rows);
  return sheet;
}

void sheet_free(Sheet *sheet) {
  hs_projection_free(sheet->cursor.projection);
  g_ptr_array_unref(sheet->rows);
  g_object_unref(sheet->document);
  g_free(sheet->scratch);
  g_free(sheet);
}

static const char *keep(Sheet *sheet, char *text) {
  g_free(sheet->scratch);
  return sheet->scratch = text;
}

const char *sheet_text(Sheet *sheet) {
  HsSpan all = hs_range(0, hs_document_get_length(sheet->document));
  return keep(sheet, hs_document_dup_span(sheet->document, all));
}

const char *sheet_shown(Sheet *sheet) {
  return keep(sheet, g_strjoinv("\n", (char **)sheet->rows->pdata));
}

const char *sheet_saved(Sheet *sheet) {
  g_autoptr(HsContent) content = hs_document_dup_content(sheet->document);
  return keep(sheet, g_string_free(hs_content_join(content), FALSE));
}
