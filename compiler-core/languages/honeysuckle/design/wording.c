/* Breaches and schedules in the design's own names. */
#include "compiler-core/languages/honeysuckle/design/verification.h"

enum { MOST_NAMES_IN_MESSAGE = 8 };

static void append_indices(GString *name, const guint32 indices[2]) {
  for (guint i = 0; i < 2 && indices[i] > 0; i++)
    g_string_append_printf(name, ":%u", indices[i]);
}

/* Where a process is a member of one parallel several times, its line tells them apart. */
static char *part_name(const HsPart *part, const char *name, guint32 copy) {
  g_autoptr(GString) text = g_string_new(name);
  append_indices(text, (guint32[]){copy, 0});
  HS_FOREACH (HsPart, other, part->process->users) {
    if (other != part && other->network == part->network)
      return g_strdup_printf(_("%s (line %u)"), text->str, hs_span_line(part->span));
  }
  return g_strdup(text->str);
}

HsNetService *hs_service_outside(const HsFrame **frame, const HsNetService *service) {
  const HsNetPort *port =
      service->provided_port != NULL ? service->provided_port : service->consumed_port;
  if (port == NULL || (*frame)->part == NULL)
    return NULL;
  const HsBinding *binding = (*frame)->part->bindings.items[port->index];
  *frame = (*frame)->parent;
  return binding->service;
}

char *hs_system_node_name(const HsSystem *system, HsNodeId node) {
  const HsDesignOrigin *origin = hs_node_origin(system, node);
  const HsNodeInfo *info = hs_node_info(system, node);
  if (origin->service == NULL) {
    const HsStoredClient *stored =
        (gconstpointer)((const char *)origin - G_STRUCT_OFFSET(HsStoredClient, origin));
    return part_name(origin->part, stored->client.name, info->indices[0]);
  }
  const HsFrame *frame = info->frame;
  const HsNetService *service = origin->service;
  /* A service that is one and the same outside goes by its outermost name. */
  while (info->indices[0] <= 1) {
    const HsFrame *outer_frame = frame;
    const HsNetService *outer = hs_service_outside(&outer_frame, service);
    if (outer == NULL || outer->n_dimensions > 0 || outer->sharing == HS_NET_DISTRIBUTED)
      break;
    frame = outer_frame;
    service = outer;
  }
  g_autoptr(GString) name = g_string_new(service->name);
  if (frame == info->frame)
    append_indices(name, info->indices);
  if (frame->part == NULL)
    return g_strdup(name->str);
  g_autofree char *owner = part_name(frame->part, frame->part->name, frame->copy);
  return g_strdup_printf(C_("a service of a component", "%s of %s"), name->str, owner);
}

const char *hs_node_name(HsArena *arena, const HsSystem *system, HsNodeId node) {
  g_autofree char *name = hs_system_node_name(system, node);
  return hs_arena_strdup(arena, name);
}

/* The name of the first instance that `link` passes over, where a chain is shortened; or NULL. */
static const char *first_left_out(HsArena *arena, const HsSystem *system, HsLinkId link) {
  const HsNetLink *declared = link != HS_NO_ID ? hs_link_origin(system, link)->link : NULL;
  if (declared == NULL || !declared->next_instance)
    return NULL;
  const HsNodeInfo *from = hs_node_info(system, system->graph->links[link].from);
  const HsNodeInfo *to = hs_node_info(system, system->graph->links[link].to);
  guint last = from->indices[1] > 0 ? 1 : 0;
  if (from->frame != to->frame || to->indices[last] <= from->indices[last] + 1)
    return NULL;
  guint32 indices[2] = {from->indices[0], from->indices[1]};
  indices[last]++;
  g_autoptr(GString) name = g_string_new(declared->to->name);
  append_indices(name, indices);
  return hs_arena_strdup(arena, name->str);
}

/* A link over the instances that are left out stands for a step through each. */
static const char *name_by_link(HsArena *arena, const HsSystem *system, HsNodeId node,
                                HsLinkId link) {
  const char *name = hs_node_name(arena, system, node);
  const char *next = first_left_out(arena, system, link);
  if (next == NULL)
    return name;
  return system->graph->links[link].to == node
             ? hs_arena_printf(arena, _("%s, and so on along the chain to %s"), next, name)
             : hs_arena_printf(arena, _("%s, by way of the instances between them"), name);
}

static const char *circuit_names(HsArena *arena, const HsSystem *system, const HsFinding *finding) {
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < finding->n_steps && i < MOST_NAMES_IN_MESSAGE; i++)
    g_string_append_printf(names, "%s → %s", hs_node_name(arena, system, finding->steps[i].from),
                           i + 1 < MOST_NAMES_IN_MESSAGE &&
                                   first_left_out(arena, system, finding->steps[i].link)
                               ? "… → "
                               : "");
  if (finding->n_steps > MOST_NAMES_IN_MESSAGE)
    g_string_append(names, "… → ");
  g_string_append(names, hs_node_name(arena, system, finding->steps[0].from));
  return hs_arena_strdup(arena, names->str);
}

static const HsStep *first_of_kind(const HsFinding *finding, HsStepKind kind, guint from) {
  for (guint i = from; i < finding->n_steps; i++) {
    if (finding->steps[i].kind == kind)
      return &finding->steps[i];
  }
  return NULL;
}

static gboolean is_withdrawal(const HsSystem *system, const HsStep *step) {
  const HsDigraphNode *nodes = system->graph->nodes;
  return step->kind == HS_STEP_PREEMPTED && nodes[step->to].level > nodes[step->from].level;
}

const HsStep *hs_finding_withdrawal(const HsSystem *system, const HsFinding *finding) {
  for (guint i = 0; finding->kind == HS_BREACH_WAITING && i < finding->n_steps; i++) {
    if (is_withdrawal(system, &finding->steps[i]))
      return &finding->steps[i];
  }
  return NULL;
}

#define NAME(node) hs_node_name(arena, system, (node))

static const char *meeting_message(HsArena *arena, const HsSystem *system,
                                   const HsFinding *finding) {
  const HsStep *first = &finding->steps[0];
  const HsStep *second = &finding->steps[MIN(finding->fork, finding->n_steps - 1)];
  HsNodeId end = finding->steps[finding->fork - 1].to;
  HsNodeId other_end = finding->steps[finding->n_steps - 1].to;
  if (end == other_end)
    return hs_arena_printf(arena, _("%s consumes %s and %s together, but both need %s"),
                           NAME(first->from), NAME(first->to), NAME(second->to), NAME(end));
  if (finding->n_steps == 2)
    return hs_arena_printf(arena, _("%s consumes %s and %s together, but they have one provider"),
                           NAME(first->from), NAME(first->to), NAME(second->to));
  return hs_arena_printf(
      arena, _("%s consumes %s and %s together, but they need %s and %s, which have one provider"),
      NAME(first->from), NAME(first->to), NAME(second->to), NAME(end), NAME(other_end));
}

static const char *crossing_message(HsArena *arena, const HsSystem *system,
                                    const HsFinding *finding) {
  HsNodeId high = finding->steps[0].from;
  HsNodeId low = finding->steps[MIN(finding->fork, finding->n_steps - 1)].from;
  HsNodeId high_end = finding->steps[finding->fork - 1].to;
  HsNodeId low_end = finding->steps[finding->n_steps - 1].to;
  const HsDigraphNode *nodes = system->graph->nodes;
  if (high_end == low_end)
    return hs_arena_printf(arena, _("%s and %s alternate, but both depend on %s"), NAME(high),
                           NAME(low), NAME(high_end));
  if (nodes[high_end].level == nodes[low_end].level)
    return hs_arena_printf(arena, _("%s and %s alternate, but depend on %s and %s, of one bunch"),
                           NAME(high), NAME(low), NAME(high_end), NAME(low_end));
  return hs_arena_printf(arena,
                         _("the dependencies of %s and %s cross: the higher needs %s, which "
                           "is below the %s that the lower needs"),
                         NAME(high), NAME(low), NAME(high_end), NAME(low_end));
}

static const char *waiting_message(HsArena *arena, const HsSystem *system,
                                   const HsFinding *finding) {
  const HsStep *held = &finding->steps[0];
  const HsStep *preempted = first_of_kind(finding, HS_STEP_PREEMPTED, 0);
  if (finding->rule == 4)
    return hs_arena_printf(arena, _("through feedback, %s can wait for ever with %s open"),
                           NAME(held->to), NAME(held->from));
  if (finding->rule == 3 && preempted != NULL)
    return hs_arena_printf(arena, _("%s can pre-empt %s, and then wait for it"),
                           NAME(preempted->to), NAME(preempted->from));
  /* A holder that goes on to wait for a dependency is one of the parties to the crossing. */
  HsNodeId parties[3] = {HS_NO_ID, HS_NO_ID};
  guint count = 0;
  for (guint i = 0; i + 1 < finding->n_steps; i++) {
    const HsStep *step = &finding->steps[i];
    if (step->kind != HS_STEP_HELD || step[1].kind != HS_STEP_DEPENDS || step->to == parties[0])
      continue;
    if (count < G_N_ELEMENTS(parties))
      parties[count] = step->to;
    count++;
  }
  if (count == 2)
    return hs_arena_printf(arena, _("%s and %s can each hold what the other needs"),
                           NAME(parties[0]), NAME(parties[1]));
  if (count == 3)
    return hs_arena_printf(arena, _("%s, %s and %s can each hold what the next needs"),
                           NAME(parties[0]), NAME(parties[1]), NAME(parties[2]));
  if (count > 3)
    return hs_arena_printf(arena,
                           ngettext("%s, %s and %u other can each hold what the next needs",
                                    "%s, %s and %u others can each hold what the next needs",
                                    count - 2),
                           NAME(parties[0]), NAME(parties[1]), count - 2);
  if (count == 1 && (system->graph->nodes[parties[0]].flags & HS_NODE_DISTRIBUTED) != 0)
    return hs_arena_printf(arena, _("two providers of %s can each hold what the other needs"),
                           NAME(parties[0]));
  return hs_arena_printf(arena, _("%s can wait for ever with %s open"), NAME(held->to),
                         NAME(held->from));
}

/* The rules take no account of which is opened first, so the code may never hold the one and wait
 * for the other. */
static const char *overlap_sentence(HsArena *arena, const HsSystem *system, const HsStep *held,
                                    const HsStep *next) {
  gboolean as_written = held->link < next->link;
  return hs_arena_printf(arena, _("%s consumes %s and %s together"), NAME(held->to),
                         NAME(as_written ? held->from : next->to),
                         NAME(as_written ? next->to : held->from));
}

static const char *turn_message(HsArena *arena, const HsSystem *system, const HsFinding *finding) {
  const HsStep *turn = &finding->steps[0], *last = &finding->steps[finding->n_steps - 1];
  HsNodeId late = first_of_kind(finding, HS_STEP_LATE, 0)->to;
  if (hs_digraph_process(system->graph, late) == hs_digraph_process(system->graph, turn->from))
    return hs_arena_printf(
        arena,
        _("%s may wait for its turn at %s while another of its own ports has yet to take one"),
        NAME(turn->from), NAME(turn->to));
  if (last->kind == HS_STEP_HELD)
    return hs_arena_printf(
        arena,
        _("%s may hold %s while it waits for its turn at %s, and so keep %s from taking one"),
        NAME(turn->from), NAME(last->from), NAME(turn->to), NAME(late));
  return hs_arena_printf(arena, _("%s may wait for its turn at %s, and so keep %s from taking one"),
                         NAME(turn->from), NAME(turn->to), NAME(late));
}

/* Whether an unused seat is that of a level which has parts for it, but no copy of them. */
static gboolean is_kept_for_no_copy(const HsSystem *system, HsLinkId seat) {
  const HsDesignOrigin *origin = hs_link_origin(system, seat);
  if (origin->part->process->stage != HS_NET_COMPOSED)
    return FALSE;
  HS_FOREACH (HsNetPort, port, origin->part->process->ports) {
    if (port->span.start == origin->span.start)
      return port->service->consumers.length > 0;
  }
  return FALSE;
}

const char *hs_finding_way_out(HsArena *arena, const HsSystem *system, const HsFinding *finding) {
  const HsStep *last = &finding->steps[finding->n_steps - 1];
  if (finding->kind != HS_BREACH_TURN)
    return _("make one of these waits impossible");
  const HsStep *late = first_of_kind(finding, HS_STEP_LATE, 0);
  gboolean unused = (system->graph->links[late->link].flags & HS_LINK_UNUSED) != 0;
  if (unused && is_kept_for_no_copy(system, late->link))
    return hs_arena_printf(arena,
                           _("at this size no part of %s uses %s, so move the parts that would to "
                             "a process of their own"),
                           NAME(late->to), NAME(late->from));
  if (unused)
    return hs_arena_printf(arena,
                           _("%s never uses its port on %s, so take that out of its interface"),
                           NAME(late->to), NAME(late->from));
  if (last->kind == HS_STEP_HELD)
    return hs_arena_printf(arena, _("finish with %s before waiting for a turn"), NAME(last->from));
  if (hs_level_code(system->options.root) == HS_CODE_NONE)
    return hs_arena_printf(arena,
                           _("let no client of %s depend on another, or take turns elsewhere"),
                           NAME(finding->steps[0].to));
  return _(
      "let each of these processes use each of these services just once in every pass of one loop");
}

const char *hs_finding_message(HsArena *arena, const HsSystem *system, const HsFinding *finding,
                               HsEvidence evidence) {
  const HsStep *first = &finding->steps[0];
  const HsStep *withdrawal = hs_finding_withdrawal(system, finding);
  if (withdrawal != NULL)
    return hs_arena_printf(
        arena, _("once the “when” is terminated, %s and a client of %s can wait for each other"),
        NAME(withdrawal->to), NAME(withdrawal->from));
  if (finding->kind == HS_BREACH_WAITING && evidence == HS_EVIDENCE_CODE_SAFE &&
      first[1].kind == HS_STEP_DEPENDS)
    return hs_arena_printf(arena, _("%s, which rule %u refuses although the code cannot deadlock"),
                           overlap_sentence(arena, system, first, first + 1), finding->rule);
  if (finding->kind == HS_BREACH_WAITING && evidence == HS_EVIDENCE_CODE_SAFE)
    return hs_arena_printf(
        arena, _("rule %u refuses the way in which %s holds %s, although the code cannot deadlock"),
        finding->rule, NAME(first->to), NAME(first->from));
  switch (finding->kind) {
  case HS_BREACH_CIRCUIT:
    if (finding->n_steps == 1)
      return hs_arena_printf(arena, _("%s depends on itself"), NAME(first->from));
    return hs_arena_printf(arena,
                           finding->rule == 4
                               ? _("this feedback does not end higher than it starts: %s")
                               : _("there is a circuit of dependency: %s"),
                           circuit_names(arena, system, finding));
  case HS_BREACH_MEETING:
    return meeting_message(arena, system, finding);
  case HS_BREACH_CROSSING:
    return crossing_message(arena, system, finding);
  case HS_BREACH_INTERLEAVED_FEEDBACK:
    return hs_arena_printf(arena, _("the feedback from %s to %s must be interstitial"),
                           NAME(first->from), NAME(first->to));
  case HS_BREACH_DISTRIBUTED_FEEDBACK:
    return hs_arena_printf(arena, _("%s is distributed, so it cannot be fed back"),
                           NAME(first->to));
  case HS_BREACH_TURN:
    return turn_message(arena, system, finding);
  default:
    return waiting_message(arena, system, finding);
  }
}

static const char *holding_sentence(HsArena *arena, const HsSystem *system, const HsStep *held,
                                    const HsStep *next, HsEvidence evidence) {
  if (next->kind == HS_STEP_DEPENDS && evidence == HS_EVIDENCE_CODE_SAFE)
    return overlap_sentence(arena, system, held, next);
  if (next->kind == HS_STEP_TURN)
    return hs_arena_printf(arena, _("%s has %s open meanwhile"), NAME(held->to), NAME(held->from));
  if (next->kind == HS_STEP_DEPENDS)
    return hs_arena_printf(arena, _("%s has %s open and waits for %s"), NAME(held->to),
                           name_by_link(arena, system, held->from, held->link),
                           name_by_link(arena, system, next->to, next->link));
  if (next->kind == HS_STEP_PREEMPTED)
    return hs_arena_printf(arena, _("%s has %s open, but is pre-empted by %s"), NAME(held->to),
                           NAME(held->from), NAME(next->to));
  return hs_arena_printf(arena, _("%s has %s open while it waits for its own client, %s"),
                         NAME(held->to), NAME(held->from), NAME(next->to));
}

const char *hs_finding_sentence(HsArena *arena, const HsSystem *system, const HsFinding *finding,
                                HsEvidence evidence, guint *at, HsStep *subject) {
  const HsStep *step = &finding->steps[(*at)++];
  const HsStep *next = &finding->steps[*at % finding->n_steps];
  *subject = *step;
  switch (step->kind) {
  case HS_STEP_HELD:
    *subject = (HsStep){step->kind, step->to, step->from, step->link};
    if (next->kind == HS_STEP_DEPENDS)
      *subject = *next;
    if (next->kind == HS_STEP_DEPENDS || next->kind == HS_STEP_PREEMPTED)
      ++*at;
    return holding_sentence(arena, system, step, next, evidence);
  case HS_STEP_MATE:
    return hs_arena_printf(arena, _("%s must wait while %s, of the same bunch, is active"),
                           NAME(step->from), NAME(step->to));
  case HS_STEP_PREEMPTED:
    return hs_arena_printf(
        arena,
        is_withdrawal(system, step)
            ? _("once the “when” is terminated, %s is not offered until %s is over")
            : _("%s must wait while %s, of higher priority, is active"),
        NAME(step->from), NAME(step->to));
  case HS_STEP_TURN:
    return hs_arena_printf(arena, _("%s waits for its next turn at %s"), NAME(step->from),
                           NAME(step->to));
  case HS_STEP_LATE:
    return hs_arena_printf(arena, _("the next round of %s waits for %s to take its turn"),
                           NAME(step->from), NAME(step->to));
  case HS_STEP_IDLE:
    return hs_arena_printf(arena, _("%s is idle until %s comes"), NAME(step->from), NAME(step->to));
  case HS_STEP_SAME_PROCESS:
    if (hs_node_origin(system, step->from)->service == NULL &&
        hs_node_origin(system, step->to)->service != NULL)
      return hs_arena_printf(arena, _("%s also provides %s"), NAME(step->from), NAME(step->to));
    return hs_arena_printf(arena,
                           step[-1].kind == HS_STEP_TURN ? _("%s is in one cycle with %s")
                                                         : _("%s is run by the same process as %s"),
                           NAME(step->from), NAME(step->to));
  default:
    return hs_arena_printf(arena,
                           finding->kind >= HS_BREACH_WAITING ? _("%s waits for %s")
                           : finding->kind == HS_BREACH_MEETING && *at == finding->fork + 1
                               ? _("at the same time, %s depends on %s")
                           : finding->kind == HS_BREACH_INTERLEAVED_FEEDBACK
                               ? _("%s keeps %s open while it talks to its own client")
                               : _("%s depends on %s"),
                           NAME(step->from), name_by_link(arena, system, step->to, step->link));
  }
}

static const char *provider_name(HsArena *arena, const HsSystem *system, HsNodeId node,
                                 guint32 copy) {
  if (node == HS_NO_ID)
    return "";
  return copy == 0 ? NAME(node) : hs_arena_printf(arena, _("provider %u of %s"), copy, NAME(node));
}

static HsSpan place_of(const HsSystem *system, HsNodeId node, HsLinkId link) {
  return link != HS_NO_ID ? hs_link_origin(system, link)->span : hs_node_origin(system, node)->span;
}

/* `node` and `other` are the names of the move's. */
static char *describe_start(const HsSystem *system, const HsMove *move, const char *node,
                            const char *other) {
  const HsNetService *service = hs_node_origin(system, move->node)->service;
  HsNodeFlags flags = system->graph->nodes[move->node].flags;
  /* A system without its parts has no node for a pure client, nor for any client further out. */
  const HsPart *client = move->other == HS_NO_ID && system->closed && !system->options.with_parts
                             ? hs_service_real_client(service)
                             : NULL;
  if (move->other != HS_NO_ID || client != NULL)
    return g_strdup_printf(_("%s starts %s"), client != NULL ? client->name : other, node);
  if ((flags & (HS_NODE_CLIENT | HS_NODE_CLOSED)) != 0)
    return g_strdup_printf(_("%s starts"), node);
  return g_strdup_printf(_("a client starts %s"), node);
}

char *hs_system_describe_move(const HsSystem *system, const HsMove *move, HsSpan *span) {
  g_autoptr(HsArena) arena = hs_arena_new();
  const char *node = provider_name(arena, system, move->node, move->copy);
  const char *other = move->other != HS_NO_ID && move->other_copy == 0
                          ? name_by_link(arena, system, move->other, move->link)
                          : provider_name(arena, system, move->other, move->other_copy);
  if (span != NULL)
    *span = place_of(system, move->node, move->kind == HS_MOVE_WAIT_CLIENT ? HS_NO_ID : move->link);
  switch (move->kind) {
  case HS_MOVE_START:
    return describe_start(system, move, node, other);
  case HS_MOVE_TURN:
    return g_strdup_printf(_("%s takes its turn at %s"), node, other);
  case HS_MOVE_WAIT_TURN:
    return g_strdup_printf(_("%s waits for its next turn at %s, but %s has yet to take one"), node,
                           other, NAME(move->blocker));
  case HS_MOVE_WAIT_IDLE:
    return g_strdup_printf(_("%s is idle until %s comes"), node, other);
  case HS_MOVE_OPEN:
    return g_strdup_printf(_("%s opens %s"), node, other);
  case HS_MOVE_FINISH:
    return g_strdup_printf(_("%s finishes with %s"), node, other);
  case HS_MOVE_WAIT_OPEN:
    if (move->blocker == HS_NO_ID || move->blocker == move->other)
      return g_strdup_printf(_("%s waits to open %s, which is busy"), node, other);
    return g_strdup_printf(_("%s waits to open %s, but %s is active"), node, other,
                           NAME(move->blocker));
  case HS_MOVE_WAIT_FINISH:
    return g_strdup_printf(_("%s waits for an answer from %s"), node, other);
  case HS_MOVE_WAIT_CLIENT:
    return g_strdup_printf(_("%s waits for its client, %s"), node, other);
  default:
    return g_strdup_printf(_("%s cannot run while %s is active"), node, other);
  }
}

HsDesignStep *hs_step_new(HsArena *arena, const HsSystem *system, HsNodeId node, HsNodeId other,
                          HsLinkId link, const char *sentence) {
  const HsDesignOrigin *origin = hs_node_origin(system, node);
  const HsDesignOrigin *by = link != HS_NO_ID ? hs_link_origin(system, link) : origin;
  HsDesignStep *step = HS_NEW(arena, HsDesignStep);
  *step = (HsDesignStep){.sentence = sentence,
                         .network = by->network,
                         .service = origin->service,
                         .link = by->link,
                         .part = by->part,
                         .span = by->span};
  if (other != HS_NO_ID)
    step->target = hs_node_origin(system, other)->service;
  if (by->link != NULL) {
    gboolean forward = system->graph->links[link].from == node;
    step->service = forward ? by->link->from : by->link->to;
    step->target = forward ? by->link->to : by->link->from;
  }
  return step;
}
