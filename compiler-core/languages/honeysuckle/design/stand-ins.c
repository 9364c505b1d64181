/* Verifies the turns of a design as those of the plainest program that implements it.
 *
 * The rules for a design take it that an outside client is always willing, so a service that has
 * yet to take its turn can always be started. A program has only its own clients. In
 *
 *     distributed [2] Work > Gate
 *     synchronized [2] Gate
 *
 * one provider may get both requests, and then waits at Gate for the other, which nobody asks.
 *
 * So the design is verified once more, with *stand-ins* for the code that it lacks: a client for
 * each that a service is short of, and a provider that uses each link once in each response. These
 * are the processes that skeleton/ writes. seats.c gives them their seats. */
#include "compiler-core/base/limits.h"
#include "compiler-core/languages/honeysuckle/design/verification.h"

guint64 hs_service_degree(const HsNetService *service) {
  guint64 degree = 1;
  HS_FOREACH (HsNetService, mate, service->bunch->services) {
    if (mate == service || mate->sharing == HS_NET_DISTRIBUTED)
      degree =
          MAX(degree, MAX(mate->degree, mate->provided_port ? mate->provided_port->degree : 0));
  }
  return service->sharing > HS_NET_SHARED ? degree : 1;
}

guint64 hs_service_missing_clients(const HsNetService *service) {
  if (service->provided_port != NULL || service->consumed_port != NULL || service->environment)
    return 0;
  g_autoptr(GHashTable) clients = g_hash_table_new(NULL, NULL);
  guint64 count = 0;
  HS_FOREACH (HsBinding, consumer, service->consumers)
    count += consumer->link == NULL || !consumer->link->next_instance;
  HS_FOREACH (HsNetLink, link, service->clients) {
    const HsNetService *from = link->from;
    if (link->next_instance || from->providers.length > 0 ||
        !g_hash_table_add(clients, from->bunch->component))
      continue;
    /* The instances of an `alternate for` are one process, with one port. */
    gboolean has_copies = from->n_dimensions > (hs_replicated_alternation(from) != NULL ? 1 : 0);
    const HsNetNumber *copies = has_copies ? &from->dimensions[0]->count : NULL;
    count += from->sharing == HS_NET_DISTRIBUTED ? hs_service_degree(from)
             : copies != NULL && copies->known   ? copies->value
                                                 : 1;
  }
  return hs_service_degree(service) - MIN(count, hs_service_degree(service));
}

/* Two clients stand for any more. */
static void add_clients(HsSystem *system, const HsFrame *frame, const HsNetService *service) {
  gboolean is_offered = frame->parent == NULL && service->provided_port != NULL;
  guint64 count = is_offered ? MAX(hs_service_degree(service), service->provided_port->degree)
                             : hs_service_missing_clients(service);
  for (guint i = 0; i < MIN(count, 2); i++) {
    HsDesignOrigin *origin = HS_NEW(system->arena, HsDesignOrigin);
    *origin = (HsDesignOrigin){.network = frame->network, .span = service->span};
    HsDigraphNode client = {.component = hs_digraph_add_component(system->graph),
                            .flags = HS_NODE_CLIENT,
                            .origin = origin};
    HsNodeId node = hs_system_add_node(system, client, (HsNodeInfo){.frame = frame});
    hs_system_add_link(
        system,
        (HsDigraphLink){.from = node, .to = hs_frame_first_node(frame, service), .origin = origin});
  }
}

void hs_system_add_stand_ins(HsSystem *system) {
  for (HsNodeId node = 0; node < system->graph->n_nodes; node++) {
    if (hs_node_origin(system, node)->service != NULL)
      system->graph->nodes[node].flags |= HS_NODE_CLOSED;
  }
  for (guint i = 0; i < system->frames->len; i++) {
    const HsFrame *frame = system->frames->pdata[i];
    HS_FOREACH (HsNetService, service, frame->network->services)
      add_clients(system, frame, service);
  }
}

gboolean hs_node_is_stand_in(const HsSystem *system, HsNodeId node) {
  const HsDesignOrigin *origin = hs_node_origin(system, node);
  return system->options.with_stand_ins &&
         (origin->service != NULL ? origin->service->providers.length == 0 : origin->part == NULL);
}

/* Whether the protocol starts with a choice or a loop, so that a provider has several responses. */
static gboolean starts_in_several_ways(const HsNetService *service) {
  const HsProcess *step = hs_design_protocol(service->definition);
  for (guint depth = 0; step != NULL && depth < HS_LIMIT_NESTING; depth++) {
    if (step->kind == HS_PROCESS_SEQUENCE && step->items.length > 0)
      step = step->items.items[0];
    else if (step->kind == HS_PROCESS_COMPOSITION)
      step = step->composition->body;
    else if (step->kind == HS_PROCESS_REFERENCE && step->name.symbol != NULL)
      step = hs_design_protocol(step->name.symbol->definition);
    else
      return step->kind == HS_PROCESS_REPEAT ||
             (step->kind == HS_PROCESS_IF && step->items.length > 1);
  }
  return FALSE;
}

gboolean hs_stand_in_has_laps(const HsSystem *system, HsNodeId node) {
  const HsNetService *service = hs_node_origin(system, node)->service;
  return service == NULL ||
         (hs_component_of(service)->kind != HS_NET_ALTERNATE &&
          service->bunch->services.length == 1 && !starts_in_several_ways(service));
}

/* The link of the first step of this kind, or HS_NO_ID. */
static HsLinkId find_step(const HsFinding *finding, HsStepKind kind) {
  for (guint i = 0; i < finding->n_steps; i++) {
    if (finding->steps[i].kind == kind)
      return finding->steps[i].link;
  }
  return HS_NO_ID;
}

static void report(HsAnalysis *analysis, const HsSystem *system, const HsFinding *finding) {
  const HsDigraphLink *links = system->graph->links;
  HsLinkId turn = find_step(finding, HS_STEP_TURN), idle = find_step(finding, HS_STEP_IDLE);
  HsDiagnostic *warning = hs_unproved(
      &analysis->diagnostics, hs_link_origin(system, turn)->span, "unproved.turn",
      _("a turn at %s may never come in a program, which has no outside clients to start the "
        "services that have yet to take theirs"),
      hs_node_name(analysis->arena, system, links[turn].to));
  if (idle != HS_NO_ID)
    hs_note(warning, hs_node_origin(system, links[idle].to)->span,
            _("%s may be idle, while a client that has not ended waits for that turn"),
            hs_node_name(analysis->arena, system, links[idle].to));
  hs_note(warning, (HsSpan){0},
          _("make the service shared, or give it only clients that do not depend on one another "
            "and are not distributed"));
}

void hs_level_verify_with_stand_ins(HsDesign *design, const HsNetwork *root, guint64 sample) {
  HsAnalysis *analysis = design->state->analysis;
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics repeated = {.arena = arena};
  HsFlattenOptions options = {
      .root = root, .with_parts = TRUE, .with_stand_ins = TRUE, .sample = sample};
  g_autoptr(HsSystem) system = hs_system_new_sampled(&options, &repeated);
  if (system->failed || !hs_digraph_has_turns(system->graph))
    return;
  g_autoptr(HsFindings) findings = hs_verify(system->graph, hs_design_should_stop, analysis);
  for (guint i = 0; findings != NULL && i < findings->n_breaches; i++) {
    if (findings->breaches[i].kind == HS_BREACH_TURN) {
      report(analysis, system, &findings->breaches[i]);
      return;
    }
  }
}
