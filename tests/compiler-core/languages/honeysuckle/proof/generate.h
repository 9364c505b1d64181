/* Random programs over the whole concurrent language. Each is small, has no input, and is
 * written to end. Each process that should come to its end sets a "witness" there, which is a
 * Boolean that main has lent it. If all are set, main prints a last line. If code has been skipped
 * in silence, main comes to the program's only `stop` instead.
 *
 * A seed first picks a few constructs to favour, and up to two slips. A "slip" is a mistake that a
 * programmer might make, at one place. The program is otherwise written with care, so it is right
 * or nearly right; that is where a proof goes wrong. See model.h for how it is written. */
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
  CONSTRUCT(ENDING_PROVIDER, "provider that ends", NULL)
// clang-format on

typedef enum {
#define CONSTRUCT_CONSTANT(constant, name, pattern) C_##constant,
  CONSTRUCTS(CONSTRUCT_CONSTANT)
#undef CONSTRUCT_CONSTANT
      N_CONSTRUCTS
} Construct;

/* A set of constructs. */
typedef guint64 Constructs;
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
void generated_clear(Generated *generated);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Generated, generated_clear)
