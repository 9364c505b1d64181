/* The language table, as Honeysuckle and Tally fill it in. */
#include "compiler-core/backend/ir/builder.h"
#include "compiler-core/languages/program.h"
#include "compiler-core/languages/registry.h"
#include "tests/support/support.h"
#include "tests/support/tally.h"

static const char LIBRARY[] = "collection Shapes\n"
                              "\n"
                              "  class Point has\n"
                              "    an Integer X\n"
                              "    and a Real Y\n"
                              "\n"
                              "  Natural value twice of Byte n is (n + n)\n"
                              "\n"
                              "  Boolean value matches of Point at, String name is "
                              "((at[X] = 0) and (name = \"x\"))\n";

static HsResult *analyse(const char *path, const char *text) {
  HsResult *result =
      hs_language_for_path(path)->analyse(&(HsRequest){.path = path, .text = text}, NULL, NULL);
  hs_test_assert_diagnosed(&result->diagnostics, result->diagnostics.errors == 0, "no error");
  return result;
}

static const HsDataType *type_at(HsList parameters, guint index) {
  g_assert_cmpuint(index, <, parameters.length);
  return ((const HsParameter *)parameters.items[index])->type;
}

static void test_registry(void) {
  g_assert_true(hs_language_for_path("a.tally") == &hs_tally);
  const char *const others[] = {"a.hpl", "a.hdl", "a.txt", "a.tally/b", NULL};
  for (guint i = 0; i < G_N_ELEMENTS(others); i++)
    g_assert_cmpstr(hs_language_for_path(others[i])->id, ==, "honeysuckle");
}

static void test_exports(void) {
  g_autoptr(HsResult) result = analyse("Shapes.hpl", LIBRARY);
  g_autoptr(HsArena) arena = hs_arena_new();
  HsList exports = result->language->exports(result, arena);
  g_assert_cmpuint(exports.length, ==, 2);
  const HsExport *twice = exports.items[0], *matches = exports.items[1];
  g_assert_cmpstr(twice->name, ==, "twice");
  g_assert_cmpuint(hs_span_line(twice->place), ==, 7);
  g_assert_cmpint(twice->result->kind, ==, HS_DATA_WHOLE);
  g_assert_true(type_at(twice->parameters, 0)->range.high == 255);
  const HsDataType *point = type_at(matches->parameters, 0);
  g_assert_cmpint(point->kind, ==, HS_DATA_RECORD);
  g_assert_true(type_at(point->fields, 0)->range.low < 0);
  g_assert_cmpuint(type_at(point->fields, 1)->bits, ==, 64);
  g_assert_cmpint(type_at(matches->parameters, 1)->kind, ==, HS_DATA_STRING);
}

/* Routines of two languages go into one module, which compiles and runs. */
static void test_one_module(void) {
  g_autoptr(HsResult) library = analyse("Shapes.hpl", LIBRARY);
  g_autoptr(HsResult) program = analyse("main.tally", "apples = 3\n");
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autoptr(GError) error = NULL;
  HsIrModule *module = hs_result_lower(program, FALSE, arena, &error);
  g_assert_no_error(error);
  const HsExport *twice = library->language->exports(library, arena).items[0];
  const HsIrRoutine *routine = library->language->lower(library, twice, FALSE, module);
  g_assert_cmpuint(routine->parameters.length, ==, 1);
  g_assert_cmpint(routine->result, ==, HS_IR_UNSIGNED);
  g_assert_cmpstr(module->entry->name, ==, "main");
  hs_tally.lower(program, hs_tally.exports(program, arena).items[0], FALSE, module);
  g_assert_cmpuint(module->routines.length, ==, 3);

  g_autoptr(HsExecutable) executable = hs_executable_new(module, FALSE, NULL, &error);
  g_assert_no_error(error);
  const char *const argv[] = {hs_test_path("program"), NULL};
  g_assert_true(hs_executable_save(executable, argv[0], NULL));
  g_auto(HsOutcome) outcome = hs_test_run(NULL, argv);
  g_assert_cmpint(outcome.status, ==, 0);
}

/* The signature of each export of every sample agrees with its routine. */
static void test_all_exports(void) {
  g_auto(GStrv) paths = hs_test_sources();
  guint count = 0;
  for (char **path = paths; *path; path++) {
    const HsLanguage *language = hs_language_for_path(*path);
    g_autoptr(HsResult) result = language->analyse(&(HsRequest){.path = *path}, NULL, NULL);
    if (!result || result->diagnostics.errors > 0)
      continue;
    g_autoptr(HsArena) arena = hs_arena_new();
    HsList exports = language->exports(result, arena);
    HS_FOREACH (const HsExport, function, exports) {
      const HsIrRoutine *routine =
          language->lower(result, function, FALSE, hs_ir_module_new(arena));
      g_assert_cmpuint(routine->parameters.length, ==, function->parameters.length);
      g_assert_cmpint(routine->result == HS_IR_REAL, ==, function->result->kind == HS_DATA_REAL);
      count++;
    }
  }
  g_assert_cmpuint(count, >, 20);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  hs_language_register(&hs_tally);
  g_test_add_func("/table/registry", test_registry);
  g_test_add_func("/table/exports", test_exports);
  g_test_add_func("/table/one-module", test_one_module);
  g_test_add_func("/table/all-exports", test_all_exports);
  return g_test_run();
}
