/* Each command on a closed fold, which must be one line to it. */
#include "editor/search.h"
#include "tests/editor/sheet.h"

#include <string.h>

#define FOLD "{{{ greet\nsend a\nsend b\n}}}\n"
#define TEXT "skip\n" FOLD "stop\n"

static void go_to(Sheet *sheet, const char *needle) {
  const char *text = sheet_text(sheet);
  hs_cursor_place(&sheet->cursor, strstr(text, needle) - text);
}

static Sheet *new_closed(void) {
  Sheet *sheet = sheet_new(TEXT);
  go_to(sheet, "greet");
  g_assert_null(hs_cursor_close_fold(&sheet->cursor));
  g_assert_cmpstr(sheet_shown(sheet), ==, "skip\n... greet\nstop\n");
  return sheet;
}

typedef struct {
  const char *name;
  HsCursorCommand command;
  const char *text, *shown;
} Case;

static const Case cases[] = {
    {"up", hs_cursor_move_up, FOLD "skip\nstop\n", "... greet\nskip\nstop\n"},
    {"down", hs_cursor_move_down, "skip\nstop\n" FOLD, "skip\nstop\n... greet\n"},
    {"duplicate", hs_cursor_duplicate, "skip\n" FOLD FOLD "stop\n",
     "skip\n... greet\n... greet\nstop\n"},
    {"delete", hs_cursor_delete_lines, "skip\nstop\n", "skip\nstop\n"},
    {"indent", hs_cursor_indent, "skip\n  {{{ greet\n  send a\n  send b\n  }}}\nstop\n",
     "skip\n  ... greet\nstop\n"},
    {"comment", hs_cursor_toggle_comment, "skip\n{{{// greet\nsend a\nsend b\n}}}\nstop\n",
     "skip\n... // greet\nstop\n"},
    {"remove", hs_cursor_remove_fold, "skip\nsend a\nsend b\nstop\n",
     "skip\nsend a\nsend b\nstop\n"},
};

static void test_command(gconstpointer data) {
  const Case *test = data;
  g_autoptr(Sheet) sheet = new_closed();
  g_assert_null(test->command(&sheet->cursor));
  g_assert_cmpstr(sheet_text(sheet), ==, test->text);
  g_assert_cmpstr(sheet_shown(sheet), ==, test->shown);
  g_assert_true(hs_document_undo(sheet->document, NULL));
  g_assert_cmpstr(sheet_text(sheet), ==, TEXT);
  g_assert_false(hs_document_can_undo(sheet->document));
}

static void test_backspace_first_selects(void) {
  g_autoptr(Sheet) sheet = new_closed();
  go_to(sheet, "stop");
  hs_cursor_backspace(&sheet->cursor);
  g_assert_cmpstr(sheet_text(sheet), ==, TEXT);
  g_autoptr(HsClip) selected = hs_cursor_copy(&sheet->cursor);
  g_assert_cmpstr(selected->text, ==, FOLD);
  hs_cursor_backspace(&sheet->cursor);
  g_assert_cmpstr(sheet_text(sheet), ==, "skip\nstop\n");
}

static void test_paste_sets_inset(void) {
  g_autoptr(Sheet) source = new_closed();
  g_autoptr(HsClip) clip = hs_cursor_cut(&source->cursor);
  g_assert_cmpstr(sheet_text(source), ==, "skip\nstop\n");
  g_autoptr(Sheet) sheet = sheet_new("sequence\n  skip\n");
  go_to(sheet, "skip");
  hs_cursor_paste(&sheet->cursor, clip, FALSE);
  g_assert_cmpstr(sheet_text(sheet), ==,
                  "sequence\n  {{{ greet\n  send a\n  send b\n  }}}\n  skip\n");
  g_assert_cmpstr(sheet_shown(sheet), ==, "sequence\n  ... greet\n  skip\n");
}

static void test_enter_and_exit(void) {
  g_autoptr(Sheet) sheet = sheet_new("sequence\n  {{{ inner\n  if\n    x\n  }}}\n");
  go_to(sheet, "inner");
  hs_cursor_enter_fold(&sheet->cursor);
  g_assert_cmpstr(sheet_shown(sheet), ==, "if\n  x");
  go_to(sheet, "\n  }}}");
  hs_cursor_newline(&sheet->cursor);
  hs_cursor_type(&sheet->cursor, "y", TRUE);
  hs_cursor_exit_fold(&sheet->cursor);
  g_assert_cmpstr(sheet_text(sheet), ==, "sequence\n  {{{ inner\n  if\n    x\n      y\n  }}}\n");
}

static void test_unmatched_mark_swallows_nothing(void) {
  g_autoptr(Sheet) sheet = sheet_new("{{{ half\nskip\nstop\n");
  hs_cursor_close_all(&sheet->cursor);
  g_assert_cmpstr(sheet_shown(sheet), ==, "{{{ half\nskip\nstop\n");
}

static void test_symbols(void) {
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  for (const char *key = "a*b <= c >= d != \"*<=\" // *"; *key; key++)
    hs_cursor_type(&sheet->cursor, (char[]){*key, 0}, TRUE);
  g_assert_cmpstr(sheet_text(sheet), ==, "a×b ≤ c ≥ d ≠ \"*<=\" // *");
}

static guint count_matches(const char *pattern, HsFindOptions options) {
  g_autoptr(Sheet) sheet = new_closed();
  g_autoptr(GBytes) text = hs_document_snapshot(sheet->document);
  g_autoptr(GRegex) regex = hs_search_compile(pattern, options, NULL);
  g_autoptr(GArray) matches = hs_search_find(regex, text, NULL, NULL);
  return matches->len;
}

static void test_search(void) {
  g_assert_cmpuint(count_matches("SEND", (HsFindOptions){0}), ==, 2);
  g_assert_cmpuint(count_matches("SEND", (HsFindOptions){.match_case = TRUE}), ==, 0);
  g_assert_cmpuint(count_matches("sen", (HsFindOptions){.whole_word = TRUE}), ==, 0);
  g_assert_cmpuint(count_matches("^s.*p$", (HsFindOptions){.regex = TRUE}), ==, 2);
  g_assert_cmpuint(count_matches("s.*p", (HsFindOptions){0}), ==, 0);
}

void add_command_tests(void) {
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    g_autofree char *path = g_strconcat("/editor/closed-fold/", cases[i].name, NULL);
    g_test_add_data_func(path, &cases[i], test_command);
  }
  g_test_add_func("/editor/closed-fold/backspace-first-selects", test_backspace_first_selects);
  g_test_add_func("/editor/closed-fold/paste-sets-inset", test_paste_sets_inset);
  g_test_add_func("/editor/enter-and-exit", test_enter_and_exit);
  g_test_add_func("/editor/unmatched-mark", test_unmatched_mark_swallows_nothing);
  g_test_add_func("/editor/symbols", test_symbols);
  g_test_add_func("/editor/search", test_search);
}
