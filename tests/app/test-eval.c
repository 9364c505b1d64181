/* `hplc eval`, which must agree with a compiled program. */
#include "tests/support/support.h"

#include <string.h>

static const char *write_program(const char *expression) {
  g_autofree char *text =
      g_strdup_printf("collection Values\n"
                      "  imports\n    from Environment\n      service Console\n      value text\n"
                      "  Natural value tariff is\n    120\n"
                      "  Natural value dozen is\n    (12 × tariff)\n"
                      "  Natural value factorial of Natural n is\n"
                      "    if\n      is (n = 0)\n        1\n      otherwise\n        (n × "
                      "factorial of ( (n - 1) ))\n"
                      "  process main is\n    {\n      interface\n        client of Console\n"
                      "      send (text of ( %s ) + \"\\n\") to Console\n    }\n",
                      expression);
  return hs_test_write("Values.hpl", text, -1);
}

static void test_agrees_with_run(void) {
  /* NULL stands for a fault. */
  static const char *const cases[][2] = {
      {"dozen", "1440\n"},
      {"factorial of ( 20 )", "2432902008176640000\n"},
      {"(dozen ÷ 7)", "205\n"},
      {"(dozen \\ 7)", "5\n"},
      {"(-7 ÷ 2)", "-3\n"},
      {"(2 ^ 10)", "1024\n"},
      {"(1.0 ÷ 8)", "0.125\n"},
      {"((tariff < dozen) ∧ (tariff ≠ 0))", "True\n"},
      {"factorial of ( 30 )", NULL},
      {"(1 ÷ (factorial of ( 1 ) - 1))", NULL},
      {"(factorial of ( 2 ) - factorial of ( 3 ))", NULL},
  };
  for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
    const char *path = write_program(cases[i][0]), *wanted = cases[i][1];
    g_auto(HsOutcome) evaluated = HS_TEST_HPLC(NULL, "eval", path, cases[i][0]);
    g_auto(HsOutcome) ran = HS_TEST_HPLC(NULL, "run", path);
    g_assert_cmpstr(evaluated.out, ==, wanted ? wanted : "");
    g_assert_cmpstr(ran.out, ==, evaluated.out);
    g_assert_cmpint(evaluated.status, ==, wanted ? 0 : 3);
    g_assert_cmpint(ran.status, ==, evaluated.status);
  }
}

static void test_steps_and_tree(void) {
  const char *path = write_program("dozen");
  g_auto(HsOutcome) steps = HS_TEST_HPLC(NULL, "eval", "--verbose", path, "dozen");
  g_assert_nonnull(strstr(steps.out, "tariff = 120\n"));
  g_auto(HsOutcome) tree = HS_TEST_HPLC(NULL, "eval", "--tree", path, "dozen");
  g_assert_nonnull(strstr(tree.out, "dozen\n  Natural value tariff\n"));
}

static void test_prompt_outlives_an_error(void) {
  g_auto(HsOutcome) asked = HS_TEST_HPLC("dozen\ndozn\ntariff\n", "eval", write_program("dozen"));
  g_assert_cmpstr(asked.out, ==, "1440\n120\n");
  g_assert_nonnull(strstr(asked.err, "fix: write dozen"));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/eval/agrees-with-run", test_agrees_with_run);
  g_test_add_func("/eval/steps-and-tree", test_steps_and_tree);
  g_test_add_func("/eval/prompt-outlives-an-error", test_prompt_outlives_an_error);
  return g_test_run();
}
