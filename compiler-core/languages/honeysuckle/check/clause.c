/* `if`, `repeat` and `when`. */
#include "compiler-core/languages/honeysuckle/check/case.h"
#include "compiler-core/languages/honeysuckle/check/flow.h"
#include "compiler-core/languages/honeysuckle/check/network.h"
#include "compiler-core/languages/honeysuckle/check/process.h"
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

static void check_clauses(HsChecker *checker, HsProcess *construction, HsList clauses,
                          HsTerm *position);

static void refuse_in_service(HsChecker *checker, const HsClause *clause) {
  hs_error(checker->sink, clause->span, "construct.service",
           _("a service can select only by a condition, a communication or “otherwise”"));
}

static void check_replication(HsChecker *checker, HsProcess *construction, HsClause *clause,
                              HsTerm *position) {
  gboolean repeats = construction->kind == HS_PROCESS_REPEAT;
  if (checker->at.in_service && !repeats)
    refuse_in_service(checker, clause);
  hs_enter_range(checker, clause->range, clause->extent,
                 repeats ? HS_BOUNDS_FREE : HS_BOUNDS_STEADY);
  check_clauses(checker, construction, clause->clauses,
                repeats ? NULL : hs_range_position(checker, clause->range->checked, position));
}

static void check_guard(HsChecker *checker, HsClause *clause, HsTerm *position) {
  HsCheckedClause *checked = clause->checked;
  if (clause->timing && checker->at.in_service) {
    refuse_in_service(checker, clause);
  } else if (clause->timing) {
    checked->delay = hs_check_timing(checker, clause->timing, &checked->mark);
  } else if (clause->guard && checker->at.in_service) {
    hs_check_message(checker, clause->guard);
  } else if (clause->guard) {
    hs_annotate(checker, clause->guard)->instance = position;
    hs_check_communication(checker, clause->guard);
  } else if (checked->test) {
    hs_assume(checker, checked->test);
  }
}

static void check_clauses(HsChecker *checker, HsProcess *construction, HsList clauses,
                          HsTerm *position) {
  HS_FOREACH (HsClause, clause, clauses) {
    HsCheckContext left = checker->at;
    HsResponse response = {clause, construction, left.response};
    if (clause->kind != HS_CLAUSE_CASE)
      hs_check_test(checker, clause);
    clause->checked->when = construction->kind == HS_PROCESS_WHEN ? construction : NULL;
    if (clause->kind == HS_CLAUSE_REPLICATION) {
      check_replication(checker, construction, clause, position);
    } else if (clause->kind == HS_CLAUSE_CASES) {
      check_clauses(checker, construction, clause->clauses, position);
    } else {
      checker->at.response = &response;
      check_guard(checker, clause, position);
      hs_check_process(checker, clause->body);
    }
    checker->at = left;
  }
}

static gboolean has_process(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (clause->body || has_process(clause->clauses))
      return TRUE;
  return FALSE;
}

static void declare_labels(HsChecker *checker, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause->label.text)
      hs_declare(checker, HS_SYMBOL_LABEL, &clause->label)->clause = clause;
    declare_labels(checker, clause->clauses);
  }
}

static const HsClause *find_quiet(HsList clauses) {
  const HsClause *quiet = NULL;
  HS_FOREACH (HsClause, clause, clauses)
    if (!quiet)
      quiet = clause->kind == HS_CLAUSE_QUIET ? clause : find_quiet(clause->clauses);
  return quiet;
}

static void check_quiet(HsChecker *checker, const HsProcess *when) {
  const HsClause *quiet = find_quiet(when->items);
  if (quiet && quiet != when->items.items[when->items.length - 1])
    hs_error(
        checker->sink, quiet->span, "construct.quiet",
        _("“quiet” is always ready, so there can be only one, and it must be the last clause"));
  for (const HsResponse *outer = checker->at.response; outer && quiet; outer = outer->outer) {
    const HsClause *other = find_quiet(outer->construction->items);
    if (other) {
      hs_note(hs_error(checker->sink, quiet->span, "construct.quiet",
                       _("nested alternations can have only one “quiet” between them")),
              other->span, _("the other is here"));
      return;
    }
  }
}

static void check_alternation(HsChecker *checker, HsProcess *when) {
  hs_scope_enter(checker, when->extent);
  declare_labels(checker, when->items);
  check_quiet(checker, when);
  check_clauses(checker, when, when->items, NULL);
  hs_check_feedback(checker, when);
  hs_check_keepers(checker, when);
}

/* A client shows its choice only by the kind and class of what it offers. */
static void check_choices(HsChecker *checker, HsList clauses) {
  const HsClause *guarded = NULL;
  HS_FOREACH (HsClause, clause, clauses) {
    const HsProcess *guard = clause->guard;
    if (guarded && !guard && clause->kind != HS_CLAUSE_OTHERWISE)
      hs_error(
          checker->sink, clause->span, "construct.service",
          _("in a service, conditions come before the communications that a client can choose"));
    if (!guard)
      continue;
    guarded = clause;
    const HsClass *class = guard->checked->message;
    const char *key = hs_arena_printf(checker->arena, "%u %p", guard->kind, (const void *)class);
    const HsClause *earlier = hs_table_get(checker, clauses.items, key);
    if (earlier && class != checker->error)
      hs_note(hs_error(checker->sink, clause->span, "construct.guard-twice",
                       _("an earlier clause has the same guard, so this one can never be chosen")),
              earlier->span, _("the other is here"));
    hs_table_set(checker, clauses.items, key, clause);
  }
}

void hs_check_construction(HsChecker *checker, HsProcess *process) {
  HsCheckContext left = checker->at;
  checker->at.branches++;
  if (process->kind == HS_PROCESS_WHEN)
    check_alternation(checker, process);
  else
    check_clauses(checker, process, process->items, NULL);
  checker->at = left;
  if (process->kind == HS_PROCESS_IF)
    hs_check_cover(checker, process->items, process->span, process->broken);
  if (process->kind == HS_PROCESS_IF && checker->at.in_service)
    check_choices(checker, process->items);
  if (process->kind == HS_PROCESS_REPEAT && !process->broken && !has_process(process->items))
    hs_error(checker->sink, process->span, "construct.empty",
             _("this repetition has no process to repeat"));
}

void hs_check_disable(HsChecker *checker, HsProcess *process) {
  HsCheckedProcess *checked = process->checked;
  const HsResponse *response = checker->at.response;
  while (response && response->construction->kind != HS_PROCESS_WHEN)
    response = response->outer;
  if (!response) {
    hs_error(checker->sink, process->span, "construct.alternation",
             _("“%s” can stand only in a clause of “when”"),
             process->kind == HS_PROCESS_DISABLE ? "disable" : "terminate");
    return;
  }
  checked->when = response->construction;
  checked->disables_this = process->kind == HS_PROCESS_DISABLE && process->items.length == 0;
  if (checked->disables_this)
    hs_list_append(checker->arena, &checked->clauses, response->clause);
  HS_FOREACH (HsName, name, process->items)
    if (hs_resolve(checker, name, HS_KIND(HS_SYMBOL_LABEL)))
      hs_list_append(checker->arena, &checked->clauses, name->symbol->clause);
}
