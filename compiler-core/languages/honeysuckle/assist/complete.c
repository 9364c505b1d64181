/* Completion. The line at the caret seldom parses, so what is wanted there is judged from its
 * tokens, and from the first words of the lines that it stands beneath. */
#include "compiler-core/base/fold.h"
#include "compiler-core/languages/honeysuckle/assist/entity.h"
#include "compiler-core/languages/honeysuckle/assist/importable.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"
#include "compiler-core/languages/honeysuckle/syntax/token.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define ONLY(entity) (1U << HS_ENTITY_##entity)
#define ANYTHING (~0U)

typedef struct {
  HsAnalysis *analysis;
  const HsSource *source;
  HsArena *arena;
  guint32 offset;
  guint32 phrase; /* Where the line starts, after its inset. */
  guint32 word;   /* Where the word at the caret starts. */
  GArray *tokens; /* HsToken: those before that word. */
  guint wanted;   /* A bit for each HsEntity. */
  GHashTable *labels;
  GPtrArray *found;
} Completer;

static void completion_free(gpointer data) {
  HsCompletion *completion = data;
  g_free(completion->label);
  g_free(completion->detail);
  g_free(completion->text);
  g_free(completion->import);
  g_free(completion);
}

/* Whether `text` starts with what has been typed since `start`, in either case. */
static gboolean continues(const Completer *completer, guint32 start, const char *text) {
  g_autofree char *composed =
      g_utf8_normalize(completer->source->text + start, completer->offset - start, G_NORMALIZE_NFC);
  g_autofree char *typed = g_utf8_casefold(composed, -1);
  g_autofree char *folded = g_utf8_casefold(text, -1);
  return g_str_has_prefix(folded, typed);
}

static HsCompletion *add(Completer *completer, HsEntity entity, guint32 start, const char *label) {
  if (g_hash_table_contains(completer->labels, label))
    return NULL;
  HsCompletion *completion = g_new(HsCompletion, 1);
  *completion = (HsCompletion){entity, g_strdup(label), .start = start, .text = g_strdup(label),
                               .caret = strlen(label)};
  g_hash_table_add(completer->labels, hs_arena_strdup(completer->arena, label));
  g_ptr_array_add(completer->found, completion);
  return completion;
}

static HsCompletion *offer_word(Completer *completer, HsEntity entity, const char *word) {
  gboolean fits =
      word && completer->wanted & 1U << entity && continues(completer, completer->word, word);
  return fits ? add(completer, entity, completer->word, word) : NULL;
}

static void offer_step(Completer *completer, const HsNextStep *step) {
  const char *label =
      hs_arena_printf(completer->arena, "%s %s %s %s", step->verb,
                      step->is_class ? "…" : step->what, step->preposition, step->port);
  HsCompletion *completion = continues(completer, completer->phrase, label)
                                 ? add(completer, HS_ENTITY_COMMUNICATION, completer->phrase, label)
                                 : NULL;
  if (!completion || !step->is_class)
    return;
  g_free(completion->text);
  completion->text = g_strdup_printf("%s  %s %s", step->verb, step->preposition, step->port);
  completion->caret = strlen(step->verb) + 1;
  completion->detail = g_strdup(step->what);
}

static void offer_names(Completer *completer) {
  const HsFileSyntax *file = completer->analysis->entry;
  g_autoptr(GPtrArray) symbols = hs_symbols_at(completer->analysis, file, completer->offset);
  for (guint i = 0; i < symbols->len; i++) {
    const HsSymbol *symbol = symbols->pdata[i];
    /* In a design, the half-typed word itself has become a service. */
    if (symbol->span.source == file->source && symbol->span.start == completer->word)
      continue;
    HsCompletion *completion = offer_word(completer, hs_entity_of_symbol(symbol), symbol->name);
    if (completion)
      completion->detail = hs_symbol_describe(symbol);
  }
}

static void offer_ports(Completer *completer) {
  for (const HsScope *scope = hs_scope_at(completer->analysis->entry, completer->offset); scope;
       scope = scope->parent) {
    HS_FOREACH (HsPort, port, scope->ports) {
      HsCompletion *completion = offer_word(completer, HS_ENTITY_PORT, port->name);
      if (completion && port->service)
        completion->detail = g_strdup_printf(
            "%s of %s", port->role == HS_ROLE_CLIENT ? "client" : "provider", port->service->name);
    }
  }
}

static void offer_keywords(Completer *completer) {
  static const char *const IN_CONTEXT[] = {"distributed", "no",     "note",        "prioritized",
                                           "select",      "shared", "synchronized"};
  for (HsTokenKind kind = 0; hs_token_is_keyword(kind); kind++)
    offer_word(completer, HS_ENTITY_KEYWORD, hs_token_text(kind));
  for (guint i = 0; i < G_N_ELEMENTS(IN_CONTEXT); i++)
    offer_word(completer, HS_ENTITY_KEYWORD, IN_CONTEXT[i]);
}

static void offer_importables(Completer *completer) {
  const HsFileSyntax *file = completer->analysis->entry;
  HsList importables = hs_importables(completer->analysis, completer->arena);
  HS_FOREACH (HsImportable, importable, importables) {
    if (hs_file_lookup(completer->analysis, file, importable->name) ||
        !continues(completer, completer->word, importable->name))
      continue;
    HsEdit edit = hs_importable_edit(completer->arena, file, completer->offset, importable);
    HsCompletion *completion =
        edit.text && edit.start < completer->word
            ? offer_word(completer, hs_entity_of_item(importable->kind), importable->name)
            : NULL;
    if (!completion)
      continue;
    completion->detail = g_strdup_printf(_("import from %s"), importable->from);
    completion->import = g_strdup(edit.text);
    completion->import_at = edit.start;
  }
}

static HsTokenKind first_kind(const GArray *tokens) {
  return tokens->len > 0 ? g_array_index(tokens, HsToken, 0).kind : HS_TOKEN_END;
}

static HsTokenKind last_kind(const GArray *tokens) {
  return tokens->len > 0 ? g_array_index(tokens, HsToken, tokens->len - 1).kind : HS_TOKEN_END;
}

/* Offers whole imports. `from` is the collection of the line above, or NULL. */
static void offer_imports(Completer *completer, const char *from) {
  const GArray *tokens = completer->tokens;
  gboolean across = first_kind(tokens) == HS_TOKEN_IMPORTS;
  guint32 start =
      tokens->len > (guint)across ? g_array_index(tokens, HsToken, across).start : completer->word;
  HsList importables = hs_importables(completer->analysis, completer->arena);
  HS_FOREACH (HsImportable, importable, importables) {
    const char *line =
        hs_arena_printf(completer->arena, "%s %s%s%s", hs_item_keyword(importable->kind),
                        importable->name, from ? "" : " from ", from ? "" : importable->from);
    if (last_kind(tokens) == HS_TOKEN_FROM || last_kind(tokens) == HS_TOKEN_COLLECTION)
      offer_word(completer, HS_ENTITY_COLLECTION, importable->from);
    else if ((!from || g_str_equal(from, importable->from)) &&
             (continues(completer, start, line) || continues(completer, start, importable->name)))
      add(completer, hs_entity_of_item(importable->kind), start, line);
  }
  if (!from && start == completer->word)
    offer_word(completer, HS_ENTITY_KEYWORD, "from");
}

static GArray *lex(const Completer *completer, HsSpan span) {
  GArray *tokens = hs_arena_adopt(completer->arena, g_array_new(FALSE, FALSE, sizeof(HsToken)),
                                  (GDestroyNotify)g_array_unref);
  hs_lex(span, tokens, &(HsDiagnostics){.arena = completer->arena});
  return tokens;
}

static HsLineStart start_of(HsSpan line) {
  return hs_line_start(line.source->text + line.start, line.end - line.start, HS_COMMENT);
}

/* The tokens of the nearest line above `*number` that is less inset than `*width`, or none. Moves
 * both to that line. */
static GArray *parent_line(const Completer *completer, guint *number, guint *width) {
  while (*width > 0 && *number > 1) {
    HsSpan line = hs_source_line(completer->source, --*number);
    HsLineStart start = start_of(line);
    if (start.blank || start.mark != HS_MARK_NONE || start.width >= *width)
      continue;
    GArray *tokens = lex(completer, line);
    if (tokens->len == 0)
      continue;
    *width = start.width;
    return tokens;
  }
  return lex(completer, (HsSpan){completer->source, 0, 0});
}

/* Whether the caret is among imports; `*from` is then the collection above it, or NULL. */
static gboolean in_imports(const Completer *completer, HsSpan line, const char **from) {
  guint number = hs_span_line(line);
  guint width = start_of(line).width;
  GArray *parent = parent_line(completer, &number, &width);
  if (parent->len >= 2 && g_array_index(parent, HsToken, parent->len - 2).kind == HS_TOKEN_FROM) {
    HsToken name = g_array_index(parent, HsToken, parent->len - 1);
    *from = hs_name_text(completer->arena, (HsSpan){line.source, name.start, name.end});
  }
  if (first_kind(parent) == HS_TOKEN_FROM)
    parent = parent_line(completer, &number, &width);
  return first_kind(parent) == HS_TOKEN_IMPORTS ||
         first_kind(completer->tokens) == HS_TOKEN_IMPORTS;
}

static gboolean in_network(const Completer *completer, HsSpan line) {
  guint number = hs_span_line(line);
  for (guint width = start_of(line).width; width > 0 && number > 1;)
    if (first_kind(parent_line(completer, &number, &width)) == HS_TOKEN_NETWORK)
      return TRUE;
  return FALSE;
}

static guint wanted_at(const Completer *completer, HsSpan line) {
  HsTokenKind first = first_kind(completer->tokens), last = last_kind(completer->tokens);
  gboolean communicates = first == HS_TOKEN_SEND || first == HS_TOKEN_RECEIVE ||
                          first == HS_TOKEN_TRANSFER || first == HS_TOKEN_ACQUIRE;
  if (communicates && (last == HS_TOKEN_TO || last == HS_TOKEN_FROM))
    return ONLY(PORT);
  if (last == HS_TOKEN_OF && (first == HS_TOKEN_CLIENT || first == HS_TOKEN_PROVIDER))
    return ONLY(SERVICE);
  if (last == HS_TOKEN_A || last == HS_TOKEN_AN)
    return ONLY(CLASS);
  if (in_network(completer, line))
    return ONLY(SERVICE) | ONLY(KEYWORD) | ONLY(OBJECT) | ONLY(VALUE);
  if (first == HS_TOKEN_END)
    return ANYTHING & ~(ONLY(PORT) | ONLY(COLLECTION));
  return ANYTHING & ~(ONLY(PROCESS) | ONLY(COLLECTION));
}

/* Whether the end of `line` is in a comment, a title or a literal. */
static gboolean ends_in_text(HsSpan line) {
  const char *text = line.source->text;
  char quote = 0;
  for (guint32 at = line.start; at < line.end; at++) {
    if (quote && text[at] == '\\')
      at++;
    else if (quote && text[at] == quote)
      quote = 0;
    else if (!quote && (text[at] == '"' || text[at] == '\''))
      quote = text[at];
    else if (!quote && text[at] == '/' && at + 1 < line.end && text[at + 1] == '/')
      return TRUE;
  }
  return quote || start_of(line).mark != HS_MARK_NONE;
}

static guint32 word_start(HsSpan line) {
  const char *text = line.source->text, *start = text + line.end;
  for (const char *at = start; at > text + line.start;) {
    gunichar c = g_utf8_get_char(at = g_utf8_prev_char(at));
    if (g_unichar_isalpha(c))
      start = at;
    else if (!g_unichar_isdigit(c) && !g_unichar_ismark(c) && c != 0xA0 && c != '.' && c != '-' &&
             c != '_')
      break;
  }
  return start - text;
}

static void offer_all(Completer *completer, HsSpan line) {
  const char *from = NULL;
  if (in_imports(completer, line, &from)) {
    offer_imports(completer, from);
    return;
  }
  completer->wanted = wanted_at(completer, line);
  if (completer->analysis->entry->checked) {
    HsList steps = hs_refine_next_steps(completer->analysis, completer->phrase);
    HS_FOREACH (HsNextStep, step, steps)
      if (completer->wanted & ONLY(COMMUNICATION))
        offer_step(completer, step);
    offer_names(completer);
    offer_ports(completer);
  }
  offer_keywords(completer);
  if (completer->analysis->entry->checked)
    offer_importables(completer);
}

GPtrArray *hs_assist_complete(HsAnalysis *analysis, guint32 offset) {
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autoptr(GHashTable) labels = g_hash_table_new(g_str_hash, g_str_equal);
  const HsSource *source = analysis->entry->source;
  offset = MIN(offset, source->length);
  HsSpan line = hs_source_line(source, hs_source_line_at(source, offset));
  line.end = offset;
  Completer completer = {
      .analysis = analysis,
      .source = source,
      .arena = arena,
      .offset = offset,
      .phrase = line.start + start_of(line).inset,
      .word = word_start(line),
      .wanted = ANYTHING,
      .labels = labels,
      .found = g_ptr_array_new_with_free_func(completion_free),
  };
  completer.tokens = lex(&completer, (HsSpan){source, line.start, completer.word});
  if (!ends_in_text(line))
    offer_all(&completer, line);
  return completer.found;
}
