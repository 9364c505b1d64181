/* The design stage: from syntax trees to the verdict on deadlock. Service, bunch, alternation,
 * chain, port and the four rules are the manual's words (docs/designs.md, docs/rules.md). The code
 * adds these:
 *
 *   level    One network of a hierarchy, with its interface and its `parallel`: an HsNetwork.
 *            A place in an alternation, as in HsNetBunch.level, is a priority level.
 *   part     A member of a `parallel`: an HsPart. The process that it runs is another level.
 *   link     One dependency, `S > T`.
 *   system   A level and all the levels beneath it, flattened into one digraph for the verifier.
 *   finding  What the verifier reports, as ids in that digraph.
 *   breach   A finding in the program's own names, with its explanation.
 *
 * In the manual's Library, `main` has the link Borrow > Catalogue and the parts `desk` and
 * `archive`. Their levels say Borrow > Members; Catalogue and Catalogue > Disk. The system of
 * `main` has four nodes, Borrow, Members, Catalogue and Disk, and the three links of the inner
 * levels, which replace the one in `main`.
 *
 * The work is done in this order:
 *
 *   hs_design_build
 *     reads each level (network.h)                       build.c, elements.c, ports.c
 *     finds what each replication multiplies             copies.c
 *     wires the parts to the services (wiring.h)         wiring.c, instance.c
 *     checks interfaces, and each level by itself        interfaces.c, verify.c, feedback.c
 *   hs_design_add_implicit_client
 *     is how refinement adds what only the code shows    design.c
 *   hs_design_verify
 *     flattens each system (system.h)                    counts.c, shorten.c, flatten.c, attach.c
 *     says who takes turns, and who the real clients are seats.c, clients.c
 *     applies the rules                                  verify.c
 *     does so at every size (linear.h)                   sizes.c, cut-off.c, callers.c
 *     compares the code's ports with their instances     uses.c, guards.c
 *     explains each breach (verification.h)              breach.c, wording.c, schedule.c, fixes.c
 *
 * Everything belongs to the analysis's arena. */
#pragma once

#include "compiler-core/languages/honeysuckle/context.h"
#include "compiler-core/languages/honeysuckle/design/wiring.h"
#include "verifier/verifier.h"

/* The stage after hs_check(): sets the context's `design`. */
void hs_design_build(HsAnalysis *analysis);
/* The last stage: judges the design by the rules, and sets the context's `verdict`. */
void hs_design_verify(HsAnalysis *analysis);

/* Part of an explanation, or of a schedule. */
typedef struct {
  const char *sentence;
  const HsNetwork *network;    /* The level to which `span` and the rest belong. */
  const HsNetService *service; /* The service that acts or waits; NULL for a pure client. */
  const HsNetService *target;  /* What `service` opens, finishes or waits for; or NULL. */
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
  HS_OUTCOME_SAFE,      /* The rule refuses services that would not deadlock. */
} HsBreachOutcome;

/* One breach of a rule, with all that a diagnostic or a diagram shows of it. */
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
  HsList schedule; /* HsDesignStep */
  /* With its fix, if it has one. It is a warning while the breach is only suspected. */
  const HsDiagnostic *diagnostic;
} HsDesignBreach;

/* FALSE while it is only suspected. */
static inline gboolean hs_breach_is_certain(const HsDesignBreach *breach) {
  return breach->diagnostic->severity == HS_ERROR;
}

struct HsDesign {
  HsList networks;    /* HsNetwork: the analysed file's in the order written, then imported ones. */
  HsNetwork *entry;   /* The entry process's, or the bare network; or NULL. */
  HsList breaches;    /* HsDesignBreach */
  HsList missing;     /* HsNetwork: components that are only specified. */
  gboolean has_turns; /* Some service is synchronized. */
  struct HsDesignState *state; /* Private. */
};

/* The level to draw for a caret in the analysed file: the innermost around it with a network or a
 * `parallel`; for a process with neither, the first that it is a part of, else its own interface;
 * elsewhere, hs_design_main_network. */
HsNetwork *hs_design_network_at(const HsDesign *design, guint offset);

/* The entry if it has a network, else the last level that has one, else the entry; or NULL. */
HsNetwork *hs_design_main_network(const HsDesign *design);

/* The level of the process of this name, or NULL. */
HsNetwork *hs_design_find_network(const HsDesign *design, const char *name);

/* What a service's definition comes to, through any references; or NULL. */
const HsProcess *hs_design_protocol(const HsDefinition *definition);
/* Whether they have one protocol, and are known to give it the same values. */
gboolean hs_design_same_protocol(const HsDefinition *one, const HsDefinition *other);

/* The level whose `item`, `process`, `composition` or `parallel` this is, or NULL. */
HsNetwork *hs_design_network_of(const HsDesign *design, gconstpointer node);

/* The verdict in one sentence, which names what an incomplete design lacks. Free it. */
char *hs_design_describe_verdict(const HsAnalysis *analysis);

/* One service that an implicit client consumes. */
typedef struct {
  const HsBinding *port; /* A client port. It may appear in several groups. */
  const HsNetService
      *service; /* In place of `port`: one that the part feeds back without a port. */
  guint group;  /* Uses in one group overlap. In rising order. */
  gboolean interleaved;
  HsSpan span; /* In the file of part->process. */
} HsUse;

typedef enum {
  HS_IMPLICIT_PURE_CLIENT, /* A pure client: a component of its own, which nobody consumes. */
  HS_IMPLICIT_CLAUSE, /* A `quiet` or timing clause: a priority level of its own in the alternation
                       * of the service of `port`, just below it (just above, if `above`). */
  HS_IMPLICIT_LINKS,  /* More links of the service of `port`, in sequence with the declared. */
  /* No client, but word that the service of `port` can be withdrawn while lower clauses finish. */
  HS_IMPLICIT_WITHDRAWN,
} HsImplicitClientKind;

/* Code in a part that consumes services, though no line of the network shows it. A philosopher that
 * provides nothing and picks up two forks is one: a pure client with two overlapping uses. */
typedef struct {
  HsImplicitClientKind kind;
  const HsBinding *port; /* A provider port. NULL for a pure client, and for a clause of a `when`
                          * that provides nothing: such clauses of one part and `alternation` make
                          * one component, highest first. */
  const HsNetService *service; /* In place of `port`, as in an HsUse. */
  gboolean above;
  guint alternation;
  const char *name; /* For messages: "thinker", "the quiet clause of lift". */
  HsSpan span;      /* In the file of part->process. */
  const HsUse *uses;
  guint n_uses;
  gboolean tentative; /* A breach that needs this client is only suspected: see HsProofGap. */
} HsImplicitClient;

/* Copies `client` and its uses. Flattening adds the client for each copy of the part. */
void hs_design_add_implicit_client(HsDesign *design, HsPart *part, const HsImplicitClient *client);

/* Likewise, for all that keeps the service of `port` (or `service`) waiting, in groups of one or
 * two uses. Flattening adds a link for each use that the declared links do not show for some copy.
 */
void hs_design_add_response(HsDesign *design, HsPart *part, const HsImplicitClient *response);

/* Records that the code has a wait which the rules cover, but a search of the digraphs does not
 * show. No breach is then said to be harmless. */
void hs_design_note_hidden_wait(HsDesign *design);

/* The origin of each node and link of a flattened digraph. */
typedef struct {
  const HsNetwork *network;
  const HsNetService *service; /* NULL for an implicit client. */
  const HsNetLink *link;       /* NULL for a node, and for an implicit client's link. */
  const HsPart *part;          /* For an implicit client. */
  HsSpan span;
} HsDesignOrigin;

/* A level and all beneath it, as one digraph of instances. */
typedef struct HsSystem HsSystem;

/* Flattens `root`, with its implicit clients, whatever rules it breaks. With `exact`, no long
 * replication is shortened. Sizes that are not static are those of a breach, if there is one, and
 * otherwise small. NULL,
 * with `error` set, if a level has errors of other kinds or the system is too large. The result
 * borrows the design. */
HsSystem *hs_design_flatten(const HsDesign *design, const HsNetwork *root, gboolean exact,
                            GError **error);
void hs_system_free(HsSystem *system);
const HsDigraph *hs_system_digraph(const HsSystem *system);
/* "Length = 3": what was taken for the sizes that are not static; or NULL. Free it. */
char *hs_system_describe_sizes(const HsSystem *system);

/* "Till", "Stage:2", "Cache of front". Free it. */
char *hs_system_node_name(const HsSystem *system, HsNodeId node);

/* A move as a sentence, in lower case and with no full stop, and its place. Free it. */
char *hs_system_describe_move(const HsSystem *system, const HsMove *move, HsSpan *span);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsSystem, hs_system_free)
