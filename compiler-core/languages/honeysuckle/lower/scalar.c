/* Arithmetic and conversion, with their checks. Whole numbers are worked out in 64 bits, and then
 * held to the bounds of their class. */
#include "compiler-core/languages/honeysuckle/lower/body.h"

enum { FIRST_SURROGATE = 0xD800, LAST_SURROGATE = 0xDFFF };

static HsIrOperand fit_real(HsIrBuilder *ir, HsIrOperand real, const HsClass *class,
                            HsIrFault fault) {
  if (class->root->bits == 32)
    real = HS_IR_GET(ir, HS_IR_SINGLE, HS_IR_REAL, real);
  HS_IR_DO(ir, HS_IR_FINITE, real)->fault = fault;
  return real;
}

static HsIrOperand operate(HsIrBuilder *ir, HsIrOp op, HsIrOperand left, HsIrOperand right,
                           const HsClass *class) {
  HsIrType type = hs_lower_type(class);
  if (op == HS_IR_DIVIDE || op == HS_IR_REMAINDER)
    HS_IR_DO(ir, HS_IR_FORBID, right, hs_ir_zero(type), hs_ir_zero(type))->fault =
        HS_IR_FAULT_DIVISION;
  if (type == HS_IR_REAL) {
    HsIrOperand real = HS_IR_GET(ir, op, type, left, right);
    if (op == HS_IR_POWER)
      HS_IR_DO(ir, HS_IR_NUMERIC, real)->fault = HS_IR_FAULT_DOMAIN;
    return fit_real(ir, real, class, HS_IR_FAULT_OVERFLOW);
  }
  if (op == HS_IR_POWER)
    hs_ir_require(ir, right, hs_ir_full_range(HS_IR_UNSIGNED), HS_IR_FAULT_DOMAIN);
  gboolean safe = op == HS_IR_REMAINDER || (op == HS_IR_DIVIDE && type == HS_IR_UNSIGNED);
  HsIrOperand whole = hs_ir_compute(ir, op, type, safe ? HS_IR_SAFE : HS_IR_FAULT_OVERFLOW,
                                    HS_IR_OPERANDS(left, right));
  hs_ir_require(ir, whole, hs_lower_bounds(class), HS_IR_FAULT_OVERFLOW);
  return whole;
}

HsIrOperand hs_lower_arithmetic(HsBody *body, const HsTerm *term) {
  static const HsIrOp operations[] = {
      [HS_OP_ADD] = HS_IR_ADD,
      [HS_OP_SUBTRACT] = HS_IR_SUBTRACT,
      [HS_OP_MULTIPLY] = HS_IR_MULTIPLY,
      [HS_OP_DIVIDE] = HS_IR_DIVIDE,
      [HS_OP_REMAINDER] = HS_IR_REMAINDER,
      [HS_OP_POWER] = HS_IR_POWER,
  };
  HsIrBuilder *ir = &body->ir;
  HsIrOperand result = hs_lower_term(body, term->operands[0]);
  if (term->op == HS_OP_NEGATE && result.type == HS_IR_REAL)
    return HS_IR_GET(ir, HS_IR_MULTIPLY, HS_IR_REAL, hs_ir_real(-1), result);
  if (term->op == HS_OP_NEGATE)
    return operate(ir, HS_IR_SUBTRACT, hs_ir_zero(result.type), result, term->class);
  for (guint i = 1; i < term->count; i++)
    result = operate(ir, operations[term->op], result, hs_lower_term(body, term->operands[i]),
                     term->class);
  return result;
}

static gboolean keeps_ordinal(const HsTerm *term) {
  const HsClass *from = term->operands[0]->class;
  const HsClass *to = term->class;
  return term->offset == 0 && hs_lower_type(from) == hs_lower_type(to) && to->low <= from->low &&
         from->high <= to->high && (to->kind != HS_CLASS_CHARACTER || from->kind == to->kind);
}

gboolean hs_lower_converts_freely(const HsTerm *term) {
  const HsClass *from = term->operands[0]->class;
  const HsClass *to = term->class;
  if (hs_class_is_discrete(to))
    return hs_class_is_discrete(from) && keeps_ordinal(term);
  if (to->kind == HS_CLASS_REAL)
    return from->kind == HS_CLASS_REAL && from->root->bits <= to->root->bits;
  return to->kind != HS_CLASS_ARRAY || to->root->dynamic ||
         (!from->root->dynamic && from->root->length == to->root->length);
}

static HsIrOperand to_discrete(HsIrBuilder *ir, HsIrOperand value, const HsTerm *term) {
  const HsClass *class = term->class;
  HsIrType type = hs_lower_type(class);
  HsIrInterval allowed = {class->low - term->offset, class->high - term->offset};
  if (value.type == HS_IR_REAL)
    value = hs_ir_compute(ir, HS_IR_TRUNCATE, allowed.low < 0 ? HS_IR_SIGNED : HS_IR_UNSIGNED,
                          HS_IR_FAULT_DOMAIN, HS_IR_OPERANDS(value));
  /* A higher clause could change a variable between the check and the use. */
  value = hs_ir_snapshot(ir, value);
  hs_ir_require(ir, value, allowed, HS_IR_FAULT_DOMAIN);
  value = hs_ir_offset(ir, type, value, term->offset);
  if (class->kind == HS_CLASS_CHARACTER)
    HS_IR_DO(ir, HS_IR_FORBID, value, hs_ir_unsigned(FIRST_SURROGATE),
             hs_ir_unsigned(LAST_SURROGATE))
        ->fault = HS_IR_FAULT_DOMAIN;
  return value;
}

static HsIrOperand to_real(HsIrBuilder *ir, HsIrOperand value, const HsTerm *term) {
  if (value.type != HS_IR_REAL)
    value = HS_IR_GET(ir, HS_IR_FLOAT, HS_IR_REAL, value);
  if (term->offset != 0)
    value = HS_IR_GET(ir, HS_IR_ADD, HS_IR_REAL, value, hs_ir_real((double)term->offset));
  return term->class->root->bits == 32 ? fit_real(ir, value, term->class, HS_IR_FAULT_DOMAIN)
                                       : value;
}

HsIrOperand hs_lower_conversion(HsBody *body, const HsTerm *term) {
  HsIrOperand value = hs_lower_term(body, term->operands[0]);
  if (hs_lower_converts_freely(term))
    return value;
  if (hs_class_is_discrete(term->class))
    return to_discrete(&body->ir, value, term);
  if (term->class->kind == HS_CLASS_REAL)
    return to_real(&body->ir, value, term);
  value = hs_ir_snapshot(&body->ir, value);
  HsIrWhole length = term->class->root->length;
  hs_ir_require(&body->ir, hs_lower_length(body, value, term->operands[0]->class),
                (HsIrInterval){length, length}, HS_IR_FAULT_DOMAIN);
  return value;
}
