/* What a replaced file keeps. tests/app/test-writing.c makes the writing fail. */
#include "compiler-core/base/path.h"
#include "compiler-core/base/replace.h"
#include "tests/support/support.h"

#include <errno.h>
#include <fcntl.h>
#include <grp.h>
#include <linux/posix_acl.h>
#include <linux/posix_acl_xattr.h>
#include <sys/wait.h>
#include <sys/xattr.h>
#include <unistd.h>

#define ACCESS_LIST "system.posix_acl_access"

enum { NOBODY = 65534 };

/* The owner and one other user may write, and the group may only read. */
static const struct {
  struct posix_acl_xattr_header header;
  struct posix_acl_xattr_entry entries[5];
} LIST = {{POSIX_ACL_XATTR_VERSION},
          {{ACL_USER_OBJ, 6, -1},
           {ACL_USER, 6, NOBODY},
           {ACL_GROUP_OBJ, 4, -1},
           {ACL_MASK, 6, -1},
           {ACL_OTHER, 0, -1}}};

static void replace(const char *path, const char *text, HsReplaceFlags flags) {
  g_autoptr(GError) error = NULL;
  hs_replace_file(path, text, strlen(text), flags, &error);
  g_assert_no_error(error);
}

static void assert_holds(const char *path, const char *wanted) {
  g_autofree char *text = hs_test_read(path);
  g_assert_cmpstr(text, ==, wanted);
}

static void assert_refused(const char *path, const char *reason) {
  g_autoptr(GError) error = NULL;
  g_assert_false(hs_replace_file(path, "new", 3, HS_REPLACE_PLAIN, &error));
  g_assert_nonnull(strstr(error->message, path));
  g_assert_nonnull(strstr(error->message, reason));
}

static struct stat status_of(const char *path) {
  struct stat status;
  g_assert_no_errno(stat(path, &status));
  return status;
}

static void test_mode_and_owner(void) {
  const char *path = hs_test_write("owned", "old", -1);
  if (geteuid() == 0)
    g_assert_no_errno(chown(path, NOBODY, NOBODY));
  g_assert_no_errno(chmod(path, 0640));
  struct stat before = status_of(path);
  replace(path, "new", HS_REPLACE_PLAIN);
  g_assert_cmpuint(status_of(path).st_mode, ==, before.st_mode);
  g_assert_cmpuint(status_of(path).st_uid, ==, before.st_uid);
  g_assert_cmpuint(status_of(path).st_gid, ==, before.st_gid);
  replace(path, "new", HS_REPLACE_EXECUTABLE);
  g_assert_cmpuint(status_of(path).st_mode & ALLPERMS, ==, 0750);
  umask(022);
  replace(hs_test_path("plain"), "", HS_REPLACE_PLAIN);
  replace(hs_test_path("private"), "", HS_REPLACE_PRIVATE);
  g_assert_cmpuint(status_of(hs_test_path("plain")).st_mode & ALLPERMS, ==, 0644);
  g_assert_cmpuint(status_of(hs_test_path("private")).st_mode & ALLPERMS, ==, 0600);
}

static void test_lists_and_attributes(void) {
  const char *listed = hs_test_write("lists/listed", "old", -1);
  const char *bare = hs_test_write("lists/bare", "old", -1);
  if (setxattr(listed, ACCESS_LIST, &LIST, sizeof LIST, 0) != 0 ||
      setxattr(listed, "user.note", "kept", 4, 0) != 0) {
    g_test_skip("the temporary folder has no access lists or extended attributes");
    return;
  }
  char value[sizeof LIST];
  replace(listed, "new", HS_REPLACE_PLAIN);
  g_assert_cmpint(getxattr(listed, ACCESS_LIST, value, sizeof value), ==, sizeof LIST);
  g_assert_cmpmem(value, sizeof value, &LIST, sizeof LIST);
  g_assert_cmpint(getxattr(listed, "user.note", value, sizeof value), ==, 4);
  g_assert_no_errno(
      setxattr(hs_test_path("lists"), "system.posix_acl_default", &LIST, sizeof LIST, 0));
  replace(bare, "new", HS_REPLACE_PLAIN);
  g_assert_cmpint(getxattr(bare, ACCESS_LIST, value, sizeof value), ==, -1);
}

static void test_links(void) {
  const char *link_path = hs_test_path("link"), *target = hs_test_path("target");
  g_assert_no_errno(symlink("middle", link_path));
  g_assert_no_errno(symlink("target", hs_test_path("middle")));
  g_autofree char *resolved = hs_path_resolve(link_path), *wanted = hs_path_resolve(target);
  g_assert_cmpstr(resolved, ==, wanted);
  g_assert_false(hs_replace_file(link_path, "new", 3, HS_REPLACE_ONLY_NEW, NULL));
  replace(link_path, "first", HS_REPLACE_PLAIN);
  g_assert_no_errno(link(target, hs_test_path("hard")));
  for (const char *const *text = (const char *const[]){"much longer", "", NULL}; *text; text++) {
    replace(link_path, *text, HS_REPLACE_PLAIN);
    assert_holds(hs_test_path("hard"), *text);
  }
  g_assert_true(g_file_test(link_path, G_FILE_TEST_IS_SYMLINK));
  g_assert_no_errno(symlink("loop", hs_test_path("loop")));
  assert_refused(hs_test_path("loop"), g_strerror(ELOOP));
  g_free(hs_path_resolve(hs_test_path("loop")));
}

static void test_long_name(void) {
  g_autofree char *name = g_strnfill(NAME_MAX, 'n');
  const char *path = hs_test_path(name);
  replace(path, "new", HS_REPLACE_PLAIN);
  replace(path, "newer", HS_REPLACE_PLAIN);
  g_assert_no_errno(link(path, hs_test_path("short")));
  replace(path, "newest", HS_REPLACE_PLAIN);
  assert_holds(hs_test_path("short"), "newest");
}

static void test_refusals(void) {
  const char *path = hs_test_write("read-only", "old", -1);
  g_assert_no_errno(chmod(path, 0444));
  assert_refused(path, "read-only");
  assert_holds(path, "old");
  gboolean permitted = access(path, W_OK) == 0;
  g_assert_cmpint(hs_replace_file(path, "new", 3, HS_REPLACE_AS_PERMITTED, NULL), ==, permitted);
  assert_holds(path, permitted ? "new" : "old");
  assert_refused(hs_test_path(""), "folder");
  assert_refused(hs_test_path("none/file"), g_strerror(ENOENT));
  assert_refused(hs_test_path("none/"), g_strerror(ENOENT));
  assert_refused("/dev/full", "the disk is full");
}

static void test_pipe_and_descriptor(void) {
  const char *pipe_path = hs_test_path("pipe"), *log = hs_test_write("log", "old ", -1);
  g_assert_no_errno(mkfifo(pipe_path, 0600));
  int reader = open(pipe_path, O_RDONLY | O_NONBLOCK), appender = open(log, O_WRONLY | O_APPEND);
  char bytes[8];
  replace(pipe_path, "new", HS_REPLACE_PLAIN);
  g_assert_cmpint(read(reader, bytes, sizeof bytes), ==, 3);
  g_autofree char *path = g_strdup_printf("/dev/fd/%d", appender);
  replace(path, "new", HS_REPLACE_PLAIN);
  assert_holds(log, "old new");
  close(reader);
  close(appender);
}

/* Nothing is refused to root, so a child takes another identity. */
static void replace_as_a_user(const char *path, HsReplaceFlags flags) {
  pid_t child = fork();
  if (child == 0) {
    if (geteuid() == 0 && (setgroups(0, NULL) != 0 || setgid(NOBODY) != 0 || setuid(NOBODY) != 0))
      _exit(2);
    _exit(!hs_replace_file(path, "new", 3, flags, NULL));
  }
  int status;
  g_assert_cmpint(waitpid(child, &status, 0), ==, child);
  g_assert_cmpint(status, ==, 0);
  assert_holds(path, "new");
}

static void test_folder_or_file_of_another(void) {
  static const mode_t MODES[] = {0555, 0777, 01777};
  g_assert_no_errno(chmod(hs_test_path(""), 0755));
  for (guint i = 0; i < G_N_ELEMENTS(MODES); i++) {
    const char *path = hs_test_write("shared/file", "older", -1);
    g_assert_no_errno(chmod(path, 0666));
    g_assert_no_errno(chmod(hs_test_path("shared"), MODES[i]));
    replace_as_a_user(path, HS_REPLACE_PLAIN);
    g_assert_cmpuint(status_of(path).st_uid, ==, geteuid());
    g_assert_no_errno(chmod(hs_test_path("shared"), 0700));
    g_assert_no_errno(unlink(path));
    g_assert_no_errno(rmdir(hs_test_path("shared")));
  }
}

static void test_output_that_may_not_be_written(void) {
  static const mode_t MODES[] = {0644, 0444, 0400};
  g_assert_no_errno(chmod(hs_test_path(""), 0755));
  for (guint i = 0; i < G_N_ELEMENTS(MODES); i++) {
    const char *path = hs_test_write("outputs/file", "older", -1);
    g_assert_no_errno(chmod(path, MODES[i]));
    g_assert_no_errno(chmod(hs_test_path("outputs"), 0777));
    replace_as_a_user(path, HS_REPLACE_OUTPUT | HS_REPLACE_EXECUTABLE);
    g_assert_true(status_of(path).st_mode & S_IXUSR);
    g_assert_no_errno(unlink(path));
  }
}

static void test_relative_state_home(void) {
  g_autofree char *path = hs_path_in_state("drafts", "one");
  g_assert_cmpstr(path, ==, hs_test_path(".local/state/honeysuckle/drafts/one"));
  hs_path_ignore_relative_bases();
  g_assert_null(g_getenv("XDG_STATE_HOME"));
}

int main(int argc, char **argv) {
  g_setenv("HOME", hs_test_path(""), TRUE);
  g_setenv("XDG_STATE_HOME", "relative", TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/replace/mode-and-owner", test_mode_and_owner);
  g_test_add_func("/replace/lists-and-attributes", test_lists_and_attributes);
  g_test_add_func("/replace/links", test_links);
  g_test_add_func("/replace/long-name", test_long_name);
  g_test_add_func("/replace/refusals", test_refusals);
  g_test_add_func("/replace/pipe-and-descriptor", test_pipe_and_descriptor);
  g_test_add_func("/replace/folder-or-file-of-another", test_folder_or_file_of_another);
  g_test_add_func("/replace/output-that-may-not-be-written", test_output_that_may_not_be_written);
  g_test_add_func("/replace/relative-state-home", test_relative_state_home);
  return g_test_run();
}
