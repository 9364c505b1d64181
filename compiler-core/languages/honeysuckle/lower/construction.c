/* `if` and `repeat`. An `if` tests its guards in order; one that can wait does so again each time
 * that it is woken. */
#include "compiler-core/languages/honeysuckle/check/preemption.h"
#include "compiler-core/languages/honeysuckle/lower/body.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

typedef struct {
  HsBody *body;
  HsIrBlock *done;
  gboolean waits;            /* It has a timing or a communication guard. */
  gboolean needs_start;      /* A timing guard has no mark. */
  HsIrOperand start;         /* When the `if` began. */
  const HsProcess *optional; /* A guard whose client may leave instead. */
  const HsTerm *instance;    /* Its index, unless that has no value outside a `for any`. */
  HsIrOperand left;          /* Whether it had done so, or made an offer, before the guards. */
} Selection;

static void clear_if_mentioned(const HsTerm *variable, gpointer data) {
  const HsSymbol **index = data;
  if (variable->symbol == *index)
    *index = NULL;
}

/* A port whose index varies with a `for any` in the middle of its service is not an array. */
static void forget_replicated_instance(Selection *selection, const HsSymbol *index) {
  hs_term_visit_variables(selection->instance, clear_if_mentioned, (gpointer)&index);
  if (!index)
    selection->instance = NULL;
}

static HsIrOperand optional_port(const Selection *selection) {
  return hs_lower_one_port(selection->body, selection->optional->checked->port,
                           selection->instance);
}

static void survey(Selection *selection, HsList clauses) {
  const HsRefinement *refinement = selection->body->lowering->analysis->refinement;
  HS_FOREACH (HsClause, clause, clauses) {
    survey(selection, clause->clauses);
    if (clause->kind == HS_CLAUSE_REPLICATION)
      forget_replicated_instance(selection, clause->range->checked->index);
    if (clause->kind == HS_CLAUSE_TIMING) {
      selection->waits = TRUE;
      selection->needs_start |= !clause->checked->mark;
    } else if (clause->kind == HS_CLAUSE_COMMUNICATION) {
      selection->waits = TRUE;
      if (clause->guard->checked->port->role == HS_ROLE_PROVIDER &&
          hs_refine_comm_flags(refinement, clause->guard) & HS_COMM_OPTIONAL) {
        selection->optional = clause->guard;
        selection->instance = clause->guard->checked->instance;
      }
    }
  }
}

static void require_true(HsIrBuilder *ir, HsIrOperand answer, HsIrBlock *fails) {
  hs_ir_guard(ir, HS_IR_UNEQUAL, answer, hs_ir_unsigned(0), fails);
}

static void test_timing(Selection *selection, const HsClause *clause, HsIrBlock *fails) {
  HsBody *body = selection->body;
  HsIrBuilder *ir = &body->ir;
  const HsSymbol *mark = clause->checked->mark;
  HsIrOperand delay = hs_lower_term(body, clause->checked->delay);
  HsIrOperand from = mark ? hs_presence_read(body, mark) : selection->start;
  HsIrOperand deadline = HS_IR_GET(ir, HS_IR_DEADLINE, HS_IR_UNSIGNED, from, delay);
  HsIrOp test = clause->timing->before ? HS_IR_BEFORE : HS_IR_AFTER;
  require_true(ir, HS_IR_GET(ir, test, HS_IR_UNSIGNED, deadline), fails);
}

static void test_guard(Selection *selection, const HsClause *clause, HsIrBlock *fails) {
  HsBody *body = selection->body;
  HsIrBuilder *ir = &body->ir;
  if (clause->kind == HS_CLAUSE_TIMING) {
    test_timing(selection, clause, fails);
  } else if (clause->kind == HS_CLAUSE_COMMUNICATION) {
    HsIrOperand port = hs_lower_port_of(body, clause->guard);
    HsIrOperand how = hs_lower_how(body, clause->guard, port);
    require_true(ir, HS_IR_GET(ir, HS_IR_READY, HS_IR_UNSIGNED, port, how), fails);
  } else if (clause->kind != HS_CLAUSE_OTHERWISE) {
    hs_lower_condition(body, clause->checked->test, fails);
  } else if (selection->optional) {
    require_true(ir, selection->left, fails);
    HS_IR_DO(ir, HS_IR_ACCEPT_LEAVE, optional_port(selection));
  }
}

static void select_among(Selection *selection, HsList clauses);

static void select_clause(Selection *selection, const HsClause *clause) {
  HsBody *body = selection->body;
  HsIrBuilder *ir = &body->ir;
  ir->place = clause->span;
  if (clause->kind == HS_CLAUSE_REPLICATION) {
    HsCountedLoop loop = hs_loop_begin(body, clause->range->checked);
    loop.gives_way = !selection->waits;
    select_among(selection, clause->clauses);
    hs_loop_end(body, &loop);
  } else if (clause->kind == HS_CLAUSE_CASES) {
    if (clause->checked->held) {
      HsIrOperand subject = hs_lower_term(body, clause->checked->subject);
      hs_ir_assign(ir, hs_body_declare(body, clause->checked->held), subject);
    }
    select_among(selection, clause->clauses);
  } else {
    HsIrBlock *next = hs_ir_block_new(ir);
    test_guard(selection, clause, next);
    if (selection->waits)
      hs_ir_command(ir, HS_IR_CHOSEN);
    GHashTable *snapshots = g_steal_pointer(&body->snapshots);
    hs_lower_response(body, clause);
    body->snapshots = snapshots;
    hs_ir_jump(ir, selection->done);
    hs_ir_enter(ir, next);
  }
}

static void select_among(Selection *selection, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    select_clause(selection, clause);
}

/* To choose among one communication is just to make it. */
static const HsClause *sole_communication(const HsProcess *process) {
  const HsClause *clause = process->items.length == 1 ? process->items.items[0] : NULL;
  if (!clause || clause->kind != HS_CLAUSE_COMMUNICATION)
    return NULL;
  return clause->guard->checked->port->role == HS_ROLE_PROVIDER ? clause : NULL;
}

/* Copies the objects that the conditions share and that another clause could change between them.
 * Such an object belongs to a routine around this one, or is on loan. NULL if there are none. */
static GHashTable *take_snapshots(HsBody *body, const HsProcess *process) {
  g_autoptr(GPtrArray) objects = hs_selection_snapshots(process);
  GHashTable *copies = NULL;
  for (guint i = 0; i < objects->len; i++) {
    const HsSymbol *object = objects->pdata[i];
    const HsIrVariable *variable = hs_body_variable(body, object);
    if (variable->routine == body->ir.routine && !variable->through)
      continue;
    HsIrVariable *copy = hs_body_register(body, object->class);
    hs_ir_assign(&body->ir, copy, hs_presence_read(body, object));
    copies = copies ? copies : g_hash_table_new(NULL, NULL);
    g_hash_table_insert(copies, (gpointer)object, copy);
  }
  return copies;
}

void hs_lower_selection(HsBody *body, const HsProcess *process) {
  HsIrBuilder *ir = &body->ir;
  const HsClause *sole = sole_communication(process);
  if (sole) {
    hs_lower_response(body, sole);
    return;
  }
  Selection selection = {.body = body, .done = hs_ir_block_new(ir)};
  survey(&selection, process->items);
  if (selection.needs_start)
    selection.start = hs_ir_query(ir, HS_IR_NOW, HS_IR_UNSIGNED);
  HsIrBlock *again = hs_ir_block_new(ir);
  hs_ir_enter(ir, again);
  if (selection.optional)
    selection.left = HS_IR_GET(ir, HS_IR_LEFT, HS_IR_UNSIGNED, optional_port(&selection));
  g_autoptr(GHashTable) snapshots = body->snapshots = take_snapshots(body, process);
  select_among(&selection, process->items);
  body->snapshots = NULL;
  ir->place = process->span;
  if (selection.waits) {
    hs_ir_command(ir, HS_IR_AWAIT);
    hs_ir_jump(ir, again);
  } else {
    hs_ir_fault(ir, HS_IR_FAULT_NO_CASE);
  }
  hs_ir_enter(ir, selection.done);
}

/* A `while` that fails leaves the whole repetition, however deep it stands in replications. */
static void repeat_clauses(HsBody *body, HsList clauses, HsIrBlock *done) {
  HS_FOREACH (HsClause, clause, clauses) {
    body->ir.place = clause->span;
    if (clause->kind == HS_CLAUSE_REPLICATION) {
      HsCountedLoop loop = hs_loop_begin(body, clause->range->checked);
      repeat_clauses(body, clause->clauses, done);
      body->ir.place = clause->span;
      hs_loop_end(body, &loop);
      continue;
    }
    if (clause->kind == HS_CLAUSE_WHILE)
      hs_lower_condition(body, clause->checked->test, done);
    hs_lower_process(body, clause->body);
  }
}

static gboolean is_counted(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause->kind != HS_CLAUSE_REPLICATION)
      return FALSE;
  }
  return TRUE;
}

void hs_lower_repetition(HsBody *body, const HsProcess *process) {
  HsIrBuilder *ir = &body->ir;
  HsIrBlock *again = hs_ir_block_new(ir);
  HsIrBlock *done = hs_ir_block_new(ir);
  hs_ir_enter(ir, again);
  repeat_clauses(body, process->items, done);
  if (!is_counted(process->items)) {
    ir->place = process->span;
    hs_ir_command(ir, HS_IR_POLL);
    hs_ir_jump(ir, again);
  }
  hs_ir_enter(ir, done);
}
