/* Fills the `parallel` of one level. Providers take the instances of a service in the order
 * written, so where instances differ, each run of like ones gets a process and a `for each` of its
 * own. */
#include "compiler-core/languages/honeysuckle/skeleton/writer.h"

static const char *spell(HsSkeletonWriter *writer, guint64 number) {
  return HS_WRITE(writer, "%" G_GUINT64_FORMAT, number);
}

static const char *replicate(HsSkeletonWriter *writer, const char *count, const char *members) {
  if (g_str_equal(count, "1"))
    return members;
  return HS_WRITE(writer, "for each Natural from 1 for %s\n%s", count,
                  hs_writer_inset(writer, "  ", members));
}

static gboolean is_last(const HsNetNumber *index, const HsNetNumber *count) {
  return index->known && count->known ? index->value == count->value
                                      : g_str_equal(index->text, count->text);
}

typedef struct {
  HsSkeletonWriter *writer;
  const HsNetComponent *component;
  const HsNetNumber *count;
  HsList lines;      /* HsNetLine: those that are about one instance. */
  const char *usual; /* The reference to the provider of the other instances, once there is one. */
  GString *members;
} Runs;

static void add_usual(Runs *runs, const char *count) {
  if (g_str_equal(count, "0"))
    return;
  if (runs->usual == NULL)
    runs->usual = hs_write_provider(runs->writer, &(HsProvision){.component = runs->component});
  g_string_append(runs->members, replicate(runs->writer, count, runs->usual));
}

/* The least instance above `done`, short of the last, that has a line of its own; or 0. */
static guint64 next_exception(const Runs *runs, guint64 done) {
  guint64 next = 0;
  HS_FOREACH (HsNetLine, line, runs->lines) {
    const HsNetNumber *index = &line->indices[0];
    if (index->known && !is_last(index, runs->count) && index->value > done &&
        (next == 0 || index->value < next))
      next = index->value;
  }
  return next;
}

/* `instance` is 0 for the last. */
static HsProvision provision_of(const Runs *runs, guint64 instance) {
  HsProvision provision = {.component = runs->component};
  HS_FOREACH (HsNetLine, line, runs->lines) {
    const HsNetNumber *index = &line->indices[0];
    if (instance == 0 ? is_last(index, runs->count) : index->known && index->value == instance)
      hs_list_append(runs->writer->arena, &provision.lines, line);
  }
  const HsNetBunch *bunch = runs->component->bunches.items[0];
  HS_FOREACH (HsNetLink, link, ((const HsNetService *)bunch->services.items[0])->links) {
    provision.is_last |= instance == 0 && link->next_instance;
  }
  return provision;
}

static const char *write_runs(Runs *runs) {
  HsSkeletonWriter *writer = runs->writer;
  g_autoptr(GString) members = runs->members = g_string_new(NULL);
  guint64 done = 0;
  for (guint64 next; (next = next_exception(runs, done)) != 0; done = next) {
    HsProvision provision = provision_of(runs, next);
    add_usual(runs, spell(writer, next - done - 1));
    g_string_append(members, hs_write_provider(writer, &provision));
  }
  HsProvision last = provision_of(runs, 0);
  gboolean last_differs = last.is_last || last.lines.length > 0;
  done += last_differs ? 1 : 0;
  add_usual(runs, runs->count->known ? spell(writer, runs->count->value - done)
                  : done == 0
                      ? runs->count->text
                      : HS_WRITE(writer, "(%s - %s)", runs->count->text, spell(writer, done)));
  if (last_differs)
    g_string_append(members, hs_write_provider(writer, &last));
  return hs_arena_strdup(writer->arena, members->str);
}

/* All the copies of one line take their turns together, so several lines are written out instead.
 */
static const char *replicate_in_order(HsSkeletonWriter *writer, const HsNetService *service,
                                      const char *members) {
  enum { MOST_COPIES = 1000 };
  const HsNetNumber *count = &service->dimensions[0]->count;
  const char *second = strchr(members, '\n') + 1;
  if (!*second || (*second == ' ' && !strchr(second, '\n')[1]))
    return replicate(writer, count->text, members);
  if (!count->known || count->value > MOST_COPIES)
    writer->failure =
        HS_WRITE(writer,
                 _("%s is a chain within a replication of no small, fixed size; make the "
                   "chain a component of its own"),
                 service->name);
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint64 i = 0; i < MIN(count->value, MOST_COPIES); i++)
    g_string_append(text, members);
  return hs_arena_strdup(writer->arena, text->str);
}

static const char *write_providers(HsSkeletonWriter *writer, const HsNetComponent *component) {
  const HsNetService *first = ((const HsNetBunch *)component->bunches.items[0])->services.items[0];
  gboolean has_levels = component->replication != NULL && !component->replication->is_chain;
  guint dimensions = first->n_dimensions - (has_levels ? 1 : 0);
  if (dimensions == 0)
    return replicate(
        writer, spell(writer, first->sharing == HS_NET_DISTRIBUTED ? hs_service_degree(first) : 1),
        hs_write_provider(writer, &(HsProvision){.component = component}));
  Runs runs = {writer, component, .count = &first->dimensions[dimensions - 1]->count};
  HS_FOREACH (HsNetBunch, bunch, component->bunches) {
    HS_FOREACH (HsNetService, service, bunch->services) {
      HS_FOREACH (HsNetLine, line, service->lines) {
        if (line->n_indices == 1 && !has_levels && (dimensions == 1 || component->replication))
          hs_list_append(writer->arena, &runs.lines, line);
      }
    }
  }
  const char *members = write_runs(&runs);
  return dimensions > 1 ? replicate_in_order(writer, first, members) : members;
}

static gboolean lacks_provider(const HsNetComponent *component) {
  HS_FOREACH (HsNetBunch, bunch, component->bunches) {
    HS_FOREACH (HsNetService, service, bunch->services) {
      if (service->providers.length > 0 || service->consumed_port != NULL || service->environment)
        return FALSE;
    }
  }
  return TRUE;
}

/* One user takes the services in turn, unless a synchronized cycle might wait for its next. */
static void write_users(HsSkeletonWriter *writer, const HsNetwork *level, GString *members) {
  gboolean apart = writer->analysis->design->has_turns;
  HsList in_turn = {0};
  HS_FOREACH (HsNetService, service, level->services) {
    guint64 needed = hs_service_missing_clients(service);
    if (needed > 1 || (needed == 1 && apart))
      g_string_append(members,
                      replicate(writer, spell(writer, needed),
                                hs_write_user(writer, &(HsList){(gpointer[]){service}, 1})));
    else if (needed == 1)
      hs_list_append(writer->arena, &in_turn, service);
  }
  if (in_turn.length > 0)
    g_string_append(members, hs_write_user(writer, &in_turn));
}

void hs_write_parts(HsSkeletonWriter *writer, const HsNetwork *level) {
  g_autoptr(GString) members = g_string_new(NULL);
  HS_FOREACH (HsNetComponent, component, level->components) {
    if (lacks_provider(component))
      g_string_append(members, write_providers(writer, component));
  }
  write_users(writer, level, members);
  if (members->len > 0 || level->parallel == NULL)
    hs_writer_extend_parallel(writer, level, members->len > 0 ? members->str : "skip\n");
}
