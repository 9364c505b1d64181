/* `hplc eval`, which must agree with a compiled program. */
#include "tests/support/expressions.h"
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
      {"(dozen = (-Integer of ( dozen )))", "False\n"},
      {"(tariff ≠ (-(0.5 - 120.5)))", "False\n"},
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

/* The product overflows before the division by zero is reached. */
static void test_first_fault_of_a_chain(void) {
  const char *chain = "(factorial of ( 20 ) × dozen × (1 ÷ (factorial of ( 1 ) - 1)))";
  const char *path = write_program(chain);
  g_auto(HsOutcome) evaluated = HS_TEST_HPLC(NULL, "eval", path, chain);
  g_auto(HsOutcome) ran = HS_TEST_HPLC(NULL, "run", path);
  g_assert_nonnull(strstr(evaluated.err, "overflow"));
  g_assert_nonnull(strstr(ran.err, "overflow"));
}

enum { VALUES_IN_A_PROGRAM = 400 };

/* The name that a Watchman gives to the next fault that `hplc eval` has reported in `*errors`. */
static const char *next_fault(const char **errors) {
  const char *end = strstr(*errors, " [class.fault]\n");
  if (!end)
    return "no answer";
  g_autofree char *message = g_strndup(*errors, end - *errors);
  *errors = end + 1;
  return g_str_has_suffix(message, "overflows its class")  ? "Overflow"
         : g_str_has_suffix(message, "division by zero")   ? "Division"
         : g_str_has_suffix(message, "outside its domain") ? "Domain"
                                                           : "another fault";
}

/* What the program of hs_test_random_values() should print for each value, going by `hplc eval`. */
static GPtrArray *evaluate_all(const char *path, const char *word, guint *faults) {
  g_autoptr(GString) questions = g_string_new(NULL);
  for (guint n = 1; n <= VALUES_IN_A_PROGRAM; n++)
    g_string_append_printf(questions, "(\"%u \" + answer of ( %u ))\n", n, n);
  g_auto(HsOutcome) evaluated = HS_TEST_HPLC(questions->str, "eval", word, path);
  if (evaluated.status != 0 && evaluated.status != 3)
    g_assert_cmpstr(evaluated.err, ==, "");
  g_auto(GStrv) lines = g_strsplit(evaluated.out, "\n", -1);
  char **line = lines;
  const char *errors = evaluated.err;
  GPtrArray *answers = g_ptr_array_new_with_free_func(g_free);
  for (guint n = 1; n <= VALUES_IN_A_PROGRAM; n++) {
    g_autofree char *start = g_strdup_printf("\"%u ", n);
    if (*line && g_str_has_prefix(*line, start)) {
      g_autofree char *unquoted = g_strndup(*line + 1, strlen(*line) - 2);
      g_ptr_array_add(answers, g_strcompress(unquoted));
      line++;
    } else {
      g_ptr_array_add(answers, g_strdup_printf("%u %s", n, next_fault(&errors)));
      ++*faults;
    }
  }
  return answers;
}

/* Prints the definition of one value of a program, and the call of it. */
static void show_case(const char *program, guint number) {
  g_autofree char *name = g_strdup_printf("value case%u\n", number);
  g_autofree char *call = g_strdup_printf("( case%u ", number);
  const char *definition = strstr(program, name), *use = strstr(program, call);
  g_printerr("%.*s\n%.*s\n", (int)(strstr(definition + 1, " value ") - definition), definition,
             (int)strcspn(use, "\n"), use);
}

static void assert_prints(const HsOutcome *ran, const GPtrArray *answers, const char *how,
                          const char *program) {
  g_auto(GStrv) printed = g_strsplit(ran->out, "¶", -1);
  if (ran->status != 0)
    g_assert_cmpstr(ran->err, ==, "");
  g_assert_cmpuint(g_strv_length(printed), ==, answers->len + 1);
  for (guint i = 0; i < answers->len && printed[i]; i++) {
    if (g_str_equal(printed[i], answers->pdata[i]))
      continue;
    g_printerr("%s: case%u is “%s” when compiled, but “%s” when evaluated\n", how, i + 1,
               printed[i], (const char *)answers->pdata[i]);
    show_case(program, i + 1);
    g_test_fail();
  }
}

/* Compares one program, and returns how many of its values are faults. */
static guint compare_program(guint seed, gboolean optimised) {
  static const guint words[] = {64, 32, 64, 16};
  guint bits = words[seed % G_N_ELEMENTS(words)], faults = 0;
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autofree char *text = hs_test_random_values(random, VALUES_IN_A_PROGRAM, bits);
  g_autofree char *word = g_strdup_printf("--word=%u", bits);
  g_autofree char *how = g_strdup_printf("HS_SEED=%u, %s", seed, word);
  const char *path = hs_test_write("Values.hpl", text, -1);
  g_autoptr(GPtrArray) answers = evaluate_all(path, word, &faults);
  if (optimised) {
    const char *executable = hs_test_path("values");
    g_auto(HsOutcome) built = HS_TEST_HPLC(NULL, "build", word, path, "-o", executable);
    g_assert_cmpint(built.status, ==, 0);
    g_auto(HsOutcome) ran = hs_test_run(NULL, (const char *const[]){executable, NULL});
    assert_prints(&ran, answers, how, text);
  } else {
    g_auto(HsOutcome) ran = HS_TEST_HPLC(NULL, "run", word, path);
    assert_prints(&ran, answers, how, text);
  }
  return faults;
}

/* HS_PROGRAMS says how many programs, which have the seeds from HS_SEED up. */
static void test_random_values(gconstpointer optimised) {
  guint first = hs_test_seed(0), programs = hs_test_setting("HS_PROGRAMS", optimised ? 1 : 12);
  guint faults = 0, values = 0;
  for (guint i = 0; i < programs; i++, values += VALUES_IN_A_PROGRAM)
    faults += compare_program(first + i, optimised != NULL);
  g_test_message("%u values, of which %u are faults", values, faults);
  g_assert_cmpuint(faults, >, values / 10);
  g_assert_cmpuint(faults, <, values / 2);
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
  g_test_add_func("/eval/first-fault-of-a-chain", test_first_fault_of_a_chain);
  g_test_add_data_func("/eval/random/run", NULL, test_random_values);
  g_test_add_data_func("/eval/random/build", "optimised", test_random_values);
  g_test_add_func("/eval/steps-and-tree", test_steps_and_tree);
  g_test_add_func("/eval/prompt-outlives-an-error", test_prompt_outlives_an_error);
  return g_test_run();
}
