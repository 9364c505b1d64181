#include "compiler-core/languages/honeysuckle/verdict.h"

#include "compiler-core/languages/honeysuckle/design/design.h"

static gboolean breaks_a_rule(const HsDesign *design) {
  HS_FOREACH (HsDesignBreach, breach, design->breaches)
    if (breach->diagnostic->severity == HS_ERROR)
      return TRUE;
  return FALSE;
}

static HsVerdict weigh(const HsAnalysis *analysis) {
  if (breaks_a_rule(analysis->design))
    return HS_VERDICT_BREACH;
  if (analysis->diagnostics.errors > 0)
    return HS_VERDICT_UNKNOWN;
  if (analysis->verdict == HS_VERDICT_FREE && analysis->diagnostics.has_gap)
    return HS_VERDICT_UNPROVED;
  return analysis->verdict;
}

static void require_proof(HsAnalysis *analysis) {
  HsDiagnostics *sink = &analysis->diagnostics;
  HS_FOREACH (HsDiagnostic, diagnostic, sink->list)
    if (diagnostic->severity == HS_WARNING && (diagnostic->gap != HS_PROOF_GAP_NONE ||
                                               hs_diagnostic_is(diagnostic, "network.incomplete")))
      hs_diagnostic_escalate(sink, diagnostic);
  if (sink->errors > 0)
    return;
  /* No listed warning says why, as when a program has a process that is only specified. */
  g_autofree char *verdict = hs_design_describe_verdict(analysis);
  hs_error(sink, (HsSpan){analysis->entry->source, 0, 0}, "network.incomplete", "%s", verdict);
}

void hs_settle_verdict(HsAnalysis *analysis) {
  analysis->verdict = weigh(analysis);
  if (analysis->request.require_proof &&
      (analysis->verdict == HS_VERDICT_UNPROVED || analysis->verdict == HS_VERDICT_INCOMPLETE))
    require_proof(analysis);
}
