/* The program is run twice: once to count its communications, and once to keep the last of them. */
#include "compiler-core/trace/recording.h"

#include "compiler-core/trace/connection.h"
#include "compiler-core/trace/reader.h"

#include <glib/gi18n-lib.h>

/* ---- One run ---- */

typedef struct {
  GSocket *socket;
  GSocketConnection *connection;
  GDataInputStream *records;
  GSubprocess *child;
} Run;

static void run_clear(Run *run) {
  if (run->child) {
    g_subprocess_force_exit(run->child);
    g_subprocess_wait(run->child, NULL, NULL);
  }
  g_clear_object(&run->child);
  g_clear_object(&run->records);
  g_clear_object(&run->connection);
  g_clear_object(&run->socket);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Run, run_clear)

/* If the program has gone, the next read says so. */
static void say(Run *run, const char *commands) {
  g_socket_send(run->socket, commands, strlen(commands), NULL, NULL);
}

static gboolean start(Run *run, const HsExecutable *executable, const char *schedule,
                      GError **error) {
  g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(
      G_SUBPROCESS_FLAGS_STDOUT_SILENCE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  if (!hs_launcher_set_schedule(launcher, schedule, error))
    return FALSE;
  run->socket = hs_trace_connect(launcher, error);
  run->child = run->socket ? hs_executable_spawn(executable, launcher, error) : NULL;
  if (!run->child)
    return FALSE;
  run->connection = g_socket_connection_factory_create_connection(run->socket);
  run->records =
      g_data_input_stream_new(g_io_stream_get_input_stream(G_IO_STREAM(run->connection)));
  return TRUE;
}

/* A run must end with a fault, so the end of its records is an error. */
static char *read_record(Run *run, GCancellable *cancellable, GError **error) {
  GError *cause = NULL;
  char *record = g_data_input_stream_read_line(run->records, NULL, cancellable, &cause);
  if (!record)
    g_propagate_error(
        error, cause ? cause
                     : g_error_new_literal(G_IO_ERROR, G_IO_ERROR_FAILED,
                                           _("the run ended differently when it was traced")));
  return record;
}

static gboolean is_record(const char *record, const char *word) {
  return g_str_has_prefix(record, word) && record[strlen(word)] == '\t';
}

static gboolean count_communications(const HsExecutable *executable, const char *schedule,
                                     guint64 *count, GCancellable *cancellable, GError **error) {
  g_auto(Run) run = {0};
  if (!start(&run, executable, schedule, error))
    return FALSE;
  say(&run, "start\n");
  for (;;) {
    g_autofree char *record = read_record(&run, cancellable, error);
    if (!record || is_record(record, "fault"))
      return record != NULL;
    *count += is_record(record, "pass");
  }
}

/* ---- Moments ---- */

static void moment_free(gpointer data) {
  HsMoment *moment = data;
  g_string_free(moment->events, TRUE);
  g_string_free(moment->state, TRUE);
  g_free(moment->step.file);
  g_free(moment->step.message);
  g_free(moment);
}

static HsMoment *add_moment(HsRecording *recording) {
  HsMoment *moment = g_new0(HsMoment, 1);
  moment->events = g_string_new(NULL);
  moment->state = g_string_new(NULL);
  g_ptr_array_add(recording->moments, moment);
  return moment;
}

static gboolean keep_moments(HsRecording *recording, Run *run, GCancellable *cancellable,
                             GError **error) {
  g_autofree char *first =
      recording->omitted > 0
          ? g_strdup_printf("step\t%" G_GUINT64_FORMAT "\nstart\n", recording->omitted)
          : g_strdup("pause\nstart\n");
  say(run, first);
  for (HsMoment *moment = add_moment(recording);;) {
    g_autofree char *record = read_record(run, cancellable, error);
    if (!record)
      return FALSE;
    gboolean paused = is_record(record, "paused"), failed = is_record(record, "fault");
    gboolean skipping = recording->omitted > 0 && recording->moments->len == 1;
    if (paused || failed || is_record(record, "process") || is_record(record, "object"))
      g_string_append_printf(moment->state, "%s\n", record);
    else if (is_record(record, "status"))
      g_string_printf(moment->state, "%s\n", record);
    else if (!skipping || is_record(record, "place") || is_record(record, "service"))
      g_string_append_printf(moment->events, "%s\n", record);
    if (failed)
      return TRUE;
    if (paused) {
      moment = add_moment(recording);
      say(run, "step\n");
    }
  }
}

static char *describe_communication(const HsTraceEvent *event) {
  const char *from = event->from->name, *to = event->to->name;
  g_autofree char *service =
      event->instance > 0
          ? g_strdup_printf("%s:%" G_GUINT64_FORMAT, event->service->name, event->instance)
          : g_strdup(event->service->name);
  g_autofree char *passing = *event->value
                                 ? g_strdup_printf(_("%s sends %s to %s"), from, event->value, to)
                                 : g_strdup_printf(_("%s signals to %s"), from, to);
  if (event->from->environment || event->to->environment)
    return g_steal_pointer(&passing);
  /* Translators: a communication, as in "guest signals to porter", and then its service. */
  const char *format = event->begins == event->completes ? _("%s, in %s")
                       : event->begins                   ? _("%s, which opens %s")
                                                         : _("%s, which completes %s");
  return g_strdup_printf(format, passing, service);
}

static void describe_moments(HsRecording *recording) {
  HsTraceReader reader;
  hs_trace_reader_init(&reader);
  for (guint i = 0; i < recording->moments->len; i++) {
    HsMoment *moment = recording->moments->pdata[i];
    guint64 first = reader.model.n_events;
    hs_trace_reader_take_all(&reader, moment->events->str);
    for (guint64 number = reader.model.n_events; number > first && !moment->step.message;
         number--) {
      const HsTraceEvent *event = hs_trace_model_event(&reader.model, number - 1);
      if (event && event->kind == HS_TRACE_EVENT_COMMUNICATION)
        moment->step =
            (HsRunNote){g_strdup(event->place.path ? event->place.path : ""), event->place.line,
                        event->place.column, describe_communication(event)};
    }
  }
  hs_trace_reader_clear(&reader);
}

HsRecording *hs_recording_new(const HsExecutable *executable, const char *schedule,
                              GCancellable *cancellable, GError **error) {
  guint64 count = 0;
  if (!count_communications(executable, schedule, &count, cancellable, error))
    return NULL;
  g_autoptr(HsRecording) recording = g_new(HsRecording, 1);
  *recording = (HsRecording){g_ptr_array_new_with_free_func(moment_free),
                             count - MIN(count, HS_RECORDING_MOST_COMMUNICATIONS)};
  g_auto(Run) run = {0};
  if (!start(&run, executable, schedule, error) ||
      !keep_moments(recording, &run, cancellable, error))
    return NULL;
  describe_moments(recording);
  return g_steal_pointer(&recording);
}

void hs_recording_free(HsRecording *recording) {
  g_ptr_array_unref(recording->moments);
  g_free(recording);
}
