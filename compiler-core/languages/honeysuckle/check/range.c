/* Subranges, and the ranges of replications. */
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

gboolean hs_require_discrete(HsChecker *checker, const HsRange *range, const HsClass *class) {
  if (class->kind != HS_CLASS_ERROR && !hs_class_is_discrete(class))
    hs_error(checker->sink, range->span, "class.subrange",
             _("the values of %s cannot be counted off in order, so it has no range"), class->name);
  return hs_class_is_discrete(class);
}

gboolean hs_check_bounds(HsChecker *checker, HsRange *range, HsClass *class, HsCheckedRange *out) {
  if (!hs_require_discrete(checker, range, class))
    class = checker->error;
  /* An empty range may end just outside its class. */
  HsClass *wide = hs_class_wide(checker, class);
  out->from = hs_expect_class(checker, hs_check_value(checker, range->from), class);
  out->to = range->to ? hs_expect_class(checker, hs_check_value(checker, range->to), wide) : NULL;
  out->count = hs_check_natural(checker, range->count);
  return !hs_failed(out->from) && !hs_failed(out->to ? out->to : out->count);
}

static gboolean require_static(HsChecker *checker, const HsTerm *term, HsWhole *result) {
  if (hs_term_static(checker, term, result))
    return TRUE;
  const HsTerm *variable = hs_term_find_variable(term, HS_VARIABLES);
  if (variable)
    hs_error(checker->sink, variable->span, "class.static",
             _("this range must be known before the program runs, so it cannot depend on %s"),
             variable->symbol->name);
  else if (checker->sink->errors == 0)
    hs_error(
        checker->sink, term->span, "class.static",
        _("this value cannot be worked out before the program runs: it faults, varies or takes "
          "too long"));
  return FALSE;
}

static gboolean check_end(HsChecker *checker, const HsRange *range, const HsClass *class,
                          HsWhole low, HsWhole high) {
  if (high < low || high <= class->high)
    return TRUE;
  hs_error(checker->sink, range->span, "class.subrange",
           _("this range runs past %s, the end of %s"),
           hs_ordinal_text(checker, class, class->high), class->name);
  return FALSE;
}

gboolean hs_static_bounds(HsChecker *checker, const HsRange *range, const HsClass *class,
                          const HsCheckedRange *bounds, HsWhole *low, HsWhole *high) {
  if (!require_static(checker, bounds->from, low) ||
      !require_static(checker, bounds->to ? bounds->to : bounds->count, high))
    return FALSE;
  if (!bounds->to)
    *high += *low - 1;
  if (*high < *low)
    hs_error(checker->sink, range->span, "class.subrange", _("this range is empty"));
  return *high >= *low && check_end(checker, range, class, *low, *high);
}

void hs_require_steady(HsChecker *checker, const HsTerm *term) {
  const HsTerm *object = hs_term_find_variable(term, HS_OBJECTS);
  if (object)
    hs_error(checker->sink, object->span, "construct.static",
             _("%s is an object, so it cannot bound this replication; only “repeat” may vary so"),
             object->symbol->name);
}

static void settle_range(HsChecker *checker, HsRange *range, HsClass *class, HsBounds bounds) {
  HsCheckedRange *checked = range->checked;
  HsTerm *end = checked->to ? checked->to : checked->count;
  HsWhole low = 0, high = 0;
  if (!hs_term_static(checker, checked->from, &low) || !hs_term_static(checker, end, &high)) {
    if (bounds == HS_BOUNDS_STATIC && require_static(checker, checked->from, &low))
      require_static(checker, end, &high);
    if (bounds == HS_BOUNDS_STEADY) {
      hs_require_steady(checker, checked->from);
      hs_require_steady(checker, end);
    }
    return;
  }
  high = checked->to ? high : low + high - 1;
  if (high - low >= G_MAXINT64)
    hs_error(checker->sink, range->span, "class.subrange",
             _("%s has too many values to run through; give a subrange with “from”"), class->name);
  else if (check_end(checker, range, class, low, high))
    *checked =
        (HsCheckedRange){.from = hs_term_constant(checker, class, low, range->span),
                         .count = hs_term_constant(checker,
                                                   high - low < checker->program->natural->high
                                                       ? checker->program->natural
                                                       : checker->program->time,
                                                   MAX(high - low + 1, 0), range->span),
                         .is_static = TRUE};
}

void hs_enter_range(HsChecker *checker, HsRange *range, HsSpan extent, HsBounds bounds) {
  HsCheckedRange *checked = range->checked = HS_NEW(checker->arena, HsCheckedRange);
  HsClass *class = hs_outline_name(checker, range);
  gboolean sound = range->from ? hs_check_bounds(checker, range, class, checked)
                               : hs_require_discrete(checker, range, class);
  if (!range->from) {
    checked->from = hs_term_constant(checker, class, class->low, range->span);
    checked->to = hs_term_constant(checker, class, class->high, range->span);
  }
  if (sound)
    settle_range(checker, range, class, bounds);
  else
    *checked = (HsCheckedRange){.from = hs_term_error(checker, range->span),
                                .count = hs_term_error(checker, range->span)};
  hs_scope_enter(checker, extent);
  checked->index = hs_symbol_new(checker, HS_SYMBOL_INDEX, range->name.text, range->name.span);
  checked->index->class = hs_class_is_discrete(class) ? class : checker->error;
  checked->index->detail->stands_for = range->name.symbol;
  hs_scope_add(checker, checker->at.scope, range->name.text, checked->index);
  HsEnclosingRange loop = {checked, checker->at.loops};
  checker->at.loops = hs_arena_copy(checker->arena, &loop, sizeof loop);
}

/* From `from` to `last`, both included; it faults if that is fewer than none. */
static HsTerm *distance(HsChecker *checker, HsTerm *from, HsTerm *last) {
  HsClass *natural = checker->program->natural;
  if (from->kind == HS_TERM_CONSTANT)
    return hs_term_convert(checker, last, natural, 1 - from->whole);
  HsClass *class = from->class->kind == HS_CLASS_INTEGER ? checker->program->integer : natural;
  HsTerm *difference =
      hs_term_operate(checker, HS_OP_SUBTRACT, class, hs_term_convert(checker, last, class, 1),
                      hs_term_convert(checker, from, class, 0));
  return class == natural ? difference : hs_term_convert(checker, difference, natural, 0);
}

HsTerm *hs_bounds_count(HsChecker *checker, const HsCheckedRange *bounds) {
  return bounds->count ? bounds->count : distance(checker, bounds->from, bounds->to);
}

HsTerm *hs_range_position(HsChecker *checker, const HsCheckedRange *range, HsTerm *outer) {
  HsClass *natural = checker->program->natural;
  HsTerm *own =
      distance(checker, range->from, hs_term_read(checker, range->index, range->from->span));
  if (!outer)
    return own;
  HsTerm *before = hs_term_operate(checker, HS_OP_MULTIPLY, natural,
                                   hs_term_convert(checker, outer, natural, -1),
                                   hs_bounds_count(checker, range));
  return hs_term_operate(checker, HS_OP_ADD, natural, before, own);
}
