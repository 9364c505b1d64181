/* Decides which systems to verify, gives each to the verifier, and reaches the verdict.
 *
 * Each level is first verified alone, as it is written. Then each `parallel` that is called, or
 * that is no part of another, is verified as a root: flattened with all the levels beneath it, and
 * with the implicit clients of their code.
 *
 * A system with a count that is known only at run time is first verified as it is declared, at a
 * few sample sizes, and the smallest that has a breach is an error. For `repeat for Length` over
 * Stage > Stage, the samples are 64, then 1, 2 and 3, and all the unknown values of a system take
 * the same one. Samples can only refuse: the proof for every size is in sizes.c. */
#include "compiler-core/languages/honeysuckle/design/verification.h"

enum {
  SMALL_SIZES = 3,      /* The small samples are 1 up to this many periods. */
  LARGE_SIZE = 64,      /* The large sample is this far above the largest written index. */
  MOST_SCHEDULES = 12,  /* Later breaches get no search for a schedule. */
  FIX_BUDGET = 1000000, /* See hs_breach_add_fix. */
};

static void clear_verification(gpointer data) {
  HsVerification *verification = data;
  g_clear_pointer(&verification->system, hs_system_free);
  g_clear_pointer(&verification->findings, hs_findings_free);
}

static guint64 large_sample(const HsNetwork *root) {
  return MIN(root->private->largest_index, HS_MOST_INSTANCES / 2) + LARGE_SIZE;
}

/* A sample guesses the value of a term such as `(7 \ N)`, and a breach may be due only to that. If
 * there is none when each term has its own value, that system takes the place of this one. */
static void confirm_sampled_breach(HsAnalysis *analysis, HsVerification *verification) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics ignored = {.arena = arena};
  HsFlattenOptions options = verification->system->options;
  options.literal = TRUE;
  HsVerification literal = {.system = hs_system_new(&options, &ignored)};
  if (!literal.system->failed)
    literal.findings = hs_verify(literal.system->graph, hs_design_should_stop, analysis);
  if (literal.findings == NULL || literal.findings->n_breaches > 0) {
    clear_verification(&literal);
    return;
  }
  clear_verification(verification);
  *verification = literal;
}

/* Flattens and verifies one system, and keeps the result in the design. NULL if the system cannot
 * be flattened, or the analysis is cancelled. */
static HsVerification *verify_system(HsDesign *design, const HsFlattenOptions *options,
                                     HsDiagnostics *sink) {
  HsAnalysis *analysis = design->state->analysis;
  HsVerification *verification =
      hs_arena_adopt(analysis->arena, HS_NEW(analysis->arena, HsVerification), clear_verification);
  verification->system = options->sample == large_sample(options->root)
                             ? hs_system_new_sampled(options, sink)
                             : hs_system_new(options, sink);
  if (!verification->system->failed)
    verification->findings =
        hs_verify(verification->system->graph, hs_design_should_stop, analysis);
  if (verification->findings == NULL) {
    clear_verification(verification);
    return NULL;
  }
  if (verification->system->sampled && verification->findings->n_breaches > 0)
    confirm_sampled_breach(analysis, verification);
  hs_list_append(analysis->arena, &design->state->verifications, verification);
  return verification;
}

void hs_design_keep_breaches(HsDesign *design, HsSystem *system, HsFindings *findings) {
  HsArena *arena = design->state->analysis->arena;
  HsVerification *verification =
      hs_arena_adopt(arena, HS_NEW(arena, HsVerification), clear_verification);
  *verification = (HsVerification){system, findings, .reported = TRUE};
  hs_list_append(arena, &design->state->verifications, verification);
}

static guint longest_period(const HsSystem *system) {
  guint longest = 1;
  for (guint i = 0; i < system->frames->len; i++) {
    guint period = hs_level_period(((const HsFrame *)system->frames->pdata[i])->network);
    longest = MAX(longest, period > 0 ? period : LARGE_SIZE);
  }
  return longest;
}

/* The verification at one sample size, if it finds a breach. A size that cannot be flattened is
 * left to sizes.c. */
static HsVerification *try_size(HsDesign *design, HsFlattenOptions options, guint64 size) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics ignored = {.arena = arena};
  options.sample = size;
  HsVerification *verification = verify_system(design, &options, &ignored);
  return verification != NULL && verification->findings->n_breaches > 0 ? verification : NULL;
}

/* The verification at the smallest of the other samples that has a breach, or NULL. */
static HsVerification *try_other_samples(HsDesign *design, HsFlattenOptions options,
                                         const HsVerification *large) {
  HsVerification *found = NULL;
  guint period = longest_period(large->system);
  for (guint size = 1; found == NULL && size <= SMALL_SIZES * period; size++)
    found = try_size(design, options, size);
  for (guint i = 1; found == NULL && large->findings->n_breaches == 0 && i < period; i++)
    found = try_size(design, options, options.sample + i);
  return found;
}

/* Returns the verification to report: a small one with a breach if there is one, and otherwise a
 * large one. `large` is one that is known to have no breach, or NULL. The result is NULL if the
 * system cannot be flattened at the large size. */
static HsVerification *verify_sample_sizes(HsDesign *design, HsFlattenOptions options,
                                           HsVerification *large, HsDiagnostics *sink) {
  options.sample = large_sample(options.root);
  large = large != NULL ? large : verify_system(design, &options, sink);
  if (large == NULL) {
    design->state->unverified = TRUE;
    return NULL;
  }
  HsVerification *reported = large->system->sampled && !large->system->options.lenient
                                 ? try_other_samples(design, options, large)
                                 : NULL;
  reported = reported != NULL ? reported : large;
  reported->reported = TRUE;
  return reported;
}

static void record_feedback(const HsVerification *verification) {
  for (HsLinkId id = 0; id < verification->system->graph->n_links; id++) {
    HsNetLink *link = (HsNetLink *)hs_link_origin(verification->system, id)->link;
    if (verification->findings->feedback[id] && link != NULL) {
      link->feedback = TRUE;
      link->to->fed_back = TRUE;
    }
  }
}

void hs_level_verify(HsDesign *design, HsNetwork *network) {
  const HsVerification *verification =
      verify_sample_sizes(design, (HsFlattenOptions){.root = network, .as_declared = TRUE}, NULL,
                          &design->state->analysis->diagnostics);
  network->broken |= verification == NULL;
  if (verification == NULL)
    return;
  network->private->sampled = verification->system->sampled;
  network->private->has_breach = verification->findings->n_breaches > 0;
  record_feedback(verification);
  hs_level_check_feedback(design->state->analysis, network);
}

static gboolean is_static(const HsNetwork *network, const HsList *configuration) {
  HS_FOREACH (HsNetNumber, number, *configuration) {
    if (!number->known)
      return FALSE;
  }
  return configuration->length == network->configuration.length && configuration->length > 0;
}

/* Verifies a system with every wait in it. If that has a breach, one that the declared network has
 * by itself is reported in its place. TRUE if nothing is wrong so far, but sizes.c has to go on. */
static gboolean verify_with_parts(HsDesign *design, const HsNetwork *root,
                                  const HsList *configuration) {
  HsFlattenOptions options = {.root = root,
                              .with_parts = TRUE,
                              .configuration = configuration,
                              .sample = large_sample(root)};
  HsVerification *whole = verify_system(design, &options, &design->state->analysis->diagnostics);
  design->state->unverified |= whole == NULL;
  if (whole == NULL)
    return FALSE;
  if (!whole->system->sampled && whole->findings->n_breaches == 0)
    return whole->system->needs_values || design->state->has_replicated_guard;
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics repeated = {.arena = arena};
  options.as_declared = TRUE;
  const HsVerification *declared = verify_sample_sizes(
      design, options, whole->findings->n_breaches == 0 ? whole : NULL, &repeated);
  if (declared == NULL || declared->findings->n_breaches > 0)
    return FALSE;
  whole->reported = !whole->system->sampled;
  return whole->system->sampled;
}

/* Whether a run starts at the level, whatever else it is a part of. */
static gboolean starts_program(const HsDesign *design, const HsNetwork *network) {
  if (network != design->entry || network->file->is_design || network->configuration.length > 0)
    return FALSE;
  HS_FOREACH (HsNetPort, port, network->ports) {
    if (!port->service->environment)
      return FALSE;
  }
  return TRUE;
}

/* Verifies a level with its parts: once for each call with a static configuration, and at sample
 * sizes for any other call, or if nothing uses the level. A level that is only ever a part is left
 * to the system around it, unless the program starts there. */
static void verify_as_root(HsDesign *design, const HsNetwork *network) {
  const HsList *calls = &network->private->calls;
  gboolean needs_samples =
      calls->length == 0 && (network->users.length == 0 || starts_program(design, network));
  gboolean goes_on = FALSE;
  if (network->stage == HS_NET_DESIGNED) {
    goes_on = network->private->sampled && (needs_samples || calls->length > 0);
    /* By itself, a level is verified as it is declared, which leaves out the waits for a turn. */
    if (needs_samples && hs_level_code(network) == HS_CODE_NONE && hs_level_has_turns(network))
      goes_on = verify_with_parts(design, network, NULL);
  } else {
    HS_FOREACH (HsList, configuration, *calls) {
      if (is_static(network, configuration))
        goes_on |= verify_with_parts(design, network, configuration);
      else
        needs_samples = TRUE;
    }
    goes_on |= needs_samples && verify_with_parts(design, network, NULL);
  }
  if (goes_on && !network->private->has_breach && design->state->analysis->diagnostics.errors == 0)
    hs_level_verify_every_size(design, network);
}

/* Whether a finding in a system with parts uses a link of a breach that is already reported. A
 * circuit is hidden only by another circuit. */
static gboolean is_already_reported(const HsSystem *system, const HsFinding *finding) {
  if (!system->options.with_parts)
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
  HS_FOREACH (HsVerification, verification, design->state->verifications) {
    for (guint i = 0; verification->reported && i < verification->findings->n_breaches; i++) {
      const HsFinding *finding = &verification->findings->breaches[i];
      if (is_already_reported(verification->system, finding))
        continue;
      HsDesignBreach *breach =
          hs_breach_explain(design, verification->system, finding, schedules++ < MOST_SCHEDULES);
      if (!analysis->request.brief && !hs_analysis_cancelled(analysis))
        hs_breach_add_fix(design, breach, verification->system, finding, &budget);
    }
  }
}

/* Records, and in a design file warns of, a level that is only specified. */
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

/* A design that is otherwise proved must also have a program that is. */
static void verify_with_stand_ins(HsAnalysis *analysis) {
  HsDesign *design = analysis->design;
  if (!design->has_turns || !analysis->entry->is_design || analysis->diagnostics.errors > 0 ||
      analysis->diagnostics.has_gap || design->state->unverified || design->state->incomplete)
    return;
  HS_FOREACH (HsNetwork, network, design->networks) {
    if (hs_level_is_designed(network) && !network->imported &&
        (network->users.length == 0 || network == hs_design_main_network(design)) &&
        hs_level_code(network) != HS_CODE_ALL)
      hs_level_verify_with_stand_ins(design, network, large_sample(network));
  }
}

/* The verdict if no diagnostic stands in its way. */
static HsVerdict decide(const HsAnalysis *analysis) {
  const HsDesign *design = analysis->design;
  if (design->state->unverified)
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
    if (!network->private->flattenable)
      design->state->unverified = TRUE;
    else if (hs_level_is_designed(network) && !hs_analysis_cancelled(analysis))
      verify_as_root(design, network);
  }
  report_breaches(design);
  verify_with_stand_ins(analysis);
  HS_FOREACH (HsVerification, verification, design->state->verifications) {
    clear_verification(verification);
  }
  design->state->verifications = (HsList){0};
  analysis->verdict = decide(analysis);
}
