/* The routines of a program, which are lowered as they are first needed, and the names in them. */
#include "compiler-core/languages/honeysuckle/lower/body.h"
#include "compiler-core/languages/honeysuckle/lower/lower.h"

HsIrRoutine *hs_lower_routine_of(HsLowering *lowering, const HsSymbol *symbol) {
  HsIrRoutine **routine = &lowering->routines[symbol->id];
  if (!*routine) {
    HsIrType result = symbol->kind == HS_SYMBOL_VALUE ? hs_lower_type(symbol->class) : HS_IR_VOID;
    *routine = hs_ir_routine_new(lowering->module, symbol->name, symbol->span, result);
    g_ptr_array_add(lowering->pending, (gpointer)symbol);
  }
  return *routine;
}

guint hs_lower_number(GHashTable *numbers, gconstpointer key) {
  if (!g_hash_table_contains(numbers, key))
    g_hash_table_insert(numbers, (gpointer)key, GUINT_TO_POINTER(g_hash_table_size(numbers) + 1));
  return GPOINTER_TO_UINT(g_hash_table_lookup(numbers, key));
}

HsBody hs_body_begin(HsLowering *lowering, HsIrRoutine *routine) {
  HsBindings *context = HS_NEW(lowering->module->arena, HsBindings);
  context->variables = g_hash_table_new(NULL, NULL);
  context->ports = g_hash_table_new(NULL, NULL);
  context->made = g_hash_table_new(NULL, NULL);
  context->flags = g_hash_table_new(NULL, NULL);
  context->owed = g_hash_table_new(NULL, NULL);
  routine->suspends |=
      lowering->trace && !lowering->module->scheduled && routine->result == HS_IR_VOID;
  return (HsBody){
      .ir = hs_ir_begin(lowering->module, routine), .lowering = lowering, .context = context};
}

static void free_context(HsBindings *context) {
  g_hash_table_unref(context->variables);
  g_hash_table_unref(context->ports);
  g_hash_table_unref(context->made);
  g_hash_table_unref(context->flags);
  g_hash_table_unref(context->owed);
}

void hs_body_finish(HsBody *body) {
  HsIrRoutine *routine = body->ir.routine;
  hs_ir_return(&body->ir, NULL);
  HS_FOREACH (HsIrVariable, variable, routine->variables) {
    HsIrVariable *debt = variable->through ? g_hash_table_lookup(body->context->made, variable) : 0;
    if (variable->type == HS_IR_REFERENCE && g_hash_table_contains(body->context->owed, variable))
      debt = variable;
    if (debt)
      hs_list_append(body->ir.module->arena, &routine->debts, debt);
  }
  free_context(body->context);
}

HsIrVariable *hs_body_register(HsBody *body, const HsClass *class) {
  HsIrVariable *variable = hs_ir_variable_new(&body->ir, hs_lower_type(class));
  variable->bounds = hs_lower_bounds(class);
  return variable;
}

static HsIrVariable *bind(HsBody *body, const HsSymbol *symbol, HsIrVariable *variable) {
  variable->bounds = hs_lower_bounds(symbol->class);
  if (body->lowering->trace && body->ir.routine->suspends && symbol->kind != HS_SYMBOL_TEMPORARY) {
    variable->cell = TRUE;
    variable->name = symbol->name;
    variable->shape = hs_lower_shape(body->lowering, symbol->class);
  }
  g_hash_table_insert(body->context->variables, (gpointer)symbol, variable);
  return variable;
}

HsIrVariable *hs_body_declare(HsBody *body, const HsSymbol *symbol) {
  HsIrVariable *known = g_hash_table_lookup(body->context->variables, symbol);
  if (known && known->routine == body->ir.routine)
    return known;
  HsIrVariable *variable = bind(body, symbol, hs_body_register(body, symbol->class));
  if (hs_presence_has_flag(body->lowering, symbol))
    g_hash_table_insert(body->context->flags, variable,
                        hs_ir_variable_new(&body->ir, HS_IR_UNSIGNED));
  return variable;
}

HsIrVariable *hs_body_declare_parameter(HsBody *body, const HsSymbol *symbol, gboolean is_loan) {
  HsIrType type = hs_lower_type(symbol->class);
  HsIrBuilder *ir = &body->ir;
  HsIrVariable *variable =
      bind(body, symbol, is_loan ? hs_ir_loan_new(ir, type) : hs_ir_parameter_new(ir, type));
  if (hs_presence_has_flag(body->lowering, symbol))
    g_hash_table_insert(body->context->flags, variable,
                        is_loan ? hs_ir_loan_new(ir, HS_IR_UNSIGNED)
                                : hs_ir_variable_new(ir, HS_IR_UNSIGNED));
  if (!is_loan)
    hs_presence_set(body, variable, TRUE);
  return variable;
}

static HsIrVariable *reach(const HsBody *body, HsIrVariable *variable) {
  if (variable && variable->routine != body->ir.routine)
    variable->cell = TRUE;
  return variable;
}

HsIrVariable *hs_body_variable(HsBody *body, const HsSymbol *symbol) {
  HsIrVariable *variable = g_hash_table_lookup(body->context->variables, symbol);
  return variable ? reach(body, variable) : hs_body_declare(body, symbol);
}

HsIrVariable *hs_body_flag(HsBody *body, const HsIrVariable *object) {
  return reach(body, g_hash_table_lookup(body->context->flags, object));
}

void hs_body_note_existence(HsBody *body, HsIrVariable *object, gboolean exists) {
  if (!object->through)
    return;
  HsIrVariable *made = g_hash_table_lookup(body->context->made, object);
  if (made)
    hs_ir_assign(&body->ir, made, hs_ir_unsigned(exists));
  if (exists)
    g_hash_table_add(body->context->owed, object);
  else
    g_hash_table_remove(body->context->owed, object);
}

void hs_body_bind_port(HsBody *body, gconstpointer key, HsIrVariable *variable) {
  if (key && g_hash_table_insert(body->context->ports, (gpointer)key, variable))
    hs_list_append(body->ir.module->arena, &body->context->port_keys, (gpointer)key);
}

HsIrVariable *hs_body_bound_port(HsBody *body, gconstpointer key) {
  return reach(body, g_hash_table_lookup(body->context->ports, key));
}

HsIrVariable *hs_body_port(HsBody *body, const HsPort *port) {
  while (port && !hs_body_bound_port(body, port))
    port = port->outer;
  return hs_body_bound_port(body, port);
}

HsIrOperand hs_lower_device_port(HsBody *body, const HsSymbol *service) {
  body->ir.module->recovers |= (service->device_traits & RT_DEVICE_TAKES_FAULTS) != 0;
  return HS_IR_GET(&body->ir, HS_IR_DEVICE, HS_IR_POINTER, hs_ir_unsigned(service->device));
}

static void lower_value(HsLowering *lowering, const HsSymbol *value) {
  HsBody body = hs_body_begin(lowering, lowering->routines[value->id]);
  HS_FOREACH (HsSymbol, parameter, value->parameters)
    hs_body_declare_parameter(&body, parameter, FALSE);
  hs_lower_result(&body, value->body);
  free_context(body.context);
}

/* The entry point has no parameters: its ports are the Environment's. */
static void lower_item(HsLowering *lowering, const HsSymbol *item, HsIrRoutine *routine) {
  HsBody body = hs_body_begin(lowering, routine);
  hs_lower_item_parameters(&body, item);
  gboolean is_entry = routine == lowering->module->entry;
  HS_FOREACH (HsPort, port, item->ports) {
    HsIrVariable *variable = is_entry ? hs_lower_device_port(&body, port->service).variable
                                      : hs_ir_parameter_new(&body.ir, HS_IR_POINTER);
    hs_body_bind_port(&body, port, variable);
  }
  /* A recursion in line comes here if a component calls it. Its parameters are then these. */
  if (item->process && (item->process->kind == HS_PROCESS_COMPOSITION || !item->definition))
    hs_lower_scope(&body, item->process->composition);
  else
    hs_lower_process(&body, item->process);
  hs_body_finish(&body);
}

static gboolean has_port_arrays(const HsDesign *design) {
  HS_FOREACH (HsNetwork, network, design->networks)
    HS_FOREACH (HsNetReplication, replication, network->replications)
      if (!replication->is_chain)
        return TRUE;
  return FALSE;
}

static HsIrRoutine *lower_entry(HsLowering *lowering, const HsSymbol *entry) {
  HsIrModule *module = lowering->module;
  module->entry = hs_ir_routine_new(module, entry->name, entry->span, HS_IR_VOID);
  module->entry->suspends = TRUE;
  lower_item(lowering, entry, module->entry);
  return module->entry;
}

HsIrRoutine *hs_lower(const HsAnalysis *analysis, const HsSymbol *value, gboolean trace,
                      HsIrModule *module) {
  HsArena *arena = module->arena;
  const HsProgram *program = analysis->program;
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_autoptr(GHashTable) clause_names = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) messages = g_hash_table_new(NULL, NULL);
  HsLowering lowering = {
      .analysis = analysis,
      .module = module,
      .trace = trace,
      .has_port_arrays = has_port_arrays(analysis->design),
      .routines = HS_NEW_ARRAY(arena, HsIrRoutine *, program->symbol_count),
      .shapes = HS_NEW_ARRAY(arena, HsIrShape *, program->classes.length),
      .pending = pending,
      .clause_names = clause_names,
      .messages = messages,
  };
  if (!value)
    hs_presence_survey(&lowering);
  HsIrRoutine *routine =
      value ? hs_lower_routine_of(&lowering, value) : lower_entry(&lowering, program->entry);
  for (guint i = 0; i < pending->len; i++) {
    const HsSymbol *symbol = pending->pdata[i];
    if (symbol->kind == HS_SYMBOL_VALUE)
      lower_value(&lowering, symbol);
    else
      lower_item(&lowering, symbol, lowering.routines[symbol->id]);
  }
  return routine;
}
