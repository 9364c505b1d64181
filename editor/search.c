#include "editor/search.h"

/* A whole word is a whole name, whose words may be joined by `.`, `-`, `_` or a no-break space. */
#define LETTER "[\\p{L}\\p{M}\\p{N}]"
#define JOINER "[\\x{A0}._-]"

GRegex *hs_search_compile(const char *pattern, HsFindOptions options, GError **error) {
  GRegexCompileFlags flags = G_REGEX_MULTILINE | G_REGEX_NEWLINE_LF;
  flags |= options.match_case ? 0 : G_REGEX_CASELESS;
  g_autofree char *body = options.regex ? g_strdup(pattern) : g_regex_escape_string(pattern, -1);
  /* The pattern is tried alone first, so that a message about it shows only the user's text. */
  g_autoptr(GRegex) alone = g_regex_new(body, flags, 0, error);
  if (!alone || !options.whole_word)
    return g_steal_pointer(&alone);
  g_autofree char *whole = g_strconcat("(?<!" LETTER ")(?<!" LETTER JOINER ")(?:", body,
                                       ")(?!" JOINER "?" LETTER ")", NULL);
  return g_regex_new(whole, flags, 0, error);
}

static GMatchInfo *match_from(GRegex *regex, GBytes *text, guint start, GError **error) {
  GMatchInfo *info;
  g_regex_match_full(regex, g_bytes_get_data(text, NULL), g_bytes_get_size(text), start, 0, &info,
                     error);
  return info;
}

static HsMatch match_of(GMatchInfo *info) {
  int start, end;
  g_match_info_fetch_pos(info, 0, &start, &end);
  return (HsMatch){MIN(start, end), end};
}

GArray *hs_search_find(GRegex *regex, GBytes *text, GCancellable *cancellable, GError **error) {
  g_autoptr(GError) failure = NULL;
  g_autoptr(GArray) matches = g_array_new(FALSE, FALSE, sizeof(HsMatch));
  g_autoptr(GMatchInfo) info = match_from(regex, text, 0, &failure);
  while (g_match_info_matches(info) &&
         !g_cancellable_set_error_if_cancelled(cancellable, &failure)) {
    HsMatch match = match_of(info);
    g_array_append_val(matches, match);
    g_match_info_next(info, &failure);
  }
  if (!failure)
    return g_steal_pointer(&matches);
  g_propagate_error(error, g_steal_pointer(&failure));
  return NULL;
}

static void clear_edit(gpointer edit) {
  g_free((char *)((HsEdit *)edit)->text);
}

GArray *hs_search_replace(GRegex *regex, GBytes *text, const char *replacement, gboolean expand,
                          const HsMatch *only, GError **error) {
  g_autoptr(GError) failure = NULL;
  g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  g_array_set_clear_func(edits, clear_edit);
  g_autoptr(GMatchInfo) info = match_from(regex, text, only ? only->start : 0, &failure);
  for (guint done = 0; g_match_info_matches(info); g_match_info_next(info, &failure)) {
    HsMatch match = match_of(info);
    g_autofree char *made = expand ? g_match_info_expand_references(info, replacement, &failure)
                                   : g_strdup(replacement);
    if (!made)
      break;
    HsEdit edit = {MAX(match.start, done), MAX(match.end, done), g_utf8_make_valid(made, -1)};
    g_array_append_val(edits, edit);
    done = edit.end;
    if (only)
      break;
  }
  if (!failure)
    return g_steal_pointer(&edits);
  g_propagate_error(error, g_steal_pointer(&failure));
  return NULL;
}

guint hs_search_index_from(const GArray *matches, guint offset) {
  guint low = 0, high = matches->len;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (g_array_index(matches, HsMatch, middle).start < offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}
