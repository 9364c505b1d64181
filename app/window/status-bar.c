#include "app/window/status-bar.h"

#include <glib/gi18n-lib.h>

#include "app/window/verdict.h"
#include "app/window/widgets.h"

struct _HsStatusBar {
  AdwBin parent_instance;
  GtkLabel *sentence;
  GtkButton *position;
  GtkMenuButton *encoding;
  GtkMenuButton *line_end;
  GActionMap *actions;
  HsPage *page;
};

G_DEFINE_FINAL_TYPE(HsStatusBar, hs_status_bar, ADW_TYPE_BIN)

static const char *const line_end_names[] = {
    [HS_LINE_END_LF] = "LF", [HS_LINE_END_CRLF] = "CRLF", [HS_LINE_END_CR] = "CR"};

static void show_position(HsStatusBar *self) {
  guint line, column;
  hs_editor_get_position(hs_page_get_editor(self->page), &line, &column);
  /* Translators: the caret's line and column. Keep it short. */
  g_autofree char *words = g_strdup_printf(_("Ln %u, Col %u"), line, column);
  gtk_button_set_label(self->position, words);
}

static void show_verdict(HsStatusBar *self) {
  const HsResult *analysis = hs_page_get_analysis(self->page);
  g_autofree char *sentence = hs_describe_verdict(analysis, hs_page_is_analysed(self->page));
  gtk_label_set_text(self->sentence, sentence);
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->sentence), sentence);
}

static GSimpleAction *action_named(HsStatusBar *self, const char *name) {
  return G_SIMPLE_ACTION(g_action_map_lookup_action(self->actions, name));
}

static void show_form(HsStatusBar *self) {
  HsDocument *document = hs_page_get_document(self->page);
  HsEncoding encoding = hs_document_get_encoding(document);
  const char *charset = hs_charset_name(encoding.charset);
  g_autofree char *with_bom = g_strdup_printf(_("%s with BOM"), charset);
  gtk_menu_button_set_label(self->encoding, encoding.bom ? with_bom : charset);
  g_simple_action_set_state(action_named(self, "charset"), g_variant_new_string(charset));
  g_simple_action_set_state(action_named(self, "bom"), g_variant_new_boolean(encoding.bom));
  g_simple_action_set_enabled(action_named(self, "bom"),
                              encoding.charset != HS_CHARSET_WINDOWS_1252);
  gboolean mixed = FALSE;
  const char *line_end = line_end_names[hs_document_get_line_end(document, &mixed)];
  /* Translators: the file has line ends of more than one kind. */
  gtk_menu_button_set_label(self->line_end, mixed ? _("Mixed") : line_end);
  g_simple_action_set_state(action_named(self, "line-end"),
                            g_variant_new_string(mixed ? "" : line_end));
}

static void change_charset(G_GNUC_UNUSED GSimpleAction *action, GVariant *name, gpointer data) {
  HsDocument *document = hs_page_get_document(HS_STATUS_BAR(data)->page);
  for (HsCharset charset = HS_CHARSET_UTF8; charset <= HS_CHARSET_WINDOWS_1252; charset++) {
    gboolean wide = charset == HS_CHARSET_UTF16_LE || charset == HS_CHARSET_UTF16_BE;
    if (g_str_equal(hs_charset_name(charset), g_variant_get_string(name, NULL)) &&
        charset != hs_document_get_encoding(document).charset)
      hs_document_set_encoding(document, (HsEncoding){charset, wide});
  }
}

static void change_bom(G_GNUC_UNUSED GSimpleAction *action, GVariant *bom, gpointer data) {
  HsDocument *document = hs_page_get_document(HS_STATUS_BAR(data)->page);
  HsCharset charset = hs_document_get_encoding(document).charset;
  hs_document_set_encoding(document, (HsEncoding){charset, g_variant_get_boolean(bom)});
}

static void change_line_end(G_GNUC_UNUSED GSimpleAction *action, GVariant *name, gpointer data) {
  for (HsLineEnd end = HS_LINE_END_LF; end <= HS_LINE_END_CR; end++)
    if (g_str_equal(line_end_names[end], g_variant_get_string(name, NULL)))
      hs_document_set_line_end(hs_page_get_document(HS_STATUS_BAR(data)->page), end);
}

void hs_status_bar_set_page(HsStatusBar *self, HsPage *page) {
  if (self->page) {
    g_signal_handlers_disconnect_by_data(self->page, self);
    g_signal_handlers_disconnect_by_data(hs_page_get_editor(self->page), self);
  }
  g_set_object(&self->page, page);
  gtk_widget_set_sensitive(GTK_WIDGET(self), page != NULL);
  if (!page)
    return;
  HS_LISTEN(self, page, "analysed", show_verdict);
  HS_LISTEN(self, page, "state-changed", show_form);
  HS_LISTEN(self, hs_page_get_editor(page), "caret-moved", show_position);
  show_verdict(self);
  show_form(self);
  show_position(self);
}

static void hs_status_bar_finalize(GObject *object) {
  HsStatusBar *self = HS_STATUS_BAR(object);
  g_clear_object(&self->page);
  g_clear_object(&self->actions);
  G_OBJECT_CLASS(hs_status_bar_parent_class)->finalize(object);
}

static void hs_status_bar_class_init(HsStatusBarClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = hs_status_bar_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, HS_RESOURCES "/status-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, HsStatusBar, sentence);
  gtk_widget_class_bind_template_child(widget_class, HsStatusBar, position);
  gtk_widget_class_bind_template_child(widget_class, HsStatusBar, encoding);
  gtk_widget_class_bind_template_child(widget_class, HsStatusBar, line_end);
}

static void hs_status_bar_init(HsStatusBar *self) {
  static const GActionEntry actions[] = {
      {.name = "charset", .parameter_type = "s", .state = "''", .change_state = change_charset},
      {.name = "bom", .state = "false", .change_state = change_bom},
      {.name = "line-end", .parameter_type = "s", .state = "''", .change_state = change_line_end},
  };
  gtk_widget_init_template(GTK_WIDGET(self));
  self->actions = G_ACTION_MAP(g_simple_action_group_new());
  g_action_map_add_action_entries(self->actions, actions, G_N_ELEMENTS(actions), self);
  /* GTK 4.8's menus never find a group that is inserted once they are in a window. */
  gtk_widget_insert_action_group(GTK_WIDGET(self), "file", G_ACTION_GROUP(self->actions));
}
