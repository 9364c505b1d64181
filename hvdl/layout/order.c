/* Orders each column so that few wires cross. Graphviz knows nothing of where on a box a wire
 * ends, so its order is refined by barycentre sweeps that do. The order of the text is refined
 * likewise, and wins a tie. Boxes that were in the last picture never pass each other. */
#include <math.h>
#include <stdlib.h>

#include "hvdl/layout/part.h"

#define SWEEPS 4
#define GRAPHVIZ_ITEM_LIMIT 600

typedef struct {
  double left, right;
} Ends;

static double end_of(const HsItem *item, double y) {
  return item->position + y / (hs_item_full_height(item) + 1);
}

static Ends ends_of(const HsItemArc *arc) {
  return (Ends){end_of(arc->left, arc->left_y), end_of(arc->right, arc->right_y)};
}

static int compare(double one, double other) {
  return (one > other) - (one < other);
}

static int compare_keys(const void *one, const void *other) {
  const HsItem *a = *(HsItem *const *)one, *b = *(HsItem *const *)other;
  return a->key != b->key ? compare(a->key, b->key) : compare(a->position, b->position);
}

static int compare_earlier(const void *one, const void *other) {
  const HsItem *a = *(HsItem *const *)one, *b = *(HsItem *const *)other;
  return a->earlier_y != b->earlier_y ? compare(a->earlier_y, b->earlier_y)
                                      : compare(a->position, b->position);
}

static int compare_ends(const void *one, const void *other) {
  const Ends *a = one, *b = other;
  return a->left != b->left ? compare(a->left, b->left) : compare(a->right, b->right);
}

static void number(HsList *column) {
  for (guint i = 0; i < column->length; i++)
    ((HsItem *)column->items[i])->position = i;
}

static void keep_earlier_order(HsList *column) {
  g_autoptr(GPtrArray) earlier = g_ptr_array_new();
  HS_FOREACH (HsItem, item, *column) {
    if (!isnan(item->earlier_y))
      g_ptr_array_add(earlier, item);
  }
  g_ptr_array_sort(earlier, compare_earlier);
  for (guint i = 0, next = 0; next < earlier->len; i++) {
    if (!isnan(((HsItem *)column->items[i])->earlier_y))
      column->items[i] = earlier->pdata[next++];
  }
}

static void sort_by_key(HsList *column) {
  if (column->length > 1) {
    qsort(column->items, column->length, sizeof(gpointer), compare_keys);
    keep_earlier_order(column);
  }
  number(column);
}

/* An item with no neighbour on that side stays behind the one above it. */
static void sort_by_neighbours(HsList *column, gboolean rightward) {
  double last = -1;
  HS_FOREACH (HsItem, item, *column) {
    const HsList *arcs = rightward ? &item->before : &item->after;
    double sum = 0;
    HS_FOREACH (HsItemArc, arc, *arcs)
      sum += rightward ? ends_of(arc).left : ends_of(arc).right;
    item->key = last = arcs->length > 0 ? sum / arcs->length : last;
  }
  sort_by_key(column);
}

/* A merge sort by right end, which counts the pairs that were out of order. */
static guint64 count_inversions(Ends *ends, Ends *spare, guint length) {
  if (length < 2)
    return 0;
  guint half = length / 2;
  guint64 count =
      count_inversions(ends, spare, half) + count_inversions(ends + half, spare, length - half);
  for (guint out = 0, low = 0, high = half; out < length; out++) {
    gboolean take_high = low == half || (high < length && ends[high].right < ends[low].right);
    count += take_high ? half - low : 0;
    spare[out] = take_high ? ends[high++] : ends[low++];
  }
  memcpy(ends, spare, length * sizeof(Ends));
  return count;
}

static guint64 count_crossings(const HsLayoutPart *part) {
  g_autoptr(GArray) ends = g_array_new(FALSE, FALSE, sizeof(Ends));
  guint64 count = 0;
  for (guint i = 0; i < part->n_columns; i++) {
    g_array_set_size(ends, 0);
    HS_FOREACH (HsItem, item, part->columns[i]) {
      HS_FOREACH (HsItemArc, arc, item->after) {
        Ends these = ends_of(arc);
        g_array_append_val(ends, these);
      }
    }
    guint length = ends->len;
    if (length < 2)
      continue;
    g_array_sort(ends, compare_ends);
    g_array_set_size(ends, 2 * length);
    count += count_inversions((Ends *)ends->data, (Ends *)ends->data + length, length);
  }
  return count;
}

/* How many fewer crossings there would be among these arcs if their items changed places. */
static int gain_of_exchange(const HsList *upper, const HsList *lower, gboolean before) {
  int gain = 0;
  HS_FOREACH (HsItemArc, one, *upper) {
    HS_FOREACH (HsItemArc, other, *lower) {
      gain += before ? compare(ends_of(one).left, ends_of(other).left)
                     : compare(ends_of(one).right, ends_of(other).right);
    }
  }
  return gain;
}

static void exchange_neighbours(HsList *column) {
  for (guint i = 0; i + 1 < column->length; i++) {
    HsItem *upper = column->items[i], *lower = column->items[i + 1];
    if (!isnan(upper->earlier_y) && !isnan(lower->earlier_y))
      continue;
    int gain = gain_of_exchange(&upper->before, &lower->before, TRUE) +
               gain_of_exchange(&upper->after, &lower->after, FALSE);
    if (gain > 0) {
      column->items[lower->position = i] = lower;
      column->items[upper->position = i + 1] = upper;
    }
  }
}

/* The best order so far is kept in the items' marks. */
static void keep_if_better(HsLayoutPart *part, guint64 *best) {
  guint64 crossings = count_crossings(part);
  if (crossings >= *best)
    return;
  *best = crossings;
  HS_FOREACH (HsItem, item, part->items)
    item->mark = item->position;
}

static void sweep(HsLayoutPart *part, gboolean rightward, gboolean thorough) {
  for (guint i = 1; i < part->n_columns; i++)
    sort_by_neighbours(&part->columns[rightward ? i : part->n_columns - 1 - i], rightward);
  for (guint i = 0; thorough && i < part->n_columns; i++)
    exchange_neighbours(&part->columns[i]);
}

static void sort_columns(HsLayoutPart *part) {
  for (guint i = 0; i < part->n_columns; i++)
    sort_by_key(&part->columns[i]);
}

static void refine(HsLayoutPart *part, gboolean thorough, guint64 *best) {
  sort_columns(part);
  keep_if_better(part, best);
  for (int i = 0; i < (thorough ? 2 * SWEEPS : SWEEPS) && *best > 0; i++) {
    sweep(part, i % 2 == 0, thorough);
    keep_if_better(part, best);
  }
}

void hs_part_order(HsLayoutPart *part) {
  part->columns = HS_NEW_ARRAY(part->arena, HsList, part->n_columns);
  HS_FOREACH (HsItem, item, part->items) {
    item->key = item->position = part->columns[item->column].length;
    hs_list_append(part->arena, &part->columns[item->column], item);
  }
  if (part->items.length <= part->n_columns)
    return;
  gboolean small =
      part->use_graphviz && part->items.length + part->pieces.length <= GRAPHVIZ_ITEM_LIMIT;
  guint64 best = G_MAXUINT64;
  refine(part, small, &best);
  if (small && hs_part_ask_graphviz(part))
    refine(part, small, &best);
  HS_FOREACH (HsItem, item, part->items)
    item->key = item->mark;
  sort_columns(part);
}
