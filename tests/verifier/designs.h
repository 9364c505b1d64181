/* Digraphs for tests, and slow but plain judges of them. */
#pragma once

#include "verifier/verifier.h"

/* Services are letters. A space separates components, `/` the levels of an alternation and `+` the
 * members of a bunch: "h/l>x,|y;z p+q". After a letter, `!` makes it momentary, a digit
 * distributed, `#` closed, and `=` synchronized, in one cycle with any others of its component. A
 * link's target is followed by `~` if the link is in step. The origin of a node is its letter. */
HsDigraph *design_parse(const char *text);

/* The same notation, for a failure's message. Free it. */
char *design_describe(const HsDigraph *graph);

/* A design of up to 26 services, most of whose links run one way. */
HsDigraph *design_random(GRand *rand, guint least, guint most);

/* Synchronizes some of the services that may be so. With `closed`, those that have a client lose
 * their outside ones. */
void design_add_turns(HsDigraph *graph, GRand *rand, gboolean closed);

/* The same design with its nodes, links and components in another order. */
HsDigraph *design_shuffle(const HsDigraph *graph, GRand *rand);

/* Philosophers round a table; with `safe`, the last takes one fork at a time. */
HsDigraph *design_ring(guint size, gboolean safe);

typedef struct {
  gboolean circuit;
  gboolean meeting;
  gboolean crossing;
  gboolean bad_feedback;
  gboolean waiting;
  guint64 feedback; /* A bit for each link. */
} LiteralVerdict;

/* The rules as they are defined, by brute force. At most 32 nodes and 64 links. */
LiteralVerdict literal_rules(const HsDigraph *graph);

/* The most general implementation with every state and step. Returns the fewest steps other than
 * commitments that lead to a deadlock, or 0 if there is none. */
guint literal_deadlock(const HsDigraph *graph);
