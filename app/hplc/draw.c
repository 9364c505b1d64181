/* hplc draw: the diagram of a design, as a file. */
#include <glib/gi18n-lib.h>

#include "app/hplc/command.h"
#include "compiler-core/base/replace.h"
#include "compiler-core/workspace/output.h"
#include "hvdl/paint/export.h"

static gboolean parse_detail(const char *name, HsDetail *detail) {
  static const char *const names[] = {"interface", "components", "network", "nested", "all"};
  for (guint i = 0; name != NULL && i < G_N_ELEMENTS(names); i++) {
    if (strcmp(name, names[i]) == 0) {
      *detail = i;
      return TRUE;
    }
  }
  *detail = HS_DETAIL_NETWORK;
  return name == NULL;
}

static gboolean write_picture(const HsScene *scene, const char *path, HsFormat format,
                              gboolean dark, GError **error) {
  g_autoptr(GBytes) bytes = hs_export_scene(scene, format, dark, error);
  return bytes != NULL && hs_replace_file(path, g_bytes_get_data(bytes, NULL),
                                          g_bytes_get_size(bytes), HS_REPLACE_OUTPUT, error);
}

int hs_command_draw(int argc, char **argv) {
  g_autofree char *output = NULL, *level = NULL;
  gboolean dark = FALSE;
  const GOptionEntry options[] = {
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
       N_("Write the picture to OUT, which ends with .svg, .pdf, .png or .dot"), N_("OUT")},
      {"level", 0, 0, G_OPTION_ARG_STRING, &level,
       N_("How much to show: interface, components, network (the default), nested or all"),
       N_("LEVEL")},
      {"dark", 0, 0, G_OPTION_ARG_NONE, &dark, N_("Use the dark palette"), NULL},
      G_OPTION_ENTRY_NULL,
  };
  const HsSyntax syntax = {N_("FILE -o OUT"), N_("Draw the diagram of a design, with any breach."),
                           options, 0, FALSE};
  g_auto(HsInvocation) invocation = {0};
  if (!hs_invocation_parse(&invocation, &syntax, argc, argv))
    return HS_EXIT_USAGE;

  g_autoptr(GError) error = NULL;
  HsDiagramView view = {0};
  HsFormat format = HS_FORMAT_SVG;
  if (output == NULL)
    return hs_complain(_("say where to write the picture: -o OUT"));
  if (!hs_format_for_path(output, &format, &error))
    return hs_complain("%s", error->message);
  if (!parse_detail(level, &view.detail))
    return hs_complain(_("--level is interface, components, network, nested or all, not “%s”"),
                       level);

  /* Any process can be drawn, whether or not it could be the entry point. */
  const char *process = g_steal_pointer(&invocation.request.process);
  g_autoptr(HsAnalysis) analysis = hs_invocation_analyse_design(&invocation);
  if (analysis == NULL)
    return HS_EXIT_USAGE;
  HsExit status = hs_invocation_report(&invocation, &analysis->result);
  if (analysis->entry->broken || analysis->design == NULL)
    return HS_EXIT_ERRORS;
  view.network = process != NULL ? hs_design_find_network(analysis->design, process)
                                 : hs_design_main_network(analysis->design);
  if (view.network == NULL && process != NULL)
    return hs_complain(_("%s has no process called “%s”"), invocation.request.path, process);
  if (view.network == NULL) {
    hs_complain(_("%s has no network or process to draw"), invocation.request.path);
    return HS_EXIT_ERRORS;
  }

  g_autoptr(HsScene) scene = hs_scene_new(analysis, &view, NULL, HS_FOLLOW_ORDER);
  if (!hs_output_check(&analysis->result, output, &error) ||
      !write_picture(scene, output, format, dark, &error))
    return hs_complain("%s", error->message);
  return status;
}
