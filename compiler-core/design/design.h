/* From syntax trees to a verdict.
 *
 *   hs_design_build   reads each level (network.h) and wires each `parallel` (wiring.h);
 *   hs_design_add_conduct  lets refinement add what only the code shows;
 *   hs_design_verify  expands and flattens each system into a service digraph, applies the rules,
 *                     and explains each breach.
 *
 * Everything belongs to the analysis's arena. */
#pragma once

#include "compiler-core/design/wiring.h"

typedef struct HsAnalysis HsAnalysis;
typedef struct HsDigraph HsDigraph;

/* Part of an explanation, or of a schedule. */
typedef struct {
  const char *sentence;
  const HsNetwork *network;    /* The level to which `span` and the rest belong. */
  const HsNetService *service; /* The one that acts or waits; NULL for a pure client. */
  const HsNetService *target;  /* The one that it opens, finishes or waits for; or NULL. */
  const HsNetLink *link;       /* NULL if no declared link is concerned. */
  const HsPart *part;          /* The pure client, or NULL. */
  HsSpan span;
  HsList active;  /* In a schedule: each HsNetService, at any level, active after this step. */
  HsList open;    /* In a schedule: each HsNetLink, at any level, open after this step. */
  HsList waiting; /* In a schedule: each HsNetLink on which its service is waiting. */
} HsDesignStep;

typedef enum {
  HS_OUTCOME_UNDECIDED, /* The search stopped at its limit, or was not made. */
  HS_OUTCOME_DEADLOCK,  /* `schedule` leads into deadlock. */
  HS_OUTCOME_SAFE,      /* The rule refuses a design that would not deadlock. */
} HsBreachOutcome;

typedef struct {
  guint rule; /* 1 to 4. */
  const char *message;
  const HsNetwork *network; /* Where it is reported. */
  HsSpan span;
  HsList steps;    /* HsDesignStep: the cycle. */
  HsList services; /* HsNetService, at every level that it touches. */
  HsList links;    /* HsNetLink, likewise. */
  HsList parts;    /* HsPart: pure clients in it, and sub-components that it passes through. */
  HsBreachOutcome outcome;
  HsList schedule;       /* HsDesignStep */
  const char *fix_title; /* NULL if there is no fix. Its edits are in the analysed file. */
  const HsEdit *fix_edits;
  guint n_fix_edits;
} HsBreach;

typedef enum {
  HS_DESIGN_EMPTY,      /* There is no network. */
  HS_DESIGN_UNCHECKED,  /* Other errors kept the rules from being applied to all of it. */
  HS_DESIGN_BREACH,     /* A rule is broken. */
  HS_DESIGN_INCOMPLETE, /* No breach so far, but see `missing`. */
  HS_DESIGN_FREE,       /* It cannot deadlock. */
} HsDesignVerdict;

typedef struct HsDesign {
  HsList networks;  /* HsNetwork: the analysed file's in the order written, then imported ones. */
  HsNetwork *entry; /* The entry process's, or the bare network; or NULL. */
  HsList breaches;  /* HsBreach */
  HsList missing;   /* HsNetwork: components that are only specified. */
  HsDesignVerdict verdict;
  struct HsDesignState *state; /* Private. */
} HsDesign;

/* Both report to the analysis's diagnostics. hs_design_build sets analysis->design. */
void hs_design_build(HsAnalysis *analysis);
void hs_design_verify(HsAnalysis *analysis);

/* The level to draw for a caret in the analysed file: the innermost around it with a network or a
 * `parallel`; for a process with neither, the first that it is a part of, else its own interface;
 * elsewhere, hs_design_main_network. */
HsNetwork *hs_design_network_at(const HsDesign *design, guint offset);

/* The entry if it has a network, else the last level that has one, else the entry; or NULL. */
HsNetwork *hs_design_main_network(const HsDesign *design);

/* The level of the process of this name, or NULL. */
HsNetwork *hs_design_find_network(const HsDesign *design, const char *name);

/* The level whose `item`, `node` or `parallel_node` this is, or NULL. */
HsNetwork *hs_design_network_of(const HsDesign *design, const HsNode *node);

/* The verdict in one sentence, which names what an incomplete design lacks. Free it. */
char *hs_design_describe_verdict(const HsDesign *design);

/* What the code of a part consumes, where no network statement shows it. */
typedef struct {
  const HsBinding *port; /* A client port. It may appear in several groups. */
  guint group;           /* Uses in one group overlap. In rising order. */
  gboolean interleaved;
  HsSpan span; /* In the file of part->process. */
} HsUse;

typedef enum {
  HS_CONDUCT_CLIENT, /* A pure client: a component of its own, which nobody consumes. */
  HS_CONDUCT_CLAUSE, /* A `quiet` or timing clause: a level of its own in the alternation of the
                      * service of `port`, just below it (just above, if `above`). */
  HS_CONDUCT_LINKS,  /* More links of the service of `port`, in sequence with the declared. */
} HsConductKind;

typedef struct {
  HsConductKind kind;
  const HsBinding *port; /* A provider port. NULL for a client, and for a clause of a `when` that
                          * provides nothing: such clauses of one part and `alternation` make one
                          * component, highest first. */
  gboolean above;
  guint alternation;
  const char *name; /* For messages: "thinker", "the quiet clause of lift". */
  HsSpan span;      /* In the file of part->process. */
  const HsUse *uses;
  guint n_uses;
} HsConduct;

/* Copies `conduct` and its uses. It then counts for each copy of the part. */
void hs_design_add_conduct(HsDesign *design, HsPart *part, const HsConduct *conduct);

/* The flattened whole beneath `root`, with its conducts, whatever rules it breaks. Nodes have the
 * names that messages use. With `exact`, no long replication is shortened. The digraph belongs to
 * the design. NULL, with `error` set, if the design has errors of other kinds or is too large. */
const HsDigraph *hs_design_flatten(HsDesign *design, const HsNetwork *root, gboolean exact,
                                   GError **error);

/* Where a node or link of such a digraph was written. */
typedef struct {
  const HsNetwork *network;
  const HsNetService *service; /* NULL for a conduct. */
  const HsNetLink *link;       /* NULL for a node, and for a conduct's link. */
  const HsPart *part;          /* For a conduct. */
  const HsTree *tree;          /* The file of `span`. */
  HsSpan span;
} HsDesignOrigin;
