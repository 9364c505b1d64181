/* Counts the requests (requests.h) that code can make, or answer, on some of its ports.
 *
 * The count follows the text, into calls and the components of a `parallel`. What repeats without a
 * size that it can tell (sizes.h) may happen any number of times. It reads the annotations of the
 * finished walks.
 *
 * A client that is itself a provider may be cut short (skipping.h). Its requests are sure only as
 * far as the clients that are sure to come to it will take it, and those are counted in turn. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/sentinel.h"

/* Those on the ports of one role of a part: of one copy of it, or of all. `marks` maps each
 * HsNetService of the part's network that matters to its HS_MARK_* flags. `sentinel` may be NULL if
 * none of those is HS_MARK_SENTINEL. */
HsRequests hs_requests_of_part(const HsAnalysis *analysis, const HsPart *part, HsRole role,
                               GHashTable *marks, const HsSentinel *sentinel, gboolean all_copies);

/* Those that one response of a clause makes as a client. `marks` is keyed by HsPort. `command`, if
 * it is not NULL, is a `disable` or `terminate` that is as good as a final request. */
HsRequests hs_requests_of_response(const HsAnalysis *analysis, const HsClause *clause,
                                   GHashTable *marks, const HsProcess *command);

/* How many clients in its own level are sure to come to a part, before its services can close. */
guint64 hs_sure_clients(const HsAnalysis *analysis, const HsPart *part);

/* The set of the processes within a part that its sure clients always take it through. */
GHashTable *hs_surely_passed(const HsAnalysis *analysis, const HsPart *part);
