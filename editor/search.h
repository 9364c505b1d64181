/* Searching a document's whole text, hidden or not. Everything here may run on any thread. */
#pragma once

#include "editor/document.h"

typedef struct {
  gboolean match_case, whole_word, regex;
} HsFindOptions;

typedef struct {
  guint start, end;
} HsMatch;

/* Fails only on a regular expression that is wrong. */
GRegex *hs_search_compile(const char *pattern, HsFindOptions options, GError **error);

/* The HsMatch of every match, in order. */
GArray *hs_search_find(GRegex *regex, GBytes *text, GCancellable *cancellable, GError **error);

/* The HsEdit that replaces each match, or only the one at `only` if that is not NULL. With
 * `expand`, `\1` and the like in `replacement` stand for groups. The array frees the texts. */
GArray *hs_search_replace(GRegex *regex, GBytes *text, const char *replacement, gboolean expand,
                          const HsMatch *only, GError **error);

/* The index of the first match that starts at or after `offset`; the count if there is none. */
guint hs_search_index_from(const GArray *matches, guint offset);
