/* What goes wrong in a program that a test starts must fail the test. These need the environment
 * that tests/meson.build gives. */
#include "tests/support/support.h"

typedef struct {
  const char *name, *sanitizer, *body, *report;
} Defect;

/* Each program goes on to exit with 1, as hplc does when it refuses a source. */
static const Defect defects[] = {
    {"address", "address,undefined", "char *p = malloc(1); free(p); shared = *p;",
     "heap-use-after-free"},
    {"leak", "address,undefined", "for (int i = 0; i < 99; i++) shared = !malloc(8);",
     "LeakSanitizer"},
    {"undefined", "address,undefined", "shared = 2147483647; shared++;", "integer overflow"},
    {"thread", "thread",
     "pthread_t t; pthread_create(&t, 0, race, 0); while (!__atomic_load_n(&raced, 0)) {}"
     "shared++; pthread_join(t, 0);",
     "data race"},
};

static const char *own_path;

static const char *compile(const Defect *defect) {
  g_autofree char *text = g_strdup_printf(
      "#include <pthread.h>\n#include <stdlib.h>\nint shared, raced;\n"
      "void *race(void *unused) { shared++; __atomic_store_n(&raced, 1, 0); return unused; }\n"
      "int main(void) { %s return 1; }\n",
      defect->body);
  g_autofree char *option = g_strconcat("-fsanitize=", defect->sanitizer, NULL);
  const char *source = hs_test_write("defect.c", text, -1), *program = hs_test_path("defect");
  g_auto(HsOutcome) built =
      hs_test_run(NULL, (const char *const[]){"gcc", "-w", option, source, "-o", program, NULL});
  g_assert_cmpstr(built.err, ==, "");
  return program;
}

/* Runs the current test again in a subprocess, where it must fail and show the report. */
static void assert_fails_with(const char *report) {
  g_autofree char *pattern = g_strdup_printf("*%s*", report);
  g_test_trap_subprocess(NULL, 0, 0);
  g_test_trap_assert_failed();
  g_test_trap_assert_stderr(pattern);
}

static void test_sanitizer(gconstpointer data) {
  const Defect *defect = data;
  if (g_test_subprocess()) {
    g_auto(HsOutcome) ignored = hs_test_run(NULL, (const char *const[]){compile(defect), NULL});
    return;
  }
  assert_fails_with(defect->report);
}

static void test_critical(void) {
  if (g_test_subprocess()) {
    g_auto(HsOutcome) ignored =
        hs_test_run(NULL, (const char *const[]){own_path, "critical", NULL});
    return;
  }
  assert_fails_with("on purpose");
}

int main(int argc, char **argv) {
  if (g_strcmp0(argv[1], "critical") == 0) {
    g_critical("on purpose");
    return 1;
  }
  own_path = argv[0];
  g_test_init(&argc, &argv, NULL);
  for (guint i = 0; i < G_N_ELEMENTS(defects); i++) {
    g_autofree char *path = g_strconcat("/support/sanitizer/", defects[i].name, NULL);
    g_test_add_data_func(path, &defects[i], test_sanitizer);
  }
  g_test_add_func("/support/critical", test_critical);
  return g_test_run();
}
