#include "compiler-core/languages/honeysuckle/confirm.h"

#include "compiler-core/languages/program.h"

#include <glib/gi18n-lib.h>

/* The budget is in steps and not in time, so that every tool and machine gives the same verdict. */
enum { MOST_STEPS = 1500000, MOST_MEGABYTES = 64 };
enum { MOST_STEPS_NOTED = 40, MOST_WAITS_NOTED = 12 };

static gboolean shares_line(HsSpan span, HsSpan place) {
  return span.source && span.source == place.source && hs_span_line(span) == hs_span_line(place);
}

static gboolean mentions(const HsAnalysis *analysis, const HsDiagnostic *suspicion,
                         const HsRunNote *event) {
  HsSpan place = hs_result_locate(&analysis->result, event);
  HS_FOREACH (const HsNote, note, suspicion->notes) {
    if (shares_line(note->span, place))
      return TRUE;
  }
  return shares_line(suspicion->span, place);
}

static gboolean mentions_any(const HsAnalysis *analysis, const HsDiagnostic *suspicion,
                             const GArray *events) {
  for (guint i = 0; i < events->len; i++) {
    if (mentions(analysis, suspicion, &g_array_index(events, HsRunNote, i)))
      return TRUE;
  }
  return FALSE;
}

/* 2 if it names a place at which the run has ended, 1 if one that the run has passed, else 0. */
static guint relevance(const HsAnalysis *analysis, const HsDiagnostic *suspicion,
                       const HsFailedRun *run) {
  if (mentions(analysis, suspicion, &run->cause) || mentions_any(analysis, suspicion, run->waits))
    return 2;
  return mentions_any(analysis, suspicion, run->steps) ? 1 : 0;
}

static void drop_schedule(HsDiagnostic *diagnostic) {
  HsList *notes = &diagnostic->notes;
  guint kept = 0;
  for (guint i = 0; i < notes->length; i++) {
    if (((HsNote *)notes->items[i])->kind != HS_NOTE_SCHEDULE)
      notes->items[kept++] = notes->items[i];
  }
  notes->length = kept;
}

static void add_note(const HsAnalysis *analysis, HsDiagnostic *diagnostic, const HsRunNote *event,
                     HsNoteKind kind) {
  hs_note(diagnostic, hs_result_locate(&analysis->result, event), "%s", event->message)->kind =
      kind;
}

static void add_run(const HsAnalysis *analysis, HsDiagnostic *diagnostic, const HsFailedRun *run) {
  guint first = run->steps->len - MIN(run->steps->len, MOST_STEPS_NOTED);
  drop_schedule(diagnostic);
  hs_note(diagnostic, (HsSpan){0}, "%s",
          first > 0 ? _("a run of the program fails, and these are its last steps")
                    : _("this run of the program fails"));
  for (guint i = first; i < run->steps->len; i++)
    add_note(analysis, diagnostic, &g_array_index(run->steps, HsRunNote, i), HS_NOTE_SCHEDULE);
  add_note(analysis, diagnostic, &run->cause, HS_NOTE_SCHEDULE);
  for (guint i = 0; i < MIN(run->waits->len, MOST_WAITS_NOTED); i++)
    add_note(analysis, diagnostic, &g_array_index(run->waits, HsRunNote, i), HS_NOTE_RELATED);
}

static void escalate(HsAnalysis *analysis, const GPtrArray *suspicions, const HsFailedRun *run) {
  g_autofree guint *relevances = g_new(guint, suspicions->len);
  guint highest = 0;
  for (guint i = 0; i < suspicions->len; i++) {
    relevances[i] = relevance(analysis, suspicions->pdata[i], run);
    highest = MAX(highest, relevances[i]);
  }
  for (guint i = 0; i < suspicions->len; i++) {
    if (relevances[i] < highest)
      continue;
    hs_diagnostic_escalate(&analysis->diagnostics, suspicions->pdata[i]);
    add_run(analysis, suspicions->pdata[i], run);
  }
}

void hs_confirm_suspicions(HsAnalysis *analysis) {
  const HsDiagnostics *sink = &analysis->diagnostics;
  if (analysis->request.unconfirmed || sink->errors > 0 || !sink->has_gap)
    return;
  g_autoptr(GPtrArray) suspicions = g_ptr_array_new();
  HS_FOREACH (HsDiagnostic, diagnostic, sink->list) {
    if (diagnostic->gap == HS_PROOF_GAP_SUSPECTED)
      g_ptr_array_add(suspicions, diagnostic);
  }
  if (suspicions->len == 0)
    return;
  const HsCodeSearchOptions options = {.most_steps = MOST_STEPS, .most_megabytes = MOST_MEGABYTES};
  g_autoptr(HsCodeSearch) search =
      hs_result_search(&analysis->result, &options, analysis->cancellable, NULL);
  if (search && search->failure) {
    escalate(analysis, suspicions, search->failure);
    return;
  }
  for (guint i = 0; search && i < suspicions->len; i++)
    hs_note(suspicions->pdata[i], (HsSpan){0}, "%s",
            search->outcome == HS_CODE_SEARCH_COMPLETE
                ? _("no run with empty input fails; “hplc explore --code” can try other input")
                : _("a short search found no run that fails; “hplc explore --code” searches "
                    "further"));
}
