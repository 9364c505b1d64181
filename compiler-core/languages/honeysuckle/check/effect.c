#include "compiler-core/languages/honeysuckle/check/effect.h"

typedef struct {
  HsEffectFunc *func;
  gpointer data;
} Listener;

static void read_variable(const HsTerm *variable, gpointer data) {
  const Listener *listener = data;
  listener->func(variable->symbol, HS_EFFECT_READ, variable->span, listener->data);
}

static void read_term(Listener *listener, const HsTerm *term) {
  hs_term_visit_variables(term, read_variable, listener);
}

static void read_terms(Listener *listener, HsList terms) {
  HS_FOREACH (HsTerm, term, terms)
    read_term(listener, term);
}

static void read_range(Listener *listener, const HsRange *range) {
  if (!range || !range->checked)
    return;
  read_term(listener, range->checked->from);
  read_term(listener, range->checked->to ? range->checked->to : range->checked->count);
}

static void tell(const Listener *listener, HsSymbol *variable, HsEffect effect, HsSpan span) {
  if (variable)
    listener->func(variable, effect, span, listener->data);
}

static void write_target(Listener *listener, const HsProcess *process) {
  const HsCheckedProcess *checked = process->checked;
  const HsTerm *target = checked->target;
  gboolean is_part = target && target->kind != HS_TERM_VARIABLE;
  for (; target && hs_term_variable(target) && target->count > 0; target = target->operands[0])
    for (guint i = 1; i < target->count; i++)
      read_term(listener, target->operands[i]);
  gboolean makes = process->kind != HS_PROCESS_ASSIGN || checked->completes_creation;
  tell(listener, checked->symbol,
       is_part ? HS_EFFECT_UPDATE
       : makes ? HS_EFFECT_MAKE
               : HS_EFFECT_ASSIGN,
       target ? target->span : process->span);
}

static void pass_arguments(Listener *listener, HsList parameters, HsList arguments) {
  for (guint i = 0; i < MIN(parameters.length, arguments.length); i++) {
    HsSymbolKind kind = ((const HsSymbol *)parameters.items[i])->kind;
    const HsTerm *argument = arguments.items[i];
    if (kind == HS_SYMBOL_RECEIVED)
      read_term(listener, argument);
    else
      tell(listener, hs_term_variable(argument),
           kind == HS_SYMBOL_BORROWED ? HS_EFFECT_UPDATE : HS_EFFECT_MAKE, argument->span);
  }
}

/* A communication in a service has no port; the object that it names stands for its message. */
static void communicate(Listener *listener, const HsProcess *process) {
  const HsCheckedProcess *checked = process->checked;
  read_term(listener, checked->instance);
  read_term(listener, checked->value);
  if (!process->name.text || process->kind == HS_PROCESS_RECEIVE ||
      process->kind == HS_PROCESS_ACQUIRE)
    write_target(listener, process);
  else if (process->kind == HS_PROCESS_TRANSFER)
    tell(listener, checked->symbol, HS_EFFECT_LOSE, process->span);
}

void hs_own_effects(const HsProcess *process, HsEffectFunc *func, gpointer data) {
  Listener listener = {func, data};
  const HsCheckedProcess *checked = process->checked;
  switch (checked ? process->kind : HS_PROCESS_ERROR) {
  case HS_PROCESS_CREATE:
  case HS_PROCESS_MARK:
    read_term(&listener, checked->value);
    if (checked->value || process->kind == HS_PROCESS_MARK)
      tell(&listener, checked->symbol, HS_EFFECT_MAKE, process->name.span);
    break;
  case HS_PROCESS_DESTROY:
    tell(&listener, checked->symbol, HS_EFFECT_LOSE, process->span);
    break;
  case HS_PROCESS_ASSIGN:
    read_term(&listener, checked->value);
    write_target(&listener, process);
    break;
  case HS_PROCESS_WAIT:
    read_term(&listener, checked->value);
    tell(&listener, checked->symbol, HS_EFFECT_READ, process->timing->mark.span);
    break;
  case HS_PROCESS_SEND:
  case HS_PROCESS_RECEIVE:
  case HS_PROCESS_TRANSFER:
  case HS_PROCESS_ACQUIRE:
    communicate(&listener, process);
    break;
  case HS_PROCESS_REPLICATION:
    read_range(&listener, process->range);
    break;
  case HS_PROCESS_COMPOSITION:
  case HS_PROCESS_RECURSION:
    pass_arguments(&listener, process->composition->checked->parameters, checked->arguments);
    break;
  case HS_PROCESS_REFERENCE:
    read_terms(&listener, checked->numbers);
    if (checked->symbol)
      pass_arguments(&listener, checked->symbol->parameters, checked->arguments);
    break;
  default:
    break;
  }
}

void hs_guard_effects(const HsClause *clause, HsEffectFunc *func, gpointer data) {
  Listener listener = {func, data};
  const HsCheckedClause *checked = clause->checked;
  if (!checked)
    return;
  read_range(&listener, clause->range);
  read_term(&listener, checked->subject);
  read_term(&listener, checked->test);
  read_term(&listener, checked->delay);
  if (clause->timing)
    tell(&listener, checked->mark, HS_EFFECT_READ, clause->timing->mark.span);
  if (clause->guard)
    hs_own_effects(clause->guard, func, data);
}

void hs_clause_effects(const HsClause *clause, HsEffectFunc *func, gpointer data) {
  hs_guard_effects(clause, func, data);
  HS_FOREACH (HsClause, inner, clause->clauses)
    hs_clause_effects(inner, func, data);
  hs_all_effects(clause->body, func, data);
}

void hs_all_effects(const HsProcess *process, HsEffectFunc *func, gpointer data) {
  if (!process || !process->checked)
    return;
  hs_own_effects(process, func, data);
  if (process->composition) {
    read_terms(&(Listener){func, data}, process->composition->checked->numbers);
    hs_all_effects(process->composition->body, func, data);
  } else if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT) {
    HS_FOREACH (HsClause, clause, process->items)
      hs_clause_effects(clause, func, data);
  } else if (process->kind >= HS_PROCESS_SEQUENCE && process->kind <= HS_PROCESS_REPLICATION) {
    HS_FOREACH (HsProcess, item, process->items)
      hs_all_effects(item, func, data);
  }
}
