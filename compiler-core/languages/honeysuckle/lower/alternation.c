/* `when`. Each clause is an inner routine, which the run time starts for each response. Its only
 * parameters are the indices of the replications around it. */
#include "compiler-core/languages/honeysuckle/lower/body.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

static HsIrOperand name_of(HsLowering *lowering, const HsClause *clause) {
  return hs_ir_unsigned(hs_lower_number(lowering->clause_names, clause));
}

static HsBody begin_inner(const HsBody *outer, HsSpan place, HsIrType result) {
  HsIrModule *module = outer->ir.module;
  HsIrRoutine *routine = hs_ir_routine_new(module, outer->ir.routine->name, place, result);
  routine->outer = outer->ir.routine;
  routine->suspends = result == HS_IR_VOID;
  return (HsBody){.ir = hs_ir_begin(module, routine),
                  .lowering = outer->lowering,
                  .context = outer->context,
                  .instance = outer->instance,
                  .last_uses = outer->last_uses};
}

static HsIrRoutine *lower_delay(const HsBody *response, const HsClause *clause) {
  HsBody body = begin_inner(response, clause->span, HS_IR_UNSIGNED);
  HsIrVariable *from = hs_ir_loan_new(&body.ir, HS_IR_UNSIGNED);
  if (clause->checked->mark)
    hs_ir_assign(&body.ir, from, hs_presence_read(&body, clause->checked->mark));
  hs_lower_result(&body, clause->checked->delay);
  return body.ir.routine;
}

static HsIrOperand add_guard(HsBody *body, const HsClause *clause, HsIrRoutine *response,
                             HsIrRoutine *delay) {
  HsIrBuilder *ir = &body->ir;
  HsIrOperand routine = hs_ir_routine(response);
  HsIrOperand name = name_of(body->lowering, clause);
  if (clause->kind == HS_CLAUSE_QUIET)
    return HS_IR_GET(ir, HS_IR_CLAUSE_QUIET, HS_IR_POINTER, routine, name);
  if (delay)
    return HS_IR_GET(ir, clause->timing->before ? HS_IR_CLAUSE_BEFORE : HS_IR_CLAUSE_AFTER,
                     HS_IR_POINTER, routine, name, hs_ir_routine(delay));
  HsIrOperand port = hs_lower_port_of(body, clause->guard);
  return HS_IR_GET(ir, HS_IR_CLAUSE, HS_IR_POINTER, routine, name, port,
                   hs_lower_how(body, clause->guard, port));
}

static void add_clause(HsBody *body, const HsClause *clause, const GPtrArray *indices) {
  const HsRefinement *refinement = body->lowering->analysis->refinement;
  HsBody response = begin_inner(body, clause->span, HS_IR_VOID);
  g_autoptr(GArray) arguments = hs_operands_new();
  g_array_set_size(arguments, 2);
  for (guint i = 0; i < indices->len; i++) {
    HsIrVariable *index = hs_body_variable(body, indices->pdata[i]);
    hs_operands_add(arguments, hs_ir_read(index));
    hs_body_declare_parameter(&response, indices->pdata[i], FALSE)->bounds = index->bounds;
  }
  HsIrRoutine *delay = clause->kind == HS_CLAUSE_TIMING ? lower_delay(&response, clause) : NULL;
  hs_lower_response(&response, clause);
  hs_lower_closings(&response, hs_refine_closings_after(refinement, clause));
  hs_ir_return(&response.ir, NULL);

  HsIrOperand *operands = &g_array_index(arguments, HsIrOperand, 0);
  for (guint i = 0; i < indices->len; i++)
    g_hash_table_insert(body->context->variables, indices->pdata[i], operands[2 + i].variable);
  operands[0] = add_guard(body, clause, response.ir.routine, delay);
  operands[1] = hs_ir_routine(response.ir.routine);
  hs_ir_add(&body->ir, HS_IR_ARGUMENTS, NULL, operands, arguments->len);
  if (hs_refine_joins_bunch(refinement, clause))
    hs_ir_command(&body->ir, HS_IR_CLAUSE_JOINS);
}

static void add_clauses(HsBody *body, HsList clauses, GPtrArray *indices) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause->kind != HS_CLAUSE_REPLICATION) {
      add_clause(body, clause, indices);
      continue;
    }
    HsCountedLoop loop = hs_loop_begin(body, clause->range->checked);
    loop.gives_way = FALSE;
    g_ptr_array_add(indices, clause->range->checked->index);
    add_clauses(body, clause->clauses, indices);
    g_ptr_array_set_size(indices, (gint)indices->len - 1);
    hs_loop_end(body, &loop);
  }
}

static gboolean has_guard_on(HsList clauses, const HsPort *port) {
  HS_FOREACH (HsClause, clause, clauses)
    if ((clause->guard && clause->guard->checked->port == port) ||
        has_guard_on(clause->clauses, port))
      return TRUE;
  return FALSE;
}

/* Adds one to `width` for each copy of a replication that has a guard on the port. */
static void count_copies(HsBody *body, HsList clauses, const HsPort *port, HsIrVariable *width) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause->kind != HS_CLAUSE_REPLICATION || !has_guard_on(clause->clauses, port))
      continue;
    HsCountedLoop loop = hs_loop_begin(body, clause->range->checked);
    loop.gives_way = FALSE;
    hs_ir_assign(&body->ir, width, hs_ir_offset(&body->ir, HS_IR_UNSIGNED, hs_ir_read(width), 1));
    count_copies(body, clause->clauses, port, width);
    hs_loop_end(body, &loop);
  }
}

static HsIrVariable *feed_back(HsBody *body, const HsProcess *when, const HsPort *provider,
                               HsSpan place) {
  HsIrBuilder *ir = &body->ir;
  HsIrVariable *width = hs_ir_variable_new(ir, HS_IR_UNSIGNED);
  hs_ir_assign(ir, width, hs_ir_unsigned(0));
  count_copies(body, when->items, provider, width);
  HsIrOperand service =
      hs_ir_service(ir->module, (HsIrService){.name = provider->name, .place = place});
  HsIrOperand address = hs_ir_address(hs_body_port(body, provider));
  return HS_IR_GET(ir, HS_IR_FEED_BACK, HS_IR_POINTER, service, address, hs_ir_read(width))
      .variable;
}

static gboolean has_client(const HsProcess *when, const HsPort *provider) {
  HS_FOREACH (HsPort, port, when->checked->ports)
    if (port->origin == HS_PORT_FED_BACK && port->outer == provider)
      return TRUE;
  return FALSE;
}

void hs_lower_alternation(HsBody *body, const HsProcess *process) {
  HsIrBuilder *ir = &body->ir;
  hs_ir_command(ir, HS_IR_WHEN);
  HS_FOREACH (HsPort, port, process->checked->ports) {
    if (port->origin == HS_PORT_FED_BACK && port->role == HS_ROLE_PROVIDER)
      hs_body_bind_port(body, port, hs_ir_variable_new(ir, HS_IR_POINTER));
  }
  HS_FOREACH (HsPort, port, process->checked->ports) {
    if (port->origin == HS_PORT_FED_BACK && port->role == HS_ROLE_CLIENT)
      hs_body_bind_port(body, port, feed_back(body, process, port->outer, port->span));
    else if (port->origin == HS_PORT_FED_BACK && !has_client(process, port))
      feed_back(body, process, port, port->span); /* Its guard needs the service even so. */
  }
  g_autoptr(GPtrArray) indices = g_ptr_array_new();
  add_clauses(body, process->items, indices);
  hs_ir_command(ir, HS_IR_ALTERNATE);
}

static void disable_all(HsBody *body, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause->kind == HS_CLAUSE_REPLICATION)
      disable_all(body, clause->clauses);
    else
      HS_IR_DO(&body->ir, HS_IR_DISABLE, name_of(body->lowering, clause));
  }
}

void hs_lower_disable(HsBody *body, const HsProcess *process) {
  if (process->checked->disables_this)
    HS_IR_DO(&body->ir, HS_IR_DISABLE, hs_ir_unsigned(0));
  else
    disable_all(body, process->checked->clauses);
}
