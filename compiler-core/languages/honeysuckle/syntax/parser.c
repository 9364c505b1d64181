/* Files, items, collections and imports. */
#include "compiler-core/languages/honeysuckle/syntax/parser.h"

#include "compiler-core/languages/honeysuckle/syntax/grammar.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static const HsTokenKind ITEM_KEYWORDS[] = {
    [HS_ITEM_VALUE] = HS_TOKEN_VALUE,           [HS_ITEM_CLASS] = HS_TOKEN_CLASS,
    [HS_ITEM_PROCESS] = HS_TOKEN_PROCESS,       [HS_ITEM_SERVICE] = HS_TOKEN_SERVICE,
    [HS_ITEM_COLLECTION] = HS_TOKEN_COLLECTION,
};

const char *hs_item_keyword(HsItemKind kind) {
  return hs_token_text(ITEM_KEYWORDS[kind]);
}

/* item.declaration → item.type name. A value may be announced with its class. */
static HsItemName read_item_name(HsParser *parser, HsItemKind last_kind) {
  HsItemName item = {.span = hs_here(parser)};
  if (hs_peek(parser) == HS_TOKEN_VALUE)
    hs_accept(parser, HS_TOKEN_NAME);
  while (item.kind <= last_kind && !hs_accept(parser, ITEM_KEYWORDS[item.kind]))
    item.kind++;
  if (item.kind > last_kind) {
    hs_fail_expected(parser, _("“value”, “class”, “process” or “service”"));
    item.kind = HS_ITEM_VALUE;
  }
  item.name = hs_expect_name(parser);
  item.span = hs_since(parser, item.span);
  return item;
}

static void add_item(HsParser *parser, HsUnit *unit, HsList *list, HsItemName item) {
  if (hs_expect_leaf(parser))
    hs_list_append(parser->arena, list, hs_arena_copy(parser->arena, &item, sizeof item));
  else
    unit->broken = TRUE;
}

/* The declarations on the rest of the line, or beneath it. */
static void read_item_names(HsParser *parser, HsUnit *unit, HsList *list, HsName from) {
  HsSourceLine *line = parser->line;
  gboolean across = !hs_at(parser, HS_TOKEN_END);
  unit->broken |= !across && !hs_expect_children(parser);
  for (HsSourceLine *inner = across ? line : line->child; inner;
       inner = across ? NULL : inner->next) {
    if (!across)
      hs_start(parser, inner);
    HsItemName item = read_item_name(parser, HS_ITEM_SERVICE);
    item.from = from;
    add_item(parser, unit, list, item);
  }
}

/* import → item.declaration [ from name ] | from name ↵ → item.declaration+ ← | collection name */
static void read_import(HsParser *parser, HsUnit *unit) {
  if (hs_accept(parser, HS_TOKEN_FROM)) {
    HsName from = hs_expect_name(parser);
    if (from.text)
      read_item_names(parser, unit, &unit->imports, from);
    else
      unit->broken = TRUE;
    return;
  }
  HsItemName item = read_item_name(parser, HS_ITEM_COLLECTION);
  if (item.kind != HS_ITEM_COLLECTION && hs_accept(parser, HS_TOKEN_FROM))
    item.from = hs_expect_name(parser);
  add_item(parser, unit, &unit->imports, item);
}

/* importation → imports { import | ↵ → import* ← } */
static void read_imports(HsParser *parser, HsUnit *unit) {
  HsSourceLine *line = parser->line;
  if (!hs_at(parser, HS_TOKEN_END)) {
    read_import(parser, unit);
    return;
  }
  HS_EACH_LINE (inner, line) {
    hs_start(parser, inner);
    read_import(parser, unit);
  }
}

static gboolean at_definition(const HsParser *parser) {
  return hs_at(parser, HS_TOKEN_CLASS) || hs_at(parser, HS_TOKEN_PROCESS) ||
         hs_at(parser, HS_TOKEN_SERVICE) || hs_at(parser, HS_TOKEN_VALUE) ||
         (hs_at(parser, HS_TOKEN_NAME) && hs_peek(parser) != HS_TOKEN_END);
}

static void read_unit_line(HsParser *parser, HsUnit *unit, HsSourceLine *line) {
  hs_start(parser, line);
  unit->extent.end = MAX(unit->extent.end, line->end);
  if (hs_accept(parser, HS_TOKEN_IMPORTS)) {
    read_imports(parser, unit);
  } else if (hs_at(parser, HS_TOKEN_DEFINES)) {
    unit->manifest_span = hs_advance(parser);
    read_item_names(parser, unit, &unit->manifest, (HsName){0});
  } else {
    if (!at_definition(parser))
      hs_fail_expected(parser, _("a definition"));
    HsDefinition *definition = hs_read_definition(parser);
    if (definition)
      hs_list_append(parser->arena, &unit->definitions, definition);
    else
      unit->broken = TRUE;
  }
}

static gboolean is_heading(const HsSourceLine *line) {
  return line->tokens->kind == HS_TOKEN_DEFINITION || line->tokens->kind == HS_TOKEN_COLLECTION;
}

/* The file's name, if that can be the name of a collection. */
static const char *collection_name(HsParser *parser) {
  g_autofree char *name = g_path_get_basename(parser->source->path);
  char *dot = strrchr(name, '.');
  if (dot)
    *dot = '\0';
  return hs_is_name(name) ? hs_arena_strdup(parser->arena, name) : "Main";
}

static void refuse_missing_heading(HsParser *parser, HsUnit *unit) {
  HsSpan start = {parser->source, 0, 0};
  HsDiagnostic *error =
      hs_error(parser->sink, hs_here(parser), "syntax.heading",
               _("a file starts with “collection”, “definition of”, or in a design, “network”"));
  unit->heading.name = (HsName){.text = collection_name(parser), .span = start};
  unit->broken = TRUE;
  if (at_definition(parser) || hs_at(parser, HS_TOKEN_IMPORTS))
    hs_fix_replace(error, start,
                   hs_arena_printf(parser->arena, "collection %s\n\n", unit->heading.name.text),
                   _("make the file a collection"));
  if (!at_definition(parser) && !hs_at(parser, HS_TOKEN_IMPORTS))
    parser->line->failed = TRUE;
}

static void read_heading(HsParser *parser, HsUnit *unit) {
  if (hs_accept(parser, HS_TOKEN_COLLECTION)) {
    unit->heading.name = hs_expect_name(parser);
  } else {
    hs_advance(parser);
    hs_expect(parser, HS_TOKEN_OF);
    unit->heading = read_item_name(parser, HS_ITEM_SERVICE);
  }
  if (hs_expect_end(parser))
    return;
  unit->broken = TRUE;
  unit->heading.kind = HS_ITEM_COLLECTION;
  unit->heading.name = (HsName){.text = collection_name(parser), .span = unit->span};
}

/* item → definition of item.declaration …      collection → collection name …
 *
 * The content may be inset or not. Returns the line that follows it. */
static HsSourceLine *read_unit(HsParser *parser, HsFileSyntax *file, HsSourceLine *line) {
  HsUnit *unit = HS_NEW(parser->arena, HsUnit);
  unit->span = unit->extent = hs_line_span(parser, line);
  unit->heading = (HsItemName){.kind = HS_ITEM_COLLECTION, .span = unit->span};
  hs_list_append(parser->arena, &file->units, unit);
  hs_start(parser, line);
  if (is_heading(line)) {
    read_heading(parser, unit);
    HS_EACH_LINE (inner, line)
      read_unit_line(parser, unit, inner);
    line = line->next;
  } else {
    refuse_missing_heading(parser, unit);
  }
  for (; line && !is_heading(line); line = line->next)
    read_unit_line(parser, unit, line);
  return line;
}

static void check_collection_is_alone(HsParser *parser, const HsFileSyntax *file) {
  if (file->units.length < 2)
    return;
  HS_FOREACH (HsUnit, unit, file->units) {
    if (unit->heading.kind == HS_ITEM_COLLECTION && !unit->broken) {
      const HsUnit *second = file->units.items[1];
      hs_error(parser->sink, unit == file->units.items[0] ? second->span : unit->span,
               "syntax.heading", _("a collection has its file to itself"));
      return;
    }
  }
}

static void read_bare_design(HsParser *parser, HsFileSyntax *file, HsSourceLine *root) {
  file->bare = HS_NEW(parser->arena, HsComposition);
  file->bare->extent = (HsSpan){parser->source, 0, parser->source->length};
  if (!file->is_design)
    hs_error(parser->sink, hs_line_span(parser, root->child), "syntax.heading",
             _("a bare network is a design: give the file a name that ends in .hdl"));
  HS_EACH_LINE (line, root) {
    hs_start(parser, line);
    if (hs_read_design_section(parser, file->bare))
      continue;
    hs_fail(parser, hs_line_span(parser, line), "syntax.expected",
            _("this line is outside the network; inset it beneath “network”"));
    file->bare->broken = TRUE;
  }
  if (file->bare->broken && file->bare->network)
    file->bare->network->broken = TRUE;
}

static gboolean is_design_path(const char *path) {
  const char *dot = strrchr(path, '.');
  return dot && g_ascii_strcasecmp(dot, ".hdl") == 0;
}

HsFileSyntax *hs_read_file(const HsSource *source, HsDiagnostics *sink, HsArena *line_arena,
                           HsSourceLine **root) {
  HsParser parser = {.source = source, .arena = sink->arena, .sink = sink};
  guint errors = sink->errors;
  HsFileSyntax *file = HS_NEW(sink->arena, HsFileSyntax);
  file->source = source;
  file->is_design = is_design_path(source->path);
  *root = hs_lines_read(line_arena, source, sink);
  file->token_count = (*root)->count;
  HsSourceLine *line = (*root)->child;
  if (line && (line->tokens->kind == HS_TOKEN_NETWORK || line->tokens->kind == HS_TOKEN_INTERFACE))
    read_bare_design(&parser, file, *root);
  else
    while (line)
      line = read_unit(&parser, file, line);
  check_collection_is_alone(&parser, file);
  file->broken = sink->errors > errors;
  return file;
}

HsFileSyntax *hs_parse(const HsSource *source, HsDiagnostics *sink) {
  HsSourceLine *root;
  g_autoptr(HsArena) line_arena = hs_arena_new();
  return hs_read_file(source, sink, line_arena, &root);
}

HsExpr *hs_parse_value(const HsSource *source, HsDiagnostics *sink) {
  HsParser parser = {.source = source, .arena = sink->arena, .sink = sink};
  HsSpan whole = {source, 0, source->length};
  HsSourceLine *line = hs_lines_read(sink->arena, source, sink)->child;
  if (!line || line->next) {
    hs_error(sink, whole, "syntax.expected", _("expected exactly one value"));
    return hs_new_expr(&parser, HS_EXPR_ERROR, whole);
  }
  hs_start(&parser, line);
  HsExpr *value = hs_read_bare_infix(&parser);
  return hs_expect_leaf(&parser) ? value : hs_new_expr(&parser, HS_EXPR_ERROR, whole);
}
