/* One small module is printed, and is then broken in each way that the validator has to notice. */
#include "compiler-core/backend/ir/builder.h"
#include "compiler-core/backend/ir/print.h"
#include "compiler-core/backend/ir/validate.h"
#include "tests/support/support.h"

#include <math.h>
#include <string.h>

/* The module, with its parts named as in PRINTED. */
typedef struct {
  HsIrModule *module;
  HsIrRoutine *shout, *main;
  HsIrVariable *word, *count, *sum, *joined; /* v0 to v3 of `shout`. */
  HsIrVariable *cell, *time, *reply;         /* v0 to v2 of `main`. */
  HsIrBlock *start, *longer, *same;          /* b0 to b2 of `shout`. */
  HsIrInstruction *add, *join, *now, *sleep, *call;
} Sample;

static const char PRINTED[] = "module, prepared, entry r1\n"
                              "literal1 = block 0, 1, \"\\\"\\x01\\n\", -0.0, 0.1, -7\n"
                              "\n"
                              "routine r0 \"shout\" (v0, v1): reference\n"
                              "  register v0: reference\n"
                              "  register v1 \"count\": unsigned 1..9\n"
                              "  register v2: unsigned\n"
                              "  register v3: reference\n"
                              "b0:\n"
                              "  v2 = add v1, 1\n"
                              "  branch v2 < 5 then b1 else b2\n"
                              "b1:\n"
                              "  v3 = string_append move v0, 33\n"
                              "  return move v3\n"
                              "b2:\n"
                              "  return move v0\n"
                              "\n"
                              "routine r1 \"main\" (), suspends\n"
                              "  cell v0: reference, in frame\n"
                              "  register v1: unsigned, in frame\n"
                              "  register v2: reference\n"
                              "  register v3: reference\n"
                              "b0:\n"
                              "  v0 = copy literal1\n"
                              "  v1 = now\n"
                              "  sleep v1\n"
                              "  v3 = copy share v0\n"
                              "  v2 = call r0 \"shout\", move v3, v1\n"
                              "  release v2\n"
                              "  return\n";

static void build_shout(Sample *s) {
  s->shout = hs_ir_routine_new(s->module, "shout", (HsSpan){0}, HS_IR_REFERENCE);
  HsIrBuilder ir = hs_ir_begin(s->module, s->shout);
  s->word = hs_ir_parameter_new(&ir, HS_IR_REFERENCE);
  s->count = hs_ir_parameter_new(&ir, HS_IR_UNSIGNED);
  s->count->name = "count";
  s->count->bounds = (HsIrInterval){1, 9};
  s->sum = hs_ir_variable_new(&ir, HS_IR_UNSIGNED);
  s->joined = hs_ir_variable_new(&ir, HS_IR_REFERENCE);
  s->start = ir.block;
  s->longer = hs_ir_block_new(&ir);
  s->same = hs_ir_block_new(&ir);
  HsIrOperand word = hs_ir_read(s->word), joined = hs_ir_read(s->joined);
  s->add =
      hs_ir_add(&ir, HS_IR_ADD, s->sum, HS_IR_OPERANDS(hs_ir_read(s->count), hs_ir_unsigned(1)));
  s->add->fault = HS_IR_FAULT_OVERFLOW;
  hs_ir_branch(&ir, HS_IR_LESS, hs_ir_read(s->sum), hs_ir_unsigned(5), s->longer, s->same);
  hs_ir_enter(&ir, s->longer);
  s->join =
      hs_ir_add(&ir, HS_IR_STRING_APPEND, s->joined, HS_IR_OPERANDS(word, hs_ir_unsigned('!')));
  hs_ir_return(&ir, &joined);
  hs_ir_enter(&ir, s->same);
  hs_ir_return(&ir, &word);
}

static void build_main(Sample *s) {
  s->main = s->module->entry = hs_ir_routine_new(s->module, "main", (HsSpan){0}, HS_IR_VOID);
  s->main->suspends = TRUE;
  HsIrBuilder ir = hs_ir_begin(s->module, s->main);
  s->cell = hs_ir_variable_new(&ir, HS_IR_REFERENCE);
  s->cell->cell = TRUE;
  s->time = hs_ir_variable_new(&ir, HS_IR_UNSIGNED);
  s->reply = hs_ir_variable_new(&ir, HS_IR_REFERENCE);
  HsIrOperand text = hs_ir_string(s->module, "\"\1\n", 3);
  hs_ir_assign(
      &ir, s->cell,
      hs_ir_block(&ir, HS_IR_OPERANDS(hs_ir_unsigned(0), hs_ir_unsigned(1), text, hs_ir_real(-0.0),
                                      hs_ir_real(0.1), hs_ir_whole(HS_IR_SIGNED, -7))));
  s->now = hs_ir_add(&ir, HS_IR_NOW, s->time, NULL, 0);
  s->sleep = HS_IR_DO(&ir, HS_IR_SLEEP, hs_ir_read(s->time));
  s->call =
      hs_ir_add(&ir, HS_IR_CALL, s->reply,
                HS_IR_OPERANDS(hs_ir_routine(s->shout), hs_ir_read(s->cell), hs_ir_read(s->time)));
  hs_ir_return(&ir, NULL);
}

static Sample sample_at(HsArena *arena, HsIrStage stage) {
  Sample sample = {.module = hs_ir_module_new(arena)};
  build_shout(&sample);
  build_main(&sample);
  while (sample.module->stage < stage)
    hs_ir_run_next_pass(sample.module);
  g_autoptr(GError) error = NULL;
  hs_ir_validate(sample.module, &error);
  g_assert_no_error(error);
  return sample;
}

static void assert_rejected(const HsIrModule *module, const char *wanted) {
  g_autoptr(GError) error = NULL;
  g_assert_false(hs_ir_validate(module, &error));
  if (error && !strstr(error->message, wanted))
    g_assert_cmpstr(error->message, ==, wanted);
}

/* Does `damage` to `s`, a valid sample at `stage`, and expects a message that contains `wanted`. */
#define REJECTS(stage, damage, wanted)                                                             \
  G_STMT_START {                                                                                   \
    g_autoptr(HsArena) arena = hs_arena_new();                                                     \
    Sample s = sample_at(arena, HS_IR_##stage);                                                    \
    (damage);                                                                                      \
    assert_rejected(s.module, wanted);                                                             \
  }                                                                                                \
  G_STMT_END

/* Puts a new instruction at `index` of a block. */
static void insert(Sample *s, HsIrBlock *block, guint index, HsIrOp op, HsIrVariable *result,
                   const HsIrOperand *operands, guint count) {
  HsIrBuilder ir = {.module = s->module, .block = block};
  HsIrInstruction *added = hs_ir_add(&ir, op, result, operands, count);
  gpointer *items = block->instructions.items;
  memmove(items + index + 1, items + index,
          (block->instructions.length - 1 - index) * sizeof *items);
  items[index] = added;
}

#define INSERT(block, index, op, result, ...)                                                      \
  insert(&s, block, index, HS_IR_##op, result, HS_IR_OPERANDS(__VA_ARGS__))

static HsIrBlock *first_block(const HsIrRoutine *routine) {
  return routine->blocks.items[0];
}

static HsIrOperand *literal_words(const Sample *s) {
  return (HsIrOperand *)((HsIrLiteral *)s->module->literals.items[1])->operands;
}

static void test_print(void) {
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autoptr(GString) text = g_string_new(NULL);
  hs_ir_print(sample_at(arena, HS_IR_PREPARED).module, text);
  g_assert_cmpstr(text->str, ==, PRINTED);
}

static void test_structure(void) {
  REJECTS(LOWERED, s.module->entry = s.shout, "the entry is not");
  REJECTS(LOWERED, s.shout->id = 1, "the routine is listed in the wrong place");
  REJECTS(LOWERED, s.shout->blocks.length = 0, "no blocks");
  REJECTS(LOWERED, s.shout->suspends = TRUE, "that suspends has a result");
  REJECTS(LOWERED, s.shout->outer = s.shout, "go round");
  REJECTS(LOWERED, s.shout->parameters.items[0] = s.cell, "a parameter is not");
  REJECTS(LOWERED, s.sum->routine = s.main, "v2 is listed in the wrong place");
  REJECTS(LOWERED, s.sum->type = HS_IR_VOID, "has no type");
  REJECTS(LOWERED, s.sum->bounds.low = -1, "bounds outside");
  REJECTS(LOWERED, s.cell->through = s.time, "through a pointer");
  REJECTS(LOWERED, s.sum->borrowed = TRUE, "is no reference");
  REJECTS(LOWERED, s.joined->lender = s.word, "has a lender");
  REJECTS(LOWERED, s.same->id = 0, "a successor is not");
  REJECTS(LOWERED, s.start->id = 2, "the block is listed in the wrong place");
  REJECTS(LOWERED, s.longer->instructions.length--, "no terminator");
  REJECTS(LOWERED, s.join->op = HS_IR_RETURN, "before the end");
  REJECTS(LOWERED, s.start->next[1] = NULL, "needs 2 successors");
  REJECTS(LOWERED, s.same->next[0] = s.start, "needs 0 successors");
  REJECTS(LOWERED, s.start->next[1] = first_block(s.main), "a successor is not");
  REJECTS(LOWERED, literal_words(&s)[2] = hs_ir_read(s.cell), "holds a variable");
  REJECTS(LOWERED, literal_words(&s)[1].whole = 2, "miscounted");
  REJECTS(LOWERED, literal_words(&s)[1].whole = 5, "too few words");
}

static void test_operands(void) {
  REJECTS(LOWERED, s.add->count = 1, "lowered: r0: b0: v2 = add v1 !overflow: it needs 2 operands");
  REJECTS(LOWERED, s.call->count = 0, "at least 1 operands");
  REJECTS(LOWERED, s.add->operands[1] = hs_ir_real(1), "operand 1 does not fit '='");
  REJECTS(LOWERED, s.add->operands[0] = hs_ir_read(s.word), "operand 0 does not fit 'n'");
  REJECTS(LOWERED, s.call->operands[0] = hs_ir_unsigned(0), "does not fit 'R'");
  REJECTS(LOWERED, s.add->operands[0] = hs_ir_read(s.time), "cannot see");
  REJECTS(LOWERED, (s.shout->outer = s.main, s.add->operands[0] = hs_ir_read(s.time)),
          "cannot see");
  REJECTS(LOWERED, s.add->operands[0].type = HS_IR_SIGNED, "differs in type from its variable");
  REJECTS(LOWERED, s.add->operands[0].kind = HS_IR_IS_ADDRESS, "address of a register");
  REJECTS(LOWERED, s.add->operands[1].whole = -1, "outside its type");
  REJECTS(LOWERED, s.add->operands[1] = hs_ir_real(NAN), "not a finite real");
  REJECTS(LOWERED, s.module->literals.length = 0, "not part of the module");
}

static void test_results_and_calls(void) {
  REJECTS(LOWERED, s.add->result = NULL, "needs a result");
  REJECTS(LOWERED, s.sleep->result = s.time, "gives no result");
  REJECTS(LOWERED, s.add->result = s.time, "the result is a variable");
  REJECTS(LOWERED, s.add->result = s.joined, "the result does not fit");
  REJECTS(LOWERED, s.call->result = s.cell, "a cell's reference");
  REJECTS(LOWERED, s.join->fault = HS_IR_FAULT_DOMAIN, "cannot fault");
  REJECTS(LOWERED, s.add->op = HS_IR_DIVIDE, "cannot fault");
  REJECTS(LOWERED, INSERT(s.start, 0, FINITE, NULL, hs_ir_real(1)), "needs a fault");
  REJECTS(LOWERED, s.call->count = 2, "takes 2 arguments");
  REJECTS(LOWERED, s.call->operands[2] = hs_ir_real(1), "from its parameter");
  REJECTS(LOWERED, s.call->result = NULL, "from the callee's");
  REJECTS(LOWERED, s.shout->outer = s.main, "an inner routine");
  REJECTS(LOWERED, hs_ir_last(s.same)->count = 0, "does not return");
  REJECTS(
      LOWERED,
      (s.sum->type = HS_IR_POINTER, INSERT(s.start, 0, COMPONENT, s.sum, hs_ir_routine(s.shout))),
      "only start a routine that suspends");
}

static void test_promises(void) {
  REJECTS(SUSPENSION_FOUND, INSERT(s.start, 0, SLEEP, NULL, hs_ir_unsigned(0)), "needs a frame");
  REJECTS(TAIL_CALLS_REMOVED,
          INSERT(s.same, 0, CALL, s.word, hs_ir_routine(s.shout), hs_ir_read(s.word),
                 hs_ir_read(s.sum)),
          "a tail call");
  REJECTS(ARGUMENTS_HELD, s.call->operands[1] = hs_ir_read(s.cell), "straight from a cell");
  REJECTS(BORROWING_INFERRED, s.joined->borrowed = TRUE, "goes to a borrowed");
  REJECTS(LIVENESS_FOUND, s.same->live_in.length = 0, "v0 is read, but is not live");
  REJECTS(LIVENESS_FOUND, s.same->live_in.items[0] = s.joined, "v3 is live after it");
  REJECTS(LIVENESS_FOUND, s.start->next[1] = s.longer, "b2: the block cannot be reached");
  REJECTS(CHECKS_DROPPED, INSERT(s.same, 0, RELEASE, NULL, hs_ir_read(s.word)),
          "only the last pass");
  REJECTS(CHECKS_DROPPED, s.join->operands[0].use = HS_IR_MOVE, "must be only read");
  REJECTS(PREPARED, s.join->operands[0].use = HS_IR_READ, "must be moved or shared");
  REJECTS(PREPARED, s.word->borrowed = TRUE, "a borrowed reference is moved");
  REJECTS(PREPARED, s.sum->in_frame = TRUE, "a frame that does not exist");
  REJECTS(PREPARED, s.cell->in_frame = FALSE, "the cell v0 is not in the frame");
  REJECTS(PREPARED, hs_list_append(arena, &s.main->parameters, s.reply), "the parameter v2 is not");
}

static void test_paths(void) {
  REJECTS(LOWERED, s.add->operands[0] = hs_ir_read(s.sum), "v2 is read before it is written");
  /* b2 is reached both through b1, which writes v3, and straight from b0. */
  REJECTS(LOWERED,
          (*hs_ir_last(s.longer) = (HsIrInstruction){.op = HS_IR_JUMP}, s.longer->next[0] = s.same,
           hs_ir_last(s.same)->operands[0] = hs_ir_read(s.joined)),
          "v3 is read before it is written");
  REJECTS(PREPARED, s.time->in_frame = FALSE, "v1 outlasts a wait");
  REJECTS(PREPARED, s.join->operands[0].use = HS_IR_SHARE, "v0 still holds a reference");
  REJECTS(PREPARED, INSERT(s.same, 0, RELEASE, NULL, hs_ir_read(s.word)), "v0 is used after");
  REJECTS(PREPARED, INSERT(s.same, 0, COPY, s.word, hs_ir_zero(HS_IR_REFERENCE)),
          "v0 is overwritten");
  REJECTS(PREPARED,
          INSERT(s.longer, 0, BLOCK, s.joined, hs_ir_unsigned(0), hs_ir_unsigned(2),
                 s.join->operands[0], s.join->operands[0]),
          "v0 is moved twice");
  /* Only the second time round the loop finds the reference gone. */
  REJECTS(
      PREPARED,
      (*hs_ir_last(s.longer) = (HsIrInstruction){.op = HS_IR_JUMP}, s.longer->next[0] = s.start),
      "v0 is used after");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_set_nonfatal_assertions();
  g_test_add_func("/ir/print", test_print);
  g_test_add_func("/ir/validate/structure", test_structure);
  g_test_add_func("/ir/validate/operands", test_operands);
  g_test_add_func("/ir/validate/results-and-calls", test_results_and_calls);
  g_test_add_func("/ir/validate/promises", test_promises);
  g_test_add_func("/ir/validate/paths", test_paths);
  return g_test_run();
}
