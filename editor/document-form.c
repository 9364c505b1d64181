/* A document's form on disk: its encoding, and the end of each line. */
#include "editor/document-private.h"

#include <string.h>

static const char *const LINE_ENDS[] = {"\n", "\r\n", "\r"};

HsContent *hs_content_new(const char *text, gsize length, HsEncoding encoding) {
  GString *plain = g_string_sized_new(length);
  GByteArray *ends = g_byte_array_new();
  for (const char *at = text;;) {
    gsize run = strcspn(at, "\r\n");
    g_string_append_len(plain, at, run);
    at += run;
    if (!*at)
      break;
    guint8 end = *at == '\n' ? HS_LINE_END_LF : at[1] == '\n' ? HS_LINE_END_CRLF : HS_LINE_END_CR;
    g_byte_array_append(ends, &end, 1);
    g_string_append_c(plain, '\n');
    at += strlen(LINE_ENDS[end]);
  }
  HsContent *content = g_new(HsContent, 1);
  *content = (HsContent){g_string_free_to_bytes(plain), ends, encoding};
  return content;
}

void hs_content_free(HsContent *content) {
  g_bytes_unref(content->text);
  g_byte_array_unref(content->ends);
  g_free(content);
}

GString *hs_content_join(const HsContent *content) {
  gsize length;
  const char *at = g_bytes_get_data(content->text, &length), *limit = at + length;
  GString *text = g_string_sized_new(length + content->ends->len);
  for (guint i = 0; i < content->ends->len; i++) {
    const char *newline = memchr(at, '\n', limit - at);
    g_string_append_len(text, at, newline - at);
    /* After a CR, an empty line's LF would be read as the rest of a CRLF, and the line lost. */
    gboolean would_join = text->len > 0 && text->str[text->len - 1] == '\r';
    HsLineEnd end = content->ends->data[i];
    g_string_append(text, LINE_ENDS[would_join && end == HS_LINE_END_LF ? HS_LINE_END_CR : end]);
    at = newline + 1;
  }
  return g_string_append_len(text, at, limit - at);
}

GBytes *hs_content_encode(const HsContent *content, GError **error) {
  g_autoptr(GString) text = hs_content_join(content);
  return hs_text_encode(text->str, text->len, content->encoding, error);
}

static GByteArray *dup_ends(const HsLines *lines) {
  GByteArray *ends = g_byte_array_set_size(g_byte_array_sized_new(lines->count), lines->count - 1);
  for (guint i = 0; i < ends->len; i++)
    ends->data[i] = hs_lines_get(lines, i)->state.end;
  return ends;
}

static void put_ends(HsLines *lines, const GByteArray *ends) {
  for (guint i = 0; i < ends->len; i++)
    hs_lines_set_end(lines, i, ends->data[i]);
}

HsContent *hs_document_dup_content(HsDocument *self) {
  HsContent *content = g_new(HsContent, 1);
  *content = (HsContent){hs_document_snapshot(self), dup_ends(&self->lines), self->encoding};
  return content;
}

void hs_document_load(HsDocument *self, const HsContent *content) {
  gsize length;
  const char *text = g_bytes_get_data(content->text, &length);
  hs_lines_replace(&self->lines, 0, 0, text, length, NULL);
  put_ends(&self->lines, content->ends);
  hs_lines_set_end(&self->lines, self->lines.count - 1, hs_document_get_line_end(self, NULL));
  hs_outline_update(&self->lines);
  self->encoding = content->encoding;
}

void hs_document_swap_form(HsDocument *self, HsUndoStep *step) {
  if (step->has_encoding) {
    HsEncoding present = self->encoding;
    self->encoding = step->encoding;
    step->encoding = present;
  }
  if (step->ends) {
    g_autoptr(GByteArray) other = g_steal_pointer(&step->ends);
    step->ends = dup_ends(&self->lines);
    put_ends(&self->lines, other);
  }
}

/* This must be the last change of its step. */
static void set_form(HsDocument *self, HsEncoding encoding, const GByteArray *ends) {
  g_autoptr(GByteArray) present = dup_ends(&self->lines);
  gboolean same_ends = !ends || ends->len == 0 || memcmp(ends->data, present->data, ends->len) == 0;
  if (same_ends && encoding.charset == self->encoding.charset && encoding.bom == self->encoding.bom)
    return;
  hs_document_begin(self, HS_RUN_NONE);
  HsUndoStep *step = hs_document_get_step(self);
  step->has_encoding = TRUE;
  step->encoding = self->encoding;
  self->encoding = encoding;
  if (!same_ends) {
    step->ends = g_steal_pointer(&present);
    put_ends(&self->lines, ends);
  }
  hs_document_end(self);
}

void hs_document_set_content(HsDocument *self, const HsContent *content) {
  hs_document_begin(self, HS_RUN_NONE);
  hs_document_set_text(self, g_bytes_get_data(content->text, NULL));
  set_form(self, content->encoding, content->ends);
  hs_document_end(self);
}

HsEncoding hs_document_get_encoding(HsDocument *self) {
  return self->encoding;
}

void hs_document_set_encoding(HsDocument *self, HsEncoding encoding) {
  encoding.bom = encoding.bom && encoding.charset != HS_CHARSET_WINDOWS_1252;
  set_form(self, encoding, NULL);
}

HsLineEnd hs_document_get_line_end(HsDocument *self, gboolean *mixed) {
  const HsLines *lines = &self->lines;
  guint counts[G_N_ELEMENTS(LINE_ENDS)];
  memcpy(counts, lines->ends, sizeof counts);
  HsLineEnd best = hs_lines_get(lines, lines->count - 1)->state.end;
  counts[best]--;
  for (HsLineEnd end = HS_LINE_END_LF; end <= HS_LINE_END_CR; end++)
    if (counts[end] > counts[best])
      best = end;
  if (mixed)
    *mixed = counts[best] != lines->count - 1;
  return best;
}

void hs_document_set_line_end(HsDocument *self, HsLineEnd end) {
  g_autoptr(GByteArray) ends = dup_ends(&self->lines);
  memset(ends->data, (int)end, ends->len);
  set_form(self, self->encoding, ends);
  /* A file of one line has no end to change, but its next line gets this one. */
  hs_lines_set_end(&self->lines, self->lines.count - 1, end);
  g_signal_emit_by_name(self, "state-changed");
}
