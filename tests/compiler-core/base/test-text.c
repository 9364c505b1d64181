#include "compiler-core/base/encoding.h"
#include "compiler-core/base/fold.h"
#include "compiler-core/base/render.h"
#include "tests/support/support.h"

#include <string.h>

typedef struct {
  const char *bytes;
  gsize size;
  HsEncoding encoding;
  const char *text;
} Saved;

#define BYTES(literal) literal, sizeof(literal) - 1

static const Saved SAVED[] = {
    {BYTES(""), {HS_CHARSET_UTF8, FALSE}, ""},
    {BYTES("x × y\r\nz\rw\n"), {HS_CHARSET_UTF8, FALSE}, "x × y\r\nz\rw\n"},
    {BYTES("\xEF\xBB\xBFx"), {HS_CHARSET_UTF8, TRUE}, "x"},
    {BYTES("\xFF\xFEx\0\xD7\0\n\0"), {HS_CHARSET_UTF16_LE, TRUE}, "x×\n"},
    {BYTES("\xFE\xFF\0x\xD8\x3D\xDE\x00"), {HS_CHARSET_UTF16_BE, TRUE}, "x😀"},
    {BYTES("x\0y\0\n\0"), {HS_CHARSET_UTF16_LE, FALSE}, "xy\n"},
    {BYTES("\0x\0y\0\n"), {HS_CHARSET_UTF16_BE, FALSE}, "xy\n"},
    {BYTES("x \xD7 \x80 \x81"), {HS_CHARSET_WINDOWS_1252, FALSE}, "x × € \xC2\x81"},
};

static void test_decoding_is_reversible(void) {
  for (const Saved *saved = SAVED; saved < SAVED + G_N_ELEMENTS(SAVED); saved++) {
    g_autoptr(GBytes) bytes = g_bytes_new_static(saved->bytes, saved->size);
    HsEncoding encoding;
    gsize length;
    g_autofree char *text = hs_text_decode(bytes, &encoding, &length, NULL);
    g_assert_cmpstr(text, ==, saved->text);
    g_assert_cmpint(encoding.charset, ==, saved->encoding.charset);
    g_assert_cmpint(encoding.bom, ==, saved->encoding.bom);
    g_autoptr(GBytes) again = hs_text_encode(text, length, encoding, NULL);
    g_assert_true(g_bytes_equal(bytes, again));
  }
}

static void test_binary_is_refused(void) {
  g_autoptr(GBytes) bytes = g_bytes_new_static(BYTES("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0\3\0"));
  g_autoptr(GError) error = NULL;
  g_assert_null(hs_text_decode(bytes, &(HsEncoding){0}, &(gsize){0}, &error));
  g_assert_error(error, HS_TEXT_ERROR, HS_TEXT_ERROR_BINARY);
}

static void test_code_page_names_what_it_lacks(void) {
  g_autoptr(GError) error = NULL;
  g_assert_null(
      hs_text_encode(BYTES("x\n≤"), (HsEncoding){HS_CHARSET_WINDOWS_1252, FALSE}, &error));
  g_assert_error(error, HS_TEXT_ERROR, HS_TEXT_ERROR_UNREPRESENTABLE);
  g_assert_nonnull(strstr(error->message, "≤"));
  g_assert_nonnull(strstr(error->message, "2"));
}

static void test_positions_count_characters(void) {
  g_autoptr(HsArena) arena = hs_arena_new();
  const HsSource *source = hs_source_new(arena, "f", BYTES("one\r\né×z\rlast"));
  g_assert_cmpstr(source->text, ==, "one\né×z\nlast");
  HsPosition position = hs_source_position(source, strchr(source->text, 'z') - source->text);
  g_assert_cmpuint(position.line, ==, 2);
  g_assert_cmpuint(position.column, ==, 3);
  g_assert_cmpstr(hs_span_text(arena, hs_source_line(source, 3)), ==, "last");
}

static void test_edits_come_in_any_order(void) {
  const HsEdit edits[] = {{4, 5, "E"}, {0, 0, "1"}, {0, 0, "2"}, {1, 3, ""}};
  g_autofree char *text = hs_edits_apply(BYTES("abcde"), edits, G_N_ELEMENTS(edits));
  g_assert_cmpstr(text, ==, "12adE");
}

/* Each fold as "first-last", with `c` if it is a comment; then each error's code. */
static void assert_folds(const char *text, const char *expected) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics sink = {.arena = arena};
  g_autoptr(GArray) folds =
      hs_folds_scan(hs_source_new(arena, "f", text, strlen(text)), "//", "-/", &sink);
  g_autoptr(GString) found = g_string_new(NULL);
  for (guint i = 0; i < folds->len; i++) {
    HsFold fold = g_array_index(folds, HsFold, i);
    g_string_append_printf(found, "%u-%u%s ", fold.first_line, fold.last_line,
                           fold.comment ? "c" : "");
  }
  HS_FOREACH (HsDiagnostic, error, sink.list)
    g_string_append_printf(found, "%s ", error->code);
  g_assert_cmpstr(g_strchomp(found->str), ==, expected);
}

static void test_folds_pair(void) {
  assert_folds("{{{ a\n  {{{// b\n  }}}\n{{{ // c\n}}}\n}}}", "1-6 2-3c 4-5c");
  assert_folds("{{{ a\n  {{{ half typed\n}}}\n", "1-3 fold.unclosed");
  assert_folds("x\n}}}\n", "fold.unopened");
  assert_folds("  {{{ a\nleft\n  }}}\n", "1-3 fold.inset");
}

static void test_rendering(void) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics sink = {.arena = arena};
  const HsSource *source = hs_source_new(arena, "f.hdl", BYTES("network\n  Café > Till\n"));
  HsDiagnostic *error = hs_error(&sink, (HsSpan){source, 18, 22}, "rule-1", "wrong");
  hs_fix_replace(error, error->span, "Safe", "mend it");
  g_autoptr(GString) text = g_string_new(NULL);
  hs_diagnostics_render(&sink, text);
  g_assert_cmpstr(text->str, ==,
                  "f.hdl:2:10: error: wrong [rule-1]\n"
                  "  Café > Till\n"
                  "         ^~~~\n"
                  "  fix: mend it\n");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/text/decoding-is-reversible", test_decoding_is_reversible);
  g_test_add_func("/text/binary-is-refused", test_binary_is_refused);
  g_test_add_func("/text/code-page-names-what-it-lacks", test_code_page_names_what_it_lacks);
  g_test_add_func("/text/positions-count-characters", test_positions_count_characters);
  g_test_add_func("/text/edits-come-in-any-order", test_edits_come_in_any_order);
  g_test_add_func("/text/folds-pair", test_folds_pair);
  g_test_add_func("/text/rendering", test_rendering);
  return g_test_run();
}
