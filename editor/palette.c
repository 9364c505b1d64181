/* The language's symbols that a keyboard may lack. */
#include "editor/editor-private.h"

#include <glib/gi18n-lib.h>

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
  const HsGlyph *glyphs = hs_document_get_notation(view->document)->glyphs;
  for (guint i = 0; glyphs && glyphs[i].text; i++) {
    gboolean is_space = g_unichar_isspace(g_utf8_get_char(glyphs[i].text));
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", is_space ? "␣" : glyphs[i].text,
                                     "tooltip-text", _(glyphs[i].name), "has-frame", FALSE, NULL);
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   _(glyphs[i].name), -1);
    g_object_set_data(G_OBJECT(button), "symbol", (gpointer)glyphs[i].text);
    g_signal_connect_object(button, "clicked", G_CALLBACK(on_chosen), view, 0);
    gtk_grid_attach(GTK_GRID(grid), button, i % COLUMNS, i / COLUMNS, 1, 1);
  }
  return g_object_new(GTK_TYPE_POPOVER, "child", grid, NULL);
}
