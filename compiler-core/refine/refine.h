/* The proof that each process keeps to its protocols and to the design around it.
 *
 * It runs on a program that has no other errors, between hs_design_build() and hs_design_verify():
 * it checks protocols, the server condition and dependencies, and hands the design what pure
 * clients and quiet and timing clauses consume (part->conducts).
 *
 * Protocols are settled here, so a running program needs no automaton. In an accepted program each
 * communication, as a command or as a guard, either always starts its service or never does. */
#pragma once

#include "compiler-core/syntax/tree.h"

typedef struct HsAnalysis HsAnalysis;
typedef struct HsRefinement HsRefinement;

/* Reports to the analysis's diagnostics and sets analysis->refinement, which its arena owns. */
void hs_refine(HsAnalysis *analysis);

typedef enum {
  /* It starts the service. A client joins the queue here; a provider that offers it is done with
   * its previous client, and takes the next. */
  HS_TURN_FIRST = 1 << 0,
  /* The service is always complete after it. Where that depends on a value or on the client's
   * choice, no communication has this flag. */
  HS_TURN_LAST = 1 << 1,
  /* The protocol has an `otherwise` here, so the client may leave instead. On a provider's guard:
   * the `otherwise` of its `if` is not ready at once, but when the client leaves. */
  HS_TURN_OPTIONAL = 1 << 2,
} HsTurnFlags;

/* The place in its service of a send, receive, transfer or acquire. */
HsTurnFlags hs_refine_turn(const HsRefinement *refinement, const HsNode *communication);

/* The client ports that are left by `otherwise` just before a process (a command or construction)
 * starts, each given as some communication node on that port; almost always empty. To leave a port
 * whose service is not open does nothing. A client that ends leaves all of its ports. */
HsList hs_refine_leaves(const HsRefinement *refinement, const HsNode *process);

/* A communication that a protocol allows next, from the side of the process. */
typedef struct {
  const char *verb;        /* "send", "receive", "transfer" or "acquire". */
  const char *what;        /* "signal", a class, or a constant. */
  gboolean is_class;       /* `what` is a class, for which the user has to write something. */
  const char *preposition; /* "to" or "from". */
  const char *port;
  gboolean continues; /* It goes on with an open service, rather than starting one. */
} HsNextTurn;

/* HsNextTurn for each port of the process at a byte offset of the analysed file, those that
 * continue a service first. Works as far as it can on a program with errors. The arena owns it. */
HsList hs_refine_next_turns(HsAnalysis *analysis, guint offset);
