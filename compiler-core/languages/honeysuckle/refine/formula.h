/* Formulas: terms in a normal form, of which each exists once, so that equal pointers mean equal
 * values. NULL stands for a value about which nothing can be said, and spreads to what contains it.
 *
 * The only relations are EQUAL and LESS, and a whole number is added to a formula as one ADD. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/refine/intervals.h"

typedef const HsTerm *HsFormula;

typedef struct {
  HsArena *arena;
  GHashTable *formulas;
  GHashTable *sets;
  GHashTable *ghosts;
  HsWholes landmarks; /* The limits that tests have set, at which a growing range may stop. */
  HsClass *boolean;
  HsClass *natural;
  HsClass whole; /* Has room for any count or sum. */
  guint64 work;  /* Ranges that have been worked out, and not yet paid for. */
} HsPool;

/* The arena owns the pool and all that it makes. */
HsPool *hs_pool_new(HsArena *arena, const HsProgram *program);
const HsWholes *hs_pool_keep(HsPool *pool, HsWholes set);

/* A variable that is not in the program: the owner's own one for `key`. */
const HsSymbol *hs_pool_ghost(HsPool *pool, gconstpointer owner, gconstpointer key, HsClass *class);
/* NULL for a variable of the program. */
gconstpointer hs_ghost_owner(const HsSymbol *symbol);

HsFormula hs_formula_variable(HsPool *pool, const HsSymbol *symbol);
HsFormula hs_formula_whole(HsPool *pool, HsClass *class, HsWhole value);
HsFormula hs_formula_plus(HsPool *pool, HsFormula base, HsWhole offset);
/* A relation, or a difference. */
HsFormula hs_formula_binary(HsPool *pool, HsOperator op, HsFormula left, HsFormula right);
HsFormula hs_formula_length(HsPool *pool, HsFormula string);
/* Stands for the variant of a union, or for which literal a String is. It cannot be evaluated. */
HsFormula hs_formula_tag(HsPool *pool, HsFormula formula);
gboolean hs_formula_is_tag(HsFormula formula);
/* Different for each formula. */
guint hs_formula_id(HsFormula formula);
guint hs_formula_size(HsFormula formula);

/* Splits off what is added to a formula. The base of a constant is NULL. */
HsFormula hs_formula_base(HsFormula formula, HsWhole *offset);
gboolean hs_formula_contains(HsFormula formula, HsFormula part);

/* Makes a formula of a term, or of a formula. `replace` sees each part first, and may set
 * `*result` and return TRUE. */
typedef gboolean (*HsReplaceFunc)(const HsTerm *term, HsFormula *result, gpointer data);
HsFormula hs_formula_build(HsPool *pool, const HsTerm *term, HsReplaceFunc replace, gpointer data);
HsFormula hs_formula_substitute(HsPool *pool, HsFormula formula, HsFormula part, HsFormula by);

/* Whether a CONVERT leaves its operand as it is. */
gboolean hs_conversion_is_idle(const HsTerm *conversion);
