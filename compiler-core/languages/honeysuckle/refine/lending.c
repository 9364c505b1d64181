/* Decides whether the proof can follow the ports that are lent to a `parallel` within sequential
 * code, or by a `when` to its own clauses.
 *
 * The network inside is verified as a system of its own, in which a lent port leads to one provider
 * that depends on nothing. The system outside sees one client that has all the lent ports open at
 * once. Between them they show each cycle of waits for a partner. One that enters the `parallel` by
 * one lent port and leaves by another is an overlap outside; one that leaves by the same port is a
 * cycle inside; and one that leaves by the provided port uses an interleaved link, which is added
 * here.
 *
 * So the rule is that a port is followed only if every wait through it is for a partner that both
 * systems know, or is for something that no other component can hold up. The functions named
 * is_..._followed say when that is so. Any other port is suspected, and the search decides. */
#include "compiler-core/languages/honeysuckle/refine/offers.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

/* A component may hold a lent port while it waits for one that is answering a client outside. So
 * each port that can be held is interleaved with the provided one, if that can be held too. */
static void interleave_lent_ports(const HsWalker *walker, const HsSlot *provided,
                                  const HsNetwork *level, HsPart *part) {
  g_autoptr(GArray) uses = g_array_new(FALSE, FALSE, sizeof(HsUse));
  HS_FOREACH (HsSlot, slot, walker->ports.slots) {
    HS_FOREACH (HsNetPort, inner, slot->inner_ports) {
      HsUse use = {
          .port = hs_slot_binding(part, slot), .interleaved = TRUE, .span = level->parallel->span};
      use.service = use.port ? NULL : hs_slot_service(part, slot);
      if (inner->provider || inner->service->network != level || hs_slot_is_single_step(slot) ||
          (!use.port && !use.service))
        continue;
      use.group = uses->len;
      g_array_append_val(uses, use);
      break;
    }
  }
  HsImplicitClient client = {HS_IMPLICIT_LINKS,
                             hs_slot_binding(part, provided),
                             .span = level->parallel->span,
                             .uses = (const HsUse *)uses->data,
                             .n_uses = uses->len,
                             .tentative = TRUE};
  if (uses->len > 0 && client.port)
    hs_design_add_implicit_client(walker->analysis->design, part, &client);
}

typedef gboolean (*ServiceTest)(const HsNetService *service);

static gboolean is_synchronized(const HsNetService *service) {
  return service->sharing == HS_NET_SYNCHRONIZED;
}

static gboolean has_clients(const HsNetService *service) {
  return service->consumers.length > 0 || service->clients.length > 0;
}

/* Whether the test holds of the service in its own level, or in one within. */
static gboolean holds_within(const HsNetService *service, ServiceTest test) {
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (g_ptr_array_add(pending, (gpointer)service); pending->len > 0;) {
    service = g_ptr_array_steal_index(pending, pending->len - 1);
    if (test(service))
      return TRUE;
    HS_FOREACH (HsBinding, provider, service->providers)
      if (g_hash_table_add(seen, provider->port->service))
        g_ptr_array_add(pending, provider->port->service);
  }
  return FALSE;
}

/* What some level around makes of the service that a port leads to. */
typedef struct {
  gboolean synchronized;
  gboolean distributed;
  gboolean array; /* The port is an array. */
} Outside;

static Outside look_outside(HsLenders *lenders, const HsNetPort *port) {
  Outside outside = {0};
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) pending = hs_hosts_of(lenders, port->service->network, port);
  for (guint i = 0; i < pending->len; i++) {
    const HsBinding *binding = g_array_index(pending, HsHost, i).binding;
    if (!binding || !g_hash_table_add(seen, (gpointer)binding))
      continue;
    const HsNetService *service = binding->service;
    outside.synchronized |=
        holds_within(service, is_synchronized) ||
        (binding->after_chain && holds_within(binding->after_chain, is_synchronized));
    outside.distributed |= service->sharing == HS_NET_DISTRIBUTED;
    outside.array |= binding->width && !binding->port->provider;
    hs_add_outer_hosts(pending, lenders, binding);
  }
  return outside;
}

/* The name of a synchronized service of the level, or of one within it; or NULL. */
static const char *find_turns_within(const HsNetwork *level) {
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  for (g_ptr_array_add(pending, (gpointer)level); pending->len > 0;) {
    level = g_ptr_array_steal_index(pending, pending->len - 1);
    HS_FOREACH (HsNetService, service, level->services)
      if (is_synchronized(service) ||
          (service->provided_port && service->provided_port->kind == HS_NET_PORT_SYNCHRONIZED))
        return service->name;
    HS_FOREACH (HsPart, part, level->parts)
      if (part->process && g_hash_table_add(seen, (gpointer)part->process))
        g_ptr_array_add(pending, (gpointer)part->process);
  }
  return NULL;
}

static gboolean is_pure_client(const HsPart *part) {
  return part->process && part->process->stage == HS_NET_IMPLEMENTED && !hs_first_provided(part);
}

/* One pure client that keeps the port to itself is as good as the code that lends it. */
static gboolean has_sole_holder(const HsNetPort *port) {
  const HsList *holders = &port->service->consumers;
  const HsBinding *holder = holders->length == 1 ? holders->items[0] : NULL;
  return holder && holder->part->ranges.length == 0 && is_pure_client(holder->part) &&
         !(holder->habits & HS_PORT_LENT);
}

/* Whether a component that waits for its turn at the port holds up no other: none provides
 * anything, and each holder has one seat, and nothing open while it waits there. A late holder is
 * then waiting at another lent port, which the system outside shows (see design/seats.c). */
static gboolean has_independent_holders(const HsNetPort *port) {
  HS_FOREACH (HsPart, part, port->service->network->parts)
    if (!is_pure_client(part))
      return FALSE;
  g_autoptr(GHashTable) seated = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsBinding, holder, port->service->consumers)
    if ((holder->habits & HS_PORT_HOLDING) || !g_hash_table_add(seated, holder->part))
      return FALSE;
  return TRUE;
}

/* A wait for a turn is a wait for the other holders. Below a higher clause they include components
 * that are pre-empted, and keep their seats. */
static gboolean is_turn_followed(const HsSlot *slot, const HsNetPort *port) {
  return !slot->lent_in_clause && (has_sole_holder(port) || has_independent_holders(port));
}

/* A component gets the first element of an array, whichever belongs to its clause. */
static gboolean is_array_followed(const HsSlot *slot, const HsNetPort *port) {
  return !slot->lent_in_clause && has_sole_holder(port);
}

/* The client's end of a fed-back service has no binding to tell this. */
static gboolean is_fed_back_array(const HsWalker *walker, const HsSlot *slot) {
  HS_FOREACH (HsPart, part, walker->level->users) {
    const HsNetService *service = slot->provider ? hs_slot_service(part, slot) : NULL;
    const HsNetReplication *levels = service ? service->bunch->component->replication : NULL;
    if (levels && !levels->is_chain)
      return TRUE;
  }
  return FALSE;
}

static void note_way_out(HsDiagnostic *problem) {
  hs_note(problem, (HsSpan){0},
          _("make the parallel the whole of a process that is itself a component"));
}

static void suspect_turns(const HsWalker *walker, const HsNetwork *level, const char *name) {
  note_way_out(hs_suspect(&walker->analysis->diagnostics, level->parallel->span, "rule-2",
                          _("a component of this parallel within a sequence may wait for its turn "
                            "at %s, and so keep another from taking one"),
                          name));
}

static void suspect_instance(const HsWalker *walker, const HsNetPort *port) {
  note_way_out(hs_suspect(
      &walker->analysis->diagnostics, port->service->network->parallel->span, "unproved.lent",
      _("%s is distributed or replicated, so a component of this parallel within a sequence may "
        "wait for another provider than the network shows"),
      port->name));
}

static void check_lent_client(const HsWalker *walker, HsLenders *lenders, const HsSlot *slot,
                              const HsNetPort *port) {
  if (port->service->environment)
    return;
  Outside outside = look_outside(lenders, port);
  if ((outside.array || is_fed_back_array(walker, slot)) && !is_array_followed(slot, port))
    suspect_instance(walker, port);
  else if (outside.synchronized && !is_turn_followed(slot, port))
    suspect_turns(walker, port->service->network, port->name);
}

/* The provider waits for clients outside, which the system inside takes to be always willing, so no
 * turn inside may wait for it. And a client inside must get that provider, with no turn to take. */
static void check_lent_provider(const HsWalker *walker, HsLenders *lenders, const HsNetPort *port) {
  const HsNetwork *level = port->service->network;
  const char *turns = find_turns_within(level);
  Outside outside =
      holds_within(port->service, has_clients) ? look_outside(lenders, port) : (Outside){0};
  if (turns || outside.synchronized)
    suspect_turns(walker, level, turns ? turns : port->name);
  else if (outside.distributed)
    suspect_instance(walker, port);
}

/* The client's end that the entry's `when` has for the entry's own service; or NULL. */
static const HsPort *fed_back_end(const HsOffered *entry) {
  if (!entry->slot || !entry->clause || !entry->clause->guard)
    return NULL;
  HS_FOREACH (HsPort, port, entry->construction->checked->ports)
    if (port->origin == HS_PORT_FED_BACK && port->outer == entry->clause->guard->checked->port)
      return port;
  return NULL;
}

/* A `when` that feeds a service back lends it to its lower clauses, and no binding tells the graph
 * of that end. It has a seat until the `when` is over, whether or not they use it. And it is sure
 * of its own guard only if the service has no other provider. */
static void check_fed_back_end(const HsWalker *walker, const HsPort *end, Outside outside) {
  HsDiagnostics *sink = &walker->analysis->diagnostics;
  HsDiagnostic *problem = NULL;
  if (outside.synchronized && hs_check_is_on(HS_CHECK_SEATS))
    problem = hs_suspect(sink, end->span, "rule-2",
                         _("%s is synchronized and fed back here, so each round waits for this "
                           "“when” to take a turn too"),
                         end->name);
  else if (outside.distributed && hs_check_is_on(HS_CHECK_REAL_LINKS))
    problem = hs_suspect(sink, end->span, "rule-4",
                         _("%s is distributed and fed back here, so a clause may wait for another "
                           "provider than its own “when”"),
                         end->name);
  if (problem)
    hs_note(problem, (HsSpan){0}, _("feed back a service of its own, or make this one shared"));
}

static void check_fed_back_ends(const HsWalker *walker, HsLenders *lenders) {
  const HsList *ports = &walker->level->ports;
  g_autoptr(GHashTable) seen = NULL;
  HS_FOREACH (HsOffer, offer, walker->found.offers) {
    HS_FOREACH (HsOffered, entry, offer->entries) {
      const HsPort *end = fed_back_end(entry);
      if (!end || entry->slot->index >= ports->length)
        continue;
      seen = seen ? seen : g_hash_table_new(NULL, NULL);
      Outside outside = look_outside(lenders, ports->items[entry->slot->index]);
      if ((outside.synchronized || outside.distributed) && g_hash_table_add(seen, (gpointer)end))
        check_fed_back_end(walker, end, outside);
    }
  }
}

void hs_check_lent_ports(const HsWalker *walker, HsLenders *lenders) {
  check_fed_back_ends(walker, lenders);
  g_autoptr(GHashTable) seen = NULL;
  HS_FOREACH (HsSlot, slot, walker->ports.slots) {
    HS_FOREACH (HsNetPort, port, slot->inner_ports) {
      seen = seen ? seen : g_hash_table_new(NULL, NULL);
      if (!g_hash_table_add(seen, port) || !hs_check_is_on(HS_CHECK_LENT_PORTS))
        continue;
      if (port->provider)
        check_lent_provider(walker, lenders, port);
      else
        check_lent_client(walker, lenders, slot, port);
      HS_FOREACH (HsPart, part, walker->level->users)
        if (port->provider && !hs_slot_is_single_step(slot))
          interleave_lent_ports(walker, slot, port->service->network, part);
    }
  }
}
