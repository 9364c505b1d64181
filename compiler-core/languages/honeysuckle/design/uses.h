/* Follows the code of a part to each communication that it may make, with what is known of its
 * received values. Private to this folder.
 *
 * Refinement proves a process once, for every part that runs it. What depends on one part's
 * arguments and instances is left to this simpler walk, which knows nothing of objects, and passes
 * over a clause only if its condition is false whatever the unknowns are. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/system.h"

/* A `for any` or a `for each` around a communication. */
typedef struct HsLoop {
  const HsClause *clause;
  HsLinear position;  /* From 1, counting through the `for any` around it in one construction. */
  HsLinear count;     /* Of positions. */
  gboolean in_when;   /* Its copies are clauses of a `when`, and so can interrupt each other. */
  gboolean continues; /* Its position counts through `outer` too. */
  const struct HsLoop *outer;
} HsLoop;

typedef struct HsCodeUse {
  const HsProcess *process; /* A communication, or a `parallel` that is given the port. */
  const HsPort *port;
  const HsBinding *binding;      /* NULL if the service is fed back, and has no port. */
  const HsLoop *loops;           /* The innermost, or NULL. */
  const HsProcess *construction; /* If it is a guard: its `if` or `when`. */
  const HsLoop *replication;     /* If it is a guard under `for any`: the innermost. */
  gboolean fed_back;             /* The port is fed back, or is a callee's name for one that is. */
  gboolean indexed;
  HsLinear instance;             /* If `indexed`: the element that it uses of an array of ports. */
  const struct HsCodeUse *guard; /* The guard whose response it is in, or NULL. */
  /* The guard whose instance it has, if it has no index of its own; or NULL. */
  const struct HsCodeUse *chooser;
  /* The guard in whose response the array was passed to a callee; or NULL. The callee got only the
   * element of that guard, and uses it whatever its own index says. */
  const struct HsCodeUse *lender;
} HsCodeUse;

typedef void (*HsCodeUseFunc)(const HsCodeUse *use, gpointer data);

/* `copy` counts from 1; 0 is any copy. FALSE if there is too much code to follow. */
gboolean hs_part_visit_uses(const HsFrame *frame, const HsPart *part, guint64 copy,
                            HsCodeUseFunc visit, gpointer data);
