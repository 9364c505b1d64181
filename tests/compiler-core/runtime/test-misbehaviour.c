/* Ends that disagree on a protocol are reported, and never crash. The arguments are misbehave.c,
 * built with each sanitizer; its overview explains the scripts. */
#include "tests/support/support.h"

#include <string.h>

typedef struct {
  const char *name;
  const char *scripts;
  const char *failure; /* Empty if the program ends well. */
  const char *message; /* Part of the report, or NULL. */
} Row;

static const Row ROWS[] = {
    {"agreement", "(? !s)/(! ?s) (! ?s)", "", NULL},
    {"agreement-by-guards", "|(? |?s)/(! !s)", "", NULL},
    {"end-known-to-one", "(? ?/(! !) (! !)", "", NULL},
    {"both-send", "(? !)/(! !)", "protocol inside", "both ends send"},
    {"both-receive", "(? ?)/(! ?)", "protocol inside", "both ends receive"},
    {"both-start-by-sending", "(!)/(!)", "protocol inside", "both ends send"},
    {"class-at-start", "(?s)/(!)", "protocol inside", "not of the kind"},
    {"class-when-bound", "(?) (?s)/(!) (!)", "protocol inside", "not of the kind"},
    {"class-of-reply", "(? !)/(! ?s)", "protocol inside", "not of the kind"},
    {"class-at-guard", "|(?s)/(!)", "stall inside", NULL},
    {"client-continues-nothing", "(?)/!)", "protocol inside", NULL},
    {"provider-continues-nothing", "(?) ?)/(!)", "protocol inside", NULL},
    {"restart-while-open", "(? ?)/(! (! !)", "protocol inside", NULL},
    {"client-leaves", "(? !)/(! L", "protocol inside", "has left it"},
    {"client-ends", "(? !)/(!", "protocol inside", "has left it"},
    {"stop", "(? X/(! ?)", "stopped outside", NULL},
    {"past-moment", "(? B/(! ?)", "stopped outside", NULL},
};

static char **programs;

static void expect(const Row *row, const char *clients) {
  static const char *const settings[] = {"HONEYSUCKLE_THREADS=1", "HONEYSUCKLE_SPREAD=1",
                                         "HONEYSUCKLE_SEED=1", "HONEYSUCKLE_SEED=2"};
  for (char **program = programs; *program; program++) {
    for (guint i = 0; i < G_N_ELEMENTS(settings); i++) {
      g_auto(HsOutcome) outcome = hs_test_run(
          NULL, (const char *const[]){"env", settings[i],
                                      "TSAN_OPTIONS=atexit_sleep_ms=0 report_thread_leaks=0",
                                      *program, row->scripts, clients, NULL});
      /* Two workers may both come to a fault. */
      g_assert_true(g_str_has_prefix(outcome.out, row->failure));
      g_assert_cmpint(outcome.status, ==, *row->failure ? 3 : 0);
      if (row->message)
        g_assert_nonnull(strstr(outcome.err, row->message));
    }
  }
}

static void test_row(gconstpointer row) {
  expect(row, "1");
  expect(row, "3");
}

static void test_client_ends_before_guard(void) {
  expect(&(Row){.scripts = "(? |?)/(!", .failure = "protocol inside"}, "1");
}

static void test_nowhere(void) {
  expect(&(Row){.scripts = "(?)/(!)", .failure = "no-service inside"}, "nowhere");
  expect(&(Row){.scripts = "(?)/|(!)", .failure = "no-service inside"}, "nowhere");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_assert_cmpint(argc, >, 1);
  programs = argv + 1;
  for (guint i = 0; i < G_N_ELEMENTS(ROWS); i++) {
    g_autofree char *path = g_strconcat("/misbehaviour/", ROWS[i].name, NULL);
    g_test_add_data_func(path, &ROWS[i], test_row);
  }
  g_test_add_func("/misbehaviour/client-ends-before-guard", test_client_ends_before_guard);
  g_test_add_func("/misbehaviour/nowhere", test_nowhere);
  return g_test_run();
}
