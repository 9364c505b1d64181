/* Gives each item its column. A depth-first search puts the items in an order that only the wires
 * closing a circuit run against; those are turned back, and the rest is a longest-path layering. */
#include "hvdl/layout/part.h"

typedef struct {
  HsItem *item;
  guint next;
} Visit;

static void search(HsItem *root, GArray *stack, GPtrArray *finished) {
  if (root->mark)
    return;
  root->mark = TRUE;
  g_array_append_val(stack, ((Visit){root, 0}));
  while (stack->len > 0) {
    Visit *visit = &g_array_index(stack, Visit, stack->len - 1);
    if (visit->next == visit->item->pieces.length) {
      g_ptr_array_add(finished, visit->item);
      g_array_set_size(stack, stack->len - 1);
      continue;
    }
    HsItem *to = ((HsPiece *)visit->item->pieces.items[visit->next++])->to;
    if (!to->mark) {
      to->mark = TRUE;
      g_array_append_val(stack, ((Visit){to, 0}));
    }
  }
}

/* Returns the items, rightmost first, and marks each with its index there. */
static GPtrArray *sort_items(HsLayoutPart *part) {
  g_autoptr(GArray) stack = g_array_new(FALSE, FALSE, sizeof(Visit));
  GPtrArray *finished = g_ptr_array_sized_new(part->items.length);
  HS_FOREACH (HsItem, item, part->items)
    item->mark = FALSE;
  HS_FOREACH (HsPiece, piece, part->pieces) {
    if (piece->route.backward && piece->from != piece->to)
      search(piece->to, stack, finished);
  }
  HS_FOREACH (HsItem, item, part->items)
    search(item, stack, finished);
  for (guint i = 0; i < finished->len; i++)
    ((HsItem *)finished->pdata[i])->mark = i;
  return finished;
}

/* For each item, by its mark, the items that must stand to its right. Sets each key to how many
 * more of those it has than items to its left. */
static HsList *orient(HsLayoutPart *part) {
  HsList *followers = HS_NEW_ARRAY(part->arena, HsList, part->items.length);
  HS_FOREACH (HsItem, item, part->items)
    item->key = 0;
  HS_FOREACH (HsPiece, piece, part->pieces) {
    piece->route.backward = piece->from->mark <= piece->to->mark;
    if (piece->from == piece->to)
      continue;
    HsItem *left = piece->route.backward ? piece->to : piece->from;
    HsItem *right = piece->route.backward ? piece->from : piece->to;
    hs_list_append(part->arena, &followers[left->mark], right);
    left->key++;
    right->key--;
  }
  return followers;
}

static guint count_gates(const HsLayoutPart *part, HsLayoutItemKind kind) {
  guint count = 0;
  HS_FOREACH (HsItem, item, part->items)
    count += item->kind == kind;
  return count;
}

static void push_right(HsLayoutPart *part, const GPtrArray *sorted, const HsList *followers) {
  guint first = count_gates(part, HS_LAYOUT_ENTRANCE) > 0;
  guint last = first;
  HS_FOREACH (HsItem, item, part->items)
    item->column = item->kind == HS_LAYOUT_ENTRANCE ? 0 : first;
  for (guint i = sorted->len; i-- > 0;) {
    HsItem *item = sorted->pdata[i];
    HS_FOREACH (HsItem, follower, followers[i])
      follower->column = MAX(follower->column, item->column + 1);
    if (item->kind != HS_LAYOUT_EXIT)
      last = MAX(last, item->column);
  }
  HS_FOREACH (HsItem, item, part->items) {
    if (item->kind == HS_LAYOUT_EXIT)
      item->column = last + 1;
  }
  part->n_columns = last + 1 + (count_gates(part, HS_LAYOUT_EXIT) > 0);
}

/* Moves an item up to its followers where that shortens more wires than it lengthens. */
static void pull_right(const GPtrArray *sorted, const HsList *followers) {
  for (guint i = 0; i < sorted->len; i++) {
    HsItem *item = sorted->pdata[i];
    if (item->key <= 0 || item->kind == HS_LAYOUT_ENTRANCE)
      continue;
    guint nearest = G_MAXUINT;
    HS_FOREACH (HsItem, follower, followers[i])
      nearest = MIN(nearest, follower->column);
    item->column = nearest - 1;
  }
}

void hs_part_rank(HsLayoutPart *part) {
  g_autoptr(GPtrArray) sorted = sort_items(part);
  const HsList *followers = orient(part);
  push_right(part, sorted, followers);
  pull_right(sorted, followers);
}
