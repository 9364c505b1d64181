#include "app/window/search.h"

#include <glib/gi18n-lib.h>

#include "compiler-core/languages/honeysuckle/design/search.h"
#include "compiler-core/languages/program.h"

/* Of a design's schedule, and of those who wait. */
enum { MOST_LINES = 400 };

HsDeadlockSearch *hs_deadlock_search_new(HsResult *analysis, gboolean of_code, GBytes *input,
                                         guint64 limit) {
  guint64 usual = of_code ? HS_CODE_SEARCH_DEFAULT_SCHEDULES : HS_SEARCH_DEFAULT_LIMIT;
  HsDeadlockSearch *search = g_rc_box_new(HsDeadlockSearch);
  *search = (HsDeadlockSearch){.analysis = hs_result_ref(analysis),
                               .of_code = of_code,
                               .input = input ? g_bytes_ref(input) : NULL,
                               .limit = limit ? limit : usual,
                               .stopped = g_cancellable_new(),
                               .arena = hs_arena_new()};
  return search;
}

HsDeadlockSearch *hs_deadlock_search_ref(HsDeadlockSearch *search) {
  return g_rc_box_acquire(search);
}

static void clear(gpointer data) {
  HsDeadlockSearch *search = data;
  hs_result_unref(search->analysis);
  g_clear_pointer(&search->input, g_bytes_unref);
  g_object_unref(search->stopped);
  g_clear_pointer(&search->recording, hs_recording_free);
  hs_arena_free(search->arena);
}

void hs_deadlock_search_unref(HsDeadlockSearch *search) {
  g_rc_box_release_full(search, clear);
}

/* ---- Words ---- */

static void conclude(HsDeadlockSearch *search, HsFound found, const char *heading) {
  search->found = found;
  search->heading = heading;
}

G_GNUC_PRINTF(2, 3) static void add_detail(HsDeadlockSearch *search, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *sentence = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  search->detail = search->detail
                       ? hs_arena_printf(search->arena, "%s %s", search->detail, sentence)
                       : hs_arena_strdup(search->arena, sentence);
}

static void give_up(HsDeadlockSearch *search, const GError *error) {
  conclude(search, HS_FOUND_ERROR, _("Could Not Search"));
  add_detail(search, _("The reason is that %s."), error->message);
}

static void add_verdict(HsDeadlockSearch *search) {
  if (search->analysis->diagnostics.errors > 0)
    add_detail(search, _("The design rules refuse it all the same."));
  else if (search->analysis->verdict == HS_VERDICT_UNPROVED)
    add_detail(search, _("It is still not proved."));
  else if (search->analysis->verdict == HS_VERDICT_INCOMPLETE)
    add_detail(search, _("The design is incomplete, so this holds only as far as it goes."));
}

static void add_line(HsDeadlockSearch *search, HsList *list, HsStoryLine line) {
  if (list->length == MOST_LINES)
    return;
  line.sentence = hs_arena_strdup(search->arena, line.sentence);
  hs_list_append(search->arena, list, hs_arena_copy(search->arena, &line, sizeof line));
}

/* ---- Code ---- */

static void note_schedules(guint64 schedules, G_GNUC_UNUSED guint64 steps, gpointer data) {
  g_atomic_pointer_set(&((HsDeadlockSearch *)data)->progress, schedules);
}

static void add_note(HsDeadlockSearch *search, HsList *list, const HsRunNote *note, guint64 number,
                     guint moment) {
  add_line(search, list,
           (HsStoryLine){note->message, hs_result_locate(search->analysis, note), number, moment});
}

static void record(HsDeadlockSearch *search) {
  g_autoptr(GError) error = NULL;
  g_autoptr(HsExecutable) executable =
      hs_result_compile(search->analysis, &(HsBuildOptions){.trace = TRUE, .scheduled = TRUE},
                        search->stopped, &error);
  if (executable)
    search->recording = hs_recording_new(executable, search->schedule, search->stopped, &error);
  if (error)
    add_detail(search, _("It cannot be played: %s."), error->message);
}

/* The steps are those of the recording; or, without one, those that the search told. */
static void tell_run(HsDeadlockSearch *search, const HsFailedRun *run) {
  search->schedule = hs_arena_strdup(search->arena, run->schedule);
  record(search);
  const HsRecording *recording = search->recording;
  gulong omitted = recording ? recording->omitted : run->omitted;
  guint last = recording ? recording->moments->len - 1 : 0;
  if (omitted > 0)
    add_detail(
        search,
        ngettext("%lu earlier step is not shown.", "%lu earlier steps are not shown.", omitted),
        omitted);
  for (guint i = 0; recording && i <= last; i++) {
    const HsRunNote *step = &hs_recording_moment(recording, i)->step;
    if (step->message)
      add_note(search, &search->steps, step, omitted + search->steps.length + 1, i);
  }
  for (guint i = 0; !recording && i < run->steps->len; i++)
    add_note(search, &search->steps, &g_array_index(run->steps, HsRunNote, i), omitted + i + 1, 0);
  /* A stall has no place of its own. */
  gboolean stalls = g_str_equal(run->kind, "stall") && run->waits->len > 0;
  HsRunNote ending = stalls ? g_array_index(run->waits, HsRunNote, 0) : run->cause;
  ending.message = stalls ? _("Now nothing can move: this is deadlock.") : run->cause.message;
  add_note(search, &search->steps, &ending, 0, last);
  for (guint i = 0; i < run->waits->len; i++)
    add_note(search, &search->waits, &g_array_index(run->waits, HsRunNote, i), 0, last);
}

static void tell_coverage(HsDeadlockSearch *search, const HsCodeSearch *result) {
  gulong count = result->schedules;
  if (result->outcome == HS_CODE_SEARCH_COMPLETE) {
    conclude(search, HS_FOUND_NONE, _("No Schedule Deadlocks"));
    add_detail(search,
               ngettext("All schedules were searched, in %lu run.",
                        "All schedules were searched, in %lu runs.", count),
               count);
  } else {
    conclude(search, HS_FOUND_NONE_YET, _("No Deadlock Found So Far"));
    add_detail(search,
               ngettext("The search reached its limit after %lu schedule, and there are more.",
                        "The search reached its limit after %lu schedules, and there are more.",
                        count),
               count);
  }
  if (search->input)
    add_detail(search, g_bytes_get_size(search->input) > 0
                           ? _("This holds only for the input that you gave.")
                           : _("This holds only for empty input."));
  add_verdict(search);
}

static void search_code(HsDeadlockSearch *search) {
  const HsCodeSearchOptions options = {.most_schedules = search->limit,
                                       .input = search->input,
                                       .progress = note_schedules,
                                       .progress_data = search};
  g_autoptr(GError) error = NULL;
  g_autoptr(HsCodeSearch) result =
      hs_result_search(search->analysis, &options, search->stopped, &error);
  if (!result) {
    give_up(search, error);
  } else if (result->failure) {
    conclude(search, HS_FOUND_FAILURE,
             g_str_equal(result->failure->kind, "stall") ? _("It Can Deadlock") : _("It Can Fail"));
    add_detail(search, _("This is a real run of the program."));
    tell_run(search, result->failure);
  } else {
    tell_coverage(search, result);
    if (!result->excused)
      return;
    add_detail(search, _("This run ends badly, but not by deadlock."));
    tell_run(search, result->excused);
  }
}

/* ---- Designs ---- */

static gboolean is_stopped(gpointer data) {
  return g_cancellable_is_cancelled(((HsDeadlockSearch *)data)->stopped);
}

static void note_states(guint64 states, G_GNUC_UNUSED guint depth, gpointer data) {
  g_atomic_pointer_set(&((HsDeadlockSearch *)data)->progress, states);
}

/* The analysis has searched each breach already, and the diagram can play what that found. */
static gboolean tell_breach(HsDeadlockSearch *search, const HsDesign *design) {
  HS_FOREACH (const HsDesignBreach, breach, design->breaches) {
    if (breach->outcome != HS_OUTCOME_DEADLOCK || breach->schedule.length == 0)
      continue;
    search->breach = breach;
    conclude(search, HS_FOUND_FAILURE, _("It Can Deadlock"));
    add_detail(search, _("There is no code to run, so this is a schedule of the design."));
    HS_FOREACH (const HsDesignStep, step, breach->schedule)
      add_line(search, &search->steps,
               (HsStoryLine){step->sentence, step->span, search->steps.length + 1, 0});
    return TRUE;
  }
  return FALSE;
}

static void tell_moves(HsDeadlockSearch *search, const HsDesignSearch *result) {
  conclude(search, HS_FOUND_FAILURE, _("It Can Deadlock"));
  add_detail(search, _("There is no code to run, so this is a schedule of the design."));
  for (guint i = 0; i < result->search->n_moves; i++) {
    gboolean is_step = i < result->search->n_schedule;
    HsSpan span = {0};
    g_autofree char *sentence =
        hs_system_describe_move(result->system, &result->search->moves[i], &span);
    add_line(search, is_step ? &search->steps : &search->waits,
             (HsStoryLine){sentence, span, is_step ? i + 1 : 0, 0});
  }
}

static void search_design(HsDeadlockSearch *search) {
  const HsAnalysis *analysis = hs_result_design(search->analysis);
  if (tell_breach(search, analysis->design))
    return;
  const HsSearchOptions options = {.limit = search->limit,
                                   .stop = is_stopped,
                                   .stop_data = search,
                                   .progress = note_states,
                                   .progress_data = search};
  g_autoptr(GError) error = NULL;
  g_auto(HsDesignSearch) result = {0};
  if (!hs_design_search(analysis, &options, &result, &error)) {
    give_up(search, error);
    return;
  }
  gulong states = result.search->n_states;
  if (result.search->outcome == HS_SEARCH_DEADLOCK) {
    tell_moves(search, &result);
  } else if (result.search->outcome == HS_SEARCH_FREE) {
    conclude(search, HS_FOUND_NONE, _("No Schedule Deadlocks"));
    add_detail(search,
               ngettext("All schedules of the design were searched, in %lu state.",
                        "All schedules of the design were searched, in %lu states.", states),
               states);
    add_verdict(search);
  } else {
    conclude(search, HS_FOUND_NONE_YET, _("No Deadlock Found So Far"));
    add_detail(search,
               ngettext("The search of the design reached its limit after %lu state.",
                        "The search of the design reached its limit after %lu states.", states),
               states);
  }
  g_autofree char *sizes = hs_system_describe_sizes(result.system);
  if (sizes)
    add_detail(search, _("It was searched with %s."), sizes);
}

void hs_deadlock_search_run(HsDeadlockSearch *search) {
  (search->of_code ? search_code : search_design)(search);
}
