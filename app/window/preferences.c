#include "app/window/preferences.h"

#include "app/window/settings.h"
#include "app/window/widgets.h"

struct _HsPreferences {
  AdwPreferencesWindow parent_instance;
  AdwComboRow *style;
  GtkSwitch *own_font;
  GtkFontChooser *font;
  GtkSwitch *symbols;
  GtkSwitch *restore;
};

G_DEFINE_FINAL_TYPE(HsPreferences, hs_preferences, ADW_TYPE_PREFERENCES_WINDOW)

static const char *const styles[] = {"system", "light", "dark"};

static void store_style(HsPreferences *self) {
  guint chosen = adw_combo_row_get_selected(self->style);
  if (chosen < G_N_ELEMENTS(styles))
    g_settings_set_string(hs_settings(), "style", styles[chosen]);
}

static void store_font(HsPreferences *self) {
  g_autofree char *font = gtk_font_chooser_get_font(self->font);
  g_settings_set_string(hs_settings(), "font", gtk_switch_get_active(self->own_font) ? font : "");
}

static gboolean is_monospace(const PangoFontFamily *family, G_GNUC_UNUSED const PangoFontFace *face,
                             G_GNUC_UNUSED gpointer data) {
  return pango_font_family_is_monospace((PangoFontFamily *)family);
}

static void hs_preferences_class_init(HsPreferencesClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  gtk_widget_class_set_template_from_resource(widget_class, HS_RESOURCES "/preferences.ui");
  gtk_widget_class_bind_template_child(widget_class, HsPreferences, style);
  gtk_widget_class_bind_template_child(widget_class, HsPreferences, own_font);
  gtk_widget_class_bind_template_child(widget_class, HsPreferences, font);
  gtk_widget_class_bind_template_child(widget_class, HsPreferences, symbols);
  gtk_widget_class_bind_template_child(widget_class, HsPreferences, restore);
}

static void hs_preferences_init(HsPreferences *self) {
  GSettings *settings = hs_settings();
  g_autofree char *style = g_settings_get_string(settings, "style");
  g_autofree char *font = g_settings_get_string(settings, "font");
  gtk_widget_init_template(GTK_WIDGET(self));
  for (guint i = 0; i < G_N_ELEMENTS(styles); i++)
    if (g_str_equal(style, styles[i]))
      adw_combo_row_set_selected(self->style, i);
  gtk_switch_set_active(self->own_font, *font != '\0');
  gtk_font_chooser_set_filter_func(self->font, is_monospace, NULL, NULL);
  if (*font)
    gtk_font_chooser_set_font(self->font, font);
  HS_LISTEN(self, self->style, "notify::selected", store_style);
  HS_LISTEN(self, self->own_font, "notify::active", store_font);
  HS_LISTEN(self, self->font, "font-set", store_font);
  g_settings_bind(settings, "replace-symbols", self->symbols, "active", G_SETTINGS_BIND_DEFAULT);
  g_settings_bind(settings, "restore-files", self->restore, "active", G_SETTINGS_BIND_DEFAULT);
}
