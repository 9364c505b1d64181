#include "compiler-core/languages/honeysuckle/refine/continuation.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

#include <string.h>

static guint hash_continuation(gconstpointer key) {
  const HsContinuation *cont = key;
  return (GPOINTER_TO_UINT(cont->node) * 31 + cont->index) * 31 + GPOINTER_TO_UINT(cont->rest) +
         cont->kind;
}

static gboolean equal_continuations(gconstpointer left, gconstpointer right) {
  const HsContinuation *one = left, *other = right;
  return one->kind == other->kind && one->index == other->index && one->node == other->node &&
         one->rest == other->rest;
}

GHashTable *hs_cont_table_new(void) {
  return g_hash_table_new(hash_continuation, equal_continuations);
}

const HsContinuation *hs_cont_push(HsWalker *walker, HsContinuationKind kind, gconstpointer node,
                                   guint index, const HsContinuation *rest) {
  HsContinuation wanted = {kind, index, node, rest, rest ? rest->depth + 1 : 1};
  HsContinuation *cont = g_hash_table_lookup(walker->caches.continuations, &wanted);
  if (!cont)
    g_hash_table_add(walker->caches.continuations,
                     cont = hs_arena_copy(walker->arena, &wanted, sizeof wanted));
  return cont;
}

const HsContinuation *hs_cont_push_process(HsWalker *walker, const HsProcess *process,
                                           const HsContinuation *rest) {
  return process ? hs_cont_push(walker, HS_CONT_PROCESS, process, 0, rest) : rest;
}

/* The guards of a choice stand together, after any conditions and before any `otherwise`. */
static guint first_guard(const HsProcess *selection) {
  guint index = 0;
  while (index < selection->items.length &&
         !((const HsClause *)selection->items.items[index])->guard)
    index++;
  return index;
}

static const HsClause *clause_at(const HsContinuation *cont, guint index) {
  const HsProcess *selection = cont->node;
  return selection->items.items[first_guard(selection) + index];
}

const HsClause *hs_cont_otherwise(const HsContinuation *cont) {
  if (!cont || cont->kind != HS_CONT_CHOICE)
    return NULL;
  const HsList *clauses = &((const HsProcess *)cont->node)->items;
  const HsClause *last = clauses->items[clauses->length - 1];
  return last->kind == HS_CLAUSE_OTHERWISE ? last : NULL;
}

guint hs_cont_step_count(const HsContinuation *cont) {
  if (!cont || cont->kind != HS_CONT_CHOICE)
    return cont && cont->kind == HS_CONT_PROCESS;
  const HsProcess *selection = cont->node;
  guint count = selection->items.length - first_guard(selection);
  return count > 0 && hs_cont_otherwise(cont) ? count - 1 : count;
}

const HsProcess *hs_cont_step(const HsContinuation *cont, guint index) {
  return cont->kind == HS_CONT_PROCESS ? cont->node : clause_at(cont, index)->guard;
}

const HsContinuation *hs_cont_after_step(HsWalker *walker, const HsContinuation *cont,
                                         guint index) {
  return cont->kind == HS_CONT_PROCESS
             ? cont->rest
             : hs_cont_push_process(walker, clause_at(cont, index)->body, cont->rest);
}

const char *hs_step_text(HsWalker *walker, const HsSlot *slot, const HsProcess *step) {
  const HsClass *class = step->checked->message;
  const char *verb = hs_communication_verb(
      slot->port->role == HS_ROLE_PROVIDER ? step->kind : hs_other_side(step->kind));
  if (!class || step->checked->value)
    return hs_arena_printf(walker->arena, "%s %s", verb,
                           hs_span_text(walker->arena, step->value->span));
  return hs_arena_printf(walker->arena, "%s %s %s", verb,
                         strchr("AEIOU", *class->name) ? "an" : "a", class->name);
}
