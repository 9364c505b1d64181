#include "compiler-core/languages/honeysuckle/skeleton/skeleton.h"
#include "app/hplc/command.h"
#include "compiler-core/base/replace.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

static HsExit save(HsInvocation *invocation, const char *path, const char *text) {
  g_autoptr(GError) error = NULL;
  if (!hs_replace_file(path, text, strlen(text), HS_REPLACE_ONLY_NEW, &error))
    return g_error_matches(error, G_IO_ERROR, G_IO_ERROR_EXISTS)
               ? hs_complain(_("%s exists already, and is left as it is"), path)
               : hs_complain("%s", error->message);
  if (!invocation->json)
    printf("%s\n", path);
  invocation->request.path = path;
  invocation->request.process = NULL;
  g_autoptr(HsAnalysis) program = hs_invocation_analyse_design(invocation);
  return program != NULL ? hs_invocation_report(invocation, &program->result) : HS_EXIT_USAGE;
}

int hs_command_skeleton(int argc, char **argv) {
  g_autofree char *output = NULL;
  const GOptionEntry options[] = {
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
       N_("Write this new file, or “-” for standard output (default: beside the design)"),
       N_("FILE")},
      G_OPTION_ENTRY_NULL,
  };
  const HsSyntax syntax = {
      .parameters = N_("FILE"),
      .summary = N_("Turn a design into a program that runs. No file is ever overwritten."),
      .options = options,
  };
  g_auto(HsInvocation) invocation = {0};
  if (!hs_invocation_parse(&invocation, &syntax, argc, argv))
    return HS_EXIT_USAGE;
  g_autoptr(HsAnalysis) analysis = hs_invocation_analyse_design(&invocation);
  if (analysis == NULL)
    return HS_EXIT_USAGE;
  if (analysis->diagnostics.errors > 0)
    return hs_invocation_report(&invocation, &analysis->result);
  g_autoptr(GError) error = NULL;
  g_autofree char *text = hs_skeleton_generate(analysis, invocation.request.process, &error);
  if (text == NULL) {
    hs_complain("%s", error->message);
    return HS_EXIT_ERRORS;
  }
  if (g_strcmp0(output, "-") == 0)
    return fputs(text, stdout) < 0 ? HS_EXIT_USAGE : HS_EXIT_SUCCESS;
  if (output == NULL)
    output = hs_skeleton_choose_path(invocation.request.path);
  return save(&invocation, output, text);
}
