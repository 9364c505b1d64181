/* The language's symbols that a keyboard may lack. */
#include "editor/editor-private.h"

#include <glib/gi18n-lib.h>

static const struct {
  const char *text, *name;
} SYMBOLS[] = {
    {"×", N_("Times")},        {"÷", N_("Divided By")},  {"≠", N_("Not Equal To")},
    {"≤", N_("At Most")},      {"≥", N_("At Least")},    {"∧", N_("Logical And")},
    {"∨", N_("Logical Or")},   {"¬", N_("Logical Not")}, {"\\", N_("Remainder")},
    {"^", N_("To the Power")}, {"|", N_("Interleaved")}, {"\u00A0", N_("No-Break Space")},
};

static void on_chosen(GtkWidget *button, HsView *view) {
  gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(button, GTK_TYPE_POPOVER)));
  hs_cursor_type(hs_view_begin(view), g_object_get_data(G_OBJECT(button), "symbol"), FALSE);
  hs_view_end(view, TRUE);
  gtk_widget_grab_focus(GTK_WIDGET(view));
}

GtkWidget *hs_palette_new(HsView *view) {
  enum { COLUMNS = 4 };
  GtkWidget *grid = gtk_grid_new();
  gtk_widget_add_css_class(grid, "hs-palette");
  for (guint i = 0; i < G_N_ELEMENTS(SYMBOLS); i++) {
    gboolean is_space = g_unichar_isspace(g_utf8_get_char(SYMBOLS[i].text));
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", is_space ? "␣" : SYMBOLS[i].text,
                                     "tooltip-text", _(SYMBOLS[i].name), "has-frame", FALSE, NULL);
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(SYMBOLS[i].name), -1);
    g_object_set_data(G_OBJECT(button), "symbol", (gpointer)SYMBOLS[i].text);
    g_signal_connect_object(button, "clicked", G_CALLBACK(on_chosen), view, 0);
    gtk_grid_attach(GTK_GRID(grid), button, i % COLUMNS, i / COLUMNS, 1, 1);
  }
  return g_object_new(GTK_TYPE_POPOVER, "child", grid, NULL);
}
