#include "compiler-core/languages/honeysuckle/syntax/lookalike.h"

#include "compiler-core/languages/honeysuckle/syntax/parser.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define NO_BREAK_SPACE "\u00A0"

/* How far from an error a joining space is looked for, in bytes. */
enum { JOIN_REACH = 400 };

typedef struct {
  gunichar first;
  gunichar last;
  const char *meaning;
  const char *name;
} Lookalike;

static const Lookalike LOOKALIKES[] = {
    {0x000B, 0x000C, " ", N_("a page or line break")},
    {0x00A0, 0x00A0, " ", N_("a no-break space")},
    {0x00AB, 0x00AB, "\"", N_("an angle quote")},
    {0x00AD, 0x00AD, "", N_("a soft hyphen")},
    {0x00B4, 0x00B4, "'", N_("an accent")},
    {0x00BB, 0x00BB, "\"", N_("an angle quote")},
    {0x2000, 0x200A, " ", N_("a typographic space")},
    {0x200B, 0x200D, "", N_("a zero-width character")},
    {0x200E, 0x200F, "", N_("an invisible direction mark")},
    {0x2010, 0x2012, "-", N_("a typographic hyphen")},
    {0x2013, 0x2013, "-", N_("an en dash")},
    {0x2014, 0x2015, "-", N_("an em dash")},
    {0x2018, 0x201B, "'", N_("a curly quote")},
    {0x201C, 0x201F, "\"", N_("a curly quote")},
    {0x2028, 0x2029, " ", N_("a page or line break")},
    {0x202A, 0x202E, "", N_("an invisible direction mark")},
    {0x202F, 0x202F, " ", N_("a typographic space")},
    {0x205F, 0x205F, " ", N_("a typographic space")},
    {0x2060, 0x2064, "", N_("a zero-width character")},
    {0x2066, 0x2069, "", N_("an invisible direction mark")},
    {0x2212, 0x2212, "-", N_("a typographic minus sign")},
    {0x2217, 0x2217, "×", N_("a typographic asterisk")},
    {0x2223, 0x2223, "|", N_("a typographic bar")},
    {0x3000, 0x3000, " ", N_("a typographic space")},
    {0xFB00, 0xFB00, "ff", N_("a ligature")},
    {0xFB01, 0xFB01, "fi", N_("a ligature")},
    {0xFB02, 0xFB02, "fl", N_("a ligature")},
    {0xFB03, 0xFB03, "ffi", N_("a ligature")},
    {0xFB04, 0xFB04, "ffl", N_("a ligature")},
    {0xFEFF, 0xFEFF, "", N_("a zero-width character")},
};

static const Lookalike *find(gunichar character) {
  for (guint i = 0; i < G_N_ELEMENTS(LOOKALIKES) && LOOKALIKES[i].first <= character; i++)
    if (character <= LOOKALIKES[i].last)
      return &LOOKALIKES[i];
  return NULL;
}

const char *hs_lookalike_meaning(gunichar character) {
  const Lookalike *lookalike = find(character);
  return lookalike ? lookalike->meaning : NULL;
}

void hs_lookalike_report(HsDiagnostics *sink, HsSpan span, const char *replacement) {
  gunichar character = g_utf8_get_char(span.source->text + span.start);
  /* Translators: %s is the name of a character, such as "a curly quote". */
  HsDiagnostic *error =
      hs_error(sink, span, "encoding.character", _("this is %s (U+%04X), which cannot stand here"),
               _(find(character)->name), character);
  if (*replacement == '\0')
    hs_fix_replace(error, span, replacement, _("remove it"));
  else if (*replacement == ' ')
    hs_fix_replace(error, span, replacement, _("use ordinary spaces"));
  else
    hs_fix_replace(error, span, replacement, _("write %s"), replacement);
}

static gboolean is_keyword_between(const char *start, const char *end) {
  g_autofree char *word = g_strndup(start, end - start);
  return hs_is_keyword(word);
}

static gboolean joins_keyword(const char *start, const char *space, const char *end) {
  const char *before = space;
  while (before > start && g_ascii_isalnum(before[-1]))
    before--;
  const char *next = space + strlen(NO_BREAK_SPACE);
  const char *after = next;
  while (after < end && g_ascii_isalnum(*after))
    after++;
  return is_keyword_between(before, space) || is_keyword_between(next, after);
}

static void explain_joins(HsDiagnostic *error) {
  const HsSource *source = error->span.source;
  HsSpan line = hs_source_line(source, hs_span_line(error->span));
  const char *start =
      source->text + MAX((gint64)line.start, (gint64)error->span.start - JOIN_REACH);
  const char *end = source->text + MIN(line.end, error->span.start + JOIN_REACH);
  g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  gboolean quoted = FALSE;
  for (const char *at = start; at + 1 < end; at++) {
    quoted ^= *at == '"' && (at == start || at[-1] != '\\');
    if (!quoted && g_str_has_prefix((char[]){at[0], at[1], '\0'}, NO_BREAK_SPACE) &&
        joins_keyword(start, at, end)) {
      guint32 offset = at - source->text;
      g_array_append_vals(edits, &(HsEdit){offset, offset + strlen(NO_BREAK_SPACE), " "}, 1);
    }
  }
  if (edits->len == 0)
    return;
  const HsEdit *first = (const HsEdit *)edits->data;
  hs_note(error, (HsSpan){source, first->start, first->end},
          _("this is a no-break space (U+00A0), which joins a keyword into a name"));
  hs_fix(error, source, first, edits->len, _("use ordinary spaces"));
}

void hs_lookalike_explain_joins(HsDiagnostics *sink) {
  HS_FOREACH (HsDiagnostic, error, sink->list)
    if (error->span.source && error->severity == HS_ERROR &&
        (hs_diagnostic_is(error, "syntax") || hs_diagnostic_is(error, "name")))
      explain_joins(error);
}
