/* A function for each kind of record. docs/runtime.md has their fields. */
#include "compiler-core/trace/reader.h"

#include <string.h>

enum { TO_PROVIDER = 1, BEGINS = 2, COMPLETES = 4, OF_ENVIRONMENT = 8 };
enum { PASS_SERVICES = 8 }; /* The field of a `pass` at which its lists start. */

static void unescape(char *field) {
  char *out = strchr(field, '\\');
  if (!out)
    return;
  for (const char *in = out; *in; in++) {
    gboolean escaped = *in == '\\' && in[1];
    in += escaped;
    *out++ = escaped && *in == 't' ? '\t' : escaped && *in == 'n' ? '\n' : *in;
  }
  *out = '\0';
}

static void split(GPtrArray *fields, char *record) {
  g_ptr_array_set_size(fields, 0);
  for (char *field; (field = strsep(&record, "\t"));) {
    unescape(field);
    g_ptr_array_add(fields, field);
  }
}

static const char *text_at(const HsTraceReader *reader, guint field) {
  return field < reader->fields->len ? reader->fields->pdata[field] : "";
}

static guint64 number_at(const HsTraceReader *reader, guint field) {
  return g_ascii_strtoull(text_at(reader, field), NULL, 10);
}

static HsTracePlace place_at(const HsTraceReader *reader, guint field) {
  guint64 number = number_at(reader, field);
  return g_array_index(reader->places, HsTracePlace, number < reader->places->len ? number : 0);
}

static HsTraceService *service_at(const HsTraceReader *reader, guint field) {
  guint64 number = number_at(reader, field);
  return number < reader->numbered->len ? reader->numbered->pdata[number] : NULL;
}

/* ---- Definitions ---- */

static void take_place(HsTraceReader *reader) {
  HsTracePlace place = {g_string_chunk_insert_const(reader->names, text_at(reader, 1)),
                        number_at(reader, 2), number_at(reader, 3)};
  g_array_append_val(reader->places, place);
}

static void take_service(HsTraceReader *reader) {
  g_ptr_array_add(reader->numbered,
                  hs_trace_reader_service(reader, text_at(reader, 1), text_at(reader, 2)));
}

/* ---- Events ---- */

static HsTraceEvent event_of(HsTraceReader *reader, HsTraceEventKind kind, gboolean environment) {
  return (HsTraceEvent){.kind = kind,
                        .time = number_at(reader, 1),
                        .place = place_at(reader, 2),
                        .from = hs_trace_reader_lane(reader, text_at(reader, 3), environment)};
}

/* Whether a list of services has named this one already. */
static gboolean is_repeated(const HsTraceReader *reader, guint first, guint field) {
  while (first < field && service_at(reader, first) != service_at(reader, field))
    first++;
  return first < field;
}

static void count_communication(HsTraceReader *reader, HsTraceService *service,
                                const HsTraceEvent *event, guint causes) {
  service->communications++;
  service->latest = reader->model.n_events;
  service->to_provider = event->to_provider;
  if (g_strcmp0(service->value, event->value) != 0) {
    g_free(service->value);
    service->value = g_strdup(event->value);
  }
  if (!event->begins)
    return;
  service->conducts++;
  for (guint i = causes; service_at(reader, i); i++) {
    if (!is_repeated(reader, causes, i))
      hs_trace_reader_count_link(reader, service_at(reader, i), service);
  }
}

static void take_pass(HsTraceReader *reader) {
  guint end = PASS_SERVICES, flags = number_at(reader, 5);
  while (service_at(reader, end))
    end++;
  if (end == PASS_SERVICES)
    return;
  gboolean to_provider = (flags & TO_PROVIDER) != 0, environment = (flags & OF_ENVIRONMENT) != 0;
  HsTraceEvent event = event_of(reader, HS_TRACE_EVENT_COMMUNICATION, environment && !to_provider);
  event.to = hs_trace_reader_lane(reader, text_at(reader, 4), environment && to_provider);
  event.to_provider = to_provider;
  event.begins = (flags & BEGINS) != 0;
  event.completes = (flags & COMPLETES) != 0;
  event.instance = number_at(reader, 6);
  event.value = g_utf8_make_valid(text_at(reader, 7), -1);
  event.service = service_at(reader, PASS_SERVICES);
  for (guint i = PASS_SERVICES; i < end; i++) {
    if (!is_repeated(reader, PASS_SERVICES, i))
      count_communication(reader, service_at(reader, i), &event, end + 1);
  }
  hs_trace_reader_add_event(reader, &event);
}

static void take_lone_event(HsTraceReader *reader, HsTraceEventKind kind) {
  HsTraceEvent event = event_of(reader, kind, FALSE);
  event.service = service_at(reader, 4);
  hs_trace_reader_add_event(reader, &event);
}

static void take_preempt(HsTraceReader *reader) {
  take_lone_event(reader, HS_TRACE_EVENT_PREEMPTION);
}

static void take_resume(HsTraceReader *reader) {
  take_lone_event(reader, HS_TRACE_EVENT_RESUMPTION);
}

static void take_end(HsTraceReader *reader) {
  take_lone_event(reader, HS_TRACE_EVENT_END);
}

/* ---- State ---- */

static void clear_status(HsTraceReader *reader) {
  for (guint i = 0; i < reader->model.services->len; i++) {
    HsTraceService *service = reader->model.services->pdata[i];
    service->open = service->queued = service->preempted = 0;
  }
}

static void take_status(HsTraceReader *reader) {
  clear_status(reader);
  for (guint number = 1, field = 1; number < reader->numbered->len; number++) {
    HsTraceService *service = reader->numbered->pdata[number];
    service->open += number_at(reader, field++);
    service->queued += number_at(reader, field++);
    service->preempted += number_at(reader, field++);
  }
}

static void take_process(HsTraceReader *reader) {
  HsTraceProcess *process = hs_trace_reader_add_process(reader);
  process->depth = number_at(reader, 1);
  process->state = MIN(number_at(reader, 2), HS_TRACE_PROCESS_OUTER);
  process->place = place_at(reader, 3);
  process->name = g_utf8_make_valid(text_at(reader, 4), -1);
  process->activity = g_utf8_make_valid(text_at(reader, 5), -1);
}

static void take_object(HsTraceReader *reader) {
  if (!reader->coming->len)
    return;
  HsTraceProcess *process = reader->coming->pdata[reader->coming->len - 1];
  HsTraceObject object = {g_utf8_make_valid(text_at(reader, 1), -1), NULL};
  if (reader->fields->len > 2)
    object.value = g_utf8_make_valid(text_at(reader, 2), -1);
  g_array_append_val(process->objects, object);
}

/* Replaces the list of processes by those that have come since. */
static void enter(HsTraceReader *reader, HsTraceState state) {
  HsTraceModel *model = &reader->model;
  model->state = state;
  model->place = place_at(reader, 2);
  model->omitted_processes = number_at(reader, 3);
  GPtrArray *old = model->processes;
  model->processes = reader->coming;
  reader->coming = old;
  g_ptr_array_set_size(old, 0);
}

static void take_running(HsTraceReader *reader) {
  enter(reader, HS_TRACE_RUNNING);
}

static void take_paused(HsTraceReader *reader) {
  reader->model.pause = MIN(number_at(reader, 1), HS_TRACE_PAUSE_LINE);
  enter(reader, HS_TRACE_PAUSED);
}

static void take_fault(HsTraceReader *reader) {
  reader->model.fault = g_utf8_make_valid(text_at(reader, 1), -1);
  enter(reader, HS_TRACE_ENDED);
}

gboolean hs_trace_reader_take(HsTraceReader *reader, char *record) {
  static const struct {
    const char *word;
    void (*take)(HsTraceReader *reader);
  } kinds[] = {
      {"pass", take_pass},       {"status", take_status},   {"end", take_end},
      {"preempt", take_preempt}, {"resume", take_resume},   {"place", take_place},
      {"service", take_service}, {"process", take_process}, {"object", take_object},
      {"trace", take_running},   {"running", take_running}, {"paused", take_paused},
      {"fault", take_fault},
  };
  HsTraceState before = reader->model.state;
  split(reader->fields, record);
  for (guint i = 0; i < G_N_ELEMENTS(kinds) && before != HS_TRACE_ENDED; i++) {
    if (g_str_equal(kinds[i].word, text_at(reader, 0))) {
      kinds[i].take(reader);
      break;
    }
  }
  return reader->model.state != before;
}

void hs_trace_reader_take_all(HsTraceReader *reader, const char *records) {
  g_autofree char *copy = g_strdup(records);
  for (char *record = copy, *end; (end = strchr(record, '\n')); record = end + 1) {
    *end = '\0';
    hs_trace_reader_take(reader, record);
  }
}

void hs_trace_reader_finish(HsTraceReader *reader) {
  if (reader->model.state == HS_TRACE_ENDED)
    return;
  g_ptr_array_set_size(reader->fields, 0);
  g_ptr_array_set_size(reader->coming, 0);
  clear_status(reader);
  enter(reader, HS_TRACE_ENDED);
}
