/* Nests logical lines by their inset.
 *
 * Any consistent indentation will do. Each inset is measured twice, with a tab as eight columns and
 * as one; where the two measures order two lines differently, the indentation is ambiguous.
 *
 * A feedback `-` may hang left of its neighbours. A line that starts with one therefore belongs to
 * the nearest level at or to the right of it, and a level that it opens is only provisional.
 */
#include "compiler-core/languages/honeysuckle/syntax/limits.h"
#include "compiler-core/languages/honeysuckle/syntax/lines.h"

#include <glib/gi18n-lib.h>

typedef struct {
  guint32 wide;
  guint32 narrow;
} Inset;

typedef struct {
  Inset inset;
  HsSourceLine *latest;
  HsSourceLine *parent;
  gboolean provisional;
} Level;

struct HsNester {
  const HsSource *source;
  HsDiagnostics *sink;
  Level levels[HS_LIMIT_NESTING + 1]; /* Level 0 holds only the root. */
  guint top;
};

HsNester *hs_nester_new(HsArena *arena, const HsSource *source, HsDiagnostics *sink,
                        HsSourceLine *root) {
  HsNester *nester = HS_NEW(arena, HsNester);
  nester->source = source;
  nester->sink = sink;
  nester->levels[0].latest = root;
  return nester;
}

static HsSpan first_token(const HsNester *nester, const HsSourceLine *line) {
  return (HsSpan){nester->source, line->tokens->start, line->tokens->end};
}

/* Other kinds of space have been reported by the lexer, and count as one column each. */
static Inset measure(const HsNester *nester, const HsSourceLine *line) {
  const char *text = nester->source->text;
  const char *end = text + line->tokens->start;
  const char *at = end;
  while (at > text && at[-1] == ' ')
    at--;
  if (at == text || at[-1] == '\n')
    return (Inset){end - at, end - at};
  while (at > text && at[-1] != '\n')
    at--;
  Inset inset = {0, 0};
  for (; at < end; at = g_utf8_next_char(at)) {
    if ((guchar)*at >= 0x80 && !g_unichar_isspace(g_utf8_get_char(at)))
      continue;
    inset.wide += *at == '\t' ? 8 - inset.wide % 8 : 1;
    inset.narrow++;
  }
  return inset;
}

static gboolean may_hang(const HsSourceLine *line) {
  const HsToken *tokens = line->tokens;
  return tokens[0].kind == HS_TOKEN_OPERATOR && tokens[0].op == HS_OP_SUBTRACT &&
         tokens[1].kind == HS_TOKEN_NAME;
}

gboolean hs_line_is_marked_select(HsArena *arena, const HsSource *source,
                                  const HsSourceLine *line) {
  const HsToken *word = &line->tokens[line->count - 1];
  HsSpan span = {source, word->start, word->end};
  return line->count == 2 && g_str_equal(hs_span_text(arena, span), "select");
}

static void report(HsNester *nester, const HsSourceLine *line, const Level *other, gboolean tabs) {
  HsDiagnostic *error =
      tabs ? hs_error(nester->sink, first_token(nester, line), "syntax.tabs",
                      _("tabs and spaces are mixed, so the inset of this line depends on the width "
                        "of a tab"))
           : hs_error(nester->sink, first_token(nester, line), "syntax.inset",
                      _("the inset of this line matches no line above it"));
  hs_note(error, first_token(nester, other->latest), _("compare it with this line"));
}

/* The level that the line belongs to, which is `top + 1` if it opens one. */
static guint find_level(HsNester *nester, const HsSourceLine *line, Inset inset) {
  guint at = nester->top;
  while (at > 0 && nester->levels[at].inset.wide > inset.wide)
    at--;
  Level *level = &nester->levels[at];
  gboolean is_level = at > 0 && level->inset.wide == inset.wide;
  if (line->hangs)
    return is_level && level->latest->tokens->kind != HS_TOKEN_ALTERNATE ? at : at + 1;
  if (level->provisional &&
      (at < nester->top ||
       !hs_line_is_marked_select(nester->sink->arena, nester->source, level->latest)))
    return at;
  if (at > 0 &&
      (is_level ? level->inset.narrow != inset.narrow : level->inset.narrow >= inset.narrow))
    report(nester, line, level, TRUE);
  else if (!is_level && at < nester->top)
    report(nester, line, &nester->levels[at + 1], level[1].inset.narrow <= inset.narrow);
  return is_level ? at : at + 1;
}

static void append_child(HsSourceLine *parent, HsSourceLine *line) {
  if (parent->last_child)
    parent->last_child->next = line;
  else
    parent->child = line;
  parent->last_child = line;
}

static gboolean awaits_block(const HsSourceLine *line) {
  HsTokenKind first = line->tokens[0].kind;
  HsTokenKind last = line->tokens[line->count - 1].kind;
  return !line->child && (first == HS_TOKEN_PROCESS || first == HS_TOKEN_SERVICE) &&
         (last == HS_TOKEN_IS || last == HS_TOKEN_COLON);
}

static gboolean awaits_brace(const HsSourceLine *line) {
  return line && line->tokens[line->count - 1].kind == HS_TOKEN_OPEN_BRACE && !line->close;
}

/* A `}` at the wrong inset still closes the nearest open `{`. */
static void close_brace(HsNester *nester, HsSourceLine *line, Inset inset) {
  guint nearest = 0;
  for (guint at = nester->top; at > 0; at--)
    if (awaits_brace(nester->levels[at].latest) &&
        (nearest == 0 || nester->levels[at].inset.wide == inset.wide))
      nearest = at;
  if (nearest == 0) {
    hs_error(nester->sink, first_token(nester, line), "syntax.brace", _("this “}” closes no “{”"));
    return;
  }
  Level *level = &nester->levels[nearest];
  if (level->inset.wide != inset.wide || line->count > 1)
    hs_note(hs_error(nester->sink, first_token(nester, line), "syntax.brace",
                     _("a “}” stands alone on its line, at the inset of its “{”")),
            first_token(nester, level->latest), _("compare it with this line"));
  level->latest->close = line;
  nester->top = nearest;
}

static void attach(const Level *level, HsSourceLine *line) {
  HsSourceLine *previous = level->latest;
  HsTokenKind kind = line->tokens->kind;
  if (previous && kind == HS_TOKEN_OTHERWISE && previous->tokens->kind == HS_TOKEN_IF &&
      previous->count > 1) {
    line->flush = TRUE;
    previous->close = line;
    return;
  }
  line->flush = previous && kind == HS_TOKEN_OPEN_BRACE && awaits_block(previous);
  append_child(line->flush ? previous : level->parent, line);
}

static gboolean place(HsNester *nester, HsSourceLine *line, Inset inset) {
  guint at = find_level(nester, line, inset);
  if (at > HS_LIMIT_NESTING) {
    hs_error(nester->sink, first_token(nester, line), "limit.nesting",
             _("lines are inset more than %d deep"), HS_LIMIT_NESTING);
    return FALSE;
  }
  Level *level = &nester->levels[at];
  if (at > nester->top)
    *level = (Level){inset, NULL, level[-1].latest, line->hangs};
  else if (level->provisional && !line->hangs)
    *level = (Level){inset, level->latest, level->parent, FALSE};
  attach(level, line);
  level->latest = line;
  nester->top = at;
  return TRUE;
}

gboolean hs_nester_add(HsNester *nester, HsSourceLine *line) {
  Inset inset = measure(nester, line);
  line->hangs = may_hang(line);
  if (line->tokens->kind == HS_TOKEN_CLOSE_BRACE)
    close_brace(nester, line, inset);
  else if (!place(nester, line, inset))
    return FALSE;
  for (guint at = 1; at <= nester->top; at++) {
    nester->levels[at].latest->end = line->end;
    if (nester->levels[at].latest->flush)
      nester->levels[at].parent->last_child->end = line->end;
  }
  return TRUE;
}
