/* Standard input is read as a source file is, however it is cut into pieces. */
#include "compiler-core/base/encoding.h"
#include "compiler-core/runtime/devices/decoder.h"
#include "tests/support/support.h"

#include <string.h>

#define SUM HS_SOURCE_ROOT "/tests/compiler-core/runtime/programs/sum.hpl"

static char *as_input(const char *bytes, gsize length, gsize piece, gboolean ends) {
  RtDecoder decoder = {0};
  RtBytes text = {0};
  for (gsize at = 0; at < length; at += piece)
    rt_decode(&decoder, bytes + at, MIN(piece, length - at), &text);
  if (ends)
    rt_decode(&decoder, "", 0, &text);
  char *result = g_strndup(text.count ? text.items : "", text.count);
  rt_free(decoder.pending.items);
  rt_free(text.items);
  return result;
}

static void assert_agrees(const char *bytes, gsize length) {
  g_autoptr(GBytes) file = g_bytes_new(bytes, length);
  g_autoptr(HsArena) arena = hs_arena_new();
  gsize size;
  g_autofree char *text = hs_text_decode(file, &(HsEncoding){0}, &size, NULL);
  const HsSource *source = hs_source_new(arena, "input", text, size);
  static const gsize PIECES[] = {1, 2, 3, 5, 4096};
  for (guint i = 0; i < G_N_ELEMENTS(PIECES); i++) {
    g_autofree char *input = as_input(bytes, length, PIECES[i], TRUE);
    g_assert_cmpstr(input, ==, source->text);
  }
}

static void assert_agrees_in(const char *charset, const char *mark, const char *text) {
  g_autofree char *marked = g_strconcat(mark, text, NULL);
  gsize length;
  g_autofree char *bytes = g_convert(marked, -1, charset, "UTF-8", NULL, &length, NULL);
  if (bytes)
    assert_agrees(bytes, length);
}

static void test_agrees_with_sources(void) {
  static const char *const CHARSETS[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "WINDOWS-1252"};
  static const char *const TEXTS[] = {
      "1\n2\n",
      "1\r\n2\r\n",
      "1\r2\r",
      "12",
      "a\r\r\n\n\rb",
      "plain\ncafé €\r\nÃ©\n",
      "a 😀 上\r\n\uFFFD\n",
      "1\n\uFEFF2\n",
  };
  for (guint i = 0; i < G_N_ELEMENTS(CHARSETS); i++)
    for (guint j = 0; j < G_N_ELEMENTS(TEXTS); j++) {
      assert_agrees_in(CHARSETS[i], "", TEXTS[j]);
      assert_agrees_in(CHARSETS[i], "\uFEFF", TEXTS[j]);
    }
  for (int byte = 0x80; byte <= 0xFF; byte++)
    assert_agrees((const char[]){'a', (char)byte, '\n'}, 3);
}

static void assert_decodes(const char *bytes, gsize length, gboolean ends, const char *wanted) {
  g_autofree char *input = as_input(bytes, length, 1, ends);
  g_assert_cmpstr(input, ==, wanted);
}

static void test_no_line_waits(void) {
  assert_decodes("\n", 1, FALSE, "\n");
  assert_decodes("1\r", 2, FALSE, "1\n");
  assert_decodes("\xE9\n", 2, FALSE, "é\n");
  assert_decodes("\xFF\xFEx\0\r\0", 6, FALSE, "x\n");
}

static void test_damaged_input(void) {
  assert_decodes("é\n\xE9\né", 7, TRUE, "é\né\né");
  assert_decodes("\xFF\xFE\x00\xD8x\0y", 7, TRUE, "\uFFFDx\uFFFD");
}

static void test_sum(void) {
  static const char *const INPUTS[] = {"\uFEFF1\n2\n", "1\r2\r", "1\r\n2", "1\xA0\n2\n"};
  for (guint i = 0; i < G_N_ELEMENTS(INPUTS); i++) {
    g_auto(HsOutcome) outcome = HS_TEST_HPLC(INPUTS[i], "run", SUM);
    g_assert_cmpstr(outcome.out, ==, "3\n");
  }
}

static void assert_shown(const char *input, const char *shown) {
  g_auto(HsOutcome) outcome = HS_TEST_HPLC(input, "run", "--word=16", SUM);
  g_assert_cmpint(outcome.status, ==, 3);
  if (!strstr(outcome.err, shown))
    g_test_fail_printf("wanted %s, but got %s", shown, outcome.err);
}

static void test_fault_shows_the_string(void) {
  g_autofree char *long_line = g_strnfill(5000, 'x');
  assert_shown("1\ntw\xF6\n", "the String \"twö\\n\" does not spell");
  assert_shown("\033[2J%s", "\"␛[2J%s\"");
  assert_shown("-70000\n", "\"-70000\"");
  assert_shown(long_line, "xx…\" does not spell");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/input/agrees-with-sources", test_agrees_with_sources);
  g_test_add_func("/input/no-line-waits", test_no_line_waits);
  g_test_add_func("/input/damaged-input", test_damaged_input);
  g_test_add_func("/input/sum", test_sum);
  g_test_add_func("/input/fault-shows-the-string", test_fault_shows_the_string);
  return g_test_run();
}
