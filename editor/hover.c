/* The problems at a place are known at once. What the assistant says of the name there comes later,
 * and is kept for as long as the pointer stays on that name. */
#include "editor/editor-private.h"

#include <glib/gi18n-lib.h>

void hs_hover_clear(HsHoverPopup *hover) {
  g_cancellable_cancel(hover->request);
  g_clear_object(&hover->request);
  g_free(hover->answer);
  *hover = (HsHoverPopup){0};
}

static char *compose(HsEditor *editor, guint offset) {
  HsView *view = editor->view;
  guint row = hs_projection_to_place(view->projection, offset).row;
  gboolean closed = hs_projection_row(view->projection, row)->form == HS_ROW_CLOSED;
  GString *text = g_string_new(NULL);
  hs_annotations_describe(view->document->problems,
                          closed ? hs_view_row_span(view, row) : hs_range(offset, offset), text);
  if (editor->hover.answer)
    g_string_append_printf(text, "%s%s", text->len > 0 ? "\n\n" : "", editor->hover.answer);
  return g_strchomp(g_string_free(text, FALSE));
}

static void tell_at_caret(HsEditor *editor) {
  g_autofree char *text = compose(editor, hs_editor_get_caret(editor));
  if (*text)
    hs_prompt_tell(editor, text);
  else
    g_signal_emit_by_name(editor, "notice", _("There is nothing to describe here."));
}

static void on_described(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(GError) error = NULL;
  char *answer = g_task_propagate_pointer(G_TASK(result), &error);
  HsEditor *editor = data;
  if (error)
    return;
  editor->hover.answer = answer;
  if (editor->hover.at_caret)
    tell_at_caret(editor);
  else
    gtk_widget_trigger_tooltip_query(GTK_WIDGET(editor->view));
}

/* Returns whether there will be an answer. */
static gboolean ask(HsEditor *editor, HsSpan name) {
  HsHoverPopup *hover = &editor->hover;
  hs_hover_clear(hover);
  hover->name = name;
  hover->revision = hs_document_get_revision(editor->view->document);
  if (!editor->assistant || name.start == name.end)
    return FALSE;
  hover->request = g_cancellable_new();
  editor->assistant->describe(editor, name.start,
                              g_task_new(NULL, hover->request, on_described, editor),
                              editor->assistant_data);
  return TRUE;
}

void hs_hover_show_at_caret(HsEditor *editor) {
  if (ask(editor, hs_lines_name_at(&editor->view->document->lines, hs_editor_get_caret(editor))))
    editor->hover.at_caret = TRUE;
  else
    tell_at_caret(editor);
}

static gboolean on_query_tooltip(HsEditor *editor, int x, int y, gboolean keyboard,
                                 GtkTooltip *tooltip) {
  HsView *view = editor->view;
  HsHoverPopup *hover = &editor->hover;
  GtkTextIter iter;
  if (keyboard || gtk_widget_get_visible(GTK_WIDGET(editor->completion)) ||
      gtk_widget_pick(GTK_WIDGET(view), x, y, GTK_PICK_DEFAULT) != GTK_WIDGET(view) ||
      !hs_view_pick(view, x, y, &iter))
    return FALSE;
  guint offset = hs_view_offset_at(view, &iter);
  HsSpan name = hs_lines_name_at(&view->document->lines, offset);
  if (name.start != hover->name.start || name.end != hover->name.end ||
      hover->revision != hs_document_get_revision(view->document))
    ask(editor, name);
  g_autofree char *text = compose(editor, offset);
  g_autofree char *markup = g_markup_printf_escaped("<tt>%s</tt>", text);
  gtk_tooltip_set_markup(tooltip, markup);
  return *text != '\0';
}

void hs_hover_init(HsEditor *editor) {
  gtk_widget_set_has_tooltip(GTK_WIDGET(editor->view), TRUE);
  g_signal_connect_object(editor->view, "query-tooltip", G_CALLBACK(on_query_tooltip), editor,
                          G_CONNECT_SWAPPED);
}
