/* The view's language, colours and font. */
#include "editor/view.h"

#include "compiler-core/base/replace.h"
#include "data/sourceview/sourceview-resources.h"
#include "editor/editor-resources.h"

#include <adwaita.h>
#include <glib/gstdio.h>

#define DATA "resource:///org/honeysuckle/sourceview/"

static GtkSourceStyleScheme *schemes[2]; /* Light, and dark. */

/* GtkSourceView 5.6 reads a scheme only from a real file, so each has one for a moment. */
static GtkSourceStyleScheme *load_scheme(const char *id, const char *fallback) {
  g_autofree char *uri = g_strconcat(DATA, id, ".xml", NULL);
  g_autofree char *folder = g_dir_make_tmp("honeysuckle-XXXXXX", NULL);
  g_autoptr(GtkSourceStyleSchemeManager) manager = gtk_source_style_scheme_manager_new();
  GtkSourceStyleScheme *scheme = NULL;
  if (folder) {
    g_autoptr(GFile) resource = g_file_new_for_uri(uri);
    g_autoptr(GFile) file = g_file_new_build_filename(folder, "scheme.xml", NULL);
    g_autoptr(GBytes) bytes = g_file_load_bytes(resource, NULL, NULL, NULL);
    hs_replace_file(g_file_peek_path(file), g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                    HS_REPLACE_SCRATCH, NULL);
    gtk_source_style_scheme_manager_append_search_path(manager, folder);
    scheme = gtk_source_style_scheme_manager_get_scheme(manager, id);
    g_file_delete(file, NULL, NULL);
    g_rmdir(folder);
  }
  scheme = scheme ? scheme : gtk_source_style_scheme_manager_get_scheme(manager, fallback);
  return scheme ? g_object_ref(scheme) : NULL;
}

void hs_view_class_init_style(void) {
  hs_sourceview_register_resource();
  hs_editor_register_resource();
  schemes[FALSE] = load_scheme("honeysuckle-light", "Adwaita");
  schemes[TRUE] = load_scheme("honeysuckle-dark", "Adwaita-dark");
  g_autoptr(GtkCssProvider) sheet = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(sheet, "/org/honeysuckle/editor/editor.css");
  gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(sheet),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

/* A manager of our own: the default one's path is fixed by whoever first uses it. */
static GtkSourceLanguage *get_language(const char *id) {
  static GtkSourceLanguageManager *manager;
  if (!manager) {
    manager = gtk_source_language_manager_new();
    gtk_source_language_manager_prepend_search_path(manager, DATA);
  }
  return gtk_source_language_manager_get_language(manager, id);
}

static void follow_notation(HsView *self) {
  const char *id = hs_document_get_notation(self->document)->highlighting;
  gtk_source_buffer_set_language(GTK_SOURCE_BUFFER(self->buffer), id ? get_language(id) : NULL);
}

static void follow_style(HsView *self) {
  gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
  gtk_source_buffer_set_style_scheme(GTK_SOURCE_BUFFER(self->buffer), schemes[dark != FALSE]);
}

GdkRGBA hs_view_get_color(HsView *self, const char *style) {
  GtkSourceStyleScheme *scheme =
      gtk_source_buffer_get_style_scheme(GTK_SOURCE_BUFFER(self->buffer));
  g_autofree char *name = NULL;
  GtkSourceStyle *found = scheme ? gtk_source_style_scheme_get_style(scheme, style) : NULL;
  GdkRGBA color = {0.5F, 0.5F, 0.5F, 1};
  if (found)
    g_object_get(found, "foreground", &name, NULL);
  if (name)
    gdk_rgba_parse(&color, name);
  return color;
}

void hs_view_set_font(HsView *self, const char *font) {
  PangoFontDescription *description = pango_font_description_from_string(font);
  const char *family = pango_font_description_get_family(description);
  int size = pango_font_description_get_size(description);
  g_autoptr(GString) css = g_string_new("textview {");
  if (family) {
    g_autofree char *plain = g_strdelimit(g_strdup(family), "\"\\\n\r\f", ' ');
    g_string_append_printf(
        css, "font-family: \"%s\", monospace; font-weight: %d;", plain,
        CLAMP((pango_font_description_get_weight(description) + 50) / 100, 1, 9) * 100);
  }
  if (size > 0)
    g_string_append_printf(css, "font-size: %d.%dpt;", size / PANGO_SCALE,
                           size % PANGO_SCALE * 10 / PANGO_SCALE);
  gtk_css_provider_load_from_data(self->font, g_string_append_c(css, '}')->str, -1);
  pango_font_description_free(description);
}

void hs_view_init_style(HsView *self) {
  g_object_set(self, "monospace", TRUE, "highlight-current-line", TRUE, "tab-width", 8,
               "smart-home-end", GTK_SOURCE_SMART_HOME_END_BEFORE, "left-margin", 6, "right-margin",
               12, "top-margin", 6, "bottom-margin", 60, "pixels-above-lines", 1,
               "pixels-below-lines", 1, NULL);
  follow_notation(self);
  g_signal_connect_object(self->document, "notation-changed", G_CALLBACK(follow_notation), self,
                          G_CONNECT_SWAPPED);
  self->font = gtk_css_provider_new();
  gtk_style_context_add_provider(gtk_widget_get_style_context(GTK_WIDGET(self)),
                                 GTK_STYLE_PROVIDER(self->font),
                                 GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(follow_style),
                          self, G_CONNECT_SWAPPED);
  follow_style(self);
}
