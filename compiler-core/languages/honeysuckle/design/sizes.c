/* Verifies a system whose sizes, or whose use of some port, depend on values.
 *
 * For each way in which the root is called (callers.c), the system is flattened once with every
 * unknown large. That shows which unknowns matter, and cut-off.c chooses values for them that stand
 * for all. The system is then verified at each combination of those, the smallest first. Where the
 * callers give constants there are no unknowns, and the first flattening is the only one. */
#include "compiler-core/languages/honeysuckle/design/verification.h"
#include "verifier/checks.h"

enum {
  LARGE_SIZE = 64,       /* Above the largest written index. */
  WORK_BUDGET = 2000000, /* In nodes and links, for one root. */
  WORK_PER_SYSTEM = 100,
};

typedef struct {
  HsDesign *design;
  HsAnalysis *analysis;
  HsFlattenOptions options;
  HsSizes *sizes; /* Those of `options`. */
  HsCutOff cut_off;
  gint64 budget;
  gboolean coarse; /* As in HsSizes. Nothing is reported, since it may be an artefact. */
} Proof;

/* A system, and why it could not be flattened. */
typedef struct {
  HsSystem *system;
  HsDiagnostics problems;
} Attempt;

static void attempt_clear(Attempt *attempt) {
  hs_system_free(attempt->system);
  hs_arena_free(attempt->problems.arena);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Attempt, attempt_clear)

static Attempt flatten(Proof *proof) {
  Attempt attempt = {.problems.arena = hs_arena_new()};
  attempt.system = hs_system_new(&proof->options, &attempt.problems);
  proof->budget -=
      WORK_PER_SYSTEM + attempt.system->graph->n_nodes + attempt.system->graph->n_links;
  return attempt;
}

/* Whether the failure is a fault of values: a size below the least that the network can have. In a
 * design, any index that is out of range is one. */
static gboolean is_below_least(const Proof *proof, const HsSystem *system) {
  if (system->misses_static && !proof->options.root->file->is_design)
    return FALSE;
  gboolean is_small = proof->options.root->file->is_design && proof->sizes->chosen.length > 0 &&
                      proof->options.root->parts.length == 0;
  for (guint i = 0; i < proof->sizes->chosen.length; i++) {
    const GArray *tried = proof->cut_off.values.items[i];
    guint64 value = proof->sizes->values[i];
    is_small |=
        value <= proof->cut_off.small && value < g_array_index(tried, guint64, tried->len - 1);
  }
  return system->too_small && is_small;
}

/* A size of 0 need not stop a program, so all that would still run at that size is flattened. */
static Attempt flatten_as_run(Proof *proof) {
  proof->sizes->allows_empty = FALSE;
  Attempt attempt = flatten(proof);
  if (!attempt.system->failed || proof->options.root->file->is_design ||
      !is_below_least(proof, attempt.system))
    return attempt;
  attempt_clear(&attempt);
  proof->sizes->allows_empty = TRUE;
  return flatten(proof);
}

static void report_misfit(const Proof *proof, const Attempt *attempt) {
  const HsDiagnostic *problem = NULL;
  HS_FOREACH (HsDiagnostic, each, attempt->problems.list) {
    /* An excess of providers is reported without failing the system, and cannot stall it. */
    if (problem == NULL && each->severity == HS_ERROR &&
        !hs_diagnostic_is(each, "network.providers"))
      problem = each;
  }
  if (problem == NULL) {
    proof->design->state->unverified = TRUE;
    return;
  }
  gboolean is_fault = attempt->system->too_small || hs_diagnostic_is(problem, "limit");
  HsDiagnostic *warning = (is_fault ? hs_unproved : hs_suspect)(
      &proof->analysis->diagnostics, problem->span, problem->code, "%s", problem->message);
  hs_note_sizes(warning, attempt->system);
  if (proof->sizes->chosen.length == 0 && proof->sizes->arguments->len == 0)
    return;
  hs_note(warning, proof->options.root->name_span,
          _("these sizes depend on the values that %s is given; work out all that must agree from "
            "one value"),
          proof->options.root->name);
}

static void report_loose_end(const Proof *proof, const HsSystem *system) {
  const HsBinding *binding = system->loose_end;
  HsDiagnostic *warning =
      hs_suspect(&proof->analysis->diagnostics, system->loose_use, "mismatch.unconnected",
                 _("%s may use its port %s here, but at the end of the chain that leads nowhere"),
                 binding->part->name, binding->port->name);
  hs_note_sizes(warning, system);
  hs_note(warning, binding->span,
          _("end the chain with a process that has no such port, or tell this one by a received "
            "value that it is the last"));
}

/* These return FALSE once they have reported a problem, or the analysis is cancelled. */

static gboolean judge(Proof *proof, Attempt *attempt) {
  HsSystem *system = attempt->system;
  gboolean checks_sizes = hs_check_is_on(HS_CHECK_EVERY_SIZE);
  if (system->failed) {
    if (!checks_sizes || is_below_least(proof, system) || proof->cut_off.irregular.source != NULL)
      return TRUE;
    if (!proof->coarse)
      report_misfit(proof, attempt);
    return FALSE;
  }
  g_autoptr(HsFindings) findings = hs_verify(system->graph, hs_design_should_stop, proof->analysis);
  if (findings == NULL) {
    proof->design->state->unverified = TRUE;
    return FALSE;
  }
  if (proof->coarse)
    return findings->n_breaches == 0 && system->loose_end == NULL;
  if (findings->n_breaches > 0 && checks_sizes) {
    proof->options.root->private->sizes = proof->sizes;
    hs_design_keep_breaches(proof->design, g_steal_pointer(&attempt->system),
                            g_steal_pointer(&findings));
    return FALSE;
  }
  if (system->loose_end == NULL || !hs_check_is_on(HS_CHECK_CHAIN_END))
    return TRUE;
  report_loose_end(proof, system);
  return FALSE;
}

/* Tries each combination of values for the unknowns from `position` on. */
static gboolean try_sizes(Proof *proof, guint position) {
  if (position == proof->sizes->chosen.length) {
    g_auto(Attempt) attempt = flatten_as_run(proof);
    if (!attempt.system->failed && proof->cut_off.irregular.source == NULL)
      proof->cut_off.irregular = hs_cut_off_find_gap(&proof->cut_off, attempt.system);
    return judge(proof, &attempt);
  }
  const GArray *values = proof->cut_off.values.items[position];
  for (guint i = 0; i < values->len && proof->budget > 0; i++) {
    proof->sizes->values[position] = g_array_index(values, guint64, i);
    if (!try_sizes(proof, position + 1))
      return FALSE;
  }
  return TRUE;
}

static gboolean check_guards(const Proof *proof, const HsSystem *system) {
  if (!proof->design->state->has_replicated_guard || !hs_check_is_on(HS_CHECK_FOR_ANY))
    return TRUE;
  for (guint i = 0; i < system->frames->len; i++) {
    const HsFrame *frame = system->frames->pdata[i];
    HS_FOREACH (HsPart, part, frame->network->parts) {
      if (part->process->stage == HS_NET_IMPLEMENTED && frame->copies[part->index] > 0 &&
          !hs_part_check_guards(proof->analysis, frame, part))
        return FALSE;
    }
  }
  return TRUE;
}

static void report_uncovered(const Proof *proof) {
  HsDiagnostics *sink = &proof->analysis->diagnostics;
  const HsCutOff *cut_off = &proof->cut_off;
  if (cut_off->irregular.source != NULL)
    hs_note(hs_unproved(sink, cut_off->irregular, "unproved.size",
                        _("this depends on a value that is known only when the program runs, in a "
                          "way that cannot be checked for every size")),
            (HsSpan){0},
            _("make the sizes static, or write each count and index as one value plus or minus a "
              "constant"));
  else
    hs_note(hs_unproved(sink, cut_off->first, "unproved.size",
                        _("there are too many combinations of sizes here to check them all")),
            (HsSpan){0}, _("make some of the sizes static, or work them out from one value"));
}

/* Whether each unknown is a configuration value of a design, and so can have any value. */
static gboolean is_certain(const Proof *proof) {
  HS_FOREACH (HsUnknown, unknown, proof->cut_off.unknowns) {
    if (unknown->term->kind != HS_TERM_VARIABLE || unknown->is_position)
      return FALSE;
  }
  return proof->analysis->entry->is_design && proof->options.root->file->is_design;
}

static void choose_sizes(Proof *proof, const GArray *arguments, HsList chosen) {
  HsArena *arena = proof->analysis->arena;
  proof->options.sizes = proof->sizes = HS_NEW(arena, HsSizes);
  *proof->sizes = (HsSizes){
      arguments, chosen, HS_NEW_ARRAY(arena, guint64, chosen.length + 1),
      MIN(proof->options.root->private->largest_index, HS_MOST_INSTANCES / 2) + LARGE_SIZE,
      .coarse = proof->coarse};
}

/* Whether the system is proved with each sum of unknowns taken as one, as for `line ; ; (a + b)`.
 * `guards_fit` is cleared if the guards of a part that only this system has do not fit. */
static gboolean holds_coarsely(Proof proof, const GArray *arguments, gboolean *guards_fit) {
  gboolean lacked_part = proof.cut_off.lacks_part;
  g_autoptr(GArray) simple = g_array_new(FALSE, FALSE, sizeof(HsBound));
  for (guint i = 0; i < arguments->len; i++) {
    if (hs_linear_is_simple(&g_array_index(arguments, HsBound, i).value))
      g_array_append_val(simple, g_array_index(arguments, HsBound, i));
  }
  proof.coarse = TRUE;
  choose_sizes(&proof, simple, (HsList){0});
  g_auto(Attempt) large = flatten(&proof);
  if (large.system->failed)
    return FALSE;
  proof.cut_off = hs_system_find_cut_off(proof.analysis->arena, large.system);
  choose_sizes(&proof, simple, proof.cut_off.unknowns);
  if (proof.cut_off.irregular.source != NULL || !try_sizes(&proof, 0))
    return FALSE;
  if (proof.budget <= 0 || proof.cut_off.irregular.source != NULL || !judge(&proof, &large))
    return FALSE;
  if (lacked_part && *guards_fit)
    *guards_fit = check_guards(&proof, large.system);
  return TRUE;
}

static gboolean verify_way(Proof *proof, const GArray *arguments) {
  proof->cut_off = (HsCutOff){0};
  choose_sizes(proof, arguments, (HsList){0});
  g_auto(Attempt) large = flatten(proof);
  if (large.system->failed)
    return judge(proof, &large);
  proof->cut_off = hs_system_find_cut_off(proof->analysis->arena, large.system);
  large.system->options.certain = proof->options.certain = is_certain(proof);
  gboolean guards_fit = check_guards(proof, large.system);
  if (proof->cut_off.irregular.source != NULL && holds_coarsely(*proof, arguments, &guards_fit))
    return guards_fit;
  if (proof->cut_off.unknowns.length > 0) {
    HsSizes *large_sizes = proof->sizes;
    choose_sizes(proof, arguments, proof->cut_off.unknowns);
    if (!try_sizes(proof, 0))
      return FALSE;
    proof->options.sizes = proof->sizes = large_sizes;
  }
  if ((proof->cut_off.unknowns.length == 0 || proof->cut_off.irregular.source == NULL) &&
      !judge(proof, &large))
    return FALSE;
  gboolean covered = proof->cut_off.irregular.source == NULL &&
                     (proof->budget > 0 || proof->cut_off.unknowns.length == 0);
  if (covered || !hs_check_is_on(HS_CHECK_EVERY_SIZE))
    return guards_fit;
  report_uncovered(proof);
  return FALSE;
}

void hs_level_verify_every_size(HsDesign *design, const HsNetwork *root) {
  Proof proof = {design,
                 design->state->analysis,
                 {.root = root, .with_parts = TRUE, .unknowns = &design->state->unknowns},
                 .budget = WORK_BUDGET};
  HsList ways = hs_level_ways_to_call(design, root);
  HS_FOREACH (GArray, arguments, ways) {
    if (!verify_way(&proof, arguments))
      return;
  }
}
