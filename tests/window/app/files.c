/* Opening, saving and closing, and what goes wrong with them. */
#include <glib/gstdio.h>
#include <unistd.h>

#include "app/window/saving.h"
#include "app/window/settings.h"
#include "app/window/window-private.h"
#include "compiler-core/base/limits.h"
#include "tests/window/app/tests.h"

#define DESIGN "network\n  Sale > Till\n"

static void add_comment(HsPage *page, const char *words) {
  hs_test_app_go_after(page, "Till");
  hs_test_type(" //");
  hs_test_type(words);
}

static void test_save_and_close(void) {
  HsWindow *window = hs_test_app_start();
  hs_test_keys("ctrl+shift+n");
  hs_test_type("\nSale > Till ");
  hs_test_keys("ctrl+w");
  HS_WAIT_FOR_TEXT("Save Changes?");
  hs_test_app_portray(window, "close-question");
  answer_dialog(window, "Cancel");
  hs_test_keys("ctrl+s");
  hs_test_app_choose(window, "café design");
  HS_WAIT_UNTIL(!hs_page_has_unsaved_work(hs_window_get_page(window)));
  g_assert_cmpstr(read_scratch("café design.hdl"), ==, "network\n  Sale > Till \n");

  add_comment(hs_window_get_page(window), "lost");
  hs_test_keys("ctrl+w");
  answer_dialog(window, "Discard");
  hs_test_click_text(window, "café design.hdl");
  HS_WAIT_UNTIL(hs_window_get_page(window));
  g_assert_null(strstr(hs_test_app_text(hs_window_get_page(window)), "lost"));
  add_comment(hs_window_get_page(window), "kept");
  hs_test_keys("ctrl+w");
  answer_dialog(window, "Save");
  HS_WAIT_UNTIL(!hs_window_get_page(window));
  g_assert_nonnull(strstr(read_scratch("café design.hdl"), "kept"));
  hs_test_app_end(window);
}

static void test_failed_save_keeps_work(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "gone/shop.hdl", DESIGN);
  add_comment(page, "mine");
  g_autofree char *folder = hs_test_scratch_path("gone");
  g_assert_no_errno(g_remove(hs_page_get_path(page)));
  g_assert_no_errno(g_rmdir(folder));
  g_free(hs_test_scratch_file("gone", "now a file"));
  hs_test_keys("ctrl+w");
  answer_dialog(NULL, "Save");
  HS_WAIT_FOR_TEXT("Could Not Save");
  answer_dialog(window, "Cancel");
  g_assert_true(hs_window_get_page(window) == page);
  g_assert_nonnull(strstr(hs_test_app_text(page), "mine"));
  hs_test_app_end(window);
}

static void test_change_on_disk(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "shared.hdl", DESIGN);
  g_free(hs_test_scratch_file("shared.hdl", DESIGN "  Refund > Till\n"));
  HS_WAIT_UNTIL(strstr(hs_test_app_text(page), "Refund"));

  add_comment(page, "mine");
  g_free(hs_test_scratch_file("shared.hdl", DESIGN "// theirs\n"));
  HS_WAIT_FOR_TEXT("Another program has changed this file");
  hs_test_app_portray(window, "changed-on-disk");
  hs_test_keys("ctrl+s");
  answer_dialog(window, "Cancel");
  g_assert_cmpstr(read_scratch("shared.hdl"), ==, DESIGN "// theirs\n");
  hs_test_keys("ctrl+s");
  answer_dialog(window, "Overwrite");
  HS_WAIT_UNTIL(strstr(read_scratch("shared.hdl"), "mine"));
  HS_WAIT_UNTIL(!hs_test_find_text(window, "Another program has changed this file"));
  hs_test_app_end(window);
}

static void test_encoding_and_line_ends(void) {
  HsWindow *window = hs_test_app_start();
  hs_test_app_open(window, "dos.hdl", "\xef\xbb\xbfnetwork\r\n  Sale > Till\r\n");
  hs_test_click_text(window, "CRLF");
  hs_test_click_text(window, "LF (Unix)");
  hs_test_click_text(window, "UTF-8 with BOM");
  hs_test_click_text(window, "Windows-1252");
  hs_test_keys("ctrl+s");
  HS_WAIT_UNTIL(g_str_equal(read_scratch("dos.hdl"), DESIGN));
  hs_test_app_end(window);
}

static void assert_refused(HsWindow *window, const char *path, const char *words) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  hs_window_open(window, file, 0);
  HS_WAIT_FOR_TEXT(words);
  g_assert_null(hs_window_get_page(window));
}

static void test_refusals(void) {
  HsWindow *window = hs_test_app_start();
  g_autofree char *path = hs_test_scratch_file("odd.hpl", "\177ELF\2\1\1");
  g_assert_no_errno(truncate(path, 4096));
  assert_refused(window, path, "binary");
  g_assert_no_errno(truncate(path, HS_LIMIT_FILE_BYTES + 1));
  assert_refused(window, path, "limit");
  assert_refused(window, g_get_home_dir(), "folder");
  hs_test_app_end(window);
}

static void test_tabs_are_restored(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *first = hs_test_app_open(window, "first.hdl", DESIGN);
  hs_test_app_open(window, "second.hdl", DESIGN);
  hs_test_keys("ctrl+Page_Up ctrl+b");
  g_assert_true(hs_window_get_page(window) == first);
  hs_test_keys("ctrl+q");
  HS_WAIT_UNTIL(!hs_test_find_type(NULL, HS_TYPE_WINDOW));

  g_application_activate(g_application_get_default());
  HS_WAIT_UNTIL((window = HS_WINDOW(hs_test_find_type(NULL, HS_TYPE_WINDOW))));
  HS_WAIT_UNTIL(window->page && g_queue_is_empty(&window->openings));
  HS_WAIT_FOR_TEXT("second.hdl");
  g_assert_cmpstr(hs_page_get_name(hs_window_get_page(window)), ==, "first.hdl");
  g_assert_nonnull(hs_test_find_named(window, "sidebar"));
  hs_test_app_end(window);
}

static GSubprocess *launch(const char *title, const char *line, const char *path) {
  g_autoptr(GError) error = NULL;
  const char *honeysuckle = g_test_get_filename(G_TEST_BUILT, "..", "app", "honeysuckle", NULL);
  GSubprocess *program = g_subprocess_new(0, &error, honeysuckle, line, path, NULL);
  g_assert_no_error(error);
  hs_test_xdotool((const char *[]){"search", "--sync", "--onlyvisible", "--name", title,
                                   "windowactivate", "--sync", NULL});
  return program;
}

static gboolean is_in_a_draft(const char *words) {
  g_autofree char *folder = hs_test_scratch_path(".local/state/honeysuckle/drafts");
  g_autoptr(GDir) drafts = g_dir_open(folder, 0, NULL);
  for (const char *name; drafts && (name = g_dir_read_name(drafts));) {
    g_autofree char *draft = g_build_filename(".local/state/honeysuckle/drafts", name, NULL);
    if (g_str_has_suffix(name, ".json") && strstr(read_scratch(draft), words))
      return TRUE;
  }
  return FALSE;
}

static void test_command_line_and_recovery(void) {
  g_autofree char *path = hs_test_scratch_file("real.hdl", DESIGN "\n  Refund > Till\n");
  g_autoptr(GSubprocess) killed = launch("real.hdl", "+3", path);
  hs_test_type("// precious");
  HS_WAIT_UNTIL(is_in_a_draft("precious"));
  g_subprocess_force_exit(killed);
  g_assert_true(g_subprocess_wait(killed, NULL, NULL));
  g_assert_cmpint(g_subprocess_get_term_sig(killed), ==, SIGKILL);

  HsWindow *window = hs_test_app_start();
  HS_WAIT_FOR_TEXT("has been recovered");
  hs_test_keys("ctrl+s");
  HS_WAIT_UNTIL(g_str_equal(read_scratch("real.hdl"), DESIGN "// precious\n  Refund > Till\n"));
  HS_WAIT_UNTIL(!is_in_a_draft("precious"));
  hs_test_app_end(window);
}

static void test_links_share_a_tab(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "links/real.hdl", DESIGN);
  g_autofree char *soft = hs_test_scratch_path("links/soft.hdl");
  g_autofree char *hard = hs_test_scratch_path("links/hard.hdl");
  g_assert_no_errno(symlink("real.hdl", soft));
  g_assert_no_errno(link(hs_page_get_path(page), hard));
  for (char **path = (char *[]){soft, hard, NULL}; *path; path++) {
    g_autoptr(GFile) file = g_file_new_for_path(*path);
    hs_window_open(window, file, 0);
    HS_WAIT_UNTIL(g_queue_is_empty(&window->openings));
    g_assert_cmpint(adw_tab_view_get_n_pages(window->tabs), ==, 1);
  }
  add_comment(page, "both");
  hs_test_keys("ctrl+s");
  HS_WAIT_UNTIL(strstr(read_scratch("links/hard.hdl"), "both"));
  hs_test_app_end(window);
}

static void save_over(const char *name) {
  hs_test_keys("ctrl+shift+s");
  hs_test_app_choose_existing(name);
}

static void test_save_as_an_open_file(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *target = hs_test_app_open(window, "over/target.hdl", DESIGN);
  g_autofree char *soft = hs_test_scratch_path("over/soft.hdl");
  g_assert_no_errno(symlink("target.hdl", soft));
  hs_document_set_text(hs_page_get_document(target), DESIGN "// precious\n");
  HsPage *page = hs_test_app_open(window, "over/new.hdl", "network\n  New > Till\n");
  save_over("over/soft.hdl");
  HS_WAIT_FOR_TEXT("has unsaved changes in another tab");
  hs_test_app_portray(window, "open-in-another-tab");
  answer_dialog(window, "Cancel");
  g_assert_cmpstr(read_scratch("over/target.hdl"), ==, DESIGN);

  hs_save_async(target, FALSE, NULL, NULL);
  HS_WAIT_UNTIL(!hs_page_has_unsaved_work(target));
  save_over("over/soft.hdl");
  HS_WAIT_UNTIL(adw_tab_view_get_n_pages(window->tabs) == 1);
  g_assert_true(hs_window_get_page(window) == page);
  g_assert_cmpstr(read_scratch("over/target.hdl"), ==, "network\n  New > Till\n");
  hs_test_app_end(window);
}

static void rename_at_caret(const char *changed_import, const char *name) {
  hs_test_keys("F2");
  HS_WAIT_FOR_TEXT("in every file that uses it");
  if (changed_import)
    g_free(hs_test_scratch_file("pull/Lib.hpl", changed_import));
  hs_test_focus(GTK_WINDOW(hs_test_find_type(NULL, ADW_TYPE_MESSAGE_DIALOG)));
  hs_test_type(name);
}

static void test_import_changes_on_disk(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(
      window, "pull/Main.hpl",
      "collection Main\n  imports\n    value one from Lib\n  Natural value n is one\n");
  g_assert_cmpuint(hs_test_app_wait(page)->diagnostics.errors, ==, 1);
  g_free(hs_test_scratch_file("pull/Lib.hpl", "collection Lib\n  Natural value one is 1\n"));
  HS_WAIT_UNTIL(hs_page_get_analysis(page)->diagnostics.errors == 0);

  hs_test_app_go_after(page, "is on");
  rename_at_caret("collection Lib\n  Natural value ten is 10\n  Natural value one is 1\n", "uno\n");
  HS_WAIT_FOR_TEXT("has changed meanwhile");
  hs_test_app_portray(window, "changed-meanwhile");
  g_assert_null(strstr(hs_test_app_text(page), "uno"));
  hs_test_focus(GTK_WINDOW(window));
  hs_test_app_go_after(page, "is on");
  rename_at_caret(NULL, "uno\n");
  hs_test_click_text(window, "Save All");
  HS_WAIT_UNTIL(strstr(read_scratch("pull/Lib.hpl"), "ten is 10\n  Natural value uno is 1"));
  hs_test_app_end(window);
}

/* A write through a link in another folder raises no event for the page's own name. */
static void write_unnoticed(HsPage *page, const char *text) {
  g_autofree char *other = hs_test_scratch_path("other-name");
  g_assert_no_errno(link(hs_page_get_path(page), other));
  g_assert_true(g_file_set_contents_full(other, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  g_assert_no_errno(g_remove(other));
}

static void test_no_edit_of_stale_text(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "quiet/shop.hdl", DESIGN);
  write_unnoticed(page, "network\n  Sale > Bank\n");
  g_signal_emit_by_name(hs_page_get_diagram(page), "edit", &(HsEdit){17, 21, "Safe"}, 1, "");
  /* The main thread has not waited for the disk. */
  g_assert_cmpstr(hs_test_app_text(page), ==, DESIGN);
  HS_WAIT_FOR_TEXT("has changed meanwhile");
  g_assert_cmpstr(hs_test_app_text(page), ==, "network\n  Sale > Bank\n");
  hs_test_app_wait(page);
  write_unnoticed(page, "network\n  Refund>Bank\n");
  g_action_group_activate_action(G_ACTION_GROUP(window), "format", NULL);
  HS_WAIT_UNTIL(g_str_equal(hs_test_app_text(page), "network\n  Refund > Bank\n"));
  hs_test_app_end(window);
}

static void test_tab_closes_during_check(void) {
  HsWindow *window = hs_test_app_start();
  HsPage *page = hs_test_app_open(window, "closing.hdl", "network\n  Sale>Till\n");
  g_signal_emit_by_name(hs_page_get_diagram(page), "edit", &(HsEdit){15, 19, "Safe"}, 1, "");
  g_action_group_activate_action(G_ACTION_GROUP(window), "format", NULL);
  g_autoptr(HsDocument) document = g_object_ref(hs_page_get_document(page));
  g_object_add_weak_pointer(G_OBJECT(page), (gpointer *)&page);
  g_action_group_activate_action(G_ACTION_GROUP(window), "close-page", NULL);
  HS_WAIT_UNTIL(!page);
  g_assert_false(hs_document_is_modified(document));
  hs_test_app_end(window);
}

void add_file_tests(void) {
  g_test_add_func("/window/files/save-and-close", test_save_and_close);
  g_test_add_func("/window/files/failed-save-keeps-work", test_failed_save_keeps_work);
  g_test_add_func("/window/files/change-on-disk", test_change_on_disk);
  g_test_add_func("/window/files/encoding-and-line-ends", test_encoding_and_line_ends);
  g_test_add_func("/window/files/links-share-a-tab", test_links_share_a_tab);
  g_test_add_func("/window/files/save-as-an-open-file", test_save_as_an_open_file);
  g_test_add_func("/window/files/import-changes-on-disk", test_import_changes_on_disk);
  g_test_add_func("/window/files/no-edit-of-stale-text", test_no_edit_of_stale_text);
  g_test_add_func("/window/files/tab-closes-during-check", test_tab_closes_during_check);
  g_test_add_func("/window/files/refusals", test_refusals);
  g_test_add_func("/window/files/tabs-are-restored", test_tabs_are_restored);
  g_test_add_func("/window/files/command-line-and-recovery", test_command_line_and_recovery);
}
