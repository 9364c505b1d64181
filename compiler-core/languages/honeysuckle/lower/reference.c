/* Compositions, recursions and references, and what is passed to them.
 *
 * The routine of an item takes its sequential interface, its configuration values, then its ports.
 * That of a recursion takes its sequential interface, its ports, then its closure. A borrowed or
 * returned object is passed by its address. */
#include "compiler-core/languages/honeysuckle/lower/body.h"

static gboolean is_loan(const HsSymbol *parameter) {
  return parameter->kind == HS_SYMBOL_BORROWED || parameter->kind == HS_SYMBOL_RETURNED;
}

static HsIrVariable *lent_object(HsBody *body, const HsSymbol *parameter, const HsTerm *argument) {
  if (parameter->kind == HS_SYMBOL_BORROWED)
    hs_presence_require(body, hs_term_variable(argument));
  return hs_body_variable(body, hs_term_variable(argument));
}

/* A reference shows by itself whether its object exists. A scalar needs a cell to say so. */
static void watch_existence(HsBody *body, HsIrVariable *loan) {
  if (!loan->through || loan->type == HS_IR_REFERENCE ||
      g_hash_table_contains(body->context->made, loan))
    return;
  HsIrVariable *made = hs_ir_variable_new(&body->ir, HS_IR_UNSIGNED);
  made->cell = TRUE;
  g_hash_table_insert(body->context->made, loan, made);
}

static void declare_parameters(HsBody *body, HsList parameters) {
  HS_FOREACH (HsSymbol, parameter, parameters) {
    HsIrVariable *variable = hs_body_declare_parameter(body, parameter, is_loan(parameter));
    if (parameter->kind == HS_SYMBOL_RETURNED)
      watch_existence(body, variable);
    if (is_loan(parameter))
      g_hash_table_add(body->context->owed, variable);
  }
}

static void pass_parameters(HsBody *body, HsList parameters, const HsProcess *process,
                            GArray *arguments) {
  for (guint i = 0; i < parameters.length; i++) {
    const HsTerm *argument = process->checked->arguments.items[i];
    if (!is_loan(parameters.items[i])) {
      hs_operands_add(arguments, hs_lower_term(body, argument));
      continue;
    }
    HsIrVariable *object = lent_object(body, parameters.items[i], argument);
    hs_body_note_existence(body, object, TRUE);
    hs_presence_lend(body, object, arguments);
  }
}

void hs_lower_item_parameters(HsBody *body, const HsSymbol *item) {
  declare_parameters(body, item->parameters);
  if (item->composition)
    declare_parameters(body, item->composition->checked->configuration);
}

void hs_lower_item_arguments(HsBody *body, const HsProcess *reference, GArray *arguments) {
  pass_parameters(body, reference->checked->symbol->parameters, reference, arguments);
  HS_FOREACH (HsExpr, value, reference->configuration)
    hs_operands_add(arguments, hs_lower_term(body, value->checked));
}

/* An object that does not exist is zero, or else the least of its class: never out of bounds. */
static void clear(HsBody *body, HsIrVariable *object) {
  hs_ir_assign(&body->ir, object,
               hs_ir_is_whole(object->type) ? hs_ir_whole(object->type, object->bounds.low)
                                            : hs_ir_zero(object->type));
  hs_presence_set(body, object, FALSE);
}

static void release_all(HsBody *body, HsList symbols) {
  HS_FOREACH (HsSymbol, symbol, symbols) {
    HsIrVariable *object = hs_body_variable(body, symbol);
    if (object->type == HS_IR_REFERENCE && !is_loan(symbol))
      clear(body, object);
  }
}

void hs_lower_scope(HsBody *body, const HsComposition *composition) {
  HS_FOREACH (HsSymbol, object, composition->checked->objects)
    clear(body, hs_body_declare(body, object));
  hs_lower_process(body, composition->body);
  release_all(body, composition->checked->objects);
}

void hs_lower_composition(HsBody *body, const HsProcess *process) {
  HsList parameters = process->composition->checked->parameters;
  for (guint i = 0; i < parameters.length; i++) {
    HsSymbol *parameter = parameters.items[i];
    const HsTerm *argument = process->checked->arguments.items[i];
    if (!is_loan(parameter)) {
      HsIrOperand value = hs_lower_term(body, argument);
      HsIrVariable *copy = hs_body_declare(body, parameter);
      hs_ir_assign(&body->ir, copy, value);
      hs_presence_set(body, copy, TRUE);
      continue;
    }
    HsIrVariable *object = lent_object(body, parameter, argument);
    if (parameter->kind == HS_SYMBOL_RETURNED && object->routine == body->ir.routine)
      watch_existence(body, object);
    g_hash_table_insert(body->context->variables, parameter, object);
  }
  hs_lower_scope(body, process->composition);
  release_all(body, parameters);
}

static gboolean holds(HsList list, gconstpointer item) {
  for (guint i = 0; i < list.length; i++)
    if (list.items[i] == item)
      return TRUE;
  return FALSE;
}

static void add_absent(HsArena *arena, HsList *list, HsList items, HsList except) {
  HS_FOREACH (HsSymbol, item, items) {
    if (!holds(*list, item) && !holds(except, item))
      hs_list_append(arena, list, item);
  }
}

void hs_closure_capture(HsArena *arena, HsClosure *closure, const HsProcess *process) {
  add_absent(arena, &closure->loans, process->checked->changes, closure->values);
  add_absent(arena, &closure->values, process->checked->captures, closure->loans);
}

void hs_closure_declare(HsBody *body, const HsClosure *closure) {
  HS_FOREACH (HsSymbol, value, closure->values)
    hs_body_declare_parameter(body, value, FALSE);
  HS_FOREACH (HsSymbol, loan, closure->loans)
    hs_body_declare_parameter(body, loan, TRUE);
  for (guint i = 0; i < closure->ports.length; i++)
    hs_body_bind_port(body, closure->ports.items[i], hs_ir_parameter_new(&body->ir, HS_IR_POINTER));
}

void hs_closure_pass(HsBody *body, const HsClosure *closure, GArray *arguments) {
  HS_FOREACH (HsSymbol, value, closure->values)
    hs_operands_add(arguments, hs_presence_read(body, value));
  HS_FOREACH (HsSymbol, loan, closure->loans)
    hs_presence_lend(body, hs_body_variable(body, loan), arguments);
  for (guint i = 0; i < closure->ports.length; i++)
    hs_operands_add(arguments, hs_ir_read(hs_body_bound_port(body, closure->ports.items[i])));
}

static void pass_ports(HsBody *body, HsList ports, GArray *arguments) {
  HS_FOREACH (HsPort, port, ports)
    hs_operands_add(arguments, hs_lower_port(body, port, NULL));
}

/* `process` is the recursion itself, or a reference to it. */
static void call_recursion(HsBody *body, const HsClosure *closure, const HsProcess *process) {
  const HsCheckedComposition *composition = closure->recursion->process->composition->checked;
  g_autoptr(GArray) operands = hs_operands_new();
  hs_operands_add(operands, hs_ir_routine(closure->routine));
  pass_parameters(body, composition->parameters, process, operands);
  gboolean listed = process->kind == HS_PROCESS_REFERENCE &&
                    process->checked->ports.length == composition->ports.length;
  pass_ports(body, listed ? process->checked->ports : composition->ports, operands);
  hs_closure_pass(body, closure, operands);
  hs_ir_add(&body->ir, HS_IR_CALL, NULL, HS_OPERANDS_OF(operands));
}

/* It may refer to the recursions around it, so its closure includes theirs. */
static HsClosure enclose_recursion(HsBody *body, const HsProcess *process) {
  HsArena *arena = body->ir.module->arena;
  HsClosure closure = {
      .recursion = process->checked->symbol,
      .routine = hs_ir_routine_new(body->ir.module, process->name.text, process->span, HS_IR_VOID),
      .enclosing = body->context->closure,
  };
  if (closure.enclosing) {
    add_absent(arena, &closure.loans, closure.enclosing->loans, closure.values);
    add_absent(arena, &closure.values, closure.enclosing->values, closure.loans);
  }
  hs_closure_capture(arena, &closure, process);
  HsList own = process->composition->checked->ports;
  for (guint i = 0; i < body->context->port_keys.length; i++)
    if (!holds(own, body->context->port_keys.items[i]))
      hs_list_append(arena, &closure.ports, body->context->port_keys.items[i]);
  return closure;
}

void hs_lower_recursion(HsBody *body, const HsProcess *process) {
  const HsComposition *composition = process->composition;
  HsClosure closure = enclose_recursion(body, process);
  HsBody inner = hs_body_begin(body->lowering, closure.routine);
  inner.context->closure = &closure;
  declare_parameters(&inner, composition->checked->parameters);
  HS_FOREACH (HsPort, port, composition->checked->ports)
    hs_body_bind_port(&inner, port, hs_ir_parameter_new(&inner.ir, HS_IR_POINTER));
  hs_closure_declare(&inner, &closure);
  hs_lower_scope(&inner, composition);
  hs_body_finish(&inner);
  call_recursion(body, &closure, process);
}

void hs_lower_reference(HsBody *body, const HsProcess *process) {
  const HsSymbol *callee = process->checked->symbol;
  for (const HsClosure *closure = body->context->closure; closure; closure = closure->enclosing) {
    if (closure->recursion == callee) {
      call_recursion(body, closure, process);
      return;
    }
  }
  g_autoptr(GArray) operands = hs_operands_new();
  hs_operands_add(operands, hs_ir_routine(hs_lower_routine_of(body->lowering, callee)));
  hs_lower_item_arguments(body, process, operands);
  pass_ports(body, process->checked->ports, operands);
  hs_ir_add(&body->ir, HS_IR_CALL, NULL, HS_OPERANDS_OF(operands));
}
