/* Counting the requests that code can make, or answer, on some of its ports. A *request* is the
 * first communication of a service.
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
 * makes just four requests, one of them final, and none after that one.
 *
 * The count follows the text, into calls and the components of a `parallel`. It knows constants,
 * and received values that are given constants or are handed on unchanged; whatever else it meets
 * may happen any number of times. It reads the annotations of the finished walks. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/slot.h"

#define HS_UNBOUNDED G_MAXUINT64

enum { HS_MARK_COUNTED = 1 << 0, HS_MARK_FINAL = 1 << 1 };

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

/* Those of two processes that run at once, and of two of which just one runs. */
HsRequests hs_requests_together(HsRequests one, HsRequests other);
HsRequests hs_requests_either(HsRequests one, HsRequests other);

/* Those on the ports of one role of a part: of one copy of it, or of all. `marks` maps each
 * HsNetService of the part's network that matters to its HS_MARK_* flags. */
HsRequests hs_requests_of_part(const HsAnalysis *analysis, const HsPart *part, HsRole role,
                               GHashTable *marks, gboolean all_copies);

/* Those that one response of a clause makes as a client. `marks` is keyed by HsPort. `command`, if
 * it is not NULL, is a `disable` or `terminate` that is as good as a final request. */
HsRequests hs_requests_of_response(const HsAnalysis *analysis, const HsClause *clause,
                                   GHashTable *marks, const HsProcess *command);

/* Adds flags to those that `key` has in `marks`. */
void hs_marks_add(GHashTable *marks, gconstpointer key, guint flags);
guint hs_marks_of(GHashTable *marks, gconstpointer key);
