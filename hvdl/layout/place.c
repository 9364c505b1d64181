/* Gives each item its height on the page. In sweeps across the columns, each item wishes to be
 * level with the median of its neighbours on one side. Items whose wishes collide move as one run
 * (pooling adjacent violators), to where its most insistent members wish. */
#include <math.h>

#include "hvdl/layout/part.h"

#define ROUNDS 3

/* A wire that is out of level by less than this looks like a mistake. */
#define KINK 14.0
#define LANE_GIVE 4.0

typedef struct {
  guint first;
  int weight;
  double sum;
  guint count;
} Run;

static int compare_doubles(gconstpointer one, gconstpointer other) {
  double a = *(const double *)one, b = *(const double *)other;
  return (a > b) - (a < b);
}

/* The top at which an item would make this arc level. */
static double level_top(const HsItem *item, const HsItemArc *arc) {
  return arc->right == item ? arc->left->y + arc->left_y - arc->right_y
                            : arc->right->y + arc->right_y - arc->left_y;
}

static double wish(const HsItem *item, const HsList *arcs, GArray *tops) {
  if (arcs->length == 0)
    return item->y;
  gboolean any_forward = FALSE;
  HS_FOREACH (HsItemArc, arc, *arcs)
    any_forward |= !arc->backward;
  g_array_set_size(tops, 0);
  HS_FOREACH (HsItemArc, arc, *arcs) {
    double top = level_top(item, arc);
    if (!arc->backward || !any_forward)
      g_array_append_val(tops, top);
  }
  g_array_sort(tops, compare_doubles);
  const double *values = (const double *)tops->data;
  return (values[(tops->len - 1) / 2] + values[tops->len / 2]) / 2;
}

static int insistence(const HsList *arcs) {
  if (arcs->length == 0)
    return 0;
  const HsItemArc *arc = arcs->items[0];
  if (arc->backward && arcs->length == 1)
    return 0;
  return arc->left->kind == HS_LAYOUT_LANE && arc->right->kind == HS_LAYOUT_LANE ? 2 : 1;
}

static void push_run(GArray *runs, Run run) {
  while (runs->len > 0) {
    Run above = g_array_index(runs, Run, runs->len - 1);
    if (above.sum / above.count <= run.sum / run.count)
      break;
    if (above.weight == run.weight)
      run = (Run){0, run.weight, run.sum + above.sum, run.count + above.count};
    else if (above.weight > run.weight)
      run = above;
    run.first = above.first;
    g_array_set_size(runs, runs->len - 1);
  }
  g_array_append_val(runs, run);
}

/* An item's key is its top when its column is packed tight. */
static void settle(const HsList *column, gboolean rightward, GArray *runs, GArray *tops) {
  g_array_set_size(runs, 0);
  HS_FOREACH (HsItem, item, *column) {
    const HsList *arcs = rightward ? &item->before : &item->after;
    int weight = insistence(arcs);
    if (arcs->length == 0)
      arcs = rightward ? &item->after : &item->before;
    /* An item with no wire at all closes up to the one above it. */
    gboolean loose = arcs->length == 0 && runs->len > 0;
    double shift = loose ? -G_MAXFLOAT : wish(item, arcs, tops) - item->key;
    push_run(runs, (Run){item->position, loose ? -1 : weight, shift, 1});
  }
  guint end = column->length;
  for (guint i = runs->len; i-- > 0;) {
    Run run = g_array_index(runs, Run, i);
    for (; end > run.first; end--) {
      HsItem *item = column->items[end - 1];
      item->y = item->key + round(run.sum / run.count);
    }
  }
}

/* A lane can give up some of its margin to a box. */
static gboolean clears(const HsItem *upper, double upper_top, const HsItem *lower, double top) {
  double give = (upper->kind == HS_LAYOUT_LANE) != (lower->kind == HS_LAYOUT_LANE) ? LANE_GIVE : 0;
  return upper_top + hs_item_full_height(upper) - give <= top;
}

static gboolean has_room(const HsList *column, const HsItem *item, double top) {
  guint at = item->position;
  const HsItem *above = at > 0 ? column->items[at - 1] : NULL;
  const HsItem *below = at + 1 < column->length ? column->items[at + 1] : NULL;
  return (above == NULL || clears(above, above->y, item, top)) &&
         (below == NULL || clears(item, top, below, below->y));
}

static void remove_kink(const HsList *column, HsItem *item, const HsList *arcs) {
  double best = item->y + KINK;
  HS_FOREACH (HsItemArc, arc, *arcs) {
    if (fabs(level_top(item, arc) - item->y) < fabs(best - item->y))
      best = level_top(item, arc);
  }
  if (fabs(best - item->y) < KINK && has_room(column, item, best))
    item->y = best;
}

static gboolean any_level(const HsItem *item, const HsList *arcs) {
  HS_FOREACH (HsItemArc, arc, *arcs) {
    if (fabs(level_top(item, arc) - item->y) < KINK)
      return TRUE;
  }
  return FALSE;
}

static void finish(HsLayoutPart *part, GArray *tops) {
  for (guint i = 1; i < part->n_columns; i++) {
    HS_FOREACH (HsItem, item, part->columns[i])
      remove_kink(&part->columns[i], item, &item->before);
  }
  /* What nothing leads to can follow what it leads to, at no cost on its left. */
  for (guint i = part->n_columns; i-- > 0;) {
    HS_FOREACH (HsItem, item, part->columns[i]) {
      if (item->before.length > 0 && !any_level(item, &item->before))
        remove_kink(&part->columns[i], item, &item->after);
      if (item->before.length > 0)
        continue;
      double top = round(wish(item, &item->after, tops));
      gboolean converges =
          item->after.length == 1 && ((HsItemArc *)item->after.items[0])->right->before.length > 1;
      if (!converges && has_room(&part->columns[i], item, top))
        item->y = top;
      remove_kink(&part->columns[i], item, &item->after);
    }
  }
}

static void normalise(HsLayoutPart *part) {
  double top = G_MAXDOUBLE;
  HS_FOREACH (HsItem, item, part->items)
    top = MIN(top, item->y);
  HS_FOREACH (HsItem, item, part->items) {
    item->y -= top;
    part->height = MAX(part->height, item->y + hs_item_full_height(item));
  }
}

void hs_part_place(HsLayoutPart *part) {
  g_autoptr(GArray) runs = g_array_new(FALSE, FALSE, sizeof(Run));
  g_autoptr(GArray) tops = g_array_new(FALSE, FALSE, sizeof(double));
  for (guint i = 0; i < part->n_columns; i++) {
    double top = 0;
    HS_FOREACH (HsItem, item, part->columns[i]) {
      item->y = item->key = top;
      top += hs_item_full_height(item);
    }
  }
  for (int round = 0; round < ROUNDS; round++) {
    for (guint i = part->n_columns - 1; i-- > 0;)
      settle(&part->columns[i], FALSE, runs, tops);
    for (guint i = 1; i < part->n_columns; i++)
      settle(&part->columns[i], TRUE, runs, tops);
  }
  finish(part, tops);
  normalise(part);
}
