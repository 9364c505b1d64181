/* Finds a service or a component by name, in either case. A whole match comes first. */
#include "hvdl/widget/diagram-private.h"

static char *fold(const char *text) {
  g_autofree char *composed = g_utf8_normalize(text, -1, G_NORMALIZE_ALL_COMPOSE);
  return g_utf8_casefold(composed, -1);
}

static GPtrArray *list_matches(const HsScene *scene, const char *text) {
  GPtrArray *matches = g_ptr_array_new();
  g_autofree char *wanted = g_strstrip(fold(text));
  guint whole = 0;
  HS_FOREACH (HsSceneElement, element, scene->elements) {
    const char *name = hs_scene_element_name(element);
    g_autofree char *folded = name != NULL ? fold(name) : NULL;
    if (folded != NULL && strstr(folded, wanted) != NULL)
      g_ptr_array_insert(matches, strcmp(folded, wanted) == 0 ? (int)whole++ : -1, element);
  }
  return matches;
}

/* Goes on by `step` matches, or to the first if that is 0. */
static void search(HsDiagram *self, int step) {
  const char *text = gtk_editable_get_text(self->search_entry);
  gtk_widget_remove_css_class(GTK_WIDGET(self->search_entry), "error");
  gtk_label_set_text(self->search_count, "");
  if (self->scene == NULL || text[0] == '\0')
    return;
  g_autoptr(GPtrArray) matches = list_matches(self->scene, text);
  if (matches->len == 0) {
    gtk_widget_add_css_class(GTK_WIDGET(self->search_entry), "error");
    gtk_label_set_text(self->search_count, _("No match"));
    return;
  }
  self->match = step == 0 ? 0 : (self->match + matches->len + step) % matches->len;
  g_autofree char *count = g_strdup_printf(_("%u of %u"), self->match + 1, matches->len);
  gtk_label_set_text(self->search_count, count);
  hs_selection_choose(self, matches->pdata[self->match], HS_SELECT_ONLY);
  hs_canvas_approach(self->canvas, hs_scene_element_core(matches->pdata[self->match]));
}

static void on_changed(HsDiagram *self) {
  search(self, 0);
}

static void on_next(HsDiagram *self) {
  search(self, 1);
}

static void on_previous(HsDiagram *self) {
  search(self, -1);
}

static void on_stopped(HsDiagram *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
  gtk_search_bar_set_search_mode(self->search_bar, FALSE);
}

void hs_search_begin(HsDiagram *self) {
  gtk_search_bar_set_search_mode(self->search_bar, TRUE);
  gtk_widget_grab_focus(GTK_WIDGET(self->search_entry));
}

void hs_search_init(HsDiagram *self) {
  gtk_search_bar_connect_entry(self->search_bar, self->search_entry);
  g_signal_connect_swapped(self->search_entry, "changed", G_CALLBACK(on_changed), self);
  g_signal_connect_swapped(self->search_entry, "activate", G_CALLBACK(on_next), self);
  g_signal_connect_swapped(self->search_entry, "next-match", G_CALLBACK(on_next), self);
  g_signal_connect_swapped(self->search_entry, "previous-match", G_CALLBACK(on_previous), self);
  g_signal_connect_swapped(self->search_entry, "stop-search", G_CALLBACK(on_stopped), self);
}
