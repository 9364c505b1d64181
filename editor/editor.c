#include "editor/editor-private.h"

G_DEFINE_FINAL_TYPE(HsEditor, hs_editor, GTK_TYPE_WIDGET)

enum { PROP_FONT = 1, PROP_REPLACE_SYMBOLS };

static void hs_editor_get_property(GObject *object, guint id, GValue *value,
                                   G_GNUC_UNUSED GParamSpec *spec) {
  HsEditor *self = HS_EDITOR(object);
  if (id == PROP_FONT)
    g_value_set_string(value, self->font ? self->font : "");
  else
    g_value_set_boolean(value, self->view->replace_symbols);
}

static void hs_editor_set_property(GObject *object, guint id, const GValue *value,
                                   G_GNUC_UNUSED GParamSpec *spec) {
  HsEditor *self = HS_EDITOR(object);
  if (id == PROP_FONT) {
    g_free(self->font);
    self->font = g_value_dup_string(value);
    hs_view_set_font(self->view, self->font ? self->font : "");
  } else {
    self->view->replace_symbols = g_value_get_boolean(value);
  }
}

static gboolean hs_editor_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(HS_EDITOR(widget)->view));
}

static void hs_editor_dispose(GObject *object) {
  HsEditor *self = HS_EDITOR(object);
  hs_hover_clear(&self->hover);
  hs_prompt_dismiss(self);
  for (GtkWidget *child; (child = gtk_widget_get_last_child(GTK_WIDGET(self)));)
    gtk_widget_unparent(child);
  g_clear_object(&self->actions);
  g_clear_object(&self->context_menu);
  g_clear_pointer(&self->font, g_free);
  G_OBJECT_CLASS(hs_editor_parent_class)->dispose(object);
}

static void add_signal(const char *name, GType parameter) {
  g_signal_new(name, HS_TYPE_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               parameter != G_TYPE_NONE, parameter);
}

static void hs_editor_class_init(HsEditorClass *class) {
  GObjectClass *object_class = G_OBJECT_CLASS(class);
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
  object_class->get_property = hs_editor_get_property;
  object_class->set_property = hs_editor_set_property;
  object_class->dispose = hs_editor_dispose;
  widget_class->grab_focus = hs_editor_grab_focus;
  gtk_widget_class_set_css_name(widget_class, "hseditor");
  gtk_widget_class_set_layout_manager_type(widget_class, GTK_TYPE_BOX_LAYOUT);
  gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_GROUP);
  g_object_class_install_property(object_class, PROP_FONT,
                                  g_param_spec_string("font", NULL, NULL, "", flags));
  g_object_class_install_property(object_class, PROP_REPLACE_SYMBOLS,
                                  g_param_spec_boolean("replace-symbols", NULL, NULL, TRUE, flags));
  add_signal("caret-moved", G_TYPE_NONE);
  add_signal("notice", G_TYPE_STRING);
  add_signal("go-to-definition", G_TYPE_UINT);
  add_signal("find-uses", G_TYPE_UINT);
  add_signal("rename", G_TYPE_UINT);
}

static void hs_editor_init(HsEditor *self) {
  gtk_orientable_set_orientation(GTK_ORIENTABLE(gtk_widget_get_layout_manager(GTK_WIDGET(self))),
                                 GTK_ORIENTATION_VERTICAL);
}

static void on_caret_moved(HsEditor *self) {
  g_signal_emit_by_name(self, "caret-moved");
}

static void on_notice(HsEditor *self, const char *sentence) {
  g_signal_emit_by_name(self, "notice", sentence);
}

HsEditor *hs_editor_new(HsDocument *document) {
  HsEditor *self = g_object_new(HS_TYPE_EDITOR, NULL);
  self->view = hs_view_new(document);
  self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, "hexpand", TRUE,
                                "vexpand", TRUE, NULL);
  hs_editor_init_commands(self);
  self->fold_bar = hs_fold_bar_new(self->view);
  self->search_bar = hs_search_bar_new(self->view);
  self->completion = hs_completion_new(self);
  gpointer children[] = {self->fold_bar, self->scroller, self->search_bar, self->completion};
  for (guint i = 0; i < G_N_ELEMENTS(children); i++)
    gtk_widget_set_parent(children[i], GTK_WIDGET(self));
  self->context_menu = G_MENU(hs_editor_new_context_menu());
  gtk_text_view_set_extra_menu(GTK_TEXT_VIEW(self->view), G_MENU_MODEL(self->context_menu));
  hs_hover_init(self);
  g_signal_connect_object(self->view, "caret-moved", G_CALLBACK(on_caret_moved), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->view, "notice", G_CALLBACK(on_notice), self, G_CONNECT_SWAPPED);
  return self;
}

HsDocument *hs_editor_get_document(HsEditor *self) {
  return self->view->document;
}

GtkSourceView *hs_editor_get_view(HsEditor *self) {
  return GTK_SOURCE_VIEW(self->view);
}

guint hs_editor_get_caret(HsEditor *self) {
  return MIN(self->view->cursor.caret, hs_document_get_length(self->view->document));
}

HsSpan hs_editor_get_selection(HsEditor *self) {
  return hs_cursor_widen(&self->view->cursor);
}

void hs_editor_get_position(HsEditor *self, guint *line, guint *column) {
  const HsLines *lines = &self->view->document->lines;
  guint caret = hs_editor_get_caret(self), index = hs_lines_find(lines, caret);
  *line = index + 1;
  *column = g_utf8_strlen(hs_lines_text(lines, index), caret - hs_lines_offset(lines, index)) + 1;
}

void hs_editor_select(HsEditor *self, HsSpan span) {
  hs_view_select(self->view, span, HS_REVEAL_FOR_GOOD);
}

void hs_editor_go_to_line(HsEditor *self, guint line, guint column) {
  const HsLines *lines = &self->view->document->lines;
  guint index = CLAMP(line, 1, lines->count) - 1;
  const char *text = hs_lines_text(lines, index), *at = text;
  for (; column > 1 && *at != '\n'; column--)
    at = g_utf8_next_char(at);
  guint offset = hs_lines_offset(lines, index) + (at - text);
  hs_editor_select(self, hs_range(offset, offset));
}

void hs_editor_point_at(HsEditor *self, HsSpan span) {
  hs_view_select(self->view, span, HS_REVEAL_NOTHING);
}

GActionGroup *hs_editor_get_actions(HsEditor *self) {
  return G_ACTION_GROUP(self->actions);
}

void hs_editor_add_context_menu(HsEditor *self, GMenuModel *section) {
  g_menu_append_section(self->context_menu, NULL, section);
}

void hs_editor_set_assistant(HsEditor *self, const HsEditorAssistant *assistant, gpointer data) {
  self->assistant = assistant;
  self->assistant_data = data;
  hs_completion_cancel(self->completion);
  hs_hover_clear(&self->hover);
}
