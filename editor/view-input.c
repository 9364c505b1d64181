/* Keys, input methods and the clipboard.
 *
 * GTK's own handling runs as usual, so dead keys, input methods and key themes all work. But each
 * change that it makes to the buffer is stopped and noted, and when its user action ends, the note
 * becomes one command on the document. */
#include "editor/view.h"

#include <string.h>

G_DEFINE_QUARK(hs_clip, clip)

/* Editing where a search has peeked keeps the folds open. */
static HsCursor *begin_edit(HsView *self) {
  HsCursor *cursor = hs_view_begin(self);
  if (self->peeking)
    hs_folds_end_peek(self->document, TRUE);
  self->peeking = FALSE;
  return cursor;
}

static void end_typing(HsView *self) {
  self->typing = TRUE;
  hs_view_end(self, TRUE);
  self->typing = FALSE;
  g_signal_emit_by_name(self, "typed");
}

static gboolean catch_change(HsView *self, const char *signal) {
  if (self->writing)
    return FALSE;
  g_signal_stop_emission_by_name(self->buffer, signal);
  if (!self->intent.pending)
    self->intent = (HsIntent){.pending = TRUE, .before = self->cursor};
  return TRUE;
}

static void on_insert_text(HsView *self, const GtkTextIter *iter, const char *text, int length) {
  if (!catch_change(self, "insert-text"))
    return;
  g_free(self->intent.text);
  self->intent.text = g_strndup(text, length);
  self->intent.offset = hs_view_offset_at(self, iter);
}

static void on_delete_range(HsView *self, const GtkTextIter *start, const GtkTextIter *end) {
  if (!catch_change(self, "delete-range"))
    return;
  self->intent.deletes = TRUE;
  self->intent.deleted = hs_range(hs_view_offset_at(self, start), hs_view_offset_at(self, end));
}

static gboolean is_control_down(HsView *self) {
  GdkSeat *seat = gdk_display_get_default_seat(gtk_widget_get_display(GTK_WIDGET(self)));
  return (gdk_device_get_modifier_state(gdk_seat_get_keyboard(seat)) & GDK_CONTROL_MASK) != 0;
}

static void enter_text(HsView *self, HsCursor *cursor, const char *text) {
  if (g_str_equal(text, "\n")) {
    hs_cursor_newline(cursor);
  } else if (g_str_equal(text, "\t")) {
    hs_cursor_tab(cursor);
  } else if (strpbrk(text, "\r\n")) {
    g_autoptr(HsClip) clip = hs_clip_new(text);
    hs_cursor_paste(cursor, clip, FALSE);
  } else {
    hs_cursor_type(cursor, text, self->replace_symbols);
  }
}

static void carry_out(HsView *self, HsCursor *cursor, const HsIntent *intent) {
  gboolean selected = cursor->anchor != cursor->caret;
  if (!intent->text && selected) {
    hs_cursor_delete_selection(cursor);
  } else if (!intent->text) {
    hs_cursor_erase(cursor, intent->deleted);
  } else if (self->drag) {
    hs_cursor_drop(cursor, intent->offset, is_control_down(self));
  } else {
    if (!intent->deletes)
      hs_cursor_place(cursor, intent->offset);
    else if (!selected && hs_cursor_find_harmed(cursor, intent->deleted) == HS_NO_LINE)
      *cursor = (HsCursor){cursor->projection, intent->deleted.start, intent->deleted.end};
    enter_text(self, cursor, intent->text);
  }
}

static void on_user_action_ended(HsView *self) {
  HsIntent intent = self->intent;
  if (!intent.pending)
    return;
  self->intent = (HsIntent){0};
  HsCursor *cursor = begin_edit(self);
  *cursor = intent.before;
  carry_out(self, cursor, &intent);
  end_typing(self);
  g_free(intent.text);
}

static void backspace(GtkTextView *view) {
  HsView *self = HS_VIEW(view);
  gtk_text_view_reset_im_context(view);
  hs_cursor_backspace(begin_edit(self));
  end_typing(self);
}

/* The clip rides along with its text, so that folds pasted in this program are closed again. */
static void offer(HsView *self, HsClip *clip) {
  if (!clip)
    return;
  g_autoptr(GdkContentProvider) provider =
      gdk_content_provider_new_typed(G_TYPE_STRING, clip->text);
  g_object_set_qdata_full(G_OBJECT(provider), clip_quark(), clip, (GDestroyNotify)hs_clip_free);
  gdk_clipboard_set_content(gtk_widget_get_clipboard(GTK_WIDGET(self)), provider);
}

static void copy_clipboard(GtkTextView *view) {
  offer(HS_VIEW(view), hs_cursor_copy(&HS_VIEW(view)->cursor));
}

static void cut_clipboard(GtkTextView *view) {
  HsView *self = HS_VIEW(view);
  offer(self, hs_cursor_cut(begin_edit(self)));
  hs_view_end(self, TRUE);
}

static void paste_clip(HsView *self, const HsClip *clip, gboolean keep_inset) {
  hs_cursor_paste(begin_edit(self), clip, keep_inset);
  hs_view_end(self, TRUE);
}

static void paste_result(GObject *clipboard, GAsyncResult *result, HsView *view, gboolean keep) {
  g_autoptr(HsView) self = view;
  g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
  g_autoptr(HsClip) clip = text && *text && self->projection ? hs_clip_new(text) : NULL;
  if (clip)
    paste_clip(self, clip, keep);
}

static void paste_fitted(GObject *clipboard, GAsyncResult *result, gpointer view) {
  paste_result(clipboard, result, view, FALSE);
}

static void paste_unchanged(GObject *clipboard, GAsyncResult *result, gpointer view) {
  paste_result(clipboard, result, view, TRUE);
}

void hs_view_paste(HsView *self, GdkClipboard *clipboard, gboolean keep_inset) {
  GdkContentProvider *provider = gdk_clipboard_get_content(clipboard);
  const HsClip *clip = provider ? g_object_get_qdata(G_OBJECT(provider), clip_quark()) : NULL;
  if (clip)
    paste_clip(self, clip, keep_inset);
  else
    gdk_clipboard_read_text_async(clipboard, NULL, keep_inset ? paste_unchanged : paste_fitted,
                                  g_object_ref(self));
}

static void paste_clipboard(GtkTextView *view) {
  hs_view_paste(HS_VIEW(view), gtk_widget_get_clipboard(GTK_WIDGET(view)), FALSE);
}

void hs_view_class_init_input(GtkTextViewClass *class) {
  class->backspace = backspace;
  class->copy_clipboard = copy_clipboard;
  class->cut_clipboard = cut_clipboard;
  class->paste_clipboard = paste_clipboard;
}

static void stop_signal(GObject *view) {
  g_signal_stop_emission(view, g_signal_get_invocation_hint(view)->signal_id, 0);
}

void hs_view_init_input(HsView *self) {
  /* These make several changes that each count on the last having been made. */
  static const char *const UNSUITABLE[] = {"move-lines",  "move-words",    "join-lines",
                                           "change-case", "change-number", "insert-emoji"};
  for (guint i = 0; i < G_N_ELEMENTS(UNSUITABLE); i++)
    g_signal_connect(self, UNSUITABLE[i], G_CALLBACK(stop_signal), NULL);
  gtk_text_view_set_input_hints(GTK_TEXT_VIEW(self),
                                GTK_INPUT_HINT_NO_EMOJI | GTK_INPUT_HINT_NO_SPELLCHECK);
  g_signal_connect_object(self->buffer, "insert-text", G_CALLBACK(on_insert_text), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->buffer, "delete-range", G_CALLBACK(on_delete_range), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->buffer, "end-user-action", G_CALLBACK(on_user_action_ended), self,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}
