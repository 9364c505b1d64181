/* What the passes of hs_verify() share. The first passes apply the four rules as the manual words
 * them (circuits.c, meeting.c, crossing.c), and the last looks for any cycle of waiting
 * (waiting.c). If they find nothing, turns.c adds the waits at synchronized services.
 *
 * Each breach "blames" one link or more. A pass then goes on without those links, so that what it
 * finds next is independent, and the last pass leaves out all that the others blamed, so that no
 * fault is reported twice. */
#pragma once

#include "compiler-core/base/graph.h"
#include "verifier/shape.h"

typedef enum {
  HS_BLAME_CIRCUIT = 1 << 0, /* Without these links, the digraph has no circuit. */
  HS_BLAME_FEEDBACK = 1 << 1,
  HS_BLAME_MEETING = 1 << 2,
  HS_BLAME_CROSSING = 1 << 3,
} HsBlame;

typedef struct {
  HsGraphShape shape;
  guint8 *blame;    /* HsBlame, by link. */
  guint8 *feedback; /* By link. */
  GArray *breaches; /* HsFinding */
  GHashTable *told; /* The set of origins of each breach, as GBytes. */
  GArray *steps;    /* HsStep: the breach being told. */
  guint path_start; /* Where its current path starts in `steps`. */
  gint64 allowance; /* The work left to this pass, once the design is known to be refused. */
  guint64 extra_work;
  guint64 unpolled;
  gboolean partial;
  gboolean stopped;
  HsStopFunc stop;
  gpointer stop_data;
} HsRules;

/* Accounts for work. FALSE means that the pass must give up. */
gboolean hs_rules_spend(HsRules *rules, guint64 work);

/* A breach is told a link at a time; the steps within a component are filled in. */
void hs_rules_add_step(HsRules *rules, HsStepKind kind, HsLinkId link);
void hs_rules_start_second_path(HsRules *rules);
void hs_rules_close_cycle(HsRules *rules);
void hs_rules_report(HsRules *rules, HsBreachKind kind, guint rule);
gboolean hs_rules_steps_use_feedback(const HsRules *rules);

/* Gives `func` independent cycles until none is left. It must remove a vertex of each. */
void hs_rules_drain_cycles(HsRules *rules, const HsGraph *arcs, HsCycleFunc func, gpointer data);

/* The passes. */
typedef struct HsReach HsReach;
void hs_find_circuits(HsRules *rules);
void hs_find_meetings(HsRules *rules, const HsReach *reach);
void hs_find_crossings(HsRules *rules, const HsReach *reach);
void hs_find_waiting(HsRules *rules);
void hs_find_turns(HsRules *rules);

/* The graph of waiting.c, not yet sealed, with room for `n_more` real vertices after these two of
 * each link. */
#define HS_WAIT_DOWN(link) (2 * (link))
#define HS_WAIT_UP(link) (2 * (link) + 1)
HsGraph *hs_waiting_arcs(const HsGraphShape *shape, guint32 n_more);

/* Appends a step by `link` to a path of HsStep that starts at `path_start`, after any step that is
 * needed to reach it within a process. */
void hs_steps_add(GArray *steps, guint path_start, const HsDigraph *graph, HsStepKind kind,
                  HsLinkId link);
/* Adds any step that is needed to end the path where it starts. */
void hs_steps_close(GArray *steps, const HsDigraph *graph);

/* Marks each node that shares a cycle of waiting, however long, with a link of the breach. */
void hs_mark_waiting_with(const HsDigraph *graph, const HsFinding *breach, guint8 *nodes);
