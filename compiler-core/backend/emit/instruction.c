/* Instructions. Most are written from a template, in which
 *
 *   $0 … $9  is an operand, and #0 … #9 the same as an RtWord;
 *   $r  is the result, $t its type, and $u is U or S as that is unsigned or signed;
 *   $[ … $]  turns an RtWord into the type of the result;
 *   $n  is the number of a new wait, and $p the address of a new place;
 *   $f  is a statement that raises the instruction's fault, and $x one that unwinds;
 *   $w  unwinds if the wait just before it says so;
 *   $m  clears the variables whose references the instruction has taken, and $k retains the result.
 */
#include "compiler-core/backend/emit/writer.h"

/* The instruction cannot fault, or does not need to be told apart from one that can. */
static const char *const PLAIN[] = {
    [HS_IR_COPY] = "$r = $0;$m",
    [HS_IR_OFFSET] = "$r = ($t)(#0 + #1);",
    [HS_IR_ADD] = "$r = $0 + $1;",
    [HS_IR_SUBTRACT] = "$r = $0 - $1;",
    [HS_IR_MULTIPLY] = "$r = $0 * $1;",
    [HS_IR_DIVIDE] = "$r = $0 / $1;",
    [HS_IR_REMAINDER] = "$r = $0 % $1;",
    [HS_IR_POWER] = "$r = pow($0, $1);",
    [HS_IR_FLOAT] = "$r = (double)$0;",
    [HS_IR_SINGLE] = "$r = (float)$0;",
    [HS_IR_FILL] = "$r = rt_fill(w, $0, #1, 0);",
    [HS_IR_ELEMENT] = "$r = $[RT_WORDS($0)[$1]$];$k",
    [HS_IR_TAG] = "$r = RT_TAG_OF($0);",
    [HS_IR_LENGTH] = "$r = RT_LENGTH($0);",
    [HS_IR_UNIQUE] = "$r = RT_UNIQUE($0);$m",
    [HS_IR_OPEN] = "$r = RT_WORDS($0)[$1]; RT_WORDS($0)[$1] = $r = RT_UNIQUE($r);",
    [HS_IR_TAKE] = "$r = RT_WORDS($0)[$1]; RT_WORDS($0)[$1] = 0;",
    [HS_IR_STORE] = "RT_WORDS($0)[$1] = #2;",
    [HS_IR_ARRAY_SLICE] = "$r = rt_array_slice(w, $0, $1, $2);",
    [HS_IR_ARRAY_REPLACE] = "$r = rt_array_replace(w, $0, $1, $2);$m",
    [HS_IR_CHARACTER] = "$r = RT_CHARACTER($0, $1);",
    [HS_IR_STRING_SLICE] = "$r = rt_string_slice(w, $0, $1, $2);",
    [HS_IR_STRING_REPLACE] = "$r = rt_string_replace(w, $0, $1, $2);$m",
    [HS_IR_STRING_SET] = "$r = rt_string_set(w, $0, $1, $2);$m",
    [HS_IR_STRING_JOIN] = "$r = rt_string_join(w, $0, $1);$m",
    [HS_IR_STRING_APPEND] = "$r = rt_string_append(w, $0, $1);$m",
    [HS_IR_STRING_COMPARE] = "$r = rt_string_compare($0, $1);",
    [HS_IR_SAME] = "$r = rt_equal($0, $1, $2) != 0;",
    [HS_IR_TEXT] = "$r = rt_text(w, $0, #1);",
    [HS_IR_RELEASE] = "RT_RELEASE($0);",
    [HS_IR_TRACE] = "rt_trace_line(w, $p);",
    [HS_IR_SEND] = "RT_SEND($n, $0, $1, #2); $w",
    [HS_IR_RECEIVE] = "RT_RECEIVE($n, $0, $1); $w",
    [HS_IR_LEAVE] = "rt_leave(w, $0);",
    [HS_IR_STARTING] = "$r = rt_starting(w, $0);",
    [HS_IR_DEVICE] = "$r = rt_device_port($0);",
    [HS_IR_PORT_AT] = "$r = rt_port_at($0, $1);",
    [HS_IR_NOW] = "$r = rt_now(w);",
    [HS_IR_DEADLINE] = "$r = rt_deadline($0, $1);",
    [HS_IR_SLEEP] = "RT_WAIT_UNTIL($n, $0); $w",
    [HS_IR_STOP] = "RT_STOP($n); $x",
    [HS_IR_READY] = "$r = rt_ready(w, self, $0, $1);",
    [HS_IR_AFTER] = "$r = rt_after(w, self, $0);",
    [HS_IR_BEFORE] = "$r = rt_before(w, self, $0);",
    [HS_IR_LEFT] = "$r = rt_left(w, self, $0);",
    [HS_IR_ACCEPT_LEAVE] = "rt_accept_leave(w, $0);",
    [HS_IR_CHOSEN] = "rt_chosen(w, self);",
    [HS_IR_AWAIT] = "RT_AWAIT($n); $w",
    [HS_IR_PARALLEL] = "rt_parallel(w, self);",
    [HS_IR_SERVICES] = "$r = rt_services(w, self, $0, $1, $2);",
    [HS_IR_HAS_INSTANCE] = "if (#1 >= #2) rt_report_no_instance(self, $p, $0, $1, $2);",
    [HS_IR_COMPONENT] = "$r = rt_component(w, self, $0);",
    [HS_IR_ATTACH] = "$r = rt_attach(w, $0, $1, $2, $3);",
    [HS_IR_ATTACH_ARRAY] = "$r = rt_attach_array(w, $0, $1, $2, $3, $4, $5);",
    [HS_IR_SYNCHRONIZE] = "rt_synchronize(w, $0, $1);",
    [HS_IR_START] = "RT_PARALLEL($n); $w",
    [HS_IR_WHEN] = "rt_when(w, self);",
    [HS_IR_CLAUSE] = "$r = rt_clause(w, self, $0, $1, $2, $3);",
    [HS_IR_CLAUSE_AFTER] = "$r = rt_clause_after(w, self, $0, $1, $2);",
    [HS_IR_CLAUSE_BEFORE] = "$r = rt_clause_before(w, self, $0, $1, $2);",
    [HS_IR_CLAUSE_QUIET] = "$r = rt_clause_quiet(w, self, $0, $1);",
    [HS_IR_CLAUSE_JOINS] = "rt_clause_joins(w, self);",
    [HS_IR_FEED_BACK] = "$r = rt_feed_back(w, self, $0, $1, $2);",
    [HS_IR_ALTERNATE] = "RT_WHEN($n); $w",
    [HS_IR_DISABLE] = "rt_disable(w, self, $0);",
    [HS_IR_TERMINATE] = "rt_terminate(w, self);",
};

/* Does the instruction, and is true if it has failed. */
static const char *const FAILS[] = {
    [HS_IR_ADD] = "RT_ADD_$u($r, $0, $1)",
    [HS_IR_SUBTRACT] = "RT_SUBTRACT_$u($r, $0, $1)",
    [HS_IR_MULTIPLY] = "RT_MULTIPLY_$u($r, $0, $1)",
    [HS_IR_DIVIDE] = "RT_DIVIDE_S($r, $0, $1)",
    [HS_IR_POWER] = "RT_POWER_$u($r, $0, $1)",
    [HS_IR_TRUNCATE] = "RT_TRUNCATE_$u($r, $0)",
    [HS_IR_FINITE] = "$0 > RT_LARGEST_REAL || $0 < -RT_LARGEST_REAL",
    [HS_IR_NUMERIC] = "$0 != $0",
    [HS_IR_REQUIRE] = "#0 - #1 > #2 - #1",
    [HS_IR_FORBID] = "$0 >= $1 && $0 <= $2",
    [HS_IR_BELOW] = "$0 >= $1",
    [HS_IR_PRESENT] = "!$0",
    [HS_IR_NUMBER] = "!rt_number($0, &$r)",
    [HS_IR_FAULT] = "1",
};

static void expand(HsWriter *writer, const HsIrInstruction *instruction, const char *template);

static void write_fault(HsWriter *writer, const HsIrInstruction *instruction) {
  static const char *const kinds[] = {
      [HS_IR_FAULT_OVERFLOW] = "OVERFLOW", [HS_IR_FAULT_DOMAIN] = "DOMAIN",
      [HS_IR_FAULT_DIVISION] = "DIVISION", [HS_IR_FAULT_INDEX] = "INDEX",
      [HS_IR_FAULT_NUMBER] = "NUMBER",     [HS_IR_FAULT_NO_CASE] = "NO_CASE",
      [HS_IR_FAULT_WIRING] = "WIRING",     [HS_IR_FAULT_ABSENT] = "ABSENT",
  };
  gboolean recovers = writer->emitter->module->recovers && instruction->fault < HS_IR_FAULT_WIRING;
  gboolean has_culprit = instruction->fault == HS_IR_FAULT_NUMBER && instruction->count > 0;
  expand(writer, instruction, recovers ? "{ " : "");
  expand(writer, instruction, has_culprit ? "w->culprit = #0, " : "");
  expand(writer, instruction, recovers ? "rt_raise(w, $p, " : "rt_fault(w, $p, ");
  g_string_append_printf(writer->out, "RT_FAULT_%s%s);", kinds[instruction->fault],
                         has_culprit && instruction->op == HS_IR_REQUIRE ? "_RANGE" : "");
  if (recovers)
    expand(writer, instruction, " $x }");
}

static void write_clearing(HsWriter *writer, const HsIrVariable *variable) {
  if (!hs_writer_clears(writer, variable))
    return;
  g_string_append_c(writer->out, ' ');
  hs_write_variable(writer, variable);
  g_string_append(writer->out, " = 0;");
}

static void clear_moved(HsWriter *writer, const HsIrInstruction *instruction) {
  for (guint i = 0; i < instruction->count; i++) {
    const HsIrOperand *operand = &instruction->operands[i];
    if (operand->use == HS_IR_MOVE && operand->variable != instruction->result)
      write_clearing(writer, operand->variable);
  }
}

static void expand_result(HsWriter *writer, const HsIrInstruction *instruction, char letter) {
  const HsIrVariable *result = instruction->result;
  GString *out = writer->out;
  if (letter == 'r')
    hs_write_variable(writer, result);
  else if (letter == 't')
    g_string_append(out, hs_emit_type(result->type));
  else if (letter == 'u')
    g_string_append_c(out, result->type == HS_IR_SIGNED ? 'S' : 'U');
  else if (letter == '[')
    g_string_append(out, result->type == HS_IR_REAL ? "rt_real_of(" : "(");
  else if (letter == ']')
    g_string_append_c(out, ')');
  else if (letter == 'k' && hs_ir_owns(result))
    expand(writer, instruction, " RT_RETAIN($r);");
}

static void expand_letter(HsWriter *writer, const HsIrInstruction *instruction, char letter) {
  GString *out = writer->out;
  HsEmitter *emitter = writer->emitter;
  switch (letter) {
  case 'n':
    g_string_append_printf(
        out, "%u",
        hs_places_number(emitter, &writer->waits, instruction->place, instruction->message));
    break;
  case 'p':
    g_string_append_printf(out, "q%u + %u", writer->routine->id,
                           hs_places_number(emitter, &writer->places, instruction->place, NULL));
    break;
  case 'f':
    write_fault(writer, instruction);
    break;
  case 'x':
    g_string_append(out, "goto unwind;");
    writer->unwinds = TRUE;
    break;
  case 'w':
    expand(writer, instruction, "if (RT_RARELY(self->unwinding)) $x");
    break;
  case 'm':
    clear_moved(writer, instruction);
    break;
  default:
    expand_result(writer, instruction, letter);
  }
}

static void expand(HsWriter *writer, const HsIrInstruction *instruction, const char *template) {
  for (const char *at = template; *at; at++) {
    if (*at == '#')
      hs_write_word(writer, &instruction->operands[*++at - '0']);
    else if (*at != '$')
      g_string_append_c(writer->out, *at);
    else if (g_ascii_isdigit(*++at))
      hs_write_operand(writer, &instruction->operands[*at - '0']);
    else
      expand_letter(writer, instruction, *at);
  }
}

gboolean hs_emit_is_power_of_two(const HsIrOperand *operand) {
  return operand->kind == HS_IR_IS_WHOLE && operand->whole > 0 &&
         (operand->whole & (operand->whole - 1)) == 0;
}

static const char *remainder_template(const HsIrOperand *divisor) {
  if (divisor->type == HS_IR_REAL)
    return "$r = fmod($0, $1);";
  if (divisor->type == HS_IR_UNSIGNED && hs_emit_is_power_of_two(divisor))
    return "$r = $0 & ($1 - 1);";
  if (divisor->type == HS_IR_SIGNED)
    return "$r = $1 == -1 ? 0 : $0 % $1;";
  return PLAIN[HS_IR_REMAINDER];
}

/* Those that differ as their operands are references, and the like. */
static const char *template_of(const HsIrInstruction *instruction) {
  const HsIrOperand *operands = instruction->operands;
  switch (instruction->op) {
  case HS_IR_COPY:
    if (instruction->result->cell && hs_ir_owns(instruction->result))
      return "RT_REPLACE($r, $0);$m";
    break;
  case HS_IR_REMAINDER:
    return remainder_template(&operands[1]);
  case HS_IR_FILL:
    if (operands[1].type == HS_IR_REFERENCE)
      return "$r = rt_fill(w, $0, $1, 1);";
    break;
  case HS_IR_STORE:
    if (operands[2].type == HS_IR_REFERENCE)
      return "RT_REPLACE(RT_WORDS($0)[$1], $2);$m";
    break;
  case HS_IR_SEND:
    if (operands[2].type == HS_IR_REFERENCE)
      return "word = $2;$m RT_SEND($n, $0, $1, word);"
             " if (RT_RARELY(self->unwinding)) { rt_release(w, self->word); $x }";
    break;
  default:
    break;
  }
  return PLAIN[instruction->op];
}

static void write_construction(HsWriter *writer, const HsIrInstruction *instruction) {
  expand(writer, instruction, "$r = rt_block(w, $0, ");
  g_string_append_printf(writer->out, "%u", instruction->count - 2);
  expand(writer, instruction, ", $1);");
  for (guint i = 2; i < instruction->count; i++) {
    expand(writer, instruction, " RT_WORDS($r)");
    g_string_append_printf(writer->out, "[%u] = ", i - 2);
    hs_write_word(writer, &instruction->operands[i]);
    g_string_append_c(writer->out, ';');
  }
  clear_moved(writer, instruction);
}

/* Fills in the new frame that `word` points at, from the operands after the routine's own. */
static void write_arguments(HsWriter *writer, const HsIrInstruction *instruction, guint at) {
  const HsIrRoutine *callee = instruction->operands[at].routine;
  if (callee->outer)
    g_string_append_printf(writer->out, " ((struct F%u *)word)->outer = f;", callee->id);
  HS_FOREACH (HsIrVariable, parameter, callee->parameters) {
    g_string_append_printf(writer->out, " ((struct F%u *)word)->v%u = ", callee->id, parameter->id);
    hs_write_operand(writer, &instruction->operands[++at]);
    g_string_append_c(writer->out, ';');
  }
  clear_moved(writer, instruction);
}

static void write_call(HsWriter *writer, const HsIrInstruction *instruction) {
  if (instruction->operands[0].routine->suspends) {
    expand(writer, instruction, "word = (RtWord)rt_callee(w, self, $0);");
    write_arguments(writer, instruction, 0);
    expand(writer, instruction, " RT_CALL($n); $w");
    return;
  }
  expand(writer, instruction, instruction->result ? "$r = $0(w, depth + 1" : "$0(w, depth + 1");
  for (guint i = 1; i < instruction->count; i++) {
    g_string_append(writer->out, ", ");
    hs_write_operand(writer, &instruction->operands[i]);
  }
  expand(writer, instruction, ");$m");
  if (writer->emitter->module->recovers)
    expand(writer, instruction, " if (RT_RARELY(w->raised)) $x");
}

/* The registers that are not in the frame go there only if the process does give way. */
static void write_turn(HsWriter *writer, const HsIrInstruction *instruction) {
  if (!writer->routine->suspends) {
    g_string_append(writer->out, "RT_POLL();");
    return;
  }
  g_string_append(writer->out, "if (RT_POLL_REQUESTED) {");
  HS_FOREACH (HsIrVariable, variable, instruction->saved)
    g_string_append_printf(writer->out, " f->v%u = v%u;", variable->id, variable->id);
  expand(writer, instruction, " RT_YIELD($n);");
  HS_FOREACH (HsIrVariable, variable, instruction->saved)
    g_string_append_printf(writer->out, " v%u = f->v%u;", variable->id, variable->id);
  g_string_append(writer->out, " }");
}

static void write_return(HsWriter *writer, const HsIrInstruction *instruction) {
  hs_write_releases(writer, FALSE);
  expand(writer, instruction,
         writer->routine->suspends ? "RT_END();"
         : instruction->count > 0  ? "return $0;"
                                   : "return;");
}

static gboolean divides_by_zero(const HsIrInstruction *instruction) {
  if (instruction->op != HS_IR_DIVIDE && instruction->op != HS_IR_REMAINDER)
    return FALSE;
  return instruction->operands[1].kind == HS_IR_IS_WHOLE && instruction->operands[1].whole == 0;
}

static void write_operation(HsWriter *writer, const HsIrInstruction *instruction) {
  if (divides_by_zero(instruction)) { /* It is never reached, but tcc would refuse it. */
    expand(writer, instruction, "$r = 0;");
  } else if (instruction->fault != HS_IR_SAFE) {
    g_string_append(writer->out, "if (RT_RARELY(");
    expand(writer, instruction, FAILS[instruction->op]);
    expand(writer, instruction, ")) $f");
  } else if (template_of(instruction)) {
    expand(writer, instruction, template_of(instruction));
  }
  if (instruction->op == HS_IR_RELEASE)
    write_clearing(writer, instruction->operands[0].variable);
  if (instruction->op == HS_IR_RECEIVE && instruction->result)
    expand(writer, instruction, " $r = $[self->word$];");
}

static void write_instruction(HsWriter *writer, const HsIrInstruction *instruction) {
  for (guint i = 0; i < instruction->count; i++) {
    if (instruction->operands[i].use != HS_IR_SHARE)
      continue;
    g_string_append(writer->out, "RT_RETAIN(");
    hs_write_operand(writer, &instruction->operands[i]);
    g_string_append(writer->out, "); ");
  }
  switch (instruction->op) {
  case HS_IR_BLOCK:
    write_construction(writer, instruction);
    break;
  case HS_IR_CALL:
    write_call(writer, instruction);
    break;
  case HS_IR_ARGUMENTS:
    expand(writer, instruction, "word = (RtWord)$0;");
    write_arguments(writer, instruction, 1);
    break;
  case HS_IR_POLL:
    write_turn(writer, instruction);
    break;
  case HS_IR_RETURN:
    write_return(writer, instruction);
    break;
  default:
    write_operation(writer, instruction);
  }
}

void hs_write_attempt(HsWriter *writer, const HsIrInstruction *instruction) {
  if (instruction->fault == HS_IR_SAFE) {
    write_operation(writer, instruction);
    return;
  }
  g_string_append(writer->out, " failed |= ");
  expand(writer, instruction, FAILS[instruction->op]);
  g_string_append_c(writer->out, ';');
}

/* Each relation is listed beside its opposite, and no real is ever NaN. */
void hs_write_test(HsWriter *writer, const HsIrInstruction *branch, gboolean opposite) {
  static const char *const tests[] = {
      [HS_IR_EQUAL] = "$0 == $1",    [HS_IR_UNEQUAL] = "$0 != $1", [HS_IR_LESS] = "$0 < $1",
      [HS_IR_AT_LEAST] = "$0 >= $1", [HS_IR_GREATER] = "$0 > $1",  [HS_IR_AT_MOST] = "$0 <= $1",
  };
  expand(writer, branch, tests[branch->relation ^ (opposite != FALSE)]);
}

static void write_exit(HsWriter *writer, const HsIrBlock *block, const HsIrBlock *following) {
  guint way = 0;
  if (block->next[1]) {
    guint taken = block->next[0] == following;
    hs_write_diamond(writer, block);
    g_string_append(writer->out, "  if (");
    hs_write_test(writer, hs_ir_last(block), taken != 0);
    g_string_append_printf(writer->out, ") goto b%u;\n", block->next[taken]->id);
    way = !taken;
  }
  if (block->next[way] && block->next[way] != following)
    g_string_append_printf(writer->out, "  goto b%u;\n", block->next[way]->id);
}

void hs_write_block(HsWriter *writer, const HsIrBlock *block, const HsIrBlock *following) {
  g_string_append_printf(writer->out, "b%u:;\n", block->id);
  HS_FOREACH (HsIrInstruction, instruction, block->instructions) {
    if (instruction->op == HS_IR_JUMP || instruction->op == HS_IR_BRANCH)
      break;
    g_string_append(writer->out, "  ");
    write_instruction(writer, instruction);
    g_string_append_c(writer->out, '\n');
  }
  write_exit(writer, block, following);
}
