/* Drops the checks that cannot fail.
 *
 * Each live whole register has an interval at the start of each block, which grows until nothing
 * changes; a bound that keeps moving goes straight to that of its variable. A branch, and a check
 * that has been passed, narrow their operands. Of a cell, only its bounds are known. */
#include "compiler-core/backend/ir/passes.h"

enum { VISITS_BEFORE_WIDENING = 3 };

typedef struct {
  HsIrInterval *entry; /* For each of `live_in`; NULL until the block is reached. */
  guint visits;
  gboolean stale;
} BlockState;

typedef struct {
  HsArena *arena;
  BlockState *blocks;
  HsIrInterval *current; /* By the id of a register. */
} Ranges;

static gboolean contains(HsIrInterval outer, HsIrInterval inner) {
  return outer.low <= inner.low && inner.high <= outer.high;
}

/* Where they do not meet, the code cannot be reached, and any answer will do. */
static HsIrInterval meet(HsIrInterval one, HsIrInterval other) {
  HsIrInterval both = {MAX(one.low, other.low), MIN(one.high, other.high)};
  return both.low <= both.high ? both : (HsIrInterval){one.low, one.low};
}

static HsIrInterval interval_of(const Ranges *ranges, const HsIrOperand *operand) {
  if (operand->kind == HS_IR_IS_WHOLE)
    return (HsIrInterval){operand->whole, operand->whole};
  const HsIrVariable *variable = operand->variable;
  return variable->cell ? variable->bounds : ranges->current[variable->id];
}

static void narrow(Ranges *ranges, const HsIrOperand *operand, HsIrInterval interval) {
  const HsIrVariable *variable = hs_ir_register_of(operand);
  if (variable)
    ranges->current[variable->id] = meet(ranges->current[variable->id], interval);
}

/* Past any word, yet small enough to add to. */
static HsIrWhole saturated_product(HsIrWhole left, HsIrWhole right) {
  const HsIrWhole far = (HsIrWhole)1 << 100;
  HsIrWhole product = 0;
  if (__builtin_mul_overflow(left, right, &product))
    return (left < 0) != (right < 0) ? -far : far;
  return CLAMP(product, -far, far);
}

static HsIrInterval product(HsIrInterval left, HsIrInterval right) {
  HsIrWhole corners[] = {
      saturated_product(left.low, right.low), saturated_product(left.low, right.high),
      saturated_product(left.high, right.low), saturated_product(left.high, right.high)};
  HsIrInterval result = {corners[0], corners[0]};
  for (guint i = 1; i < G_N_ELEMENTS(corners); i++)
    result = (HsIrInterval){MIN(result.low, corners[i]), MAX(result.high, corners[i])};
  return result;
}

static HsIrWhole magnitude(HsIrInterval interval) {
  return MAX(-interval.low, interval.high);
}

static HsIrInterval quotient(HsIrInterval left, HsIrInterval right) {
  if (right.low < 0)
    return (HsIrInterval){-magnitude(left), magnitude(left)};
  HsIrWhole least = MAX(right.low, 1);
  return (HsIrInterval){MIN(left.low / least, 0), MAX(left.high / least, 0)};
}

static HsIrInterval residue(HsIrInterval left, HsIrInterval right) {
  HsIrWhole most = MAX(magnitude(right) - 1, 0);
  return (HsIrInterval){CLAMP(left.low, -most, 0), CLAMP(left.high, 0, most)};
}

/* The results of arithmetic as if it never overflowed. FALSE for any other operation. */
static gboolean exact_result(const Ranges *ranges, const HsIrInstruction *instruction,
                             HsIrInterval *result) {
  if (instruction->op < HS_IR_OFFSET || instruction->op > HS_IR_REMAINDER)
    return FALSE;
  HsIrInterval left = interval_of(ranges, &instruction->operands[0]);
  HsIrInterval right = interval_of(ranges, &instruction->operands[1]);
  switch (instruction->op) {
  case HS_IR_SUBTRACT:
    *result = (HsIrInterval){left.low - right.high, left.high - right.low};
    break;
  case HS_IR_MULTIPLY:
    *result = product(left, right);
    break;
  case HS_IR_DIVIDE:
    *result = quotient(left, right);
    break;
  case HS_IR_REMAINDER:
    *result = residue(left, right);
    break;
  default:
    *result = (HsIrInterval){left.low + right.low, left.high + right.high};
  }
  return TRUE;
}

/* Returns whether the instruction is arithmetic that cannot overflow. */
static gboolean define(Ranges *ranges, const HsIrInstruction *instruction) {
  const HsIrVariable *variable = instruction->result;
  HsIrInterval full = hs_ir_full_range(variable->type);
  HsIrInterval result = full;
  gboolean fits = exact_result(ranges, instruction, &result) && contains(full, result);
  if (instruction->op == HS_IR_COPY)
    result = interval_of(ranges, &instruction->operands[0]);
  else if (instruction->op == HS_IR_LENGTH)
    result = (HsIrInterval){0, G_MAXUINT32};
  else if (!fits && instruction->fault == HS_IR_SAFE)
    result = full;
  if (!variable->cell)
    ranges->current[variable->id] = meet(variable->bounds, result);
  return fits;
}

/* Narrows the operands to what they are if the relation holds. */
static void assume(Ranges *ranges, HsIrRelation relation, const HsIrOperand *left,
                   const HsIrOperand *right) {
  if (relation == HS_IR_GREATER || relation == HS_IR_AT_LEAST) {
    assume(ranges, relation == HS_IR_GREATER ? HS_IR_LESS : HS_IR_AT_MOST, right, left);
    return;
  }
  HsIrInterval one = interval_of(ranges, left);
  HsIrInterval other = interval_of(ranges, right);
  if (relation == HS_IR_EQUAL) {
    narrow(ranges, left, other);
    narrow(ranges, right, one);
  } else if (relation != HS_IR_UNEQUAL) {
    HsIrWhole gap = relation == HS_IR_LESS;
    narrow(ranges, left, (HsIrInterval){one.low, other.high - gap});
    narrow(ranges, right, (HsIrInterval){one.low + gap, other.high});
  } else if (other.low == other.high) {
    narrow(ranges, left,
           (HsIrInterval){one.low + (one.low == other.low), one.high - (one.high == other.low)});
  }
}

/* Returns whether the check cannot fail. */
static gboolean pass_check(Ranges *ranges, const HsIrInstruction *check) {
  const HsIrOperand *operands = check->operands;
  HsIrInterval value = interval_of(ranges, &operands[0]);
  if (check->op == HS_IR_BELOW) {
    gboolean sure = value.high < interval_of(ranges, &operands[1]).low;
    assume(ranges, HS_IR_LESS, &operands[0], &operands[1]);
    return sure;
  }
  HsIrInterval limits = {operands[1].whole, operands[2].whole};
  if (check->op == HS_IR_REQUIRE) {
    narrow(ranges, &operands[0], limits);
    return contains(limits, value);
  }
  if (limits.low <= value.low)
    narrow(ranges, &operands[0], (HsIrInterval){limits.high + 1, value.high});
  return value.high < limits.low || value.low > limits.high;
}

static gboolean is_check(const HsIrInstruction *instruction) {
  HsIrOp op = instruction->op;
  return (op == HS_IR_REQUIRE || op == HS_IR_FORBID || op == HS_IR_BELOW) &&
         hs_ir_is_whole(instruction->operands[0].type);
}

static void run_block(Ranges *ranges, HsIrBlock *block, gboolean rewrite) {
  for (guint i = 0; i < block->live_in.length; i++) {
    const HsIrVariable *variable = block->live_in.items[i];
    ranges->current[variable->id] = ranges->blocks[block->id].entry[i];
  }
  HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
    gboolean sure = FALSE;
    if (is_check(instruction))
      sure = pass_check(ranges, instruction);
    else if (instruction->result && hs_ir_is_whole(instruction->result->type))
      sure = define(ranges, instruction);
    if (sure && rewrite)
      instruction->fault = HS_IR_SAFE;
  }
}

static void flow_into(Ranges *ranges, const HsIrBlock *block, gboolean backwards) {
  BlockState *state = &ranges->blocks[block->id];
  gboolean first = !state->entry;
  if (first)
    state->entry = HS_NEW_ARRAY(ranges->arena, HsIrInterval, block->live_in.length + 1);
  state->stale |= first;
  gboolean widen = backwards && state->visits >= VISITS_BEFORE_WIDENING;
  for (guint i = 0; i < block->live_in.length; i++) {
    const HsIrVariable *variable = block->live_in.items[i];
    HsIrInterval now = ranges->current[variable->id];
    HsIrInterval *known = &state->entry[i];
    if (first)
      *known = now;
    state->stale |= !contains(*known, now);
    if (now.low < known->low)
      known->low = widen ? MIN(now.low, variable->bounds.low) : now.low;
    if (now.high > known->high)
      known->high = widen ? MAX(now.high, variable->bounds.high) : now.high;
  }
}

static void leave_block(Ranges *ranges, const HsIrBlock *block, guint way) {
  const HsIrInstruction *last = hs_ir_last(block);
  const HsIrBlock *next = block->next[way];
  gboolean compares = last->op == HS_IR_BRANCH && hs_ir_is_whole(last->operands[0].type);
  HsIrInterval before[2];
  for (guint i = 0; compares && i < 2; i++)
    before[i] = interval_of(ranges, &last->operands[i]);
  if (compares) /* Each relation is listed beside its opposite. */
    assume(ranges, last->relation ^ way, &last->operands[0], &last->operands[1]);
  flow_into(ranges, next, next->id <= block->id);
  for (guint i = 0; compares && i < 2; i++)
    if (hs_ir_register_of(&last->operands[i]))
      ranges->current[last->operands[i].variable->id] = before[i];
}

static gboolean sweep(Ranges *ranges, const HsIrRoutine *routine) {
  gboolean changed = FALSE;
  HS_FOREACH (HsIrBlock, block, routine->blocks) {
    BlockState *state = &ranges->blocks[block->id];
    if (!state->stale)
      continue;
    state->stale = FALSE;
    state->visits++;
    changed = TRUE;
    run_block(ranges, block, FALSE);
    for (guint way = 0; way < 2 && block->next[way]; way++)
      leave_block(ranges, block, way);
  }
  return changed;
}

void hs_ir_drop_checks(HsIrModule *module, HsIrRoutine *routine) {
  g_autofree BlockState *blocks = g_new0(BlockState, routine->blocks.length);
  g_autofree HsIrInterval *current = g_new0(HsIrInterval, routine->variables.length + 1);
  Ranges ranges = {module->arena, blocks, current};
  HS_FOREACH (HsIrVariable, variable, routine->variables)
    current[variable->id] = variable->bounds;
  flow_into(&ranges, routine->blocks.items[0], FALSE);
  while (sweep(&ranges, routine))
    ;
  HS_FOREACH (HsIrBlock, block, routine->blocks)
    run_block(&ranges, block, TRUE);
}
