/* Objects that might not exist, which are checked where they are used.
 *
 * The checker follows one item at a time, along the paths that are written in it. That is enough
 * for most objects, and they are never checked. Four things escape it:
 *
 *   - A `when` can leave a response half done while another clause runs, or for good. That matters
 *     for an object that is ever transferred or destroyed, under any of the names that it is lent
 * to.
 *   - A component can end early, when its services close, without an object that it owes.
 *   - A `parallel` in line can use an object by its outer name, while it has it under another.
 *   - A component that is written after one with no end is followed as if every object existed.
 *
 * A reference is 0 while its object does not exist. A scalar that may need a check gets a flag,
 * which is lent along with it. For example, in
 *
 *   sequence
 *     parallel
 *       taker n          taker returns n, and provides a service
 *       giver
 *     send n to Out
 *
 * both `n` and taker's parameter have a flag, taker sets it, and only the `send` tests it. */
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/lower/body.h"

/* What is known of one symbol. A family is the symbols that loans make into names of one object. */
struct HsPresence {
  HsPresence *family; /* Leads to the family's head; NULL in the head. */
  HsList lenders;     /* HsPresence: the arguments that are lent to this parameter. */
  gboolean checked;
  gboolean lent_to_component; /* To one that may end early. */
  /* In a head, these describe the whole family. */
  gboolean lost;
  gboolean in_alternation;
  gboolean has_two_names;
  gboolean has_checks;
};

static HsPresence *head_of(HsPresence *presence) {
  while (presence->family) {
    if (presence->family->family)
      presence->family = presence->family->family;
    presence = presence->family;
  }
  return presence;
}

static HsPresence *presence_of(const HsLowering *lowering, const HsSymbol *symbol) {
  return &lowering->presence[symbol->id];
}

static void note_loans(HsLowering *lowering, HsList parameters, HsList arguments) {
  for (guint i = 0; i < MIN(parameters.length, arguments.length); i++) {
    const HsSymbol *symbol = parameters.items[i];
    if (symbol->kind != HS_SYMBOL_BORROWED && symbol->kind != HS_SYMBOL_RETURNED)
      continue;
    HsPresence *parameter = presence_of(lowering, symbol);
    HsPresence *argument = presence_of(lowering, hs_term_variable(arguments.items[i]));
    hs_list_append(lowering->module->arena, &parameter->lenders, argument);
    HsPresence *from = head_of(parameter);
    HsPresence *into = head_of(argument);
    if (from == into)
      continue;
    from->family = into;
    into->lost |= from->lost;
    into->in_alternation |= from->in_alternation;
    into->has_two_names |= from->has_two_names;
  }
}

static void note_loss(HsSymbol *symbol, HsEffect effect, G_GNUC_UNUSED HsSpan span,
                      gpointer lowering) {
  HsPresence *head = head_of(presence_of(lowering, symbol));
  head->lost |= effect == HS_EFFECT_LOSE;
  head->has_two_names |= symbol->has_two_names;
  presence_of(lowering, symbol)->checked |=
      symbol->is_absent_at_parallel && hs_lower_type(symbol->class) == HS_IR_REFERENCE;
}

static void note_in_alternation(HsSymbol *symbol, G_GNUC_UNUSED HsEffect effect,
                                G_GNUC_UNUSED HsSpan span, gpointer lowering) {
  head_of(presence_of(lowering, symbol))->in_alternation = TRUE;
}

static void note_owed(HsSymbol *symbol, HsEffect effect, G_GNUC_UNUSED HsSpan span,
                      gpointer lowering) {
  HsPresence *presence = presence_of(lowering, symbol);
  presence->checked |= effect == HS_EFFECT_MAKE && presence->lent_to_component;
}

static gboolean may_end_early(const HsPart *part) {
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->port->provider || !binding->service->environment)
      return TRUE;
  }
  return FALSE;
}

static void survey_components(HsLowering *lowering, const HsProcess *parallel) {
  const HsNetwork *network = hs_design_network_of(lowering->analysis->design, parallel);
  if (!network)
    return;
  HS_FOREACH (HsPart, part, network->parts) {
    if (part->node->checked->changes.length == 0 || !may_end_early(part))
      continue;
    HS_FOREACH (HsSymbol, changed, part->node->checked->changes)
      presence_of(lowering, changed)->lent_to_component = TRUE;
    hs_all_effects(part->node, note_owed, lowering);
  }
}

static void survey(HsLowering *lowering, const HsProcess *process);

static void survey_clauses(HsLowering *lowering, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    survey_clauses(lowering, clause->clauses);
    survey(lowering, clause->body);
  }
}

static void survey(HsLowering *lowering, const HsProcess *process) {
  if (!process || !process->checked)
    return;
  if (process->kind == HS_PROCESS_WHEN)
    hs_all_effects(process, note_in_alternation, lowering);
  else if (process->kind == HS_PROCESS_PARALLEL)
    survey_components(lowering, process);

  if (process->composition) {
    note_loans(lowering, process->composition->checked->parameters, process->checked->arguments);
    survey(lowering, process->composition->body);
  } else if (process->kind == HS_PROCESS_REFERENCE) {
    note_loans(lowering, process->checked->symbol->parameters, process->checked->arguments);
  } else if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT) {
    survey_clauses(lowering, process->items);
  } else if (process->kind >= HS_PROCESS_SEQUENCE && process->kind <= HS_PROCESS_REPLICATION) {
    HS_FOREACH (HsProcess, item, process->items)
      survey(lowering, item);
  }
}

/* Whether the object may go while a clause that uses it is interrupted. */
static gboolean may_vanish(HsPresence *presence) {
  const HsPresence *head = head_of(presence);
  return head->lost && head->in_alternation;
}

/* What a parameter may lack at its end, each of its arguments may lack afterwards. */
static void spread_checks(GPtrArray *pending) {
  while (pending->len > 0) {
    HsPresence *presence = g_ptr_array_steal_index(pending, pending->len - 1);
    head_of(presence)->has_checks = TRUE;
    HS_FOREACH (HsPresence, lender, presence->lenders) {
      if (!lender->checked)
        g_ptr_array_add(pending, lender);
      lender->checked = TRUE;
    }
  }
}

void hs_presence_survey(HsLowering *lowering) {
  const HsProgram *program = lowering->analysis->program;
  lowering->presence = HS_NEW_ARRAY(lowering->module->arena, HsPresence, program->symbol_count);
  HS_FOREACH (HsSymbol, item, program->processes) {
    hs_all_effects(item->process, note_loss, lowering);
    survey(lowering, item->process);
  }
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  for (guint id = 0; id < program->symbol_count; id++) {
    HsPresence *presence = &lowering->presence[id];
    presence->checked |= head_of(presence)->has_two_names || may_vanish(presence) ||
                         (presence->lent_to_component && head_of(presence)->lost);
    if (presence->checked)
      g_ptr_array_add(pending, presence);
  }
  spread_checks(pending);
}

gboolean hs_presence_has_flag(const HsLowering *lowering, const HsSymbol *symbol) {
  return lowering->presence && hs_lower_type(symbol->class) != HS_IR_REFERENCE &&
         head_of(presence_of(lowering, symbol))->has_checks;
}

static gboolean is_checked(const HsBody *body, const HsSymbol *symbol) {
  return body->lowering->presence && presence_of(body->lowering, symbol)->checked;
}

void hs_presence_require(HsBody *body, const HsSymbol *symbol) {
  if (!is_checked(body, symbol))
    return;
  HsIrVariable *object = hs_body_variable(body, symbol);
  HsIrVariable *witness = object->type == HS_IR_REFERENCE ? object : hs_body_flag(body, object);
  HS_IR_DO(&body->ir, HS_IR_PRESENT, hs_ir_read(witness))->fault = HS_IR_FAULT_ABSENT;
}

/* The rest of a term may be interrupted, so it works on the value that was checked. */
HsIrOperand hs_presence_read(HsBody *body, const HsSymbol *symbol) {
  HsIrOperand value = hs_ir_read(hs_body_variable(body, symbol));
  if (!is_checked(body, symbol) || (body->reads_absent_scalars && value.type != HS_IR_REFERENCE))
    return value;
  hs_presence_require(body, symbol);
  return value.type == HS_IR_REFERENCE && may_vanish(presence_of(body->lowering, symbol))
             ? hs_ir_snapshot(&body->ir, value)
             : value;
}

void hs_presence_set(HsBody *body, HsIrVariable *object, gboolean exists) {
  HsIrVariable *flag = hs_body_flag(body, object);
  if (flag)
    hs_ir_assign(&body->ir, flag, hs_ir_unsigned(exists));
}

void hs_presence_lend(HsBody *body, HsIrVariable *object, GArray *arguments) {
  hs_operands_add(arguments, hs_ir_address(object));
  HsIrVariable *flag = hs_body_flag(body, object);
  if (flag)
    hs_operands_add(arguments, hs_ir_address(flag));
}
