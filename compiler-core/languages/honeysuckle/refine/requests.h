/* What is known of the requests that some code makes, or answers, and how two such counts combine.
 * A *request* is the first communication of a service. counting.h reads them from the code.
 *
 * The caller marks the services or ports that matter as *counted*, and some of those as *final*:
 * a request to one of them may make its provider stop. With Put counted and Stop final,
 *
 *     sequence
 *       repeat
 *         for each Natural from 1 for 3
 *           send Natural to Put
 *       send signal to Stop
 *
 * makes just four requests, one of them final, and none after that one. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/slot.h"

#define HS_UNBOUNDED G_MAXUINT64

enum {
  HS_MARK_COUNTED = 1 << 0,
  HS_MARK_FINAL = 1 << 1,
  HS_MARK_SENTINEL = 1 << 2, /* Only some of its requests are final: see sentinel.h. */
};

typedef struct {
  guint64 least, most;  /* `most` may be HS_UNBOUNDED. */
  gboolean may_finish;  /* It may make a final request, */
  gboolean must_finish; /* or does so on every path that ends. */
  gboolean goes_on;     /* It may make a request after a final one, or beside it. */
  /* Some requests are guards of a `when` that is entered just once. They are not in `most`, since
   * the end of their provider only disables them. */
  gboolean has_guards;
  /* If not NULL, a received value by which `least` and `most` are both to be multiplied. */
  const HsSymbol *factor;
  /* On every path that ends, one of those guards stays enabled until its provider has ended. */
  gboolean drains;
  gboolean may_end; /* The process may be cut short here, so nothing that follows is sure. */
} HsRequests;

/* Those of two processes that run in turn, of two that run at once, and of two of which just one
 * runs. */
HsRequests hs_requests_in_sequence(HsRequests first, HsRequests second);
HsRequests hs_requests_together(HsRequests one, HsRequests other);
HsRequests hs_requests_either(HsRequests one, HsRequests other);
/* `times` is HS_UNBOUNDED if it is not known, and then may be 0. */
HsRequests hs_requests_repeated(HsRequests once, guint64 times);

/* Adds flags to those that `key` has in `marks`. */
void hs_marks_add(GHashTable *marks, gconstpointer key, guint flags);
guint hs_marks_of(GHashTable *marks, gconstpointer key);
