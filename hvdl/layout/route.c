/* Lanes, loops and paths.
 *
 * A wire that turns back goes up an upright track on the right of its source, along a loop over
 * it, leftward through lanes like any other, over its target, and down a track on that one's left.
 * Forward wires with the same end share their lanes, and so converge early. */
#include <math.h>
#include <stdlib.h>

#include "hvdl/layout/part.h"

#define LANE_HEIGHT 16.0
#define LOOP_PITCH 12.0
#define TRACK_PITCH 12.0
#define TRACK_CLEARANCE 6.0
#define LEAST_GAP 10.0
#define WIDEST_GAP 220.0

/* A wire across no more columns than this is always drawn whole. */
#define SHORT_SPAN 8

double hs_item_headroom(const HsItem *item) {
  return item->n_loops > 0 ? item->n_loops * LOOP_PITCH + 6 : 0;
}

double hs_item_full_height(const HsItem *item) {
  return item->height + hs_item_headroom(item);
}

static double track_offset(guint n_tracks) {
  return n_tracks > 0 ? TRACK_CLEARANCE + n_tracks * TRACK_PITCH : 0;
}

static double loop_y(const HsItem *item, guint loop) {
  return hs_item_headroom(item) - (loop + 1) * LOOP_PITCH + 4;
}

static guint span_of(const HsPiece *piece) {
  return abs((int)piece->to->column - (int)piece->from->column);
}

/* The nearer to the top, and the shorter, the further in a loop lies. */
static int compare_loops(gconstpointer one, gconstpointer other) {
  const HsPiece *a = *(HsPiece *const *)one, *b = *(HsPiece *const *)other;
  if (span_of(a) != span_of(b))
    return span_of(a) < span_of(b) ? -1 : 1;
  double difference = a->from_y + a->to_y - b->from_y - b->to_y;
  return (difference > 0) - (difference < 0);
}

/* Innermost first. */
static GPtrArray *list_backward(const HsLayoutPart *part) {
  GPtrArray *backward = g_ptr_array_new();
  HS_FOREACH (HsPiece, piece, part->pieces) {
    if (piece->route.backward)
      g_ptr_array_add(backward, piece);
  }
  g_ptr_array_sort(backward, compare_loops);
  return backward;
}

static void add_loops(HsLayoutPart *part) {
  g_autoptr(GPtrArray) backward = list_backward(part);
  for (guint i = 0; i < backward->len; i++) {
    HsPiece *piece = backward->pdata[i];
    piece->from_loop = piece->from->n_loops++;
    piece->to_loop = piece->from == piece->to ? piece->from_loop : piece->to->n_loops++;
    piece->from_track = ++piece->from->n_right_tracks;
    piece->to_track = ++piece->to->n_left_tracks;
  }
}

static HsItemArc *add_arc(HsLayoutPart *part, HsItemArc value) {
  HsItemArc *arc = hs_arena_copy(part->arena, &value, sizeof value);
  hs_list_append(part->arena, &arc->left->after, arc);
  hs_list_append(part->arena, &arc->right->before, arc);
  return arc;
}

/* Adds a lane in the column before `right`, leading to it. */
static HsItem *add_lane(HsLayoutPart *part, HsItem *right, double right_y, gboolean backward) {
  HsItem *lane = HS_NEW(part->arena, HsItem);
  *lane = (HsItem){
      .kind = HS_LAYOUT_LANE, .height = LANE_HEIGHT, .earlier_y = NAN, .column = right->column - 1};
  hs_list_append(part->arena, &part->items, lane);
  add_arc(part, (HsItemArc){lane, right, LANE_HEIGHT / 2, right_y, backward});
  return lane;
}

/* `lanes` lead to the right end of `whole`, nearest first. They are extended as need be. */
static void thread_piece(HsLayoutPart *part, HsPiece *piece, HsItemArc whole, HsList *lanes) {
  guint needed = span_of(piece) - 1;
  guint lacking = needed > lanes->length ? needed - lanes->length : 0;
  piece->route.cut = lacking > SHORT_SPAN && lacking > *part->allowance;
  if (piece->route.cut)
    return;
  *part->allowance -= lacking;
  piece->n_own_arcs = lanes->length == 0 ? needed + 1 : lacking + 1;
  for (guint i = lanes->length; i < needed; i++) {
    HsItem *lane = i == 0 ? add_lane(part, whole.right, whole.right_y, whole.backward)
                          : add_lane(part, lanes->items[i - 1], LANE_HEIGHT / 2, whole.backward);
    hs_list_append(part->arena, lanes, lane);
  }
  if (needed > 0) {
    whole.right = lanes->items[needed - 1];
    whole.right_y = LANE_HEIGHT / 2;
  }
  piece->first = add_arc(part, whole);
}

static guint hash_end(gconstpointer key) {
  const HsPiece *piece = key;
  return g_direct_hash(piece->to) + (guint)piece->to_y;
}

static gboolean same_end(gconstpointer one, gconstpointer other) {
  const HsPiece *a = one, *b = other;
  return a->to == b->to && a->to_y == b->to_y;
}

void hs_part_add_lanes(HsLayoutPart *part) {
  g_autoptr(GHashTable) shared = g_hash_table_new(hash_end, same_end);
  add_loops(part);
  HS_FOREACH (HsPiece, piece, part->pieces) {
    HsItem *from = piece->from, *to = piece->to;
    if (from == to)
      continue;
    if (piece->route.backward) {
      HsItemArc whole = {to, from, loop_y(to, piece->to_loop), loop_y(from, piece->from_loop),
                         TRUE};
      thread_piece(part, piece, whole, &(HsList){0});
      continue;
    }
    HsList *lanes = g_hash_table_lookup(shared, piece);
    if (lanes == NULL)
      g_hash_table_insert(shared, piece, lanes = HS_NEW(part->arena, HsList));
    HsItemArc whole = {from, to, hs_item_headroom(from) + piece->from_y,
                       hs_item_headroom(to) + piece->to_y, FALSE};
    thread_piece(part, piece, whole, lanes);
  }
}

typedef struct {
  double start, end;
} Column;

static double gap_after(const HsList *column) {
  double rise = 0;
  HS_FOREACH (HsItem, item, *column) {
    HS_FOREACH (HsItemArc, arc, item->after)
      rise = MAX(rise, fabs(item->y + arc->left_y - arc->right->y - arc->right_y));
  }
  return rise == 0 ? LEAST_GAP : round(MIN(WIDEST_GAP, 18 + 6.5 * sqrt(rise)));
}

/* Returns the width of the column. */
static double align_column(const HsList *column, double start) {
  double left = 0, right = 0, width = 0;
  HS_FOREACH (HsItem, item, *column) {
    double own_left = item->left + track_offset(item->n_left_tracks);
    double own_right = item->right + track_offset(item->n_right_tracks);
    width = MAX(width, own_left + own_right);
    if (item->kind != HS_LAYOUT_FRAME) {
      left = MAX(left, own_left);
      right = MAX(right, own_right);
    }
  }
  HS_FOREACH (HsItem, item, *column) {
    gboolean framed = item->kind == HS_LAYOUT_FRAME;
    item->x = start + (framed ? item->left + track_offset(item->n_left_tracks) : left);
  }
  return MAX(width, left + right);
}

static Column *place_columns(HsLayoutPart *part) {
  Column *columns = HS_NEW_ARRAY(part->arena, Column, part->n_columns);
  double x = 0;
  for (guint i = 0; i < part->n_columns; i++) {
    columns[i] = (Column){x, x + align_column(&part->columns[i], x)};
    part->width = columns[i].end;
    x = columns[i].end + gap_after(&part->columns[i]);
  }
  return columns;
}

static HsPoint start_of(const HsPiece *piece) {
  const HsItem *item = piece->from;
  return (HsPoint){item->x + item->right, item->y + hs_item_headroom(item) + piece->from_y};
}

static HsPoint end_of(const HsPiece *piece) {
  const HsItem *item = piece->to;
  return (HsPoint){item->x - item->left, item->y + hs_item_headroom(item) + piece->to_y};
}

static void route_forward(HsLayoutPart *part, HsPiece *piece, const Column *columns) {
  GArray *path = piece->route.path;
  guint n_arcs = span_of(piece);
  guint shared = n_arcs - piece->n_own_arcs;
  piece->route.partial = shared > SHORT_SPAN && shared > *part->allowance;
  *part->allowance -= piece->route.partial ? 0 : shared;
  const HsItemArc *arc = piece->first;
  for (guint i = 0; i < (piece->route.partial ? piece->n_own_arcs : n_arcs); i++) {
    if (i > 0)
      arc = arc->right->after.items[0];
    hs_path_line_to(path, columns[arc->left->column].end, arc->left->y + arc->left_y);
    hs_path_sweep_to(path, columns[arc->right->column].start, arc->right->y + arc->right_y);
  }
  if (!piece->route.partial)
    hs_path_line_to(path, end_of(piece).x, end_of(piece).y);
}

/* Claims the height `y` for a lane, or for a loop over an item, if nothing is in the way. An item's
 * mark counts its loops that have been raised, outermost first, and its key is the last height. */
static gboolean claim(const HsLayoutPart *part, HsItem *item, guint loop, double y) {
  const HsItem *above =
      item->position > 0 ? part->columns[item->column].items[item->position - 1] : NULL;
  if ((item->kind != HS_LAYOUT_LANE && loop + 1 + item->mark != item->n_loops) ||
      (item->mark > 0 && y < item->key + LOOP_PITCH) ||
      (above != NULL && y < above->y + hs_item_full_height(above) + LOOP_PITCH / 2))
    return FALSE;
  item->mark++;
  item->key = y;
  return TRUE;
}

/* Makes a wire that turns back as level as there is room for, by raising its lower parts. */
static void level_backward(const HsLayoutPart *part, const HsPiece *piece) {
  double top = G_MAXDOUBLE;
  HsItemArc *arc = piece->first;
  if (arc == NULL)
    return;
  for (;; arc = arc->right->after.items[0]) {
    top = MIN(top, MIN(arc->left->y + arc->left_y, arc->right->y + arc->right_y));
    if (arc->right == piece->from)
      break;
  }
  if (claim(part, piece->to, piece->to_loop, top))
    piece->first->left_y = top - piece->to->y;
  for (arc = piece->first; arc->right != piece->from; arc = arc->right->after.items[0]) {
    if (claim(part, arc->right, 0, top))
      arc->right->y = top - arc->right_y;
  }
  if (claim(part, piece->from, piece->from_loop, top))
    arc->right_y = top - piece->from->y;
}

static void route_backward(HsPiece *piece, const Column *columns) {
  GArray *path = piece->route.path;
  guint n_arcs = span_of(piece);
  g_autofree const HsItemArc **arcs = g_new(const HsItemArc *, n_arcs);
  for (guint i = 0; i < n_arcs; i++)
    arcs[i] = i == 0 ? piece->first : arcs[i - 1]->right->after.items[0];
  double over = n_arcs > 0 ? arcs[n_arcs - 1]->right_y : loop_y(piece->from, piece->from_loop);
  hs_path_turn_to(path, start_of(piece).x + track_offset(piece->from_track), piece->from->x,
                  piece->from->y + over);
  for (guint i = n_arcs; i-- > 0;) {
    const HsItemArc *arc = arcs[i];
    hs_path_line_to(path, columns[arc->right->column].start, arc->right->y + arc->right_y);
    hs_path_sweep_to(path, columns[arc->left->column].end, arc->left->y + arc->left_y);
  }
  HsPoint end = end_of(piece);
  hs_path_turn_to(path, end.x - track_offset(piece->to_track), end.x, end.y);
}

void hs_part_route(HsLayoutPart *part) {
  g_autoptr(GPtrArray) backward = list_backward(part);
  HS_FOREACH (HsItem, item, part->items)
    item->mark = 0;
  for (guint i = backward->len; i-- > 0;)
    level_backward(part, backward->pdata[i]);
  const Column *columns = place_columns(part);
  HS_FOREACH (HsPiece, piece, part->pieces) {
    HsPoint start = start_of(piece);
    piece->route.path = hs_arena_adopt(part->arena, hs_path_new(), (GDestroyNotify)g_array_unref);
    hs_path_line_to(piece->route.path, start.x, start.y);
    if (piece->route.cut)
      hs_path_line_to(piece->route.path, columns[piece->from->column].end + LEAST_GAP, start.y);
    else if (piece->route.backward)
      route_backward(piece, columns);
    else
      route_forward(part, piece, columns);
  }
}
