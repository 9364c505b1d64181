/* Values as linear forms over unknowns, such as `Length - 1`. Private to this folder.
 *
 * An "unknown" is a value that is known only at run time: a parameter that no caller fixes, an
 * object, or any term that is not a sum of such, like `number of ( line )`. Two forms that are
 * equal have one value in every run. Unknowns are taken to be independent, which may allow
 * combinations that never occur, but leaves none out. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"

typedef struct HsUnknown HsUnknown;

enum { HS_MOST_SUMMANDS = 4 };

typedef struct {
  HsWhole constant;
  guint count;
  struct {
    const HsUnknown *unknown;
    gint64 factor; /* Never 0. */
  } summands[HS_MOST_SUMMANDS];
  /* It depends on the index of a `for each` whose range is not known, and so holds only for the
   * sizes and the copy in hand. */
  gboolean varies;
} HsLinear;

struct HsUnknown {
  const HsTerm *term;
  gconstpointer site; /* Where an object is read, since it may differ elsewhere; or NULL. */
  HsLinear *operands; /* The variables of a term that is not itself one. */
  guint n_operands;
  HsWhole low, high;
  gboolean is_position; /* It is from hs_linear_bind_index. */
  gboolean ambiguous;   /* It may stand for different values in different frames. */
};

/* Those of one design. */
typedef struct {
  HsArena *arena;
  HsList list;         /* HsUnknown */
  GHashTable *in_line; /* From a parameter of a composition in line, to its argument. */
} HsUnknowns;

/* A parameter or an index, and its value. */
typedef struct {
  const HsSymbol *symbol;
  HsLinear value;
} HsBound;

/* One way to call a level, and a value for each unknown. */
typedef struct {
  const GArray *arguments; /* HsBound */
  HsList chosen;           /* HsUnknown */
  guint64 *values;         /* One for each of `chosen`. */
  guint64 otherwise;       /* For any other, as far as its class allows. */
  /* A sum of several unknowns, or a difference, is taken as one unknown. That forgets how it is
   * related to them, but may leave a system that has a cut-off. */
  gboolean coarse;
  /* Go on where a size of 0 leaves a service with no provider, as the running program does. An
   * empty replication then stands in the graph with one instance. */
  gboolean allows_empty;
} HsSizes;

typedef struct {
  HsUnknowns *unknowns;
  GArray *bound;          /* HsBound: a later one hides an earlier. */
  const HsSizes *sizes;   /* May be NULL. */
  gconstpointer site;     /* The code that is being evaluated. */
  gboolean in_part;       /* It is not the scope of a root. */
  guint depth;            /* Of values under `define` that are being looked into. */
  gboolean interruptible; /* Another clause may change an object between two reads of it. */
  /* The text of a replicated part whose copies may each find an object changed; or no span. */
  HsSpan reread;
} HsLinearScope;

/* A Boolean that is decided is the constant 0 or 1. */
HsLinear hs_linear_of(const HsLinearScope *scope, const HsTerm *term);
/* How many indices the range has, if that is not below 0. It `varies` if they may not be
 * consecutive. */
HsLinear hs_linear_count(const HsLinearScope *scope, const HsCheckedRange *range);
void hs_linear_bind(const HsLinearScope *scope, const HsSymbol *symbol, HsLinear value);
/* Binds the range's index to any of its values, and returns how many come before that one. */
HsLinear hs_linear_bind_index(const HsLinearScope *scope, const HsCheckedRange *range);
/* Appends to `into` an HsBound for each value that a reference gives to the process that it names.
 */
void hs_linear_pass(const HsLinearScope *scope, const HsProcess *reference, GArray *into);

static inline HsLinear hs_linear_constant(HsWhole value) {
  return (HsLinear){.constant = value};
}

static inline gboolean hs_linear_is_constant(const HsLinear *form) {
  return form->count == 0 && !form->varies;
}

/* Whether it has at most one unknown, other than a position in a range, and grows with that. */
gboolean hs_linear_is_simple(const HsLinear *form);

/* left + factor × right. If that is too large to hold, it `varies`. */
HsLinear hs_linear_add(HsLinear left, HsWhole factor, HsLinear right);
/* The product `varies` unless one of the two is a constant. */
HsLinear hs_linear_multiply(HsLinear left, HsLinear right);
gboolean hs_linear_equal(const HsLinear *left, const HsLinear *right);
gboolean hs_linear_is_positive(const HsLinear *form);
HsWhole hs_linear_value(const HsLinear *form, const HsSizes *sizes);
