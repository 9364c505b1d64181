/* A `when` that is being walked. Only the files that walk one include this; alternation.c has the
 * overview. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/communication.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

/* A clause of the `when`, with any `for any` around it flattened away. */
typedef struct {
  const HsClause *clause;
  guint64 copies;        /* As in HsOffered. */
  const HsClause *range; /* As in HsOffered. */
  HsSlot *slot;          /* Of its guard. */
  gboolean provides;     /* Its guard starts a service of this process. */
  guint64 bit;           /* In HsState.disabled; 0 unless its guard continues an earlier session. */
  guint64 started_bit;   /* In HsState.disabled, or 0: see interruption.h. */
  gboolean disabled;     /* The walk has met a `disable` that names it. */
  HsOffered *offered;    /* NULL if the alternation has no offer. */
  HsList used;           /* HsSlot: those that it uses. Gathered only if there is no offer. */
} Leaf;

struct HsAlternation {
  HsAlternation *outer;
  const HsProcess *when;
  HsSiblings siblings;
  GArray *leaves;        /* Leaf, highest first. */
  GHashTable *positions; /* From a clause, to one more than the index of its leaf. */
  GHashTable *writers;   /* From an object, to the last clause that changes it. */
  HsList written;        /* HsSymbol: the keys of `writers`, in the order of the code. */
  const Leaf *current;   /* The one that is being walked. */
  HsOffer *offer;        /* NULL if its clauses belong to the region around it. */
  HsList open;           /* HsSlot: those that are open on entry. */
  HsList left;           /* HsSlot: those whose sessions are HS_SESSION_LEFT on entry. */
  guint64 bit;           /* In HsState.disabled, for `terminate`; 0 if no leaf has a bit. */
  guint64 all_bits;      /* That bit, and those of the leaves. */
  gboolean terminated;   /* The walk has met a `terminate` for it. */
  gboolean has_watchman; /* So a response may be abandoned anywhere. */
  HsStates
      *abandoned;  /* Collects the states in which a fault ends the current response; or NULL. */
  guint bits_used; /* Of HsState.disabled, by this alternation and those around it. */
};

static inline Leaf *leaf_at(const HsAlternation *alternation, guint index) {
  return &g_array_index(alternation->leaves, Leaf, index);
}

/* Whether some copy of the leaf has a higher priority than some copy of the other. */
static inline gboolean leaf_can_be_above(const Leaf *leaf, const Leaf *other) {
  return leaf < other || (leaf->range && leaf->range == other->range);
}

static inline gboolean list_contains(HsList list, gconstpointer item) {
  for (guint i = 0; i < list.length; i++)
    if (list.items[i] == item)
      return TRUE;
  return FALSE;
}

/* Whether the process, which may be NULL, communicates on a provider's port or passes one on. */
gboolean hs_uses_provided_port(const HsProcess *process);
