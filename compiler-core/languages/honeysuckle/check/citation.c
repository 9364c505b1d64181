/* From a mention of a class to the class. A record, union or array is first only outlined, and
 * gets its fields later (composite.c), so that it may mention itself. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"

#include <string.h>

static void declare_fields(HsChecker *checker, HsSymbol *class, HsList fields) {
  HS_FOREACH (HsFieldSyntax, field, fields) {
    declare_fields(checker, class, field->fields);
    if (!field->name.text || class->definition->generic.text)
      continue;
    HsEntry *entry =
        hs_scope_entry(checker, checker->at.scope, field->name.text, HS_KIND(HS_SYMBOL_CLASS));
    HsSymbol *symbol = entry ? entry->symbol : NULL;
    if (!symbol && !hs_peek_name(checker, field->name.text, HS_KIND(HS_SYMBOL_CLASS))) {
      symbol = hs_symbol_new(checker, HS_SYMBOL_CLASS, field->name.text, field->name.span);
      symbol->detail->field = field;
      hs_scope_add(checker, checker->at.scope, symbol->name, symbol);
      HsReference reference = {symbol->span, symbol, TRUE};
      g_array_append_val(checker->at.file->checked->references, reference);
    }
    field->name.symbol = symbol;
    if (symbol && symbol->detail->field)
      hs_list_append(checker->arena, &class->detail->members, symbol);
  }
}

static void declare_constant(HsChecker *checker, HsSymbol *class, HsName *name) {
  const HsEntry *entry =
      hs_scope_entry(checker, checker->at.scope, name->text, HS_KIND(HS_SYMBOL_CONSTANT));
  HsSymbol *constant = entry ? entry->symbol : hs_declare(checker, HS_SYMBOL_CONSTANT, name);
  const HsSymbol *latest = hs_table_get(checker, &checker->at.file->units, name->text);
  if (!entry)
    hs_list_append(checker->arena, &constant->detail->mentions, class);
  else if (latest == class)
    hs_error(checker->sink, name->span, "name.twice", _("%s is declared twice"), name->text);
  else
    hs_note(hs_warning(checker->sink, name->span, "class.overlap",
                       _("%s is a constant of both %s and %s, so these classes overlap"),
                       name->text, latest->name, class->name),
            constant->span, _("the other is here"));
  if (entry)
    hs_refer(checker, name, constant);
  hs_table_set(checker, &checker->at.file->units, name->text, class);
  hs_list_append(checker->arena, &class->detail->members, constant);
}

void hs_declare_members(HsChecker *checker, HsSymbol *class) {
  HS_FOREACH (HsVariantSyntax, variant, class->definition->variants) {
    if (variant->name.text && !g_str_equal(variant->name.text, "composition"))
      declare_constant(checker, class, &variant->name);
    declare_fields(checker, class, variant->fields);
  }
}

static gboolean starts_with_any(const char *word, const char *const *prefixes) {
  for (; *prefixes; prefixes++)
    if (g_ascii_strncasecmp(word, *prefixes, strlen(*prefixes)) == 0)
      return TRUE;
  return FALSE;
}

/* NULL where the spelling does not tell, as for an abbreviation or a word of another script. */
static const char *article_for(const char *word) {
  static const char *const SILENT[] = {"hour", "honest", "honor", "honour", "heir", NULL};
  static const char *const VOICED[] = {"eu",   "one", "once", "unit", "union", "univers", "uniq",
                                       "unif", "use", "usa",  "usu",  "util",  NULL};
  if (!g_ascii_isalpha(word[0]) || !g_ascii_islower(word[1]))
    return NULL;
  if (starts_with_any(word, SILENT))
    return "an";
  return strchr("aeiou", g_ascii_tolower(word[0])) && !starts_with_any(word, VOICED) ? "an" : "a";
}

static void check_article(HsChecker *checker, const HsRange *range) {
  const char *right = range->article.source ? article_for(range->name.text) : NULL;
  if (right && strlen(right) != range->article.end - range->article.start)
    hs_fix_replace(hs_warning(checker->sink, range->article, "class.article",
                              _("the article before %s is “%s”"), range->name.text, right),
                   range->article, right, _("write %s"), right);
}

static HsClassKind kind_of(const HsDefinition *definition) {
  const HsVariantSyntax *first = definition->variants.items[0];
  if (definition->variants.length == 1 && first->kind == HS_VARIANT_GENERATOR)
    return !first->name.text && first->fields.length == 1 &&
                   ((const HsFieldSyntax *)first->fields.items[0])->each
               ? HS_CLASS_ARRAY
               : HS_CLASS_RECORD;
  HS_FOREACH (HsVariantSyntax, variant, definition->variants)
    if (variant->kind == HS_VARIANT_CITATION || variant->kind == HS_VARIANT_GENERATOR)
      return HS_CLASS_UNION;
  return HS_CLASS_ENUMERATION;
}

static HsClass *derive_named(HsChecker *checker, HsRange *citation, const char *name) {
  HsClass *parent = hs_outline_citation(checker, citation);
  if (parent->detail->generation < HS_LIMIT_NESTING)
    return hs_class_derive(checker, parent, name);
  hs_error(checker->sink, citation->span, "limit.class", _("classes are nested more than %d deep"),
           HS_LIMIT_NESTING);
  return checker->error;
}

/* In the context of its definition. */
static HsClass *outline(HsChecker *checker, HsSymbol *symbol, const char *name) {
  const HsDefinition *definition = symbol->definition;
  if (definition->broken || definition->variants.length == 0)
    return checker->error;
  HsVariantSyntax *first = definition->variants.items[0];
  gboolean is_equivalence = definition->variants.length == 1 && first->kind == HS_VARIANT_CITATION;
  HsClass *class = is_equivalence ? derive_named(checker, first->range, name)
                                  : hs_class_new(checker, kind_of(definition), name);
  if (class == checker->error)
    return class;
  class->symbol = symbol;
  if (is_equivalence)
    return class;
  class->detail->scope = checker->at.scope;
  class->detail->progress = HS_OPENED;
  if (class->kind == HS_CLASS_ENUMERATION)
    hs_fill_class(checker, class);
  else
    hs_list_append(checker->arena, &checker->unfilled, class);
  return class;
}

static HsClass *refuse_circle(HsChecker *checker, const HsSymbol *symbol) {
  hs_error(checker->sink, symbol->span, "class.circular", _("%s is defined in terms of itself"),
           symbol->name);
  return checker->error;
}

HsClass *hs_outline_symbol(HsChecker *checker, HsSymbol *symbol) {
  if (symbol->class)
    return symbol->class;
  if (symbol->progress == HS_OPENING)
    return refuse_circle(checker, symbol);
  if (!hs_descend(checker, symbol->span))
    return checker->error;
  symbol->progress = HS_OPENING;
  HsCheckContext left = hs_visit(checker, symbol);
  if (symbol->definition) {
    symbol->class = outline(checker, symbol, symbol->name);
  } else {
    symbol->class = hs_field_class(
        checker, hs_outline_citation(checker, symbol->detail->field->class), symbol->name);
    if (symbol->class != checker->error)
      symbol->class->symbol = symbol;
  }
  checker->at = left;
  symbol->progress = HS_CHECKED;
  checker->depth--;
  return symbol->class;
}

static void bind_class(HsChecker *checker, const HsName *name, HsClass *class) {
  HsSymbol *symbol = hs_symbol_new(checker, HS_SYMBOL_CLASS, name->text, name->span);
  symbol->class = class;
  hs_scope_add(checker, checker->at.scope, name->text, symbol);
}

/* Inside its definition, the parameter means `argument`. */
static HsClass *instantiate(HsChecker *checker, HsSymbol *generic, HsClass *argument, HsSpan span) {
  const char *key = hs_arena_printf(checker->arena, "%u", argument->id);
  HsClass *class = hs_table_get(checker, generic, key);
  if (class || argument == checker->error)
    return class ? class : argument;
  if (generic->progress == HS_OPENING)
    return refuse_circle(checker, generic);
  if (argument->detail->nesting >= HS_LIMIT_NESTING ||
      checker->instances >= HS_LIMIT_GENERIC_INSTANCES) {
    hs_error(checker->sink, span, "limit.class", _("%s has too many different instances"),
             generic->name);
    return checker->error;
  }
  if (!hs_descend(checker, span))
    return checker->error;
  checker->instances++;
  HsCheckContext left = hs_visit(checker, generic);
  hs_scope_enter(checker, (HsSpan){0});
  bind_class(checker, &generic->definition->generic, argument);
  generic->progress = HS_OPENING;
  class = outline(checker, generic,
                  hs_arena_printf(checker->arena, "%s of %s", generic->name, argument->name));
  generic->progress = HS_CHECKED;
  if (class != checker->error)
    class->detail->nesting = argument->detail->nesting + 1;
  hs_table_set(checker, generic, key, class);
  hs_table_set(checker, &checker->at.scope->extent, generic->name, class);
  checker->at = left;
  checker->depth--;
  return class;
}

static gboolean is_generic(const HsSymbol *symbol) {
  return symbol->definition && symbol->definition->generic.text;
}

HsClass *hs_outline_name(HsChecker *checker, HsRange *range) {
  HsSymbol *symbol = hs_resolve(checker, &range->name, HS_KIND(HS_SYMBOL_CLASS));
  if (!symbol || symbol->detail->broken)
    return checker->error;
  check_article(checker, range);
  if (is_generic(symbol) && range->argument)
    return instantiate(checker, symbol, hs_outline_citation(checker, range->argument), range->span);
  if (!is_generic(symbol) && !range->argument)
    return hs_outline_symbol(checker, symbol);
  /* Inside a generic class, its bare name means the instance at hand. */
  for (const HsScope *scope = checker->at.scope; scope && !range->argument; scope = scope->parent) {
    HsClass *own = hs_table_get(checker, &scope->extent, symbol->name);
    if (own)
      return own;
  }
  hs_error(checker->sink, range->span, "class.generic",
           range->argument ? _("%s is not generic, so it takes no class after “of”")
                           : _("%s is generic; say after “of” which class it holds"),
           symbol->name);
  return checker->error;
}

HsClass *hs_outline_citation(HsChecker *checker, HsRange *range) {
  HsClass *class = hs_outline_name(checker, range);
  HsCheckedRange bounds = {0};
  HsWhole low = 0, high = 0;
  if (!range->from)
    return class;
  if (!hs_check_bounds(checker, range, class, &bounds) ||
      !hs_static_bounds(checker, range, class, &bounds, &low, &high))
    return checker->error;
  const char *name =
      hs_arena_printf(checker->arena, "%s from %s to %s", class->name,
                      hs_ordinal_text(checker, class, low), hs_ordinal_text(checker, class, high));
  HsClass *subrange = hs_table_get(checker, &class->low, name);
  if (!subrange) {
    subrange = hs_class_derive(checker, class, NULL);
    subrange->name = name;
    subrange->low = low;
    subrange->high = high;
    hs_table_set(checker, &class->low, name, subrange);
  }
  return subrange;
}

HsClass *hs_class_of_symbol(HsChecker *checker, HsSymbol *symbol) {
  HsClass *class = is_generic(symbol) ? NULL : hs_outline_symbol(checker, symbol);
  hs_fill_classes(checker);
  return class;
}

HsClass *hs_class_cited(HsChecker *checker, HsRange *range) {
  HsClass *class = hs_outline_citation(checker, range);
  hs_fill_classes(checker);
  return class;
}

/* A generic class is tried on one argument, so that its errors show even if nothing uses it. */
void hs_check_class(HsChecker *checker, HsSymbol *symbol) {
  if (is_generic(symbol))
    instantiate(checker, symbol, checker->program->byte, symbol->span);
  hs_class_of_symbol(checker, symbol);
}
