/* The walker: an abstract interpreter that proves that one process keeps to its protocols.
 *
 * A *walk* runs the process along all of its paths at once. At each point of the code it has a set
 * of states (state.h), each of which says how far every open service has got (continuation.h). Each
 * communication must be one that its service allows next, in every state. States that agree are
 * merged, and a loop is walked until the states at its head stop changing.
 *
 * A service can branch on a value that was communicated, here its Boolean `more`:
 *
 *     the service Ask                 a client
 *       receive more                    send b to Ask             (1)
 *       if                              if
 *         is more                         is b
 *           send a Natural                  receive n from Ask    (2)
 *         otherwise                       otherwise
 *           skip                            skip                  (3)
 *
 * At (1) the state forks: in one Ask is open and b is true, and in the other Ask is complete and b
 * is false. What each knows of b (knowledge.h) lets only the first reach (2), and only the second
 * (3), so the client is accepted. Most processes need no such knowledge, so refine.c first tries a
 * cheaper walk without it. A process with certain rare paths is walked once more: see strict.h.
 *
 * The unit that is walked is a *level*: an HsNetwork of the design, here one that stands for a
 * sequential process. A walker is used for one walk, and then holds its results. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/annotations.h"
#include "compiler-core/languages/honeysuckle/refine/state.h"
#include "verifier/checks.h"

typedef struct HsAlternation HsAlternation;
typedef struct HsProbe HsProbe;
typedef struct HsSentinelWalk HsSentinelWalk;

/* How precise, and so how costly, a walk is. */
typedef struct {
  gboolean tracks_values;
  /* While a session is open, states in different iterations of a counted loop are not merged. */
  gboolean unrolls;
  /* The set of communications that start a new session where they could also continue one that the
   * client has left; or NULL. */
  GHashTable *restarts;
  gboolean strict;            /* See strict.h. */
  gboolean widens_parameters; /* Those of services may be outside their classes: see values.c. */
  HsSentinelWalk *sentinel;   /* See sentinel.h. Almost always NULL. */
} HsStrategy;

typedef struct {
  HsList slots;   /* HsSlot: those of the level's ports in order, then any that are fed back. */
  HsSlot **by_id; /* The slot of each port in scope, by HsPort.id. All NULL between walks. */
} HsWalkPorts;

/* The stretch of HsWalkFindings.whens that the earlier items of a sequence have entered. */
typedef struct HsEarlier {
  guint from, to;
  const struct HsEarlier *outer; /* The same for the sequence around it, or NULL. */
} HsEarlier;

/* Where in the code the walk is. Each construct restores what it changes here. */
typedef struct {
  HsAlternation *alternation; /* The innermost `when`, or NULL. */
  const HsClause *response;   /* The clause of it that the walk is in. */
  const HsProcess *next;      /* What follows in a sequence, within that clause; or NULL. */
  const HsEarlier *earlier;   /* For the innermost sequence, or NULL. */
  guint watched_response; /* The number of the innermost walk of a clause that can be abandoned. */
  const HsTerm *instance; /* The port's index in the innermost guard that has one, or NULL. */
  const HsTerm *callers_instance; /* What that was on entering the innermost callee. */
  HsList preemptible;             /* HsSymbol: the objects that a higher clause may change. */
  HsList passed_ports; /* HsPort: those of the innermost callee, and of its recursions in line. */
  guint call_depth;    /* Of calls to processes that are defined as items. */
  guint loops;         /* The repetitions around the walk. */
  guint turns;         /* Those within the innermost `when`, and the recursive calls there. */
  guint nesting;       /* Of hs_walk(), which has to fit the C stack. */
  guint bits_used;     /* Of HsState.disabled, by the enclosing alternations. */
} HsWalkScope;

/* The search for the fixed point of a recursive process: see call.c. */
typedef struct {
  gboolean active;
  gboolean changed; /* Some summary has grown in this round. */
  guint round;
} HsWalkRecursion;

/* Tables that exist only during the walk. */
typedef struct {
  GHashTable *continuations; /* The set of interned HsContinuations. */
  GHashTable *by_node;       /* Regions, offers and fed-back slots, by what each stands for. */
  GHashTable *summaries;     /* From a process's symbol, to the HsList of its summaries. */
  GHashTable *offered;       /* From a clause, or else a slot, to a chain of HsOffered. */
  guint watched_responses;   /* How many such walks there have been. */
} HsWalkCaches;

/* Counts that grow as the walk passes a place where the process may end: see skipping.h. */
typedef struct {
  guint offers;        /* That wait for a client; for a `when`, see hs_skipping_when(). */
  guint endless_loops; /* In which services are provided. */
  guint idle_turns;    /* Of a loop or a recursion, that begin with no provided service open. */
} HsServing;

/* A visit to a `when` that serves no client, and has only guards that communicate. */
typedef struct {
  const HsProcess *when;
  HsList slots;         /* HsSlot: those of its guards, but for devices and what is fed back. */
  gboolean comes_again; /* The process may have been there before. */
} HsClientWhen;

/* What the walk has found out about the process. */
typedef struct {
  HsAnnotations annotations;
  HsList regions;                     /* HsRegion */
  HsList offers;                      /* HsOffer */
  HsList withdrawals;                 /* HsWithdrawal */
  gboolean has_end;                   /* Some path comes to the end of the process. */
  gboolean has_parallel;              /* The walk has met a `parallel`. */
  gboolean ends_before_final_request; /* One does so without HsState.made_final_request. */
  HsServing serving;
  gboolean serves_repeatedly; /* One of those offers is in a loop or a recursion. */
  HsList skips;               /* Private to skipping.c. */
  HsList whens;               /* HsProcess: see hs_when_comes_again(). */
  HsList client_whens;        /* HsClientWhen */
  /* Each of these may be absent. */
  HsSpan offer_after_closing; /* An offer to which the process can come with its services closed. */
  HsSpan dead_guard; /* A guard that may never occur, in a `when` that nothing else ends. */
  HsList recursions; /* HsSymbol: the recursive items that were walked as callees. */
} HsWalkFindings;

/* Whether the walk has succeeded, and if not, what might make another succeed. */
typedef struct {
  guint64 fuel;           /* How much more work the walk may do. */
  gboolean stopped;       /* By a refusal, an error from an earlier stage, or cancellation. */
  HsDiagnostics problems; /* The refusal, if there is one. */
  gboolean must_repeat;   /* A port was closed too soon, so the walk is void: see closing.h. */
  const HsProcess *restart_candidate; /* A communication to try in HsStrategy.restarts. */
  gboolean saw_counts; /* A service has a counted loop or a parameter, so unrolling may help. */
  gboolean parameter_may_not_fit; /* A service's, so the strict walk `widens_parameters`. */
  gboolean asked[HS_N_CHECKS];    /* The checks for which hs_is_strict() has been asked. */
  gboolean needs_strict;          /* There is one. */
  gboolean passed_device; /* It has met a `parallel` with a port of the Environment that the process
                             lacks, or has only to lend. */
} HsWalkStatus;

struct HsWalker {
  HsAnalysis *analysis;
  HsRefinement *refinement; /* What the walks of other levels have found. */
  HsArena *arena;
  const HsNetwork *level;
  HsStrategy strategy;
  HsFormulaPool *pool; /* NULL unless the walk tracks values. */
  HsProbe *probe;      /* NULL unless the walk is for the editor. */

  HsWalkPorts ports;
  HsWalkScope scope;
  HsWalkRecursion recursion;
  HsWalkCaches caches;
  HsWalkFindings found;
  HsWalkStatus status;
};

/* The arena owns the walker. `by_port` has a NULL for every port of the program; walkers that run
 * one after another may share it. */
HsWalker *hs_walker_new(HsAnalysis *analysis, HsArena *arena, const HsNetwork *level,
                        HsSlot **by_port);
void hs_walker_run(HsWalker *walker, HsStrategy strategy);

/* One more walk of a level that has been proved: strict, and with values. NULL if it fails. */
const HsWalker *hs_walk_with_values(HsAnalysis *analysis, HsArena *arena, const HsNetwork *level,
                                    HsSentinelWalk *sentinel);

/* Whether to apply a check that only a strict walk makes. Ask only where the answer matters, since
 * a walk that has asked is followed by a strict one. */
gboolean hs_is_strict(HsWalker *walker, HsProofCheck check);

/* Whether all that the walk finds wrong is only suspected, and so is refused only if a run fails.
 * Such programs must go on compiling: a recursion in line that is a component and declares ports,
 * and a process whose walk has `passed_device`. */
gboolean hs_walker_only_suspects(const HsWalker *walker);

/* Records why the process is refused, with the path to `state` (which may be NULL), and stops the
 * walk. Only the first refusal is kept, but the result can always be given notes. */
HsDiagnostic *hs_refuse(HsWalker *walker, const HsState *state, HsSpan span, const char *code,
                        const char *format, ...) G_GNUC_PRINTF(5, 6);

/* Pays for one unit of work, and refuses the process at `span` if the fuel has run out. FALSE if
 * the walk has stopped, for that or any other reason. */
gboolean hs_spend_fuel(HsWalker *walker, HsSpan span);
