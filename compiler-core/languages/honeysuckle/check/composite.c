/* The variants and fields of enumerations, records, unions and arrays. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/check/value.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"

static void add_fields(HsChecker *checker, HsClass *class, HsVariant *variant, HsList fields);

/* Naming a field sets scalars and strings apart. A tree's two branches stay trees. */
HsClass *hs_field_class(HsChecker *checker, HsClass *cited, const char *name) {
  gboolean distinct = hs_class_is_scalar(cited) || cited->kind == HS_CLASS_STRING;
  HsClass *class = hs_class_derive(checker, cited, distinct ? name : NULL);
  if (class != checker->error)
    class->name = name;
  return class;
}

static const char *name_of(const HsFieldSyntax *field) {
  while (field->each && field->fields.length > 0)
    field = field->fields.items[0];
  return field->name.text ? field->name.text
                          : (field->each ? field->each : field->class)->name.text;
}

/* Fields of one name and one class, in whatever record, share the class that they name. */
static HsClass *cited_by(HsChecker *checker, HsFieldSyntax *field) {
  HsSymbol *symbol = field->name.symbol;
  if (symbol && symbol->detail->field == field) {
    hs_list_append(checker->arena, &checker->at.item->detail->mentions, symbol);
    return hs_outline_symbol(checker, symbol);
  }
  HsClass *cited = hs_outline_citation(checker, field->class);
  if (!field->name.text)
    return cited;
  if (symbol && symbol->detail->field && hs_outline_symbol(checker, symbol)->parent == cited) {
    hs_refer(checker, &field->name, symbol);
    return symbol->class;
  }
  return hs_field_class(checker, cited, field->name.text);
}

static void mark_count(const HsTerm *variable, gpointer data) {
  const HsVariant *variant = data;
  HS_FOREACH (HsField, field, variant->fields)
    field->gives_count |= field->symbol == variable->symbol;
}

/* `record` holds the fields that a count may use; it may be NULL. */
static void set_extent(HsChecker *checker, HsClass *array, HsRange *range, HsVariant *record) {
  HsClass *index = hs_outline_name(checker, range);
  HsCheckedRange bounds = {0};
  HsWhole last = index->high;
  array->index = index;
  array->first = index->low;
  if (!hs_require_discrete(checker, range, index) ||
      (range->from && !hs_check_bounds(checker, range, index, &bounds)))
    return;
  if (record && hs_term_find_variable(bounds.to ? bounds.to : bounds.count, HS_VARIABLES) &&
      hs_term_static(checker, bounds.from, &array->first)) {
    array->dynamic = TRUE;
    array->detail->count = hs_bounds_count(checker, &bounds);
    hs_term_visit_variables(array->detail->count, mark_count, record);
    return;
  }
  if (range->from && !hs_static_bounds(checker, range, index, &bounds, &array->first, &last))
    return;
  if (last - array->first >= HS_LIMIT_ARRAY_LENGTH)
    hs_error(checker->sink, range->span, "limit.array",
             _("an array has at most %d elements; give a subrange with “from”"),
             HS_LIMIT_ARRAY_LENGTH);
  else
    array->length = (guint64)(last - array->first + 1);
}

static HsClass *class_of_field(HsChecker *checker, HsFieldSyntax *field, const char *owner,
                               HsVariant *record);

static void fill_array(HsChecker *checker, HsClass *array, HsFieldSyntax *syntax,
                       HsVariant *record) {
  set_extent(checker, array, syntax->each, record);
  if (syntax->fields.length == 1) {
    array->element = class_of_field(checker, syntax->fields.items[0], array->name, record);
    return;
  }
  array->element =
      hs_class_new(checker, HS_CLASS_RECORD,
                   hs_arena_printf(checker->arena, "%s[%s]", array->name, syntax->each->name.text));
  HsVariant *variant = hs_variant_add(checker, array->element, "composition", syntax->span);
  variant->is_generator = TRUE;
  add_fields(checker, array->element, variant, syntax->fields);
}

static HsClass *class_of_field(HsChecker *checker, HsFieldSyntax *field, const char *owner,
                               HsVariant *record) {
  if (!field->each)
    return cited_by(checker, field);
  HsClass *array = hs_class_new(checker, HS_CLASS_ARRAY,
                                hs_arena_printf(checker->arena, "%s[%s]", owner, name_of(field)));
  fill_array(checker, array, field, record);
  return array;
}

static HsField *add_field(HsChecker *checker, HsVariant *variant, HsField field) {
  field.index = variant->fields.length;
  HsField *added = hs_arena_copy(checker->arena, &field, sizeof field);
  hs_list_append(checker->arena, &variant->fields, added);
  return added;
}

/* Two fields of one name can be told apart only by position, so their name finds the variant. */
static void add_fields(HsChecker *checker, HsClass *class, HsVariant *variant, HsList fields) {
  HsScope *around = checker->at.scope;
  HsScope *scope = hs_scope_enter(checker, (HsSpan){0});
  scope->parent = class->detail->scope ? class->detail->scope : around;
  HS_FOREACH (HsFieldSyntax, syntax, fields) {
    HsField *field =
        add_field(checker, variant,
                  (HsField){name_of(syntax), syntax->span,
                            .class = class_of_field(checker, syntax, class->name, variant)});
    gboolean is_repeated = hs_table_get(checker, variant, field->name) != NULL;
    if (is_repeated && syntax->name.text)
      hs_error(checker->sink, syntax->name.span, "name.twice", _("%s is declared twice"),
               field->name);
    hs_table_set(checker, variant, field->name, is_repeated ? (gpointer)variant : field);
    field->symbol = hs_symbol_new(checker, HS_SYMBOL_PARAMETER, field->name, syntax->span);
    field->symbol->class = field->class;
    field->symbol->detail->stands_for = field->class->symbol;
    hs_scope_add(checker, scope, field->name, field->symbol);
  }
  checker->at.scope = around;
}

static void add_literal(HsChecker *checker, HsClass *class, HsVariantSyntax *syntax) {
  if (syntax->literal->kind == HS_EXPR_NULL)
    return;
  HsTerm *literal = hs_close(checker, hs_check_value(checker, syntax->literal));
  const char *key = literal->unfolded ? NULL : hs_literal_key(checker, literal);
  const char *text = hs_span_text(checker->arena, syntax->span);
  if (key && hs_class_variant(checker, class, key))
    hs_error(checker->sink, syntax->span, "name.twice", _("%s is declared twice"), text);
  if (!key && !hs_failed(literal))
    hs_error(checker->sink, syntax->span, "class.constant",
             _("a constant of a class is a name, a number or a character"));
  if (key && hs_class_is_discrete(literal->class)) {
    g_autoptr(GString) plain = g_string_new(NULL);
    hs_class_append_ordinal(plain, literal->class, literal->whole);
    text = hs_arena_strdup(checker->arena, plain->str);
  }
  HsVariant *variant = hs_variant_add(checker, class, NULL, syntax->span);
  variant->name = text;
  if (key) {
    variant->literal = literal;
    hs_table_set(checker, class, key, variant);
  }
}

static void add_variant(HsChecker *checker, HsClass *class, HsVariantSyntax *syntax) {
  if (syntax->kind == HS_VARIANT_LITERAL) {
    add_literal(checker, class, syntax);
    return;
  }
  gboolean is_generator = syntax->kind == HS_VARIANT_GENERATOR;
  const char *name = is_generator && !syntax->name.text ? "composition" : syntax->name.text;
  if (name && !syntax->name.symbol && hs_class_variant(checker, class, name))
    hs_error(checker->sink, syntax->span, "name.twice", _("%s is declared twice"), name);
  HsVariant *variant = hs_variant_add(checker, class, name, syntax->span);
  variant->is_generator = is_generator;
  variant->symbol = syntax->name.symbol;
  if (variant->symbol && variant->symbol->detail->mentions.items[0] == class->symbol &&
      !class->symbol->definition->generic.text)
    variant->symbol->class = class;
  if (is_generator)
    add_fields(checker, class, variant, syntax->fields);
  if (syntax->kind == HS_VARIANT_CITATION) {
    variant->member = hs_outline_citation(checker, syntax->range);
    add_field(checker, variant,
              (HsField){syntax->range->name.text, syntax->span, .class = variant->member});
    hs_list_append(checker->arena, &class->detail->citations, variant);
  }
}

void hs_fill_class(HsChecker *checker, HsClass *class) {
  HsCheckContext left = hs_visit(checker, class->symbol);
  const HsList variants = class->symbol->definition->variants;
  checker->at.scope = class->detail->scope;
  class->detail->progress = HS_CHECKING;
  if (class->kind == HS_CLASS_ARRAY)
    fill_array(checker, class, ((HsVariantSyntax *)variants.items[0])->fields.items[0], NULL);
  else
    HS_FOREACH (HsVariantSyntax, syntax, variants)
      add_variant(checker, class, syntax);
  if (class->kind != HS_CLASS_ARRAY && class->variants.length == 0)
    hs_variant_add(checker, class, "null", class->symbol->span);
  if (class->kind == HS_CLASS_ENUMERATION)
    class->high = (HsWhole) class->variants.length - 1;
  class->detail->progress = HS_CHECKED;
  checker->at = left;
}

/* While one class is being filled, a value in its bounds may need the others. */
void hs_fill_classes(HsChecker *checker) {
  if (checker->filled == checker->unfilled.length || checker->depth > HS_LIMIT_NESTING * 3)
    return;
  checker->depth++;
  while (checker->filled < checker->unfilled.length)
    hs_fill_class(checker, checker->unfilled.items[checker->filled++]);
  checker->depth--;
}

static guint measure(HsChecker *checker, HsClass *class, guint depth);

static void hold(HsChecker *checker, HsClass *whole, HsClass **part, guint depth) {
  HsClass *root = (*part)->root;
  gboolean is_circular = root->detail->measuring == HS_CHECKING;
  guint height = is_circular || depth > HS_LIMIT_NESTING ? 0 : measure(checker, root, depth + 1);
  if (!is_circular && depth <= HS_LIMIT_NESTING && height < HS_LIMIT_NESTING) {
    whole->detail->height = MAX(whole->detail->height, height + 1);
    return;
  }
  const HsSymbol *symbol = root->symbol ? root->symbol : whole->symbol;
  HsSpan span = symbol ? symbol->span : (HsSpan){checker->at.file->source, 0, 0};
  if (is_circular)
    hs_error(checker->sink, span, "class.circular",
             _("every %s would contain another, without end; give it a constant as well, such as "
               "“Empty or has …”"),
             root->name);
  else
    hs_error(checker->sink, span, "limit.class", _("classes are nested more than %d deep"),
             HS_LIMIT_NESTING);
  *part = checker->error;
}

/* A union or a dynamic array may hold itself, since it can also hold nothing. */
static guint measure(HsChecker *checker, HsClass *class, guint depth) {
  if (class->detail->measuring != HS_UNTOUCHED)
    return class->detail->height;
  class->detail->measuring = HS_CHECKING;
  if (class->kind == HS_CLASS_ARRAY && !class->dynamic)
    hold(checker, class, &class->element, depth);
  if (class->kind == HS_CLASS_RECORD)
    HS_FOREACH (HsVariant, variant, class->variants)
      HS_FOREACH (HsField, field, variant->fields)
        hold(checker, class, &field->class, depth);
  class->detail->measuring = HS_CHECKED;
  return class->detail->height;
}

void hs_measure_classes(HsChecker *checker, guint first) {
  hs_fill_classes(checker);
  for (guint i = first; i < checker->program->classes.length; i++)
    measure(checker, ((HsClass *)checker->program->classes.items[i])->root, 0);
}
