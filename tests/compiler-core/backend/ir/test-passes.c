/* Every program that can be run is valid IR after lowering, and after each pass. */
#include "compiler-core/backend/ir/print.h"
#include "compiler-core/backend/ir/validate.h"
#include "compiler-core/languages/program.h"
#include "tests/support/expressions.h"
#include "tests/support/support.h"

static void validate_each_stage(const char *path, HsIrModule *module) {
  do {
    g_autoptr(GError) error = NULL;
    if (!hs_ir_validate(module, &error)) {
      g_printerr("%s: %s\n", path, error->message);
      g_test_fail();
      return;
    }
  } while (hs_ir_run_next_pass(module));
  g_assert_cmpint(module->stage, ==, HS_IR_PREPARED);
  g_autoptr(GString) text = g_string_new(NULL);
  hs_ir_print(module, text);
  g_assert_true(g_utf8_validate_len(text->str, text->len, NULL));
}

/* Without and with tracing. FALSE if it is not a program that can be run. */
static gboolean validate_program(const char *path, const HsAnalysis *analysis) {
  for (gboolean trace = FALSE; trace <= TRUE; trace++) {
    g_autoptr(HsArena) arena = hs_arena_new();
    HsIrModule *module = hs_result_lower(&analysis->result, trace, arena, NULL);
    if (!module)
      return FALSE;
    validate_each_stage(path, module);
  }
  return TRUE;
}

static void test_every_program(void) {
  g_auto(GStrv) paths = hs_test_sources();
  guint programs = 0;
  for (char **path = paths; *path; path++) {
    if (!g_str_has_suffix(*path, ".hpl"))
      continue;
    g_autoptr(HsAnalysis) analysis = hs_test_analyse(*path, NULL);
    programs += validate_program(*path, analysis);
  }
  g_test_message("%u programs", programs);
  g_assert_cmpuint(programs, >=, 100);
}

static void test_random_values(void) {
  g_autoptr(GRand) random = hs_test_random(1);
  g_autofree char *text = hs_test_random_values(random, 500, 64);
  g_autoptr(HsAnalysis) analysis = hs_test_analyse("Values.hpl", text);
  g_assert_true(validate_program("Values.hpl", analysis));
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/ir/every-program-is-valid", test_every_program);
  g_test_add_func("/ir/random-values-are-valid", test_random_values);
  return g_test_run();
}
