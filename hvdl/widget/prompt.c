/* An entry that stands on the picture, by what it concerns. Enter accepts; Escape, or going
 * elsewhere, does not. */
#include "hvdl/widget/diagram-private.h"

static void close_prompt(HsDiagram *self) {
  if (self->prompted == NULL)
    return;
  self->prompted = NULL;
  if (gtk_widget_get_focus_child(self->prompt) != NULL)
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
  gtk_widget_hide(self->prompt);
}

static int place(HsDiagram *self, GtkOrientation orientation, double centre) {
  int size = 0;
  gtk_widget_measure(self->prompt, orientation, -1, NULL, &size, NULL, NULL);
  int room = gtk_widget_get_size(GTK_WIDGET(self->canvas), orientation);
  return MAX(0, MIN(centre - size / 2.0, room - size));
}

void hs_diagram_ask(HsDiagram *self, const char *question, const char *text,
                    HsPromptFunc answered) {
  g_autoptr(GPtrArray) selected = hs_selection_list(self);
  HsPoint centre = selected->len > 0 ? hs_scene_element_anchor(selected->pdata[0])
                                     : hs_rect_centre(hs_canvas_get_visible(self->canvas));
  centre = hs_canvas_to_view(self->canvas, centre);
  gtk_label_set_text(self->prompt_label, question != NULL ? question : _("Name"));
  gtk_widget_set_visible(GTK_WIDGET(self->prompt_label), question != NULL);
  gtk_accessible_update_property(GTK_ACCESSIBLE(self->prompt_entry), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 gtk_label_get_text(self->prompt_label), -1);
  gtk_editable_set_text(self->prompt_entry, text);
  g_object_set(self->prompt, "margin-start", 0, "margin-top", 0, "visible", TRUE, NULL);
  int x = place(self, GTK_ORIENTATION_HORIZONTAL, centre.x);
  int y = place(self, GTK_ORIENTATION_VERTICAL, centre.y + (question != NULL ? 60 : 0));
  g_object_set(self->prompt, "margin-start", x, "margin-top", y, NULL);
  gtk_widget_grab_focus(GTK_WIDGET(self->prompt_entry));
  self->prompted = answered;
}

static void on_answered(HsDiagram *self) {
  HsPromptFunc answered = self->prompted;
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(self->prompt_entry)));
  close_prompt(self);
  if (answered != NULL)
    answered(self, text[0] != '\0' ? text : NULL);
}

static gboolean on_key(HsDiagram *self, guint key) {
  if (key == GDK_KEY_Escape)
    close_prompt(self);
  return key == GDK_KEY_Escape;
}

/* The focus is already on its way elsewhere. */
static void on_left(HsDiagram *self) {
  if (self->prompted == NULL)
    return;
  self->prompted = NULL;
  gtk_widget_hide(self->prompt);
}

void hs_prompt_init(HsDiagram *self) {
  GtkEventController *keys = gtk_event_controller_key_new();
  GtkEventController *focus = gtk_event_controller_focus_new();
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_left), self);
  g_signal_connect_swapped(self->prompt_entry, "activate", G_CALLBACK(on_answered), self);
  gtk_widget_add_controller(self->prompt, keys);
  gtk_widget_add_controller(self->prompt, focus);
}
