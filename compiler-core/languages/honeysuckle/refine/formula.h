/* Formulas: symbolic values. A formula is a term in a normal form, and is interned, so that
 * equal pointers mean equal values. NULL stands for a value about which nothing can be said, and
 * a formula with such a part is NULL too.
 *
 * The only relations are EQUAL and LESS, and constants that are added to a formula are gathered
 * into one ADD, as its *offset* from a *base*. So `(n + 3) - 1` and `2 + n` are one formula,
 * with base n and offset 2; and `a >= b` is the negation of `a < b`.
 *
 * A *ghost* is a variable that exists only in the proof, such as a loop's count of iterations,
 * or one port's copy of a variable of its service. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/refine/intervals.h"

typedef const HsTerm *HsFormula;

enum { HS_RECENT_VARIABLES = 32 };

/* Where the formulas, sets and ghosts of one walk are interned. */
typedef struct {
  HsArena *arena;
  GHashTable *formulas;
  GHashTable *sets;
  GHashTable *ghosts;
  HsFormula recent_variables[HS_RECENT_VARIABLES]; /* A cache of `formulas`, by symbol. */
  HsIntervals thresholds; /* For widening: the constants that tests compare with. */
  HsClass *boolean;
  HsClass *natural;
  HsClass whole; /* Has room for any count or sum. */
  guint64 work;  /* Ranges worked out, for which the walker has yet to spend fuel. */
  gboolean is_strict, has_asked; /* See hs_pool_is_strict(). */
} HsFormulaPool;

/* The arena owns the pool and all that it makes. */
HsFormulaPool *hs_pool_new(HsArena *arena, const HsProgram *program);
/* As hs_is_strict() for HS_CHECK_ORDER, to which the walker passes the question on. */
gboolean hs_pool_is_strict(HsFormulaPool *pool);
/* The result has no room past its last interval: copy it with hs_intervals_copy(). */
const HsIntervals *hs_pool_intern_set(HsFormulaPool *pool, const HsIntervals *set);

/* Finds or makes the ghost for an owner and a key, which are any two pointers. */
const HsSymbol *hs_pool_ghost(HsFormulaPool *pool, gconstpointer owner, gconstpointer key,
                              HsClass *class);
/* NULL for a variable of the program. */
gconstpointer hs_ghost_owner(const HsSymbol *symbol);

HsFormula hs_formula_variable(HsFormulaPool *pool, const HsSymbol *symbol);
HsFormula hs_formula_whole(HsFormulaPool *pool, HsClass *class, HsWhole value);
HsFormula hs_formula_plus(HsFormulaPool *pool, HsFormula base, HsWhole offset);
/* A relation, or a difference. */
HsFormula hs_formula_binary(HsFormulaPool *pool, HsOperator op, HsFormula left, HsFormula right);
HsFormula hs_formula_length(HsFormulaPool *pool, HsFormula string);
/* Stands for the variant of a union, or for which literal a String is. It cannot be evaluated. */
HsFormula hs_formula_tag(HsFormulaPool *pool, HsFormula formula);
gboolean hs_formula_is_tag(HsFormula formula);
/* Whether a value that equals this one must be the very same. That is not so of 0.0, which equals
 * -0.0 but has another text, nor of anything that may hold it. */
gboolean hs_formula_has_one_form(HsFormula formula);
/* Different for each formula. */
guint hs_formula_id(HsFormula formula);
guint hs_formula_size(HsFormula formula);

/* Splits off what is added to a formula. The base of a constant is NULL. */
HsFormula hs_formula_base(HsFormula formula, HsWhole *offset);
gboolean hs_formula_contains(HsFormula formula, HsFormula part);

/* Makes a formula of a term, or of a formula. `replace` sees each part first, and may set
 * `*result` and return TRUE. */
typedef gboolean (*HsReplaceFunc)(const HsTerm *term, HsFormula *result, gpointer data);
HsFormula hs_formula_build(HsFormulaPool *pool, const HsTerm *term, HsReplaceFunc replace,
                           gpointer data);
HsFormula hs_formula_substitute(HsFormulaPool *pool, HsFormula formula, HsFormula part,
                                HsFormula by);

/* Whether a CONVERT leaves its operand as it is. */
gboolean hs_conversion_is_identity(const HsTerm *conversion);
