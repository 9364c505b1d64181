#include "editor/editor-private.h"

#include <glib/gi18n-lib.h>

struct _HsFoldBar {
  GtkBox parent_instance;
  GtkBox *crumbs;
  GtkMenuButton *folds, *level, *symbols;
  GtkScale *scale;
  HsView *view;
  GStrv titles; /* of the crumbs on show */
};

G_DEFINE_FINAL_TYPE(HsFoldBar, hs_fold_bar, GTK_TYPE_BOX)

static void on_crumb_clicked(GObject *button, HsView *view) {
  gtk_widget_grab_focus(GTK_WIDGET(view));
  hs_cursor_exit_to(hs_view_begin(view), GPOINTER_TO_UINT(g_object_get_data(button, "depth")));
  hs_view_end(view, TRUE);
}

static void add_crumb(HsFoldBar *self, guint depth) {
  GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", self->titles[depth], "ellipsize",
                                  PANGO_ELLIPSIZE_END, "single-line-mode", TRUE, NULL);
  GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", label, "has-frame", FALSE,
                                   "focus-on-click", FALSE, NULL);
  gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 self->titles[depth], -1);
  g_object_set_data(G_OBJECT(button), "depth", GUINT_TO_POINTER(depth));
  g_signal_connect_object(button, "clicked", G_CALLBACK(on_crumb_clicked), self->view, 0);
  if (depth > 0)
    gtk_box_append(self->crumbs,
                   g_object_new(GTK_TYPE_IMAGE, "icon-name", "pan-end-symbolic", "accessible-role",
                                GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL));
  if (depth == 0 || self->titles[depth + 1])
    gtk_widget_add_css_class(label, "dim-label");
  gtk_box_append(self->crumbs, button);
}

static GStrv list_titles(HsView *view) {
  enum { LONGEST = 60 };
  const GArray *entered = view->projection->entered;
  const HsLines *lines = &view->document->lines;
  GStrv titles = g_new0(char *, entered->len + 1);
  titles[0] = g_strdup(_("Whole File"));
  for (guint i = 1; i < entered->len; i++) {
    guint head = hs_entered_head(&g_array_index(entered, HsEntered, i));
    g_autofree char *title = hs_outline_dup_title(lines, head);
    g_autofree char *start = g_utf8_substring(title, 0, MIN(g_utf8_strlen(title, -1), LONGEST));
    gboolean comment = hs_lines_start(lines, head).mark == HS_MARK_COMMENT_FOLD_IN;
    titles[i] = g_strconcat(comment ? lines->notation->comment : "", comment ? " " : "",
                            *start ? start : "...", NULL);
  }
  return titles;
}

static void show_crumbs(HsFoldBar *self) {
  g_auto(GStrv) old = g_steal_pointer(&self->titles);
  self->titles = list_titles(self->view);
  if (old && g_strv_equal((const char *const *)old, (const char *const *)self->titles))
    return;
  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self->crumbs)));)
    gtk_box_remove(self->crumbs, child);
  for (guint depth = 0; self->titles[depth]; depth++)
    add_crumb(self, depth);
}

static void on_level_changed(HsFoldBar *self) {
  hs_cursor_set_level(hs_view_begin(self->view), gtk_range_get_value(GTK_RANGE(self->scale)));
  hs_view_end(self->view, TRUE);
}

static void on_level_shown(HsFoldBar *self) {
  guint level, most = hs_cursor_measure_levels(&self->view->cursor, &level);
  g_signal_handlers_block_by_func(self->scale, on_level_changed, self);
  gtk_range_set_range(GTK_RANGE(self->scale), 0, MAX(most, 1));
  gtk_range_set_value(GTK_RANGE(self->scale), level);
  g_signal_handlers_unblock_by_func(self->scale, on_level_changed, self);
}

static void return_focus(HsFoldBar *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
}

void hs_fold_bar_show_symbols(HsFoldBar *self) {
  gtk_menu_button_popup(self->symbols);
}

static void hs_fold_bar_finalize(GObject *object) {
  g_strfreev(HS_FOLD_BAR(object)->titles);
  G_OBJECT_CLASS(hs_fold_bar_parent_class)->finalize(object);
}

static void hs_fold_bar_class_init(HsFoldBarClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->finalize = hs_fold_bar_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, HS_EDITOR_RESOURCES "fold-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, HsFoldBar, crumbs);
  gtk_widget_class_bind_template_child(widget_class, HsFoldBar, folds);
  gtk_widget_class_bind_template_child(widget_class, HsFoldBar, level);
  gtk_widget_class_bind_template_child(widget_class, HsFoldBar, symbols);
  gtk_widget_class_bind_template_child(widget_class, HsFoldBar, scale);
  gtk_widget_class_bind_template_callback(widget_class, on_level_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_level_shown);
}

static void hs_fold_bar_init(HsFoldBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}

static void offer_symbols(HsFoldBar *self) {
  GtkWidget *palette = hs_palette_new(self->view);
  gtk_menu_button_set_popover(self->symbols, palette);
  gtk_widget_set_visible(GTK_WIDGET(self->symbols),
                         hs_document_get_notation(self->view->document)->glyphs != NULL);
  g_signal_connect_object(palette, "closed", G_CALLBACK(return_focus), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

HsFoldBar *hs_fold_bar_new(HsView *view) {
  HsFoldBar *self = g_object_new(HS_TYPE_FOLD_BAR, NULL);
  g_autoptr(GMenuModel) menu = hs_editor_new_fold_menu();
  self->view = view;
  gtk_menu_button_set_menu_model(self->folds, menu);
  offer_symbols(self);
  g_signal_connect_object(view->document, "notation-changed", G_CALLBACK(offer_symbols), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(gtk_menu_button_get_popover(self->level), "closed",
                          G_CALLBACK(return_focus), self, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  g_signal_connect_object(view, "projected", G_CALLBACK(show_crumbs), self, G_CONNECT_SWAPPED);
  show_crumbs(self);
  return self;
}
