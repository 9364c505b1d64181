/* What each term does with the values of its operands. term/term.h says what that must be. */
#include "compiler-core/languages/honeysuckle/term/machine.h"

#include <math.h>

enum { MOST_BYTES = 1 << 30 };

static HsHalt fit_whole(const HsClass *class, HsWhole whole, HsHalt fault, HsDatum *result) {
  result->whole = whole;
  gboolean is_surrogate = class->kind == HS_CLASS_CHARACTER && whole >= 0xD800 && whole <= 0xDFFF;
  return whole < class->low || whole > class->high || is_surrogate ? fault : HS_HALT_DONE;
}

static HsHalt fit_real(const HsClass *class, double real, HsHalt fault, HsDatum *result) {
  result->real = class->root->bits == 32 ? (float)real : real;
  return isnan(real) ? HS_HALT_DOMAIN : isinf(result->real) ? fault : HS_HALT_DONE;
}

static HsHalt raise_whole(const HsClass *class, HsWhole base, HsWhole exponent, HsDatum *result) {
  if (exponent < 0)
    return HS_HALT_DOMAIN;
  if (base >= -1 && base <= 1 && exponent > 2)
    exponent = 2 - exponent % 2;
  HsWhole power = 1;
  for (; exponent > 0; exponent--)
    if (__builtin_mul_overflow(power, base, &power))
      return HS_HALT_OVERFLOW;
  return fit_whole(class, power, HS_HALT_OVERFLOW, result);
}

static HsHalt compute_whole(const HsTerm *term, HsWhole left, HsWhole right, HsDatum *result) {
  HsWhole whole = 0;
  if (term->op == HS_OP_POWER)
    return raise_whole(term->class, left, right, result);
  if (term->op == HS_OP_ADD || term->op == HS_OP_SUBTRACT)
    whole = term->op == HS_OP_ADD ? left + right : left - right;
  else if (term->op != HS_OP_MULTIPLY && right == 0)
    return HS_HALT_DIVISION;
  else if (term->op != HS_OP_MULTIPLY)
    whole = term->op == HS_OP_DIVIDE ? left / right : left % right;
  else if (__builtin_mul_overflow(left, right, &whole))
    return HS_HALT_OVERFLOW;
  return fit_whole(term->class, whole, HS_HALT_OVERFLOW, result);
}

static HsHalt compute_real(const HsTerm *term, double left, double right, HsDatum *result) {
  if ((term->op == HS_OP_DIVIDE || term->op == HS_OP_REMAINDER) && right == 0)
    return HS_HALT_DIVISION;
  double real = term->op == HS_OP_ADD         ? left + right
                : term->op == HS_OP_SUBTRACT  ? left - right
                : term->op == HS_OP_MULTIPLY  ? left * right
                : term->op == HS_OP_DIVIDE    ? left / right
                : term->op == HS_OP_REMAINDER ? fmod(left, right)
                                              : pow(left, right);
  return fit_real(term->class, real, HS_HALT_OVERFLOW, result);
}

HsHalt hs_compute(const HsTerm *term, HsDatum left, HsDatum right, HsDatum *result) {
  return term->class->kind == HS_CLASS_REAL ? compute_real(term, left.real, right.real, result)
                                            : compute_whole(term, left.whole, right.whole, result);
}

static int order(const HsClass *class, HsDatum left, HsDatum right) {
  if (class->kind == HS_CLASS_REAL)
    return (left.real > right.real) - (left.real < right.real);
  if (!left.block)
    return (left.whole > right.whole) - (left.whole < right.whole);
  const HsDatumBlock *one = left.block, *other = right.block;
  for (gsize i = 0; i < MIN(one->length, other->length); i++)
    if (one->parts[i].whole != other->parts[i].whole)
      return one->parts[i].whole < other->parts[i].whole ? -1 : 1;
  return (one->length > other->length) - (one->length < other->length);
}

static gboolean relate(const HsTerm *term, const HsDatum *operands, gint64 *effort) {
  const HsClass *class = term->operands[0]->class;
  gboolean orders = term->op != HS_OP_EQUAL && term->op != HS_OP_UNEQUAL;
  int sign = orders || !operands[0].block
                 ? order(class, operands[0], operands[1])
                 : !hs_datum_equal(class, operands[0], operands[1], effort);
  if (sign == 0)
    return term->op == HS_OP_EQUAL || term->op == HS_OP_AT_MOST || term->op == HS_OP_AT_LEAST;
  return term->op == HS_OP_UNEQUAL ||
         (orders && (sign < 0) == (term->op == HS_OP_LESS || term->op == HS_OP_AT_MOST));
}

static HsHalt operate(const HsTerm *term, const HsDatum *operands, HsDatum *result,
                      gint64 *effort) {
  gboolean is_real = term->class->kind == HS_CLASS_REAL;
  if (term->op == HS_OP_NEGATE)
    return is_real ? fit_real(term->class, -operands[0].real, HS_HALT_OVERFLOW, result)
                   : fit_whole(term->class, -operands[0].whole, HS_HALT_OVERFLOW, result);
  if (term->op >= HS_OP_EQUAL) {
    result->whole = term->op == HS_OP_NOT ? !operands[0].whole : relate(term, operands, effort);
    return HS_HALT_DONE;
  }
  return hs_compute(term, operands[0], operands[1], result);
}

static HsHalt convert(const HsTerm *term, HsDatum value, HsDatum *result) {
  const HsClass *class = term->class, *root = class->root;
  gboolean from_real = term->operands[0]->class->kind == HS_CLASS_REAL;
  if (class->kind == HS_CLASS_REAL)
    return fit_real(class, (from_real ? value.real : (double)value.whole) + (double)term->offset,
                    HS_HALT_DOMAIN, result);
  if (from_real && !(fabs(value.real) < 1e30))
    return HS_HALT_DOMAIN;
  if (hs_class_is_discrete(class))
    return fit_whole(class, (from_real ? (HsWhole)value.real : value.whole) + term->offset,
                     HS_HALT_DOMAIN, result);
  *result = hs_datum_share(value);
  return root->kind == HS_CLASS_ARRAY && !root->dynamic && value.block->length != root->length
             ? HS_HALT_DOMAIN
             : HS_HALT_DONE;
}

static gboolean make_block(const HsVariant *variant, HsWhole length, HsDatum *result,
                           gint64 *effort) {
  if (length >= *effort || hs_datum_memory() + length * sizeof(HsDatum) > MOST_BYTES) {
    *effort = 0;
    return FALSE;
  }
  *effort -= (gint64)length;
  *result = hs_datum_new(variant, (gsize)length);
  return TRUE;
}

static void copy_parts(HsDatum *to, const HsDatum *from, gsize count) {
  for (gsize i = 0; i < count; i++)
    to[i] = hs_datum_share(from[i]);
}

static void join(const HsTerm *term, const HsDatum *operands, HsDatum *result, gint64 *effort) {
  gsize length = 0;
  for (guint i = 0; i < term->count; i++)
    length += operands[i].block->length;
  if (!make_block(NULL, length, result, effort))
    return;
  for (gsize i = 0, at = 0; i < term->count; at += operands[i++].block->length)
    copy_parts(result->block->parts + at, operands[i].block->parts, operands[i].block->length);
}

static HsHalt take_parts(const HsTerm *term, const HsDatum *operands, HsDatum *result,
                         gint64 *effort) {
  const HsClass *whole = term->operands[0]->class->root;
  const HsDatumBlock *block = operands[0].block;
  HsWhole first = operands[1].whole - (whole->kind == HS_CLASS_STRING ? 1 : whole->first);
  HsWhole count = term->kind == HS_TERM_SLICE ? operands[2].whole : 1;
  if (first < 0 || count < 0 || first + count > (HsWhole)block->length)
    return HS_HALT_DOMAIN;
  if (term->kind == HS_TERM_ELEMENT)
    *result = hs_datum_share(block->parts[first]);
  else if (make_block(NULL, count, result, effort))
    copy_parts(result->block->parts, block->parts + first, (gsize)count);
  return HS_HALT_DONE;
}

static HsHalt spell(const HsTerm *term, HsDatum value, HsDatum *result, gint64 *effort) {
  g_autoptr(GString) text = g_string_new(NULL);
  hs_datum_append(text, term->operands[0]->class, value, FALSE, effort);
  if (*effort <= 0 || hs_datum_memory() + text->len * sizeof(HsDatum) > MOST_BYTES)
    return HS_HALT_MEMORY;
  gint64 number = 0;
  if (term->kind == HS_TERM_TEXT) {
    *result = hs_datum_from_utf8(text->str, text->len);
    return HS_HALT_DONE;
  }
  if (!g_ascii_string_to_signed(g_strstrip(text->str), 10, G_MININT64, G_MAXINT64, &number, NULL))
    return HS_HALT_DOMAIN;
  return fit_whole(term->class, number, HS_HALT_DOMAIN, result);
}

static HsHalt build(const HsTerm *term, const HsDatum *operands, HsDatum *result, gint64 *effort) {
  if (term->kind == HS_TERM_STRING) {
    *result = hs_datum_from_utf8(term->string.bytes, term->string.length);
    *effort -= (gint64)result->block->length;
  } else if (term->kind == HS_TERM_JOIN) {
    join(term, operands, result, effort);
  } else if (term->kind == HS_TERM_FILL) {
    if (operands[0].whole < 0)
      return HS_HALT_DOMAIN;
    if (make_block(NULL, operands[0].whole, result, effort))
      for (gsize i = 0; i < result->block->length; i++)
        result->block->parts[i] = hs_datum_share(operands[1]);
  } else if (term->kind != HS_TERM_CONSTRUCT && term->kind != HS_TERM_ARRAY) {
    return HS_HALT_UNKNOWN;
  } else if (make_block(term->variant, term->count, result, effort)) {
    copy_parts(result->block->parts, operands, term->count);
  }
  return HS_HALT_DONE;
}

HsHalt hs_apply_primitive(const HsTerm *term, const HsDatum *operands, HsDatum *result,
                          gint64 *effort) {
  switch (term->kind) {
  case HS_TERM_CONSTANT:
    if (term->class->kind == HS_CLASS_REAL)
      result->real = term->real;
    else
      result->whole = term->whole;
    return HS_HALT_DONE;
  case HS_TERM_OPERATION:
    return operate(term, operands, result, effort);
  case HS_TERM_CONVERT:
    return convert(term, operands[0], result);
  case HS_TERM_TEXT:
  case HS_TERM_NUMBER:
    return spell(term, operands[0], result, effort);
  case HS_TERM_LENGTH:
    return fit_whole(term->class, operands[0].block->length, HS_HALT_OVERFLOW, result);
  case HS_TERM_SIZED:
    *result = hs_datum_share(operands[0]);
    return (HsWhole)result->block->length == operands[1].whole ? HS_HALT_DONE : HS_HALT_DOMAIN;
  case HS_TERM_FIELD:
    if (operands[0].block->variant != term->variant)
      return HS_HALT_DOMAIN;
    *result = hs_datum_share(operands[0].block->parts[term->field->index]);
    return HS_HALT_DONE;
  case HS_TERM_ELEMENT:
  case HS_TERM_SLICE:
    return take_parts(term, operands, result, effort);
  case HS_TERM_IS_VARIANT:
    result->whole = operands[0].block->variant == term->variant;
    return HS_HALT_DONE;
  default:
    return build(term, operands, result, effort);
  }
}
