/* Frames and parts. A wire is cut into pieces at each frame that it leaves or enters. Frames are
 * laid out innermost first, and each is then a box with fixed ends in the level around it. The top
 * level is split into connected parts, which are laid out separately and stacked in the order of
 * their first boxes. */
#include <math.h>

#include "hvdl/layout/part.h"

#define PART_GAP 14.0
#define STACK_GAP 56.0
#define LEAST_STACK_HEIGHT 900.0
#define GATE_HEIGHT 16.0
#define LANE_ALLOWANCE 60000

typedef struct {
  HsLayoutPart part;
  HsPoint origin;
  GHashTable *entrances; /* By the wire's end. */
} Level;

typedef struct {
  HsPiece *piece;
  int frame; /* The level in which it lies. */
} Leg;

typedef struct {
  HsArena *arena;
  const HsLayoutBox *boxes;
  guint n_boxes;
  HsItem *items;
  guint *depths;
  Level *levels; /* By the index of the frame; the top level is at -1. */
  GArray *legs;
  gint64 allowance;
} Builder;

static void init_part(Builder *builder, HsLayoutPart *part) {
  *part = (HsLayoutPart){.arena = builder->arena,
                         .use_graphviz = builder->n_boxes <= HS_LAYOUT_GRAPHVIZ_LIMIT,
                         .allowance = &builder->allowance};
}

static void add_boxes(Builder *builder) {
  init_part(builder, &builder->levels[-1].part);
  for (guint i = 0; i < builder->n_boxes; i++) {
    const HsLayoutBox *box = &builder->boxes[i];
    builder->items[i] = (HsItem){.kind = box->is_frame ? HS_LAYOUT_FRAME : HS_LAYOUT_BOX,
                                 .left = box->left,
                                 .right = box->right,
                                 .height = box->height,
                                 .earlier_y = box->earlier_y};
    builder->depths[i] = box->parent < 0 ? 0 : builder->depths[box->parent] + 1;
    init_part(builder, &builder->levels[i].part);
    hs_list_append(builder->arena, &builder->levels[box->parent].part.items, &builder->items[i]);
  }
}

static HsItem *add_gate(Builder *builder, int frame, HsLayoutItemKind kind) {
  HsItem *gate = HS_NEW(builder->arena, HsItem);
  *gate = (HsItem){.kind = kind, .height = GATE_HEIGHT, .earlier_y = NAN};
  hs_list_append(builder->arena, &builder->levels[frame].part.items, gate);
  return gate;
}

static guint hash_end(gconstpointer key) {
  const HsLayoutWire *wire = key;
  return wire->to * 31 + (guint)wire->to_y;
}

static gboolean same_end(gconstpointer one, gconstpointer other) {
  const HsLayoutWire *a = one, *b = other;
  return a->to == b->to && a->to_y == b->to_y;
}

static HsItem *entrance_for(Builder *builder, int frame, const HsLayoutWire *wire) {
  Level *level = &builder->levels[frame];
  if (level->entrances == NULL)
    level->entrances = hs_arena_adopt(builder->arena, g_hash_table_new(hash_end, same_end),
                                      (GDestroyNotify)g_hash_table_unref);
  HsItem *gate = g_hash_table_lookup(level->entrances, wire);
  if (gate == NULL) {
    gate = add_gate(builder, frame, HS_LAYOUT_ENTRANCE);
    g_hash_table_insert(level->entrances, (gpointer)wire, gate);
  }
  return gate;
}

static void add_leg(Builder *builder, guint index, int frame, HsPiece value) {
  HsPiece *piece = hs_arena_copy(builder->arena, &value, sizeof value);
  hs_list_append(builder->arena, &piece->from->pieces, piece);
  hs_list_append(builder->arena, &builder->levels[frame].part.pieces, piece);
  g_array_insert_val(builder->legs, index, ((Leg){piece, frame}));
}

/* Works inward from both ends, until they are in one level. */
static void cut_wire(Builder *builder, const HsLayoutWire *wire) {
  const HsLayoutBox *boxes = builder->boxes;
  int from = (int)wire->from, to = (int)wire->to;
  HsPiece rest = {.from_y = wire->from_y, .to_y = wire->to_y, .route.backward = wire->backward};
  guint middle = builder->legs->len;
  while (boxes[from].parent != boxes[to].parent) {
    HsPiece piece = {.from_y = GATE_HEIGHT / 2, .to_y = GATE_HEIGHT / 2};
    if (builder->depths[from] >= builder->depths[to]) {
      piece.from = &builder->items[from];
      piece.from_y = rest.from_y;
      piece.from_gate = rest.from_gate;
      from = boxes[from].parent;
      rest.from_gate = piece.to = add_gate(builder, from, HS_LAYOUT_EXIT);
      add_leg(builder, middle++, from, piece);
    } else {
      piece.to = &builder->items[to];
      piece.to_y = rest.to_y;
      piece.to_gate = rest.to_gate;
      to = boxes[to].parent;
      rest.to_gate = piece.from = entrance_for(builder, to, wire);
      add_leg(builder, middle, to, piece);
    }
  }
  rest.from = &builder->items[from];
  rest.to = &builder->items[to];
  if (!boxes[wire->to].is_frame)
    add_leg(builder, middle, boxes[from].parent, rest);
}

static double gate_y(const Builder *builder, const HsItem *frame, const HsItem *gate) {
  return builder->boxes[frame - builder->items].top + gate->y + GATE_HEIGHT / 2;
}

static void lay_out_part(const Builder *builder, HsLayoutPart *part) {
  HS_FOREACH (HsPiece, piece, part->pieces) {
    if (piece->from_gate != NULL)
      piece->from_y = gate_y(builder, piece->from, piece->from_gate);
    if (piece->to_gate != NULL)
      piece->to_y = gate_y(builder, piece->to, piece->to_gate);
  }
  hs_part_rank(part);
  hs_part_add_lanes(part);
  hs_part_order(part);
  hs_part_place(part);
  hs_part_route(part);
}

static void lay_out_frame(Builder *builder, guint index) {
  const HsLayoutBox *box = &builder->boxes[index];
  HsLayoutPart *part = &builder->levels[index].part;
  lay_out_part(builder, part);
  builder->items[index].right = MAX(part->width, box->least_width) + box->right;
  builder->items[index].height = box->top + part->height + box->bottom;
}

static HsItem *group_of(HsItem *item) {
  while (item->group != item)
    item = item->group = item->group->group;
  return item;
}

static HsList split_top_level(Builder *builder) {
  const HsLayoutPart *whole = &builder->levels[-1].part;
  HS_FOREACH (HsItem, item, whole->items)
    item->group = item;
  HS_FOREACH (HsPiece, piece, whole->pieces) {
    HsItem *one = group_of(piece->from), *other = group_of(piece->to);
    MAX(one, other)->group = MIN(one, other);
  }
  HsList parts = {0};
  HS_FOREACH (HsItem, item, whole->items) {
    if (group_of(item) == item) {
      item->mark = parts.length;
      hs_list_append(builder->arena, &parts, HS_NEW(builder->arena, HsLayoutPart));
      init_part(builder, parts.items[item->mark]);
    }
    HsLayoutPart *part = parts.items[group_of(item)->mark];
    hs_list_append(builder->arena, &part->items, item);
    HS_FOREACH (HsPiece, piece, item->pieces)
      hs_list_append(builder->arena, &part->pieces, piece);
  }
  return parts;
}

static void move_part(HsLayoutPart *part, HsPoint offset) {
  HS_FOREACH (HsItem, item, part->items) {
    item->x += offset.x;
    item->y += offset.y;
  }
  HS_FOREACH (HsPiece, piece, part->pieces) {
    for (guint i = 0; i < piece->route.path->len; i++) {
      HsPoint *point = &g_array_index(piece->route.path, HsPoint, i);
      *point = (HsPoint){point->x + offset.x, point->y + offset.y};
    }
  }
}

/* One stack, unless that would be far taller than a page of the same area. */
static void stack_parts(const HsList *parts, HsLayout *layout) {
  double area = 0;
  HS_FOREACH (HsLayoutPart, part, *parts)
    area += (part->width + STACK_GAP) * (part->height + PART_GAP);
  double limit = MAX(LEAST_STACK_HEIGHT, sqrt(area));
  HsPoint at = {0, 0};
  HS_FOREACH (HsLayoutPart, part, *parts) {
    if (at.y > limit)
      at = (HsPoint){layout->width + STACK_GAP, 0};
    move_part(part, at);
    layout->width = MAX(layout->width, at.x + part->width);
    layout->height = MAX(layout->height, at.y + part->height);
    at.y += part->height + PART_GAP;
  }
}

static void collect_rects(Builder *builder, HsLayout *layout) {
  for (guint i = 0; i < builder->n_boxes; i++) {
    const HsItem *item = &builder->items[i];
    HsPoint origin = builder->levels[builder->boxes[i].parent].origin;
    HsRect rect = {origin.x + item->x - item->left, origin.y + item->y + hs_item_headroom(item),
                   item->left + item->right, item->height};
    layout->rects[i] = rect;
    builder->levels[i].origin = (HsPoint){rect.x + item->left, rect.y + builder->boxes[i].top};
  }
}

static HsLayoutRoute join_legs(const Builder *builder, guint first, guint end) {
  HsLayoutRoute route = {.path = hs_path_new()};
  for (guint i = first; i < end && !route.partial && !route.cut; i++) {
    Leg leg = g_array_index(builder->legs, Leg, i);
    hs_path_append(route.path, leg.piece->route.path, builder->levels[leg.frame].origin);
    route.backward |= leg.piece->route.backward;
    route.partial = leg.piece->route.partial;
    route.cut = leg.piece->route.cut;
  }
  return route;
}

HsLayout *hs_layout_new(const HsLayoutBox *boxes, guint n_boxes, const HsLayoutWire *wires,
                        guint n_wires) {
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autoptr(GArray) legs = g_array_new(FALSE, FALSE, sizeof(Leg));
  Builder builder = {arena,
                     boxes,
                     n_boxes,
                     HS_NEW_ARRAY(arena, HsItem, n_boxes + 1),
                     HS_NEW_ARRAY(arena, guint, n_boxes + 1),
                     HS_NEW_ARRAY(arena, Level, n_boxes + 1) + 1,
                     legs,
                     LANE_ALLOWANCE};
  add_boxes(&builder);
  guint *first_legs = HS_NEW_ARRAY(arena, guint, n_wires + 1);
  for (guint i = 0; i < n_wires; i++) {
    cut_wire(&builder, &wires[i]);
    first_legs[i + 1] = legs->len;
  }
  for (guint i = n_boxes; i-- > 0;) {
    if (boxes[i].is_frame)
      lay_out_frame(&builder, i);
  }
  HsList parts = split_top_level(&builder);
  HS_FOREACH (HsLayoutPart, part, parts)
    lay_out_part(&builder, part);

  HsLayout *layout = g_atomic_rc_box_new0(HsLayout);
  layout->rects = g_new(HsRect, n_boxes);
  layout->routes = g_new(HsLayoutRoute, n_wires);
  layout->n_routes = n_wires;
  stack_parts(&parts, layout);
  collect_rects(&builder, layout);
  for (guint i = 0; i < n_wires; i++)
    layout->routes[i] = join_legs(&builder, first_legs[i], first_legs[i + 1]);
  return layout;
}

HsLayout *hs_layout_ref(HsLayout *layout) {
  return g_atomic_rc_box_acquire(layout);
}

static void clear_layout(gpointer data) {
  HsLayout *layout = data;
  for (guint i = 0; i < layout->n_routes; i++)
    g_array_unref(layout->routes[i].path);
  g_free(layout->routes);
  g_free(layout->rects);
}

void hs_layout_unref(HsLayout *layout) {
  g_atomic_rc_box_release_full(layout, clear_layout);
}
