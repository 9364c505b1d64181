#include "tests/verifier/designs.h"

static HsNodeId add_lone(HsDigraph *graph) {
  return hs_digraph_add_node(graph, (HsDigraphNode){.component = hs_digraph_add_component(graph)});
}

static HsNodeId find_letter(HsDigraph *graph, char letter) {
  for (HsNodeId n = 0; n < graph->n_nodes; n++)
    if (graph->nodes[n].origin == GINT_TO_POINTER(letter))
      return n;
  HsNodeId node = add_lone(graph);
  graph->nodes[node].origin = GINT_TO_POINTER(letter);
  return node;
}

HsDigraph *design_parse(const char *text) {
  HsDigraph *graph = hs_digraph_new();
  HsDigraphNode place = {.component = hs_digraph_add_component(graph)};
  HsDigraphLink link = {.from = HS_NO_ID};
  HsNodeId last = 0;
  for (const char *c = text; *c; c++) {
    if (*c == ' ')
      place = (HsDigraphNode){.component = hs_digraph_add_component(graph)};
    if (*c == ' ' || *c == '/' || *c == '+')
      link.from = HS_NO_ID;
    place.level += *c == '/';
    link.group += *c == ';';
    link.interleaved |= *c == '|';
    if (*c == '!') {
      graph->nodes[last].flags |= HS_NODE_MOMENTARY;
    } else if (*c == '#') {
      graph->nodes[last].flags |= HS_NODE_CLOSED;
    } else if (*c == '=') {
      graph->nodes[last].cycle = graph->nodes[last].component + 1;
    } else if (*c == '~') {
      graph->links[graph->n_links - 1].flags |= HS_LINK_IN_STEP;
    } else if (g_ascii_isdigit(*c)) {
      graph->nodes[last].flags |= HS_NODE_DISTRIBUTED;
      graph->nodes[last].degree = g_ascii_digit_value(*c);
    } else if (g_ascii_isalpha(*c) && link.from == HS_NO_ID) {
      link.from = last = find_letter(graph, *c);
      graph->nodes[last].component = place.component;
      graph->nodes[last].level = place.level;
    } else if (g_ascii_isalpha(*c)) {
      link.to = last = find_letter(graph, *c);
      hs_digraph_add_link(graph, link);
      link.interleaved = FALSE;
    }
  }
  return graph;
}

static void describe_node(GString *text, const HsDigraph *graph, HsNodeId node) {
  g_string_append_c(text, 'a' + node);
  if (graph->nodes[node].flags & HS_NODE_MOMENTARY)
    g_string_append_c(text, '!');
  if (graph->nodes[node].flags & HS_NODE_DISTRIBUTED)
    g_string_append_c(text, '0' + graph->nodes[node].degree);
  if (graph->nodes[node].flags & HS_NODE_CLOSED)
    g_string_append_c(text, '#');
  if (graph->nodes[node].cycle)
    g_string_append_c(text, '=');
  const HsDigraphLink *previous = NULL;
  for (const HsDigraphLink *link = graph->links; link < graph->links + graph->n_links; link++) {
    if (link->from != node)
      continue;
    char separator = !previous ? '>' : previous->group == link->group ? ',' : ';';
    g_string_append_printf(text, "%c%s%c", separator, link->interleaved ? "|" : "", 'a' + link->to);
    previous = link;
  }
}

char *design_describe(const HsDigraph *graph) {
  GString *text = g_string_new(NULL);
  for (guint32 component = 0; component < graph->n_components; component++) {
    char separator = ' ';
    for (guint32 level = 0; level < graph->n_nodes; level++) {
      for (HsNodeId n = 0; n < graph->n_nodes; n++) {
        if (graph->nodes[n].component != component || graph->nodes[n].level != level)
          continue;
        g_string_append_c(text, separator);
        describe_node(text, graph, n);
        separator = '+';
      }
      separator = separator == '+' ? '/' : separator;
    }
  }
  return g_string_free(text, FALSE);
}

static gboolean chance(GRand *rand, int percent) {
  return g_rand_int_range(rand, 0, 100) < percent;
}

static void add_random_component(HsDigraph *graph, GRand *rand, guint room) {
  guint size = chance(rand, 55) ? 1 : g_rand_int_range(rand, 2, 5);
  gboolean alternates = size > 1 && chance(rand, 65);
  gboolean distributed = !alternates && chance(rand, 12);
  HsDigraphNode node = {.component = hs_digraph_add_component(graph),
                        .degree = chance(rand, 80) ? 2 : 3};
  for (guint i = 0; i < MIN(size, room); i++) {
    node.flags =
        (distributed ? HS_NODE_DISTRIBUTED : 0) | (chance(rand, 15) ? HS_NODE_MOMENTARY : 0);
    hs_digraph_add_node(graph, node);
    node.level += alternates && chance(rand, 80);
  }
}

static void add_random_links(HsDigraph *graph, GRand *rand, HsNodeId from, int density) {
  HsDigraphLink link = {.from = from};
  guint32 first = graph->n_links;
  for (guint tries = 0; tries < 3 && graph->n_links < 64 && chance(rand, density); tries++) {
    link.to = g_rand_int_range(rand, 0, (int)graph->n_nodes);
    const HsDigraphNode *source = &graph->nodes[from];
    const HsDigraphNode *target = &graph->nodes[link.to];
    gboolean upward = target->component == source->component && target->level < source->level;
    gboolean repeated = FALSE;
    for (HsLinkId l = first; l < graph->n_links; l++)
      repeated |= graph->links[l].to == link.to;
    if ((repeated && !chance(rand, 10)) || !(target->component > source->component || upward ||
                                             chance(rand, link.to == from ? 1 : 12)))
      continue;
    link.interleaved = chance(rand, upward ? 5 : 35);
    hs_digraph_add_link(graph, link);
    link.group += chance(rand, 45);
  }
}

HsDigraph *design_random(GRand *rand, guint least, guint most) {
  HsDigraph *graph = hs_digraph_new();
  guint size = g_rand_int_range(rand, (int)least, (int)most + 1);
  while (graph->n_nodes < size)
    add_random_component(graph, rand, size - graph->n_nodes);
  int density = g_rand_int_range(rand, 55, 100);
  for (HsNodeId n = 0; n < size; n++)
    add_random_links(graph, rand, n, density);
  return graph;
}

void design_add_turns(HsDigraph *graph, GRand *rand, gboolean closed) {
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    HsDigraphNode *target = &graph->nodes[graph->links[l].to];
    gboolean plain = !(target->flags & HS_NODE_DISTRIBUTED);
    for (HsNodeId n = 0; n < graph->n_nodes; n++)
      plain &= graph->nodes[n].component != target->component || graph->nodes[n].level == 0;
    if (plain && chance(rand, 45))
      target->cycle = target->component + 1;
    if (closed)
      target->flags |= HS_NODE_CLOSED;
  }
}

static guint32 *random_order(GRand *rand, guint32 n) {
  guint32 *order = g_new0(guint32, n + 1);
  for (guint32 i = 0; i < n; i++) {
    guint32 j = g_rand_int_range(rand, 0, (int)i + 1);
    order[i] = order[j];
    order[j] = i;
  }
  return order;
}

HsDigraph *design_shuffle(const HsDigraph *graph, GRand *rand) {
  HsDigraph *copy = hs_digraph_copy(graph);
  g_autofree guint32 *components = random_order(rand, graph->n_components);
  g_autofree guint32 *nodes = random_order(rand, graph->n_nodes);
  g_autofree guint32 *links = random_order(rand, graph->n_links);
  for (HsNodeId n = 0; n < graph->n_nodes; n++) {
    copy->nodes[nodes[n]] = graph->nodes[n];
    copy->nodes[nodes[n]].component = components[graph->nodes[n].component];
  }
  for (HsLinkId l = 0; l < graph->n_links; l++) {
    copy->links[links[l]] = graph->links[l];
    copy->links[links[l]].from = nodes[graph->links[l].from];
    copy->links[links[l]].to = nodes[graph->links[l].to];
  }
  return copy;
}

HsDigraph *design_ring(guint size, gboolean safe) {
  HsDigraph *graph = hs_digraph_new();
  for (guint i = 0; i < 2 * size; i++)
    add_lone(graph);
  for (guint i = 0; i < size; i++) {
    hs_digraph_add_link(graph, (HsDigraphLink){.from = i, .to = size + i});
    hs_digraph_add_link(
        graph,
        (HsDigraphLink){.from = i, .to = size + (i + 1) % size, .group = safe && i + 1 == size});
  }
  return graph;
}
