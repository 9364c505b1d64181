/* The transfer function of a `parallel` within a sequential process.
 *
 * Its components are levels of their own, and are proved apart. Here the `parallel` is one
 * opaque use of every port that it is given, which may change any object that its components
 * write. lending.c says why that is enough. */
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/refine/closing.h"
#include "compiler-core/languages/honeysuckle/refine/interruption.h"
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

/* Whether the process that is walked has the port, in the same role. A `parallel` with no interface
 * takes a service by its name from any level around, so it may get one that the process lacks. */
static gboolean is_own_port(const HsWalker *walker, const HsNetPort *port) {
  const HsPort *own = port->checked;
  while (own && !walker->ports.by_id[own->id] && own->origin != HS_PORT_FED_BACK)
    own = own->outer;
  return own && (own->role == HS_ROLE_PROVIDER) == port->provider;
}

static gboolean is_only_lent(const HsWalker *walker, const HsSlot *slot) {
  const HsList *ports = &walker->level->ports;
  return slot->index < ports->length && ((const HsNetPort *)ports->items[slot->index])->only_lent;
}

/* Neither system shows the waits at such a port, and it does not keep its service from closing. */
static void check_own_ports(HsWalker *walker, const HsNetwork *level) {
  HS_FOREACH (HsNetPort, port, level->ports) {
    if (port->service->environment || is_own_port(walker, port) ||
        !g_hash_table_add(walker->caches.by_node, port) || !hs_check_is_on(HS_CHECK_LENT_PORTS))
      continue;
    HsDiagnostic *problem = hs_suspect(
        &walker->analysis->diagnostics, level->parallel->span, "mismatch.unconnected",
        port->provider
            ? _("a component of this parallel provides %s, but the process around it has no such "
                "port to lend")
            : _("a component of this parallel consumes %s, but the process around it has no such "
                "port to lend"),
        port->name);
    hs_note(problem, (HsSpan){0}, "%s",
            port->provider
                ? _("declare the port in an interface, both for the parallel and for that process")
                : _("make the request outside the parallel, from a lower clause of a “when”"));
  }
}

/* The components may use any of their ports at once, so all that they consume overlaps. The
 * provided port comes first, so that the rest is charged to its response. */
static void lend_ports(HsWalker *walker, HsState *state, const HsProcess *parallel,
                       const HsNetwork *level) {
  HsList lent = {0};
  const HsNetPort *provided = NULL;
  for (int provider = TRUE; provider >= FALSE; provider--) {
    HS_FOREACH (HsNetPort, port, level->ports) {
      /* The components reach the Environment without a port of the process. */
      if (port->checked && port->service->environment && !is_own_port(walker, port)) {
        walker->status.passed_device = TRUE;
        continue;
      }
      HsSlot *slot =
          port->checked && port->provider == provider ? hs_slot_of(walker, port->checked) : NULL;
      if (!slot)
        continue;
      walker->status.passed_device |= port->service->environment && is_only_lent(walker, slot);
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
        if (walker->scope.loops > 0 || walker->recursion.active || walker->scope.alternation)
          slot->lent_again = parallel->span;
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
  walker->found.has_parallel = TRUE;
  hs_states_may_fault(walker, states);
  hs_states_allow_clauses_during(walker, states, process);
  hs_check_component_loans(walker, level);
  if (level)
    check_own_ports(walker, level);
  for (guint i = 0; i < states->len && level; i++) {
    hs_state_allow_preemption(walker, states->pdata[i]);
    hs_all_effects(process, forget_if_written, &(Change){walker, states->pdata[i]});
    lend_ports(walker, states->pdata[i], process, level);
  }
  return states;
}
