/* GtkSourceCompletion reads and writes the buffer, which here is only a picture of the document, so
 * this list stands in its place. It never takes the focus.
 *
 * When it opens unasked, nothing in it is selected: Enter still ends the line, and Tab takes the
 * first proposal. */
#include "editor/editor-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { MOST_SHOWN = 60, LEAST_TYPED = 2, DELAY_MS = 150 };

struct _HsCompletionPopup {
  GtkPopover parent_instance;
  GtkListBox *list;
  GtkScrolledWindow *scroller;
  HsEditor *editor;
  GCancellable *request;
  guint timer;
  gboolean asked;       /* by the user */
  guint start;          /* of the name being typed */
  GPtrArray *proposals; /* HsProposal; NULL until they come */
  GPtrArray *shown;     /* those that fit, one a row */
  guint caret;          /* for which they were chosen */
};

G_DEFINE_FINAL_TYPE(HsCompletionPopup, hs_completion, GTK_TYPE_POPOVER)

HsProposal *hs_proposal_new(const char *text, const char *detail, guint start) {
  HsProposal *proposal = g_new(HsProposal, 1);
  *proposal = (HsProposal){g_strdup(text), g_strdup(detail), start};
  return proposal;
}

void hs_proposal_free(HsProposal *proposal) {
  g_free(proposal->text);
  g_free(proposal->detail);
  g_free(proposal);
}

static void forget(HsCompletionPopup *self) {
  g_cancellable_cancel(self->request);
  g_clear_object(&self->request);
  g_clear_handle_id(&self->timer, g_source_remove);
  g_clear_pointer(&self->proposals, g_ptr_array_unref);
}

void hs_completion_cancel(HsCompletionPopup *self) {
  forget(self);
  gtk_widget_hide(GTK_WIDGET(self));
}

static GtkWidget *new_row(const HsProposal *proposal) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 18);
  GtkWidget *text = g_object_new(GTK_TYPE_LABEL, "label", proposal->text, "xalign", 0.0, "hexpand",
                                 TRUE, "single-line-mode", TRUE, NULL);
  GtkWidget *detail =
      g_object_new(GTK_TYPE_LABEL, "label", proposal->detail, "ellipsize", PANGO_ELLIPSIZE_END,
                   "max-width-chars", 36, "single-line-mode", TRUE, NULL);
  gtk_widget_add_css_class(text, "monospace");
  gtk_widget_add_css_class(detail, "dim-label");
  gtk_box_append(GTK_BOX(box), text);
  gtk_box_append(GTK_BOX(box), detail);
  return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "focusable", FALSE, NULL);
}

static gboolean fits(HsCompletionPopup *self, const HsProposal *proposal) {
  if (proposal->start > self->caret)
    return FALSE;
  g_autofree char *typed =
      hs_document_dup_span(self->editor->view->document, hs_range(proposal->start, self->caret));
  if (!g_utf8_validate(typed, -1, NULL) || (!self->asked && g_str_equal(typed, proposal->text)))
    return FALSE;
  g_autofree char *prefix = g_utf8_casefold(typed, -1);
  g_autofree char *text = g_utf8_casefold(proposal->text, -1);
  return g_str_has_prefix(text, prefix);
}

static void show_fitting(HsCompletionPopup *self) {
  self->caret = hs_editor_get_caret(self->editor);
  g_ptr_array_set_size(self->shown, 0);
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, 0));)
    gtk_list_box_remove(self->list, GTK_WIDGET(row));
  for (guint i = 0; i < self->proposals->len && self->shown->len < MOST_SHOWN; i++)
    if (fits(self, self->proposals->pdata[i])) {
      g_ptr_array_add(self->shown, self->proposals->pdata[i]);
      gtk_list_box_append(self->list, new_row(self->proposals->pdata[i]));
    }
  if (self->asked)
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, 0));
  hs_prompt_point(self->editor, GTK_POPOVER(self), self->start);
  gtk_widget_set_visible(GTK_WIDGET(self),
                         self->shown->len > 0 && gtk_widget_get_mapped(GTK_WIDGET(self->editor)));
}

static void on_proposals(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(GError) error = NULL;
  GPtrArray *proposals = g_task_propagate_pointer(G_TASK(result), &error);
  HsCompletionPopup *self = data;
  if (error)
    return;
  self->proposals = proposals ? proposals : g_ptr_array_new();
  show_fitting(self);
  if (self->asked && self->shown->len == 0)
    g_signal_emit_by_name(self->editor, "notice", _("There is nothing to complete here."));
}

static HsSpan typed_name(HsCompletionPopup *self) {
  guint caret = hs_editor_get_caret(self->editor);
  return hs_range(hs_lines_name_at(&self->editor->view->document->lines, caret).start, caret);
}

static void ask(HsCompletionPopup *self, gboolean asked) {
  HsEditor *editor = self->editor;
  hs_completion_cancel(self);
  if (!editor->assistant)
    return;
  self->asked = asked;
  self->start = typed_name(self).start;
  self->request = g_cancellable_new();
  editor->assistant->complete(editor, hs_editor_get_caret(editor),
                              g_task_new(NULL, self->request, on_proposals, self),
                              editor->assistant_data);
}

void hs_completion_request(HsCompletionPopup *self) {
  gtk_widget_grab_focus(GTK_WIDGET(self->editor));
  ask(self, TRUE);
}

static gboolean on_pause(gpointer data) {
  HsCompletionPopup *self = data;
  self->timer = 0;
  ask(self, FALSE);
  return G_SOURCE_REMOVE;
}

static void on_typed(HsCompletionPopup *self) {
  HsView *view = self->editor->view;
  HsSpan name = typed_name(self);
  if (self->request && name.start == self->start && (self->asked || name.end > name.start)) {
    if (self->proposals)
      show_fitting(self);
    return;
  }
  hs_completion_cancel(self);
  if (self->editor->assistant && name.end - name.start >= LEAST_TYPED &&
      view->cursor.anchor == view->cursor.caret &&
      hs_lines_name_at(&view->document->lines, name.end).end == name.end &&
      hs_lines_is_code(&view->document->lines, name.end))
    self->timer = g_timeout_add(DELAY_MS, on_pause, self);
}

static void on_caret_moved(HsCompletionPopup *self) {
  if (!self->editor->view->typing)
    hs_completion_cancel(self);
}

static void accept(HsCompletionPopup *self, GtkListBoxRow *row) {
  const HsProposal *proposal = self->shown->pdata[gtk_list_box_row_get_index(row)];
  HsView *view = self->editor->view;
  HsCursor *cursor = hs_view_begin(view);
  HsSpan typed = hs_range(proposal->start, cursor->caret);
  if (typed.start < typed.end && hs_cursor_find_harmed(cursor, typed) == HS_NO_LINE)
    cursor->anchor = typed.start;
  g_autoptr(HsClip) clip = hs_clip_new(proposal->text);
  hs_cursor_paste(cursor, clip, FALSE);
  hs_view_end(view, TRUE);
}

static void move_selection(HsCompletionPopup *self, int step) {
  GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
  int count = self->shown->len, from = row ? gtk_list_box_row_get_index(row) : MIN(-step, 0);
  row = gtk_list_box_get_row_at_index(self->list, (from + step + count) % count);
  gtk_list_box_select_row(self->list, row);
  GtkAllocation area;
  gtk_widget_get_allocation(GTK_WIDGET(row), &area);
  gtk_adjustment_clamp_page(gtk_scrolled_window_get_vadjustment(self->scroller), area.y,
                            area.y + area.height);
}

static gboolean on_key_pressed(HsCompletionPopup *self, guint key, G_GNUC_UNUSED guint code,
                               GdkModifierType state) {
  GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
  if (!gtk_widget_get_visible(GTK_WIDGET(self)) || state & gtk_accelerator_get_default_mod_mask())
    return GDK_EVENT_PROPAGATE;
  if (key == GDK_KEY_Escape)
    hs_completion_cancel(self);
  else if (key == GDK_KEY_Down || key == GDK_KEY_Up)
    move_selection(self, key == GDK_KEY_Down ? 1 : -1);
  else if (key == GDK_KEY_Tab || (row && (key == GDK_KEY_Return || key == GDK_KEY_KP_Enter)))
    accept(self, row ? row : gtk_list_box_get_row_at_index(self->list, 0));
  else
    return GDK_EVENT_PROPAGATE;
  return GDK_EVENT_STOP;
}

static void hs_completion_dispose(GObject *object) {
  HsCompletionPopup *self = HS_COMPLETION(object);
  forget(self);
  g_clear_pointer(&self->shown, g_ptr_array_unref);
  G_OBJECT_CLASS(hs_completion_parent_class)->dispose(object);
}

static void hs_completion_class_init(HsCompletionPopupClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hs_completion_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, HS_EDITOR_RESOURCES "completion.ui");
  gtk_widget_class_bind_template_child(widget_class, HsCompletionPopup, list);
  gtk_widget_class_bind_template_child(widget_class, HsCompletionPopup, scroller);
  gtk_widget_class_bind_template_callback(widget_class, accept);
}

static void hs_completion_init(HsCompletionPopup *self) {
  self->shown = g_ptr_array_new();
  gtk_widget_init_template(GTK_WIDGET(self));
}

static void listen_to(HsCompletionPopup *self, gpointer source, const char *signal,
                      GCallback callback) {
  g_signal_connect_object(source, signal, callback, self, G_CONNECT_SWAPPED);
}

HsCompletionPopup *hs_completion_new(HsEditor *editor) {
  HsCompletionPopup *self = g_object_new(HS_TYPE_COMPLETION, NULL);
  GtkEventController *keys = gtk_event_controller_key_new();
  GtkEventController *focus = gtk_event_controller_focus_new();
  self->editor = editor;
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  listen_to(self, keys, "key-pressed", G_CALLBACK(on_key_pressed));
  listen_to(self, focus, "leave", G_CALLBACK(hs_completion_cancel));
  listen_to(self, editor, "unmap", G_CALLBACK(hs_completion_cancel));
  listen_to(self, editor->view, "typed", G_CALLBACK(on_typed));
  listen_to(self, editor->view, "caret-moved", G_CALLBACK(on_caret_moved));
  gtk_widget_add_controller(editor->scroller, keys);
  gtk_widget_add_controller(editor->scroller, focus);
  return self;
}
