/* Terms as values. */
#include "compiler-core/languages/honeysuckle/lower/body.h"

static gboolean is_connective(const HsTerm *term) {
  return term->kind == HS_TERM_OPERATION && (term->op == HS_OP_AND || term->op == HS_OP_OR);
}

static HsIrOperand truth(HsBody *body, const HsTerm *term) {
  HsIrBuilder *ir = &body->ir;
  HsIrVariable *result = hs_body_register(body, term->class);
  HsIrBlock *done = hs_ir_block_new(ir);
  hs_ir_assign(ir, result, hs_ir_unsigned(FALSE));
  hs_lower_condition(body, term, done);
  hs_ir_assign(ir, result, hs_ir_unsigned(TRUE));
  hs_ir_enter(ir, done);
  return hs_ir_read(result);
}

static void add_operands(HsBody *body, const HsTerm *term, GArray *operands) {
  for (guint i = 0; i < term->count; i++)
    hs_operands_add(operands, hs_lower_term(body, term->operands[i]));
}

static HsIrOperand call(HsBody *body, const HsTerm *term) {
  HsIrRoutine *routine = hs_lower_routine_of(body->lowering, term->symbol);
  g_autoptr(GArray) operands = hs_operands_new();
  hs_operands_add(operands, hs_ir_routine(routine));
  add_operands(body, term, operands);
  return hs_lower_classed(
      hs_ir_compute(&body->ir, HS_IR_CALL, routine->result, HS_IR_SAFE, HS_OPERANDS_OF(operands)),
      term->class);
}

/* A character is appended as it is, with no string made of it. */
static HsIrOperand piece(HsBody *body, const HsTerm *term) {
  gboolean is_character =
      term->kind == HS_TERM_TEXT && term->operands[0]->class->kind == HS_CLASS_CHARACTER;
  return hs_ir_snapshot(&body->ir, hs_lower_term(body, is_character ? term->operands[0] : term));
}

/* All but the first. Free them. */
static HsIrOperand *pieces_of(HsBody *body, const HsTerm *join) {
  HsIrOperand *pieces = g_new(HsIrOperand, join->count);
  for (guint i = 1; i < join->count; i++)
    pieces[i - 1] = piece(body, join->operands[i]);
  return pieces;
}

void hs_lower_add_pieces(HsIrBuilder *ir, HsIrVariable *string, const HsIrOperand *pieces,
                         guint count) {
  for (guint i = 0; i < count; i++)
    hs_ir_add(ir, pieces[i].type == HS_IR_REFERENCE ? HS_IR_STRING_JOIN : HS_IR_STRING_APPEND,
              string, HS_IR_OPERANDS(hs_ir_read(string), pieces[i]));
}

void hs_lower_append(HsBody *body, const HsTerm *target, const HsTerm *join) {
  g_autofree HsIrOperand *pieces = pieces_of(body, join);
  hs_lower_extend(body, target, pieces, join->count - 1);
}

static HsIrOperand join(HsBody *body, const HsTerm *term) {
  HsIrVariable *string = hs_body_register(body, term->class);
  hs_ir_assign(&body->ir, string, hs_lower_term(body, term->operands[0]));
  g_autofree HsIrOperand *pieces = pieces_of(body, term);
  hs_lower_add_pieces(&body->ir, string, pieces, term->count - 1);
  return hs_ir_read(string);
}

static HsIrOperand construct(HsBody *body, const HsTerm *term) {
  const HsVariant *variant = term->variant;
  if (term->count == 0 && term->class->kind == HS_CLASS_UNION)
    return hs_ir_whole(HS_IR_REFERENCE, (HsIrWhole)variant->index * 2 + 1);
  g_autofree HsIrOperand *operands = g_new(HsIrOperand, term->count + 2);
  operands[0] = hs_ir_unsigned(variant->index);
  operands[1] = hs_ir_unsigned(hs_lower_reference_count(variant));
  HS_FOREACH (HsField, field, variant->fields)
    operands[2 + hs_lower_slot(variant, field)] = hs_lower_term(body, term->operands[field->index]);
  return hs_ir_block(&body->ir, operands, term->count + 2);
}

static HsIrOperand array(HsBody *body, const HsTerm *term) {
  gboolean of_references = hs_lower_type(term->class->root->element) == HS_IR_REFERENCE;
  g_autoptr(GArray) operands = hs_operands_new();
  hs_operands_add(operands, hs_ir_unsigned(0));
  hs_operands_add(operands, hs_ir_unsigned(of_references ? term->count : 0));
  add_operands(body, term, operands);
  return hs_ir_block(&body->ir, HS_OPERANDS_OF(operands));
}

static HsIrOperand fill(HsBody *body, const HsTerm *term) {
  HsIrOperand length = hs_lower_term(body, term->operands[0]);
  return HS_IR_GET(&body->ir, HS_IR_FILL, HS_IR_REFERENCE, length,
                   hs_lower_term(body, term->operands[1]));
}

static HsIrOperand sized(HsBody *body, const HsTerm *term) {
  HsIrBuilder *ir = &body->ir;
  HsIrOperand value = hs_ir_snapshot(ir, hs_lower_term(body, term->operands[0]));
  HsIrOperand wanted = hs_lower_term(body, term->operands[1]);
  HsIrOperand length = hs_lower_length(body, value, term->operands[0]->class);
  hs_ir_require(ir, HS_IR_GET(ir, HS_IR_SUBTRACT, HS_IR_UNSIGNED, length, wanted),
                (HsIrInterval){0, 0}, HS_IR_FAULT_DOMAIN);
  return value;
}

static HsIrOperand text(HsBody *body, const HsTerm *term) {
  const HsClass *class = term->operands[0]->class;
  HsIrOperand value = hs_lower_term(body, term->operands[0]);
  if (class->kind == HS_CLASS_STRING)
    return value;
  return HS_IR_GET(&body->ir, HS_IR_TEXT, HS_IR_REFERENCE,
                   hs_ir_shape(hs_lower_shape(body->lowering, class)), value);
}

static HsIrOperand length(HsBody *body, const HsTerm *term) {
  const HsTerm *operand = term->operands[0];
  HsIrOperand result = hs_lower_length(body, hs_lower_term(body, operand), operand->class);
  hs_ir_require(&body->ir, result, hs_lower_bounds(term->class), HS_IR_FAULT_OVERFLOW);
  return result;
}

static HsIrOperand number(HsBody *body, const HsTerm *term) {
  HsIrOperand result = hs_ir_compute(&body->ir, HS_IR_NUMBER, HS_IR_SIGNED, HS_IR_FAULT_NUMBER,
                                     HS_IR_OPERANDS(hs_lower_term(body, term->operands[0])));
  hs_ir_require(&body->ir, result, hs_lower_bounds(term->class), HS_IR_FAULT_NUMBER);
  return result;
}

/* Each result goes to `result` and then on to `done`; or if those are NULL, it is returned. */
static void choose(HsBody *body, const HsTerm *term, HsIrVariable *result, HsIrBlock *done) {
  HsIrBuilder *ir = &body->ir;
  for (guint i = 0; i < term->count; i++) {
    HsIrBlock *next = hs_ir_block_new(ir);
    if (i + 1 < term->count)
      hs_lower_condition(body, term->operands[i++], next);
    if (result)
      hs_ir_assign(ir, result, hs_lower_term(body, term->operands[i]));
    else
      hs_lower_result(body, term->operands[i]);
    hs_ir_jump(ir, done);
    hs_ir_enter(ir, next);
  }
  if (term->span.source)
    ir->place = term->span;
  hs_ir_fault(ir, HS_IR_FAULT_NO_CASE);
}

static HsIrOperand choice(HsBody *body, const HsTerm *term) {
  HsIrVariable *result = hs_body_register(body, term->class);
  HsIrBlock *done = hs_ir_block_new(&body->ir);
  choose(body, term, result, done);
  hs_ir_enter(&body->ir, done);
  return hs_ir_read(result);
}

static HsIrOperand read_variable(HsBody *body, const HsSymbol *symbol) {
  HsIrVariable *copy = body->snapshots ? g_hash_table_lookup(body->snapshots, symbol) : NULL;
  return copy ? hs_ir_read(copy) : hs_presence_read(body, symbol);
}

static HsIrOperand lower(HsBody *body, const HsTerm *term) {
  switch (term->kind) {
  case HS_TERM_CONSTANT:
    return term->class->kind == HS_CLASS_REAL
               ? hs_ir_real(term->real)
               : hs_ir_whole(hs_lower_type(term->class), term->whole);
  case HS_TERM_STRING:
    return hs_ir_string(body->ir.module, term->string.bytes, term->string.length);
  case HS_TERM_VARIABLE:
    return read_variable(body, term->symbol);
  case HS_TERM_MESSAGE:
    return body->message;
  case HS_TERM_CALL:
    return call(body, term);
  case HS_TERM_OPERATION:
    return term->class->kind == HS_CLASS_BOOLEAN ? truth(body, term)
                                                 : hs_lower_arithmetic(body, term);
  case HS_TERM_JOIN:
    return join(body, term);
  case HS_TERM_CONVERT:
    return hs_lower_conversion(body, term);
  case HS_TERM_TEXT:
    return text(body, term);
  case HS_TERM_LENGTH:
    return length(body, term);
  case HS_TERM_NUMBER:
    return number(body, term);
  case HS_TERM_CONSTRUCT:
    return construct(body, term);
  case HS_TERM_ARRAY:
    return array(body, term);
  case HS_TERM_FILL:
    return fill(body, term);
  case HS_TERM_SIZED:
    return sized(body, term);
  case HS_TERM_FIELD:
  case HS_TERM_ELEMENT:
  case HS_TERM_SLICE:
    return hs_lower_part(body, term);
  case HS_TERM_CHOOSE:
    return choice(body, term);
  case HS_TERM_IS_VARIANT:
  case HS_TERM_BIND:
  case HS_TERM_ANY:
    return truth(body, term);
  default:
    g_assert_not_reached();
  }
}

HsIrOperand hs_lower_term(HsBody *body, const HsTerm *term) {
  HsSpan place = body->ir.place;
  if (term->span.source)
    body->ir.place = term->span;
  HsIrOperand result = lower(body, term);
  body->ir.place = place;
  return result;
}

/* The last operand of `and` or `or` is in tail position. */
static void return_connective(HsBody *body, const HsTerm *term) {
  HsIrBuilder *ir = &body->ir;
  HsIrOperand decided = hs_ir_unsigned(term->op == HS_OP_OR);
  for (guint i = 0; i + 1 < term->count; i++) {
    HsIrBlock *next = hs_ir_block_new(ir);
    HsIrBlock *fails = term->op == HS_OP_OR ? next : hs_ir_block_new(ir);
    hs_lower_condition(body, term->operands[i], fails);
    if (fails != next) {
      hs_ir_jump(ir, next);
      hs_ir_enter(ir, fails);
    }
    hs_ir_return(ir, &decided);
    hs_ir_enter(ir, next);
  }
  hs_lower_result(body, term->operands[term->count - 1]);
}

void hs_lower_result(HsBody *body, const HsTerm *term) {
  if (term->kind == HS_TERM_CHOOSE) {
    choose(body, term, NULL, NULL);
  } else if (is_connective(term)) {
    return_connective(body, term);
  } else if (term->kind == HS_TERM_CONVERT && hs_lower_converts_freely(term)) {
    hs_lower_result(body, term->operands[0]);
  } else if (!hs_lower_rebuilding(body, term)) {
    HsIrOperand result = hs_lower_term(body, term);
    hs_ir_return(&body->ir, &result);
  }
}
