/* Writes whole processes: the provider of a component, and a user that sets services going. */
#include "compiler-core/languages/honeysuckle/skeleton/writer.h"

typedef struct {
  HsCode code;
  HsSkeletonWriter *writer;
  GString *ports;
  GString *second_list;
  GHashTable *client_ports; /* From what a link names, such as "Till" or "Stage:2", to its port. */
  const HsProvision *provision;
  const HsNetReplication *levels; /* Its own `alternate for`, or NULL. */
} Draft;

static void free_string(gpointer string) {
  g_string_free(string, TRUE);
}

static GString *new_string(HsSkeletonWriter *writer) {
  return hs_arena_adopt(writer->arena, g_string_new(NULL), free_string);
}

static GHashTable *new_table(HsSkeletonWriter *writer) {
  return hs_arena_adopt(writer->arena, g_hash_table_new(g_str_hash, g_str_equal),
                        (GDestroyNotify)g_hash_table_unref);
}

static Draft start_draft(HsSkeletonWriter *writer) {
  return (Draft){.code = {writer, new_string(writer), new_string(writer), new_table(writer)},
                 .writer = writer,
                 .ports = new_string(writer),
                 .second_list = new_string(writer),
                 .client_ports = new_table(writer)};
}

/* `alias` is NULL for a port that finds its service by its definition. */
static void add_port(Draft *draft, const char *role, const HsNetService *service, const char *alias,
                     const char *listed) {
  g_string_append_printf(draft->ports, "%s of %s%s%s\n", role, service->definition_name,
                         alias != NULL ? " alias " : "", alias != NULL ? alias : "");
  if (alias != NULL)
    g_string_append_printf(draft->second_list, "%s%s", draft->second_list->len > 0 ? ", " : " ; ",
                           listed);
}

static void add_plain_port(Draft *draft, const char *role, const HsNetService *service) {
  add_port(draft, role, service, hs_service_is_alias(service) ? service->name : NULL,
           service->name);
}

static const char *context_and_body(const Draft *draft, const char *body) {
  HsSkeletonWriter *writer = draft->writer;
  const HsCode *code = &draft->code;
  if (code->creations->len > 0)
    body = HS_WRITE(writer, "sequence\n%s%s", hs_writer_inset(writer, "  ", code->creations->str),
                    hs_writer_inset(writer, "  ", body));
  if (code->objects->len == 0)
    return body;
  return HS_WRITE(writer, "named\n%s\n%s", hs_writer_inset(writer, "  ", code->objects->str), body);
}

static const char *define(const Draft *draft, const char *stem, const char *title,
                          const char *body) {
  HsSkeletonWriter *writer = draft->writer;
  const char *name = hs_writer_name(writer, stem);
  gboolean is_sized = draft->levels != NULL && !draft->levels->count.known;
  const char *content =
      HS_WRITE(writer, "%sinterface\n%s\n%s", is_sized ? "received Natural levels\n\n" : "",
               hs_writer_inset(writer, "  ", draft->ports->str), context_and_body(draft, body));
  hs_writer_add_item(writer, HS_ITEM_PROCESS, name, title,
                     HS_WRITE(writer, "{\n%s}\n", hs_writer_inset(writer, "  ", content)));
  return HS_WRITE(writer, "%s%s%s%s\n", name, is_sized ? " " : "",
                  is_sized ? draft->levels->count.text : "", draft->second_list->str);
}

static void append_all(HsSkeletonWriter *writer, HsCommands *commands, const HsCommands *more,
                       guint first, guint end) {
  for (guint i = first; i < end && i < more->length; i++)
    hs_list_append(writer->arena, commands, more->items[i]);
}

static const char *client_port(Draft *draft, const HsNetLink *link) {
  const HsNetService *to = link->to;
  const char *named = hs_span_text(draft->writer->arena, link->node->service.span);
  const char *port = g_hash_table_lookup(draft->client_ports, named);
  gboolean is_own = to->bunch->component == draft->provision->component;
  if (port == NULL && (link->n_indices > 0 || (is_own && link->next_instance))) {
    port = HS_WRITE(draft->writer, "%s-%u", to->name, g_hash_table_size(draft->client_ports) + 1);
    port = link->n_indices > 0 ? port : HS_WRITE(draft->writer, "next-%s", to->name);
    add_port(draft, "client", to, port, named);
  } else if (port == NULL) {
    port = to->name;
    if (!is_own)
      add_plain_port(draft, "client", to);
  }
  g_hash_table_insert(draft->client_ports, (gpointer)named, (gpointer)port);
  gboolean per_level = draft->levels != NULL && link->n_indices == 0 && to->n_dimensions > 0 &&
                       to->dimensions[to->n_dimensions - 1] == draft->levels;
  return per_level ? HS_WRITE(draft->writer, "%s[Natural]", port) : port;
}

static HsList links_to_follow(const Draft *draft, const HsNetService *service) {
  HsList links = {0};
  for (int indexed = FALSE; indexed <= TRUE; indexed++) {
    HS_FOREACH (HsNetLink, link, service->links) {
      gboolean applies = link->line->n_indices == 0;
      HS_FOREACH (HsNetLine, line, draft->provision->lines) {
        applies |= line == link->line;
      }
      if (applies && (link->line->n_indices > 0) == indexed &&
          !(link->next_instance && draft->provision->is_last))
        hs_list_append(draft->writer->arena, &links, link);
    }
  }
  return links;
}

/* Links that overlap are all opened and then all finished. Those of the last group that are
 * interleaved are finished in `after`. */
static void consume(Draft *draft, const HsNetService *service, HsCommands *before,
                    HsCommands *after) {
  HsSkeletonWriter *writer = draft->writer;
  HsList links = links_to_follow(draft, service);
  HsCommands unfinished = {0};
  for (guint i = 0; i < links.length; i++) {
    const HsNetLink *link = links.items[i];
    const HsNetLink *next = i + 1 < links.length ? links.items[i + 1] : NULL;
    HsCommands talk =
        hs_conversation_consume(&draft->code, link->to, client_port(draft, link), service->name);
    gboolean is_late = link->group == ((const HsNetLink *)links.items[links.length - 1])->group;
    append_all(writer, before, &talk, 0, 1);
    append_all(writer, link->interleaved && is_late ? after : &unfinished, &talk, 1, talk.length);
    if (next == NULL || next->group != link->group) {
      append_all(writer, before, &unfinished, 0, unfinished.length);
      unfinished = (HsCommands){0};
    }
  }
}

/* Adds an HsCommands for each way in which the service may start. */
static void respond(Draft *draft, const HsNetService *service, HsList *responses) {
  HsSkeletonWriter *writer = draft->writer;
  HsList ways = hs_conversation_provide(&draft->code, service, service->name);
  HS_FOREACH (HsCommands, way, ways) {
    HsCommands *response = HS_NEW(writer->arena, HsCommands);
    HsCommands after = {0};
    guint reply = MAX(way->length, 2) - 1;
    append_all(writer, response, way, 0, reply);
    consume(draft, service, response, &after);
    append_all(writer, response, way, reply, way->length);
    append_all(writer, response, &after, 0, after.length);
    if (response->length > 0)
      hs_list_append(writer->arena, responses, response);
  }
}

/* A service that is only fed back needs none, unless its port is what makes a client port an array.
 */
static gboolean needs_port(const HsNetService *service) {
  HS_FOREACH (HsNetLink, link, service->links) {
    if (service->n_dimensions > 0 && link->to->n_dimensions > 0 &&
        link->to->bunch->component != service->bunch->component)
      return TRUE;
  }
  HS_FOREACH (HsNetLink, link, service->clients) {
    if (link->from->bunch->component != service->bunch->component || link->next_instance ||
        link->n_indices > 0)
      return TRUE;
  }
  return service->clients.length == 0 || service->provided_port != NULL ||
         service->consumers.length > 0;
}

static const char *serve(const Draft *draft, const HsList *responses) {
  HsSkeletonWriter *writer = draft->writer;
  const HsNetReplication *levels = draft->levels;
  g_autoptr(GString) guarded = g_string_new(NULL);
  HS_FOREACH (HsCommands, response, *responses) {
    g_string_append(guarded, response->items[0]);
    g_string_append(guarded, hs_writer_inset(writer, "  ", hs_commands_text(writer, response, 1)));
  }
  const char *clauses = hs_writer_inset(writer, "  ", guarded->str);
  if (levels != NULL)
    return HS_WRITE(writer, "when\n  for any Natural from 1 for %s\n%s",
                    levels->count.known
                        ? HS_WRITE(writer, "%" G_GUINT64_FORMAT, levels->count.value)
                        : "levels",
                    hs_writer_inset(writer, "  ", clauses));
  if (draft->provision->component->kind == HS_NET_ALTERNATE)
    return HS_WRITE(writer, "when\n%s", clauses);
  const char *turn = responses->length == 1 ? hs_commands_text(writer, responses->items[0], 0)
                                            : HS_WRITE(writer, "if\n%s", clauses);
  return HS_WRITE(writer, "repeat\n  always\n%s", hs_writer_inset(writer, "    ", turn));
}

static const char *list_names(HsSkeletonWriter *writer, const HsList *services) {
  enum { MOST_NAMES = 5 };
  const char *names = "";
  for (guint i = 0; i < services->length && i <= MOST_NAMES; i++)
    names = HS_WRITE(writer, "%s%s%s", names, i > 0 ? ", " : "",
                     i < MOST_NAMES ? ((const HsNetService *)services->items[i])->name : "…");
  return names;
}

const char *hs_write_provider(HsSkeletonWriter *writer, const HsProvision *provision) {
  const HsNetComponent *component = provision->component;
  Draft draft = start_draft(writer);
  HsList services = {0};
  HsList responses = {0};
  draft.provision = provision;
  if (component->replication != NULL && !component->replication->is_chain)
    draft.levels = component->replication;
  HS_FOREACH (HsNetBunch, bunch, component->bunches) {
    HS_FOREACH (HsNetService, service, bunch->services) {
      hs_list_append(writer->arena, &services, service);
      if (needs_port(service))
        add_plain_port(&draft, "provider", service);
    }
  }
  HS_FOREACH (HsNetService, service, services) {
    respond(&draft, service, &responses);
  }
  const char *stem = HS_WRITE(writer, "%s%s-provider", provision->is_last ? "last-" : "",
                              ((const HsNetService *)services.items[0])->name);
  return define(&draft, stem, HS_WRITE(writer, _("provides %s"), list_names(writer, &services)),
                serve(&draft, &responses));
}

/* Whether `Console` means the Environment's, and is imported. */
static gboolean has_console(const HsSkeletonWriter *writer) {
  HS_FOREACH (HsSymbol, symbol, writer->analysis->entry->checked->scope->symbols) {
    if (g_str_equal(symbol->name, "Console"))
      return (symbol->device_traits & RT_DEVICE_WRITES_OUTPUT) != 0;
  }
  return FALSE;
}

const char *hs_write_user(HsSkeletonWriter *writer, const HsList *services) {
  Draft draft = start_draft(writer);
  HsCommands commands = {0};
  const HsNetService *first = services->items[0];
  const HsNetService *console = hs_network_find_service(first->network, "Console");
  gboolean speaks = has_console(writer) && console != NULL && console->consumed_port != NULL;
  HS_FOREACH (HsNetService, service, *services) {
    add_plain_port(&draft, "client", service);
    HsCommands talk = hs_conversation_consume(&draft.code, service, service->name, service->name);
    append_all(writer, &commands, &talk, 0, talk.length);
    if (speaks)
      hs_list_append(writer->arena, &commands,
                     HS_WRITE(writer, "send \"%s ✓\\n\" to Console\n", service->name));
  }
  if (speaks)
    g_string_append(draft.ports, "client of Console\n");
  return define(&draft, services->length == 1 ? HS_WRITE(writer, "%s-user", first->name) : "user",
                HS_WRITE(writer, _("uses %s once"), list_names(writer, services)),
                hs_commands_text(writer, &commands, 0));
}

void hs_write_client_body(HsSkeletonWriter *writer, const HsNetwork *level) {
  Draft draft = start_draft(writer);
  HsCommands commands = {0};
  HS_FOREACH (HsNetPort, port, level->ports) {
    HsCommands talk = hs_conversation_consume(&draft.code, port->service, port->name, level->name);
    append_all(writer, &commands, &talk, 0, talk.length);
  }
  hs_writer_extend(writer, level, context_and_body(&draft, hs_commands_text(writer, &commands, 0)));
}
