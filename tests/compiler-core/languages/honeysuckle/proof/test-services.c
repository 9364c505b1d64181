/* Whatever its service's protocol, no program that is called deadlock-free can be made to fail, and
 * none that is accepted dies of a signal. docs/proof-tests.md lists the settings. A program that
 * fails is shrunk, and written to the build folder. */
#include "tests/compiler-core/languages/honeysuckle/proof/services.h"
#include "tests/compiler-core/languages/honeysuckle/proof/trial.h"
#include "tests/support/support.h"

#ifdef __SANITIZE_ADDRESS__
enum { USUAL_PROGRAMS = 60 };
#else
enum { USUAL_PROGRAMS = 500 };
#endif
enum { USUAL_SCHEDULES = 60, MOST_SHRUNK = 3 };

static guint most_schedules(void) {
  return hs_test_setting("HS_SCHEDULES", USUAL_SCHEDULES);
}

/* How the program fails although it must not, or NULL. Free the result. */
static char *wrong_failure(const char *text, gboolean *is_free) {
  g_autoptr(HsAnalysis) analysis = analyse(text, NO_CHECK);
  *is_free = analysis->verdict == HS_VERDICT_FREE;
  if (analysis->diagnostics.errors > 0)
    return NULL;
  g_auto(Judgement) judgement = judge(analysis, most_schedules());
  return *is_free || g_strcmp0(judgement.kind, "signal") == 0 ? g_strdup(judgement.kind) : NULL;
}

static gboolean fails_alike(const char *text, gpointer original) {
  gboolean is_free;
  g_autofree char *kind = wrong_failure(text, &is_free);
  return g_strcmp0(kind, original) == 0;
}

typedef struct {
  const char *name;
  char *(*write)(guint32 seed);
  guint least_percent; /* Of its programs that must be proved, or the test would show little. */
} Family;

static void report(const Family *family, guint seed, const char *text, char *kind,
                   gboolean shrinks) {
  g_autofree char *small =
      shrinks ? shrink(text, "process main is", fails_alike, kind) : g_strdup(text);
  g_autofree char *path = g_strdup_printf(HS_BUILD_ROOT "/%s-%u.hpl", family->name, seed);
  g_assert_true(g_file_set_contents(path, small, -1, NULL));
  g_test_message("%s fails: %s\n%s", path, kind, shrinks ? small : "");
  g_test_fail();
}

static void test_sound(gconstpointer data) {
  const Family *family = data;
  guint first = hs_test_seed(1), count = hs_test_setting("HS_PROGRAMS", USUAL_PROGRAMS);
  guint proved = 0, failed = 0;
  for (guint seed = first; seed - first < count; seed++) {
    gboolean is_free;
    g_autofree char *text = family->write(seed);
    g_autofree char *kind = wrong_failure(text, &is_free);
    proved += is_free;
    if (kind)
      report(family, seed, text, kind, failed++ < hs_test_setting("HS_SHRUNK", MOST_SHRUNK));
  }
  g_test_message("of %u programs, %u were proved, and %u failed", count, proved, failed);
  if (count >= 100)
    g_assert_cmpuint(proved * 100 / count, >=, family->least_percent);
}

int main(int argc, char **argv) {
  static const Family protocols = {"protocols", random_service_program, 50};
  static const Family values = {"values", random_value_program, 30};
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_data_func("/services/protocols", &protocols, test_sound);
  g_test_add_data_func("/services/values", &values, test_sound);
  return g_test_run();
}
