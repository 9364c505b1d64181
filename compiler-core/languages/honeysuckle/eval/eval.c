#include "compiler-core/languages/honeysuckle/eval/eval.h"

#include "compiler-core/languages/honeysuckle/syntax/limits.h"
#include "compiler-core/languages/honeysuckle/syntax/parser.h"
#include "compiler-core/languages/honeysuckle/term/machine.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { MOST_STEPS_SHOWN = 2000, LONGEST_STEP = 120 };

static HsExpr *parse(HsAnalysis *analysis, const HsQuestion *question, HsDiagnostics *problems) {
  g_autofree char *text = g_utf8_make_valid(question->expression, -1);
  *problems = (HsDiagnostics){.arena = analysis->arena};
  HsExpr *value =
      hs_parse_value(hs_source_new(analysis->arena, "<expression>", text, strlen(text)), problems);
  return problems->errors == 0 ? value : NULL;
}

static void append_briefly(GString *out, const HsClass *class, HsDatum datum) {
  hs_datum_append(out, class, datum, TRUE, &(gint64){LONGEST_STEP});
}

static void note_step(const HsTerm *call, const HsDatum *arguments, HsDatum result, guint depth,
                      gpointer data) {
  GPtrArray *steps = data;
  if (steps->len == MOST_STEPS_SHOWN)
    g_ptr_array_add(steps, g_strdup("…"));
  if (steps->len > MOST_STEPS_SHOWN)
    return;
  GString *line = g_string_new(NULL);
  g_string_printf(line, "%*s%s", (int)(2 * depth), "", call->symbol->name);
  for (guint i = 0; i < call->symbol->own_parameters; i++)
    append_briefly(g_string_append(line, i == 0 ? " of ( " : ", "), call->operands[i]->class,
                   arguments[i]);
  g_string_append(line, call->symbol->own_parameters > 0 ? " ) = " : " = ");
  append_briefly(line, call->class, result);
  g_ptr_array_add(steps, g_string_free(line, FALSE));
}

static const char *cause_of(HsHalt halt) {
  switch (halt) {
  case HS_HALT_OVERFLOW:
    return _("the result overflows its class");
  case HS_HALT_DIVISION:
    return _("division by zero");
  case HS_HALT_RECURSION:
    return _("the recursion is too deep");
  case HS_HALT_MEMORY:
    return _("the value needs too much memory");
  default:
    return _("a value or an index is outside its domain");
  }
}

static void explain_halt(HsAnswer *answer, HsHalt halt, const HsTerm *culprit) {
  answer->kind = halt == HS_HALT_STOPPED   ? HS_ANSWER_STOPPED
                 : halt == HS_HALT_UNKNOWN ? HS_ANSWER_REFUSED
                                           : HS_ANSWER_FAULT;
  if (answer->kind == HS_ANSWER_FAULT)
    hs_error(&answer->problems, culprit->span, "class.fault", "%s", cause_of(halt));
  else if (halt == HS_HALT_UNKNOWN && culprit->kind == HS_TERM_VARIABLE)
    hs_error(&answer->problems, culprit->span, "class.static",
             _("this depends on %s, which has a value only while the program runs"),
             culprit->symbol->name);
  else if (halt == HS_HALT_UNKNOWN)
    hs_error(&answer->problems, culprit->span, "class.static",
             _("this cannot be evaluated until the errors in the program are mended"));
}

HsAnswer *hs_evaluate(HsAnalysis *analysis, const HsQuestion *question, GCancellable *cancellable) {
  HsAnswer *answer = g_new0(HsAnswer, 1);
  answer->kind = HS_ANSWER_REFUSED;
  answer->steps = g_ptr_array_new_with_free_func(g_free);
  HsExpr *value = parse(analysis, question, &answer->problems);
  const HsScope *scope = hs_scope_at(analysis->entry, question->offset);
  const HsTerm *term = value ? hs_check_query(analysis, scope, value, &answer->problems) : NULL;
  if (!term || answer->problems.errors > 0)
    return answer;
  answer->problems = (HsDiagnostics){.arena = analysis->arena};
  g_auto(HsMachine) machine = {.steps = G_MAXUINT64,
                               .cancellable = cancellable,
                               .watch = question->verbose ? note_step : NULL,
                               .data = answer->steps};
  g_auto(HsDatum) result = {0};
  HsHalt halt = hs_machine_run(&machine, term, &result);
  if (halt != HS_HALT_DONE) {
    explain_halt(answer, halt, machine.culprit);
    return answer;
  }
  GString *text = g_string_new(NULL);
  gint64 effort = question->longest ? (gint64)question->longest : HS_LIMIT_FILE_BYTES;
  hs_datum_append(text, term->class, result, TRUE, &effort);
  answer->kind = HS_ANSWER_VALUE;
  answer->value = g_string_free(text, FALSE);
  answer->class_name = term->class->name;
  return answer;
}

static void gather(const HsTerm *term, GPtrArray *symbols) {
  if (!term)
    return;
  term = term->unfolded ? term->unfolded : term;
  gboolean is_call = term->kind == HS_TERM_CALL;
  gboolean is_outside = term->kind == HS_TERM_VARIABLE && term->symbol->kind < HS_SYMBOL_PARAMETER;
  if ((is_call || is_outside) && !g_ptr_array_find(symbols, term->symbol, NULL))
    g_ptr_array_add(symbols, term->symbol);
  if (term->kind == HS_TERM_ANY) {
    gather(term->range->from, symbols);
    gather(term->range->to ? term->range->to : term->range->count, symbols);
  }
  for (guint i = 0; i < (is_call ? term->symbol->own_parameters : term->count); i++)
    gather(term->operands[i], symbols);
}

static void add_rows(GArray *rows, GHashTable *listed, const GPtrArray *symbols, guint depth) {
  for (guint i = 0; i < symbols->len; i++) {
    const HsSymbol *symbol = symbols->pdata[i];
    g_autoptr(GPtrArray) inner = g_ptr_array_new();
    gather(symbol->body, inner);
    gboolean repeated = !g_hash_table_add(listed, (gpointer)symbol) && inner->len > 0;
    g_array_append_vals(rows, &(HsDependency){symbol, depth, repeated}, 1);
    if (!repeated && depth < HS_LIMIT_NESTING)
      add_rows(rows, listed, inner, depth + 1);
  }
}

GArray *hs_dependencies(HsAnalysis *analysis, const HsQuestion *question, HsDiagnostics *problems) {
  HsExpr *value = parse(analysis, question, problems);
  if (!value)
    return NULL;
  g_autoptr(GPtrArray) roots = g_ptr_array_new();
  g_autoptr(GPtrArray) in_sight = hs_symbols_at(analysis, analysis->entry, question->offset);
  for (guint i = 0; i < in_sight->len && value->kind == HS_EXPR_NAME && roots->len == 0; i++) {
    HsSymbol *symbol = in_sight->pdata[i];
    if (symbol->kind == HS_SYMBOL_VALUE && g_str_equal(symbol->name, value->name.text))
      g_ptr_array_add(roots, symbol);
  }
  if (roots->len == 0)
    gather(
        hs_check_query(analysis, hs_scope_at(analysis->entry, question->offset), value, problems),
        roots);
  if (problems->errors > 0)
    return NULL;
  g_autoptr(GHashTable) listed = g_hash_table_new(NULL, NULL);
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(HsDependency));
  add_rows(rows, listed, roots, 0);
  return rows;
}
