/* The state of one count of requests (counting.h), which three files share. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/counting.h"
#include "compiler-core/languages/honeysuckle/refine/sizes.h"

/* What HsCounter.passages says of a process. */
enum { HS_PASSED = 1 << 0, HS_MAY_END_WITHIN = 1 << 1 };

/* The component whose code is being read, as a provider. */
typedef struct {
  const HsPart *part; /* NULL if it cannot be cut short. */
  guint64 served;     /* The most clients that it may have taken, or HS_UNBOUNDED. */
  guint offers;       /* How many places that may take one have been read. */
} HsCountedProvider;

typedef struct {
  const HsAnalysis *analysis;
  HsRole role;
  const HsProcess *command;
  const HsSentinel *sentinel;
  gboolean trusts_last_offers; /* Only the levels in HsRefinement.cut_short can be cut short. */
  GHashTable *passages;        /* Flags for each process that has been read; or NULL. */
  HsTurnCounts sizes;
  GHashTable *entered; /* The set of each `when` and `parallel` that has been read. */
  guint visits, depth, loops;
  gboolean gave_up;
  HsCountedProvider provider;
  const HsPart *outermost; /* The part whose requests have been asked for; or NULL. */
  /* The innermost composition, unless a `when` or a `parallel` has been entered since. */
  const HsComposition *owner;
} HsCounter;

/* ---- counting.c: the requests of each kind of process ---- */

HsCounter hs_counter_new(const HsAnalysis *analysis, HsRole role);
void hs_counter_clear(HsCounter *counter);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsCounter, hs_counter_clear)

/* `marks` is keyed by HsPort, but by HsNetService for a whole part. */
HsRequests hs_count_process(HsCounter *counter, GHashTable *marks, const HsProcess *process);
HsRequests hs_count_copy(HsCounter *counter, GHashTable *marks, const HsPart *part);
HsRequests hs_count_part(HsCounter *counter, GHashTable *marks, const HsPart *part,
                         gboolean all_copies);

/* The count of code that cannot be read. */
HsRequests hs_count_anything(HsCounter *counter);

/* A `when` that comes a second time to guards whose providers have ended cuts its process short.
 * So the guards of one that may be entered again count like any other request. */
HsRequests hs_count_reentered(HsRequests requests);

/* ---- counting-loops.c ---- */

HsRequests hs_count_repetition(HsCounter *counter, GHashTable *marks, HsList clauses);

/* Item `at` of a sequence. A `while` that counts is read as a `for each` is. */
HsRequests hs_count_item(HsCounter *counter, GHashTable *marks, HsList items, guint at);

/* ---- sure-clients.c: where the component may be cut short ---- */

/* Passes an offer that takes one client. Returns whether there may be none left. */
gboolean hs_take_client(HsCounter *counter);

/* Passes code that may take any number. Returns whether the component can be cut short at all. */
gboolean hs_take_all_clients(HsCounter *counter);

/* Passes the other turns of a loop, whose first began with so many `served`. Returns whether the
 * clients may run out. */
gboolean hs_take_turns(HsCounter *counter, guint64 served, HsTurns turns);
