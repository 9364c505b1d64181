/* Fields, elements and slices, as values and as targets.
 *
 * A value that calls another may be interrupted by a higher clause, which can replace the object in
 * hand. So all indices are worked out first, and nothing comes between a check and its access. */
#include "compiler-core/languages/honeysuckle/lower/body.h"

/* A FIELD, ELEMENT or SLICE term, with the values of its indices. */
typedef struct {
  const HsTerm *term;
  HsIrOperand ordinal;
  HsIrOperand count;
} Step;

/* Where a value is kept: in a variable, or at a position of a unique block within that variable. */
typedef struct {
  HsIrVariable *root;
  gboolean nested;
  HsIrOperand block;
  HsIrOperand position;
} Slot;

static const HsClass *whole_class(const Step *step) {
  return step->term->operands[0]->class->root;
}

HsIrOperand hs_lower_length(HsBody *body, HsIrOperand value, const HsClass *class) {
  if (class->kind == HS_CLASS_ARRAY && !class->root->dynamic)
    return hs_ir_unsigned(class->root->length);
  return HS_IR_GET(&body->ir, HS_IR_LENGTH, HS_IR_UNSIGNED, value);
}

static Step evaluate_step(HsBody *body, const HsTerm *term) {
  Step step = {.term = term};
  if (term->kind != HS_TERM_FIELD)
    step.ordinal = hs_lower_term(body, term->operands[1]);
  if (term->kind == HS_TERM_SLICE)
    step.count = hs_lower_term(body, term->operands[2]);
  return step;
}

static HsIrOperand field_position(HsIrBuilder *ir, const Step *step, HsIrOperand whole) {
  const HsClass *class = whole_class(step);
  const HsVariant *variant = step->term->variant ? step->term->variant : class->variants.items[0];
  if (class->kind == HS_CLASS_UNION)
    hs_ir_require(ir, HS_IR_GET(ir, HS_IR_TAG, HS_IR_UNSIGNED, whole),
                  (HsIrInterval){variant->index, variant->index}, HS_IR_FAULT_DOMAIN);
  return hs_ir_unsigned(hs_lower_slot(variant, step->term->field));
}

/* The position, from 0, of an element or a slice, checked against the length of the whole. */
static HsIrOperand indexed_position(HsIrBuilder *ir, const Step *step, HsIrOperand length) {
  const HsClass *class = whole_class(step);
  HsIrWhole first = class->kind == HS_CLASS_STRING ? 1 : class->first;
  /* Below `first`, a position wraps round to more than any length, unless `first` is extreme. */
  if (first < G_MININT32 || first > G_MAXINT32 || (first < 0 && step->ordinal.type != HS_IR_SIGNED))
    hs_ir_require(ir, step->ordinal, (HsIrInterval){first, first + G_MAXUINT32}, HS_IR_FAULT_INDEX);
  HsIrOperand position = hs_ir_offset(ir, HS_IR_UNSIGNED, step->ordinal, -first);
  if (step->term->kind == HS_TERM_ELEMENT) {
    HS_IR_DO(ir, HS_IR_BELOW, position, length)->fault = HS_IR_FAULT_INDEX;
    return position;
  }
  HsIrOperand rest = hs_ir_compute(ir, HS_IR_SUBTRACT, HS_IR_UNSIGNED, HS_IR_FAULT_INDEX,
                                   HS_IR_OPERANDS(length, position));
  hs_ir_compute(ir, HS_IR_SUBTRACT, HS_IR_UNSIGNED, HS_IR_FAULT_INDEX,
                HS_IR_OPERANDS(rest, step->count));
  return position;
}

static HsIrOperand position_in(HsBody *body, const Step *step, HsIrOperand whole) {
  if (step->term->kind == HS_TERM_FIELD)
    return field_position(&body->ir, step, whole);
  return indexed_position(&body->ir, step, hs_lower_length(body, whole, whole_class(step)));
}

HsIrOperand hs_lower_part(HsBody *body, const HsTerm *term) {
  HsIrVariable *taken = hs_lower_taken_field(body, term);
  if (taken)
    return hs_ir_read(taken);
  HsIrOperand whole = hs_lower_term(body, term->operands[0]);
  Step step = evaluate_step(body, term);
  HsIrOperand position = position_in(body, &step, whole);
  gboolean in_string = whole_class(&step)->kind == HS_CLASS_STRING;
  if (term->kind == HS_TERM_SLICE)
    return HS_IR_GET(&body->ir, in_string ? HS_IR_STRING_SLICE : HS_IR_ARRAY_SLICE, HS_IR_REFERENCE,
                     whole, position, step.count);
  return hs_lower_classed(HS_IR_GET(&body->ir, in_string ? HS_IR_CHARACTER : HS_IR_ELEMENT,
                                    hs_lower_type(term->class), whole, position),
                          term->class);
}

static HsIrOperand read_slot(HsIrBuilder *ir, const Slot *slot) {
  if (!slot->nested)
    return hs_ir_read(slot->root);
  return HS_IR_GET(ir, HS_IR_ELEMENT, HS_IR_REFERENCE, slot->block, slot->position);
}

/* Makes the block in a slot unique, and gives the slot at a position in it. */
static Slot open_slot(HsIrBuilder *ir, const Slot *slot, HsIrOperand position) {
  HsIrOperand block = hs_ir_read(slot->root);
  if (slot->nested) {
    block = HS_IR_GET(ir, HS_IR_OPEN, HS_IR_REFERENCE, slot->block, slot->position);
    block.variable->borrowed = TRUE;
    block.variable->lender = slot->root;
  } else {
    hs_ir_add(ir, HS_IR_UNIQUE, slot->root, HS_IR_OPERANDS(block));
  }
  return (Slot){slot->root, TRUE, block, position};
}

static void update_slot(HsIrBuilder *ir, const Slot *slot, HsIrOp op, HsIrOperand position,
                        HsIrOperand value) {
  if (!slot->nested) {
    hs_ir_add(ir, op, slot->root, HS_IR_OPERANDS(hs_ir_read(slot->root), position, value));
    return;
  }
  HsIrOperand old = HS_IR_GET(ir, HS_IR_TAKE, HS_IR_REFERENCE, slot->block, slot->position);
  HS_IR_DO(ir, HS_IR_STORE, slot->block, slot->position,
           HS_IR_GET(ir, op, HS_IR_REFERENCE, old, position, value));
}

static void store_last(HsBody *body, const Slot *slot, const Step *step, HsIrOperand position,
                       HsIrOperand value) {
  HsIrBuilder *ir = &body->ir;
  gboolean in_string = whole_class(step)->kind == HS_CLASS_STRING;
  if (step->term->kind == HS_TERM_SLICE) {
    HsIrOperand excess = HS_IR_GET(ir, HS_IR_SUBTRACT, HS_IR_UNSIGNED, step->count,
                                   HS_IR_GET(ir, HS_IR_LENGTH, HS_IR_UNSIGNED, value));
    hs_ir_require(ir, excess, (HsIrInterval){0, 0}, HS_IR_FAULT_DOMAIN);
    update_slot(ir, slot, in_string ? HS_IR_STRING_REPLACE : HS_IR_ARRAY_REPLACE, position, value);
  } else if (in_string) {
    update_slot(ir, slot, HS_IR_STRING_SET, position, value);
  } else {
    Slot inner = open_slot(ir, slot, position);
    HS_IR_DO(ir, HS_IR_STORE, inner.block, position, value);
  }
}

/* A slice on the way to a target only narrows the view of the string or array that it is in. */
static void store_along(HsBody *body, Slot slot, const Step *steps, guint count,
                        HsIrOperand value) {
  HsIrBuilder *ir = &body->ir;
  HsIrOperand position = hs_ir_unsigned(0);
  for (guint i = 0; i < count; i++) {
    if (steps[i].term->span.source)
      ir->place = steps[i].term->span;
    if (i > 0 && steps[i - 1].term->kind == HS_TERM_SLICE)
      position = HS_IR_GET(ir, HS_IR_ADD, HS_IR_UNSIGNED, position,
                           indexed_position(ir, &steps[i], steps[i - 1].count));
    else
      position = position_in(body, &steps[i], read_slot(ir, &slot));
    if (i + 1 == count)
      store_last(body, &slot, &steps[i], position, value);
    else if (steps[i].term->kind != HS_TERM_SLICE)
      slot = open_slot(ir, &slot, position);
  }
}

static void evaluate_steps(HsBody *body, const HsTerm *target, GArray *steps) {
  if (target->kind == HS_TERM_VARIABLE)
    return;
  evaluate_steps(body, target->operands[0], steps);
  if (target->kind == HS_TERM_CONVERT)
    return;
  Step step = evaluate_step(body, target);
  g_array_append_val(steps, step);
}

void hs_lower_extend(HsBody *body, const HsTerm *target, const HsIrOperand *pieces, guint count) {
  HsIrBuilder *ir = &body->ir;
  Slot slot = {.root = hs_body_variable(body, hs_term_variable(target))};
  g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
  evaluate_steps(body, target, steps);
  hs_presence_require(body, hs_term_variable(target));
  for (guint i = 0; i < steps->len; i++) {
    const Step *step = &g_array_index(steps, Step, i);
    if (step->term->span.source)
      ir->place = step->term->span;
    slot = open_slot(ir, &slot, position_in(body, step, read_slot(ir, &slot)));
  }
  if (!slot.nested) {
    hs_lower_add_pieces(ir, slot.root, pieces, count);
    return;
  }
  HsIrOperand string = HS_IR_GET(ir, HS_IR_TAKE, HS_IR_REFERENCE, slot.block, slot.position);
  hs_lower_add_pieces(ir, string.variable, pieces, count);
  HS_IR_DO(ir, HS_IR_STORE, slot.block, slot.position, string);
}

void hs_lower_store(HsBody *body, const HsTerm *target, HsIrOperand value) {
  HsIrVariable *root = hs_body_variable(body, hs_term_variable(target));
  if (target->kind == HS_TERM_VARIABLE) {
    hs_ir_assign(&body->ir, root, value);
    hs_presence_set(body, root, TRUE);
    hs_body_note_existence(body, root, TRUE);
    return;
  }
  /* If the value is the object itself, this reference to it makes the update work on a copy. */
  value = hs_ir_snapshot(&body->ir, value);
  g_autoptr(GArray) steps = g_array_new(FALSE, FALSE, sizeof(Step));
  evaluate_steps(body, target, steps);
  hs_presence_require(body, hs_term_variable(target));
  store_along(body, (Slot){.root = root}, &g_array_index(steps, Step, 0), steps->len, value);
}
