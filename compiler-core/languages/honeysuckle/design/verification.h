/* A system with the findings of the verifier, and the steps that turn a finding into a breach that
 * a user can read. Private to this folder. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/system.h"

typedef struct {
  HsSystem *system;
  HsFindings *findings;
  gboolean reported; /* Of the sample sizes of one system, only one is reported. */
} HsVerification;

/* breach.c: reports a finding, and marks what it touches at every level. */
HsDesignBreach *hs_breach_report(HsDesign *design, const HsSystem *system,
                                 const HsFinding *finding);

/* schedule.c: searches for a counterexample, and tells what it finds. */
void hs_breach_add_schedule(HsAnalysis *analysis, HsDesignBreach *breach, const HsSystem *system,
                            const HsFinding *finding);

/* fixes.c: offers a fix that removes the breach and adds none. `budget` is how many more nodes and
 * links may be verified in search of fixes. */
void hs_breach_add_fix(HsDesign *design, HsDesignBreach *breach, const HsSystem *system,
                       const HsFinding *finding, gint64 *budget);

/* wording.c. The strings live in `arena`. */
const char *hs_node_name(HsArena *arena, const HsSystem *system, HsNodeId node);
const char *hs_finding_message(HsArena *arena, const HsSystem *system, const HsFinding *finding);
/* The sentence for one or two steps from `*at`, which is moved past them. Sets `subject` to the
 * step that the sentence is about. */
const char *hs_finding_sentence(HsArena *arena, const HsSystem *system, const HsFinding *finding,
                                guint *at, HsStep *subject);
/* Fills in where a step belongs. `other` and `link` may be HS_NO_ID. */
HsDesignStep *hs_step_new(HsArena *arena, const HsSystem *system, HsNodeId node, HsNodeId other,
                          HsLinkId link, const char *sentence);

/* The service one level up that is the same as `service` of `*frame`, which is moved there; or
 * NULL. */
HsNetService *hs_service_outside(const HsFrame **frame, const HsNetService *service);

static inline gboolean hs_design_should_stop(gpointer analysis) {
  return hs_analysis_cancelled(analysis);
}
