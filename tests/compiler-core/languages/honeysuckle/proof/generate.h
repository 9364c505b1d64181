/* Random programs over the whole concurrent language. Each is small, is written to end, and
 * gives its own input in comments (`// in: LINE`). Each process that should come to its end sets a
 * "witness" there, which is a Boolean that main has lent it. If all are set, main prints a last
 * line. If code has been skipped in silence, main comes to the program's only `stop` instead.
 *
 * A seed first picks a few constructs to favour, and up to two slips. A "slip" is a mistake that a
 * programmer might make, at one place. The program is otherwise written with care, so it is right
 * or nearly right; that is where a proof goes wrong. See model.h for how it is written.
 *
 * The constructs from C_BEFORE on are "variations". Only a program that favours one has it, and no
 * other draws a random number for it. So a new variation changes no "plain" program, which is one
 * that has none, and the seeds in test-checks.c stay good. */
#pragma once

#include <glib.h>

#define WITNESS "finished"

/* CONSTRUCT(constant, name, pattern). A line that matches the pattern (see g_pattern_match_simple)
 * is an instance. With no pattern, the generator marks the line as it writes it. */
// clang-format off
#define CONSTRUCTS(CONSTRUCT) \
  CONSTRUCT(SHARED, "shared", "shared *") \
  CONSTRUCT(SYNCHRONIZED, "synchronized", "synchronized *") \
  CONSTRUCT(DISTRIBUTED, "distributed", "distributed *") \
  CONSTRUCT(BUNCH, "bunch", "select") \
  CONSTRUCT(ALTERNATION, "alternation", "alternate") \
  CONSTRUCT(RANKS, "alternate for", "alternate for *") \
  CONSTRUCT(CHAIN, "chain", "repeat for *") \
  CONSTRUCT(COPIED, "service copied for each instance", NULL) \
  CONSTRUCT(OVERLAP, "overlap", "*S* > *, *") \
  CONSTRUCT(INTERLEAVING, "interleaving", "*|S*") \
  CONSTRUCT(INDEX, "index in a network", "*S*:* > *") \
  CONSTRUCT(SECOND_LIST, "index in a second list", "p* ; *S*:*") \
  CONSTRUCT(STATIC_SIZE, "static configuration value", NULL) \
  CONSTRUCT(RUN_TIME_SIZE, "run-time configuration value", NULL) \
  CONSTRUCT(SEVERAL_SIZES, "several configuration values", NULL) \
  CONSTRUCT(REPLICATED_PART, "replicated component", NULL) \
  CONSTRUCT(FOR_ANY, "for any", "for any *") \
  CONSTRUCT(FEEDBACK, "feedback with a port", NULL) \
  CONSTRUCT(PORTLESS_FEEDBACK, "feedback with no port", NULL) \
  CONSTRUCT(CLIENT_FEEDBACK, "feedback in a pure client", NULL) \
  CONSTRUCT(TERMINATE, "terminate", "terminate") \
  CONSTRUCT(DISABLE, "disable", "disable *") \
  CONSTRUCT(TIMER, "timing guard", "after *") \
  CONSTRUCT(QUIET, "quiet", "quiet") \
  CONSTRUCT(WATCHMAN, "Watchman", "receive * from Watchman") \
  CONSTRUCT(NESTED_PARALLEL, "parallel in a sequence", NULL) \
  CONSTRUCT(NESTED_NETWORK, "network in a sequence", NULL) \
  CONSTRUCT(HIERARCHY, "component with a network", NULL) \
  CONSTRUCT(RETURNED, "returned object", "returned") \
  CONSTRUCT(BORROWED, "borrowed object", NULL) \
  CONSTRUCT(TRANSFER, "transfer", "transfer v* to *") \
  CONSTRUCT(SHARED_OBJECT, "object that clauses share", NULL) \
  CONSTRUCT(CHOICE, "protocol with a choice", NULL) \
  CONSTRUCT(BRANCH, "protocol with a branch on a value", NULL) \
  CONSTRUCT(CLIENT_GUARD, "client's guard", NULL) \
  CONSTRUCT(PROLOGUE, "prologue", NULL) \
  CONSTRUCT(EPILOGUE, "epilogue", NULL) \
  CONSTRUCT(ENDING_PROVIDER, "provider that ends", NULL) \
  CONSTRUCT(BEFORE, "before guard", "before *") \
  CONSTRUCT(MARK, "timing from a mark", "* milliseconds from *") \
  CONSTRUCT(POLL, "guard beside a condition", NULL) \
  CONSTRUCT(NAMED, "named service", "D* : S*") \
  CONSTRUCT(UNKNOWN_ALIAS, "alias ?", "* alias ?") \
  CONSTRUCT(IN_LINE, "part in line", NULL) \
  CONSTRUCT(INHERITED_PORTS, "process in line with no interface", NULL) \
  CONSTRUCT(RECURSIVE_CLIENT, "recursive client", NULL) \
  CONSTRUCT(RECURSIVE_PROVIDER, "recursive provider", NULL) \
  CONSTRUCT(RECURSION_IN_LINE, "recursion in line", "process p* :") \
  CONSTRUCT(LENT_FEEDBACK, "feedback from a called process", NULL) \
  CONSTRUCT(GROUP, "group of synchronized ports", "synchronized") \
  CONSTRUCT(GRID, "replication in two dimensions", NULL) \
  CONSTRUCT(LONG_LINK, "chain of two services", NULL) \
  CONSTRUCT(OUTLET, "chain that leads on to another service", NULL) \
  CONSTRUCT(REPLICATED_EVENT, "for any over a timing or a client's guard", NULL) \
  CONSTRUCT(POOL, "distributed with no degree", NULL) \
  CONSTRUCT(NESTED_COPIES, "replicated parallel in a sequence", NULL) \
  CONSTRUCT(SIZE_0, "size of 0", NULL) \
  CONSTRUCT(SIZE_1, "size of 1", NULL) \
  CONSTRUCT(SIZE_4, "size of 4", NULL) \
  CONSTRUCT(INPUT_SIZE, "size read from input", NULL) \
  CONSTRUCT(KEYBOARD, "work that depends on input", NULL) \
  CONSTRUCT(QUOTA, "provider that stops by count", NULL) \
  CONSTRUCT(SENTINEL, "provider that stops at a sentinel", NULL) \
  CONSTRUCT(LAST_REQUEST, "provider that stops at a request", NULL)
// clang-format on

typedef enum {
#define CONSTRUCT_CONSTANT(constant, name, pattern) C_##constant,
  CONSTRUCTS(CONSTRUCT_CONSTANT)
#undef CONSTRUCT_CONSTANT
      N_CONSTRUCTS,
  FIRST_VARIATION = C_BEFORE
} Construct;

/* A set of constructs. */
typedef guint64 Constructs;
G_STATIC_ASSERT(N_CONSTRUCTS <= 64);
#define ONLY(member) ((guint64)1 << (member))

const char *construct_name(Construct construct);

/* Seeds that differ by a multiple of this try the same first slip. */
enum { SEED_PERIOD = 60 };

typedef struct {
  char *text;
  /* Those in the text. None if it was changed blindly, which may leave code that nothing calls. */
  Constructs constructs;
  gboolean slipped;
} Generated;

/* The same arguments give the same program. If `favoured` is not empty, the program favours just
 * those constructs, and has no slip. */
Generated generate(guint32 seed, Constructs favoured);
Generated generate_plain(guint32 seed);
void generated_clear(Generated *generated);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Generated, generated_clear)
