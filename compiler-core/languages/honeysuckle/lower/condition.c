/* Booleans as jumps. */
#include "compiler-core/languages/honeysuckle/lower/body.h"

static void branch_on(HsBody *body, const HsTerm *term, HsIrBlock *holds, HsIrBlock *fails);

static HsIrOperand tag_of(HsIrBuilder *ir, HsIrOperand value) {
  return HS_IR_GET(ir, HS_IR_TAG, HS_IR_UNSIGNED, value);
}

static void compare(HsBody *body, const HsTerm *term, HsIrBlock *holds, HsIrBlock *fails) {
  static const HsIrRelation relations[] = {
      [HS_OP_EQUAL] = HS_IR_EQUAL,     [HS_OP_UNEQUAL] = HS_IR_UNEQUAL,
      [HS_OP_LESS] = HS_IR_LESS,       [HS_OP_GREATER] = HS_IR_GREATER,
      [HS_OP_AT_MOST] = HS_IR_AT_MOST, [HS_OP_AT_LEAST] = HS_IR_AT_LEAST,
  };
  HsIrBuilder *ir = &body->ir;
  HsIrOperand left = hs_lower_term(body, term->operands[0]);
  HsIrOperand right = hs_lower_term(body, term->operands[1]);
  gboolean orders = term->op != HS_OP_EQUAL && term->op != HS_OP_UNEQUAL;
  if (left.type == HS_IR_REFERENCE && orders) {
    left = HS_IR_GET(ir, HS_IR_STRING_COMPARE, HS_IR_SIGNED, left, right);
    right = hs_ir_zero(HS_IR_SIGNED);
  } else if (left.type == HS_IR_REFERENCE && right.kind == HS_IR_IS_WHOLE) {
    left = tag_of(ir, left);
    right = tag_of(ir, right);
  } else if (left.type == HS_IR_REFERENCE) {
    const HsIrShape *shape = hs_lower_shape(body->lowering, term->operands[0]->class);
    left = HS_IR_GET(ir, HS_IR_SAME, HS_IR_UNSIGNED, hs_ir_shape(shape), left, right);
    right = hs_ir_unsigned(1);
  }
  hs_ir_branch(ir, relations[term->op], left, right, holds, fails);
}

static void connect(HsBody *body, const HsTerm *term, HsIrBlock *holds, HsIrBlock *fails) {
  for (guint i = 0; i + 1 < term->count; i++) {
    HsIrBlock *next = hs_ir_block_new(&body->ir);
    if (term->op == HS_OP_AND)
      branch_on(body, term->operands[i], next, fails);
    else
      branch_on(body, term->operands[i], holds, next);
    hs_ir_enter(&body->ir, next);
  }
  branch_on(body, term->operands[term->count - 1], holds, fails);
}

static void search(HsBody *body, const HsTerm *term, HsIrBlock *holds, HsIrBlock *fails) {
  HsCountedLoop loop = hs_loop_begin(body, term->range);
  HsIrBlock *next = hs_ir_block_new(&body->ir);
  branch_on(body, term->operands[0], holds, next);
  hs_ir_enter(&body->ir, next);
  hs_loop_end(body, &loop);
  hs_ir_jump(&body->ir, fails);
}

static void branch_on_operation(HsBody *body, const HsTerm *term, HsIrBlock *holds,
                                HsIrBlock *fails) {
  if (term->op == HS_OP_NOT)
    branch_on(body, term->operands[0], fails, holds);
  else if (term->op == HS_OP_AND || term->op == HS_OP_OR)
    connect(body, term, holds, fails);
  else
    compare(body, term, holds, fails);
}

static void branch_on(HsBody *body, const HsTerm *term, HsIrBlock *holds, HsIrBlock *fails) {
  HsIrBuilder *ir = &body->ir;
  switch (term->kind) {
  case HS_TERM_CONSTANT:
    hs_ir_jump(ir, term->whole ? holds : fails);
    break;
  case HS_TERM_OPERATION:
    branch_on_operation(body, term, holds, fails);
    break;
  case HS_TERM_IS_VARIANT:
    hs_ir_branch(ir, HS_IR_EQUAL, tag_of(ir, hs_lower_term(body, term->operands[0])),
                 hs_ir_unsigned(term->variant->index), holds, fails);
    break;
  case HS_TERM_BIND: {
    HsIrOperand value = hs_lower_term(body, term->operands[0]);
    hs_ir_assign(ir, hs_body_declare(body, term->symbol), value);
    hs_ir_jump(ir, holds);
    break;
  }
  case HS_TERM_ANY:
    search(body, term, holds, fails);
    break;
  default:
    hs_ir_branch(ir, HS_IR_UNEQUAL, hs_lower_term(body, term), hs_ir_unsigned(0), holds, fails);
  }
}

void hs_lower_condition(HsBody *body, const HsTerm *term, HsIrBlock *fails) {
  HsIrBlock *holds = hs_ir_block_new(&body->ir);
  branch_on(body, term, holds, fails);
  hs_ir_enter(&body->ir, holds);
}
