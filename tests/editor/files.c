/* What is read is written back, and what is stored beside a file is read again. */
#include "editor/folds.h"
#include "editor/state.h"
#include "tests/editor/sheet.h"
#include "tests/support/support.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

static HsDocument *load(const char *path) {
  g_autoptr(GError) error = NULL;
  g_autofree char *digest = NULL;
  g_autoptr(HsContent) content = hs_disk_read(path, &digest, &error);
  g_assert_no_error(error);
  HsDocument *document = hs_document_new(NULL);
  hs_document_load(document, content);
  return document;
}

static gboolean save(HsDocument *document, const char *path, const char *digest, GError **error) {
  g_autoptr(HsContent) content = hs_document_dup_content(document);
  g_autofree char *written = hs_disk_write(path, content, digest, error);
  return written != NULL;
}

static void assert_round_trip(const char *charset, const char *bom, const char *rest) {
  g_autofree char *before = g_strconcat(bom, "a", rest, NULL);
  g_autofree char *after = g_strconcat(bom, "é", rest, NULL);
  gsize length, wanted_length;
  g_autofree char *bytes = g_convert(before, -1, charset, "UTF-8", NULL, &length, NULL);
  g_autofree char *wanted = g_convert(after, -1, charset, "UTF-8", NULL, &wanted_length, NULL);
  const char *path = hs_test_write("form.hpl", bytes, length);
  g_autoptr(HsDocument) document = load(path);
  hs_document_apply(document, &(HsEdit){0, 1, "é"}, 1);
  g_assert_true(save(document, path, NULL, NULL));
  g_autofree char *saved = NULL;
  g_assert_true(g_file_get_contents(path, &saved, &length, NULL));
  g_assert_cmpmem(saved, length, wanted, wanted_length);
}

static void test_every_form(void) {
  static const char *const charsets[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
  static const char *const rests[] = {"bc\nd×\n", "bc\r\nd×\r\n", "bc\rd×", "bc\r\n\nd×\r\r\ne"};
  for (guint i = 0; i < G_N_ELEMENTS(charsets); i++)
    for (guint j = 0; j < G_N_ELEMENTS(rests); j++) {
      assert_round_trip(charsets[i], "", rests[j]);
      assert_round_trip(charsets[i], "\uFEFF", rests[j]);
    }
}

static void test_link_and_permissions(void) {
  const char *path = hs_test_write("target.hpl", "old\n", -1), *link = hs_test_path("link.hpl");
  g_assert_no_errno(g_chmod(path, 0640));
  g_assert_no_errno(symlink("target.hpl", link));
  g_autoptr(HsDocument) document = hs_document_new("new\n");
  g_assert_true(save(document, link, NULL, NULL));
  GStatBuf status;
  g_assert_no_errno(g_lstat(path, &status));
  g_assert_cmpint(status.st_mode & 0777, ==, 0640);
  g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));

  g_autoptr(GError) error = NULL;
  hs_document_set_text(document, "newer\n");
  g_assert_false(save(document, link, "the digest of something else", &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG);
  g_autofree char *text = hs_test_read(path);
  g_assert_cmpstr(text, ==, "new\n");
}

/* These records are as version 1 wrote them, and must be read by every later release. */
static void test_fold_state_version_1(void) {
  g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA1, "file:///a.hpl", -1);
  g_autofree char *name = g_strdup_printf("state/honeysuckle/folds/%s.json", digest);
  hs_test_write(name, "{\"version\":1,\"uri\":\"file:///a.hpl\",\"closed\":[\"2 same\"]}", -1);
  g_autoptr(GPtrArray) closed = hs_fold_state_read("file:///a.hpl");
  g_autoptr(Sheet) sheet = sheet_new("added\n{{{ same\na\n}}}\n{{{ same\nb\n}}}\n");
  hs_folds_close_listed(sheet->document, closed);
  g_assert_cmpstr(sheet_shown(sheet), ==, "added\n{{{ same\na\n}}}\n... same\n");
}

static void test_draft_version_1(void) {
  hs_test_write("state/honeysuckle/drafts/first.json",
                "{\"version\":1,\"uri\":\"file:///a.hdl\",\"closed\":[],\"digest\":null,"
                "\"charset\":\"UTF-16LE\",\"bom\":true,\"text\":\"network\\r\\n  Café\\n\"}",
                -1);
  const char *later = hs_test_write("state/honeysuckle/drafts/later.json", "{\"version\":99}", -1);
  g_autoptr(GPtrArray) works = hs_draft_claim_all();
  g_assert_cmpuint(works->len, ==, 1);
  const HsWork *work = works->pdata[0];
  g_autoptr(GString) text = hs_content_join(work->content);
  g_assert_cmpstr(text->str, ==, "network\r\n  Café\n");
  g_assert_cmpstr(work->uri, ==, "file:///a.hdl");
  g_assert_cmpint(work->content->encoding.charset, ==, HS_CHARSET_UTF16_LE);
  g_assert_true(g_file_test(later, G_FILE_TEST_EXISTS));
}

void add_file_tests(void) {
  g_test_add_func("/editor/files/every-form", test_every_form);
  g_test_add_func("/editor/files/link-and-permissions", test_link_and_permissions);
  g_test_add_func("/editor/files/fold-state-version-1", test_fold_state_version_1);
  g_test_add_func("/editor/files/draft-version-1", test_draft_version_1);
}
