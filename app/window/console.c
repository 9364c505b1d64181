/* Output first goes into a queue of styled runs, whose oldest are dropped under a flood. A timer
 * moves the queue into the text buffer, and rests in proportion to the time which that took. */
#include "app/window/console.h"

#include <adwaita.h>

#include "app/window/ansi.h"
#include "app/window/widgets.h"
#include "editor/text-frames.h"

#define MIN_REST_MILLISECONDS 25
#define TOUCH_MILLISECONDS 400
#define MAX_RUNS 20000
#define N_COLOURS 256

typedef struct {
  HsAnsiStyle style;
  char text[];
} Run;

struct _HsConsole {
  GtkTextView parent_instance;
  HsAnsi *ansi;
  GQueue runs;
  gsize queued_bytes;
  gboolean erase_line; /* the buffer's last line goes before the queue is shown */
  gboolean erase_all;
  gboolean mid_line;
  gboolean scrolled_back;
  gint64 touched;
  guint follower;
  guint timer;
  guint rest;
  GtkTextTag *inks[N_COLOURS];
  GtkTextTag *grounds[N_COLOURS];
};

G_DEFINE_FINAL_TYPE(HsConsole, hs_console, GTK_TYPE_TEXT_VIEW)

static GtkTextBuffer *buffer_of(HsConsole *self) {
  return gtk_text_view_get_buffer(GTK_TEXT_VIEW(self));
}

static gboolean is_dark(void) {
  return adw_style_manager_get_dark(adw_style_manager_get_default());
}

static void paint_tag(GtkTextTag *tag, const char *property, int colour) {
  char name[8];
  g_snprintf(name, sizeof name, "#%06x", hs_ansi_colour(colour, is_dark()));
  if (tag)
    g_object_set(tag, property, name, NULL);
}

static void repaint_tags(HsConsole *self) {
  for (int colour = 0; colour < N_COLOURS; colour++) {
    paint_tag(self->inks[colour], "foreground", colour);
    paint_tag(self->grounds[colour], "background", colour);
  }
}

static GtkTextTag *colour_tag(HsConsole *self, GtkTextTag **tags, const char *property,
                              int colour) {
  if (!tags[colour]) {
    tags[colour] = gtk_text_buffer_create_tag(buffer_of(self), NULL, NULL);
    paint_tag(tags[colour], property, colour);
  }
  return tags[colour];
}

static HsAnsiStyle resolve(HsAnsiStyle style) {
  if (style.flags & HS_ANSI_FAINT && style.foreground == HS_ANSI_DEFAULT)
    style.foreground = 8;
  if (!(style.flags & HS_ANSI_INVERSE))
    return style;
  return (HsAnsiStyle){style.background == HS_ANSI_DEFAULT ? 231 : style.background,
                       style.foreground == HS_ANSI_DEFAULT ? 240 : style.foreground, style.flags};
}

static void show_run(HsConsole *self, const Run *run) {
  static const struct {
    guint flag;
    const char *tag;
  } attributes[] = {{HS_ANSI_BOLD, "bold"},
                    {HS_ANSI_ITALIC, "italic"},
                    {HS_ANSI_UNDERLINE, "underline"},
                    {HS_ANSI_STRIKE, "strike"}};
  GtkTextBuffer *buffer = buffer_of(self);
  HsAnsiStyle style = resolve(run->style);
  GtkTextTag *tags[G_N_ELEMENTS(attributes) + 2] = {0};
  guint count = 0;
  if (style.foreground != HS_ANSI_DEFAULT)
    tags[count++] = colour_tag(self, self->inks, "foreground", style.foreground);
  if (style.background != HS_ANSI_DEFAULT)
    tags[count++] = colour_tag(self, self->grounds, "background", style.background);
  for (gsize i = 0; i < G_N_ELEMENTS(attributes); i++)
    if (style.flags & attributes[i].flag)
      tags[count++] =
          gtk_text_tag_table_lookup(gtk_text_buffer_get_tag_table(buffer), attributes[i].tag);
  GtkTextIter end;
  gtk_text_buffer_get_end_iter(buffer, &end);
  gtk_text_buffer_insert_with_tags(buffer, &end, run->text, -1, tags[0], tags[1], tags[2], tags[3],
                                   tags[4], tags[5], NULL);
}

static void erase_what_was_asked(HsConsole *self) {
  GtkTextIter start, end;
  gtk_text_buffer_get_bounds(buffer_of(self), &start, &end);
  if (!self->erase_all) {
    start = end;
    if (self->erase_line)
      gtk_text_iter_set_line_offset(&start, 0);
  }
  gtk_text_buffer_delete(buffer_of(self), &start, &end);
  self->scrolled_back = self->scrolled_back && !self->erase_all;
  self->erase_all = self->erase_line = FALSE;
}

static void forget_oldest(GtkTextBuffer *buffer) {
  GtkTextIter start, by_lines, by_size;
  gtk_text_buffer_get_start_iter(buffer, &start);
  gtk_text_buffer_get_iter_at_line(
      buffer, &by_lines, MAX(0, gtk_text_buffer_get_line_count(buffer) - HS_CONSOLE_MAX_LINES));
  gtk_text_buffer_get_iter_at_offset(
      buffer, &by_size, MAX(0, gtk_text_buffer_get_char_count(buffer) - HS_CONSOLE_MAX_BYTES));
  gtk_text_iter_order(&by_lines, &by_size);
  gtk_text_buffer_delete(buffer, &start, &by_size);
}

static gboolean scroll_to_end(gpointer data) {
  HsConsole *self = data;
  GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self));
  if (!self->scrolled_back)
    gtk_adjustment_set_value(scroll, gtk_adjustment_get_upper(scroll));
  self->follower = 0;
  return G_SOURCE_REMOVE;
}

static void follow(HsConsole *self) {
  if (!self->follower)
    self->follower = g_idle_add_full(G_PRIORITY_HIGH_IDLE, scroll_to_end, self, NULL);
}

/* The view follows the output unless the user has scrolled back. GTK scrolls too, as lines go or
 * are measured, so a move is the user's only if it comes just after a key or the pointer. */
static void on_scrolled(HsConsole *self, GtkAdjustment *scroll) {
  if (gtk_adjustment_get_value(scroll) + gtk_adjustment_get_page_size(scroll) + 1 >=
      gtk_adjustment_get_upper(scroll))
    self->scrolled_back = FALSE;
  else if (g_get_monotonic_time() - self->touched < TOUCH_MILLISECONDS * G_TIME_SPAN_MILLISECOND)
    self->scrolled_back = TRUE;
  else
    follow(self);
}

static gboolean on_event(HsConsole *self, GdkEvent *event) {
  if (gdk_event_get_event_type(event) != GDK_MOTION_NOTIFY ||
      gdk_event_get_modifier_state(event) & GDK_BUTTON1_MASK)
    self->touched = g_get_monotonic_time();
  return GDK_EVENT_PROPAGATE;
}

static void hs_console_realize(GtkWidget *widget) {
  GTK_WIDGET_CLASS(hs_console_parent_class)->realize(widget);
  GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(widget));
  GtkEventController *events = gtk_event_controller_legacy_new();
  gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller(gtk_widget_get_parent(widget), events);
  HS_LISTEN(widget, events, "event", on_event);
  HS_LISTEN(widget, scroll, "value-changed", on_scrolled);
  HS_LISTEN(widget, scroll, "changed", follow);
}

static gboolean show_queue(gpointer data) {
  HsConsole *self = data;
  gint64 start = g_get_monotonic_time();
  erase_what_was_asked(self);
  for (Run *run; (run = g_queue_pop_head(&self->runs)); g_free(run))
    show_run(self, run);
  self->queued_bytes = 0;
  forget_oldest(buffer_of(self));
  follow(self);
  self->rest = MIN(4 * (g_get_monotonic_time() - start) / G_TIME_SPAN_MILLISECOND, 1000);
  self->timer = 0;
  return G_SOURCE_REMOVE;
}

static void schedule(HsConsole *self) {
  if (!self->timer)
    self->timer = g_timeout_add(MAX(self->rest, MIN_REST_MILLISECONDS), show_queue, self);
}

static void drop_run(HsConsole *self, Run *run) {
  self->queued_bytes -= strlen(run->text);
  g_free(run);
}

/* The part of a text that would not at once scroll out of the log. */
static const char *last_lines(const char *text, const char *end) {
  for (guint lines = 0; lines < HS_CONSOLE_MAX_LINES && end; lines++)
    end = memrchr(text, '\n', end - text);
  return end ? end : text;
}

static void queue_text(const char *text, gsize length, HsAnsiStyle style, gpointer data) {
  HsConsole *self = data;
  const char *end = text + length;
  text = last_lines(text, end);
  length = end - text;
  Run *run = g_malloc0(sizeof *run + length + 1);
  run->style = style;
  memcpy(run->text, text, length);
  g_queue_push_tail(&self->runs, run);
  self->queued_bytes += length;
  self->mid_line = end[-1] != '\n';
  while (self->runs.length > MAX_RUNS ||
         (self->queued_bytes > HS_CONSOLE_MAX_BYTES / 2 && self->runs.length > 1)) {
    drop_run(self, g_queue_pop_head(&self->runs));
    self->erase_all = TRUE;
  }
  schedule(self);
}

static void queue_erase_line(gpointer data) {
  HsConsole *self = data;
  self->mid_line = FALSE;
  schedule(self);
  for (Run *run; (run = g_queue_peek_tail(&self->runs));) {
    char *newline = strrchr(run->text, '\n');
    if (newline) {
      self->queued_bytes -= strlen(newline + 1);
      newline[1] = '\0';
      return;
    }
    drop_run(self, g_queue_pop_tail(&self->runs));
  }
  self->erase_line = TRUE;
}

static void queue_erase_all(gpointer data) {
  HsConsole *self = data;
  g_queue_clear_full(&self->runs, g_free);
  self->queued_bytes = 0;
  self->erase_all = TRUE;
  self->mid_line = FALSE;
  schedule(self);
}

static const HsAnsiSink sink = {queue_text, queue_erase_line, queue_erase_all};

void hs_console_write(HsConsole *self, const char *bytes, gsize length) {
  hs_ansi_feed(self->ansi, bytes, length);
}

void hs_console_say(HsConsole *self, HsVoice voice, const char *line) {
  static const char *const styles[] = {
      [HS_VOICE_USER] = "1;34", [HS_VOICE_REMARK] = "2;3", [HS_VOICE_ERROR] = "31"};
  g_autoptr(HsAnsi) aside = hs_ansi_new(&sink, self);
  g_autofree char *styled = g_strdup_printf(
      "%s\033[%sm%s\n", self->mid_line && voice != HS_VOICE_USER ? "\n" : "", styles[voice], line);
  hs_ansi_feed(aside, styled, strlen(styled));
}

void hs_console_clear(HsConsole *self) {
  g_clear_pointer(&self->ansi, hs_ansi_free);
  self->ansi = hs_ansi_new(&sink, self);
  queue_erase_all(self);
  erase_what_was_asked(self);
}

static void hs_console_dispose(GObject *object) {
  HsConsole *self = HS_CONSOLE(object);
  g_clear_handle_id(&self->timer, g_source_remove);
  g_clear_pointer(&self->ansi, hs_ansi_free);
  g_queue_clear_full(&self->runs, g_free);
  G_OBJECT_CLASS(hs_console_parent_class)->dispose(object);
  g_clear_handle_id(&self->follower, g_source_remove);
}

static void hs_console_class_init(HsConsoleClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = hs_console_dispose;
  GTK_WIDGET_CLASS(klass)->realize = hs_console_realize;
}

static void hs_console_init(HsConsole *self) {
  self->ansi = hs_ansi_new(&sink, self);
  hs_text_view_measure_before_frames(GTK_TEXT_VIEW(self));
  g_object_set(self, "editable", FALSE, "cursor-visible", FALSE, "monospace", TRUE, "wrap-mode",
               GTK_WRAP_CHAR, "left-margin", 12, "right-margin", 12, "top-margin", 6,
               "bottom-margin", 6, NULL);
  GtkTextBuffer *buffer = buffer_of(self);
  gtk_text_buffer_set_enable_undo(buffer, FALSE);
  gtk_text_buffer_create_tag(buffer, "bold", "weight", PANGO_WEIGHT_BOLD, NULL);
  gtk_text_buffer_create_tag(buffer, "italic", "style", PANGO_STYLE_ITALIC, NULL);
  gtk_text_buffer_create_tag(buffer, "underline", "underline", PANGO_UNDERLINE_SINGLE, NULL);
  gtk_text_buffer_create_tag(buffer, "strike", "strikethrough", TRUE, NULL);
  g_signal_connect_object(adw_style_manager_get_default(), "notify::dark", G_CALLBACK(repaint_tags),
                          self, G_CONNECT_SWAPPED);
}
