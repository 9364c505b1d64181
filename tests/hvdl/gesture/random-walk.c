#include "tests/hvdl/gesture/random-walk.h"

#include "compiler-core/base/fold.h"
#include "hvdl/gesture/gesture.h"
#include "tests/support/support.h"

enum { WALKS = 24, STEPS = 40, MOST_SERVICES = 9 };

static const char *const starts[] = {
    "",
    "network\n\tA1 > B1\t// remark 1\n\t{{{ remark 2\n\tB1 > C1\n\tD1\n\t}}}",
    "// remark 1\nnetwork\n    {{{ remark 2\n    select\n        {{{ remark 3\n        A1 > C1\n"
    "        B1\n        }}}\n    }}}\n    {{{// remark 4\n    X > Y\n    }}}\n    D1 > C1\n",
    "collection Shop\n\nprocess main is\n  {\n    network\n      named Till : C1\n      alternate\n"
    "       -A1\n        // remark 1\n        B1 > A1-; C1\n      D1 > E1\n  }\n",
    "network\n A1 > B1, C1\n B1 > A1\n D1 > E1, F1\n G1 > E1, F1\n",
};

typedef struct {
  GRand *random;
  char *text;
  guint remarks;
  const HsNetService *services[3];
  const HsNetLink *link;
  HsGesture gesture;
  const HsNetwork *before;
  const HsNetwork *after;
  const HsGestureResult *result;
} Walk;

static guint pick(Walk *walk, guint count) {
  return g_rand_int_range(walk->random, 0, (gint32)count);
}

static void require(const Walk *walk, gboolean holds, const char *what) {
  if (!holds)
    g_error("%s: %s\n--- before\n%s\n--- after\n%s", walk->result->description, what, walk->text,
            walk->after != NULL ? walk->after->file->source->text : "");
}

static void choose_gesture(Walk *walk) {
  static const char *const counts[] = {NULL, "2", "3", "Length"};
  const HsNetwork *network = walk->before;
  guint services = network != NULL ? network->services.length : 0;
  HsGesture *gesture = &walk->gesture;
  *gesture = (HsGesture){.network = network, .services = walk->services, .links = &walk->link};
  if (services < 3)
    return;
  gesture->kind = services > MOST_SERVICES ? HS_GESTURE_DELETE
                  : pick(walk, 4) == 0     ? HS_GESTURE_ADD_LINK
                                           : pick(walk, HS_GESTURE_ADD_COMPONENT + 1);
  if (gesture->kind >= HS_GESTURE_MAKE_COMPONENT && pick(walk, 4) > 0)
    gesture->kind = HS_GESTURE_GROUP_ALTERNATION;
  guint first = pick(walk, services);
  for (guint i = 0; i < G_N_ELEMENTS(walk->services); i++)
    walk->services[i] = network->services.items[(first + i * (services - 1)) % services];
  gboolean groups =
      gesture->kind == HS_GESTURE_GROUP_BUNCH || gesture->kind == HS_GESTURE_GROUP_ALTERNATION;
  gesture->n_services = 1 + (groups ? 1 : 0) + (pick(walk, 4) == 0 ? 1 : 0);
  if (network->links.length > 0) {
    walk->link = network->links.items[pick(walk, network->links.length)];
    gesture->n_links = 1;
  }
  gesture->target = pick(walk, 4) > 0 ? network->services.items[pick(walk, services)] : NULL;
  gesture->interleaved = pick(walk, 3) == 0;
  gesture->together = pick(walk, 3) == 0;
  gesture->position = pick(walk, 3);
  gesture->sharing = pick(walk, 4);
  gesture->degree = 2 * pick(walk, 2);
  gesture->role = pick(walk, 3);
  gesture->count = counts[pick(walk, G_N_ELEMENTS(counts))];
}

static gboolean is_selected(const Walk *walk, const HsNetService *service) {
  for (guint i = 0; i < walk->gesture.n_services; i++) {
    if (walk->services[i] == service)
      return TRUE;
  }
  return FALSE;
}

static gboolean has_selected_mate(const Walk *walk, const HsNetService *service) {
  HS_FOREACH (HsNetService, mate, service->bunch->services) {
    if (is_selected(walk, mate))
      return TRUE;
  }
  return FALSE;
}

static const HsNetService *successor(const Walk *walk, const HsNetService *service) {
  gboolean renamed = walk->gesture.kind == HS_GESTURE_RENAME && service == walk->services[0];
  return hs_network_find_service(walk->after, renamed ? walk->result->name : service->name);
}

typedef enum { APART, MATES, ABOVE, BELOW } Relation;

static Relation relation(const HsNetService *one, const HsNetService *other) {
  if (one->bunch->component != other->bunch->component)
    return APART;
  return one->bunch == other->bunch                ? MATES
         : one->bunch->level < other->bunch->level ? ABOVE
                                                   : BELOW;
}

static gboolean stays_put(const Walk *walk, const HsNetService *service) {
  HsGestureKind kind = walk->gesture.kind;
  if (kind == HS_GESTURE_UNGROUP || kind == HS_GESTURE_DELETE)
    return !is_selected(walk, service);
  return kind < HS_GESTURE_GROUP_BUNCH || kind > HS_GESTURE_SET_PRIORITY ||
         !has_selected_mate(walk, service);
}

static gboolean loses(const Walk *walk, const HsNetLink *link) {
  const HsGesture *gesture = &walk->gesture;
  if (gesture->kind == HS_GESTURE_REPLICATE)
    return gesture->count == NULL && link->next_instance &&
           link->from->bunch->component->replication ==
               walk->services[0]->bunch->component->replication;
  return gesture->kind == HS_GESTURE_DELETE &&
         (link == walk->link || is_selected(walk, link->from) || is_selected(walk, link->to));
}

static const HsNetLink *link_after(const Walk *walk, const HsNetLink *link) {
  const HsNetService *from = successor(walk, link->from);
  const HsNetService *to = successor(walk, link->to);
  return from != NULL && to != NULL ? hs_network_find_link(walk->after, from->name, to->name)
                                    : NULL;
}

static void check_links_kept(const Walk *walk) {
  HsGestureKind kind = walk->gesture.kind;
  guint kept = 0;
  HS_FOREACH (HsNetLink, link, walk->before->links) {
    const HsNetLink *same = link_after(walk, link);
    require(walk, (same == NULL) == loses(walk, link), "just the deleted links go");
    if (same == NULL)
      continue;
    kept++;
    if (kind != HS_GESTURE_SET_INTERLEAVED || link != walk->link)
      require(walk, same->interleaved == link->interleaved, "a link keeps its kind");
    HS_FOREACH (HsNetLink, other, link->line->links) {
      gboolean regrouped =
          (kind == HS_GESTURE_SET_TOGETHER && link->line == walk->link->line) ||
          (kind == HS_GESTURE_MOVE_LINK && (link == walk->link || other == walk->link));
      if (!regrouped && !loses(walk, other))
        require(walk,
                (link->group == other->group) == (same->group == link_after(walk, other)->group),
                "links overlap as they did");
    }
  }
  require(walk, walk->after->links.length == kept + (kind == HS_GESTURE_ADD_LINK),
          "no other link appears");
}

static void check_services_kept(const Walk *walk) {
  HsGestureKind kind = walk->gesture.kind;
  HS_FOREACH (HsNetService, service, walk->before->services) {
    const HsNetService *same = successor(walk, service);
    require(walk, (same == NULL) == (kind == HS_GESTURE_DELETE && is_selected(walk, service)),
            "just the deleted services go");
    if (same == NULL)
      continue;
    if (kind != HS_GESTURE_SET_SHARING || !has_selected_mate(walk, service))
      require(walk, same->sharing == service->sharing, "sharing is kept");
    if (kind != HS_GESTURE_SET_INTERFACE || !is_selected(walk, service))
      require(walk,
              !same->provided_port == !service->provided_port &&
                  !same->consumed_port == !service->consumed_port,
              "ports are kept");
    HS_FOREACH (HsNetService, other, walk->before->services) {
      if (stays_put(walk, service) && stays_put(walk, other))
        require(walk, relation(service, other) == relation(same, successor(walk, other)),
                "other services are grouped as they were");
    }
  }
}

static void check_link_intent(const Walk *walk) {
  const HsGesture *gesture = &walk->gesture;
  const HsNetLink *link =
      gesture->kind != HS_GESTURE_ADD_LINK
          ? link_after(walk, walk->link)
          : hs_network_find_link(walk->after, walk->services[0]->name,
                                 gesture->target ? gesture->target->name : walk->result->name);
  require(walk, link != NULL, "the link is there");
  const HsNetLink *const *links = (const HsNetLink *const *)link->line->links.items;
  guint count = link->line->links.length;
  guint at = link->index - links[0]->index;
  if (gesture->kind <= HS_GESTURE_SET_INTERLEAVED)
    require(walk, link->interleaved == gesture->interleaved, "it is of the kind asked for");
  if (gesture->kind == HS_GESTURE_MOVE_LINK)
    require(walk, at == MIN(gesture->position, count - 1), "it is in its place");
  else if (gesture->kind != HS_GESTURE_SET_INTERLEAVED && count > 1)
    require(walk, (links[MAX(at, 1) - 1]->group == links[MAX(at, 1)]->group) == gesture->together,
            "it overlaps as asked");
}

static gboolean service_is_as_asked(const Walk *walk, guint index) {
  const HsGesture *gesture = &walk->gesture;
  const HsNetService *old = walk->services[index];
  const HsNetService *service = successor(walk, old);
  const HsNetBunch *bunch = service->bunch;
  const HsNetReplication *replication = bunch->component->replication;
  switch (gesture->kind) {
  case HS_GESTURE_GROUP_BUNCH:
    return bunch == successor(walk, walk->services[0])->bunch;
  case HS_GESTURE_GROUP_ALTERNATION:
    return index == 0 || (index == 2 && old->bunch == walk->services[0]->bunch) ||
           relation(successor(walk, walk->services[index - 1]), service) ==
               (old->bunch == walk->services[index - 1]->bunch ? MATES : ABOVE);
  case HS_GESTURE_SET_PRIORITY:
    return index > 0 ||
           bunch->level == MIN(gesture->position, bunch->component->bunches.length - 1);
  case HS_GESTURE_MOVE_IN_BUNCH:
    return index > 0 ||
           bunch->services.items[MIN(gesture->position, bunch->services.length - 1)] == service;
  case HS_GESTURE_UNGROUP:
    return bunch->node == NULL &&
           (old->bunch->node != NULL || bunch->component->kind == HS_NET_LONE);
  case HS_GESTURE_SET_SHARING:
    return service->sharing == gesture->sharing;
  case HS_GESTURE_REPLICATE:
    return g_strcmp0(replication != NULL ? replication->count.text : NULL, gesture->count) == 0;
  case HS_GESTURE_SET_INTERFACE:
    return (service->provided_port != NULL) == (gesture->role == HS_GESTURE_PROVIDED) &&
           (service->consumed_port != NULL) == (gesture->role == HS_GESTURE_CONSUMED);
  default:
    return walk->after->parts.length == walk->before->parts.length + 1;
  }
}

/* The lines of the selection are now those of the new component. */
static void check_moved_inside(const Walk *walk) {
  require(walk, walk->after->parts.length == walk->before->parts.length + 1, "there is a new part");
  const HsNetwork *inside =
      ((HsPart *)walk->after->parts.items[walk->before->parts.length])->process;
  HS_FOREACH (HsNetLink, link, walk->before->links) {
    gboolean moved = hs_network_find_link(inside, link->from->name, link->to->name) != NULL;
    require(walk, moved || (!is_selected(walk, link->from) && link_after(walk, link) != NULL),
            "each link is inside, or still outside");
  }
}

static void check_design(const Walk *walk) {
  HsGestureKind kind = walk->gesture.kind;
  if (kind == HS_GESTURE_ADD_SERVICE)
    require(walk, hs_network_find_service(walk->after, walk->result->name) != NULL, "it is there");
  if (walk->before == NULL)
    return;
  if (kind == HS_GESTURE_MAKE_COMPONENT) {
    check_moved_inside(walk);
    return;
  }
  check_links_kept(walk);
  check_services_kept(walk);
  if (kind >= HS_GESTURE_ADD_LINK && kind <= HS_GESTURE_MOVE_LINK)
    check_link_intent(walk);
  for (guint i = 0; kind >= HS_GESTURE_GROUP_BUNCH && i < walk->gesture.n_services; i++)
    require(walk, service_is_as_asked(walk, i), "the selection is as asked");
}

static guint count_of(const char *text, const char *part) {
  guint count = 0;
  for (; (text = strstr(text, part)) != NULL; text++)
    count++;
  return count;
}

static gboolean is_bystander(const Walk *walk, const HsNetService *service) {
  gboolean apart = service->line != NULL && service->bunch->component->kind == HS_NET_LONE &&
                   service->bunch->component->replication == NULL && !is_selected(walk, service);
  HS_FOREACH (HsNetLink, link, service->links) {
    apart &= link != walk->link && !link->marked && !is_selected(walk, link->to) &&
             link->line != (walk->gesture.n_links > 0 ? walk->link->line : NULL);
  }
  return apart;
}

static void check_bytes(const Walk *walk, const char *text) {
  const HsGestureResult *result = walk->result;
  for (guint i = 1; i <= walk->remarks; i++) {
    g_autofree char *pattern = g_strdup_printf("(//|{{{) remark %u$", i);
    require(walk,
            g_regex_match_simple(pattern, text, G_REGEX_MULTILINE, 0) ==
                g_regex_match_simple(pattern, walk->text, G_REGEX_MULTILINE, 0),
            "comments and titles are kept");
  }
  require(walk, count_of(text, "remark") == count_of(walk->text, "remark"), "none is repeated");
  require(walk, count_of(text, "}}}") == count_of(walk->text, "}}}"), "folds are kept");
  if (walk->before == NULL || walk->gesture.kind >= HS_GESTURE_MAKE_COMPONENT)
    return;
  HS_FOREACH (HsNetService, service, walk->before->services) {
    if (!is_bystander(walk, service))
      continue;
    HsSpan line = hs_source_line(service->span.source, hs_span_line(service->span));
    for (guint i = 0; i < result->n_edits; i++)
      require(walk, result->edits[i].end <= line.start || result->edits[i].start >= line.end,
              "the lines of other services are not touched");
  }
}

static void check_undo(const Walk *walk, const char *text) {
  const HsGestureResult *result = walk->result;
  g_autoptr(GString) undone = g_string_new(text);
  for (guint i = 0; i < result->n_edits; i++) {
    const HsEdit *edit = &result->edits[i];
    require(walk, i == 0 || edit[-1].end <= edit->start, "edits are in order and apart");
    g_string_erase(undone, edit->start, (gssize)strlen(edit->text));
    g_string_insert_len(undone, edit->start, walk->text + edit->start, edit->end - edit->start);
  }
  require(walk, g_str_equal(undone->str, walk->text), "undo restores the bytes");
}

/* Puts a comment above a service's line, or beside it, or a fold around it. */
static void annotate(Walk *walk, const HsNetService *service) {
  if (service->line == NULL || service->line->node->feedback.source != NULL)
    return;
  HsSpan line = hs_source_line(service->span.source, hs_span_line(service->span));
  int inset = (int)strspn(walk->text + line.start, " \t");
  guint form = pick(walk, line.end == service->line->span.end ? 3 : 2);
  g_autofree char *above = g_strdup_printf("%.*s%s remark %u\n", inset, walk->text + line.start,
                                           form == 0 ? "//" : "{{{", ++walk->remarks);
  g_autofree char *after = form == 1 ? g_strdup_printf("\n%.*s}}}", inset, walk->text + line.start)
                                     : g_strdup_printf("  // remark %u", walk->remarks);
  HsEdit edits[] = {{line.start, line.start, form < 2 ? above : ""},
                    {line.end, line.end, form > 0 ? after : ""}};
  g_autofree char *old = walk->text;
  walk->text = hs_edits_apply(old, strlen(old), edits, G_N_ELEMENTS(edits));
}

static void step(Walk *walk, guint *accepted) {
  g_autoptr(HsAnalysis) before = hs_test_analyse("walk.hdl", walk->text);
  walk->before = hs_design_main_network(before->design);
  walk->after = NULL;
  choose_gesture(walk);
  if (walk->gesture.n_services > 0 && pick(walk, 8) == 0) {
    annotate(walk, walk->services[0]);
    return;
  }
  g_autoptr(HsGestureResult) result = hs_gesture_make(before, &walk->gesture, NULL);
  walk->result = result;
  if (!result->accepted) {
    require(walk, result->n_edits == 0 && result->reason != NULL, "a refusal changes nothing");
    require(walk, strstr(result->reason, "layout") == NULL, result->reason);
    return;
  }
  char *text = hs_edits_apply(walk->text, strlen(walk->text), result->edits, result->n_edits);
  g_autoptr(HsAnalysis) after = hs_test_analyse("walk.hdl", text);
  walk->after = hs_design_main_network(after->design);
  require(walk, !after->entry->broken, "the text parses");
  require(walk, before->verdict == HS_VERDICT_BREACH || after->verdict != HS_VERDICT_BREACH,
          "no breach is drawn");
  check_design(walk);
  check_bytes(walk, text);
  check_undo(walk, text);
  accepted[walk->gesture.kind] += result->n_edits > 0;
  g_free(walk->text);
  walk->text = text;
}

void test_random_walks(void) {
  guint accepted[HS_GESTURE_ADD_COMPONENT + 1] = {0};
  guint seed = hs_test_seed(1);
  guint walks = hs_test_setting("HS_WALKS", WALKS);
  for (guint i = 0; i < walks; i++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed + i);
    Walk walk = {random, g_strdup(starts[i % G_N_ELEMENTS(starts)]), .remarks = 4};
    for (guint k = 0; k < STEPS; k++)
      step(&walk, accepted);
    g_free(walk.text);
  }
  for (guint kind = 0; kind < G_N_ELEMENTS(accepted); kind++) {
    g_test_message("gesture %u changed the text %u times", kind, accepted[kind]);
    g_assert_cmpuint(accepted[kind], >, 0);
  }
}
