/* Searching the schedules of compiled programs, replaying them, and confirming suspicions. */
#include "compiler-core/languages/program.h"
#include "compiler-core/trace/trace.h"
#include "tests/support/support.h"

#include <string.h>

#define PROGRAMS HS_SOURCE_ROOT "/tests/compiler-core/backend/driver/programs/"
#define PHILOSOPHERS HS_SOURCE_ROOT "/data/examples/philosophers-refused.hpl"

enum { STEPS = 1000000, FEW_STEPS = 60000 };

static HsAnalysis *analyse(const char *path) {
  HsAnalysis *analysis = hs_analyse(&(HsRequest){.path = path, .unconfirmed = TRUE}, NULL, NULL);
  g_assert_nonnull(analysis);
  return analysis;
}

static HsCodeSearch *search(const HsAnalysis *analysis, guint64 steps) {
  g_autoptr(GError) error = NULL;
  HsCodeSearch *found = hs_result_search(&analysis->result,
                                         &(HsCodeSearchOptions){.most_steps = steps}, NULL, &error);
  g_assert_no_error(error);
  return found;
}

/* Runs the program as the schedule says, and checks that it reports the same failure. */
static void assert_replays(const HsAnalysis *analysis, const HsFailedRun *run,
                           HsBuildOptions options) {
  options.scheduled = TRUE;
  g_autoptr(GError) error = NULL;
  g_autoptr(HsExecutable) executable = hs_result_compile(&analysis->result, &options, NULL, &error);
  g_assert_no_error(error);
  GSubprocessLauncher *launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
  g_autoptr(HsTrace) trace = hs_trace_new();
  g_assert_true(hs_launcher_set_schedule(launcher, run->schedule, NULL));
  g_assert_true(!options.trace || hs_trace_attach(trace, launcher, NULL));
  g_autoptr(GSubprocess) child = hs_executable_spawn(executable, launcher, &error);
  g_object_unref(launcher);
  g_assert_no_error(error);
  while (options.trace && hs_trace_get_model(trace)->state != HS_TRACE_ENDED)
    g_main_context_iteration(NULL, TRUE);
  g_autofree char *said = NULL;
  g_assert_true(g_subprocess_communicate_utf8(child, NULL, NULL, NULL, &said, NULL));
  g_autofree char *wanted = g_strdup_printf("%s:%u:%u: %s\n", run->cause.file, run->cause.line,
                                            run->cause.column, run->cause.message);
  if (!g_str_has_prefix(said, wanted))
    g_test_fail_printf("wanted %s but got %s", wanted, said);
  g_assert_cmpint(g_subprocess_get_exit_status(child), ==, 3);
  if (options.trace)
    g_assert_cmpstr(hs_trace_get_model(trace)->fault, ==, run->cause.message);
}

/* Each of these programs stops under only one kind of schedule, which is not the default. */
static void test_reaches(gconstpointer name) {
  g_autofree char *path = g_strconcat(PROGRAMS, name, ".hpl", NULL);
  g_autoptr(HsAnalysis) analysis = analyse(path);
  g_autoptr(HsCodeSearch) found = search(analysis, STEPS);
  g_assert_cmpint(found->outcome, ==, HS_CODE_SEARCH_COMPLETE);
  g_assert_nonnull(found->excused);
  g_assert_cmpstr(found->excused->kind, ==, "stopped");
  g_assert_cmpuint(found->excused->departures, >, 0);
  assert_replays(analysis, found->excused, (HsBuildOptions){0});
  assert_replays(analysis, found->excused, (HsBuildOptions){.trace = TRUE});
  assert_replays(analysis, found->excused, (HsBuildOptions){.optimise = TRUE});
}

static void test_excused_stall(gconstpointer path) {
  g_autoptr(HsAnalysis) analysis = analyse(path);
  g_autoptr(HsCodeSearch) found = search(analysis, FEW_STEPS);
  g_assert_null(found->failure);
  g_assert_nonnull(found->excused);
  g_assert_cmpstr(found->excused->kind, ==, "stopped");
}

static void test_long_run(void) {
  g_autoptr(HsAnalysis) analysis = analyse(PROGRAMS "late-failure.hpl");
  g_autoptr(HsCodeSearch) found = search(analysis, 4 * STEPS);
  g_assert_cmpint(found->outcome, ==, HS_CODE_SEARCH_LIMIT);
  g_assert_cmpuint(found->steps, <, 5 * STEPS);
  g_assert_nonnull(found->excused);
  g_assert_cmpstr(found->excused->kind, ==, "value");
  g_assert_cmpuint(found->excused->omitted + found->excused->steps->len, >=, 20000);
  assert_replays(analysis, found->excused, (HsBuildOptions){0});
}

static void test_repeats_exactly(void) {
  g_autoptr(HsAnalysis) analysis = analyse(HS_SOURCE_ROOT "/data/examples/bank.hpl");
  g_autoptr(HsCodeSearch) first = search(analysis, STEPS / 2);
  g_autoptr(HsCodeSearch) second = search(analysis, STEPS / 2);
  g_assert_cmpuint(first->schedules, >, 100);
  g_assert_cmpuint(first->schedules, ==, second->schedules);
  g_assert_cmpuint(first->steps, ==, second->steps);
}

static void cancel(G_GNUC_UNUSED guint64 schedules, guint64 steps, gpointer cancellable) {
  g_assert_cmpuint(steps, >, 0);
  g_cancellable_cancel(cancellable);
}

static void test_cancelling(void) {
  g_autoptr(HsAnalysis) analysis = analyse(PROGRAMS "late-failure.hpl");
  g_autoptr(GCancellable) cancellable = g_cancellable_new();
  const HsCodeSearchOptions endless = {.most_schedules = G_MAXUINT64,
                                       .most_steps = G_MAXUINT64,
                                       .progress = cancel,
                                       .progress_data = cancellable};
  g_autoptr(GError) error = NULL;
  g_assert_null(hs_result_search(&analysis->result, &endless, cancellable, &error));
  g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* A library has no process to start from. */
static gboolean can_run(const HsResult *result) {
  g_autoptr(HsArena) arena = hs_arena_new();
  return hs_result_has_meaning(result) &&
         result->language->entry_point(result, &(HsEntryPoint){0},
                                       &(HsDiagnostics){.arena = arena});
}

/* No run of a case that is to end well fails; a case that stands for a check of the proof does. */
static void test_cases(void) {
  g_auto(GStrv) paths = hs_test_find("tests/cases/proof", (const char *const[]){".hpl", NULL});
  guint failures = 0, successes = 0;
  for (char **path = paths; *path; path++) {
    g_autoptr(HsAnalysis) analysis = analyse(*path);
    const char *text = analysis->result.entry->text;
    /* Some need particular input. One that does not come to its end may do so without a fault. */
    gboolean fails = strstr(text, "\n// check: ") && !strstr(text, "service Keyboard") &&
                     !strstr(text, "unproved.end");
    gboolean proved = analysis->result.verdict == HS_VERDICT_FREE;
    if (fails == proved || !can_run(&analysis->result))
      continue;
    g_autoptr(HsCodeSearch) found = search(analysis, fails ? STEPS : FEW_STEPS);
    if (fails != (found->failure != NULL))
      g_test_fail_printf("%s: %s", *path, fails ? "no run fails" : found->failure->cause.message);
    if (found->failure)
      assert_replays(analysis, found->failure, (HsBuildOptions){.trace = TRUE});
    *(fails ? &failures : &successes) += 1;
  }
  g_assert_cmpuint(failures, >=, 20);
  g_assert_cmpuint(successes, >=, 20);
}

/* ---- Suspicions ---- */

static HsAnalysis *analyse_suspected(const char *times, HsRequest request) {
  g_autofree char *model = hs_test_read(PROGRAMS "suspected.hpl");
  g_autoptr(GString) text = g_string_new(model);
  g_string_replace(text, "TIMES", times, 0);
  request.path = "suspected.hpl";
  request.text = text->str;
  return hs_analyse(&request, NULL, NULL);
}

static const HsNote *note_with(const HsAnalysis *analysis, const char *words) {
  HS_FOREACH (const HsDiagnostic, diagnostic, analysis->result.diagnostics.list) {
    HS_FOREACH (const HsNote, note, diagnostic->notes) {
      if (diagnostic->gap == HS_PROOF_GAP_SUSPECTED && strstr(note->message, words))
        return note;
    }
  }
  return NULL;
}

static void test_suspicions(void) {
  for (gboolean brief = FALSE; brief <= TRUE; brief++) {
    g_autoptr(HsAnalysis) failing = analyse_suspected("1", (HsRequest){.brief = brief});
    g_assert_cmpuint(failing->result.diagnostics.errors, >, 0);
    const HsNote *step = note_with(failing, "user sends to counter through Door");
    g_assert_true(step && step->kind == HS_NOTE_SCHEDULE);
    g_assert_true(g_str_has_prefix(step->span.source->text + step->span.start, "send 1 to Door"));
    g_assert_nonnull(note_with(failing, "counter waits"));
  }
  g_autoptr(HsAnalysis) sound = analyse_suspected("0", (HsRequest){0});
  g_assert_cmpint(sound->result.verdict, ==, HS_VERDICT_UNPROVED);
  g_assert_nonnull(note_with(sound, "hplc explore --code"));
  g_autoptr(HsAnalysis) untried = analyse_suspected("1", (HsRequest){.unconfirmed = TRUE});
  g_assert_cmpint(untried->result.verdict, ==, HS_VERDICT_UNPROVED);
  g_assert_null(note_with(untried, "hplc explore --code"));
}

/* ---- The commands ---- */

static void assert_outcome(HsOutcome outcome, int status, const char *words) {
  g_assert_cmpint(outcome.status, ==, status);
  if (!strstr(outcome.out, words) && !strstr(outcome.err, words))
    g_test_fail_printf("wanted “%s”, but got: %s%s", words, outcome.out, outcome.err);
  hs_outcome_clear(&outcome);
}

#define EXPLORE(input, ...) HS_TEST_HPLC(input, "explore", "--code", __VA_ARGS__)

static void test_statuses(void) {
  assert_outcome(EXPLORE(NULL, PHILOSOPHERS), 1, ": 1. ");
  assert_outcome(EXPLORE(NULL, PHILOSOPHERS, "--json"), 1, "\"kind\" : \"stall\"");
  assert_outcome(EXPLORE(NULL, PHILOSOPHERS, "--limit", "1"), 4, "undecided");
  assert_outcome(EXPLORE(NULL, PROGRAMS "early-timer.hpl"), 0, "outside the promise");
  assert_outcome(EXPLORE(NULL, PROGRAMS "early-timer.hpl", "--json"), 0, "\"outside_promise\"");
  assert_outcome(EXPLORE(NULL, PROGRAMS "suspected.hpl"), 1, "cannot be run");
  assert_outcome(EXPLORE(NULL, hs_test_write("design.hdl", "network\n  A > B\n", -1)), 1,
                 "construct.entry");
  assert_outcome(EXPLORE(NULL, PHILOSOPHERS, "--promela"), 2, "not both");
  assert_outcome(EXPLORE(NULL, PHILOSOPHERS, "-o", hs_test_write("mine.hpl", "mine\n", -1)), 2,
                 "a source file");
  assert_outcome(HS_TEST_HPLC(NULL, "explore", PHILOSOPHERS, "-o", "x"), 2, "need --code");
}

/* A mismatch leaves the meaning clear only if every port is attached. */
static void test_unattached_ports(void) {
  static const char *const BODIES[][2] = {
      {"parallel\n        user", "mismatch.unconnected"},
      {"parallel\n        user ; Other", "mismatch.unconnected"},
      {"parallel\n        user ; Put, Put", "mismatch.list"},
      {"user ; Put, Put", "mismatch.list"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(BODIES); i++) {
    g_autofree char *text = g_strdup_printf(
        "collection Loose\n  service Put is\n    receive signal\n  process user is\n    {\n"
        "      interface\n        client of Put alias out\n      send signal to out\n    }\n"
        "  process main is\n    {\n      %s\n    }\n",
        BODIES[i][0]);
    assert_outcome(EXPLORE(NULL, hs_test_write("loose.hpl", text, -1)), 1, BODIES[i][1]);
  }
}

static void test_input(void) {
  const char *program = PROGRAMS "by-input.hpl", *saved = hs_test_path("input.schedule");
  g_auto(HsOutcome) quiet = EXPLORE("echoed\nenough\n", program);
  g_assert_cmpint(quiet.status, ==, 0);
  g_assert_null(strstr(quiet.out, "echoed"));
  assert_outcome(EXPLORE(NULL, program, "--input", hs_test_write("in", "\nagain\n", -1)), 1,
                 "whose provider has ended");
  assert_outcome(EXPLORE(NULL, program, "--input", hs_test_path("none")), 2, "cannot read");
  assert_outcome(EXPLORE("50% \\n é\t\nagain\nunread\n", program, "-o", saved), 1, "has ended");
  g_autofree char *schedule = hs_test_read(saved);
  g_assert_true(g_str_has_suffix(schedule, "input 50%25 \\n %C3%A9%09%0A\ninput again%0A\n"));
  assert_outcome(HS_TEST_HPLC("other\n", "run", "--schedule", saved, program), 3, "50% \\n é\t\n");
}

static void test_input_is_spared(void) {
  const char *program = PROGRAMS "by-input.hpl", *input = hs_test_write("kept", "\nagain\n", -1);
  assert_outcome(EXPLORE(NULL, program, "--input", input, "-o", input), 2, "is the input");
  g_autofree char *kept = hs_test_read(input);
  g_assert_cmpstr(kept, ==, "\nagain\n");
}

/* Only the schedule of a breach tells which way round the code can take its cycle. */
static void test_refusal_is_that_of_check(void) {
  const char *program = PHILOSOPHERS;
  g_auto(HsOutcome) checked = HS_TEST_HPLC(NULL, "check", program);
  g_auto(HsOutcome) design = HS_TEST_HPLC(NULL, "explore", program, "--require-proof");
  g_auto(HsOutcome) code = EXPLORE(NULL, program, "--require-proof");
  g_assert_nonnull(strstr(checked.err, "has Gold open and waits for Silver"));
  g_assert_cmpstr(design.err, ==, checked.err);
  g_assert_cmpstr(code.err, ==, checked.err);
}

static void assert_replay(const char *schedule, int status, const char *words) {
  const char *path = hs_test_write("changed.schedule", schedule, -1);
  assert_outcome(HS_TEST_HPLC(NULL, "run", "--schedule", path, PHILOSOPHERS), status, words);
}

static void test_schedule_files(void) {
  const char *saved = hs_test_path("ring.schedule");
  assert_outcome(EXPLORE(NULL, PHILOSOPHERS, "-o", saved), 1, "waits for");
  assert_outcome(EXPLORE(NULL, PHILOSOPHERS, "-o", saved), 1, "waits for");
  g_autofree char *schedule = hs_test_read(saved);
  assert_replay(schedule, 3, "has stalled");
  assert_replay("", 2, "not a schedule");
  assert_replay("honeysuckle-schedule 2\n", 2, "version 2");
  g_autofree char *head = g_strndup(schedule, strstr(schedule, "questions") - schedule);
  static const char *const TAILS[][2] = {
      {"", "line 3"},
      {"questions 9\nat 1 take\n", "line 4"},
      {"questions 9\nat 2 take 1\nat 1 take 1\n", "line 5"},
      {"questions 9\ninput %4", "line 4"},
      {"questions 9\nat 0 take 63\n", "does not fit"},
      {"questions 1\n", "does not fit"},
  };
  for (guint i = 0; i < G_N_ELEMENTS(TAILS); i++) {
    g_autofree char *changed = g_strconcat(head, TAILS[i][0], NULL);
    assert_replay(changed, 2, TAILS[i][1]);
  }
  const char *other = PROGRAMS "early-timer.hpl";
  assert_outcome(HS_TEST_HPLC(NULL, "run", "--schedule", saved, other), 2, "another program");
  assert_outcome(HS_TEST_HPLC(NULL, "run", "--schedule", hs_test_path("none"), other), 2,
                 "cannot read");
}

int main(int argc, char **argv) {
  static const char *const REACHED[] = {"early-timer", "late-timer",   "late-input",
                                        "within-loop", "within-value", "within-response"};
  g_test_init(&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(REACHED); i++) {
    g_autofree char *name = g_strconcat("/search/reaches/", REACHED[i], NULL);
    g_test_add_data_func(name, REACHED[i], test_reaches);
  }
  g_test_add_data_func("/search/waiting-for-stop", PROGRAMS "stop-holds-up-others.hpl",
                       test_excused_stall);
  g_test_add_data_func("/search/missed-deadline-with-feedback",
                       PROGRAMS "missed-deadline-with-feedback.hpl", test_excused_stall);
  g_test_add_func("/search/long-run", test_long_run);
  g_test_add_func("/search/repeats-exactly", test_repeats_exactly);
  g_test_add_func("/search/cancelling", test_cancelling);
  g_test_add_func("/search/suspicions", test_suspicions);
  g_test_add_func("/search/statuses", test_statuses);
  g_test_add_func("/search/unattached-ports", test_unattached_ports);
  g_test_add_func("/search/input", test_input);
  g_test_add_func("/search/input-is-spared", test_input_is_spared);
  g_test_add_func("/search/refusal-is-that-of-check", test_refusal_is_that_of_check);
  g_test_add_func("/search/schedule-files", test_schedule_files);
  g_test_add_func("/search/cases", test_cases);
  return g_test_run();
}
