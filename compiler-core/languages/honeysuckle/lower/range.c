/* Loops over a range. The index never goes past the last, so it stays in its class. */
#include "compiler-core/languages/honeysuckle/lower/body.h"

enum { BEFORE_SURROGATES = 0xD7FF, AFTER_SURROGATES = 0xE000 };

static HsIrOperand last_by_count(HsBody *body, const HsCountedLoop *loop, HsIrOperand first,
                                 const HsTerm *count_term) {
  HsIrBuilder *ir = &body->ir;
  HsIrOperand count = hs_lower_term(body, count_term);
  if (first.kind == HS_IR_IS_WHOLE && count.kind == HS_IR_IS_WHOLE && count.whole > 0 &&
      first.whole + count.whole - 1 <= loop->class->high)
    return hs_ir_offset(ir, first.type, first, count.whole - 1);
  hs_ir_guard(ir, HS_IR_UNEQUAL, count, hs_ir_unsigned(0), loop->exit);
  HsIrOperand steps = hs_ir_offset(ir, HS_IR_UNSIGNED, count, -1);
  HsIrOperand bits = hs_ir_offset(ir, HS_IR_UNSIGNED, first, 0);
  HsIrOperand highest = hs_ir_unsigned((guint64)loop->class->high);
  HsIrOperand room = HS_IR_GET(ir, HS_IR_SUBTRACT, HS_IR_UNSIGNED, highest, bits);
  hs_ir_compute(ir, HS_IR_SUBTRACT, HS_IR_UNSIGNED, HS_IR_FAULT_DOMAIN,
                HS_IR_OPERANDS(room, steps));
  return hs_ir_offset(ir, first.type, HS_IR_GET(ir, HS_IR_ADD, HS_IR_UNSIGNED, bits, steps), 0);
}

HsCountedLoop hs_loop_begin(HsBody *body, const HsCheckedRange *range) {
  HsIrBuilder *ir = &body->ir;
  HsCountedLoop loop = {.class = range->index->class,
                        .head = hs_ir_block_new(ir),
                        .exit = hs_ir_block_new(ir),
                        .gives_way = TRUE};
  HsIrOperand first = hs_ir_snapshot(ir, hs_lower_term(body, range->from));
  if (range->count) {
    loop.last = last_by_count(body, &loop, first, range->count);
  } else {
    loop.last = hs_ir_snapshot(ir, hs_lower_term(body, range->to));
    hs_ir_guard(ir, HS_IR_AT_MOST, first, loop.last, loop.exit);
  }
  loop.index = hs_body_declare(body, range->index);
  if (first.kind == HS_IR_IS_WHOLE && loop.last.kind == HS_IR_IS_WHOLE &&
      first.whole <= loop.last.whole)
    loop.index->bounds = (HsIrInterval){first.whole, loop.last.whole};
  hs_ir_assign(ir, loop.index, first);
  hs_ir_enter(ir, loop.head);
  return loop;
}

static void step_over_surrogates(HsIrBuilder *ir, const HsCountedLoop *loop) {
  HsIrBlock *usual = hs_ir_block_new(ir);
  hs_ir_guard(ir, HS_IR_EQUAL, hs_ir_read(loop->index), hs_ir_unsigned(BEFORE_SURROGATES), usual);
  hs_ir_guard(ir, HS_IR_AT_LEAST, loop->last, hs_ir_unsigned(AFTER_SURROGATES), loop->exit);
  hs_ir_assign(ir, loop->index, hs_ir_unsigned(AFTER_SURROGATES));
  hs_ir_jump(ir, loop->head);
  hs_ir_enter(ir, usual);
}

void hs_loop_end(HsBody *body, const HsCountedLoop *loop) {
  HsIrBuilder *ir = &body->ir;
  HsIrOperand index = hs_ir_read(loop->index);
  hs_ir_guard(ir, HS_IR_LESS, index, loop->last, loop->exit);
  if (loop->class->kind == HS_CLASS_CHARACTER)
    step_over_surrogates(ir, loop);
  hs_ir_assign(ir, loop->index, hs_ir_offset(ir, index.type, index, 1));
  if (loop->gives_way)
    hs_ir_command(ir, HS_IR_POLL);
  hs_ir_jump(ir, loop->head);
  hs_ir_enter(ir, loop->exit);
}
