#include "tests/support/support.h"

#include "compiler-core/base/render.h"

#include <ftw.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OPEN_FOLDERS = 16 };

static char *scratch;

static char *take_text(GBytes *bytes) {
  gsize size;
  const char *data = g_bytes_get_data(bytes, &size);
  char *text = g_strndup(size > 0 ? data : "", size);
  g_bytes_unref(bytes);
  return text;
}

HsOutcome hs_test_run(const char *input, const char *const *argv) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_subprocess_launcher_set_stdin_file_path(launcher,
                                            hs_test_write("input", input ? input : "", -1));
  g_autoptr(GSubprocess) child = g_subprocess_launcher_spawnv(launcher, argv, &error);
  g_assert_no_error(error);
  GBytes *out, *err;
  g_subprocess_communicate(child, NULL, NULL, &out, &err, &error);
  g_assert_no_error(error);
  int status = g_subprocess_get_if_exited(child) ? g_subprocess_get_exit_status(child)
                                                 : 128 + g_subprocess_get_term_sig(child);
  HsOutcome outcome = {status, take_text(out), take_text(err)};
  /* GLib ends a process at a fatal message with SIGTRAP or SIGABRT. */
  if (status == HS_SANITIZER_STATUS || status == 128 + SIGTRAP || status == 128 + SIGABRT) {
    g_printerr("%s", outcome.err);
    g_test_fail_printf("%s was stopped by a sanitizer, a critical or an assertion", argv[0]);
  }
  return outcome;
}

void hs_outcome_clear(HsOutcome *outcome) {
  g_free(outcome->out);
  g_free(outcome->err);
}

const char *hs_test_hplc(void) {
  return HS_BUILD_ROOT "/app/hplc";
}

static int remove_entry(const char *path, const struct stat *status G_GNUC_UNUSED,
                        int kind G_GNUC_UNUSED, struct FTW *walk G_GNUC_UNUSED) {
  return remove(path);
}

static void remove_scratch(void) {
  nftw(scratch, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

const char *hs_test_path(const char *name) {
  if (!scratch) {
    scratch = g_dir_make_tmp("honeysuckle-test-XXXXXX", NULL);
    g_assert_nonnull(scratch);
    atexit(remove_scratch);
  }
  g_autofree char *path = g_build_filename(scratch, name, NULL);
  return g_intern_string(path);
}

const char *hs_test_write(const char *name, const char *content, gssize length) {
  const char *path = hs_test_path(name);
  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(GError) error = NULL;
  g_mkdir_with_parents(folder, 0700);
  remove(path);
  g_file_set_contents_full(path, content, length, G_FILE_SET_CONTENTS_NONE, 0600, &error);
  g_assert_no_error(error);
  return path;
}

char *hs_test_read(const char *path) {
  g_autoptr(GError) error = NULL;
  char *content = NULL;
  g_file_get_contents(path, &content, NULL, &error);
  g_assert_no_error(error);
  return content;
}

static void find(const char *folder, const char *const *suffixes, GPtrArray *paths) {
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  for (const char *name; listing && (name = g_dir_read_name(listing));) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    find(path, suffixes, paths);
    for (const char *const *suffix = suffixes; *suffix; suffix++)
      if (g_str_has_suffix(name, *suffix))
        g_ptr_array_add(paths, g_strdup(path));
  }
}

static int compare_paths(gconstpointer a, gconstpointer b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

static char **find_in(const char *const *folders, const char *const *suffixes) {
  GPtrArray *paths = g_ptr_array_new();
  for (; *folders; folders++) {
    g_autofree char *root = g_build_filename(HS_SOURCE_ROOT, *folders, NULL);
    find(root, suffixes, paths);
  }
  g_assert_cmpuint(paths->len, >, 0);
  g_ptr_array_sort(paths, compare_paths);
  g_ptr_array_add(paths, NULL);
  return (char **)g_ptr_array_free(paths, FALSE);
}

char **hs_test_find(const char *folder, const char *const *suffixes) {
  return find_in((const char *const[]){folder, NULL}, suffixes);
}

char **hs_test_sources(void) {
  return find_in((const char *const[]){"tests/cases", "data/examples", NULL},
                 (const char *const[]){".hpl", ".hdl", NULL});
}

HsAnalysis *hs_test_analyse(const char *path, const char *text) {
  g_autoptr(GError) error = NULL;
  HsAnalysis *analysis = hs_analyse(&(HsRequest){.path = path, .text = text}, NULL, &error);
  g_assert_no_error(error);
  return analysis;
}

const HsDiagnostic *hs_test_diagnostic(const HsDiagnostics *sink, HsSeverity severity,
                                       const char *code) {
  HS_FOREACH (const HsDiagnostic, diagnostic, sink->list)
    if (diagnostic->severity == severity && hs_diagnostic_is(diagnostic, code))
      return diagnostic;
  return NULL;
}

void hs_test_assert_diagnosed(const HsDiagnostics *sink, gboolean holds, const char *wanted) {
  if (holds)
    return;
  g_autoptr(GString) text = g_string_new(NULL);
  hs_diagnostics_render(sink, text);
  fprintf(stderr, "wanted %s, but got:\n%s", wanted, text->len ? text->str : "no diagnostic\n");
  g_test_fail_printf("wanted %s", wanted);
}
