#include "app/hplc/command.h"
#include "compiler-core/backend/ir/print.h"
#include "compiler-core/languages/program.h"

#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>

/* The name of the file without its suffix, in the current folder. */
static char *default_output(const char *path, const char *suffix) {
  g_autofree char *name = g_path_get_basename(path);
  char *dot = strrchr(name, '.');
  if (dot && dot != name)
    *dot = '\0';
  return g_strconcat(name, suffix, NULL);
}

static gboolean is_source(const HsResult *analysis, const char *path) {
  GStatBuf target;
  GStatBuf source;
  if (g_stat(path, &target) != 0)
    return FALSE;
  HS_FOREACH (const HsSource, file, analysis->sources) {
    if (g_stat(file->path, &source) == 0 && source.st_dev == target.st_dev &&
        source.st_ino == target.st_ino)
      return TRUE;
  }
  return FALSE;
}

static gboolean write_c(const HsResult *analysis, const char *output, GError **error) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsIrModule *module = hs_result_lower(analysis, FALSE, arena, error);
  g_autofree char *code = module ? hs_translate(module) : NULL;
  return code && hs_driver_write(output, code, strlen(code), 0666, error);
}

static gboolean write_ir(const HsResult *analysis, const char *output, GError **error) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsIrModule *module = hs_result_lower(analysis, FALSE, arena, error);
  if (!module)
    return FALSE;
  g_autoptr(GString) text = g_string_new(NULL);
  hs_ir_prepare(module);
  hs_ir_print(module, text);
  return hs_driver_write(output, text->str, text->len, 0666, error);
}

static gboolean write_executable(const HsResult *analysis, const char *output, GError **error) {
  g_autoptr(HsExecutable) executable =
      hs_result_compile(analysis, &(HsBuildOptions){.optimise = TRUE}, NULL, error);
  return executable && hs_executable_save(executable, output, error);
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
  if (is_source(analysis, output))
    return hs_complain(_("%s is part of the program; name another file with -o"), output);
  g_autoptr(GError) error = NULL;
  if (!(emit_c ? write_c : emit_ir ? write_ir : write_executable)(analysis, output, &error))
    return hs_complain(_("cannot build %s: %s"), output, error->message);
  return HS_EXIT_SUCCESS;
}
