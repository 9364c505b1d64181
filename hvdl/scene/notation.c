/* Services are arrows, and components are upright lines. No meaning rests on colour alone: sharing
 * converges, feedback runs backward, priority has an arrowhead, and a breach is dashed. */
#include "hvdl/scene/notation.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#include "hvdl/scene/pen.h"
#include "hvdl/scene/words.h"

#define STROKE 2.0
#define HEAD_LENGTH 11.0
#define HEAD_HALF_WIDTH 5.5
#define TICK_HALF_HEIGHT 9.0
#define CROSSING 14.0 /* How far an arrow runs on past the line of an external end. */
#define BUNCH_WIDTH 6.0
#define RAIL 2.5 /* From the axis of an alternation to each of its two lines. */
#define DIVERGENCE 44.0
#define LABEL_RISE 12.0
#define ORDINAL_RADIUS 8.0

static HsRect rect_of(const HsPen *pen, const HsBlock *block) {
  return pen->scene->layout->rects[block->index];
}

/* The point of the pen's block at this distance from its axis, and from its top. */
static HsPoint at(const HsPen *pen, double x, double y) {
  HsRect rect = rect_of(pen, pen->block);
  return (HsPoint){rect.x + pen->block->reach.left + x, rect.y + y};
}

static void upright(HsPen *pen, HsShape style, double x, double top, double bottom) {
  hs_pen_line(pen, style, at(pen, x, top), at(pen, x, bottom));
}

static void tick(HsPen *pen, HsInk ink, double x, double y) {
  upright(pen, (HsShape){.stroke = ink, .width = 1.25}, x, y - TICK_HALF_HEIGHT,
          y + TICK_HALF_HEIGHT);
}

static gboolean is_feedback(const HsWire *wire) {
  return wire->link != NULL && wire->link->feedback;
}

static HsInk breach_ink(const HsWire *wire) {
  return wire->suspected ? HS_INK_SUSPICION : HS_INK_BREACH;
}

/* The ink of the worst breach among some wires, or HS_INK_NONE. */
static HsInk worst_breach_ink(const HsList *wires) {
  HsInk ink = HS_INK_NONE;
  HS_FOREACH (HsWire, wire, *wires) {
    if (wire->breach != 0 && ink != HS_INK_BREACH)
      ink = breach_ink(wire);
  }
  return ink;
}

static gboolean is_shared(const HsServiceRow *row) {
  return row->sharing != HS_NET_PLAIN || row->clients.length > 1;
}

static HsInk row_ink(const HsServiceRow *row) {
  HsInk breach = worst_breach_ink(&row->clients);
  if (breach != HS_INK_NONE)
    return breach;
  if (is_shared(row))
    return HS_INK_SHARED;
  return row->clients.length > 0 && is_feedback(row->clients.items[0]) ? HS_INK_FEEDBACK
                                                                       : HS_INK_SERVICE;
}

static HsShape wire_style(const HsWire *wire) {
  HsShape style = {.stroke = HS_INK_SERVICE, .width = STROKE};
  if (wire->to == NULL)
    style.dash = HS_DOTTED;
  if (wire->breach != 0)
    return (HsShape){.stroke = breach_ink(wire), .width = STROKE, .dash = HS_DASHED};
  if (wire->faint)
    return (HsShape){.stroke = HS_INK_FAINT, .width = 1.25};
  if (is_feedback(wire))
    style.stroke = HS_INK_FEEDBACK;
  else if (wire->to != NULL && is_shared(wire->to))
    style.stroke = HS_INK_SHARED;
  return style;
}

static const char *make_key(const HsPen *pen, char kind, const char *name) {
  return hs_arena_printf(pen->scene->arena, "%c:%s", kind, name);
}

static HsSceneElement *begin_service(HsPen *pen, const HsServiceRow *row) {
  const HsBlock *block = pen->block;
  pen->block = row->block;
  HsSceneElement *element = hs_pen_begin(pen,
                                         (HsSceneElement){.kind = HS_SCENE_SERVICE,
                                                          .key = make_key(pen, 's', row->key),
                                                          .row = row,
                                                          .span = row->service->span},
                                         row->service);
  pen->block = block;
  return element;
}

static void begin_part(HsPen *pen) {
  const HsBlock *block = pen->block;
  HsSpan span = block->part != NULL ? block->part->span : pen->scene->network->name_span;
  /* A part has one key however it looks, so that it stays selected as it expands. */
  const char *key = make_key(pen, 'p', block->part != NULL ? block->part_key : block->key);
  if (hs_scene_find(pen->scene, key) != NULL)
    key = make_key(pen, 'q', block->key);
  hs_pen_begin(pen, (HsSceneElement){.kind = HS_SCENE_PART, .key = key, .span = span}, block->part);
}

static void begin_component(HsPen *pen, HsSpan span) {
  hs_pen_begin(pen,
               (HsSceneElement){.kind = HS_SCENE_COMPONENT,
                                .key = make_key(pen, 'c', pen->block->key),
                                .span = span},
               NULL);
}

/* A wire that shows neither a link nor a port is only the tail of its service's arrow. */
static void begin_wire(HsPen *pen, const HsWire *wire) {
  pen->block = wire->from;
  if (wire->link == NULL && wire->part == NULL) {
    begin_service(pen, wire->to);
    return;
  }
  const char *key = hs_arena_printf(
      pen->scene->arena, "l:%s>%s%s", wire->row != NULL ? wire->row->key : wire->from->key,
      wire->to != NULL ? wire->to->key : wire->target->name, wire->tag != NULL ? wire->tag : "");
  HsSpan span = wire->link != NULL ? wire->link->span : wire->part->span;
  hs_pen_begin(pen, (HsSceneElement){.kind = HS_SCENE_LINK, .key = key, .wire = wire, .span = span},
               wire->link);
}

/* Where wires leave a block, from its axis. */
static double outlet_x(const HsBlock *block) {
  return block->kind == HS_BLOCK_ALTERNATION ? RAIL : block->reach.body;
}

static void draw_wire(HsPen *pen, const HsWire *wire) {
  begin_wire(pen, wire);
  const HsBlock *block = wire->from;
  const HsLayoutRoute *route = &pen->scene->layout->routes[wire->index];
  gboolean fans = wire->row != NULL && block->reach.fan > 0;
  HsPoint start = at(pen, outlet_x(block), fans ? wire->row->y : wire->y);
  if (block->kind == HS_BLOCK_TERMINAL && wire->to->exported)
    start.x -= CROSSING;
  hs_path_line_to(pen->path, start.x, start.y);
  if (fans)
    hs_path_sweep_to(pen->path, at(pen, block->reach.fan, 0).x, at(pen, 0, wire->y).y);
  hs_path_append(pen->path, route->path, (HsPoint){0, 0});
  HsShape style = wire_style(wire);
  style.kind = HS_SHAPE_WIRE;
  if (route->cut)
    style.dash = HS_DOTTED;
  if (wire->to == NULL) {
    HsRect frame = rect_of(pen, block->parent);
    hs_path_line_to(pen->path, frame.x + frame.width - 4,
                    g_array_index(pen->path, HsPoint, pen->path->len - 1).y);
  } else if (!route->partial && !route->cut) {
    HsRect target = rect_of(pen, wire->to->block);
    const HsBlockExtent *reach = &wire->to->block->reach;
    hs_path_line_to(pen->path, target.x + reach->left - reach->stub, target.y + wire->to->y);
  }
  HsShape *shape = hs_pen_shape(pen, style);
  shape->end = wire->to != NULL ? wire->to->block : block->parent;
  if (pen->element->kind == HS_SCENE_LINK)
    pen->element->head = at(pen, block->reach.body + block->reach.fan + 8, wire->y);
}

static gboolean overlap(const HsWire *one, const HsWire *other) {
  return one->link->line == other->link->line && one->link->group == other->link->group;
}

static gboolean is_sequenced(const HsNetLink *link) {
  const HsList *links = &link->line->links;
  return ((const HsNetLink *)links->items[links->length - 1])->group > 0;
}

static void draw_arc(HsPen *pen, const HsWire *above, const HsWire *wire, double x) {
  HsInk ink = above->breach != 0 && wire->breach != 0 ? breach_ink(wire) : HS_INK_SERVICE;
  double inset = is_sequenced(wire->link) ? ORDINAL_RADIUS : 0;
  HsPoint top = at(pen, x, above->y + inset), bottom = at(pen, x, wire->y - inset);
  double third = (bottom.y - top.y) / 3, bulge = third * 0.75;
  hs_path_line_to(pen->path, top.x, top.y);
  hs_path_curve_to(pen->path, (HsPoint){top.x + bulge, top.y + third},
                   (HsPoint){top.x + bulge, bottom.y - third}, bottom);
  hs_pen_shape(pen, (HsShape){.stroke = ink, .width = 1.5});
}

static void draw_ordinal(HsPen *pen, const HsWire *wire, double x) {
  HsInk ink = wire_style(wire).stroke;
  HsPoint centre = at(pen, x, wire->y);
  hs_pen_rounded(pen, (HsShape){.stroke = ink, .fill = HS_INK_PAPER, .width = 1.1},
                 hs_rect_grow(hs_rect_between(centre, centre), ORDINAL_RADIUS), ORDINAL_RADIUS);
  const char *number = hs_arena_printf(pen->scene->arena, "%u", wire->link->group + 1);
  hs_pen_words(
      pen, (HsShape){.kind = HS_SHAPE_INSET, .fill = ink, .width = HS_MARK_SIZE, .text = number},
      centre, 2 * ORDINAL_RADIUS - 2);
}

static void draw_marks(HsPen *pen, const HsList *wires) {
  const HsBlockExtent *reach = &pen->block->reach;
  double start = reach->body + (reach->fan > 0 ? reach->fan - 8 : 0);
  const HsWire *above = NULL;
  HS_FOREACH (HsWire, wire, *wires) {
    if (wire->link == NULL)
      continue;
    begin_wire(pen, wire);
    if (wire->link->interleaved)
      upright(pen, (HsShape){.stroke = wire_style(wire).stroke, .width = 3}, start + 10,
              wire->y - 8, wire->y + 8);
    if (wire->row != NULL && above != NULL && overlap(above, wire))
      draw_arc(pen, above, wire, start + (is_sequenced(wire->link) ? 24 : 18));
    if (wire->row != NULL && is_sequenced(wire->link))
      draw_ordinal(pen, wire, start + 24);
    if (wire->tag != NULL) {
      double room = reach->right - reach->marks - 8;
      HsShape style = {.kind = HS_SHAPE_LABEL,
                       .fill = HS_INK_QUIET,
                       .width = HS_CAPTION_SIZE,
                       .text = wire->tag};
      hs_pen_words(pen, style, at(pen, reach->marks + 7 + room / 2, wire->y - 10), room);
    }
    above = wire;
  }
}

static gboolean is_prioritized(const HsServiceRow *row) {
  return row->block->kind == HS_BLOCK_BOX && row->port != NULL &&
         row->port->kind == HS_NET_PORT_PRIORITIZED;
}

static gboolean is_bunched(const HsServiceRow *row) {
  return row->block->kind == HS_BLOCK_ALTERNATION && row->service->bunch->services.length > 1;
}

/* Where a row's arrow ends, from the axis. */
static double tip_x(const HsServiceRow *row) {
  if (is_bunched(row) || is_prioritized(row))
    return -RAIL - BUNCH_WIDTH - 2;
  if (row->block->kind == HS_BLOCK_BUNCH)
    return -BUNCH_WIDTH / 2;
  return row->block->kind == HS_BLOCK_ALTERNATION ? -RAIL : -0.5;
}

static gboolean is_bare(const HsBlock *block) {
  return block->kind == HS_BLOCK_LONE && block->wires.length == 0 &&
         ((const HsServiceRow *)block->rows.items[0])->wires.length == 0;
}

static void draw_barrier(HsPen *pen, const HsServiceRow *row, double x) {
  hs_pen_rounded(pen, (HsShape){.fill = HS_INK_SHARED},
                 hs_rect_between(at(pen, x, row->y - 13), at(pen, x + 7, row->y + 13)), 1);
  if (row->degree == 0 || row->block->kind == HS_BLOCK_BOX)
    return;
  const char *degree = hs_arena_printf(pen->scene->arena, "%" G_GUINT64_FORMAT, row->degree);
  HsShape style = {.kind = HS_SHAPE_LABEL, .fill = HS_INK_SHARED, .width = 12, .text = degree};
  hs_pen_words(pen, style, at(pen, x + 3.5, row->y - 23), 24);
}

static void draw_heads(HsPen *pen, const HsServiceRow *row, HsShape style, double tail) {
  guint heads = hs_row_heads(row);
  double tip = tip_x(row), base = tip - HEAD_LENGTH;
  double fork = heads > 1 ? tip - DIVERGENCE : base + 1;
  hs_pen_line(pen, style, at(pen, tail, row->y), at(pen, fork, row->y));
  for (guint i = 0; i < heads; i++) {
    double y = row->y + (i - (heads - 1) / 2.0) * HS_HEAD_PITCH;
    if (heads > 1) {
      hs_path_line_to(pen->path, at(pen, fork, 0).x, at(pen, 0, row->y).y);
      hs_path_sweep_to(pen->path, at(pen, base + 1, 0).x, at(pen, 0, y).y);
      hs_pen_shape(pen, style);
    }
    hs_pen_arrowhead(pen, style.stroke, at(pen, base, y), at(pen, tip, y), HEAD_HALF_WIDTH);
    if (row->imported)
      tick(pen, HS_INK_QUIET, base - 10, y);
    else if (is_bare(row->block))
      tick(pen, HS_INK_QUIET, 0, y);
  }
}

static double barrier_x(const HsServiceRow *row) {
  return -row->block->reach.stub + (row->exported ? CROSSING : 0) + 10;
}

static void draw_row(HsPen *pen, const HsServiceRow *row) {
  HsSceneElement *element = begin_service(pen, row);
  HsShape style = {.stroke = row_ink(row), .width = STROKE};
  if (row->clients.length == 1 && worst_breach_ink(&row->clients) != HS_INK_NONE)
    style.dash = HS_DASHED;
  double tail = -row->block->reach.stub;
  draw_heads(pen, row, style, tail);
  double first = tail + (row->exported ? CROSSING : 0);
  if (row->clients.length == 0)
    tick(pen, HS_INK_QUIET, first, row->y);
  if (row->sharing == HS_NET_SYNCHRONIZED) {
    draw_barrier(pen, row, barrier_x(row));
    first += 24;
  }
  double last = tip_x(row) - (hs_row_heads(row) > 1 ? DIVERGENCE - 4 : row->imported ? 22 : 8);
  element->head = at(pen, tip_x(row), row->y);
  element->tail = at(pen, tail, row->y);
  element->label = hs_rect_between(at(pen, first + 3, row->y - LABEL_RISE - 8),
                                   at(pen, last - 3, row->y - LABEL_RISE + 8));
  HsShape words = {
      .kind = HS_SHAPE_LABEL, .fill = HS_INK_TEXT, .width = HS_LABEL_SIZE, .text = row->label};
  hs_pen_words(pen, words, hs_rect_centre(element->label), element->label.width);
}

static void draw_bunch_bar(HsPen *pen, double x, double top, double bottom) {
  hs_pen_rounded(
      pen, (HsShape){.kind = HS_SHAPE_BODY, .fill = HS_INK_TEXT},
      hs_rect_between(at(pen, x - BUNCH_WIDTH / 2, top), at(pen, x + BUNCH_WIDTH / 2, bottom)),
      BUNCH_WIDTH / 2);
}

static void draw_priority(HsPen *pen, double x, double top, double bottom) {
  HsShape style = {.kind = HS_SHAPE_BODY, .stroke = HS_INK_PRIORITY, .width = 1.5};
  upright(pen, style, x - RAIL, top, bottom);
  upright(pen, style, x + RAIL, top, bottom);
  hs_pen_arrowhead(pen, HS_INK_PRIORITY, at(pen, x, top + 1), at(pen, x, top - 10), 7);
}

static double half_span(const HsServiceRow *row) {
  return (hs_row_heads(row) - 1) * HS_HEAD_PITCH / 2 + 13;
}

static gboolean same_group(const HsServiceRow *one, const HsServiceRow *other) {
  if (one->block->kind != HS_BLOCK_BOX)
    return one->level == other->level;
  return one->port != NULL && other->port != NULL && one->port->group != 0 &&
         one->port->group == other->port->group;
}

/* The bunches of an alternation, and the synchronized and prioritized ports of a box. */
static void draw_groups(HsPen *pen) {
  const HsList *rows = &pen->block->rows;
  for (guint i = 0, next = 1; i < rows->length; i = next++) {
    const HsServiceRow *first = rows->items[i];
    while (next < rows->length && same_group(first, rows->items[next]))
      next++;
    const HsServiceRow *last = rows->items[next - 1];
    double top = first->y - half_span(first), bottom = last->y + half_span(last);
    if (is_bunched(first))
      draw_bunch_bar(pen, -RAIL - BUNCH_WIDTH / 2 - 2, top, bottom);
    else if (is_prioritized(first))
      draw_priority(pen, -BUNCH_WIDTH - 2, top + 3, bottom);
    else if (first != last && first->sharing == HS_NET_SYNCHRONIZED)
      hs_pen_rounded(
          pen, (HsShape){.fill = HS_INK_SHARED},
          hs_rect_between(at(pen, barrier_x(first), top), at(pen, barrier_x(first) + 7, bottom)),
          1);
  }
}

static void draw_box(HsPen *pen) {
  const HsBlock *block = pen->block;
  begin_part(pen);
  HsRect box = hs_rect_between(at(pen, 0, block->top), at(pen, block->reach.body, block->bottom));
  HsShape style = {.kind = HS_SHAPE_BODY, .stroke = HS_INK_QUIET, .fill = HS_INK_BOX, .width = 1};
  hs_pen_rounded(pen, style, box, 10);
  HsShape words = {
      .kind = HS_SHAPE_INSET, .fill = HS_INK_TEXT, .width = HS_LABEL_SIZE, .text = block->caption};
  pen->element->label = hs_pen_words(pen, words, hs_rect_centre(box), box.width - 10)->bounds;
  draw_groups(pen);
}

static void draw_caption(HsPen *pen) {
  const HsBlock *block = pen->block;
  begin_part(pen);
  HsShape words = {.kind = HS_SHAPE_LABEL,
                   .fill = HS_INK_QUIET,
                   .width = HS_CAPTION_SIZE,
                   .text = block->caption};
  double room = 2 * MIN(block->reach.left, block->reach.right) - 4;
  double y = block->height - (is_bare(block) ? 11 : 12);
  pen->element->label = hs_pen_words(pen, words, at(pen, 0, y), room)->bounds;
}

static void draw_body(HsPen *pen) {
  const HsBlock *block = pen->block;
  HsShape line = {.kind = HS_SHAPE_BODY, .stroke = HS_INK_TEXT, .width = STROKE};
  switch (block->kind) {
  case HS_BLOCK_LONE:
    begin_service(pen, block->rows.items[0]);
    if (!is_bare(block))
      upright(pen, line, 0, block->top, block->bottom);
    break;
  case HS_BLOCK_BUNCH:
    begin_component(pen, block->component->span);
    draw_bunch_bar(pen, 0, block->top, block->bottom);
    break;
  case HS_BLOCK_ALTERNATION:
    begin_component(pen, block->component->span);
    draw_priority(pen, 0, block->top - 6, block->bottom + 2);
    draw_groups(pen);
    break;
  case HS_BLOCK_CLIENT:
    begin_part(pen);
    line.stroke = HS_INK_FAINT;
    upright(pen, line, 0, block->top + 4, block->bottom - 4);
    break;
  case HS_BLOCK_TERMINAL:
    begin_service(pen, ((const HsWire *)block->wires.items[0])->to);
    tick(pen, block->faint ? HS_INK_FAINT : HS_INK_QUIET, 0,
         ((const HsWire *)block->wires.items[0])->y);
    break;
  default:
    draw_box(pen);
    return;
  }
  if (block->caption != NULL)
    draw_caption(pen);
}

static void draw_frame(HsPen *pen) {
  const HsBlock *block = pen->block;
  HsRect rect = rect_of(pen, block);
  rect = (HsRect){rect.x + 2, rect.y + 3, rect.width - 4, rect.height - 6};
  HsShape ground = {
      .kind = HS_SHAPE_GROUND, .stroke = HS_INK_FAINT, .fill = HS_INK_FRAME, .width = 1};
  HsShape words = {.kind = HS_SHAPE_LABEL, .fill = HS_INK_TEXT, .width = HS_LABEL_SIZE};
  HsPoint centre = {rect.x + 10 + block->reach.body / 2, rect.y + 14};
  if (block->kind == HS_BLOCK_FRAME) {
    begin_part(pen);
    words.text = block->caption;
  } else {
    begin_component(pen, block->replication->span);
    words.text = block->count;
    rect.width -= 3 * HS_STACK_STEP;
    rect.height -= 2 * HS_STACK_STEP;
    centre.x = rect.x + rect.width - 9 - block->reach.body / 2;
    ground.fill = HS_INK_PAPER;
    for (int i = 2; i > 0; i--) {
      HsRect copy = {rect.x + i * HS_STACK_STEP, rect.y + i * HS_STACK_STEP, rect.width,
                     rect.height};
      hs_pen_rounded(pen, ground, copy, 7);
    }
  }
  hs_pen_rounded(pen, ground, rect, block->kind == HS_BLOCK_FRAME ? 10 : 7);
  pen->element->label = hs_pen_words(pen, words, centre, block->reach.body)->bounds;
}

static void draw_block(HsPen *pen) {
  const HsBlock *block = pen->block;
  HS_FOREACH (HsServiceRow, row, block->rows) {
    draw_row(pen, row);
    draw_marks(pen, &row->wires);
  }
  draw_marks(pen, &block->wires);
  draw_body(pen);
}

static void draw_badges(HsPen *pen) {
  guint broken = 0, suspected = 0; /* Sets of rules. */
  HS_FOREACH (HsDesignBreach, breach, pen->scene->network->breaches)
    *(breach->diagnostic->severity == HS_ERROR ? &broken : &suspected) |= 1U << breach->rule;
  HS_FOREACH (HsWire, wire, pen->scene->figure->wires)
    *(wire->suspected ? &suspected : &broken) |= 1U << wire->breach;
  HsRect bounds = pen->scene->bounds;
  HsRect badge = {bounds.x, bounds.y + bounds.height + 14, 0, 22};
  pen->block = NULL;
  for (guint rule = 1; rule <= 4; rule++) {
    if (((broken | suspected) & 1U << rule) == 0)
      continue;
    gboolean certain = (broken & 1U << rule) != 0;
    const char *text =
        hs_arena_printf(pen->scene->arena, certain ? _("Rule %u") : _("Rule %u?"), rule);
    const char *key = hs_arena_printf(pen->scene->arena, "b:%u", rule);
    hs_pen_begin(pen, (HsSceneElement){.kind = HS_SCENE_BADGE, .key = key, .rule = rule}, NULL);
    badge.width = ceil(hs_words_width(text, 12)) + 22;
    hs_pen_rounded(pen, (HsShape){.fill = certain ? HS_INK_BADGE : HS_INK_SUSPICION_BADGE}, badge,
                   11);
    HsShape words = {.kind = HS_SHAPE_INSET,
                     .fill = certain ? HS_INK_ON_BADGE : HS_INK_ON_SUSPICION_BADGE,
                     .width = 12,
                     .text = text};
    hs_pen_words(pen, words, hs_rect_centre(badge), badge.width);
    badge.x += badge.width + 6;
  }
}

/* Where wires run together, the more telling lies on top. */
static int layer_of(const HsWire *wire) {
  return wire->breach != 0 ? 2 : wire->faint ? 0 : 1;
}

void hs_scene_compose(HsScene *scene) {
  g_autoptr(GArray) path = hs_path_new();
  HsPen pen = {.scene = scene, .path = path};
  const HsFigure *figure = scene->figure;
  HS_FOREACH (HsBlock, block, figure->blocks) {
    pen.block = block;
    if (hs_block_is_frame(block))
      draw_frame(&pen);
    HS_FOREACH (HsServiceRow, row, block->rows)
      begin_service(&pen, row);
  }
  for (int layer = 0; layer < 3; layer++) {
    HS_FOREACH (HsWire, wire, figure->wires) {
      if (layer_of(wire) == layer)
        draw_wire(&pen, wire);
    }
  }
  HS_FOREACH (HsBlock, block, figure->blocks) {
    pen.block = block;
    if (!hs_block_is_frame(block))
      draw_block(&pen);
  }
  if (figure->blocks.length > 0)
    draw_badges(&pen);
}
