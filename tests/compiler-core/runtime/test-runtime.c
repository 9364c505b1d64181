/* What a case cannot show of the run time: schedules, fairness, idleness and lost output. The
 * arguments are programs that were built with a sanitizer, from stress.hpl and from cases. */
#include "tests/support/support.h"

#include <fcntl.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#define PROGRAM(name) HS_SOURCE_ROOT "/tests/compiler-core/runtime/programs/" name ".hpl"

enum { SECONDS_AN_HOUR = 3600 };

static HsOutcome run_with(const char *setting, const char *program, const char *input) {
  return hs_test_run(input,
                     (const char *const[]){"env", setting, hs_test_hplc(), "run", program, NULL});
}

static void assert_ends_well(const HsOutcome *outcome) {
  if (outcome->status != 0)
    g_printerr("%s", outcome->err);
  g_assert_cmpint(outcome->status, ==, 0);
}

/* A program that is talked to while it runs. */
typedef struct {
  GSubprocess *child;
  GDataInputStream *output;
} Dialogue;

static Dialogue dialogue_start(const char *setting, const char *program) {
  GSubprocess *child =
      g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                           G_SUBPROCESS_FLAGS_STDERR_PIPE,
                       NULL, "env", setting, hs_test_hplc(), "run", program, NULL);
  g_assert_nonnull(child);
  return (Dialogue){child, g_data_input_stream_new(g_subprocess_get_stdout_pipe(child))};
}

static void dialogue_clear(Dialogue *dialogue) {
  g_subprocess_force_exit(dialogue->child);
  g_subprocess_wait(dialogue->child, NULL, NULL);
  g_object_unref(dialogue->output);
  g_object_unref(dialogue->child);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Dialogue, dialogue_clear)

static void type_line(Dialogue *dialogue, const char *line) {
  g_assert_true(g_output_stream_printf(g_subprocess_get_stdin_pipe(dialogue->child), NULL, NULL,
                                       NULL, "%s\n", line));
}

static void expect_line(Dialogue *dialogue, const char *wanted) {
  g_autofree char *line = g_data_input_stream_read_line(dialogue->output, NULL, NULL, NULL);
  g_assert_cmpstr(line, ==, wanted);
}

static void test_stress(void) {
  static const char *const settings[] = {"HONEYSUCKLE_THREADS=1", "HONEYSUCKLE_THREADS=2",
                                         "HONEYSUCKLE_THREADS=8", "HONEYSUCKLE_SPREAD=1",
                                         "HONEYSUCKLE_SEED=1"};
  for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
    g_auto(HsOutcome) outcome = run_with(settings[i], PROGRAM("stress"), "600\n");
    assert_ends_well(&outcome);
    g_assert_cmpstr(outcome.out, ==, "600\n");
  }
}

/* Each stops by itself if it goes wrong; a sanitizer says so on standard error. */
static void test_sanitized(gconstpointer program) {
  static const char *const settings[] = {"HONEYSUCKLE_THREADS=2", "HONEYSUCKLE_THREADS=8"};
  for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
    g_auto(HsOutcome) outcome =
        hs_test_run("60\n", (const char *const[]){"env", settings[i], "HONEYSUCKLE_SPREAD=1",
                                                  "TSAN_OPTIONS=atexit_sleep_ms=0", program, NULL});
    g_assert_cmpstr(outcome.err, ==, "");
    assert_ends_well(&outcome);
  }
}

/* A seeded run keeps its own clock, so the order of arrival is sure. */
static void test_seeds(void) {
  g_autoptr(GHashTable) outputs = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  for (int seed = 1; seed <= 4; seed++) {
    g_autofree char *setting = g_strdup_printf("HONEYSUCKLE_SEED=%d", seed);
    g_auto(HsOutcome) first = run_with(setting, PROGRAM("race"), NULL);
    g_auto(HsOutcome) second = run_with(setting, PROGRAM("race"), NULL);
    assert_ends_well(&first);
    g_assert_true(g_str_has_prefix(first.out, "served 2 4 1 3\n"));
    g_assert_cmpstr(first.out, ==, second.out);
    g_hash_table_add(outputs, g_steal_pointer(&first.out));
  }
  g_assert_cmpuint(g_hash_table_size(outputs), >, 2);
}

static void test_fairness(gconstpointer setting) {
  g_auto(Dialogue) dialogue = dialogue_start(setting, PROGRAM("hogs"));
  for (const char *const *word = (const char *const[]){"one", "two", "three", NULL}; *word;
       word++) {
    type_line(&dialogue, *word);
    expect_line(&dialogue, *word);
  }
}

/* The program tests its guards without pause, so a line may come between any two tests. */
static void test_keyboard_guards(gconstpointer setting) {
  enum { ROUNDS = 60 };
  g_auto(Dialogue) dialogue = dialogue_start(setting, PROGRAM("two-keyboard-guards"));
  for (int round = 0; round < ROUNDS; round++) {
    type_line(&dialogue, "");
    expect_line(&dialogue, "high");
  }
}

/* One process is busy, and reads both lines for itself. The other is asleep at its guard. */
static void test_line_read_by_another(gconstpointer setting) {
  enum { ROUNDS = 60 };
  g_auto(Dialogue) dialogue = dialogue_start(setting, PROGRAM("two-readers"));
  for (int round = 0; round < ROUNDS; round++) {
    expect_line(&dialogue, "ready");
    g_assert_true(g_output_stream_write_all(g_subprocess_get_stdin_pipe(dialogue.child), "1\n2\n",
                                            4, NULL, NULL, NULL));
  }
}

/* The kernel's account of every thread, which changes whenever one of them runs. */
static char *accounts_of(GSubprocess *child) {
  g_autofree char *folder = g_strdup_printf("/proc/%s/task", g_subprocess_get_identifier(child));
  g_autoptr(GDir) tasks = g_dir_open(folder, 0, NULL);
  GString *accounts = g_string_new(NULL);
  for (const char *task; (task = g_dir_read_name(tasks));) {
    g_autofree char *path = g_build_filename(folder, task, "status", NULL);
    g_autofree char *status = hs_test_read(path);
    g_string_append(accounts, status);
  }
  return g_string_free(accounts, FALSE);
}

/* Whether a thread is blocked until something wakes it, or until a time that is hours away. */
static gboolean is_blocked_for_long(const char *task_folder) {
  g_autofree char *path = g_build_filename(task_folder, "syscall", NULL);
  g_autofree char *text = hs_test_read(path);
  g_auto(GStrv) words = g_strsplit(text, " ", 0); /* The call's number, then its arguments. */
  if (g_strv_length(words) < 5)
    return FALSE; /* The thread is running, or is not in a call. */
  gint64 call = g_ascii_strtoll(words[0], NULL, 10);
  if (call != SYS_ppoll && call != SYS_futex)
    return FALSE;
  guint64 limit_address = g_ascii_strtoull(words[call == SYS_ppoll ? 3 : 4], NULL, 16);
  if (!limit_address)
    return TRUE;
  g_autofree char *memory_path = g_build_filename(task_folder, "mem", NULL);
  int memory = open(memory_path, O_RDONLY | O_CLOEXEC);
  g_assert_cmpint(memory, >=, 0);
  struct timespec limit;
  g_assert_cmpint(pread(memory, &limit, sizeof limit, (off_t)limit_address), ==, sizeof limit);
  close(memory);
  /* A condition variable gives futex() a time on the monotonic clock; ppoll() takes a delay. */
  gint64 origin = call == SYS_futex ? g_get_monotonic_time() / G_USEC_PER_SEC : 0;
  return limit.tv_sec - origin > SECONDS_AN_HOUR;
}

/* The accounts show that no thread ran while the others were examined, and so woke none. */
static gboolean is_asleep(GSubprocess *child) {
  g_autofree char *before = accounts_of(child);
  g_autofree char *folder = g_strdup_printf("/proc/%s/task", g_subprocess_get_identifier(child));
  g_autoptr(GDir) tasks = g_dir_open(folder, 0, NULL);
  for (const char *task; (task = g_dir_read_name(tasks));) {
    g_autofree char *task_folder = g_build_filename(folder, task, NULL);
    if (!is_blocked_for_long(task_folder))
      return FALSE;
  }
  g_autofree char *after = accounts_of(child);
  return g_str_equal(before, after);
}

/* A program that ticks or spins while idle is never asleep. The deadline only ends that failure. */
static void test_idle(void) {
  g_auto(Dialogue) dialogue = dialogue_start("HONEYSUCKLE_THREADS=8", PROGRAM("idle"));
  expect_line(&dialogue, "ready");
  gint64 deadline = g_get_monotonic_time() + G_TIME_SPAN_MINUTE;
  while (!is_asleep(dialogue.child)) {
    g_assert_cmpint(g_get_monotonic_time(), <, deadline);
    g_thread_yield();
  }
  type_line(&dialogue, "awake");
  expect_line(&dialogue, "awake");
}

static void test_closed_output(void) {
  g_auto(Dialogue) dialogue = dialogue_start("HONEYSUCKLE_THREADS=2", PROGRAM("idle"));
  expect_line(&dialogue, "ready");
  g_input_stream_close(G_INPUT_STREAM(dialogue.output), NULL, NULL);
  type_line(&dialogue, "again");
  char message[4096] = "";
  g_input_stream_read_all(g_subprocess_get_stderr_pipe(dialogue.child), message, sizeof message - 1,
                          NULL, NULL, NULL);
  g_assert_nonnull(strstr(message, "its output was closed"));
  g_subprocess_wait(dialogue.child, NULL, NULL);
  g_assert_true(g_subprocess_get_if_exited(dialogue.child));
  g_assert_cmpint(g_subprocess_get_exit_status(dialogue.child), ==, 2);
}

static void test_long_stall(void) {
  g_auto(HsOutcome) outcome = run_with("HONEYSUCKLE_THREADS=1", PROGRAM("jam"), NULL);
  g_assert_cmpint(outcome.status, ==, 3);
  g_assert_nonnull(strstr(outcome.err, "jam.hpl:16:9: fault: the program has stalled"));
  g_assert_nonnull(strstr(outcome.err, "pilgrim 1 waits for oracle to go on with Ask"));
  g_assert_nonnull(strstr(outcome.err, "pilgrim 2 waits for oracle to provide Ask"));
  g_assert_nonnull(strstr(outcome.err, "77 more processes are waiting"));
}

/* Only this input loses the object, so no search of schedules refuses these programs. */
static void test_absent_objects(void) {
  static const struct {
    const char *program, *input, *output;
    gboolean faults;
  } runs[] = {
      {PROGRAM("unmade-scalar"), "4242\n", "after\n", TRUE},
      {PROGRAM("unmade-scalar"), "1\n", "after\n5\n", FALSE},
      {PROGRAM("unmade-string"), "4242\n", "after\n", TRUE},
      {PROGRAM("unmade-string"), "1\n", "after\n", FALSE},
      {PROGRAM("unmade-unused"), "4242\n", "after\n", FALSE},
      {PROGRAM("abandoned-loan"), "4242\n", "Division\n", TRUE},
      {PROGRAM("abandoned-loan"), "4243\n", "1\n", FALSE},
  };
  for (guint i = 0; i < G_N_ELEMENTS(runs); i++) {
    g_auto(HsOutcome) outcome = run_with("HONEYSUCKLE_SEED=1", runs[i].program, runs[i].input);
    g_assert_cmpstr(outcome.out, ==, runs[i].output);
    g_assert_cmpint(outcome.status, ==, runs[i].faults ? 3 : 0);
    if (runs[i].faults)
      g_assert_nonnull(strstr(outcome.err, "the object does not exist: it has been"));
  }
}

static void test_bad_setting(void) {
  static const char *const settings[] = {"HONEYSUCKLE_THREADS=0", "HONEYSUCKLE_THREADS=many",
                                         "HONEYSUCKLE_SEED=-1"};
  for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
    g_auto(HsOutcome) outcome = run_with(settings[i], PROGRAM("race"), NULL);
    g_assert_cmpint(outcome.status, ==, 2);
    g_assert_nonnull(strstr(outcome.err, "must be a whole number"));
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/runtime/stress", test_stress);
  g_test_add_func("/runtime/seeds", test_seeds);
  g_test_add_data_func("/runtime/fairness/1", "HONEYSUCKLE_THREADS=1", test_fairness);
  g_test_add_data_func("/runtime/fairness/2", "HONEYSUCKLE_THREADS=2", test_fairness);
  g_test_add_data_func("/runtime/fairness/seeded", "HONEYSUCKLE_SEED=7", test_fairness);
  g_test_add_func("/runtime/idle", test_idle);
  g_test_add_func("/runtime/closed-output", test_closed_output);
  g_test_add_func("/runtime/long-stall", test_long_stall);
  g_test_add_func("/runtime/absent-objects", test_absent_objects);
  g_test_add_data_func("/runtime/keyboard-guards", "HONEYSUCKLE_THREADS=1", test_keyboard_guards);
  g_test_add_data_func("/runtime/line-read-by-another", "HONEYSUCKLE_THREADS=1",
                       test_line_read_by_another);
  g_test_add_func("/runtime/bad-setting", test_bad_setting);
  for (int i = 1; i < argc; i++) {
    g_autofree char *path = g_strconcat("/runtime/sanitized", strrchr(argv[i], '/'), NULL);
    g_test_add_data_func(path, argv[i], test_sanitized);
  }
  return g_test_run();
}
