/* The proof that each process keeps to its protocols and to the design around it.
 * docs/refinement.md says what is proved, and walker.h how.
 *
 * The stage runs between hs_design_build() and hs_design_verify(), on each process that has no
 * other errors. It checks protocols, the server condition and dependencies, and tells the design
 * what pure clients and quiet and timing clauses consume (part->implicit_clients).
 *
 * Protocols are settled here, so a running program needs no automaton. All that it keeps for a
 * port is whether the port's service is *open*: it has started, and there has been no
 * HS_COMM_LAST communication and no HsClosing since. This header tells lowering where those are. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"

/* The stage itself: sets the context's `refinement`. */
void hs_refine(HsAnalysis *analysis);

/* What a communication means to its service. */
typedef enum {
  /* Starts the service. A client joins the queue here; a provider that offers it is done with
   * its previous client, and takes the next. */
  HS_COMM_FIRST = 1 << 0,
  /* The service is always complete after it. */
  HS_COMM_LAST = 1 << 1,
  /* On a provider's guard: the protocol has an `otherwise` here. So the `otherwise` of its `if` is
   * not ready at once, but when the client has closed the service or passed over the choice. */
  HS_COMM_OPTIONAL = 1 << 2,
  /* Is FIRST just when the service is not open, as in a loop that is a whole service. Never with
   * FIRST, nor on a guard of `when`. */
  HS_COMM_FIRST_UNLESS_OPEN = 1 << 3,
} HsCommFlags;

/* The flags of a send, receive, transfer or acquire. */
HsCommFlags hs_refine_comm_flags(const HsRefinement *refinement, const HsProcess *communication);

/* An instruction to close a port, of either role, if it is open: its service is complete, or the
 * client leaves it by `otherwise`. */
typedef struct {
  const HsPort *port;
  const HsTerm *instance; /* As in HsCheckedProcess. */
} HsClosing;

/* The HsClosings just before a process starts, and those at the end of each response of a clause of
 * `when`; almost always none. A component that ends closes all of its ports. */
HsList hs_refine_closings_before(const HsRefinement *refinement, const HsProcess *process);
HsList hs_refine_closings_after(const HsRefinement *refinement, const HsClause *clause);

/* Whether a clause of `when` is in one bunch with the clause before it (`select` within
 * `alternate`). Neither may then start while the other is active. */
gboolean hs_refine_joins_bunch(const HsRefinement *refinement, const HsClause *clause);

/* A communication that a protocol allows next, from the side of the process. */
typedef struct {
  const char *verb;        /* "send", "receive", "transfer" or "acquire". */
  const char *what;        /* "signal", a class, or a constant. */
  gboolean is_class;       /* `what` is a class, for which the user has to write something. */
  const char *preposition; /* "to" or "from". */
  const char *port;
  gboolean continues; /* Its service is open already. */
} HsNextStep;

/* An HsNextStep for each port of the process at a byte offset of the analysed file, those that
 * continue a service first. Works as far as it can on a program with errors. The arena owns it. */
HsList hs_refine_next_steps(HsAnalysis *analysis, guint offset);
