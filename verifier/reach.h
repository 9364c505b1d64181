/* What makes rules 2 and 3 near-linear.
 *
 * Both ask whether two sets of descendants meet, which is quadratic to search out for every node.
 * So each bunch gets a summary of what it reaches: a few intervals of positions in a depth-first
 * order, in which chains, trees and the rails of a ladder are unbroken. A summary may hold too much
 * but never too little, and an exact search is made only where two summaries meet. */
#pragma once

#include "verifier/rules.h"

struct HsReach {
  /* Every bunch, after all that it reaches and all above it, circuits aside. */
  HsBunchId *order;
  guint32 *position; /* By bunch: its place in `order`. */
  /* By top bunch: two paths could first meet in this component, at a service that can be held. */
  guint8 *contested;
};

HsReach *hs_reach_new(const HsRules *rules);
void hs_reach_free(HsReach *reach);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsReach, hs_reach_free)

#define HS_SUMMARY_SIZE 4

typedef struct {
  guint32 first;
  guint32 last;
} HsInterval;

/* Zeroed, it is empty. */
typedef struct {
  guint32 count;
  HsInterval intervals[HS_SUMMARY_SIZE];
} HsSummary;

void hs_summary_add(HsSummary *summary, guint32 position);
void hs_summary_merge(HsSummary *summary, const HsSummary *other);
gboolean hs_summaries_meet(const HsSummary *a, const HsSummary *b);

/* The end of a path that an exact search has followed. */
typedef struct {
  HsLinkId link;
  guint32 previous; /* The arrival from which it came, or HS_NO_ID. */
  guint32 source;   /* Which of the search's starting points it came from. */
  guint32 length;
} HsArrival;

/* Tells the path that ends in an arrival, and returns its first link. */
HsLinkId hs_rules_add_path(HsRules *rules, const GArray *arrivals, guint32 last);
