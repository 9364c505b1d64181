#include "compiler-core/languages/honeysuckle/honeysuckle.h"

#include "compiler-core/languages/honeysuckle/analysis.h"
#include "compiler-core/languages/honeysuckle/assist/assist.h"
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/languages/honeysuckle/eval/eval.h"
#include "compiler-core/languages/honeysuckle/exports.h"
#include "compiler-core/languages/honeysuckle/lower/lower.h"
#include "compiler-core/languages/honeysuckle/syntax/format.h"

#include <glib/gi18n-lib.h>

static HsAnalysis *analysis_of(const HsResult *result) {
  return (HsAnalysis *)result;
}

static HsResult *analyse(const HsRequest *request, GCancellable *cancellable, GError **error) {
  return (HsResult *)hs_analyse(request, cancellable, error);
}

static HsList exports(const HsResult *result, HsArena *arena) {
  return hs_list_exports(analysis_of(result), arena);
}

static gboolean entry_point(const HsResult *result, HsEntryPoint *entry, HsDiagnostics *sink) {
  const HsAnalysis *analysis = analysis_of(result);
  *entry = (HsEntryPoint){.is_design = analysis->entry->is_design};
  if (!hs_program_runnable(analysis, sink))
    return FALSE;
  HS_FOREACH (const HsPort, port, analysis->program->entry->ports)
    entry->reads_input |= port->service && (port->service->device_traits & RT_DEVICE_READS_INPUT);
  return TRUE;
}

static gboolean leaves_meaning_clear(const HsDiagnostic *error) {
  static const char *const CODES[] = {"rule-1",
                                      "rule-2",
                                      "rule-3",
                                      "rule-4",
                                      "mismatch",
                                      "protocol.selective",
                                      "protocol.unoffered"};
  /* A reference whose lists do not fit its process has no meaning. */
  if (hs_diagnostic_is(error, "mismatch.list") || hs_diagnostic_is(error, "mismatch.configuration"))
    return FALSE;
  for (guint i = 0; i < G_N_ELEMENTS(CODES); i++) {
    if (hs_diagnostic_is(error, CODES[i]))
      return TRUE;
  }
  return error->gap != HS_PROOF_GAP_NONE;
}

static gboolean attaches_every_port(const HsDesign *design) {
  HS_FOREACH (const HsNetwork, network, design->networks)
    HS_FOREACH (const HsPart, part, network->parts)
      HS_FOREACH (const HsBinding, binding, part->bindings)
        if (!binding->service || !binding->instance)
          return FALSE;
  return TRUE;
}

static gboolean runs_despite_errors(const HsResult *result) {
  guint harmless = 0;
  HS_FOREACH (const HsDiagnostic, diagnostic, result->diagnostics.list)
    harmless += diagnostic->severity == HS_ERROR && leaves_meaning_clear(diagnostic);
  return harmless == result->diagnostics.errors && attaches_every_port(analysis_of(result)->design);
}

static HsIrRoutine *lower(const HsResult *result, const HsExport *function, gboolean trace,
                          HsIrModule *module) {
  return hs_lower(analysis_of(result), function ? function->definition : NULL, trace, module);
}

/* Completion adds to the analysis that it is given, so it has one of its own. */
static GPtrArray *complete(const HsRequest *request, guint32 offset, GCancellable *cancellable) {
  HsRequest brief = *request;
  brief.brief = brief.unconfirmed = TRUE;
  g_autoptr(HsAnalysis) analysis = hs_analyse(&brief, cancellable, NULL);
  return analysis ? hs_assist_complete(analysis, offset) : NULL;
}

static HsHover *hover(const HsResult *result, guint32 offset) {
  return hs_assist_hover(analysis_of(result)->entry, offset);
}

static HsSpan name_at(const HsResult *result, guint32 offset) {
  return hs_assist_name_at(analysis_of(result)->entry, offset);
}

static HsSpan definition(const HsResult *result, guint32 offset) {
  return hs_assist_definition(analysis_of(result)->entry, offset);
}

static HsMentions *uses(const HsResult *result, guint32 offset, GCancellable *cancellable) {
  HsAnalysis *analysis = analysis_of(result);
  return hs_assist_find_uses(analysis, analysis->entry, offset, cancellable);
}

static HsRename *rename_at(const HsResult *result, guint32 offset, const char *name,
                           GCancellable *cancellable, GError **error) {
  HsAnalysis *analysis = analysis_of(result);
  return hs_assist_rename(analysis, analysis->entry, offset, name, cancellable, error);
}

static HsList outline(const HsResult *result, const HsSource *source, HsArena *arena) {
  return hs_assist_outline(arena, hs_analysis_find_file(analysis_of(result), source->path));
}

static HsList contents(const HsResult *result, const HsSource *source, HsArena *arena) {
  return hs_assist_contents(arena, hs_analysis_find_file(analysis_of(result), source->path));
}

static HsAnswer *evaluate(HsEvaluation *self, const HsQuestion *question,
                          GCancellable *cancellable) {
  return hs_evaluate(analysis_of(self->program), question, cancellable);
}

static void clear_row(gpointer row) {
  g_free(((HsDependencyRow *)row)->description);
}

static GArray *dependencies(HsEvaluation *self, const HsQuestion *question,
                            HsDiagnostics *problems) {
  g_autoptr(GArray) found = hs_dependencies(analysis_of(self->program), question, problems);
  if (!found)
    return NULL;
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(HsDependencyRow));
  g_array_set_clear_func(rows, clear_row);
  for (guint i = 0; i < found->len; i++) {
    const HsDependency *each = &g_array_index(found, HsDependency, i);
    HsDependencyRow row = {hs_symbol_describe(each->symbol), each->depth, each->repeated};
    g_array_append_val(rows, row);
  }
  return rows;
}

static HsEvaluation *begin_evaluation(const HsRequest *request, GCancellable *cancellable,
                                      GError **error) {
  HsEvaluation evaluation = {analyse(request, cancellable, error), evaluate, dependencies};
  return evaluation.program ? g_memdup2(&evaluation, sizeof evaluation) : NULL;
}

static char *describe_verdict(const HsResult *result) {
  return hs_design_describe_verdict(analysis_of(result));
}

static const HsGlyph GLYPHS[] = {
    {"×", N_("Times"), "*"},
    {"÷", N_("Divided By"), NULL},
    {"≠", N_("Not Equal To"), "!="},
    {"≤", N_("At Most"), "<="},
    {"≥", N_("At Least"), ">="},
    {"∧", N_("Logical And"), NULL},
    {"∨", N_("Logical Or"), NULL},
    {"¬", N_("Logical Not"), NULL},
    {"\\", N_("Remainder"), NULL},
    {"^", N_("To the Power"), NULL},
    {"|", N_("Interleaved"), NULL},
    {"\u00A0", N_("No-Break Space"), NULL},
    {NULL, NULL, NULL},
};

#define WORD "[\\p{L}\\p{N}\\p{M}]+"
#define OPENS_BLOCK                                                                                \
  "^(?!/)(?:.*\\s)?(?:is|has)$|^(?!/).*:$|^\\{$"                                                   \
  "|^(?:sequence|parallel|interface|network|imports|defines?|named|received|borrowed|returned"     \
  "|otherwise|quiet|note|always|collection .*|from \\S+)$"                                         \
  "|^(?:if|when|while|repeat|for|alternate|select|shared|synchronized|distributed)(?:\\s|$)"

const HsLanguage hs_honeysuckle = {
    .id = "honeysuckle",
    .suffixes = (const char *const[]){".hpl", ".hdl", NULL},
    .notation = {.highlighting = "honeysuckle",
                 .comment = HS_COMMENT,
                 .quotes = "\"'",
                 .name = WORD "(?:[-._\\x{A0}]" WORD ")*",
                 .glyphs = GLYPHS,
                 .opens_block = OPENS_BLOCK,
                 .opens_guards = "^(?:if|when)$",
                 .opens_prose = "^note$",
                 .hanging = "-(",
                 .never_heads = "/{"},
    .analyse = analyse,
    .exports = exports,
    .entry_point = entry_point,
    .lower = lower,
    .runs_despite_errors = runs_despite_errors,
    .complete = complete,
    .hover = hover,
    .name_at = name_at,
    .definition = definition,
    .uses = uses,
    .rename = rename_at,
    .outline = outline,
    .contents = contents,
    .folds = hs_assist_folds,
    .format = hs_format,
    .check_format = hs_format_check,
    .begin_evaluation = begin_evaluation,
    .describe_verdict = describe_verdict,
    .design = analysis_of,
};
