#include "app/window/outline.h"

static void add_file(HsPlaces *places, const HsFileSyntax *file) {
  g_autofree char *name = g_filename_display_basename(file->source->path);
  hs_places_add_heading(places, name, NULL, (HsSpan){file->source, 0, 0});
  HS_FOREACH (HsUnit, unit, file->units) {
    HS_FOREACH (HsDefinition, item, unit->definitions)
      if (item->name.text)
        hs_places_add(places, item->name.text, hs_item_keyword(item->kind), item->name.span);
  }
  if (file->bare && file->bare->interface)
    hs_places_add(places, "interface", NULL, file->bare->interface->span);
  if (file->bare && file->bare->network)
    hs_places_add(places, "network", NULL, file->bare->network->span);
}

void hs_outline_fill(HsPlaces *places, HsAnalysis *analysis) {
  hs_places_begin(places, analysis ? hs_analysis_ref(analysis) : NULL,
                  (GDestroyNotify)hs_analysis_unref);
  for (guint i = 0; analysis && i < analysis->files.length; i++)
    add_file(places, analysis->files.items[i]);
  hs_places_end(places);
}
