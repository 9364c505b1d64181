/* Which objects the components of a parallel, and the clauses of an alternation, may share. */
#include "compiler-core/languages/honeysuckle/check/flow.h"
#include "verifier/checks.h"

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

const HsSymbol *hs_object_behind(const HsSymbol *name) {
  while (name->detail->outer && !hs_class_is_scalar(name->class))
    name = name->detail->outer;
  return name;
}

typedef struct {
  HsChecker *checker;
  HsSymbol *parameter;
  gboolean is_reported;
} Loan;

/* A component reads a copy, made as it starts, so only a change is suspect. */
static void note_outer_use(HsSymbol *object, HsEffect effect, HsSpan span, gpointer data) {
  Loan *loan = data;
  HsSymbol *parameter = loan->parameter;
  if (object != parameter->detail->outer)
    return;
  object->has_two_names = TRUE;
  if (!parameter->detail->outer_use.source)
    parameter->detail->outer_use = span;
  if (effect == HS_EFFECT_READ || loan->is_reported || !hs_check_is_on(HS_CHECK_EXISTENCE))
    return;
  loan->is_reported = TRUE;
  hs_note(hs_suspect(loan->checker->sink, span, "object.loan",
                     _("%s is lent as %s here, so it would have two names; use only the second"),
                     object->name, parameter->name),
          parameter->span, _("it is declared here"));
}

void hs_check_outer_names(HsChecker *checker, const HsProcess *process) {
  HS_FOREACH (HsSymbol, parameter, process->composition->checked->parameters)
    if (parameter->detail->outer)
      hs_all_effects(process->composition->body, note_outer_use,
                     &(Loan){checker, parameter, FALSE});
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

/* The same, for an object that two components change under different names. */
static void check_other_names(HsChecker *checker, const HsProcess *component,
                              GHashTable *changers) {
  HS_FOREACH (HsSymbol, name, component->checked->changes) {
    const HsSymbol *object = hs_object_behind(name);
    const HsProcess *changer = object != name ? g_hash_table_lookup(changers, object) : component;
    if (!changer)
      g_hash_table_insert(changers, (gpointer)object, (gpointer)component);
    else if (changer != component)
      hs_note(hs_error(checker->sink, component->span, "object.shared",
                       _("another component changes %s, so this one cannot use it"), object->name),
              changer->span, _("this one changes it"));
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
  HS_FOREACH (HsProcess, component, parallel->items)
    check_other_names(checker, component, changers);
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
