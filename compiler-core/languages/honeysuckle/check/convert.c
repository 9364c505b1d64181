/* Implicit conversion. Nothing here reports: expect.c explains a failure. */
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"

#include <float.h>
#include <math.h>

enum { MOST_EFFORT = 1000 * 1000 };

gboolean hs_spend_effort(HsChecker *checker) {
  return ++checker->effort < MOST_EFFORT && checker->depth < HS_LIMIT_DEFINITION_DEPTH;
}

static guint rank_of(const HsClass *number) {
  return number->kind == HS_CLASS_NATURAL ? 0 : number->kind == HS_CLASS_INTEGER ? 1 : 2;
}

static gboolean is_plain(const HsClass *class) {
  return class->detail->nominal == class->root;
}

/* Two classes that each have a name of their own stay apart, whatever their roots. */
static gboolean promotes(const HsClass *from, const HsClass *to) {
  return hs_class_is_number(from) && hs_class_is_number(to) && rank_of(from) < rank_of(to) &&
         (is_plain(from) || is_plain(to));
}

HsClass *hs_common_class(HsChecker *checker, HsClass *left, HsClass *right) {
  if (left->root == right->root && hs_class_descends(left, right))
    return hs_class_wide(checker, left);
  if (hs_class_related(left, right) || promotes(left, right))
    return hs_class_wide(checker, right);
  return promotes(right, left) ? hs_class_wide(checker, left) : NULL;
}

const char *hs_literal_key(HsChecker *checker, const HsTerm *term) {
  if (term->kind != HS_TERM_CONSTANT)
    return NULL;
  if (term->class->kind == HS_CLASS_REAL)
    return hs_arena_printf(checker->arena, "#%a", term->real);
  if (!hs_class_is_number(term->class) && term->class->kind != HS_CLASS_CHARACTER)
    return NULL;
  return hs_arena_printf(checker->arena, "#%s", hs_ordinal_text(checker, term->class, term->whole));
}

static HsTerm *constant_of(HsChecker *checker, HsClass *class, HsVariant *variant, HsSpan span) {
  if (class->kind == HS_CLASS_UNION) {
    HsTerm *term = hs_term_new(checker, HS_TERM_CONSTRUCT, class, span, 0, NULL);
    term->variant = variant;
    return term;
  }
  return hs_class_holds(class, variant->index)
             ? hs_term_constant(checker, class, variant->index, span)
             : NULL;
}

/* A literal that is out of range is refused; one that was worked out is left to fault. */
static HsTerm *convert_number(HsChecker *checker, HsTerm *literal, HsClass *class) {
  gboolean is_real = literal->class->kind == HS_CLASS_REAL;
  HsTerm *term = hs_term_constant(checker, class, literal->whole, literal->span);
  term->unfolded = literal->unfolded;
  if (class->kind == HS_CLASS_REAL) {
    term->real = is_real ? literal->real : (double)literal->whole;
    if (class->bits == 32 && fabs(term->real) > FLT_MAX)
      return NULL;
    term->real = class->bits == 32 ? (float)term->real : term->real;
    return term;
  }
  if (is_real || hs_class_holds(class, literal->whole))
    return is_real ? NULL : term;
  return literal->unfolded ? hs_term_convert(checker, literal, class, 0) : NULL;
}

static HsTerm *convert_related(HsChecker *checker, HsTerm *term, HsClass *class) {
  if (term->kind == HS_TERM_CONSTANT && !term->unfolded && hs_class_is_discrete(class) &&
      !hs_class_holds(class, term->whole))
    return NULL;
  if (term->class->root == class->root && term->class->low >= class->low &&
      term->class->high <= class->high)
    return term;
  return hs_term_convert(checker, term, class, 0);
}

/* The class of the literals that an enumeration lists, if it lists nothing else. */
static HsClass *class_of_literals(HsChecker *checker, const HsClass *class) {
  HsClass *common = NULL;
  if (class->kind != HS_CLASS_ENUMERATION)
    return NULL;
  HS_FOREACH (HsVariant, variant, class->root->variants) {
    if (!variant->literal)
      return NULL;
    HsClass *own = variant->literal->class;
    if (!(common = common ? hs_common_class(checker, common, own) : own))
      return NULL;
  }
  return common;
}

/* Between such an enumeration and the class of its literals, either way, by a table of choices. */
HsTerm *hs_convert_literals(HsChecker *checker, HsTerm *term, HsClass *class) {
  gboolean outward = term->class->kind == HS_CLASS_ENUMERATION;
  HsClass *listed = outward ? term->class : class;
  HsClass *plain = class_of_literals(checker, listed);
  HsTerm *subject = !plain ? NULL : outward ? term : hs_convert_part(checker, term, plain);
  if (!subject || (outward && class && class->kind == HS_CLASS_ENUMERATION))
    return NULL;
  HsTerm *bind = hs_term_hold(checker, &subject);
  HsList operands = {0};
  for (HsWhole ordinal = listed->low; ordinal <= listed->high; ordinal++) {
    const HsVariant *variant = listed->root->variants.items[ordinal];
    HsTerm *literal = hs_term_convert(checker, variant->literal, plain, 0);
    HsTerm *constant = hs_term_constant(checker, listed, ordinal, term->span);
    HsTerm *test = hs_term_operate(checker, HS_OP_EQUAL, checker->program->boolean, subject,
                                   outward ? constant : literal);
    if (bind && ordinal == listed->low)
      test = hs_term_operate(checker, HS_OP_AND, test->class, bind, test);
    hs_list_append(checker->arena, &operands, test);
    hs_list_append(checker->arena, &operands, outward ? literal : constant);
  }
  HsTerm *choice = hs_term_new(checker, HS_TERM_CHOOSE, outward ? plain : listed, term->span,
                               operands.length, (HsTerm **)operands.items);
  return outward && class ? hs_convert_part(checker, choice, class) : choice;
}

static HsTerm *spell_out(HsChecker *checker, const HsTerm *string, HsClass *class) {
  const char *end = string->string.bytes + string->string.length;
  HsList letters = {0};
  for (const char *at = string->string.bytes; at < end; at = g_utf8_next_char(at))
    hs_list_append(
        checker->arena, &letters,
        hs_term_constant(checker, checker->program->character, g_utf8_get_char(at), string->span));
  return hs_convert_open(checker,
                         hs_term_new(checker, HS_TERM_OPEN, checker->open, string->span,
                                     letters.length, (HsTerm **)letters.items),
                         class);
}

/* A slice, or an array that is a field, has no name to set it apart. */
static HsTerm *convert_array(HsChecker *checker, HsTerm *term, HsClass *class) {
  const HsClass *from = term->class->root, *to = class->root;
  if (term->kind == HS_TERM_STRING && to->element->kind == HS_CLASS_CHARACTER)
    return spell_out(checker, term, class);
  if (from->kind != HS_CLASS_ARRAY || (from->symbol && to->symbol) ||
      from->element != to->element ||
      (!from->dynamic && !to->dynamic && from->length != to->length))
    return NULL;
  return hs_term_convert(checker, term, class, 0);
}

static HsTerm *inject_as(HsChecker *checker, HsTerm *term, HsClass *class, HsVariant *variant) {
  HsTerm *member =
      hs_spend_effort(checker) ? hs_convert_part(checker, term, variant->member) : NULL;
  if (!member)
    return NULL;
  HsTerm *whole = HS_TERM(checker, HS_TERM_CONSTRUCT, class, term->span, member);
  whole->variant = variant;
  return whole;
}

/* The member of the value's own class is preferred, and then the first that takes it. */
static HsTerm *inject(HsChecker *checker, HsTerm *term, HsClass *class) {
  HsClassDetail *detail = class->root->detail;
  const HsTerm *outer = detail->injecting;
  HsTerm *whole = NULL;
  if (outer == term)
    return NULL;
  detail->injecting = term;
  HS_FOREACH (HsVariant, variant, detail->citations)
    if (!whole && variant->member->detail->nominal == term->class->detail->nominal)
      whole = inject_as(checker, term, class, variant);
  HS_FOREACH (HsVariant, variant, detail->citations)
    if (!whole)
      whole = inject_as(checker, term, class, variant);
  detail->injecting = outer;
  return whole;
}

static HsTerm *convert_whole(HsChecker *checker, HsTerm *term, HsClass *class) {
  if (term->kind == HS_TERM_OPEN)
    return hs_convert_open(checker, term, class);
  if (term->is_literal && hs_class_is_number(class))
    return convert_number(checker, term, class);
  if (hs_class_related(term->class, class) || promotes(term->class, class))
    return convert_related(checker, term, class);
  if (term->kind == HS_TERM_CONSTANT && class->root->variants.length > 0 &&
      class->kind != HS_CLASS_RECORD) {
    const char *key = term->symbol ? term->symbol->name : hs_literal_key(checker, term);
    HsVariant *variant = key ? hs_class_variant(checker, class, key) : NULL;
    if (variant && !variant->is_generator)
      return constant_of(checker, class, variant, term->span);
  }
  if (term->class->kind == HS_CLASS_CHARACTER && class->kind == HS_CLASS_STRING)
    return HS_TERM(checker, HS_TERM_TEXT, class, term->span, term);
  if (class->kind == HS_CLASS_ARRAY)
    return convert_array(checker, term, class);
  if (term->class->kind == HS_CLASS_ENUMERATION && class->kind != HS_CLASS_UNION)
    return hs_convert_literals(checker, term, class);
  return NULL;
}

HsTerm *hs_convert_part(HsChecker *checker, HsTerm *term, HsClass *class) {
  if (hs_failed(term) || class->kind == HS_CLASS_ERROR)
    return hs_failed(term) ? term : HS_TERM(checker, HS_TERM_ERROR, class, term->span, term);
  if (class->root->detail->progress != HS_CHECKED)
    return NULL;
  HsTerm *converted = NULL;
  checker->depth++;
  for (; term && !converted; term = term->instead) {
    converted = convert_whole(checker, term, class);
    if (!converted && class->kind == HS_CLASS_UNION)
      converted = inject(checker, term, class);
  }
  checker->depth--;
  return converted;
}

HsTerm *hs_convert(HsChecker *checker, HsTerm *term, HsClass *class) {
  checker->effort = 0;
  return hs_convert_part(checker, term, class);
}

HsTerm *hs_convert_for(HsChecker *checker, HsTerm *term, HsTerm **target) {
  for (HsTerm *place = *target; place; place = place->instead) {
    HsTerm *converted = hs_convert(checker, term, place->class);
    if (converted) {
      *target = place;
      return hs_size_for(checker, converted, place);
    }
  }
  return NULL;
}
