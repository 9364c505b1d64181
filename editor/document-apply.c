/* Changes that come from outside the view: the diagram, a fix, the formatter, or the disk.
 *
 * Each is cut down to the bytes that really differ, so that lines keep their identity, and with it
 * their ends, their breakpoints and their closed folds. A closed fold whose head is still replaced,
 * as when it moves, is found again by its title. */
#include "editor/folds.h"

#include <string.h>

static void replace_difference(HsDocument *self, HsSpan span, const char *text, guint length) {
  g_autofree char *old = hs_document_dup_span(self, span);
  guint old_length = span.end - span.start;
  HsMargins same = hs_text_compare(old, old_length, text, length);
  /* Where lines come or go, keep to whole lines, so that none takes another's identity. */
  if (memchr(old + same.head, '\n', old_length - same.head - same.tail) ||
      memchr(text + same.head, '\n', length - same.head - same.tail)) {
    while (same.head > 0 && old[same.head - 1] != '\n')
      same.head--;
    same.tail = 0;
    while (same.head + same.tail < MIN(old_length, length) &&
           old[old_length - 1 - same.tail] == text[length - 1 - same.tail])
      same.tail++;
    while (same.tail > 0 && old_length - same.tail > same.head &&
           old[old_length - same.tail] != '\n')
      same.tail--;
  }
  g_autofree char *middle = g_strndup(text + same.head, length - same.head - same.tail);
  hs_document_replace(self, span.start + same.head, span.end - same.tail, middle);
}

static guint count_closed(const HsLines *lines) {
  guint count = 0;
  for (guint i = 0; i < lines->count; i++)
    count += hs_lines_get(lines, i)->state.flags & HS_LINE_CLOSED;
  return count;
}

static GPtrArray *begin_outside_change(HsDocument *self) {
  hs_document_begin(self, HS_RUN_NONE);
  return hs_folds_list_closed(self);
}

static void end_outside_change(HsDocument *self, GPtrArray *closed) {
  if (closed->len > 0 && count_closed(hs_document_outline(self)) < closed->len)
    hs_folds_close_listed(self, closed);
  g_ptr_array_unref(closed);
  hs_document_end(self);
}

static int compare_edits(gconstpointer a, gconstpointer b) {
  const HsEdit *first = a, *second = b;
  if (first->start != second->start)
    return first->start < second->start ? -1 : 1;
  return (first->end > second->end) - (first->end < second->end);
}

void hs_document_apply(HsDocument *self, const HsEdit *edits, guint count) {
  g_autoptr(GArray) ordered = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  g_array_append_vals(ordered, edits, count);
  g_array_sort(ordered, compare_edits);
  for (guint i = count, limit = hs_document_get_length(self); i-- > 0;) {
    const HsEdit *edit = &g_array_index(ordered, HsEdit, i);
    g_return_if_fail(edit->start <= edit->end && edit->end <= limit);
    limit = edit->start;
  }
  GPtrArray *closed = begin_outside_change(self);
  for (guint i = count; i-- > 0;) {
    const HsEdit *edit = &g_array_index(ordered, HsEdit, i);
    const char *text = edit->text ? edit->text : "";
    g_autoptr(HsContent) plain = hs_content_new(text, strlen(text), self->encoding);
    replace_difference(self, hs_range(edit->start, edit->end), g_bytes_get_data(plain->text, NULL),
                       g_bytes_get_size(plain->text));
  }
  end_outside_change(self, closed);
}

/* A line of the old text or the new. Lines with the same key differ at most in their spacing. */
typedef struct {
  guint start, length, key;
} Piece;

static GArray *split_lines(const char *text) {
  GArray *pieces = g_array_new(FALSE, FALSE, sizeof(Piece));
  Piece piece = {0};
  for (guint at = 0;; at++) {
    if (text[at] && text[at] != '\n') {
      piece.key = text[at] == ' ' || text[at] == '\t' ? piece.key : piece.key * 33 + text[at];
      continue;
    }
    piece.length = at - piece.start;
    g_array_append_val(pieces, piece);
    if (!text[at])
      return pieces;
    piece = (Piece){.start = at + 1};
  }
}

typedef struct {
  HsDocument *document;
  const char *text;
  const Piece *old, *new;
  guint old_count, new_count; /* Lines from these on have been dealt with. */
} Comparison;

/* Finds the nearest lines above that match again. Looking only so far keeps the cost linear. */
static gboolean find_match(const Comparison *c, guint *old_skip, guint *new_skip) {
  enum { REACH = 48 };
  for (guint distance = 0; distance < REACH; distance++)
    for (guint i = 0, j = distance; i <= distance; i++, j--)
      if (i < c->old_count && j < c->new_count &&
          c->old[c->old_count - 1 - i].key == c->new[c->new_count - 1 - j].key &&
          (distance == 0 || i == j || c->old[c->old_count - 1 - i].key != 0)) {
        *old_skip = i;
        *new_skip = j;
        return TRUE;
      }
  return FALSE;
}

static guint end_of(const Piece *piece) {
  return piece->start + piece->length;
}

/* Rewrites the last `old` lines that are left as the last `new`. Some line stays above them. */
static void rewrite_lines(Comparison *c, guint old, guint new) {
  HsSpan from =
      hs_range(end_of(&c->old[c->old_count - old - 1]), end_of(&c->old[c->old_count - 1]));
  HsSpan to = hs_range(end_of(&c->new[c->new_count - new - 1]), end_of(&c->new[c->new_count - 1]));
  /* Take each line with its own end, unless it is the file's last. */
  guint shift = c->text[to.end] == '\n';
  g_autofree char *text = g_strndup(c->text + to.start + shift, to.end - to.start);
  hs_document_replace(c->document, from.start + shift, from.end + shift, text);
  c->old_count -= old;
  c->new_count -= new;
}

static void rewrite_line(Comparison *c) {
  const Piece *old = &c->old[--c->old_count], *new = &c->new[--c->new_count];
  replace_difference(c->document, hs_range(old->start, end_of(old)), c->text + new->start,
                     new->length);
}

/* Works from the end, so that the offsets of the lines still to do stay true. */
static void rewrite(Comparison *c, guint same_lines) {
  while (MIN(c->old_count, c->new_count) > MAX(same_lines, 1)) {
    guint old = 0, new = 0;
    if (find_match(c, &old, &new) && old != new) {
      for (; old > 0 && new > 0; old--, new --)
        rewrite_line(c);
      rewrite_lines(c, old, new);
    }
    if (MIN(c->old_count, c->new_count) > 1)
      rewrite_line(c);
  }
  guint kept = MIN(c->old_count, c->new_count);
  rewrite_lines(c, c->old_count - kept, c->new_count - kept);
  while (c->old_count > 0)
    rewrite_line(c);
}

void hs_document_set_text(HsDocument *self, const char *text) {
  g_autoptr(GBytes) snapshot = hs_document_snapshot(self);
  g_autoptr(GArray) old = split_lines(g_bytes_get_data(snapshot, NULL));
  g_autoptr(GArray) new = split_lines(text);
  Comparison comparison = {self, text, (Piece *)old->data, (Piece *)new->data, old->len, new->len};
  guint same = 0;
  while (same < MIN(old->len, new->len) && comparison.old[same].key == comparison.new[same].key)
    same++;
  GPtrArray *closed = begin_outside_change(self);
  rewrite(&comparison, same);
  end_outside_change(self, closed);
}
