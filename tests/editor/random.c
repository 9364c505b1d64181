/* Random edits, commands and undos, on the document and on a model that is a plain string. */
#include "tests/editor/sheet.h"

#include <string.h>

#define PICK(array) (array)[g_rand_int_range(walk->random, 0, G_N_ELEMENTS(array))]
enum { WALKS = 60, STEPS = 250 };

typedef struct {
  GRand *random;
  Sheet *sheet;
  const char *end;   /* of every line, or NULL for a mixture */
  GPtrArray *states; /* the saved text after each undo step */
  guint present;
  HsClip *clip;
} Walk;

static const char *const pieces[] = {
    "\n",
    "  ",
    "x",
    "é≤",
    "{{{",
    "}}}",
    "// ",
    "{{{ t\n",
    "}}}\n",
    "sequence\n",
    "\n  if\n    ",
    "{{{// c\nskip\n}}}\n",
    "\t",
    "  skip\n",
    "",
    "\"",
    "  {{{ u\n  a\n    b\n  }}}\n",
};

static const HsCursorCommand editing[] = {
    hs_cursor_backspace,      hs_cursor_newline,      hs_cursor_tab,
    hs_cursor_indent,         hs_cursor_outdent,      hs_cursor_move_up,
    hs_cursor_move_down,      hs_cursor_duplicate,    hs_cursor_remove_fold,
    hs_cursor_toggle_comment, hs_cursor_delete_lines, hs_cursor_delete_selection,
};

static const HsCursorCommand looking[] = {
    hs_cursor_open_fold,  hs_cursor_close_fold,  hs_cursor_toggle_fold,  hs_cursor_enter_fold,
    hs_cursor_exit_fold,  hs_cursor_exit_fold,   hs_cursor_open_all,     hs_cursor_close_all,
    hs_cursor_open_level, hs_cursor_close_level, hs_cursor_select_title,
};

static guint boundary_below(Walk *walk, const char *text, guint limit) {
  guint offset = g_rand_int_range(walk->random, 0, limit + 1);
  while (hs_is_inside_character(text[offset]))
    offset--;
  return offset;
}

/* The user can put the caret only in what is shown. */
static guint shown_offset(Walk *walk) {
  guint row = g_rand_int_range(walk->random, 0, walk->sheet->rows->len);
  const char *text = walk->sheet->rows->pdata[row];
  HsRowPlace place = {row, boundary_below(walk, text, strlen(text))};
  return hs_projection_to_offset(walk->sheet->cursor.projection, place);
}

static void replace(Walk *walk) {
  g_autoptr(GString) model = g_string_new(sheet_text(walk->sheet));
  guint start = boundary_below(walk, model->str, model->len);
  guint length = boundary_below(walk, model->str + start, MIN(model->len - start, 12));
  HsEdit edit = {start, start + length, PICK(pieces)};
  hs_document_apply(walk->sheet->document, &edit, 1);
  g_string_insert(g_string_erase(model, start, length), start, edit.text);
  g_assert_cmpstr(sheet_text(walk->sheet), ==, model->str);
  if (walk->end) {
    g_string_replace(model, "\n", walk->end, 0);
    g_assert_cmpstr(sheet_saved(walk->sheet), ==, model->str);
  }
}

static void use_clipboard(Walk *walk) {
  HsCursor *cursor = &walk->sheet->cursor;
  if (walk->clip && g_rand_boolean(walk->random)) {
    hs_cursor_paste(cursor, walk->clip, g_rand_boolean(walk->random));
    return;
  }
  g_clear_pointer(&walk->clip, hs_clip_free);
  walk->clip = g_rand_boolean(walk->random) ? hs_cursor_cut(cursor) : hs_cursor_copy(cursor);
}

static void edit(Walk *walk) {
  HsCursor *cursor = &walk->sheet->cursor;
  HsDocument *document = walk->sheet->document;
  guint64 before = hs_document_take_state(document);
  int choice = g_rand_int_range(walk->random, 0, 12);
  if (choice < 4)
    replace(walk);
  else if (choice < 6)
    use_clipboard(walk);
  else if (choice == 6)
    hs_cursor_type(cursor, g_rand_boolean(walk->random) ? "{" : "*", TRUE);
  else if (choice == 7)
    hs_cursor_add_fold(cursor, "new");
  else if (choice == 8)
    hs_cursor_drop(cursor, shown_offset(walk), g_rand_boolean(walk->random));
  else
    PICK(editing)(cursor);
  if (choice >= 4)
    g_assert_cmpuint(hs_cursor_span(cursor).end, <=, hs_document_get_length(document));
  if (hs_document_take_state(document) == before)
    return;
  g_ptr_array_set_size(walk->states, ++walk->present);
  g_ptr_array_add(walk->states, g_strdup(sheet_saved(walk->sheet)));
}

/* The rows, worked out from scratch: the folds are those of a new document with the same text. */
static char *project(Sheet *sheet) {
  g_autoptr(HsDocument) fresh = hs_document_new(sheet_text(sheet));
  g_auto(GStrv) lines = g_strsplit(sheet_text(sheet), "\n", -1);
  const HsEntered *scope = hs_projection_scope(sheet->cursor.projection);
  g_autoptr(GString) shown = g_string_new(NULL);
  for (guint line = scope->first; lines[0] && line < scope->end; line++) {
    const HsLine *record = hs_lines_get(&sheet->document->lines, line);
    g_assert_cmpuint(record->extent, ==, hs_lines_get(&fresh->lines, line)->extent);
    guint inset = strspn(lines[line], " \t"), strip = MIN(inset, scope->strip);
    g_autoptr(GString) row = g_string_new(lines[line] + strip);
    gboolean marked = g_str_has_prefix(lines[line] + inset, "{{{");
    if (g_str_has_prefix(lines[line] + inset, "{{{//"))
      g_string_insert_c(row, inset - strip + 3, ' ');
    if (hs_outline_is_closed(record) && hs_projection_can_fold(sheet->cursor.projection, line)) {
      g_string_overwrite(row, marked ? inset - strip : row->len, marked ? "..." : " ...");
      line += record->extent;
    }
    g_string_append_printf(shown, "%s\n", row->str);
  }
  return g_strndup(shown->str, MAX(shown->len, 1) - 1);
}

static void step(Walk *walk) {
  Sheet *sheet = walk->sheet;
  sheet->cursor.anchor = shown_offset(walk);
  sheet->cursor.caret = g_rand_boolean(walk->random) ? sheet->cursor.anchor : shown_offset(walk);
  if (g_rand_boolean(walk->random))
    sheet->cursor.caret = sheet->cursor.anchor;
  int choice = g_rand_int_range(walk->random, 0, 10);
  if (choice < 5)
    edit(walk);
  else if (choice < 8)
    PICK(looking)(&sheet->cursor);
  else if (choice == 8)
    walk->present -= hs_document_undo(sheet->document, NULL);
  else
    walk->present += hs_document_redo(sheet->document, NULL);
  g_assert_cmpuint(walk->present, <, walk->states->len);
  g_assert_cmpstr(sheet_saved(sheet), ==, walk->states->pdata[walk->present]);
  g_autofree char *projected = project(sheet);
  g_assert_cmpstr(sheet_shown(sheet), ==, projected);
}

static void walk_from(guint32 seed) {
  static const char *const ends[] = {"\n", "\r\n", "\r", NULL};
  Walk walk = {g_rand_new_with_seed(seed), .end = ends[seed % G_N_ELEMENTS(ends)],
               .states = g_ptr_array_new_with_free_func(g_free)};
  g_autoptr(GString) text = g_string_new(NULL);
  for (const char *at = "process p is\n  {{{ a\n  if\n    x\n      skip\n  {{{// b\n  stop\n  }}}\n"
                        "  }}}\n\nnetwork\n  A > B\n";
       *at; at++)
    if (*at == '\n')
      g_string_append(text, walk.end ? walk.end : ends[g_rand_int_range(walk.random, 0, 2)]);
    else
      g_string_append_c(text, *at);
  walk.sheet = sheet_new(text->str);
  g_ptr_array_add(walk.states, g_strdup(text->str));
  for (guint i = 0; i < STEPS; i++)
    step(&walk);
  while (hs_document_undo(walk.sheet->document, NULL))
    g_assert_cmpstr(sheet_saved(walk.sheet), ==, walk.states->pdata[--walk.present]);
  g_assert_cmpstr(sheet_saved(walk.sheet), ==, text->str);
  g_assert_false(hs_document_is_modified(walk.sheet->document));
  g_clear_pointer(&walk.clip, hs_clip_free);
  sheet_free(walk.sheet);
  g_ptr_array_unref(walk.states);
  g_rand_free(walk.random);
}

static void test_random(void) {
  for (guint32 seed = 0; seed < (g_test_thorough() ? 100 * WALKS : WALKS); seed++)
    walk_from(seed);
}

void add_random_tests(void) {
  g_test_add_func("/editor/random", test_random);
}
