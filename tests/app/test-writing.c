/* Each writer under a full disk, a limit on file size and a kill; and what an output may replace.
 * The editor's writers are run by starting this program again, with the name of one. */
#include "compiler-core/base/path.h"
#include "editor/state.h"
#include "tests/support/support.h"

#include <signal.h>
#include <unistd.h>

#define PROGRAM "collection Idle\n  process main is\n    skip\n"
#define DESIGN "network\n  One>Two\n"
/* The name is the digest of "A". */
#define FOLDS "state/honeysuckle/folds/6dcd4ce23d88e2ee9568ba546c007c63d9131c1b.json"
#define FAULT_AT(step, fault)                                                                      \
  "LD_PRELOAD=\"$FAILING_DISK\" HS_DISK_STEP=" step " HS_DISK_FAULT=" fault

enum { MOST_STEPS = 40 };

typedef struct {
  const char *name;
  const char *command; /* For a shell in the folder of the target. */
  const char *target;
  const char *old;   /* NULL if there is no file beforehand. */
  gboolean silent;   /* It reports no failure. */
  gboolean thorough; /* It is also made to fail at every step. */
} Writer;

static const Writer WRITERS[] = {
    {"fmt", "\"$HPLC\" fmt f.hdl", "f.hdl", .old = DESIGN, .thorough = TRUE},
    {"draw", "\"$HPLC\" draw ../d.hdl -o f.svg", "f.svg", .old = "<svg/>"},
    {"skeleton", "\"$HPLC\" skeleton ../d.hdl -o f.hpl", "f.hpl", .old = NULL, .thorough = TRUE},
    {"emit-c", "\"$HPLC\" build ../p.hpl --emit-c -o f.c", "f.c", .old = "old"},
    {"emit-ir", "\"$HPLC\" build ../p.hpl --emit-ir -o f.ir", "f.ir", .old = "old"},
    {"build", "\"$HPLC\" build ../p.hpl -o f.out", "f.out", .old = "old"},
    {"save", "\"$SELF\" save f.hpl", "f.hpl", .old = "a text that is longer than the new one"},
    {"folds", "\"$SELF\" folds A", FOLDS, .old = "{}", .silent = TRUE},
    {"draft", "\"$SELF\" draft A", "state/honeysuckle/drafts/d.json",
     .old = "{\"version\":1,\"text\":\"old\"}"},
};

static int write_as_the_editor(const char *what, const char *name) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HsContent) content = hs_content_new("new\n", 4, (HsEncoding){0});
  g_autoptr(GPtrArray) closed = g_ptr_array_new();
  g_ptr_array_add(closed, (char *)"1 fold");
  if (g_str_equal(what, "save")) {
    g_free(hs_disk_write(name, content, NULL, &error));
  } else if (g_str_equal(what, "folds")) {
    hs_fold_state_write(name, closed);
  } else {
    g_autoptr(GPtrArray) works = hs_draft_claim_all();
    const HsWork *work = works->pdata[0];
    hs_draft_write(&(HsWork){.content = content, .closed = closed, .draft = work->draft}, &error);
  }
  if (error)
    g_printerr("%s\n", error->message);
  return error ? 2 : 0;
}

static HsOutcome run_shell(const char *script) {
  g_autofree char *whole = g_strdup_printf("cd \"$HS_DISK_FOLDER\" && %s", script);
  return hs_test_run(NULL, (const char *const[]){"sh", "-c", whole, NULL});
}

static void assert_shell(const char *script) {
  g_auto(HsOutcome) outcome = run_shell(script);
  if (outcome.status != 0)
    g_test_fail_printf("%s: status %d: %s", script, outcome.status, outcome.err);
}

static const char *in_folder(const char *name) {
  g_autofree char *path = g_build_filename("folder", name, NULL);
  return hs_test_path(path);
}

static GBytes *content_of(const char *path) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  return g_file_load_bytes(file, NULL, NULL, NULL);
}

static gboolean holds(const char *path, const char *text) {
  g_autoptr(GBytes) found = content_of(path);
  g_autoptr(GBytes) wanted = text ? g_bytes_new_static(text, strlen(text)) : NULL;
  return found && wanted ? g_bytes_equal(found, wanted) : found == wanted;
}

static HsOutcome attempt(const Writer *writer, gboolean linked, const char *preamble) {
  assert_shell("find . -mindepth 1 -delete");
  g_autofree char *name = g_build_filename("folder", writer->target, NULL);
  if (writer->old)
    hs_test_write(name, writer->old, -1);
  unlink(hs_test_path("other-name"));
  if (linked)
    g_assert_no_errno(link(in_folder(writer->target), hs_test_path("other-name")));
  g_autofree char *script = g_strconcat(preamble, " ", writer->command, NULL);
  return run_shell(script);
}

/* The one other file beside the target, apart from a draft's lock; or NULL. */
static char *find_leftover(const Writer *writer) {
  g_autofree char *folder = g_path_get_dirname(in_folder(writer->target));
  g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
  char *found = NULL;
  for (const char *name; (name = g_dir_read_name(listing));) {
    if (!g_str_has_suffix(writer->target, name) && !g_str_has_suffix(name, ".lock")) {
      g_assert_null(found);
      found = g_build_filename(folder, name, NULL);
    }
  }
  return found;
}

/* Returns whether the writer came through. */
static gboolean assert_nothing_lost(const Writer *writer, gboolean linked, GBytes *whole,
                                    const char *preamble) {
  g_test_message("%s %s", preamble, writer->command);
  g_auto(HsOutcome) outcome = attempt(writer, linked, preamble);
  const char *path = in_folder(writer->target);
  g_autoptr(GBytes) now = content_of(path);
  g_autofree char *leftover = find_leftover(writer), *name = g_path_get_basename(path);
  gboolean killed = outcome.status == 128 + SIGKILL, is_new = now && g_bytes_equal(now, whole);
  g_assert_true(!linked || hs_path_same_file(path, hs_test_path("other-name")));
  if (leftover) {
    g_assert_true(linked && holds(leftover, writer->old));
    g_assert_true(killed || writer->silent || strstr(outcome.err, strrchr(leftover, '/') + 1));
    g_assert_true(killed || strstr(preamble, "=full"));
  } else {
    g_assert_true(is_new ? killed || outcome.status == 0 : holds(path, writer->old));
  }
  if (!killed && !writer->silent && (leftover || !is_new)) {
    g_assert_cmpint(outcome.status, ==, 2);
    g_assert_nonnull(strstr(outcome.err, name));
  }
  return is_new && !killed && !leftover;
}

/* The writer may come through a failed sync of the folder, so it has to come through twice. */
static void fail_at_each_step(const Writer *writer, gboolean linked, GBytes *whole,
                              const char *fault) {
  guint step = 1;
  for (guint successes = 0; successes < 2; step++) {
    g_assert_cmpuint(step, <, MOST_STEPS);
    g_autofree char *preamble = g_strdup_printf(FAULT_AT("%u", "%s"), step, fault);
    successes = assert_nothing_lost(writer, linked, whole, preamble) ? successes + 1 : 0;
  }
  g_assert_cmpuint(step, >, 4);
}

static GBytes *write_undisturbed(const Writer *writer) {
  g_auto(HsOutcome) outcome = attempt(writer, FALSE, "");
  g_assert_cmpint(outcome.status, ==, 0);
  g_assert_false(holds(in_folder(writer->target), writer->old));
  return content_of(in_folder(writer->target));
}

/* All writers share one routine, so each needs only a fault of each kind, halfway through its
 * bytes. */
static void test_writer(gconstpointer writer) {
  g_autoptr(GBytes) whole = write_undisturbed(writer);
  g_assert_false(assert_nothing_lost(writer, FALSE, whole, FAULT_AT("1", "full")));
  g_assert_false(assert_nothing_lost(writer, FALSE, whole, FAULT_AT("1", "kill")));
  g_assert_false(assert_nothing_lost(writer, FALSE, whole, "ulimit -f 0;"));
}

static void test_every_step(gconstpointer data) {
  const Writer *writer = data;
  g_autoptr(GBytes) whole = write_undisturbed(writer);
  for (int linked = FALSE; linked <= (writer->old != NULL); linked++) {
    fail_at_each_step(writer, linked, whole, "full");
    fail_at_each_step(writer, linked, whole, "kill");
    fail_at_each_step(writer, linked, whole, "once HS_DISK_NAMED_ONLY=1");
    g_assert_false(assert_nothing_lost(writer, linked, whole, "trap '' XFSZ; ulimit -f 0;"));
    assert_nothing_lost(writer, linked, whole, "ulimit -f 1;");
  }
}

static void assert_spared(const char *setup, const char *arguments, const char *reason) {
  g_autofree char *prepare = g_strdup_printf("find . -mindepth 1 -delete; %s; cp f ../copy", setup);
  g_autofree char *command = g_strconcat("\"$HPLC\" ", arguments, NULL);
  assert_shell(prepare);
  g_auto(HsOutcome) outcome = run_shell(command);
  g_assert_cmpint(outcome.status, ==, 2);
  g_assert_nonnull(strstr(outcome.err, reason));
  assert_shell("cmp f ../copy");
}

static void test_outputs_spare_sources(void) {
  static const char *const COMMANDS[] = {"build ../p.hpl", "draw ../d.hdl"};
  for (guint i = 0; i < G_N_ELEMENTS(COMMANDS); i++) {
    g_autofree char *arguments = g_strconcat(COMMANDS[i], " -o f.svg", NULL);
    assert_spared("echo x >f.hpl; ln -s f.hpl f; ln -s f f.svg", arguments, "a source file");
    assert_spared("echo x >f; ln -s f f.HDL; ln -s f.HDL f.svg", arguments, "a source file");
    assert_spared("echo x >f.hpl; ln f.hpl f; ln f f.svg", arguments, "a source file");
    assert_spared(i == 0 ? "ln ../p.hpl f; ln f f.svg" : "ln ../d.hdl f; ln f f.svg", arguments,
                  "part of the program");
  }
  assert_spared("echo x >f.hpl; ln f.hpl f", "build ../p.hpl --emit-c -o f.hpl",
                "f.hpl is a source file");
  assert_spared("echo x >f; ln -s f f.hpl", "build ../p.hpl -o f.hpl", "f.hpl is a source file");
  assert_spared("echo x >../other.hpl; ln ../other.hpl f", "build ../p.hpl -o f", "a source file");
  assert_spared("echo x >f", "skeleton ../d.hdl -o f", "exists already");
}

static void test_outputs_replace_the_rest(void) {
  assert_shell("set -e; find . -mindepth 1 -delete; ln -s f link.svg\n"
               "for mode in 644 444; do\n"
               "  for command in 'draw ../d.hdl' 'build ../p.hpl --emit-c' 'build ../p.hpl'; do\n"
               "    rm -f f; echo precious >f; chmod $mode f\n"
               "    \"$HPLC\" $command -o link.svg\n"
               "    test -L link.svg; test $(grep -c precious f) = 0\n"
               "  done; ./f\n"
               "done; test $(stat -c %a f) = 555\n"
               "echo first >log; \"$HPLC\" build ../p.hpl --emit-ir -o /dev/stdout >>log\n"
               "grep -q ^first log; grep -q ^module log");
}

/* The compiler and its child hold a pipe open, which ends when both have. */
static void test_compiler_ends_with_the_build(void) {
  hs_test_write("cc", "exec 9>pipe; sleep 1000 & echo started >&9; wait\n", -1);
  assert_shell("set -e; for signal in TERM KILL; do rm -f pipe; mkfifo pipe\n"
               "  CC='sh ../cc' \"$HPLC\" build ../p.hpl -o never &\n"
               "  { read -r line; kill -$signal $!; timeout 120 cat; } <pipe\n"
               "done");
}

int main(int argc, char **argv) {
  if (argc == 3 && argv[1][0] != '-')
    return write_as_the_editor(argv[1], argv[2]);
  g_test_init(&argc, &argv, NULL);
  hs_test_write("p.hpl", PROGRAM, -1);
  hs_test_write("d.hdl", DESIGN, -1);
  hs_test_write("folder/first", "", -1);
  g_autofree char *self = hs_path_resolve("/proc/self/exe"),
                  *folder = hs_path_resolve(in_folder(""));
  g_autofree char *asan = g_strconcat("verify_asan_link_order=0:", g_getenv("ASAN_OPTIONS"), NULL);
  g_setenv("SELF", self, TRUE);
  g_setenv("HPLC", hs_test_hplc(), TRUE);
  g_setenv("HS_DISK_FOLDER", folder, TRUE);
  g_setenv("FAILING_DISK", HS_BUILD_ROOT "/tests/support/libfailing-disk.so", TRUE);
  g_setenv("XDG_STATE_HOME", in_folder("state"), TRUE);
  g_setenv("ASAN_OPTIONS", asan, TRUE);
  for (guint i = 0; i < G_N_ELEMENTS(WRITERS); i++) {
    g_autofree char *name = g_strconcat("/writing/", WRITERS[i].name, NULL);
    g_test_add_data_func(name, &WRITERS[i], test_writer);
    g_autofree char *steps = g_strconcat(name, "-at-every-step", NULL);
    if (WRITERS[i].thorough)
      g_test_add_data_func(steps, &WRITERS[i], test_every_step);
  }
  g_test_add_func("/writing/outputs-spare-sources", test_outputs_spare_sources);
  g_test_add_func("/writing/outputs-replace-the-rest", test_outputs_replace_the_rest);
  g_test_add_func("/writing/compiler-ends-with-the-build", test_compiler_ends_with_the_build);
  return g_test_run();
}
