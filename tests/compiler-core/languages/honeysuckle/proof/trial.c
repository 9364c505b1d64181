#include "tests/compiler-core/languages/honeysuckle/proof/trial.h"

#include "compiler-core/backend/driver/search.h"
#include "compiler-core/languages/program.h"
#include "compiler-core/runtime/debug/failure.h"
#include "tests/compiler-core/languages/honeysuckle/proof/losses.h"

#include <string.h>

/* A generated program takes a few hundred steps, unless a slip has made it endless. */
enum { STEPS_PER_SCHEDULE = 500 };

static HsProofCheck switched_off = NO_CHECK;
static gboolean asked[HS_N_CHECKS];

/* This takes the place of verifier/checks.c. */
gboolean hs_check_is_on(HsProofCheck check) {
  asked[check] = TRUE;
  return check != switched_off;
}

const char *check_name(HsProofCheck check) {
#define CHECK_NAME(constant, row) row,
  static const char *const names[] = {HS_PROOF_CHECKS(CHECK_NAME)};
#undef CHECK_NAME
  return names[check];
}

HsAnalysis *analyse(const char *text, HsProofCheck off) {
  g_autoptr(GError) error = NULL;
  HsRequest request = {.path = "generated.hpl", .text = text, .brief = TRUE, .unconfirmed = TRUE};
  memset(asked, 0, sizeof asked);
  switched_off = off;
  HsAnalysis *analysis = hs_analyse(&request, NULL, &error);
  switched_off = NO_CHECK;
  g_assert_no_error(error);
  return analysis;
}

gboolean was_asked(HsProofCheck check) {
  return asked[check];
}

gboolean is_proved(const char *text, HsProofCheck off) {
  g_autoptr(HsAnalysis) analysis = analyse(text, off);
  return analysis->verdict == HS_VERDICT_FREE;
}

static GBytes *input_of(const HsAnalysis *analysis) {
  const HsSource *source = analysis->result.sources.items[0];
  g_auto(GStrv) lines = g_strsplit(source->text, "\n", -1);
  GString *input = g_string_new(NULL);
  for (char **line = lines; *line; line++)
    if (g_str_has_prefix(*line, "// in: "))
      g_string_append_printf(input, "%s\n", *line + strlen("// in: "));
  return g_string_free_to_bytes(input);
}

/* A run is also "stopped" if a process waits only for a moment that has passed. */
static gboolean comes_to_stop(const HsAnalysis *analysis, const HsFailedRun *run) {
  const HsSource *source = analysis->result.entry;
  if (!g_str_equal(run->kind, rt_failure_name(RT_FAILURE_STOPPED)))
    return FALSE;
  for (guint i = 0; i < run->waits->len; i++) {
    guint line = g_array_index(run->waits, HsRunNote, i).line;
    const char *text =
        line >= 1 && line <= source->line_count ? source->text + source->line_starts[line - 1] : "";
    if (g_str_has_prefix(text + strspn(text, " "), "stop"))
      return TRUE;
  }
  return FALSE;
}

Judgement judge(const HsAnalysis *analysis, guint most_schedules) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HsExecutable) executable =
      hs_result_compile(&analysis->result, &(HsBuildOptions){.scheduled = TRUE}, NULL, &error);
  if (!executable && analysis->diagnostics.errors > 0)
    return (Judgement){0};
  g_assert_no_error(error);
  g_autoptr(GBytes) input = input_of(analysis);
  HsCodeSearchOptions options = {.input = input,
                                 .most_schedules = most_schedules,
                                 .most_steps = (guint64)most_schedules * STEPS_PER_SCHEDULE};
  g_autoptr(HsCodeSearch) search = hs_code_search(executable, &options, NULL, &error);
  g_assert_no_error(error);
  Judgement judgement = {.compiled = TRUE,
                         .complete = search->outcome == HS_CODE_SEARCH_COMPLETE,
                         .schedules = search->schedules};
  if (search->outcome == HS_CODE_SEARCH_FAILURE) {
    const HsFailedRun *run = search->failure;
    judgement.kind = g_strdup(run->kind);
    judgement.message = g_strdup_printf("line %u: %s", run->cause.line, run->cause.message);
  } else if (search->excused && comes_to_stop(analysis, search->excused)) {
    judgement.kind = g_strdup(SKIPPED_CODE);
    judgement.message = g_strdup("the end of main");
  }
  for (guint i = 0; i < search->cuts->len && !judgement.kind && analysis->diagnostics.errors == 0;
       i++) {
    const GArray *cut = search->cuts->pdata[i];
    const HsProcess *lost = lost_in_silence(analysis, cut);
    if (!lost)
      continue;
    judgement.kind = g_strdup(LOST_CODE);
    judgement.message =
        g_strdup_printf("line %u, which never comes to line %u",
                        g_array_index(cut, HsRunNote, 0).line, hs_span_line(lost->span));
  }
  return judgement;
}

void judgement_clear(Judgement *judgement) {
  g_free(judgement->kind);
  g_free(judgement->message);
}
