#include "app/hplc/command.h"
#include "compiler-core/base/render.h"
#include "compiler-core/languages/program.h"
#include "compiler-core/languages/report.h"
#include "compiler-core/workspace/workspace.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

HsExit hs_complain(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  fprintf(stderr, "hplc: %s\n", message);
  return HS_EXIT_USAGE;
}

HsExit hs_complain_of_language(const char *path) {
  return hs_complain(_("“%s” does not apply to the language of %s"), g_get_prgname(), path);
}

gboolean hs_arguments_parse(const HsSyntax *syntax, const GOptionEntry *common, int *argc,
                            char ***argv) {
  g_autofree char *name = g_strconcat("hplc ", (*argv)[0], NULL);
  g_set_prgname(name);
  g_autoptr(GOptionContext) context = g_option_context_new(syntax->parameters);
  g_option_context_set_summary(context, syntax->summary);
  g_option_context_set_translation_domain(context, GETTEXT_PACKAGE);
  if (syntax->options)
    g_option_context_add_main_entries(context, syntax->options, GETTEXT_PACKAGE);
  if (common)
    g_option_context_add_main_entries(context, common, GETTEXT_PACKAGE);
  g_autoptr(GError) error = NULL;
  if (!g_option_context_parse(context, argc, argv, &error)) {
    hs_complain(_("%s; see “%s --help”"), error->message, name);
    return FALSE;
  }
  /* GLib leaves `--` in place when something that looks like an option follows it. */
  int kept = 0;
  gboolean dropped = FALSE;
  for (int i = 1; i < *argc; i++)
    if (dropped || !(dropped = g_str_equal((*argv)[i], "--")))
      (*argv)[kept++] = (*argv)[i];
  (*argv)[kept] = NULL;
  *argc = kept;
  return TRUE;
}

static gboolean check_arguments(const HsSyntax *syntax, int word, int argc, char **argv) {
  guint files = syntax->without_file ? 0 : 1;
  if (word != 16 && word != 32 && word != 64)
    hs_complain(_("--word is 16, 32 or 64, not %d"), word);
  else if ((guint)argc < files)
    hs_complain(_("no file is given; see “%s --help”"), g_get_prgname());
  else if ((guint)argc - files > syntax->extra_arguments)
    hs_complain(_("“%s” is one argument too many; see “%s --help”"),
                argv[files + syntax->extra_arguments], g_get_prgname());
  else
    return TRUE;
  return FALSE;
}

gboolean hs_invocation_parse(HsInvocation *invocation, const HsSyntax *syntax, int argc,
                             char **argv) {
  *invocation = (HsInvocation){.arena = hs_arena_new()};
  HsRequest *request = &invocation->request;
  char **folders = NULL;
  g_autofree char *process = NULL;
  int word = 64;
  const GOptionEntry common[] = {
      {"include", 'I', 0, G_OPTION_ARG_FILENAME_ARRAY, &folders,
       N_("Look for imported files in DIR too"), N_("DIR")},
      {"process", 0, 0, G_OPTION_ARG_FILENAME, &process, N_("Start from the process NAME"),
       N_("NAME")},
      {"word", 0, 0, G_OPTION_ARG_INT, &word, N_("Use numbers of 16, 32 or 64 bits"), N_("BITS")},
      {"strict", 0, 0, G_OPTION_ARG_NONE, &request->strict,
       N_("Refuse departures from strict layout"), NULL},
      {"require-proof", 0, 0, G_OPTION_ARG_NONE, &request->require_proof,
       N_("Refuse what is not proved free of deadlock"), NULL},
      {"json", 0, 0, G_OPTION_ARG_NONE, &invocation->json, N_("Report as JSON, on standard output"),
       NULL},
      G_OPTION_ENTRY_NULL,
  };
  gboolean parsed = hs_arguments_parse(syntax, common, &argc, &argv);
  request->include_dirs = hs_arena_adopt(invocation->arena, folders, (GDestroyNotify)g_strfreev);
  if (!parsed || !check_arguments(syntax, word, argc, argv))
    return FALSE;
  if (process) {
    g_autofree char *valid = g_utf8_make_valid(process, -1);
    request->process =
        hs_arena_adopt(invocation->arena, g_utf8_normalize(valid, -1, G_NORMALIZE_NFC), g_free);
  }
  request->path = argv[0];
  request->word = word;
  invocation->extra = argc > 0 ? argv + 1 : argv;
  return TRUE;
}

void hs_invocation_clear(HsInvocation *invocation) {
  g_clear_pointer(&invocation->arena, hs_arena_free);
}

HsResult *hs_invocation_analyse(const HsInvocation *invocation) {
  g_autoptr(GError) error = NULL;
  const HsRequest *request = &invocation->request;
  g_autoptr(HsWorkspace) workspace = hs_workspace_new(request);
  HsOpenFile *file = hs_workspace_open(workspace, request->path, NULL, NULL);
  HsResult *analysis = hs_open_file_analyse(file, NULL, &error);
  if (!analysis)
    hs_complain(_("cannot read %s: %s"), invocation->request.path, error->message);
  return analysis;
}

struct HsAnalysis *hs_invocation_analyse_design(const HsInvocation *invocation) {
  HsResult *analysis = hs_invocation_analyse(invocation);
  struct HsAnalysis *design = analysis ? hs_result_design(analysis) : NULL;
  if (analysis && !design) {
    hs_complain_of_language(invocation->request.path);
    hs_result_unref(analysis);
  }
  return design;
}

void hs_print_diagnostics(const HsDiagnostics *diagnostics) {
  g_autoptr(GString) text = g_string_new(NULL);
  hs_diagnostics_render(diagnostics, text);
  fputs(text->str, stderr);
}

HsExit hs_invocation_report(const HsInvocation *invocation, const HsResult *analysis) {
  if (invocation->json) {
    g_autoptr(JsonBuilder) builder = json_builder_new();
    hs_report_add(json_builder_begin_object(builder), analysis);
    g_autofree char *text = hs_json_finish(json_builder_end_object(builder), TRUE);
    puts(text);
    fflush(stdout);
  } else {
    hs_print_diagnostics(&analysis->diagnostics);
  }
  return analysis->diagnostics.errors > 0 ? HS_EXIT_ERRORS : HS_EXIT_SUCCESS;
}

HsExit hs_invocation_analyse_program(const HsInvocation *invocation, HsResult **analysis) {
  if (!(*analysis = hs_invocation_analyse(invocation)))
    return HS_EXIT_USAGE;
  if ((*analysis)->diagnostics.errors > 0)
    return hs_invocation_report(invocation, *analysis);
  /* A result is immutable, so the reason that it cannot run is added to a copy. */
  HsResult copy = **analysis;
  copy.diagnostics =
      (HsDiagnostics){.arena = invocation->arena, .warnings = copy.diagnostics.warnings};
  HS_FOREACH (HsDiagnostic, warning, (*analysis)->diagnostics.list)
    hs_list_append(invocation->arena, &copy.diagnostics.list, warning);
  copy.language->entry_point(*analysis, &(HsEntryPoint){0}, &copy.diagnostics);
  return hs_invocation_report(invocation, &copy);
}

HsExit hs_invocation_analyse_scheduled(HsInvocation *invocation, HsResult **analysis) {
  invocation->request.unconfirmed = TRUE;
  if (!(*analysis = hs_invocation_analyse(invocation)))
    return HS_EXIT_USAGE;
  if (invocation->request.require_proof && (*analysis)->diagnostics.errors > 0)
    return hs_invocation_report(invocation, *analysis);
  if (!hs_result_has_meaning(*analysis)) {
    hs_invocation_report(invocation, *analysis);
    hs_complain(_("these errors leave it unclear what %s would do, so it cannot be run"),
                invocation->request.path);
    return HS_EXIT_ERRORS;
  }
  HsResult copy = **analysis;
  copy.diagnostics = (HsDiagnostics){.arena = invocation->arena};
  if (copy.language->entry_point(*analysis, &(HsEntryPoint){0}, &copy.diagnostics))
    return HS_EXIT_SUCCESS;
  return hs_invocation_report(invocation, &copy);
}
