/* A system with the findings of the verifier, and the steps that turn a finding into a breach that
 * a user can read. Private to this folder. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/system.h"

typedef struct {
  HsSystem *system;
  HsFindings *findings;
  gboolean reported; /* Of the sample sizes of one system, only one is reported. */
} HsVerification;

/* verify.c: keeps a system and its findings, which it takes over, for their breaches to be
 * reported. */
void hs_design_keep_breaches(HsDesign *design, HsSystem *system, HsFindings *findings);

/* The sizes at which to verify a system: each combination of one value for each unknown. */
typedef struct {
  HsList unknowns;  /* HsUnknown */
  HsList values;    /* For each, a GArray of guint64. */
  guint64 small;    /* No constant in a count or an index can make up for a value above this. */
  HsSpan first;     /* A count or an index that has an unknown. */
  HsSpan irregular; /* If present, it keeps these sizes from standing for all. */
  gboolean
      lacks_part; /* Some part has no copy at the size that was surveyed, but may at another. */
} HsCutOff;

/* cut-off.c. The system has been flattened with sizes, and has not failed. */
HsCutOff hs_system_find_cut_off(HsArena *arena, const HsSystem *system);
/* A count or an index of the system, at one of the sizes of `cut_off`, for which those sizes are
 * not enough; or no span. */
HsSpan hs_cut_off_find_gap(const HsCutOff *cut_off, const HsSystem *system);

/* sizes.c: verifies a root with the values that its callers give, and at every size that is left
 * unknown. It reports the first problem that it finds. */
void hs_level_verify_every_size(HsDesign *design, const HsNetwork *root);

/* breach.c: says for which sizes the diagnostic holds, if they are not static. */
void hs_note_sizes(HsDiagnostic *diagnostic, const HsSystem *system);

/* What a search has shown of a finding. */
/* stand-ins.c: warns if the turns of a design would not be proved in its plainest program. */
void hs_level_verify_with_stand_ins(HsDesign *design, const HsNetwork *root, guint64 sample);

typedef enum {
  HS_EVIDENCE_NONE,
  HS_EVIDENCE_DEADLOCK,      /* A schedule of the most general implementation ends in this cycle. */
  HS_EVIDENCE_SERVICES_SAFE, /* The services that it concerns cannot deadlock among themselves. */
  HS_EVIDENCE_CODE_SAFE,     /* The whole program cannot deadlock. */
} HsEvidence;

/* breach.c: reports a finding, and marks what it touches at every level. */
HsDesignBreach *hs_breach_report(HsDesign *design, const HsSystem *system, const HsFinding *finding,
                                 HsEvidence evidence);

/* schedule.c: searches for a counterexample, if `may_search`, and then reports the finding in the
 * light of that. */
HsDesignBreach *hs_breach_explain(HsDesign *design, HsSystem *system, const HsFinding *finding,
                                  gboolean may_search);

/* fixes.c: offers a fix that removes the breach and adds none. `budget` is how many more nodes and
 * links may be verified in search of fixes. */
void hs_breach_add_fix(HsDesign *design, HsDesignBreach *breach, const HsSystem *system,
                       const HsFinding *finding, gint64 *budget);

/* wording.c. The strings live in `arena`. */
const char *hs_node_name(HsArena *arena, const HsSystem *system, HsNodeId node);
/* The step at which a cycle waits for a service that is withdrawn, or NULL. */
const HsStep *hs_finding_withdrawal(const HsSystem *system, const HsFinding *finding);
const char *hs_finding_message(HsArena *arena, const HsSystem *system, const HsFinding *finding,
                               HsEvidence evidence);
/* What to change so that a finding that is only suspected is proved not to happen. */
const char *hs_finding_way_out(HsArena *arena, const HsSystem *system, const HsFinding *finding);
/* The sentence for one or two steps from `*at`, which is moved past them. Sets `subject` to the
 * step that the sentence is about. */
const char *hs_finding_sentence(HsArena *arena, const HsSystem *system, const HsFinding *finding,
                                HsEvidence evidence, guint *at, HsStep *subject);
/* Fills in where a step belongs. `other` and `link` may be HS_NO_ID. */
HsDesignStep *hs_step_new(HsArena *arena, const HsSystem *system, HsNodeId node, HsNodeId other,
                          HsLinkId link, const char *sentence);

static inline gboolean hs_design_should_stop(gpointer analysis) {
  return hs_analysis_cancelled(analysis);
}
