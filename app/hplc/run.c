#include "app/hplc/command.h"
#include "compiler-core/languages/program.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

/* The program takes this process's place, so its streams, signals and status are the user's. */
static HsExit run(const HsResult *analysis, gboolean scheduled) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HsExecutable) executable =
      hs_result_compile(analysis, &(HsBuildOptions){.scheduled = scheduled}, NULL, &error);
  if (executable) {
    fflush(NULL);
    hs_executable_exec(executable, &error);
  }
  return hs_complain(_("cannot run %s: %s"), analysis->request.path, error->message);
}

int hs_command_run(int argc, char **argv) {
  g_autofree char *seed = NULL;
  g_autofree char *schedule = NULL;
  const GOptionEntry options[] = {
      {"seed", 0, 0, G_OPTION_ARG_STRING, &seed,
       N_("Follow the repeatable random schedule numbered N"), N_("N")},
      {"schedule", 0, 0, G_OPTION_ARG_FILENAME, &schedule,
       N_("Replay the schedule that “explore --code” has saved in PATH"), N_("PATH")},
      G_OPTION_ENTRY_NULL,
  };
  const HsSyntax syntax = {
      .parameters = N_("FILE"),
      .summary = N_("Check a program and run it."),
      .options = options,
  };
  g_auto(HsInvocation) invocation = {0};
  if (!hs_invocation_parse(&invocation, &syntax, argc, argv))
    return HS_EXIT_USAGE;
  if (seed && !g_ascii_string_to_unsigned(seed, 10, 0, G_MAXUINT64, NULL, NULL))
    return hs_complain(_("--seed is a natural number, not “%s”"), seed);
  if (seed && schedule)
    return hs_complain(_("give --seed or --schedule, not both"));
  if (schedule && !*schedule)
    return hs_complain(_("--schedule needs the name of a file"));
  if (schedule)
    g_setenv("HONEYSUCKLE_SCHEDULE", schedule, TRUE);
  if (seed)
    g_setenv("HONEYSUCKLE_SEED", seed, TRUE);
  g_autoptr(HsResult) analysis = NULL;
  HsExit status = schedule ? hs_invocation_analyse_scheduled(&invocation, &analysis)
                           : hs_invocation_analyse_program(&invocation, &analysis);
  return (int)(status == HS_EXIT_SUCCESS ? run(analysis, schedule != NULL) : status);
}
