/* The session with a traced program. */
#include "compiler-core/trace/trace.h"

#include "compiler-core/trace/connection.h"
#include "compiler-core/trace/reader.h"

#include <string.h>

enum {
  PORTION = 1 << 16, /* Bytes that are read at a time: about a millisecond's work. */
  FRAME = 34,        /* Milliseconds between signals. */
};

struct _HsTrace {
  GObject parent_instance;
  HsTraceReader reader;
  GSocket *socket;
  GMainContext *context;
  GSource *reading, *writing, *frame;
  GString *heard;  /* What has been read and not yet taken in. */
  GString *unsaid; /* Commands that have not yet been written. */
};

G_DEFINE_FINAL_TYPE(HsTrace, hs_trace, G_TYPE_OBJECT)

enum { CHANGED, STATE_CHANGED, N_SIGNALS };
static guint signals[N_SIGNALS];

static void clear_source(GSource **source) {
  if (*source)
    g_source_destroy(*source);
  g_clear_pointer(source, g_source_unref);
}

static GSource *add_source(HsTrace *self, GSource *source, GSourceFunc callback, int priority) {
  g_source_set_callback(source, callback, self, NULL);
  g_source_set_priority(source, priority);
  g_source_attach(source, self->context);
  return source;
}

static void disconnect(HsTrace *self) {
  clear_source(&self->reading);
  clear_source(&self->writing);
  clear_source(&self->frame);
  g_clear_object(&self->socket);
}

/* ---- Listening ---- */

static void announce_change(HsTrace *self) {
  clear_source(&self->frame);
  hs_trace_reader_tidy(&self->reader);
  g_signal_emit(self, signals[CHANGED], 0);
}

static void announce_state(HsTrace *self) {
  announce_change(self);
  g_signal_emit(self, signals[STATE_CHANGED], 0);
}

static gboolean on_frame(gpointer self) {
  announce_change(self);
  return G_SOURCE_REMOVE;
}

static void take_records(HsTrace *self) {
  char *record = self->heard->str, *limit = record + self->heard->len;
  gboolean unannounced = FALSE;
  for (char *end; self->socket && (end = memchr(record, '\n', limit - record)); record = end + 1) {
    *end = '\0';
    unannounced = !hs_trace_reader_take(&self->reader, record);
    if (!unannounced)
      announce_state(self);
  }
  g_string_erase(self->heard, 0, record - self->heard->str);
  hs_trace_reader_tidy(&self->reader);
  if (unannounced && self->socket && !self->frame)
    self->frame = add_source(self, g_timeout_source_new(FRAME), on_frame, G_PRIORITY_DEFAULT_IDLE);
}

static void end(HsTrace *self) {
  disconnect(self);
  if (self->reader.model.state == HS_TRACE_ENDED)
    return;
  hs_trace_reader_finish(&self->reader);
  announce_state(self);
}

static gboolean on_readable(GSocket *socket, GIOCondition condition G_GNUC_UNUSED, gpointer data) {
  g_autoptr(HsTrace) self = g_object_ref(data); /* A handler may drop the last other reference. */
  g_autoptr(GError) error = NULL;
  char portion[PORTION];
  gssize length = g_socket_receive(socket, portion, sizeof portion, NULL, &error);
  if (length > 0) {
    g_string_append_len(self->heard, portion, length);
    take_records(self);
  } else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK)) {
    end(self);
  }
  return G_SOURCE_CONTINUE;
}

/* ---- Commands ---- */

static void write_commands(HsTrace *self);

static gboolean on_writable(GSocket *socket G_GNUC_UNUSED, GIOCondition condition G_GNUC_UNUSED,
                            gpointer self) {
  write_commands(self);
  return G_SOURCE_CONTINUE;
}

static void write_commands(HsTrace *self) {
  g_autoptr(GError) error = NULL;
  gssize written = g_socket_send(self->socket, self->unsaid->str, self->unsaid->len, NULL, &error);
  if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK))
    g_string_erase(self->unsaid, 0, written); /* All of it, if the program has gone. */
  if (!self->unsaid->len)
    clear_source(&self->writing);
  else if (!self->writing)
    self->writing = add_source(self, g_socket_create_source(self->socket, G_IO_OUT, NULL),
                               G_SOURCE_FUNC(on_writable), G_PRIORITY_DEFAULT);
}

static void G_GNUC_PRINTF(2, 3) say(HsTrace *self, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(self->unsaid, format, arguments);
  va_end(arguments);
  g_string_append_c(self->unsaid, '\n');
  if (self->socket)
    write_commands(self);
}

void hs_trace_pause(HsTrace *self) {
  say(self, "pause");
}

void hs_trace_resume(HsTrace *self) {
  say(self, "run");
}

void hs_trace_step(HsTrace *self) {
  say(self, "step");
}

void hs_trace_step_command(HsTrace *self) {
  say(self, "next");
}

void hs_trace_set_delay(HsTrace *self, guint milliseconds) {
  say(self, "delay\t%u", milliseconds);
}

static void set_breakpoint(HsTrace *self, const char *name, guint line, gboolean set) {
  g_autoptr(GString) field = g_string_new(name);
  g_string_replace(field, "\\", "\\\\", 0);
  g_string_replace(field, "\t", "\\t", 0);
  g_string_replace(field, "\n", "\\n", 0);
  say(self, "%s\t%s\t%u", set ? "break" : "clear", field->str, line);
}

void hs_trace_break_at_service(HsTrace *self, const char *name, gboolean set) {
  set_breakpoint(self, g_str_equal(name, "console") ? "Console" : name, 0, set);
}

void hs_trace_break_at_line(HsTrace *self, const char *path, guint line, gboolean set) {
  g_return_if_fail(line > 0);
  set_breakpoint(self, path, line, set);
}

/* ---- The object ---- */

gboolean hs_trace_attach(HsTrace *self, GSubprocessLauncher *launcher, GError **error) {
  g_return_val_if_fail(!self->context, FALSE);
  if (!(self->socket = hs_trace_connect(launcher, error)))
    return FALSE;
  g_socket_set_blocking(self->socket, FALSE);
  self->context = g_main_context_ref_thread_default();
  self->reading = add_source(self, g_socket_create_source(self->socket, G_IO_IN, NULL),
                             G_SOURCE_FUNC(on_readable), G_PRIORITY_DEFAULT_IDLE);
  say(self, "start");
  return TRUE;
}

void hs_trace_show(HsTrace *self, const HsRecording *recording, guint moment) {
  g_return_if_fail(!self->context && moment < recording->moments->len);
  hs_trace_reader_clear(&self->reader);
  hs_trace_reader_init(&self->reader);
  for (guint i = 0; i <= moment; i++)
    hs_trace_reader_take_all(&self->reader, hs_recording_moment(recording, i)->events->str);
  hs_trace_reader_take_all(&self->reader, hs_recording_moment(recording, moment)->state->str);
  announce_state(self);
}

const HsTraceModel *hs_trace_get_model(HsTrace *self) {
  return &self->reader.model;
}

HsTrace *hs_trace_new(void) {
  return g_object_new(HS_TYPE_TRACE, NULL);
}

static void hs_trace_dispose(GObject *object) {
  disconnect(HS_TRACE(object));
  G_OBJECT_CLASS(hs_trace_parent_class)->dispose(object);
}

static void hs_trace_finalize(GObject *object) {
  HsTrace *self = HS_TRACE(object);
  hs_trace_reader_clear(&self->reader);
  g_string_free(self->heard, TRUE);
  g_string_free(self->unsaid, TRUE);
  g_clear_pointer(&self->context, g_main_context_unref);
  G_OBJECT_CLASS(hs_trace_parent_class)->finalize(object);
}

static void hs_trace_class_init(HsTraceClass *class) {
  G_OBJECT_CLASS(class)->dispose = hs_trace_dispose;
  G_OBJECT_CLASS(class)->finalize = hs_trace_finalize;
  signals[CHANGED] = g_signal_new("changed", HS_TYPE_TRACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
  signals[STATE_CHANGED] = g_signal_new("state-changed", HS_TYPE_TRACE, G_SIGNAL_RUN_LAST, 0, NULL,
                                        NULL, NULL, G_TYPE_NONE, 0);
}

static void hs_trace_init(HsTrace *self) {
  hs_trace_reader_init(&self->reader);
  self->heard = g_string_new(NULL);
  self->unsaid = g_string_new(NULL);
}
