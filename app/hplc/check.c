#include "app/hplc/command.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

static void print_verdict(const HsResult *analysis) {
  const char *path = analysis->request.path;
  if (analysis->verdict == HS_VERDICT_FREE)
    printf(_("%s: cannot deadlock\n"), path);
  else if (analysis->verdict == HS_VERDICT_UNPROVED)
    printf(_("%s: not proved free of deadlock\n"), path);
  else if (analysis->verdict == HS_VERDICT_INCOMPLETE)
    printf(_("%s: no breach so far, but the design is incomplete\n"), path);
}

int hs_command_check(int argc, char **argv) {
  const HsSyntax syntax = {
      .parameters = N_("FILE"),
      .summary = N_("Check a program or a design against the language and the design rules."),
  };
  g_auto(HsInvocation) invocation = {0};
  if (!hs_invocation_parse(&invocation, &syntax, argc, argv))
    return HS_EXIT_USAGE;
  g_autoptr(HsResult) analysis = hs_invocation_analyse(&invocation);
  if (!analysis)
    return HS_EXIT_USAGE;
  HsExit status = hs_invocation_report(&invocation, analysis);
  if (status == HS_EXIT_SUCCESS && !invocation.json)
    print_verdict(analysis);
  return status;
}
