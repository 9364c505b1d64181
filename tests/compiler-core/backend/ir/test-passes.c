/* Every program that can be run is valid IR after lowering, and after each pass. */
#include "compiler-core/backend/ir/print.h"
#include "compiler-core/backend/ir/validate.h"
#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/program.h"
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

static void test_every_program(void) {
  g_auto(GStrv) paths = hs_test_sources();
  guint programs = 0;
  for (char **path = paths; *path; path++) {
    if (!g_str_has_suffix(*path, ".hpl"))
      continue;
    g_autoptr(HsAnalysis) analysis = hs_test_analyse(*path, NULL);
    g_autoptr(HsArena) arena = hs_arena_new();
    if (analysis->diagnostics.errors > 0 ||
        !hs_program_runnable(analysis, &(HsDiagnostics){.arena = arena}))
      continue;
    validate_each_stage(*path, hs_result_lower(&analysis->result, FALSE, arena, NULL));
    validate_each_stage(*path, hs_result_lower(&analysis->result, TRUE, arena, NULL));
    programs++;
  }
  g_test_message("%u programs", programs);
  g_assert_cmpuint(programs, >=, 100);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/ir/every-program-is-valid", test_every_program);
  return g_test_run();
}
