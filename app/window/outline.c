#include "app/window/outline.h"

static HsList list_topics(const HsResult *analysis, const HsSource *source, HsArena *arena) {
  const HsLanguage *language = analysis->language;
  if (language->contents)
    return language->contents(analysis, source, arena);
  return language->outline ? language->outline(analysis, source, arena) : (HsList){0};
}

static void add_file(HsPlaces *places, const HsResult *analysis, const HsSource *source) {
  g_autofree char *name = g_filename_display_basename(source->path);
  g_autoptr(HsArena) arena = hs_arena_new();
  HsList topics = list_topics(analysis, source, arena);
  hs_places_add_heading(places, name, NULL, (HsSpan){source, 0, 0});
  HS_FOREACH (const HsTopic, topic, topics)
    hs_places_add(places, topic->name, topic->keyword, topic->span);
}

void hs_outline_fill(HsPlaces *places, HsResult *analysis) {
  hs_places_begin(places, analysis ? hs_result_ref(analysis) : NULL,
                  (GDestroyNotify)hs_result_unref);
  for (guint i = 0; analysis && i < analysis->sources.length; i++)
    add_file(places, analysis, analysis->sources.items[i]);
  hs_places_end(places);
}
