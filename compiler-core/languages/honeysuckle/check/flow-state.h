/* Sets of the objects of one item, and what flow.c and the strict flow call in each other. Only
 * those include this. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

#include <string.h>

typedef guint64 *State;

typedef struct StrictFlow StrictFlow;

typedef struct {
  HsChecker *checker;
  gsize words;
  State now;
  gboolean silent;
  guint stretch; /* Counts the stretches of straight code. */
  const HsProcess *command;
  StrictFlow *strict;           /* NULL in the checker's own pass. */
  gboolean in_when, is_watched; /* Within a `when`; and one that takes faults. */
} Flow;

static inline State copy_of(const Flow *flow, State state) {
  return g_memdup2(state, flow->words * sizeof *state);
}

static inline void fill(const Flow *flow, State state) {
  memset(state, 0xFF, flow->words * sizeof *state);
}

static inline State new_full(const Flow *flow) {
  State state = g_new(guint64, flow->words);
  fill(flow, state);
  return state;
}

static inline void meet(const Flow *flow, State into, const guint64 *other) {
  for (gsize i = 0; i < flow->words; i++)
    into[i] &= other[i];
}

static inline void go_to(Flow *flow, const guint64 *state) {
  memcpy(flow->now, state, flow->words * sizeof *state);
  flow->stretch++;
}

static inline gboolean exists_in(const guint64 *state, const HsSymbol *object) {
  return (state[object->detail->slot / 64] >> (object->detail->slot % 64) & 1) != 0;
}

static inline gboolean exists(const Flow *flow, const HsSymbol *object) {
  return exists_in(flow->now, object);
}

static inline void set_existence(State state, const HsSymbol *object, gboolean value) {
  guint64 bit = (guint64)1 << (object->detail->slot % 64);
  guint64 *word = &state[object->detail->slot / 64];
  *word = value ? *word | bit : *word & ~bit;
}

/* flow.c */

typedef void TurnFunc(Flow *flow, HsList clauses, State after);
/* One turn of a `repeat`; one response of each clause of a `when`. */
TurnFunc hs_flow_turn, hs_flow_responses;
/* The process as it is written. The processes in it go through hs_flow_strictly() if the flow is
 * strict. */
void hs_flow_plainly(Flow *flow, const HsProcess *process);
/* What one turn leaves of all the objects. `kept` is where that is cached. */
const guint64 *hs_flow_survivors(const Flow *flow, gpointer *kept, TurnFunc *turn, HsList clauses);
/* Takes from `state` each object that is absent at any moment of the clause's response. */
void hs_flow_lose(const Flow *flow, const HsClause *clause, State state);

/* existence.c and meanwhile.c */

void hs_flow_strictly(Flow *flow, const HsProcess *process);
/* As the clause at `index` of the `when` starts. */
void hs_flow_start_clause(Flow *flow, const HsProcess *when, guint index);
/* The strict flow's own cache, in place of one on a node. */
gpointer *hs_flow_strict_cache(const Flow *flow, gpointer *kept);
void hs_flow_suspect_absent(const Flow *flow, const HsSymbol *object, HsSpan span);
