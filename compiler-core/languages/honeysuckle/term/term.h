/* Terms: what a value in the text means, with nothing left implicit.
 *
 * A term is a tree of its own, made from an HsExpr. Conversions, implicit indices, tests against
 * null and the like are all nodes in it, and operands have exactly the representation that their
 * node needs. Terms may share subterms. Evaluation has no effect but a fault, and setting the
 * temporaries of BIND and ANY.
 */
#pragma once

#include "compiler-core/languages/honeysuckle/term/class.h"

typedef enum {
  HS_TERM_ERROR,
  HS_TERM_CONSTANT, /* A scalar: `whole` if the class is discrete, else `real`. */
  HS_TERM_STRING,   /* `string`, in UTF-8; it may hold a NUL. */
  HS_TERM_VARIABLE, /* `symbol`: an object, received value, parameter, index or temporary. */
  HS_TERM_MESSAGE,  /* In the `value` of a receive or an acquire: what has arrived. */
  /* The value `symbol`, with one operand for each of its `parameters`; there may be none. */
  HS_TERM_CALL,
  /* `op`, on one operand (NOT, NEGATE), two, or more (ADD, MULTIPLY, AND, OR: left to right).
   * The operands all have one root. Arithmetic has that root too, and faults with Overflow outside
   * the bounds of `class`, or at an infinite Real; division truncates, and a remainder has the
   * sign of the dividend; a negative whole exponent is a Domain fault. EQUAL and UNEQUAL take any
   * class, and the other relations scalars and Strings. NOT, AND and OR take Booleans. */
  HS_TERM_OPERATION,
  HS_TERM_JOIN, /* Two or more Strings, end to end. */
  /* A scalar to another scalar class: a Real is truncated, `offset` is added to an ordinal, and a
   * result outside `class` is a Domain fault. An array to another with the same elements: a wrong
   * length is a Domain fault. Anything else keeps its root, and is unchanged. */
  HS_TERM_CONVERT,
  /* Any value as a String. A record or an array is `( 1, 2 )`, a generator `leaf of ( 1 )`, and a
   * citation in a union just its member. */
  HS_TERM_TEXT,
  HS_TERM_LENGTH,    /* Of a String, in characters, or of an array. */
  HS_TERM_NUMBER,    /* The Integer that a String spells. */
  HS_TERM_CONSTRUCT, /* A record or union: `variant`, with an operand for each field. */
  HS_TERM_ARRAY,     /* An operand for each element. */
  HS_TERM_FILL,      /* An array of operand 0 (a Natural) copies of operand 1. */
  HS_TERM_SIZED,     /* The array operand 0; a Domain fault unless its length is operand 1. */
  /* `field` of the operand; a Domain fault if that is a union, and not at `variant`. */
  HS_TERM_FIELD,
  /* Of operand 0, a String (from 1) or an array (from `first`), at the ordinal of operand 1. */
  HS_TERM_ELEMENT,
  /* Operand 2 (a Natural) elements from there: a String, or a dynamic array. As a target, it takes
   * a value of just that length. Both fault with Domain outside the String or array. */
  HS_TERM_SLICE,
  HS_TERM_IS_VARIANT, /* Whether the operand, a union, is at `variant`. */
  /* Pairs of a Boolean and a result, then perhaps a last result for when none holds; without that,
   * a Domain fault. In a value's `body`, the results are in tail position. */
  HS_TERM_CHOOSE,
  HS_TERM_BIND, /* Sets the temporary `symbol` to the operand, and is True. */
  /* Whether the Boolean operand holds for some index of `range`, which is left at the first. */
  HS_TERM_ANY,
  HS_TERM_OPEN, /* The checker's own. It is never in the terms of a program with no errors. */
} HsTermKind;

struct HsCheckedExpr {
  HsTermKind kind;
  HsOperator op;
  HsClass *class;
  HsSpan span;
  HsTerm **operands;
  guint count;
  HsSymbol *symbol;
  HsVariant *variant;
  union {
    HsWhole whole;
    HsWhole offset;
    double real;
    struct {
      const char *bytes;
      gsize length;
    } string;
    HsField *field;
    HsCheckedRange *range;
  };
  HsTerm *unfolded; /* Of a constant that the checker worked out: what it came from. */

  /* The checker's own. */
  HsTerm *instead;     /* The element or union member that it may stand for here. */
  gboolean is_literal; /* A number that takes whatever numeric class its place wants. */
};

/* The range after `for each` or `for any`, in a process, a service or a value. */
struct HsCheckedRange {
  HsSymbol *index;
  /* The first index, and either the last or (as a Natural) how many there are. Both are evaluated
   * once. It is empty if `to` is below `from`; a Domain fault if `count` leaves the index's class.
   * A static range always has constants as `from` and `count`. */
  HsTerm *from;
  HsTerm *to;
  HsTerm *count;
  gboolean is_static;
};

/* Whether two terms are written alike, and so have one value at one moment. */
gboolean hs_term_equal(const HsTerm *left, const HsTerm *right);
guint hs_term_hash(const HsTerm *term);

/* Looks through any CONVERT that keeps the ordinal or value. */
const HsTerm *hs_term_unconverted(const HsTerm *term);

/* The variable of which a VARIABLE, or a FIELD, ELEMENT or SLICE of one, is part; else NULL. */
HsSymbol *hs_term_variable(const HsTerm *term);

/* Calls `visit` on each VARIABLE in the term, which may be NULL, but for temporaries and the
 * indices of its own ANY nodes. */
void hs_term_visit_variables(const HsTerm *term, void (*visit)(const HsTerm *, gpointer),
                             gpointer data);
/* Whether the term, which may be NULL, mentions the index of a replication. */
gboolean hs_term_mentions_index(const HsTerm *term);

typedef struct {
  const HsSymbol *symbol;
  HsWhole value;
} HsKnown;

/* Works out a term of a discrete class, given the values of some variables. FALSE if it needs any
 * other variable, faults, or takes too long. `term` may be NULL. */
gboolean hs_term_whole(const HsTerm *term, const HsKnown *bindings, guint count, HsWhole *result);
