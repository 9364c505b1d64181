/* Searching a whole design for a schedule into deadlock, whatever rules it breaks. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/design.h"

/* The search of one level that is no part of another. */
typedef struct {
  HsSystem *system;
  HsSearch *search;
} HsDesignSearch;

void hs_design_search_clear(HsDesignSearch *result);

/* Whether each error is a breach of a rule, so that the design can be searched. */
gboolean hs_design_breaks_only_rules(const HsAnalysis *analysis);

/* Searches each such level of a design that has a main network, and leaves the worst outcome in
 * `worst`, which starts zeroed. It fails as hs_design_flatten() does. */
gboolean hs_design_search(const HsAnalysis *analysis, const HsSearchOptions *options,
                          HsDesignSearch *worst, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsDesignSearch, hs_design_search_clear)
