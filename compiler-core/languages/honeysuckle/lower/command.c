/* Commands, and the way to each other kind of process. */
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/lower/body.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

struct HsLastUse {
  const HsIrVariable *array;
  HsIrVariable *position; /* Past every array, until there has been a communication. */
  const HsLastUse *next;
};

static gboolean sends(const HsProcess *communication) {
  return communication->kind == HS_PROCESS_SEND || communication->kind == HS_PROCESS_TRANSFER;
}

static HsIrOperand position_of(HsBody *body, const HsTerm *instance) {
  return hs_ir_offset(&body->ir, HS_IR_UNSIGNED, hs_lower_term(body, instance), -1);
}

static void gather_references(const HsTerm *variable, gpointer symbols) {
  if (hs_lower_type(variable->class) == HS_IR_REFERENCE)
    g_ptr_array_add(symbols, variable->symbol);
}

/* An index that is not written at this place may mention an object that has gone. A scalar then
 * has its last value. Any other gives a position past every array, which a plain port ignores. If
 * the index can fault, it is not worked out for a plain port at all. */
static HsIrOperand implied_position(HsBody *body, HsIrOperand port, const HsTerm *instance) {
  HsIrBuilder *ir = &body->ir;
  g_autoptr(GPtrArray) references = g_ptr_array_new();
  hs_term_visit_variables(instance, gather_references, references);
  gboolean can_fault = hs_term_can_fault(instance);
  body->reads_absent_scalars = TRUE;
  HsIrOperand position;
  if (references->len == 0 && !can_fault) {
    position = position_of(body, instance);
  } else {
    HsIrVariable *found = hs_ir_variable_new(ir, HS_IR_UNSIGNED);
    HsIrBlock *done = hs_ir_block_new(ir);
    HsIrOperand beyond = hs_ir_unsigned(G_MAXUINT32);
    hs_ir_assign(ir, found, beyond);
    if (can_fault)
      hs_ir_guard(ir, HS_IR_UNEQUAL, HS_IR_GET(ir, HS_IR_PORT_AT, HS_IR_POINTER, port, beyond),
                  port, done);
    for (guint i = 0; i < references->len; i++)
      hs_ir_guard(ir, HS_IR_UNEQUAL, hs_ir_read(hs_body_variable(body, references->pdata[i])),
                  hs_ir_zero(HS_IR_REFERENCE), done);
    hs_ir_assign(ir, found, position_of(body, instance));
    hs_ir_enter(ir, done);
    position = hs_ir_read(found);
  }
  body->reads_absent_scalars = FALSE;
  return position;
}

static HsIrOperand position_for(HsBody *body, HsIrOperand port, const HsTerm *instance) {
  return instance ? position_of(body, instance) : implied_position(body, port, body->instance);
}

HsIrOperand hs_lower_port(HsBody *body, const HsPort *port, const HsTerm *instance) {
  HsIrOperand whole = hs_ir_read(hs_body_port(body, port));
  if (!instance && !body->instance)
    return whole;
  return HS_IR_GET(&body->ir, HS_IR_PORT_AT, HS_IR_POINTER, whole,
                   position_for(body, whole, instance));
}

HsIrOperand hs_lower_one_port(HsBody *body, const HsPort *port, const HsTerm *instance) {
  HsIrOperand found = hs_lower_port(body, port, instance);
  if (instance || body->instance ||
      !(body->lowering->has_port_arrays || port->origin == HS_PORT_FED_BACK))
    return found;
  return HS_IR_GET(&body->ir, HS_IR_PORT_AT, HS_IR_POINTER, found, hs_ir_unsigned(0));
}

HsIrOperand hs_lower_port_of(HsBody *body, const HsProcess *communication) {
  return hs_lower_one_port(body, communication->checked->port, communication->checked->instance);
}

static HsIrVariable *last_position(HsBody *body, const HsIrVariable *array) {
  HsIrBuilder *ir = &body->ir;
  for (const HsLastUse *use = body->last_uses; use; use = use->next)
    if (use->array == array && use->position->routine == ir->routine)
      return use->position;
  HsLastUse *use = HS_NEW(ir->module->arena, HsLastUse);
  *use = (HsLastUse){array, hs_ir_variable_new(ir, HS_IR_UNSIGNED), body->last_uses};
  body->last_uses = use;
  hs_ir_assign_on_entry(ir, use->position, hs_ir_unsigned(G_MAXUINT32));
  return use->position;
}

/* The port of a communication that takes place. Its position is kept for a closing. */
static HsIrOperand use_port(HsBody *body, const HsProcess *communication) {
  const HsCheckedProcess *checked = communication->checked;
  if (!checked->instance && !body->instance)
    return hs_lower_port_of(body, communication);
  HsIrVariable *array = hs_body_port(body, checked->port);
  HsIrOperand position = position_for(body, hs_ir_read(array), checked->instance);
  hs_ir_assign(&body->ir, last_position(body, array), position);
  return HS_IR_GET(&body->ir, HS_IR_PORT_AT, HS_IR_POINTER, hs_ir_read(array), position);
}

/* A closing is passed on paths that never used its index, where computing it may fault. So the
 * whole array is closed instead; but not in what may be one copy of a clause, since the other
 * copies hold other elements. */
static gboolean closes_whole_array(const HsTerm *index, const HsTerm *inherited) {
  HsWhole constant = 0;
  return index && !inherited && !hs_term_whole(index, NULL, 0, &constant) &&
         !hs_term_mentions_index(index);
}

typedef struct {
  const HsBody *body;
  gboolean found;
} LocalSearch;

static void note_local(const HsTerm *variable, gpointer data) {
  LocalSearch *search = data;
  const HsIrVariable *known =
      g_hash_table_lookup(search->body->context->variables, variable->symbol);
  search->found |= !known || known->routine == search->body->ir.routine;
}

/* Whether, in a clause, the element may have been opened by a routine around it. */
static gboolean may_be_open_outside(const HsBody *body, const HsIrVariable *array,
                                    const HsTerm *index) {
  LocalSearch search = {body, FALSE};
  hs_term_visit_variables(index, note_local, &search);
  for (const HsLastUse *use = body->last_uses; use && !search.found; use = use->next)
    if (use->array == array && use->position->routine != body->ir.routine)
      return TRUE;
  return FALSE;
}

/* Where the whole array cannot be closed, an index that can fault gives way to the position that
 * was last used. */
static HsIrOperand closed_port(HsBody *body, const HsClosing *closing, const HsTerm *inherited) {
  HsIrVariable *array = hs_body_port(body, closing->port);
  if (closes_whole_array(closing->instance, inherited))
    return hs_ir_read(array);
  if (!hs_term_can_fault(closing->instance) || may_be_open_outside(body, array, closing->instance))
    return hs_lower_one_port(body, closing->port, NULL);
  HsIrVariable *last = last_position(body, array);
  return HS_IR_GET(&body->ir, HS_IR_PORT_AT, HS_IR_POINTER, hs_ir_read(array), hs_ir_read(last));
}

void hs_lower_closings(HsBody *body, HsList closings) {
  const HsTerm *inherited = body->instance;
  HS_FOREACH (HsClosing, closing, closings) {
    body->instance = closing->instance ? closing->instance : inherited;
    HS_IR_DO(&body->ir, HS_IR_LEAVE, closed_port(body, closing, inherited));
  }
  body->instance = inherited;
}

/* Two ends agree on a message if they agree on its class, and on whether it moves an object. */
static guint tag_of(HsLowering *lowering, const HsProcess *communication) {
  guint class = hs_lower_number(lowering->messages, communication->checked->message);
  gboolean moves =
      communication->kind == HS_PROCESS_TRANSFER || communication->kind == HS_PROCESS_ACQUIRE;
  return 1 + (class * 2 + moves) % HS_IR_GREATEST_TAG;
}

HsIrOperand hs_lower_how(HsBody *body, const HsProcess *communication, HsIrOperand port) {
  HsCommFlags flags = hs_refine_comm_flags(body->lowering->analysis->refinement, communication);
  guint tag = tag_of(body->lowering, communication);
  guint how = (flags & HS_COMM_FIRST ? HS_IR_STARTS_SERVICE : 0) +
              (flags & HS_COMM_LAST ? HS_IR_ENDS_SERVICE : 0) +
              (sends(communication) ? HS_IR_SENDS : 0) + tag * HS_IR_TAG_UNIT;
  if (!(flags & HS_COMM_FIRST_UNLESS_OPEN))
    return hs_ir_unsigned(how);
  return hs_ir_offset(&body->ir, HS_IR_UNSIGNED,
                      HS_IR_GET(&body->ir, HS_IR_STARTING, HS_IR_UNSIGNED, port), how);
}

static void destroy(HsBody *body, const HsSymbol *symbol) {
  HsIrVariable *object = hs_body_variable(body, symbol);
  if (object->type == HS_IR_REFERENCE)
    hs_ir_assign(&body->ir, object, hs_ir_zero(HS_IR_REFERENCE));
  hs_presence_set(body, object, FALSE);
  hs_body_note_existence(body, object, FALSE);
}

static void set_object(HsBody *body, const HsSymbol *symbol, HsIrOperand value) {
  HsIrVariable *object = hs_body_variable(body, symbol);
  hs_ir_assign(&body->ir, object, value);
  hs_presence_set(body, object, TRUE);
  hs_body_note_existence(body, object, TRUE);
}

static void describe_message(HsBody *body, HsIrInstruction *instruction, const HsClass *message) {
  if (message && body->lowering->trace)
    instruction->message = hs_lower_shape(body->lowering, message);
}

static void send(HsBody *body, const HsProcess *process) {
  const HsCheckedProcess *checked = process->checked;
  HsIrOperand port = use_port(body, process);
  HsIrOperand value = checked->message ? hs_lower_term(body, checked->value) : hs_ir_unsigned(0);
  if (process->kind == HS_PROCESS_TRANSFER && checked->symbol) {
    value = hs_ir_snapshot(&body->ir, value);
    destroy(body, checked->symbol);
  }
  describe_message(body,
                   HS_IR_DO(&body->ir, HS_IR_SEND, port, hs_lower_how(body, process, port), value),
                   checked->message);
}

static void receive(HsBody *body, const HsProcess *process) {
  const HsCheckedProcess *checked = process->checked;
  HsIrOperand port = use_port(body, process);
  HsIrVariable *message = checked->message ? hs_body_register(body, checked->message) : NULL;
  describe_message(body,
                   hs_ir_add(&body->ir, HS_IR_RECEIVE, message,
                             HS_IR_OPERANDS(port, hs_lower_how(body, process, port))),
                   checked->message);
  if (!message || !checked->target)
    return;
  body->message = hs_ir_read(message);
  hs_lower_store(body, checked->target, hs_lower_term(body, checked->value));
}

static gboolean appends_to_target(const HsTerm *target, const HsTerm *value) {
  for (const HsTerm *part = target; part->kind != HS_TERM_VARIABLE; part = part->operands[0])
    if (part->kind == HS_TERM_SLICE)
      return FALSE;
  return value->kind == HS_TERM_JOIN &&
         hs_term_equal(hs_term_unconverted(value->operands[0]), target);
}

static void assign(HsBody *body, const HsCheckedProcess *checked) {
  const HsTerm *bare = hs_term_unconverted(checked->value);
  if (appends_to_target(checked->target, bare))
    hs_lower_append(body, checked->target, bare);
  else
    hs_lower_store(body, checked->target, hs_lower_term(body, checked->value));
}

/* To wait until before a time that has passed is to stop. */
static void wait_until(HsBody *body, const HsProcess *process) {
  HsIrBuilder *ir = &body->ir;
  const HsSymbol *mark = process->checked->symbol;
  HsIrOperand from =
      mark ? hs_presence_read(body, mark) : hs_ir_query(ir, HS_IR_NOW, HS_IR_UNSIGNED);
  HsIrOperand deadline = HS_IR_GET(ir, HS_IR_DEADLINE, HS_IR_UNSIGNED, from,
                                   hs_lower_term(body, process->checked->value));
  if (!process->timing->before) {
    HS_IR_DO(ir, HS_IR_SLEEP, deadline);
    return;
  }
  HsIrBlock *in_time = hs_ir_block_new(ir);
  hs_ir_guard(ir, HS_IR_AT_LEAST, hs_ir_query(ir, HS_IR_NOW, HS_IR_UNSIGNED), deadline, in_time);
  hs_ir_command(ir, HS_IR_STOP);
  hs_ir_enter(ir, in_time);
}

static void lower(HsBody *body, const HsProcess *process) {
  const HsCheckedProcess *checked = process->checked;
  switch (process->kind) {
  case HS_PROCESS_STOP:
    hs_ir_command(&body->ir, HS_IR_STOP);
    break;
  case HS_PROCESS_CREATE:
    if (checked->value)
      set_object(body, checked->symbol, hs_lower_term(body, checked->value));
    break;
  case HS_PROCESS_DESTROY:
    destroy(body, checked->symbol);
    break;
  case HS_PROCESS_ASSIGN:
    assign(body, checked);
    break;
  case HS_PROCESS_MARK:
    set_object(body, checked->symbol, hs_ir_query(&body->ir, HS_IR_NOW, HS_IR_UNSIGNED));
    break;
  case HS_PROCESS_WAIT:
    wait_until(body, process);
    break;
  case HS_PROCESS_SEND:
  case HS_PROCESS_TRANSFER:
    send(body, process);
    break;
  case HS_PROCESS_RECEIVE:
  case HS_PROCESS_ACQUIRE:
    receive(body, process);
    break;
  case HS_PROCESS_DISABLE:
    hs_lower_disable(body, process);
    break;
  case HS_PROCESS_TERMINATE:
    hs_ir_command(&body->ir, HS_IR_TERMINATE);
    break;
  case HS_PROCESS_SEQUENCE:
    HS_FOREACH (HsProcess, item, process->items)
      hs_lower_process(body, item);
    break;
  case HS_PROCESS_PARALLEL:
    hs_lower_parallel(body, process);
    break;
  case HS_PROCESS_IF:
    hs_lower_selection(body, process);
    break;
  case HS_PROCESS_WHEN:
    hs_lower_alternation(body, process);
    break;
  case HS_PROCESS_REPEAT:
    hs_lower_repetition(body, process);
    break;
  case HS_PROCESS_COMPOSITION:
    hs_lower_composition(body, process);
    break;
  case HS_PROCESS_RECURSION:
    hs_lower_recursion(body, process);
    break;
  case HS_PROCESS_REFERENCE:
    hs_lower_reference(body, process);
    break;
  default:
    break;
  }
}

static gboolean only_holds_others(const HsProcess *process) {
  return process->kind == HS_PROCESS_SEQUENCE || process->kind == HS_PROCESS_COMPOSITION;
}

void hs_lower_process(HsBody *body, const HsProcess *process) {
  if (!process)
    return;
  HsSpan place = body->ir.place;
  body->ir.place = process->span;
  hs_lower_closings(body, hs_refine_closings_before(body->lowering->analysis->refinement, process));
  if (body->lowering->trace && !only_holds_others(process))
    hs_ir_command(&body->ir, HS_IR_TRACE);
  lower(body, process);
  body->ir.place = place;
}

void hs_lower_response(HsBody *body, const HsClause *clause) {
  const HsTerm *instance = body->instance;
  if (clause->guard && clause->guard->checked->instance)
    body->instance = clause->guard->checked->instance;
  hs_lower_process(body, clause->guard);
  hs_lower_process(body, clause->body);
  body->instance = instance;
}
