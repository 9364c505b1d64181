/* The pointer in the text. Events are seen before GTK's gestures, which would drag and paste only
 * what the buffer holds. A drop arrives as an insertion, like typing. */
#include "editor/view.h"

#include <string.h>

static void end_drag(HsView *self) {
  g_clear_object(&self->drag);
}

static void reset_gestures(GtkWidget *widget) {
  g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
  for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
    g_autoptr(GtkEventController) controller = g_list_model_get_item(controllers, i);
    if (GTK_IS_GESTURE(controller))
      gtk_event_controller_reset(controller);
  }
}

static GtkWidget *new_drag_icon(const char *text) {
  enum { MOST_CHARACTERS = 40 };
  text += strspn(text, " \t\n");
  g_autofree char *line = g_strndup(text, strcspn(text, "\n"));
  g_autofree char *start = g_utf8_substring(line, 0, MIN(g_utf8_strlen(line, -1), MOST_CHARACTERS));
  GtkWidget *label = gtk_label_new(start);
  gtk_widget_add_css_class(label, "hs-dragged");
  return label;
}

/* Other programs are offered a copy only, so that no text is lost to one that misbehaves. */
static void begin_drag(HsView *self, GdkEvent *event) {
  g_autoptr(HsClip) clip = hs_cursor_copy(&self->cursor);
  self->may_drag = self->button_is_down = FALSE;
  if (!clip)
    return;
  g_autoptr(GdkContentProvider) content = gdk_content_provider_new_typed(G_TYPE_STRING, clip->text);
  reset_gestures(GTK_WIDGET(self));
  end_drag(self);
  self->drag = gdk_drag_begin(gdk_event_get_surface(event), gdk_event_get_device(event), content,
                              GDK_ACTION_COPY, 0, 0);
  if (!self->drag)
    return;
  gtk_drag_icon_set_child(GTK_DRAG_ICON(gtk_drag_icon_get_for_drag(self->drag)),
                          new_drag_icon(clip->text));
  g_signal_connect_object(self->drag, "dnd-finished", G_CALLBACK(end_drag), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->drag, "cancel", G_CALLBACK(end_drag), self, G_CONNECT_SWAPPED);
}

static gboolean is_selected(HsView *self, const GtkTextIter *iter) {
  GtkTextIter start, end;
  return gtk_text_buffer_get_selection_bounds(self->buffer, &start, &end) &&
         gtk_text_iter_in_range(iter, &start, &end);
}

static gboolean pastes_primary(HsView *self) {
  gboolean enabled;
  g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-enable-primary-paste", &enabled,
               NULL);
  return enabled;
}

static gboolean press(HsView *self, GdkEvent *event, double x, double y) {
  GtkWidget *widget = GTK_WIDGET(self);
  guint button = gdk_button_event_get_button(event);
  GdkModifierType keys = gdk_event_get_modifier_state(event) & (GDK_CONTROL_MASK | GDK_SHIFT_MASK);
  GtkTextIter iter;
  gboolean on_text = hs_view_pick(self, x, y, &iter);
  gboolean follows = button == GDK_BUTTON_PRIMARY && keys == GDK_CONTROL_MASK && on_text &&
                     !is_selected(self, &iter);
  gboolean pastes = button == GDK_BUTTON_MIDDLE && pastes_primary(self);
  self->button_is_down = button == GDK_BUTTON_PRIMARY && !follows;
  self->may_drag = self->button_is_down && !(keys & GDK_SHIFT_MASK) && is_selected(self, &iter);
  self->press_x = x;
  self->press_y = y;
  if (follows || pastes || (button == GDK_BUTTON_SECONDARY && !is_selected(self, &iter))) {
    gtk_widget_grab_focus(widget);
    gtk_text_buffer_place_cursor(self->buffer, &iter);
  }
  if (follows)
    gtk_widget_activate_action(widget, "editor.go-to-definition", NULL);
  if (pastes)
    hs_view_paste(self, gtk_widget_get_primary_clipboard(widget), FALSE);
  return follows || pastes;
}

/* FALSE for an event in the gutter, or in a popover. */
static gboolean find_point(HsView *self, GdkEvent *event, double *x, double *y) {
  GtkWidget *widget = GTK_WIDGET(self);
  GtkNative *native = gtk_widget_get_native(widget);
  double left, top;
  if (gdk_event_get_surface(event) != gtk_native_get_surface(native) ||
      !gdk_event_get_position(event, x, y))
    return FALSE;
  gtk_native_get_surface_transform(native, &left, &top);
  gtk_widget_translate_coordinates(GTK_WIDGET(native), widget, *x - left, *y - top, x, y);
  return self->may_drag || gtk_widget_pick(widget, *x, *y, GTK_PICK_DEFAULT) == widget;
}

static gboolean on_event(HsView *self, GdkEvent *event) {
  GdkEventType type = gdk_event_get_event_type(event);
  double x, y;
  if (type == GDK_BUTTON_RELEASE || type == GDK_GRAB_BROKEN)
    self->button_is_down = self->may_drag = FALSE;
  if (type == GDK_BUTTON_PRESS && find_point(self, event, &x, &y))
    return press(self, event, x, y);
  if (type != GDK_MOTION_NOTIFY || !self->may_drag || !find_point(self, event, &x, &y))
    return GDK_EVENT_PROPAGATE;
  int threshold;
  g_object_get(gtk_widget_get_settings(GTK_WIDGET(self)), "gtk-dnd-drag-threshold", &threshold,
               NULL);
  if (MAX(ABS(x - self->press_x), ABS(y - self->press_y)) >= threshold)
    begin_drag(self, event);
  return GDK_EVENT_STOP;
}

/* A double click on the mark of a closed fold selects the fold, and elsewhere a whole name. */
static gboolean extend_selection(HsView *self, GtkTextExtendSelection granularity,
                                 const GtkTextIter *location, GtkTextIter *start,
                                 GtkTextIter *end) {
  const HsLines *lines = &self->document->lines;
  const HsRow *row = hs_projection_row(self->projection, gtk_text_iter_get_line(location));
  guint offset = hs_view_offset_at(self, location);
  HsSpan span = hs_lines_name_at(lines, offset);
  if (span.start == span.end && row->form == HS_ROW_CLOSED) {
    HsCursor whole = self->cursor;
    hs_cursor_select_fold(&whole, row->line);
    span = hs_cursor_span(&whole);
  }
  if (granularity != GTK_TEXT_EXTEND_SELECTION_WORD || span.start == span.end)
    return GDK_EVENT_PROPAGATE;
  *start = hs_view_iter_at(self, span.start);
  *end = hs_view_iter_at(self, span.end);
  return GDK_EVENT_STOP;
}

/* GTK moves its mark only ten times a second, so a brisk drop would land where the pointer was. */
static void follow_drag(HsView *self, double x, double y) {
  GtkTextMark *target = gtk_text_buffer_get_mark(self->buffer, "gtk_drag_target");
  GtkTextIter iter;
  hs_view_pick(self, x, y, &iter);
  if (target)
    gtk_text_buffer_move_mark(self->buffer, target, &iter);
}

void hs_view_init_pointer(HsView *self) {
  GtkEventController *dragging = gtk_drop_controller_motion_new();
  g_signal_connect_swapped(dragging, "enter", G_CALLBACK(follow_drag), self);
  g_signal_connect_swapped(dragging, "motion", G_CALLBACK(follow_drag), self);
  gtk_widget_add_controller(GTK_WIDGET(self), dragging);
  GtkEventController *controller = gtk_event_controller_legacy_new();
  gtk_event_controller_set_propagation_phase(controller, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped(controller, "event", G_CALLBACK(on_event), self);
  gtk_widget_add_controller(GTK_WIDGET(self), controller);
  g_signal_connect(self, "extend-selection", G_CALLBACK(extend_selection), NULL);
}
