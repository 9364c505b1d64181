/* Which objects the components of a parallel, and the clauses of an alternation, may share. */
#include "compiler-core/languages/honeysuckle/check/flow.h"

enum { CAPTURED = 1, CHANGED = 2 };

typedef struct {
  HsArena *arena;
  HsCheckedProcess *checked;
  guint first_symbol;
  GHashTable *found;
} Captor;

static void capture(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED, gpointer data) {
  Captor *captor = data;
  if (variable->id >= captor->first_symbol)
    return;
  captor->found = captor->found ? captor->found : g_hash_table_new(NULL, NULL);
  guint before = GPOINTER_TO_UINT(g_hash_table_lookup(captor->found, variable));
  guint now = before | CAPTURED | (effect == HS_EFFECT_READ ? 0 : CHANGED);
  if (!before)
    hs_list_append(captor->arena, &captor->checked->captures, variable);
  if (now & ~before & CHANGED)
    hs_list_append(captor->arena, &captor->checked->changes, variable);
  g_hash_table_insert(captor->found, variable, GUINT_TO_POINTER(now));
}

void hs_find_captures(HsChecker *checker, HsProcess *process, guint first_symbol) {
  Captor captor = {checker->arena, process->checked, first_symbol, NULL};
  hs_all_effects(process, capture, &captor);
  g_clear_pointer(&captor.found, g_hash_table_unref);
}

static void check_component(HsChecker *checker, const HsProcess *component, GHashTable *changers) {
  HS_FOREACH (HsSymbol, object, component->checked->captures) {
    const HsProcess *changer = g_hash_table_lookup(changers, object);
    if (changer && changer != component)
      hs_note(hs_error(checker->sink, component->span, "object.shared",
                       _("another component changes %s, so this one cannot use it"), object->name),
              changer->span, _("this one changes it"));
    else if (changer && component->kind == HS_PROCESS_REPLICATION)
      hs_error(checker->sink, component->span, "object.shared",
               _("every copy of this component would change %s"), object->name);
  }
}

void hs_check_sharing(HsChecker *checker, const HsProcess *parallel) {
  g_autoptr(GHashTable) changers = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsProcess, component, parallel->items)
    HS_FOREACH (HsSymbol, object, component->checked->changes)
      if (!g_hash_table_contains(changers, object))
        g_hash_table_insert(changers, object, component);
  HS_FOREACH (HsProcess, component, parallel->items)
    check_component(checker, component, changers);
}

typedef struct {
  const HsClause *clause; /* NULL once it has been reported. */
  HsSpan span;
} Keeper;

typedef struct {
  HsChecker *checker;
  const HsClause *clause;
  GHashTable *keepers;
} Keeping;

static void keep(HsSymbol *object, HsEffect effect, HsSpan span, gpointer data) {
  const Keeping *keeping = data;
  Keeper *keeper = effect != HS_EFFECT_READ ? g_hash_table_lookup(keeping->keepers, object) : NULL;
  if (effect != HS_EFFECT_READ && !keeper)
    g_hash_table_insert(keeping->keepers, object,
                        g_memdup2(&(Keeper){keeping->clause, span}, sizeof(Keeper)));
  if (!keeper || !keeper->clause || keeper->clause == keeping->clause)
    return;
  hs_note(hs_error(keeping->checker->sink, span, "object.keeper",
                   _("two clauses of this alternation change %s; it can have only one keeper"),
                   object->name),
          keeper->span, _("the other is here"));
  keeper->clause = NULL;
}

static void check_clauses(Keeping *keeping, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    keeping->clause = clause;
    if (clause->kind == HS_CLAUSE_REPLICATION)
      check_clauses(keeping, clause->clauses);
    else
      hs_clause_effects(clause, keep, keeping);
  }
}

void hs_check_keepers(HsChecker *checker, const HsProcess *when) {
  g_autoptr(GHashTable) keepers = g_hash_table_new_full(NULL, NULL, NULL, g_free);
  check_clauses(&(Keeping){checker, NULL, keepers}, when->items);
}
