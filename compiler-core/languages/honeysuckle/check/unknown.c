/* What to say of a name that cannot be found. */
#include "compiler-core/languages/honeysuckle/check/scope.h"

#include <string.h>

enum { LONGEST = 40, SUGGESTED_ERRORS = 50, MOST_CANDIDATES = 50000 };

static guint spell(const char *text, gunichar letters[LONGEST]) {
  guint length = 0;
  for (; *text && length < LONGEST; text = g_utf8_next_char(text))
    letters[length++] = g_unichar_tolower(g_utf8_get_char(text));
  return length;
}

/* Insertions, deletions, changes and swaps, whatever the case. It gives up at `bound`. */
static guint distance(const gunichar *from, guint rows, const gunichar *to, guint columns,
                      guint bound) {
  guint8 cost[LONGEST + 1][LONGEST + 1];
  for (guint i = 0; i <= rows; i++) {
    guint least = i;
    for (guint j = 0; j <= columns; j++) {
      guint best = MAX(i, j);
      if (i > 0 && j > 0)
        best = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
                   cost[i - 1][j - 1] + (from[i - 1] != to[j - 1]));
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
        best = MIN(best, cost[i - 2][j - 2] + 1U);
      cost[i][j] = best;
      least = MIN(least, best);
    }
    if (least >= bound)
      return bound;
  }
  return cost[rows][columns];
}

void hs_suggest(HsDiagnostic *diagnostic, const HsName *name, const GPtrArray *names) {
  gunichar wanted[LONGEST], offered[LONGEST];
  guint length = spell(name->text, wanted);
  guint bound = (length + 1) / 3 + 1 - (length == 2);
  const char *nearest = NULL;
  for (guint i = 0; i < MIN(names->len, MOST_CANDIDATES); i++) {
    guint other = spell(names->pdata[i], offered);
    if (MAX(length, other) - MIN(length, other) >= bound ||
        g_str_equal(names->pdata[i], name->text))
      continue;
    guint apart = distance(wanted, length, offered, other, bound);
    if (apart < bound) {
      bound = apart;
      nearest = names->pdata[i];
    }
  }
  if (nearest)
    hs_fix_replace(diagnostic, name->span, nearest, _("write %s"), nearest);
}

static void gather(const HsScope *scope, guint kinds, GPtrArray *names) {
  HS_FOREACH (HsSymbol, symbol, scope->symbols)
    if (hs_symbol_is(symbol, kinds))
      g_ptr_array_add(names, (gpointer)symbol->name);
}

static const HsUnit *unit_at(const HsFileSyntax *file, HsSpan span) {
  HS_FOREACH (HsUnit, unit, file->units)
    if (hs_span_touches(unit->extent, span.source, span.start))
      return unit;
  return NULL;
}

/* What stands before `span` on its line. */
static HsSpan inset_of(HsSpan span) {
  return (HsSpan){span.source, span.source->line_starts[hs_span_line(span) - 1], span.start};
}

static gboolean starts_line(HsSpan span) {
  HsSpan inset = inset_of(span);
  return strspn(span.source->text + inset.start, " \t") == inset.end - inset.start;
}

static void offer_import(HsChecker *checker, HsDiagnostic *error, const HsSymbol *symbol) {
  const HsUnit *unit = unit_at(checker->at.file, error->span);
  if (!unit || unit->definitions.length == 0)
    return;
  HsArena *arena = checker->arena;
  const char *item = hs_arena_printf(
      arena, "%s %s",
      hs_item_keyword(symbol->definition ? symbol->definition->kind : HS_ITEM_VALUE), symbol->name);
  HsSpan place = ((const HsDefinition *)unit->definitions.items[0])->span;
  const char *inset = hs_span_text(arena, inset_of(place));
  const char *lines = hs_arena_printf(arena, "imports\n%s%s%s from Environment\n\n", inset,
                                      *inset == '\t' ? "\t" : "  ", item);
  HS_FOREACH (HsItemName, import, unit->imports) {
    gboolean grouped = import->from.text && import->from.span.start < import->span.start;
    if (!starts_line(import->span) || (grouped && !g_str_equal(import->from.text, "Environment")))
      continue;
    place = import->span;
    lines = hs_arena_printf(arena, grouped ? "%s\n" : "%s from Environment\n", item);
  }
  const char *text = hs_arena_printf(arena, "%s%s", lines, hs_span_text(arena, inset_of(place)));
  place.end = place.start;
  hs_fix_replace(error, place, text, _("import %s from Environment"), symbol->name);
}

static const char *absence(guint kinds) {
  if (kinds & HS_KIND(HS_SYMBOL_SERVICE))
    return _("there is no service called %s");
  if (kinds & HS_KIND(HS_SYMBOL_PROCESS))
    return _("there is no process called %s");
  if (kinds & HS_KIND(HS_SYMBOL_LABEL))
    return _("no clause of this alternation is called %s");
  if (kinds & HS_KIND(HS_SYMBOL_VALUE))
    return _("there is no value or object called %s");
  return kinds & HS_OBJECTS ? _("there is no object called %s") : _("there is no class called %s");
}

static gboolean report_hidden(HsChecker *checker, const HsName *name, guint kinds) {
  for (const HsScope *scope = checker->at.scope; scope; scope = scope->parent) {
    const HsEntry *entry = hs_scope_entry(checker, scope, name->text, kinds);
    if (!entry)
      continue;
    entry->symbol->used = TRUE;
    hs_note(hs_error(checker->sink, name->span, "name.hidden",
                     _("%s belongs to the composition around this one; list it here under "
                       "“received” or “borrowed”"),
                     name->text),
            entry->symbol->span, _("it is declared here"));
    return TRUE;
  }
  return FALSE;
}

static void report_kind(HsChecker *checker, const HsName *name, guint kinds, HsSymbol *other) {
  g_autofree char *description = hs_symbol_describe(other);
  HsDiagnostic *error =
      hs_error(checker->sink, name->span, "name.kind", absence(kinds), name->text);
  hs_note(error, other->predefined ? (HsSpan){0} : other->span, _("the name means “%s”"),
          description);
}

void hs_report_unknown(HsChecker *checker, const HsName *name, guint kinds) {
  checker->muddled = TRUE;
  if (checker->at.unsure || checker->at.file->checked->unsure ||
      report_hidden(checker, name, kinds))
    return;
  HsSymbol *other = hs_peek_name(checker, name->text, HS_ANY_KIND);
  const HsEntry *offered =
      hs_scope_entry(checker, checker->program->environment->checked->scope, name->text, kinds);
  if (offered && offered->symbol->kind != HS_SYMBOL_CONSTANT) {
    offer_import(checker,
                 hs_error(checker->sink, name->span, "name.unknown",
                          _("%s is in the Environment, but is not imported"), name->text),
                 offered->symbol);
    return;
  }
  HsDiagnostic *error = NULL;
  if (other)
    report_kind(checker, name, kinds, other);
  else
    error = hs_error(checker->sink, name->span, "name.unknown", absence(kinds), name->text);
  if (!error || checker->sink->errors > SUGGESTED_ERRORS)
    return;
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (const HsScope *scope = checker->at.scope; scope; scope = scope->parent)
    gather(scope, kinds, names);
  gather(checker->predefined, kinds, names);
  hs_suggest(error, name, names);
  if (error->fixes.length == 0 && (kinds & HS_OBJECTS) && strchr(name->text, '-'))
    hs_note(error, (HsSpan){0}, _("a hyphen joins words; to subtract, put spaces round it"));
}
