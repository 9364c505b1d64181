/* The figure as a digraph: a node for each service and each pure client or box, an edge for each
 * dependency, and a cluster for each bunch, alternation, replication and component. */
#include "hvdl/paint/export.h"

static void quote(GString *dot, const char *text) {
  g_string_append_c(dot, '"');
  for (; *text != '\0'; text++) {
    if (*text == '"' || *text == '\\')
      g_string_append_c(dot, '\\');
    g_string_append_c(dot, *text);
  }
  g_string_append_c(dot, '"');
}

static void attribute(GString *dot, const char *name, const char *value) {
  g_string_append_printf(dot, "%s=", name);
  quote(dot, value);
  g_string_append(dot, "; ");
}

static const char *breach_colour(gboolean suspected) {
  return suspected ? "darkgoldenrod" : "red";
}

static void write_row(GString *dot, const HsServiceRow *row) {
  static const char *const sharings[] = {NULL, "shared", "synchronized", "distributed"};
  g_string_append(dot, "  ");
  quote(dot, row->key);
  g_string_append(dot, " [");
  attribute(dot, "label", row->label);
  if (row->sharing != HS_NET_PLAIN)
    attribute(dot, "xlabel", sharings[row->sharing]);
  if (row->exported || row->imported)
    attribute(dot, "peripheries", "2");
  if (row->service->breaches != 0)
    attribute(dot, "color",
              breach_colour(hs_is_only_suspected(row->service->network, row->service)));
  g_string_append(dot, "];\n");
}

static void open_cluster(GString *dot, guint index, guint level, const char *label) {
  g_string_append_printf(dot, "  subgraph cluster_%u_%u { ", index, level);
  attribute(dot, "label", label);
  g_string_append_c(dot, '\n');
}

static void write_rows(GString *dot, const HsBlock *block) {
  HS_FOREACH (HsServiceRow, row, block->rows) {
    gboolean ranked = block->kind == HS_BLOCK_ALTERNATION;
    if (ranked) {
      g_autofree char *label = g_strdup_printf("priority %u", row->level + 1);
      open_cluster(dot, block->index, row->level + 1, label);
    }
    write_row(dot, row);
    if (ranked)
      g_string_append(dot, "  }\n");
  }
}

static const char *cluster_label(const HsBlock *block) {
  if (block->kind == HS_BLOCK_BUNCH)
    return "select";
  if (block->kind == HS_BLOCK_ALTERNATION)
    return "alternate";
  if (block->kind == HS_BLOCK_REPLICATION)
    return block->count;
  return block->kind == HS_BLOCK_FRAME ? block->caption : NULL;
}

static gboolean is_node(const HsBlock *block) {
  return block->kind == HS_BLOCK_BOX || block->kind == HS_BLOCK_CLIENT;
}

/* The recursion is as deep as the frames, which the figure limits. */
static void write_block(GString *dot, const HsBlock *block, GPtrArray **children) {
  const char *label = cluster_label(block);
  if (label != NULL)
    open_cluster(dot, block->index, 0, label);
  write_rows(dot, block);
  if (is_node(block)) {
    g_string_append(dot, "  ");
    quote(dot, block->key);
    g_string_append(dot, " [");
    attribute(dot, "label", block->caption);
    attribute(dot, "shape", block->faint ? "plaintext" : "component");
    g_string_append(dot, "];\n");
  }
  const GPtrArray *inner = children[block->index];
  for (guint i = 0; inner != NULL && i < inner->len; i++)
    write_block(dot, inner->pdata[i], children);
  if (label != NULL)
    g_string_append(dot, "  }\n");
}

static void open_edge(GString *dot, const char *from, const char *to) {
  g_string_append(dot, "  ");
  quote(dot, from);
  g_string_append(dot, " -> ");
  quote(dot, to);
  g_string_append(dot, " [");
}

static void write_link(GString *dot, const HsWire *wire) {
  const HsNetLink *link = wire->link;
  const HsList *links = &link->line->links;
  g_autoptr(GString) label = g_string_new(link->interleaved ? "|" : "");
  if (((const HsNetLink *)links->items[links->length - 1])->group > 0)
    g_string_append_printf(label, "%u", link->group + 1);
  if (wire->tag != NULL)
    g_string_append_printf(label, " %s", wire->tag);
  if (label->len > 0)
    attribute(dot, "label", label->str);
  if (link->feedback)
    attribute(dot, "constraint", "false");
}

static void write_wire(GString *dot, const HsWire *wire) {
  if (wire->from->kind == HS_BLOCK_TERMINAL)
    return;
  const char *from = wire->row != NULL ? wire->row->key : wire->from->key;
  g_autofree char *next = NULL;
  if (wire->to == NULL) {
    int prefix = strlen(from) - strlen(wire->row->service->name);
    next = g_strdup_printf("%.*s%s", prefix, from, wire->target->name);
  }
  open_edge(dot, from, wire->to != NULL ? wire->to->key : next);
  if (wire->link != NULL)
    write_link(dot, wire);
  if (wire->breach != 0 || wire->to == NULL)
    attribute(dot, "style", wire->breach != 0 ? "dashed" : "dotted");
  if (wire->breach != 0 || wire->faint)
    attribute(dot, "color", wire->breach != 0 ? breach_colour(wire->suspected) : "gray");
  g_string_append(dot, "];\n");
}

static void write_blocks(GString *dot, const HsList *blocks) {
  g_autofree GPtrArray **children = g_new0(GPtrArray *, blocks->length);
  g_autoptr(GPtrArray) owned = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
  HS_FOREACH (HsBlock, block, *blocks) {
    if (hs_block_is_frame(block))
      g_ptr_array_add(owned, children[block->index] = g_ptr_array_new());
    if (block->parent != NULL)
      g_ptr_array_add(children[block->parent->index], block);
  }
  HS_FOREACH (HsBlock, block, *blocks) {
    if (block->parent == NULL)
      write_block(dot, block, children);
  }
}

char *hs_export_dot(const HsScene *scene) {
  GString *dot = g_string_new("digraph ");
  quote(dot, hs_level_title(scene->network));
  g_string_append(dot, " {\n  rankdir=LR;\n  node [shape=box; style=rounded];\n");
  write_blocks(dot, &scene->figure->blocks);
  HS_FOREACH (HsBlock, block, scene->figure->blocks) {
    HS_FOREACH (HsServiceRow, row, block->rows) {
      if (block->kind != HS_BLOCK_BOX)
        break;
      open_edge(dot, row->key, block->key);
      g_string_append(dot, "];\n");
    }
  }
  HS_FOREACH (HsWire, wire, scene->figure->wires)
    write_wire(dot, wire);
  g_string_append(dot, "}\n");
  return g_string_free(dot, FALSE);
}
