/* What is known of the variables at one point of a path.
 *
 * A variable is either defined by a formula, or is a root. Formulas mention only roots, and some
 * formulas are known to lie in a set. That is enough to see that a selection is on the very value
 * that was communicated, or that two loops turn equally often. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/formula.h"

typedef struct {
  HsFormula subject;
  HsFormula same;        /* The definition of a variable, or NULL. */
  const HsWholes *range; /* If there is no definition. */
} HsBelief;

typedef struct {
  HsPool *pool;
  GArray *beliefs; /* HsBelief */
} HsKnowledge;

HsKnowledge hs_know_nothing(HsPool *pool);
HsKnowledge hs_know_copy(const HsKnowledge *known);
void hs_know_clear(HsKnowledge *known);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsKnowledge, hs_know_clear)

/* The present value of a term. With an `owner`, its variables stand for that owner's ghosts. The
 * formula is good until a variable changes. */
HsFormula hs_know_resolve(const HsKnowledge *known, const HsTerm *term, gconstpointer owner);
HsFormula hs_know_value(const HsKnowledge *known, const HsSymbol *variable);

void hs_know_assign(HsKnowledge *known, const HsSymbol *variable, HsFormula value);
void hs_know_assign_within(HsKnowledge *known, const HsSymbol *variable, HsWholes range);
void hs_know_forget(HsKnowledge *known, const HsSymbol *variable);
void hs_know_forget_ghosts(HsKnowledge *known, gconstpointer owner);

/* A hash of the ghosts that have one possible value, such as the turns that a loop has made. */
guint hs_know_counts(const HsKnowledge *known);

typedef enum {
  HS_JOIN_EXACT,
  HS_JOIN_WIDE,  /* What grows leaps to the next limit that a test has set. */
  HS_JOIN_FINAL, /* What grows is given up at once, and no new relation is sought. */
} HsJoin;

/* Keeps only what `other` knows too. FALSE if that is everything. */
gboolean hs_know_join(HsKnowledge *known, const HsKnowledge *other, HsJoin how);

/* Used by reasoning.c. */
HsBelief *hs_know_find(const HsKnowledge *known, HsFormula subject);
void hs_know_record(HsKnowledge *known, HsFormula subject, HsWholes range);

/* ---- reasoning.c ---- */

/* The values that a discrete formula may have. */
HsWholes hs_know_range(const HsKnowledge *known, HsFormula formula);
gboolean hs_know_surely(const HsKnowledge *known, HsFormula test);

/* These give FALSE if it cannot be so; the knowledge is then of no more use. */
gboolean hs_know_restrict(HsKnowledge *known, HsFormula formula, HsWholes range);
gboolean hs_know_assume(HsKnowledge *known, HsFormula test, gboolean truth);
