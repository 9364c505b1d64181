/* What is known of the variables at one point of a path: the abstract domain of values.
 *
 * Knowledge is a list of facts. A fact either *defines* a variable as a formula, or says that a
 * formula lies in a set of whole numbers. A variable with no definition is *free*, and formulas
 * mention only free variables.
 *
 *     receive n from Ask     nothing is known
 *     assign m (n + 1)       m = n + 1
 *     is (m < 10)            m = n + 1, and n is in 0..8
 *     receive n from Ask     m is in 1..9: it has become free, and kept what was known through n
 *
 * That is enough to see that a selection is on the very value that was communicated, or that two
 * loops iterate equally often. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/formula.h"

typedef struct {
  HsFormula subject;
  HsFormula definition;     /* Only if the subject is a variable; or NULL. */
  const HsIntervals *range; /* If there is no definition. */
} HsValueFact;

typedef struct {
  HsFormulaPool *pool;
  GArray *facts; /* HsValueFact, oldest first. */
} HsKnowledge;

HsKnowledge hs_know_nothing(HsFormulaPool *pool);
HsKnowledge hs_know_copy(const HsKnowledge *known);
void hs_know_clear(HsKnowledge *known);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsKnowledge, hs_know_clear)

/* The present value of a term. With an `owner`, its variables stand for that owner's ghosts. The
 * formula is good until a variable changes. */
HsFormula hs_know_resolve(const HsKnowledge *known, const HsTerm *term, gconstpointer owner);
HsFormula hs_know_value(const HsKnowledge *known, const HsSymbol *variable);

/* `value` is NULL if it is unknown. */
void hs_know_assign(HsKnowledge *known, const HsSymbol *variable, HsFormula value);
void hs_know_assign_within(HsKnowledge *known, const HsSymbol *variable, const HsIntervals *range);
void hs_know_forget(HsKnowledge *known, const HsSymbol *variable);
void hs_know_forget_ghosts(HsKnowledge *known, gconstpointer owner);

/* A hash of the ghosts that have one possible value, such as a loop's count of iterations. */
guint hs_know_hash_counters(const HsKnowledge *known);

typedef enum {
  HS_JOIN_EXACT,
  HS_JOIN_WIDE,  /* A range that grows is widened to the next threshold. */
  HS_JOIN_FINAL, /* It is widened to infinity, and no new definition is sought. */
} HsJoin;

/* Where two paths meet: weakens `known` to what holds in `other` too. FALSE if that changes
 * nothing. */
gboolean hs_know_join(HsKnowledge *known, const HsKnowledge *other, HsJoin how);

/* Used by reasoning.c. */
HsValueFact *hs_know_find(const HsKnowledge *known, HsFormula subject);
void hs_know_record(HsKnowledge *known, HsFormula subject, const HsIntervals *range);

/* ---- reasoning.c ---- */

/* The values that a discrete formula may have. Sets `range`, and returns it. */
HsIntervals *hs_know_range(const HsKnowledge *known, HsFormula formula, HsIntervals *range);
/* Whether the test is certain to hold. */
gboolean hs_know_proves(const HsKnowledge *known, HsFormula test);
/* Whether two values, either of which may be NULL, are certain to be interchangeable. */
gboolean hs_know_same(const HsKnowledge *known, HsFormula one, HsFormula other);

/* These two add an assumption. They return FALSE if it contradicts the knowledge, which must
 * then be discarded. */
gboolean hs_know_restrict(HsKnowledge *known, HsFormula formula, const HsIntervals *range);
gboolean hs_know_assume(HsKnowledge *known, HsFormula test, gboolean truth);
