/* What existence.c and meanwhile.c share. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/flow-state.h"

typedef struct Survey Survey;

/* Where a component, or a clause, stands with its clients. */
typedef struct {
  State ended;        /* What exists wherever it can end early; NULL if it cannot. */
  guint sure_clients; /* How many more are sure to come. */
  gboolean has_offered;
  /* A `when` or a `parallel` that sees its services close goes on the first time, and ends early
   * the second. This is set where it may be the second. */
  gboolean has_seen_closure;
} Provider;

struct StrictFlow {
  Survey *survey;
  HsList objects; /* HsSymbol: those of the item. */
  GHashTable *caches;
  Provider provider;
  guint loops;          /* Around the present point; a recursion is one. */
  State kept_by_copies; /* What higher copies of the clauses around it leave; or NULL. */
  State kept_outside;   /* The same, for the innermost `when` as a whole. */
};

static inline State keep(const Flow *flow, const guint64 *state) {
  return hs_arena_copy(flow->checker->arena, state, flow->words * sizeof *state);
}

static inline HsList parameters_of(const HsProcess *call) {
  return call->composition ? call->composition->checked->parameters
                           : call->checked->symbol->parameters;
}

/* meanwhile.c */

/* Fills in HsSymbolDetail.losing_loans, for the whole program. */
void hs_find_losing_loans(HsChecker *checker);
/* Each takes away what a higher copy of a clause can, if the process gives way there. */
void hs_flow_before_process(Flow *flow, const HsProcess *process);
void hs_flow_after_process(Flow *flow, const HsProcess *process);
