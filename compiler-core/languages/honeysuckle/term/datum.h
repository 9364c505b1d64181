/* Values, as the evaluator holds them. They are immutable and shared. A value may nest far deeper
 * than the stack allows, so nothing here recurses. */
#pragma once

#include "compiler-core/languages/honeysuckle/term/class.h"

typedef struct HsDatumBlock HsDatumBlock;

typedef struct {
  union {
    HsWhole whole;
    double real;
  };
  HsDatumBlock *block; /* NULL for a scalar. */
} HsDatum;

/* A String, whose parts are Characters; an array; or the fields of `variant`. */
struct HsDatumBlock {
  guint references;
  const HsVariant *variant;
  gsize length;
  HsDatumBlock *next_to_free;
  HsDatum parts[];
};

/* With zeroed parts. */
HsDatum hs_datum_new(const HsVariant *variant, gsize length);
HsDatum hs_datum_from_utf8(const char *text, gsize length);
HsDatum hs_datum_share(HsDatum datum);
void hs_datum_clear(HsDatum *datum);

/* The bytes in the blocks that this thread holds. */
gsize hs_datum_memory(void);

/* Both spend `*effort`, and give up when it has run out. */
gboolean hs_datum_equal(const HsClass *class, HsDatum left, HsDatum right, gint64 *effort);
/* As `text` gives it, or with `quoted` as it is written in a program. */
void hs_datum_append(GString *out, const HsClass *class, HsDatum datum, gboolean quoted,
                     gint64 *effort);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsDatum, hs_datum_clear)
