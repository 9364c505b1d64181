/* The rules for one instruction: its operands, its result and its fault. */
#include "compiler-core/backend/ir/validator.h"

#include <math.h>
#include <string.h>

/* A routine sees its own variables, and the cells of the routines around it. */
static gboolean in_sight(const HsIrRoutine *routine, const HsIrVariable *variable) {
  for (const HsIrRoutine *owner = routine; owner; owner = owner->outer)
    if (variable->routine == owner)
      return HS_IR_LISTED(owner->variables, variable) && (owner == routine || variable->cell);
  return FALSE;
}

static const char *operand_problem(const HsIrValidator *validator, const HsIrOperand *operand) {
  const HsIrModule *module = validator->module;
  const char *foreign = "is not part of the module";
  HsIrInterval full = hs_ir_full_range(operand->type);
  if (!hs_ir_is_constant(*operand) && !in_sight(validator->routine, operand->variable))
    return "is a variable that this routine cannot see";
  switch (operand->kind) {
  case HS_IR_IS_VARIABLE:
    return operand->type == operand->variable->type ? NULL : "differs in type from its variable";
  case HS_IR_IS_ADDRESS:
    return operand->variable->cell ? NULL : "is the address of a register";
  case HS_IR_IS_WHOLE:
    /* OFFSET adds in 64 bits, and so its constant may be negative whatever its type. */
    if (validator->instruction && validator->instruction->op == HS_IR_OFFSET)
      full.low = -full.high;
    return operand->type != HS_IR_REAL && operand->whole >= full.low && operand->whole <= full.high
               ? NULL
               : "is a constant outside its type";
  case HS_IR_IS_REAL:
    return operand->type == HS_IR_REAL && isfinite(operand->real) ? NULL : "is not a finite real";
  case HS_IR_IS_LITERAL:
    return HS_IR_LISTED(module->literals, operand->literal) ? NULL : foreign;
  case HS_IR_IS_ROUTINE:
    return HS_IR_LISTED(module->routines, operand->routine) ? NULL : foreign;
  case HS_IR_IS_SHAPE:
    return HS_IR_LISTED(module->shapes, operand->shape) ? NULL : foreign;
  case HS_IR_IS_SERVICE:
    return HS_IR_LISTED(module->services, operand->service) ? NULL : foreign;
  }
  return "is of no known kind";
}

gboolean hs_ir_validate_operand(HsIrValidator *validator, const HsIrOperand *operand) {
  const char *problem = operand_problem(validator, operand);
  return !problem || hs_ir_reject(validator, "an operand %s", problem);
}

/* Whether an operand is what a letter of operations.h asks for. `first` is the type of operand 0.
 */
static gboolean fits(char letter, const HsIrOperand *operand, HsIrType first) {
  HsIrType type = operand->type;
  switch (letter) {
  case 'u':
    return type == HS_IR_UNSIGNED;
  case 's':
    return type == HS_IR_SIGNED;
  case 'f':
    return type == HS_IR_REAL;
  case 'r':
    return type == HS_IR_REFERENCE;
  case 'p':
    return type == HS_IR_POINTER;
  case 'w':
    return hs_ir_is_whole(type);
  case 'n':
    return hs_ir_is_whole(type) || type == HS_IR_REAL;
  case 'v':
  case '?':
    return type != HS_IR_VOID;
  case 'c':
    return hs_ir_is_whole(type) && hs_ir_is_constant(*operand);
  case '=':
    return type == first;
  case 'k':
    return type == first && hs_ir_is_constant(*operand);
  case 'R':
    return operand->kind == HS_IR_IS_ROUTINE;
  case 'S':
    return operand->kind == HS_IR_IS_SHAPE;
  case 'V':
    return operand->kind == HS_IR_IS_SERVICE;
  default:
    return FALSE;
  }
}

static gboolean validate_operands(HsIrValidator *validator, const HsIrInstruction *instruction) {
  const char *letters = hs_ir_operation(instruction->op)->operands;
  gboolean repeats = g_str_has_suffix(letters, "*");
  guint least = (guint)strlen(letters) - (repeats ? 2 : 0);
  if (repeats ? instruction->count < least : instruction->count != least)
    return hs_ir_reject(validator, "it needs %s%u operands", repeats ? "at least " : "", least);
  for (guint i = 0; i < instruction->count; i++) {
    char letter = letters[MIN(i, least)];
    if (!hs_ir_validate_operand(validator, &instruction->operands[i]))
      return FALSE;
    if (!fits(letter, &instruction->operands[i], instruction->operands[0].type))
      return hs_ir_reject(validator, "operand %u does not fit '%c'", i, letter);
  }
  return TRUE;
}

static gboolean validate_result(HsIrValidator *validator, const HsIrInstruction *instruction) {
  char letter = hs_ir_operation(instruction->op)->result[0];
  HsIrVariable *result = instruction->result;
  if (!result)
    return !letter || letter == '?' || hs_ir_reject(validator, "it needs a result");
  if (!letter)
    return hs_ir_reject(validator, "it gives no result");
  if (!in_sight(validator->routine, result))
    return hs_ir_reject(validator, "the result is a variable that this routine cannot see");
  const HsIrOperand *first = instruction->count > 0 ? instruction->operands : NULL;
  HsIrOperand written = hs_ir_read(result);
  if (!fits(letter, &written, first ? first->type : HS_IR_VOID))
    return hs_ir_reject(validator, "the result does not fit '%c'", letter);
  gboolean in_place = hs_ir_traits(instruction->op) & HS_IR_UPDATES && first &&
                      first->kind == HS_IR_IS_VARIABLE && first->variable == result;
  if (result->cell && result->type == HS_IR_REFERENCE && instruction->op != HS_IR_COPY && !in_place)
    return hs_ir_reject(validator,
                        "only a copy or an update in place may replace a cell's reference");
  return TRUE;
}

static gboolean validate_fault(HsIrValidator *validator, const HsIrInstruction *instruction) {
  HsIrOp op = instruction->op;
  HsIrTraits traits = hs_ir_traits(op);
  HsIrType type = instruction->result ? instruction->result->type : HS_IR_VOID;
  /* Real arithmetic is checked afterwards, by FINITE, and an unsigned quotient always fits. */
  gboolean may = traits & HS_IR_MAY_FAULT && type != HS_IR_REAL &&
                 !(op == HS_IR_DIVIDE && type == HS_IR_UNSIGNED);
  gboolean must = traits & HS_IR_HAS_FAULT || (may && op == HS_IR_POWER);
  if (instruction->fault == HS_IR_SAFE)
    return !must || hs_ir_reject(validator, "it needs a fault");
  return may || must || hs_ir_reject(validator, "it cannot fault");
}

gboolean hs_ir_validate_words(HsIrValidator *validator, const HsIrOperand *operands, gsize count) {
  if (count < 2 || operands[1].whole > (HsIrWhole)count - 2)
    return hs_ir_reject(validator, "a block has too few words");
  for (gsize i = 2; i < count; i++)
    if ((operands[i].type == HS_IR_REFERENCE) != ((HsIrWhole)i - 2 < operands[1].whole))
      return hs_ir_reject(validator, "the references of a block are miscounted, or not first");
  return TRUE;
}

/* The operands after number `at`, which is a routine, are its arguments. */
static gboolean validate_arguments(HsIrValidator *validator, const HsIrInstruction *instruction,
                                   guint at) {
  HsList parameters = instruction->operands[at].routine->parameters;
  if (instruction->count - at - 1 != parameters.length)
    return hs_ir_reject(validator, "the routine takes %u arguments", parameters.length);
  HS_FOREACH (HsIrVariable, parameter, parameters) {
    if (instruction->operands[++at].type != parameter->type)
      return hs_ir_reject(validator, "operand %u differs in type from its parameter", at);
  }
  return TRUE;
}

static gboolean validate_call(HsIrValidator *validator, const HsIrInstruction *call) {
  const HsIrRoutine *callee = call->operands[0].routine;
  if (callee->outer)
    return hs_ir_reject(validator, "only the run time may call an inner routine");
  if ((call->result ? call->result->type : HS_IR_VOID) != callee->result)
    return hs_ir_reject(validator, "the result differs in type from the callee's");
  return validate_arguments(validator, call, 0);
}

static gboolean validate_return(HsIrValidator *validator, const HsIrInstruction *instruction) {
  HsIrType type = instruction->count > 0 ? instruction->operands[0].type : HS_IR_VOID;
  return (instruction->count <= 1 && type == validator->routine->result) ||
         hs_ir_reject(validator, "it does not return what the routine does");
}

gboolean hs_ir_validate_instruction(HsIrValidator *validator) {
  const HsIrInstruction *instruction = validator->instruction;
  if (!validate_operands(validator, instruction) || !validate_result(validator, instruction) ||
      !validate_fault(validator, instruction))
    return FALSE;
  switch (instruction->op) {
  case HS_IR_BLOCK:
    return hs_ir_validate_words(validator, instruction->operands, instruction->count);
  case HS_IR_CALL:
    return validate_call(validator, instruction);
  case HS_IR_ARGUMENTS:
    return validate_arguments(validator, instruction, 1);
  case HS_IR_RETURN:
    return validate_return(validator, instruction);
  case HS_IR_COMPONENT:
  case HS_IR_CLAUSE:
  case HS_IR_CLAUSE_AFTER:
  case HS_IR_CLAUSE_BEFORE:
  case HS_IR_CLAUSE_QUIET:
    return instruction->operands[0].routine->suspends ||
           hs_ir_reject(validator, "the run time can only start a routine that suspends");
  default:
    return TRUE;
  }
}
