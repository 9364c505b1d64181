/* Finds the port that a name stands for. A port is in sight up to the nearest interface. A
 * component that is written in line with none inherits each port as it first uses it. */
#include "compiler-core/languages/honeysuckle/check/network.h"
#include "compiler-core/languages/honeysuckle/check/process.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"

HsPort *hs_port_new(HsChecker *checker, HsRole role, const char *name, HsSpan span,
                    HsSymbol *service) {
  HsPort *port = HS_NEW(checker->arena, HsPort);
  *port = (HsPort){.id = checker->program->port_count++,
                   .role = role,
                   .name = name,
                   .span = span,
                   .service = service};
  return port;
}

/* The owners of a scope's two tables of ports, one for each role. */
static gconstpointer table_of(const HsScope *scope, HsRole role) {
  return role == HS_ROLE_CLIENT ? (gconstpointer)&scope->ports : &scope->heir;
}

void hs_scope_add_port(HsChecker *checker, HsScope *scope, HsPort *port) {
  hs_list_append(checker->arena, &scope->ports, port);
  if (!hs_table_get(checker, table_of(scope, port->role), port->name))
    hs_table_set(checker, table_of(scope, port->role), port->name, port);
}

static gboolean has_interface(const HsScope *scope) {
  return scope->context && scope->context->interface;
}

/* What a name is at one role, as seen from a scope. */
typedef struct {
  HsPort *port;      /* NULL if it would have to be inherited. */
  HsSymbol *meaning; /* In a network, if it is an end of one of its services. */
} Sighting;

static HsSymbol *service_of(Sighting seen) {
  if (seen.port || !seen.meaning)
    return seen.port ? seen.port->service : NULL;
  return seen.meaning->kind == HS_SYMBOL_PORT    ? seen.meaning->port->service
         : seen.meaning->kind == HS_SYMBOL_ALIAS ? seen.meaning->service
                                                 : seen.meaning;
}

static Sighting look(const HsChecker *checker, const HsScope *scope, const char *name,
                     HsRole role) {
  for (gboolean inherits = FALSE; scope; scope = has_interface(scope) ? NULL : scope->parent) {
    HsPort *port = hs_table_get(checker, table_of(scope, role), name);
    HsSymbol *meaning = inherits ? hs_network_service(checker, scope, name) : NULL;
    if (role == HS_ROLE_PROVIDER && hs_table_get(checker, table_of(scope, HS_ROLE_CLIENT), name) &&
        !scope->heir)
      meaning = NULL;
    if (port || meaning)
      return (Sighting){port, meaning};
    inherits |= scope->heir != NULL;
  }
  return (Sighting){0};
}

static gboolean is_seen(Sighting seen) {
  return seen.port || seen.meaning;
}

/* Only for a name that `look` finds. */
static HsPort *take(HsChecker *checker, HsScope *scope, const char *name, HsRole role,
                    HsSpan span) {
  for (; scope; scope = has_interface(scope) ? NULL : scope->parent) {
    HsPort *port = hs_table_get(checker, table_of(scope, role), name);
    if (port) {
      port->used = TRUE;
      return port;
    }
    if (!scope->heir) {
      if (hs_network_service(checker, scope, name))
        return NULL;
      continue;
    }
    port = hs_port_new(checker, role, name, span, service_of(look(checker, scope, name, role)));
    port->origin = HS_PORT_INHERITED;
    port->outer = take(checker, scope->parent, name, role, span);
    hs_scope_add_port(checker, scope, port);
    hs_list_append(checker->arena, &scope->heir->checked->ports, port);
    return port;
  }
  return NULL;
}

static void refer_to_port(HsChecker *checker, HsName *name, const HsPort *port) {
  while (port->outer && port->origin != HS_PORT_DECLARED)
    port = port->outer;
  if (port->alias)
    hs_refer(checker, name, port->alias);
  else
    hs_find(checker, name, HS_SERVICES);
}

static void refuse_unknown(HsChecker *checker, const HsName *name) {
  checker->at.item->faulty = TRUE;
  if (checker->at.unsure || checker->at.file->checked->unsure)
    return;
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  const HsPort *aliased = NULL;
  for (const HsScope *scope = checker->at.scope; scope;
       scope = has_interface(scope) ? NULL : scope->parent) {
    HS_FOREACH (HsPort, port, scope->ports) {
      g_ptr_array_add(names, (gpointer)port->name);
      if (port->service && g_str_equal(port->service->name, name->text) &&
          !g_str_equal(port->name, name->text))
        aliased = port;
    }
  }
  gboolean is_service =
      hs_find(checker, &(HsName){name->text, name->span, NULL}, HS_SERVICES) ||
      hs_file_entry(checker, checker->program->environment, name->text, HS_SERVICES);
  HsDiagnostic *error =
      is_service ? hs_error(checker->sink, name->span, "interface.port",
                            _("this process has no port called %s; declare one in its interface"),
                            name->text)
                 : hs_error(checker->sink, name->span, "name.unknown",
                            _("there is no port called %s"), name->text);
  if (aliased)
    hs_fix_replace(error, name->span, aliased->name, _("write %s"), aliased->name);
  else
    hs_suggest(error, name, names);
}

/* 2 if the service starts so, 1 if it has such a communication at all, and otherwise 0. */
static guint aptness(HsChecker *checker, Sighting seen, HsRole role, HsProcessKind kind) {
  HsSymbol *service = service_of(seen);
  HsList messages = service ? hs_service_messages(checker, service) : (HsList){0};
  HS_FOREACH (HsMessage, message, messages)
    if (message->kind == (role == HS_ROLE_PROVIDER ? kind : hs_other_side(kind)))
      return message == messages.items[0] ? 2 : 1;
  return 0;
}

/* A port that is in use is preferred; a new one takes the role in which this starts the service. */
static HsPort *choose_role(HsChecker *checker, const HsProcess *process, const Sighting seen[2]) {
  guint scores[2];
  for (HsRole role = HS_ROLE_CLIENT; role <= HS_ROLE_PROVIDER; role++) {
    guint apt = aptness(checker, seen[role], role, process->kind);
    gboolean in_use =
        seen[role].port && (seen[role].port->origin == HS_PORT_INHERITED || !seen[!role].meaning);
    scores[role] = !is_seen(seen[role]) ? 0 : in_use && apt > 0 ? 4 : 1 + apt;
  }
  if (scores[0] == 4 && scores[1] == 4) {
    hs_error(checker->sink, process->name.span, "interface.port-twice",
             _("two ports are called %s; give one of them an alias"), process->name.text);
    return NULL;
  }
  return take(checker, checker->at.scope, process->name.text,
              scores[HS_ROLE_PROVIDER] > scores[HS_ROLE_CLIENT], process->span);
}

/* The innermost alternation in which a higher clause than the present one provides `port`. */
static HsProcess *fed_back_in(const HsChecker *checker, const HsPort *port) {
  for (const HsResponse *response = checker->at.response; response; response = response->outer) {
    const HsProcess *guard = response->clause->guard;
    if (guard && guard->checked->port == port)
      return NULL;
    if (hs_table_get(checker, response->construction, port->name) == port)
      return response->construction;
  }
  return NULL;
}

static HsPort *add_feedback_end(HsChecker *checker, HsProcess *when, HsRole role,
                                const HsName *name, HsSymbol *service) {
  HsPort *port = hs_port_new(checker, role, name->text, name->span, service);
  port->origin = HS_PORT_FED_BACK;
  port->when = when;
  hs_list_append(checker->arena, &when->checked->ports, port);
  return port;
}

static HsPort *feedback_client(HsChecker *checker, HsProcess *when, HsPort *provider,
                               const HsName *name) {
  HS_FOREACH (HsPort, port, when->checked->ports)
    if (port->outer == provider && port->origin == HS_PORT_FED_BACK)
      return port;
  HsPort *client = add_feedback_end(checker, when, HS_ROLE_CLIENT, name, provider->service);
  client->outer = provider;
  provider->used = TRUE;
  return client;
}

static HsPort *feedback_provider(HsChecker *checker, HsName *name) {
  HsSymbol *service = hs_peek_name(checker, name->text, HS_KIND(HS_SYMBOL_SERVICE));
  if (!service || service->builtin)
    return NULL;
  HsScope *scope = checker->at.scope;
  HsProcess *when = checker->at.response->construction;
  while (scope->extent.start != when->extent.start)
    scope = scope->parent;
  HsPort *port = add_feedback_end(checker, when, HS_ROLE_PROVIDER, name, service);
  hs_scope_add_port(checker, scope, port);
  return port;
}

HsPort *hs_port_for_communication(HsChecker *checker, HsProcess *communication, gboolean is_event) {
  HsName *name = &communication->name;
  checker->port_uses++;
  const Sighting seen[] = {look(checker, checker->at.scope, name->text, HS_ROLE_CLIENT),
                           look(checker, checker->at.scope, name->text, HS_ROLE_PROVIDER)};
  HsPort *port = NULL, *provider = seen[HS_ROLE_PROVIDER].port;
  HsProcess *when =
      provider && !is_event && !seen[HS_ROLE_CLIENT].port ? fed_back_in(checker, provider) : NULL;
  if (when)
    port = feedback_client(checker, when, provider, name);
  else if (provider && provider->origin == HS_PORT_FED_BACK)
    port = provider;
  else if (is_seen(seen[0]) || is_seen(seen[1]))
    port = choose_role(checker, communication, seen);
  else if (!is_event || !(port = feedback_provider(checker, name)))
    refuse_unknown(checker, name);
  if (port && is_event && port->role == HS_ROLE_PROVIDER)
    hs_table_set(checker, checker->at.response->construction, port->name, port);
  if (port)
    refer_to_port(checker, name, port);
  return port;
}

void hs_check_feedback(HsChecker *checker, const HsProcess *when) {
  HS_FOREACH (HsPort, port, when->checked->ports)
    if (port->origin == HS_PORT_FED_BACK && port->role == HS_ROLE_PROVIDER && !port->used)
      refuse_unknown(checker, &(HsName){port->name, port->span, NULL});
}

/* Through any services that are defined as another. */
static const HsSymbol *protocol_of(const HsSymbol *service) {
  for (guint i = 0; i < 100 && service && service->process &&
                    service->process->kind == HS_PROCESS_REFERENCE && service->process->name.symbol;
       i++)
    service = service->process->name.symbol;
  return service;
}

static const char *name_for(const HsChecker *checker, const HsPort *inner) {
  const char *names[] = {inner->name, inner->service->name};
  for (guint i = 0; i < G_N_ELEMENTS(names); i++)
    if (service_of(look(checker, checker->at.scope, names[i], inner->role)) == inner->service)
      return names[i];
  const HsPort *only = NULL;
  for (const HsScope *scope = checker->at.scope; scope;
       scope = has_interface(scope) ? NULL : scope->parent) {
    HS_FOREACH (HsPort, port, scope->ports) {
      if (port->service != inner->service || port->role != inner->role)
        continue;
      if (only && !g_str_equal(only->name, port->name))
        return NULL;
      only = port;
    }
  }
  return only ? only->name : inner->service->name;
}

HsPort *hs_port_for_port(HsChecker *checker, const HsPort *inner, HsName *name, HsSpan span) {
  checker->port_uses++;
  const char *text = name ? name->text : inner->service ? name_for(checker, inner) : inner->name;
  HsPort *provider = text ? look(checker, checker->at.scope, text, HS_ROLE_PROVIDER).port : NULL;
  HsProcess *when =
      provider && inner->role == HS_ROLE_CLIENT ? fed_back_in(checker, provider) : NULL;
  HsPort *port = NULL;
  if (text && is_seen(look(checker, checker->at.scope, text, inner->role)))
    port = take(checker, checker->at.scope, text, inner->role, span);
  else if (when)
    port = feedback_client(checker, when, provider, &(HsName){text, span, NULL});
  if (port && name)
    refer_to_port(checker, name, port);
  if (port && protocol_of(port->service) == protocol_of(inner->service))
    return port;
  checker->at.item->faulty = TRUE;
  if (!inner->service || (port && !port->service) || checker->at.unsure)
    return NULL;
  HsDiagnostic *error =
      hs_error(checker->sink, name ? name->span : span, "interface.port",
               !text ? _("there are several ports of %s here; name one after a “;”")
               : inner->role == HS_ROLE_CLIENT
                   ? _("this needs a client’s port of %s, and there is none here to give it")
                   : _("this needs a provider’s port of %s, and there is none here to give it"),
               inner->service->name);
  if (inner->span.start != span.start)
    hs_note(error, inner->span, _("the port is declared here"));
  return NULL;
}
