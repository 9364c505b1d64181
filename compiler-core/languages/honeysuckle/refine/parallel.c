/* The transfer function of a `parallel` within a sequential process.
 *
 * Its components are levels of their own, and are proved apart. Here the `parallel` is one
 * opaque use of every port that it is given, which may change any object that its components
 * write.
 *
 * The network inside is verified as a system of its own, in which the lent ports lead nowhere. The
 * system outside sees only one region that has all those ports open at once. Between them they show
 * each cycle of waiting. A cycle that enters the `parallel` by one lent port and leaves by another
 * is an overlap outside; one that leaves by the same port is a cycle inside; and one that leaves by
 * the provided port needs an interleaved link, which hs_check_lent_ports() adds. */
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/refine/closing.h"
#include "compiler-core/languages/honeysuckle/refine/interruption.h"
#include "compiler-core/languages/honeysuckle/refine/offers.h"
#include "compiler-core/languages/honeysuckle/refine/preemption.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"
#include "compiler-core/languages/honeysuckle/refine/walk.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

typedef struct {
  HsWalker *walker;
  HsState *state;
} Change;

static void forget_if_written(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED,
                              gpointer data) {
  const Change *change = data;
  if (effect != HS_EFFECT_READ)
    hs_state_assign(change->walker, change->state, variable, NULL, NULL);
}

static gboolean has_interleaved_link(const HsNetService *service) {
  HS_FOREACH (HsNetBunch, bunch, service->bunch->component->bunches)
    HS_FOREACH (HsNetService, member, bunch->services)
      HS_FOREACH (HsNetLink, link, member->links)
        if (link->interleaved)
          return TRUE;
  return FALSE;
}

/* The components may use any of their ports at once, so all that they consume overlaps. The
 * provided port comes first, so that the rest is charged to its response. */
static void lend_ports(HsWalker *walker, HsState *state, const HsProcess *parallel,
                       const HsNetwork *level) {
  HsList lent = {0};
  const HsNetPort *provided = NULL;
  for (int provider = TRUE; provider >= FALSE; provider--) {
    HS_FOREACH (HsNetPort, port, level->ports) {
      HsSlot *slot =
          port->checked && port->provider == provider ? hs_slot_of(walker, port->checked) : NULL;
      if (!slot)
        continue;
      hs_list_append(walker->arena, &slot->inner_ports, port);
      slot->lent_in_clause |= hs_has_higher_clause(walker);
      if (hs_state_is_open(state, slot))
        hs_refuse_incomplete(
            walker, state, hs_state_session(state, slot), parallel->span,
            _("%s is still open, so it cannot be handed to the components of a parallel"));
      if (provider && provided)
        hs_refuse(
            walker, NULL, parallel->span, "protocol.unproved",
            _("a parallel within a sequence can provide only one service of the process; make the "
              "parallel the whole process"));
      if (provider) {
        provided = port;
        hs_start_response(walker, state, slot, parallel, parallel->span);
      }
      hs_record_use(walker, state, slot, parallel->span);
      HS_FOREACH (HsSlot, other, lent)
        hs_region_overlap(walker, state->region, other, slot, parallel->span);
      if (!provider)
        hs_list_append(walker->arena, &lent, slot);
      if (!provider && provided && has_interleaved_link(provided->service))
        hs_region_consume(walker, state->region, slot, parallel->span)->interleaved_at =
            parallel->span;
    }
  }
  /* withdrawal.c answers for a component that can end before the clients of its service. */
  state->clients_gone |= provided != NULL;
}

HsStates *hs_walk_parallel(HsWalker *walker, const HsProcess *process, HsStates *states) {
  const HsNetwork *level = hs_design_network_of(walker->analysis->design, process);
  hs_states_may_fault(walker, states);
  hs_states_allow_clauses_during(walker, states, process);
  hs_check_component_loans(walker, level);
  for (guint i = 0; i < states->len && level; i++) {
    hs_state_allow_preemption(walker, states->pdata[i]);
    hs_all_effects(process, forget_if_written, &(Change){walker, states->pdata[i]});
    lend_ports(walker, states->pdata[i], process, level);
  }
  return states;
}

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

/* Components that provide nothing wait for one another at turns, as design/seats.c allows for, and
 * for what one of them holds. */
static gboolean has_providers(const HsNetwork *level) {
  HS_FOREACH (HsPart, part, level->parts)
    if (!part->process || part->process->stage != HS_NET_IMPLEMENTED || hs_first_provided(part))
      return TRUE;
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
    outside.synchronized |= holds_within(service, is_synchronized);
    outside.distributed |= service->sharing == HS_NET_DISTRIBUTED;
    outside.array |= binding->width && !binding->port->provider;
    const HsNetPort *next =
        service->consumed_port ? service->consumed_port : service->provided_port;
    if (next) {
      g_autoptr(GArray) outer = hs_hosts_of(lenders, service->network, next);
      g_array_append_vals(pending, outer->data, outer->len);
    }
  }
  return outside;
}

/* Whether just one sequential component has the port, which provides nothing and does not lend it
 * on. It is then as good as the code that lends it. */
static gboolean has_one_plain_user(const HsNetPort *port) {
  const HsList *users = &port->service->consumers;
  const HsBinding *user = users->length == 1 ? users->items[0] : NULL;
  return user && user->part->ranges.length == 0 &&
         user->part->process->stage == HS_NET_IMPLEMENTED && !hs_first_provided(user->part) &&
         !(user->habits & HS_PORT_LENT);
}

/* Whether one component has the port twice, and so two seats that cannot both be taken at once. */
static gboolean has_twin_ports(const HsNetPort *port) {
  const HsList *users = &port->service->consumers;
  g_autoptr(GHashTable) parts = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsBinding, user, *users)
    if (!g_hash_table_add(parts, (gpointer)user->part))
      return TRUE;
  return FALSE;
}

static void report_unfollowed(const HsWalker *walker, const HsNetwork *level, const char *name) {
  hs_note(hs_unproved(&walker->analysis->diagnostics, level->parallel->span, "unproved.lent",
                      _("%s is synchronized, distributed or replicated, and the proof cannot "
                        "follow that through a parallel within a sequence"),
                      name),
          (HsSpan){0}, _("make the parallel the whole of a process that is itself a component"));
}

/* The system outside takes all the components for one client, which never waits for itself. */
static void check_held_at_turns(const HsWalker *walker, const HsNetPort *port) {
  HS_FOREACH (HsBinding, user, port->service->consumers) {
    if (!(user->habits & HS_PORT_HOLDING))
      continue;
    hs_note(hs_suspect(&walker->analysis->diagnostics, user->part->span, "rule-2",
                       _("this component may hold another service while it waits for its turn at "
                         "%s, and so keep another component from taking one"),
                       port->name),
            (HsSpan){0}, _("finish with each service before waiting for a turn"));
    return;
  }
}

/* Turns at a synchronized service, and the instances of an array of ports, are waits among the
 * components that neither the system inside nor that outside can see. And a component in a clause
 * keeps its seat while that is pre-empted, so a higher clause could wait for it. Nor does it use
 * the element of an array that belongs to its clause. */
static void check_lent_client(const HsWalker *walker, HsLenders *lenders, const HsSlot *slot,
                              const HsNetPort *port) {
  if (port->service->environment || (has_one_plain_user(port) && !slot->lent_in_clause))
    return;
  Outside outside = look_outside(lenders, port);
  if (outside.array || (outside.synchronized && (slot->lent_in_clause || has_twin_ports(port) ||
                                                 has_providers(port->service->network))))
    report_unfollowed(walker, port->service->network, port->name);
  else if (outside.synchronized)
    check_held_at_turns(walker, port);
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

/* A client inside takes turns with those outside, and may get a provider outside. And a turn inside
 * may wait for the provider, which is idle for as long as its clients outside wait for this
 * process. */
static void check_lent_provider(const HsWalker *walker, HsLenders *lenders, const HsNetPort *port) {
  const HsNetwork *level = port->service->network;
  const char *turns = find_turns_within(level);
  Outside outside =
      holds_within(port->service, has_clients) ? look_outside(lenders, port) : (Outside){0};
  if (outside.synchronized || outside.distributed || holds_within(port->service, is_synchronized))
    report_unfollowed(walker, level, port->name);
  else if (turns)
    report_unfollowed(walker, level, turns);
}

void hs_check_lent_ports(const HsWalker *walker, HsLenders *lenders) {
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
