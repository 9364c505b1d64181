#include "app/hplc/command.h"
#include "compiler-core/backend/ir/print.h"
#include "compiler-core/base/replace.h"
#include "compiler-core/languages/program.h"
#include "compiler-core/workspace/output.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The name of the file without its suffix, in the current folder. */
static char *default_output(const char *path, const char *suffix) {
  g_autofree char *name = g_path_get_basename(path);
  char *dot = strrchr(name, '.');
  if (dot && dot != name)
    *dot = '\0';
  return g_strconcat(name, suffix, NULL);
}

static GBytes *make_c(const HsResult *analysis, GError **error) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsIrModule *module = hs_result_lower(analysis, FALSE, arena, error);
  char *code = module ? hs_translate(module) : NULL;
  return code ? g_bytes_new_take(code, strlen(code)) : NULL;
}

static GBytes *make_ir(const HsResult *analysis, GError **error) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsIrModule *module = hs_result_lower(analysis, FALSE, arena, error);
  if (!module)
    return NULL;
  GString *text = g_string_new(NULL);
  hs_ir_prepare(module);
  hs_ir_print(module, text);
  return g_string_free_to_bytes(text);
}

static HsExit write_code(const HsResult *analysis, gboolean as_c, const char *output) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) code = (as_c ? make_c : make_ir)(analysis, &error);
  if (!code)
    return hs_complain(_("cannot build %s: %s"), output, error->message);
  if (!hs_replace_file(output, g_bytes_get_data(code, NULL), g_bytes_get_size(code),
                       HS_REPLACE_OUTPUT, &error))
    return hs_complain("%s", error->message);
  return HS_EXIT_SUCCESS;
}

static HsExit write_executable(const HsResult *analysis, const char *output) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HsExecutable) executable =
      hs_result_compile(analysis, &(HsBuildOptions){.optimise = TRUE}, NULL, &error);
  if (!executable)
    return hs_complain(_("cannot build %s: %s"), output, error->message);
  if (!hs_executable_save(executable, output, &error))
    return hs_complain("%s", error->message);
  return HS_EXIT_SUCCESS;
}

int hs_command_build(int argc, char **argv) {
  g_autofree char *output = NULL;
  gboolean emit_c = FALSE;
  gboolean emit_ir = FALSE;
  const GOptionEntry options[] = {
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
       N_("Write to PATH, instead of to the file’s name without its suffix"), N_("PATH")},
      {"emit-c", 0, 0, G_OPTION_ARG_NONE, &emit_c,
       N_("Write the program as C, instead of compiling it"), NULL},
      {"emit-ir", 0, 0, G_OPTION_ARG_NONE, &emit_ir,
       N_("Write the program’s intermediate representation, instead of compiling it"), NULL},
      G_OPTION_ENTRY_NULL,
  };
  const HsSyntax syntax = {
      .parameters = N_("FILE"),
      .summary = N_("Check a program and write it as an optimised executable."),
      .options = options,
  };
  g_auto(HsInvocation) invocation = {0};
  if (!hs_invocation_parse(&invocation, &syntax, argc, argv))
    return HS_EXIT_USAGE;
  if (emit_c && emit_ir)
    return hs_complain(_("give --emit-c or --emit-ir, not both"));
  g_autoptr(HsResult) analysis = NULL;
  HsExit status = hs_invocation_analyse_program(&invocation, &analysis);
  if (status != HS_EXIT_SUCCESS)
    return (int)status;
  if (!output)
    output = default_output(invocation.request.path, emit_c ? ".c" : emit_ir ? ".ir" : "");
  g_autoptr(GError) error = NULL;
  if (!hs_output_check(analysis, output, &error))
    return hs_complain("%s", error->message);
  return (int)(emit_c || emit_ir ? write_code(analysis, emit_c, output)
                                 : write_executable(analysis, output));
}
