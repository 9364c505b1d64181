/* How the model is stored, bounded and searched. */
#include "compiler-core/trace/reader.h"

typedef struct {
  const HsTraceService *from, *to;
  guint64 count;
} HsTraceLink;

static guint link_hash(gconstpointer key) {
  const HsTraceLink *link = key;
  return g_direct_hash(link->from) * 31 + g_direct_hash(link->to);
}

static gboolean link_equal(gconstpointer a, gconstpointer b) {
  const HsTraceLink *x = a, *y = b;
  return x->from == y->from && x->to == y->to;
}

static guint lane_hash(gconstpointer key) {
  return g_str_hash(((const HsTraceLane *)key)->name);
}

static gboolean lane_equal(gconstpointer a, gconstpointer b) {
  const HsTraceLane *x = a, *y = b;
  return x->environment == y->environment && g_str_equal(x->name, y->name);
}

static void lane_free(gpointer lane) {
  g_free((char *)((HsTraceLane *)lane)->name);
  g_free(lane);
}

static void service_free(gpointer service) {
  g_free(((HsTraceService *)service)->value);
  g_free(service);
}

static void object_clear(gpointer data) {
  HsTraceObject *object = data;
  g_free(object->name);
  g_free(object->value);
}

static void process_free(gpointer data) {
  HsTraceProcess *process = data;
  g_free(process->name);
  g_free(process->activity);
  g_array_unref(process->objects);
  g_free(process);
}

void hs_trace_reader_init(HsTraceReader *reader) {
  *reader = (HsTraceReader){
      .model.services = g_ptr_array_new_with_free_func(service_free),
      .model.lanes = g_ptr_array_new(),
      .model.processes = g_ptr_array_new_with_free_func(process_free),
      .events = g_new0(HsTraceEvent, HS_TRACE_MOST_EVENTS),
      .lanes = g_hash_table_new_full(lane_hash, lane_equal, lane_free, NULL),
      .links = g_hash_table_new_full(link_hash, link_equal, g_free, NULL),
      .places = g_array_new(FALSE, TRUE, sizeof(HsTracePlace)),
      .numbered = g_ptr_array_new(),
      .names = g_string_chunk_new(1024),
      .coming = g_ptr_array_new_with_free_func(process_free),
      .fields = g_ptr_array_new(),
  };
  g_array_set_size(reader->places, 1);
  g_ptr_array_add(reader->numbered, NULL);
}

void hs_trace_reader_clear(HsTraceReader *reader) {
  for (guint i = 0; i < HS_TRACE_MOST_EVENTS; i++)
    g_free(reader->events[i].value);
  g_free(reader->events);
  g_free(reader->model.fault);
  g_ptr_array_unref(reader->model.services);
  g_ptr_array_unref(reader->model.lanes);
  g_ptr_array_unref(reader->model.processes);
  g_hash_table_unref(reader->lanes);
  g_hash_table_unref(reader->links);
  g_array_unref(reader->places);
  g_ptr_array_unref(reader->numbered);
  g_string_chunk_free(reader->names);
  g_ptr_array_unref(reader->coming);
  g_ptr_array_unref(reader->fields);
}

/* ---- Events and lanes ---- */

HsTraceLane *hs_trace_reader_lane(HsTraceReader *reader, const char *name, gboolean environment) {
  HsTraceLane *lane =
      g_hash_table_lookup(reader->lanes, &(HsTraceLane){.name = name, .environment = environment});
  if (lane)
    return lane;
  lane = g_new(HsTraceLane, 1);
  *lane = (HsTraceLane){g_strdup(name), reader->model.lanes->len, environment, 0};
  g_hash_table_add(reader->lanes, lane);
  g_ptr_array_add(reader->model.lanes, lane);
  reader->unused_lanes++;
  return lane;
}

static void count_in_lane(HsTraceReader *reader, HsTraceLane *lane, int change) {
  if (!lane)
    return;
  reader->unused_lanes -= !lane->n_events;
  lane->n_events += change;
  reader->unused_lanes += !lane->n_events;
}

void hs_trace_reader_tidy(HsTraceReader *reader) {
  if (!reader->unused_lanes)
    return;
  GPtrArray *lanes = reader->model.lanes;
  guint kept = 0;
  for (guint i = 0; i < lanes->len; i++) {
    HsTraceLane *lane = lanes->pdata[i];
    if (lane->n_events)
      lanes->pdata[lane->column = kept++] = lane;
    else
      g_hash_table_remove(reader->lanes, lane);
  }
  g_ptr_array_set_size(lanes, (int)kept);
  reader->unused_lanes = 0;
}

void hs_trace_reader_add_event(HsTraceReader *reader, const HsTraceEvent *event) {
  HsTraceModel *model = &reader->model;
  HsTraceEvent *slot = &reader->events[model->n_events % HS_TRACE_MOST_EVENTS];
  count_in_lane(reader, slot->from, -1);
  count_in_lane(reader, slot->to, -1);
  g_free(slot->value);
  *slot = *event;
  slot->number = model->n_events++;
  count_in_lane(reader, slot->from, 1);
  count_in_lane(reader, slot->to, 1);
  model->first_event += model->n_events > HS_TRACE_MOST_EVENTS;
  if (reader->unused_lanes > HS_TRACE_MOST_EVENTS)
    hs_trace_reader_tidy(reader);
}

const HsTraceEvent *hs_trace_model_event(const HsTraceModel *model, guint64 number) {
  if (number < model->first_event || number >= model->n_events)
    return NULL;
  return &((const HsTraceReader *)model)->events[number % HS_TRACE_MOST_EVENTS];
}

HsTraceProcess *hs_trace_reader_add_process(HsTraceReader *reader) {
  HsTraceProcess *process = g_new0(HsTraceProcess, 1);
  process->objects = g_array_new(FALSE, FALSE, sizeof(HsTraceObject));
  g_array_set_clear_func(process->objects, object_clear);
  g_ptr_array_add(reader->coming, process);
  return process;
}

/* ---- Services and links ---- */

/* A NULL `network` is any. */
static HsTraceService *find_service(const HsTraceModel *model, const char *name,
                                    const char *network) {
  for (guint i = 0; i < model->services->len; i++) {
    HsTraceService *service = model->services->pdata[i];
    if (g_str_equal(service->name, name) && (!network || g_str_equal(service->network, network)))
      return service;
  }
  return NULL;
}

HsTraceService *hs_trace_reader_service(HsTraceReader *reader, const char *name,
                                        const char *network) {
  HsTraceService *service = find_service(&reader->model, name, network);
  if (service)
    return service;
  service = g_new0(HsTraceService, 1);
  service->name = g_string_chunk_insert_const(reader->names, name);
  service->network = g_string_chunk_insert_const(reader->names, network);
  g_ptr_array_add(reader->model.services, service);
  return service;
}

const HsTraceService *hs_trace_model_find_service(const HsTraceModel *model,
                                                  const HsNetService *service) {
  if (service->environment) {
    /* Console may be written without its capital. */
    g_autofree char *name = g_strdup(service->definition_name);
    name[0] = g_ascii_toupper(name[0]);
    return find_service(model, name, "");
  }
  const HsTraceService *found = find_service(model, service->name, service->network->name);
  /* A level with no `parallel` has no services of its own; one that is fed back within a `when` is
   * made by the process that has the `when`. */
  if (!found && (service->fed_back || service->network->stage != HS_NET_COMPOSED))
    found = find_service(model, service->name, NULL);
  return found;
}

void hs_trace_reader_count_link(HsTraceReader *reader, const HsTraceService *from,
                                const HsTraceService *to) {
  HsTraceLink key = {from, to, 0}, *link = g_hash_table_lookup(reader->links, &key);
  if (!link)
    g_hash_table_add(reader->links, link = g_memdup2(&key, sizeof key));
  link->count++;
}

guint64 hs_trace_model_link_count(const HsTraceModel *model, const HsNetLink *link) {
  HsTraceLink key = {hs_trace_model_find_service(model, link->from),
                     hs_trace_model_find_service(model, link->to), 0};
  const HsTraceLink *found = g_hash_table_lookup(((const HsTraceReader *)model)->links, &key);
  return found ? found->count : 0;
}
