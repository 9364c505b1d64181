/* Applies the rules: to each level as it is written, and then to each flattened whole. */
#include "compiler-core/languages/honeysuckle/design/verification.h"

enum {
  /* A value that is not static is tried at the smallest sizes, and at one so large that every
   * greater size shortens to the same digraph as it or one of the next few. */
  SMALL_SIZES = 3,
  LARGE_SIZE = 64,
  MOST_SCHEDULES = 12,
  FIX_BUDGET = 1000000,
};

static void clear_run(gpointer data) {
  HsVerification *run = data;
  g_clear_pointer(&run->system, hs_system_free);
  g_clear_pointer(&run->findings, hs_findings_free);
}

/* NULL if the plan cannot be expanded. */
static HsVerification *make_run(HsDesign *design, const HsSystemPlan *plan, HsDiagnostics *sink) {
  HsAnalysis *analysis = design->state->analysis;
  HsVerification *run =
      hs_arena_adopt(analysis->arena, HS_NEW(analysis->arena, HsVerification), clear_run);
  run->system = hs_system_new(plan, sink);
  if (!run->system->failed)
    run->findings = hs_verify(run->system->graph, hs_design_stop, analysis);
  if (run->findings == NULL) {
    clear_run(run);
    return NULL;
  }
  hs_list_append(analysis->arena, &design->state->runs, run);
  return run;
}

static guint longest_period(const HsSystem *system) {
  guint longest = 1;
  for (guint i = 0; i < system->frames->len; i++) {
    guint period = hs_level_period(((const HsFrame *)system->frames->pdata[i])->network);
    longest = MAX(longest, period > 0 ? period : LARGE_SIZE);
  }
  return longest;
}

/* A size at which the counts do not work out is refused when the network is built. */
static HsVerification *try_size(HsDesign *design, HsSystemPlan plan, guint64 size) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics ignored = {.arena = arena};
  plan.sample = size;
  HsVerification *run = make_run(design, &plan, &ignored);
  return run != NULL && run->findings->n_breaches > 0 ? run : NULL;
}

/* Returns the run to show: the smallest in breach. NULL if the plan cannot be expanded. */
static HsVerification *run_every_size(HsDesign *design, HsSystemPlan plan) {
  plan.sample = MIN(plan.root->private->largest_index, HS_MOST_INSTANCES / 2) + LARGE_SIZE;
  HsVerification *large = make_run(design, &plan, &design->state->analysis->diagnostics);
  if (large == NULL) {
    design->state->unchecked = TRUE;
    return NULL;
  }
  HsVerification *shown = NULL;
  if (large->system->sampled) {
    guint period = longest_period(large->system);
    for (guint size = 1; shown == NULL && size <= SMALL_SIZES * period; size++)
      shown = try_size(design, plan, size);
    for (guint i = 1; shown == NULL && large->findings->n_breaches == 0 && i < period; i++)
      shown = try_size(design, plan, plan.sample + i);
  }
  shown = shown != NULL ? shown : large;
  shown->shown = TRUE;
  return shown;
}

static void record_feedback(const HsVerification *run) {
  for (HsLinkId id = 0; id < run->system->graph->n_links; id++) {
    HsNetLink *link = (HsNetLink *)hs_link_origin(run->system, id)->link;
    if (run->findings->feedback[id] && link != NULL) {
      link->feedback = TRUE;
      link->to->fed_back = TRUE;
    }
  }
}

void hs_level_verify(HsDesign *design, HsNetwork *network) {
  const HsVerification *run = run_every_size(design, (HsSystemPlan){.root = network});
  network->broken |= run == NULL;
  if (run == NULL)
    return;
  record_feedback(run);
  hs_level_check_marks(design->state->analysis, network);
}

static gboolean is_static(const HsNetwork *network, const HsList *configuration) {
  HS_FOREACH (HsNetNumber, number, *configuration) {
    if (!number->known)
      return FALSE;
  }
  return configuration->length == network->configuration.length && configuration->length > 0;
}

/* A part is verified within the whole around it; anything else is a whole, once for each way in
 * which it is invoked. */
static void verify_wholes(HsDesign *design, const HsNetwork *network) {
  const HsList *calls = &network->private->calls;
  gboolean every_size = calls->length == 0 && network->users.length == 0;
  HS_FOREACH (HsList, configuration, *calls) {
    if (is_static(network, configuration))
      run_every_size(design,
                     (HsSystemPlan){.root = network, .deep = TRUE, .configuration = configuration});
    else
      every_size = TRUE;
  }
  if (every_size)
    run_every_size(design, (HsSystemPlan){.root = network, .deep = TRUE});
}

/* Whether a finding in a whole only repeats what one of its levels has shown alone. */
static gboolean is_repeat(const HsSystem *system, const HsFinding *finding) {
  if (!system->plan.deep)
    return FALSE;
  for (guint i = 0; i < finding->n_steps; i++) {
    HsLinkId id = finding->steps[i].link;
    const HsNetLink *link = id != HS_NO_ID ? hs_link_origin(system, id)->link : NULL;
    if (link != NULL && link->breaches != 0 && (finding->rule != 1 || link->breaches == 1))
      return TRUE;
  }
  return FALSE;
}

static void report_breaches(HsDesign *design) {
  HsAnalysis *analysis = design->state->analysis;
  guint schedules = 0;
  gint64 budget = FIX_BUDGET;
  HS_FOREACH (HsVerification, run, design->state->runs) {
    for (guint i = 0; run->shown && i < run->findings->n_breaches; i++) {
      const HsFinding *finding = &run->findings->breaches[i];
      if (is_repeat(run->system, finding))
        continue;
      HsDesignBreach *breach = hs_breach_report(design, run->system, finding);
      if (analysis->request.brief || hs_analysis_cancelled(analysis))
        continue;
      if (schedules++ < MOST_SCHEDULES)
        hs_breach_add_schedule(analysis, breach, run->system, finding);
      hs_breach_add_fix(design, breach, run->system, finding, &budget);
    }
  }
}

static void find_missing(HsAnalysis *analysis, HsNetwork *network) {
  if (network->stage != HS_NET_SPECIFIED || network->broken ||
      (network->imported && network->users.length == 0))
    return;
  analysis->design->state->incomplete = TRUE;
  if (network->name[0] == '\0')
    return;
  hs_list_append(analysis->arena, &analysis->design->missing, network);
  const HsPart *user = network->users.length > 0 ? network->users.items[0] : NULL;
  if (network->file->is_design)
    hs_warning(&analysis->diagnostics, network->imported ? user->span : network->name_span,
               "network.incomplete",
               _("%s is only specified, so the design cannot yet be proved free of deadlock"),
               network->enclosing != NULL && user != NULL ? user->name : network->name);
}

static HsVerdict decide(const HsAnalysis *analysis) {
  const HsDesign *design = analysis->design;
  if (design->breaches.length > 0)
    return HS_VERDICT_BREACH;
  if (design->state->unchecked)
    return HS_VERDICT_UNKNOWN;
  if (design->state->incomplete)
    return HS_VERDICT_INCOMPLETE;
  HS_FOREACH (HsNetwork, network, design->networks) {
    if (network->stage != HS_NET_DESIGNED || network->services.length > 0)
      return HS_VERDICT_FREE;
  }
  return HS_VERDICT_EMPTY;
}

void hs_design_verify(HsAnalysis *analysis) {
  HsDesign *design = analysis->design;
  HS_FOREACH (HsNetwork, network, design->networks) {
    find_missing(analysis, network);
    if (!network->private->sound)
      design->state->unchecked = TRUE;
    else if (network->stage == HS_NET_COMPOSED && !hs_analysis_cancelled(analysis))
      verify_wholes(design, network);
  }
  report_breaches(design);
  HS_FOREACH (HsVerification, run, design->state->runs) {
    clear_run(run);
  }
  design->state->runs = (HsList){0};
  analysis->verdict = decide(analysis);
}
