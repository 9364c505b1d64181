/* Ports that lead to another service than they declare. After `service Log is Console`, a port of
 * either may be given the other, since they have one protocol.
 *
 * Each end is proved by the service that it declares. So wherever the running program hands a port
 * over, the two sides must have one protocol, with the same values: from a level's interface to its
 * network, from a network to a part, and from sequential code to a `parallel`. A callee needs no
 * such check, since it is walked beside its caller's service.
 *
 * The proof takes a port of Console or Keyboard to lead to a provider that is always there, always
 * commits, and waits for no process. So a service of the program may stand for one only if that is
 * true of it too. And only a port of Watchman itself is known to abandon responses, so nothing may
 * stand for Watchman, nor it for anything. */
#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/conformance.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

static gboolean is_watchman(const HsNetService *service) {
  return service->environment &&
         (hs_device_traits(service->definition_name) & RT_DEVICE_TAKES_FAULTS);
}

/* One plain provider, which has no end and no guard, and uses only the Environment. */
static gboolean is_always_willing(GHashTable *walkers, const HsNetService *service) {
  if (service->providers.length != 1 || service->sharing > HS_NET_SHARED ||
      service->n_dimensions > 0 || service->provided_port)
    return FALSE;
  const HsBinding *provider = service->providers.items[0];
  HS_FOREACH (HsBinding, other, provider->part->bindings)
    if (other != provider && !(other->service && other->service->environment))
      return FALSE;
  const HsWalker *walker = g_hash_table_lookup(walkers, provider->part->process);
  if (!walker || walker->status.stopped || walker->found.has_end)
    return FALSE;
  const HsSlot *slot = walker->ports.slots.items[provider->port->index];
  return slot->selective.length == 0 && slot->inner_ports.length == 0;
}

static gboolean may_substitute(GHashTable *walkers, const HsNetService *service) {
  return service &&
         (service->environment ? !is_watchman(service) : is_always_willing(walkers, service));
}

static void suspect(HsAnalysis *analysis, HsSpan span, const char *given, const char *declared) {
  hs_note(hs_suspect(&analysis->diagnostics, span, "unproved.environment",
                     _("%s is given to a port of %s, and only one of them is the Environment’s, so "
                       "the proof cannot tell what that port waits for"),
                     given, declared),
          (HsSpan){0}, _("declare the port with the service that it is given"));
}

static void suspect_protocol(HsAnalysis *analysis, HsSpan span, const HsNetPort *port,
                             const char *given) {
  hs_note(hs_suspect(&analysis->diagnostics, span, "mismatch.service",
                     _("%s is given to a port of %s, but they may give their protocol different "
                       "values"),
                     given, port->service->definition_name),
          port->span, _("declare the port with the service that it is given"));
}

static void check_component(HsAnalysis *analysis, GHashTable *walkers, const HsBinding *binding) {
  const HsNetService *given = binding->service, *declared = binding->port->service;
  if (!given)
    return;
  if (given->definition && declared->definition &&
      !hs_design_same_protocol(given->definition, declared->definition))
    suspect_protocol(analysis, binding->span, binding->port, given->definition_name);
  if (given->environment == declared->environment)
    return;
  analysis->refinement->has_substitutes |= !given->environment;
  if (binding->port->provider || is_watchman(declared) || !may_substitute(walkers, given))
    suspect(analysis, binding->span, given->definition_name, declared->definition_name);
}

/* The slot is handed to a process in sequence, which declares it as `slot->substituted`. */
static void check_callee(GHashTable *walkers, const HsWalker *walker, const HsSlot *slot) {
  const HsSymbol *given = slot->port->service, *declared = slot->substituted->service;
  gboolean is_safe = !((given->device_traits | declared->device_traits) & RT_DEVICE_TAKES_FAULTS);
  if (!given->builtin) {
    walker->refinement->has_substitutes = TRUE;
    is_safe &= slot->port->origin != HS_PORT_FED_BACK;
    HS_FOREACH (HsPart, part, walker->level->users)
      is_safe &= may_substitute(walkers, hs_slot_service(part, slot));
  }
  if (!is_safe)
    suspect(walker->analysis, slot->substituted->span, given->name, declared->name);
}

/* A port joins the service of its network by name, and `named` may give that name any meaning. */
static void check_joined(HsAnalysis *analysis, const HsNetPort *port) {
  const HsSymbol *declared = port->checked ? port->checked->service : NULL;
  const HsNetService *joined = port->service;
  if (!declared || !joined->definition ||
      (hs_design_same_protocol(declared->definition, joined->definition) &&
       joined->environment == (declared->builtin != HS_BUILTIN_NONE)))
    return;
  hs_note(hs_suspect(&analysis->diagnostics, joined->span, "mismatch.service",
                     _("%s is a service of definition %s here, but the port of that name has "
                       "another"),
                     joined->name, joined->definition_name),
          port->checked->span, _("the port is declared here"));
}

static const HsSymbol *declared_by(const HsNetPort *port) {
  return port && port->checked ? port->checked->service : NULL;
}

/* `first` is a port that is known to be on the service, or NULL. Returns such a port. */
static const HsNetPort *check_agreement(HsAnalysis *analysis, const HsNetPort *first,
                                        HsList bindings) {
  HS_FOREACH (HsBinding, binding, bindings) {
    const HsSymbol *one = declared_by(first), *other = declared_by(binding->port);
    if (!one)
      first = binding->port;
    else if (other && (one->builtin != other->builtin ||
                       !hs_design_same_protocol(one->definition, other->definition)))
      hs_note(hs_suspect(&analysis->diagnostics, binding->span, "mismatch.service",
                         _("%s needs a service of definition %s here, but %s is %s"),
                         binding->part->name, other->name, binding->service->name, one->name),
              binding->port->span, _("the port is declared here"));
  }
  return first;
}

/* A network that mentions an alias from around it has no definition for that name, and wiring.c
 * lets it stand for any port. So the ports that meet there must agree with each other. */
static void check_undefined(HsAnalysis *analysis, const HsNetService *service) {
  const HsNetPort *own = service->provided_port ? service->provided_port : service->consumed_port;
  check_agreement(analysis, check_agreement(analysis, own, service->providers), service->consumers);
}

/* `seen` has the ports that have been reported. */
static void check_lent(HsAnalysis *analysis, const HsSlot *slot, GHashTable *seen) {
  const HsSymbol *given = slot->port->service;
  HS_FOREACH (HsNetPort, port, slot->inner_ports)
    if (!hs_design_same_protocol(given->definition, port->checked->service->definition) &&
        g_hash_table_add(seen, port))
      suspect_protocol(analysis, port->service->network->parallel->span, port, given->name);
}

void hs_check_substitutes(HsAnalysis *analysis, GHashTable *walkers) {
  if (analysis->diagnostics.errors > 0 || !hs_check_is_on(HS_CHECK_REAL_LINKS))
    return;
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsNetwork, level, analysis->design->networks) {
    HS_FOREACH (HsNetPort, port, level->ports)
      if (level->stage == HS_NET_COMPOSED || level->stage == HS_NET_IMPLEMENTED)
        check_joined(analysis, port);
    HS_FOREACH (HsNetService, service, level->services)
      if (!service->definition && !level->file->is_design)
        check_undefined(analysis, service);
    HS_FOREACH (HsPart, part, level->parts)
      HS_FOREACH (HsBinding, binding, part->bindings)
        check_component(analysis, walkers, binding);
    const HsWalker *walker = g_hash_table_lookup(walkers, level);
    if (!walker || walker->status.stopped)
      continue;
    HS_FOREACH (HsSlot, slot, walker->ports.slots) {
      if (slot->substituted)
        check_callee(walkers, walker, slot);
      check_lent(analysis, slot, seen);
    }
  }
}
