/* Traced runs of real programs. */
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/languages/program.h"
#include "compiler-core/trace/reader.h"
#include "compiler-core/trace/trace.h"
#include "tests/support/support.h"

#include <string.h>

#define PROGRAM(name) HS_SOURCE_ROOT "/tests/compiler-core/trace/programs/" name ".hpl"

#define WAIT_UNTIL(condition)                                                                      \
  while (!(condition))                                                                             \
  g_main_context_iteration(NULL, TRUE)

typedef struct {
  HsAnalysis *analysis;
  HsTrace *trace;
  const HsTraceModel *model;
  GSubprocess *child;
  guint stops; /* How many times it has paused or ended. */
} Run;

static void on_state_changed(Run *run) {
  run->stops += run->model->state != HS_TRACE_RUNNING;
}

static Run *run_new(const char *path, const char *process) {
  Run *run = g_new0(Run, 1);
  run->analysis = hs_analyse(&(HsRequest){.path = path, .process = process}, NULL, NULL);
  hs_test_assert_diagnosed(&run->analysis->diagnostics, run->analysis->verdict == HS_VERDICT_FREE,
                           "no error");
  run->trace = hs_trace_new();
  run->model = hs_trace_get_model(run->trace);
  g_signal_connect_swapped(run->trace, "state-changed", G_CALLBACK(on_state_changed), run);
  return run;
}

static void run_start(Run *run) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HsExecutable) executable =
      hs_result_compile(&run->analysis->result, &(HsBuildOptions){.trace = TRUE}, NULL, &error);
  g_assert_no_error(error);
  g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
      G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_assert_true(hs_trace_attach(run->trace, launcher, &error));
  run->child = hs_executable_spawn(executable, launcher, &error);
  g_assert_no_error(error);
}

static void run_free(Run *run) {
  g_subprocess_force_exit(run->child);
  g_subprocess_wait(run->child, NULL, NULL);
  g_object_unref(run->child);
  g_clear_object(&run->trace);
  hs_analysis_unref(run->analysis);
  g_free(run);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Run, run_free)

static void await_stop(Run *run, HsTraceState state) {
  guint before = run->stops;
  WAIT_UNTIL(run->stops > before);
  g_assert_cmpint(run->model->state, ==, state);
}

static int exit_status(Run *run) {
  g_subprocess_wait(run->child, NULL, NULL);
  g_assert_true(g_subprocess_get_if_exited(run->child));
  return g_subprocess_get_exit_status(run->child);
}

static guint line_with(const Run *run, const char *text) {
  const HsSource *source = run->analysis->entry->source;
  return hs_source_line_at(source, strstr(source->text, text) - source->text);
}

static void break_at(Run *run, const char *text, gboolean set) {
  hs_trace_break_at_line(run->trace, run->analysis->entry->source->path, line_with(run, text), set);
}

static const HsTraceService *service(const Run *run, const char *network, const char *name) {
  const HsNetwork *level = hs_design_find_network(run->analysis->design, network);
  const HsTraceService *found =
      hs_trace_model_find_service(run->model, hs_network_find_service(level, name));
  g_assert_nonnull(found);
  return found;
}

static guint64 link_count(const Run *run, const char *network, const char *from, const char *to) {
  const HsNetwork *level = hs_design_find_network(run->analysis->design, network);
  return hs_trace_model_link_count(run->model, hs_network_find_link(level, from, to));
}

static const HsTraceProcess *process(const Run *run, const char *name, HsTraceProcessState state) {
  for (guint i = 0; i < run->model->processes->len; i++) {
    const HsTraceProcess *found = run->model->processes->pdata[i];
    if (g_str_equal(found->name, name) && found->state == state)
      return found;
  }
  g_error("%s is not in state %d", name, state);
}

static const char *value_of(const HsTraceProcess *owner, const char *name) {
  for (guint i = 0; i < owner->objects->len; i++) {
    const HsTraceObject *object = &g_array_index(owner->objects, HsTraceObject, i);
    if (g_str_equal(object->name, name))
      return object->value;
  }
  g_error("%s has no object %s", owner->name, name);
}

static const HsTraceEvent *last_event(const Run *run) {
  return hs_trace_model_event(run->model, run->model->n_events - 1);
}

static void test_counts(void) {
  g_autoptr(Run) run = run_new(PROGRAM("shop"), NULL);
  run_start(run);
  await_stop(run, HS_TRACE_ENDED);
  g_assert_cmpint(exit_status(run), ==, 0);
  g_assert_null(run->model->fault);
  g_assert_cmpuint(service(run, "day", "Sale")->conducts, ==, 6);
  g_assert_cmpuint(service(run, "store", "Sale")->communications, ==, 12);
  g_assert_cmpuint(service(run, "store", "Console")->conducts, ==, 6);
  g_assert_cmpuint(link_count(run, "store", "Sale", "Ledger"), ==, 6);
  g_assert_cmpuint(link_count(run, "store", "Ledger", "Console"), ==, 6);
  g_assert_cmpuint(run->model->lanes->len, ==, 8);
  g_assert_cmpint(last_event(run)->kind, ==, HS_TRACE_EVENT_END);
  g_assert_cmpstr(last_event(run)->from->name, ==, "main");
}

static void test_steps(void) {
  g_autoptr(Run) run = run_new(PROGRAM("shop"), NULL);
  hs_trace_break_at_service(run->trace, "Sale", TRUE);
  run_start(run);
  await_stop(run, HS_TRACE_PAUSED);
  g_assert_cmpint(run->model->pause, ==, HS_TRACE_PAUSE_SERVICE);
  g_assert_cmpuint(run->model->n_events, ==, 1);
  g_assert_cmpstr(last_event(run)->from->name, ==, "customer 1");
  g_assert_cmpstr(last_event(run)->to->name, ==, "store/till");
  g_assert_cmpstr(last_event(run)->value, ==, "1");
  g_assert_true(last_event(run)->begins && last_event(run)->to_provider);
  g_assert_cmpuint(service(run, "day", "Sale")->open, ==, 1);
  g_assert_cmpuint(service(run, "day", "Sale")->queued, ==, 2);
  g_assert_cmpstr(process(run, "customer 3", HS_TRACE_PROCESS_WAITING)->activity, ==,
                  "customer 3 waits for till to provide Sale");

  hs_trace_break_at_service(run->trace, "Sale", FALSE);
  for (guint64 events = 2; !last_event(run)->completes || last_event(run)->to_provider; events++) {
    hs_trace_step(run->trace);
    await_stop(run, HS_TRACE_PAUSED);
    g_assert_cmpint(run->model->pause, ==, HS_TRACE_PAUSE_STEP);
    g_assert_cmpuint(run->model->n_events, ==, events);
  }
  g_assert_cmpstr(last_event(run)->value, ==, "\"paid\\t1\"");
  hs_trace_resume(run->trace);
  await_stop(run, HS_TRACE_ENDED);
  g_assert_cmpuint(run->model->processes->len, ==, 0);
}

static void test_lines(void) {
  g_autoptr(Run) run = run_new(PROGRAM("shop"), NULL);
  break_at(run, "// stamping", TRUE);
  run_start(run);
  await_stop(run, HS_TRACE_PAUSED);
  g_assert_cmpint(run->model->pause, ==, HS_TRACE_PAUSE_LINE);
  const HsTraceProcess *till = process(run, "till", HS_TRACE_PROCESS_CURRENT);
  g_assert_cmpuint(till->place.line, ==, line_with(run, "// stamping"));
  g_assert_cmpstr(value_of(till, "price"), ==, "1");
  g_assert_null(value_of(till, "receipt"));
  g_assert_cmpuint(till->depth, ==, process(run, "store", HS_TRACE_PROCESS_OUTER)->depth + 1);

  hs_trace_step_command(run->trace);
  await_stop(run, HS_TRACE_PAUSED);
  g_assert_cmpuint(run->model->place.line, ==, line_with(run, "send paid to Ledger"));
  till = process(run, "till", HS_TRACE_PROCESS_CURRENT);
  g_assert_cmpstr(value_of(till, "receipt"), ==, "\"paid\\t1\"");

  /* Left by its debugger, it passes its breakpoints and ends. */
  g_clear_object(&run->trace);
  g_assert_cmpint(exit_status(run), ==, 0);
}

static void test_preemption(void) {
  g_autoptr(Run) run = run_new(PROGRAM("kitchen"), NULL);
  break_at(run, "// answering", TRUE);
  run_start(run);
  await_stop(run, HS_TRACE_PAUSED);
  g_assert_cmpuint(service(run, "main", "Order")->preempted, ==, 1);
  g_assert_cmpuint(service(run, "main", "Alarm")->preempted, ==, 0);
  g_assert_cmpstr(process(run, "cook", HS_TRACE_PROCESS_PREEMPTED)->activity, ==,
                  "cook is pre-empted by a higher clause");
  g_assert_cmpint(hs_trace_model_event(run->model, 1)->kind, ==, HS_TRACE_EVENT_PREEMPTION);

  hs_trace_resume(run->trace);
  WAIT_UNTIL(run->model->state == HS_TRACE_RUNNING && !service(run, "main", "Order")->open);
  g_assert_cmpint(last_event(run)->kind, ==, HS_TRACE_EVENT_RESUMPTION);
  hs_trace_pause(run->trace);
  await_stop(run, HS_TRACE_PAUSED);
  g_assert_cmpint(run->model->pause, ==, HS_TRACE_PAUSE_ASKED);
  const HsTraceProcess *waiter = process(run, "waiter", HS_TRACE_PROCESS_WAITING);
  g_assert_cmpstr(waiter->activity, ==, "waiter waits for a time");
  g_assert_cmpuint(waiter->place.line, ==, line_with(run, "wait until"));
}

static void test_fault(void) {
  g_autoptr(Run) run = run_new(PROGRAM("shop"), "fraud");
  run_start(run);
  await_stop(run, HS_TRACE_ENDED);
  g_assert_cmpstr(run->model->fault, ==, "fault in process clerk: division by zero");
  g_assert_cmpuint(run->model->place.line, ==, line_with(run, "// dividing"));
  g_assert_cmpstr(value_of(process(run, "clerk", HS_TRACE_PROCESS_CURRENT), "entry"), ==, "0");
  g_assert_cmpint(exit_status(run), ==, 3);
}

static void test_flood(void) {
  g_autoptr(Run) run = run_new(PROGRAM("shop"), "rush");
  run_start(run);
  WAIT_UNTIL(run->model->n_events > 2 * HS_TRACE_MOST_EVENTS);
  hs_trace_pause(run->trace);
  await_stop(run, HS_TRACE_PAUSED);
  guint64 first = run->model->first_event, events = run->model->n_events;
  g_assert_cmpuint(events - first, ==, HS_TRACE_MOST_EVENTS);
  g_assert_null(hs_trace_model_event(run->model, first - 1));
  g_assert_cmpuint(hs_trace_model_event(run->model, first)->number, ==, first);

  /* With a delay of a day, it gets no further than one communication. */
  hs_trace_set_delay(run->trace, 86400000);
  hs_trace_resume(run->trace);
  WAIT_UNTIL(run->model->n_events > events);
  hs_trace_pause(run->trace);
  await_stop(run, HS_TRACE_PAUSED);
  g_assert_cmpuint(run->model->n_events, ==, events + 1);
  g_subprocess_force_exit(run->child);
  await_stop(run, HS_TRACE_ENDED);
}

static void take(HsTraceReader *reader, const char *text) {
  g_autofree char *record = g_strdup(text);
  hs_trace_reader_take(reader, record);
}

static void test_reader(void) {
  static const char *const damaged[] = {"",       "pass",          "pass\t1\t9\ta\tb\t0\t0\tv\t9",
                                        "object", "status\t1\t\\", "future\tkind"};
  HsTraceReader reader;
  hs_trace_reader_init(&reader);
  for (guint i = 0; i < G_N_ELEMENTS(damaged); i++)
    take(&reader, damaged[i]);
  g_assert_cmpuint(reader.model.n_events, ==, 0);

  for (guint i = 0; i < 3 * HS_TRACE_MOST_EVENTS; i++) {
    g_autofree char *record = g_strdup_printf("end\t0\t0\trelay %u", i);
    take(&reader, record);
  }
  hs_trace_reader_tidy(&reader);
  g_assert_cmpuint(reader.model.lanes->len, ==, HS_TRACE_MOST_EVENTS);
  g_assert_cmpuint(hs_trace_model_event(&reader.model, reader.model.first_event)->from->column, ==,
                   0);
  hs_trace_reader_clear(&reader);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/trace/counts", test_counts);
  g_test_add_func("/trace/steps", test_steps);
  g_test_add_func("/trace/lines", test_lines);
  g_test_add_func("/trace/pre-emption", test_preemption);
  g_test_add_func("/trace/fault", test_fault);
  g_test_add_func("/trace/flood", test_flood);
  g_test_add_func("/trace/reader", test_reader);
  return g_test_run();
}
