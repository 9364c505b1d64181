/* The size of each block. A block holds, from left to right: the labelled arrow of each service
 * that it provides, its upright line, and the start of each wire with its marks. */
#include <math.h>

#include "hvdl/scene/figure.h"
#include "hvdl/scene/words.h"

#define LEAST_STUB 96.0
#define STUB_STEP 8.0
#define LEAST_BOX 72.0

/* A label sits above its arrow, so the arrow is this far below the middle of its slot. */
#define SAG 4.0

#define CAPTION_HEIGHT 16.0
#define FAN_WIDTH 26.0
#define MARKS_WIDTH 34.0
#define MOST_HEADS 3

guint hs_row_heads(const HsServiceRow *row) {
  if (row->sharing != HS_NET_DISTRIBUTED || row->imported)
    return 1;
  return CLAMP(row->degree, 2, MOST_HEADS);
}

static double stub_for(const HsServiceRow *row) {
  double extras = 32 + (row->sharing == HS_NET_SYNCHRONIZED ? 24 : 0) +
                  (hs_row_heads(row) > 1 ? 36 : 0) + (row->exported ? 14 : 0) +
                  (row->imported ? 14 : 0);
  double least = LEAST_STUB + (extras > 46 ? extras - 46 : 0);
  return MAX(least,
             STUB_STEP * ceil((hs_words_width(row->label, HS_LABEL_SIZE) + extras) / STUB_STEP));
}

static double place_wires(const HsList *wires, double centre) {
  for (guint i = 0; i < wires->length; i++)
    ((HsWire *)wires->items[i])->y = centre + (i - (wires->length - 1) / 2.0) * HS_PITCH;
  return wires->length * HS_PITCH;
}

static double row_height(const HsServiceRow *row) {
  double heads = HS_PITCH + (hs_row_heads(row) - 1) * HS_HEAD_PITCH;
  return MAX(heads, row->wires.length * HS_PITCH);
}

/* Returns the bottom of the last row. */
static double place_rows(HsBlock *block, double y) {
  const HsServiceRow *above = NULL;
  HS_FOREACH (HsServiceRow, row, block->rows) {
    if (row->sharing == HS_NET_SYNCHRONIZED && block->kind != HS_BLOCK_BOX && row->degree > 0)
      y += 12;
    if (block->kind == HS_BLOCK_ALTERNATION && above != NULL && above->level != row->level &&
        above->service->bunch->services.length + row->service->bunch->services.length > 2)
      y += 8;
    row->y = y + row_height(row) / 2 + SAG;
    place_wires(&row->wires, row->y);
    y += row_height(row);
    above = row;
  }
  return y;
}

static void measure_wires(HsBlock *block, const HsList *wires, double *tags) {
  HS_FOREACH (HsWire, wire, *wires) {
    if (wire->row != NULL && wires->length > 1 && block->rows.length > 1)
      block->reach.fan = FAN_WIDTH;
    if (wire->row != NULL && wires->length > 1)
      block->reach.marks = MARKS_WIDTH;
    else if (wire->link != NULL && wire->link->interleaved)
      block->reach.marks = MAX(block->reach.marks, 16);
    if (wire->tag != NULL)
      *tags = MAX(*tags, ceil(hs_words_width(wire->tag, HS_CAPTION_SIZE)) + 10);
  }
}

static void measure_reach(HsBlock *block) {
  HsBlockExtent *reach = &block->reach;
  double tags = 0;
  measure_wires(block, &block->wires, &tags);
  HS_FOREACH (HsServiceRow, row, block->rows) {
    reach->stub = MAX(reach->stub, stub_for(row));
    measure_wires(block, &row->wires, &tags);
  }
  reach->marks += reach->fan;
  reach->left = reach->stub + 2;
  reach->right = reach->body + MAX(8, reach->marks + tags);
}

static void measure_box(HsBlock *block) {
  block->reach.body = MAX(LEAST_BOX, ceil(hs_words_width(block->caption, HS_LABEL_SIZE)) + 28);
  double rows = place_rows(block, 0);
  double height = MAX(HS_PITCH, MAX(rows, block->wires.length * HS_PITCH));
  double margin = 4;
  place_rows(block, margin + (height - rows) / 2);
  place_wires(&block->wires, margin + height / 2 + SAG);
  block->top = margin + SAG - 4;
  block->bottom = margin + SAG + height + 4;
  block->height = block->bottom + 6;
  measure_reach(block);
}

static void measure_line(HsBlock *block) {
  double y = block->kind == HS_BLOCK_ALTERNATION ? 14 : 0;
  block->top = y + SAG + 2;
  y = place_rows(block, y);
  y += place_wires(&block->wires, y + block->wires.length * HS_PITCH / 2 + SAG);
  block->bottom = y + SAG - 2;
  const HsServiceRow *first = block->rows.length > 0 ? block->rows.items[0] : NULL;
  gboolean slight = block->kind == HS_BLOCK_LONE && first->wires.length + block->wires.length == 0;
  block->height = y + (slight ? 0 : 8);
  measure_reach(block);
  if (block->caption == NULL)
    return;
  double half = ceil(hs_words_width(block->caption, HS_CAPTION_SIZE) / 2) + 4;
  block->reach.left = MAX(block->reach.left, half);
  block->reach.right = MAX(block->reach.right, half);
  block->height += CAPTION_HEIGHT;
}

static void measure_frame(HsBlock *block) {
  block->reach.left = block->reach.right = HS_FRAME_MARGIN;
  block->top = block->bottom = HS_FRAME_MARGIN;
  if (block->kind == HS_BLOCK_FRAME) {
    block->reach.body = ceil(hs_words_width(block->caption, HS_LABEL_SIZE));
    block->top = HS_FRAME_HEADING + 4;
    return;
  }
  block->reach.body = ceil(hs_words_width(block->count, HS_LABEL_SIZE));
  block->reach.right += 3 * HS_STACK_STEP + 14;
  block->top = HS_FRAME_HEADING;
  block->bottom += 2 * HS_STACK_STEP;
}

void hs_figure_measure(HsFigure *figure) {
  HS_FOREACH (HsBlock, block, figure->blocks) {
    if (hs_block_is_frame(block)) {
      measure_frame(block);
    } else if (block->kind == HS_BLOCK_BOX) {
      measure_box(block);
    } else if (block->kind == HS_BLOCK_TERMINAL) {
      block->reach = (HsBlockExtent){.left = 2, .right = 2};
      if (((HsWire *)block->wires.items[0])->to->exported)
        block->reach.left = 16;
      block->height = HS_PITCH;
      place_wires(&block->wires, HS_PITCH / 2 + SAG);
    } else {
      measure_line(block);
    }
  }
}
