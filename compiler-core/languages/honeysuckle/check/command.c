/* The commands that change objects, and those that concern time. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/process.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

HsSymbol *hs_check_object(HsChecker *checker, HsName *name) {
  HsSymbol *symbol = hs_find(checker, name, HS_VALUES);
  if (!symbol)
    hs_report_unknown(checker, name, HS_OBJECTS);
  if (!symbol || hs_symbol_is(symbol, HS_OBJECTS))
    return symbol;
  checker->muddled = TRUE;
  HsDiagnostic *error = hs_error(
      checker->sink, name->span, "object.value",
      _("%s is a value, so it cannot be changed or given away; only an object can"), name->text);
  if (!symbol->predefined)
    hs_note(error, symbol->span, _("it is declared here"));
  return NULL;
}

HsTerm *hs_check_target(HsChecker *checker, HsProcess *process, HsExpr *target) {
  HsCheckedProcess *checked = process->checked;
  HsExpr *whole = target;
  while (whole->kind == HS_EXPR_INDEX || whole->kind == HS_EXPR_SLICE)
    whole = whole->operand;
  if (whole->kind == HS_EXPR_NAME && whole != target &&
      hs_symbol_is(hs_peek_name(checker, whole->name.text, HS_VALUES), HS_OBJECTS)) {
    HsTerm *place = hs_check_value(checker, target);
    checked->symbol = whole->name.symbol;
    return place;
  }
  if (whole->kind == HS_EXPR_NAME)
    checked->symbol = hs_check_object(checker, &whole->name);
  else if (target->kind == HS_EXPR_THIS && checked->completes_creation)
    checked->symbol = checker->created;
  else if (whole->kind != HS_EXPR_ERROR && !checker->muddled)
    hs_error(checker->sink, target->span, "object.this",
             _("an object is needed here; “this” names one only on the line after “create”"));
  if (!checked->symbol)
    return hs_term_error(checker, target->span);
  HsTerm *place = target->checked = hs_term_read(checker, checked->symbol, target->span);
  return checked->completes_creation ? place : hs_offer_parts(checker, place);
}

static void check_create(HsChecker *checker, HsProcess *process) {
  HsCheckedProcess *checked = process->checked;
  const HsSymbol *object = checked->symbol = hs_check_object(checker, &process->name);
  if (process->value)
    checked->value = hs_expect_class(checker, hs_check_value(checker, process->value),
                                     object ? object->class : checker->error);
  if (object && object->detail->branches != checker->at.branches)
    object->detail->created_within = process->span;
}

static void check_destroy(HsChecker *checker, HsProcess *process) {
  const HsSymbol *object = process->checked->symbol = hs_check_object(checker, &process->name);
  if (!object || object->kind != HS_SYMBOL_BORROWED)
    return;
  checker->muddled = TRUE;
  hs_note(hs_error(checker->sink, process->span, "object.loan",
                   _("%s is only borrowed, so it cannot be destroyed"), object->name),
          object->span, _("it is declared here"));
}

static void check_assign(HsChecker *checker, HsProcess *process) {
  HsCheckedProcess *checked = process->checked;
  checked->target = hs_check_target(checker, process, process->target);
  HsTerm *value = hs_check_value(checker, process->value);
  if ((checked->value = hs_convert_for(checker, value, &checked->target)))
    return;
  while (checked->target->instead)
    checked->target = checked->target->instead;
  checked->value = hs_expect_class(checker, value, checked->target->class);
}

static HsSymbol *require_time(HsChecker *checker, HsSymbol *mark, HsSpan span) {
  if (mark && mark->class->kind != HS_CLASS_ERROR &&
      !hs_class_descends(mark->class, checker->program->time))
    hs_error(checker->sink, span, "class.mismatch",
             _("a value of class %s is needed here, but this is of class %s"),
             checker->program->time->name, mark->class->name);
  return mark;
}

static guint64 nanoseconds_in(HsChecker *checker, const HsName *unit) {
  const guint64 second = 1000000000, day = second * 86400, year = day * 1461 / 4;
  const struct {
    const char *one, *many;
    guint64 length;
  } units[] = {{"nanosecond", "nanoseconds", 1},
               {"microsecond", "microseconds", 1000},
               {"millisecond", "milliseconds", 1000000},
               {"second", "seconds", second},
               {"minute", "minutes", 60 * second},
               {"hour", "hours", 3600 * second},
               {"day", "days", day},
               {"week", "weeks", 7 * day},
               {"month", "months", year / 12},
               {"year", "years", year},
               {"century", "centuries", 100 * year}};
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (guint i = 0; i < G_N_ELEMENTS(units); i++) {
    if (g_str_equal(unit->text, units[i].one) || g_str_equal(unit->text, units[i].many))
      return units[i].length;
    g_ptr_array_add(names, (gpointer)units[i].many);
  }
  hs_suggest(hs_error(checker->sink, unit->span, "name.unit",
                      _("%s is not a unit of time; those run from nanoseconds to centuries"),
                      unit->text),
             unit, names);
  return 1;
}

HsTerm *hs_check_timing(HsChecker *checker, HsTiming *timing, HsSymbol **mark) {
  HsClass *time = checker->program->time, *real = checker->program->real;
  HsTerm *delay = hs_check_value(checker, timing->delay);
  guint64 unit = timing->unit.text ? nanoseconds_in(checker, &timing->unit) : 1;
  if (timing->mark.text)
    *mark =
        require_time(checker, hs_resolve(checker, &timing->mark, HS_VARIABLES), timing->mark.span);
  HsTerm *plain = delay->is_literal ? delay : hs_reduce(checker, delay);
  if (plain->class->kind == HS_CLASS_REAL) {
    HsTerm *scale = hs_term_constant(checker, real, 0, plain->span);
    scale->real = (double)unit;
    return hs_term_convert(checker, hs_term_operate(checker, HS_OP_MULTIPLY, real, plain, scale),
                           time, 0);
  }
  delay = hs_class_is_number(plain->class) && !plain->is_literal
              ? hs_term_convert(checker, plain, time, 0)
              : hs_expect_class(checker, plain, time);
  if (unit == 1)
    return delay;
  return hs_term_operate(checker, HS_OP_MULTIPLY, time, delay,
                         hs_term_constant(checker, time, unit, delay->span));
}

void hs_check_command(HsChecker *checker, HsProcess *process) {
  HsCheckedProcess *checked = process->checked;
  if (process->kind == HS_PROCESS_CREATE)
    check_create(checker, process);
  else if (process->kind == HS_PROCESS_DESTROY)
    check_destroy(checker, process);
  else if (process->kind == HS_PROCESS_ASSIGN)
    check_assign(checker, process);
  else if (process->kind == HS_PROCESS_MARK)
    checked->symbol =
        require_time(checker, hs_check_object(checker, &process->name), process->name.span);
  else if (process->kind == HS_PROCESS_WAIT)
    checked->value = hs_check_timing(checker, process->timing, &checked->symbol);
}
