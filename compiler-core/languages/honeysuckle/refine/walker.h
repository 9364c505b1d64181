/* What the files of this folder share.
 *
 * A process is followed along all of its paths at once. A state says where each port stands in its
 * protocol; states that agree on that are merged, so loops come to a fixed point. A protocol that
 * branches on a value forks the state, and what each fork knows then rules out paths in the code.
 * Most processes need no such knowledge, so each is first tried without it.
 *
 * A communication is compiled once, whatever states reach it. Where it cannot tell that its service
 * is over, the port is closed at the next process at which no state needs it open. Those places are
 * found by walking again whenever one turns out to be wrong. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/languages/honeysuckle/refine/knowledge.h"
#include "compiler-core/languages/honeysuckle/refine/refine.h"

#include <glib/gi18n-lib.h>

typedef struct HsWalker HsWalker;
typedef struct HsActor HsActor;

/* A port of the process that is being followed, by whatever names it is passed on. */
typedef struct {
  const HsPort *port;
  const HsPort *local; /* Its name in the routine of depth `depth`. */
  guint depth;
  guint uses;
  guint index;        /* Among the walker's slots. */
  HsList selective;   /* HsSelective */
  HsList heirs;       /* HsNetPort: those of the parallels within the process that stand for it. */
  HsSpan needs_plain; /* Where the code would be wrong for an array of ports. */
  HsSpan needs_array; /* Where it would be wrong for anything else. */
} HsSlot;

typedef struct {
  const HsProcess *step; /* In the service. */
  HsSpan span;           /* Of the guard that waits for it. */
} HsSelective;

typedef enum {
  HS_PLACE_DO,      /* The process `node`. */
  HS_PLACE_CHOICE,  /* The `if` `node`, whose conditions have all failed. */
  HS_PLACE_ITEMS,   /* The list `node` of a sequence, from `index`. */
  HS_PLACE_CLAUSES, /* The list `node` of a repetition, from `index`. */
  HS_PLACE_AGAIN,   /* The end of a turn of the repetition `node`. */
  HS_PLACE_NEXT,    /* The end of a turn of the replication `node`. */
  HS_PLACE_RETURN,  /* From a recursive service. */
  HS_PLACE_CUT,     /* Stands for the rest, while a recursive process is followed. */
} HsPlaceKind;

/* What is left of a service; NULL if it is complete. Each exists once. */
typedef struct HsProtocolRest {
  HsPlaceKind kind;
  guint index;
  gconstpointer node;
  const struct HsProtocolRest *rest;
  guint depth;
} HsProtocolRest;

typedef enum {
  HS_STANDING_OPEN,
  HS_STANDING_STALE, /* Complete, but the running program may not know it. */
  HS_STANDING_LEFT,  /* The client has left at the choice `at`. */
} HsStanding;

/* Places passed, the latest first. */
typedef struct HsTrail {
  gconstpointer node;
  const HsPort *port;
  HsSpan span;
  const struct HsTrail *earlier;
} HsTrail;

typedef struct {
  HsSlot *slot;
  const HsProtocolRest *at;
  HsStanding standing;
  const HsTerm *instance;
  gboolean moved; /* A variable in `instance` has changed since. */
  guint depth;    /* Of the routine that opened it. */
  HsSpan since;
  const HsTrail *trail; /* Since it was left. */
  /* A hash of the replications that have run out on the way to `at`. The process has yet to leave
   * its own loops, so this keeps the state apart from one that came another way. */
  guint exhausted;
  /* The last communication that was read as going on with it, but could have started it afresh. */
  const HsProcess *doubt;
} HsSession;

typedef struct {
  HsActor *actor;
  guint64 disabled;      /* A bit for some clauses and alternations: see alternation.c. */
  gboolean clients_gone; /* An alternation has ended for want of them. */
  guint count;
  const HsSession *sessions; /* Ordered by slot, and never changed. */
  const HsTrail *path;       /* The clauses that one path to it has taken. */
  guint joins;
  HsKnowledge known; /* With no beliefs if knowledge is not in use. */
} HsState;

/* Of HsState. A function that takes one and returns another consumes the first. */
typedef GPtrArray HsStates;

typedef struct {
  HsSlot *slot;
  HsSpan span;
  HsSpan across; /* A communication of the provided service, while it is open; or absent. */
} HsConsumed;

typedef struct {
  HsSlot *first, *second;
  HsSpan span;
} HsOverlap;

typedef enum {
  HS_ACTOR_RESPONSE, /* To the service of `slot`. */
  HS_ACTOR_OUTSIDE,  /* The start of the process, or what follows an alternation. */
  HS_ACTOR_BETWEEN,  /* Another clause of an `if` that offers services. */
  HS_ACTOR_CLAUSE,   /* Another clause of an alternation. */
} HsActorKind;

/* A stretch of code, as the design sees it. */
struct HsActor {
  HsActorKind kind;
  HsSlot *slot;
  const HsClause *clause;
  gboolean delays; /* Services are offered after it. */
  HsList consumed; /* HsConsumed */
  HsList overlaps; /* HsOverlap */
};

#define HS_UNCOUNTED G_MAXUINT64

typedef struct HsOffered {
  HsSlot *slot; /* NULL for a clause that provides nothing. */
  HsActor *actor;
  const HsClause *clause;        /* In an alternation; else NULL. */
  const HsProcess *construction; /* The `when`, the `if`, or the one communication. */
  guint64 copies;                /* How often it is replicated; 0 if it is not. */
  const HsProcess *disabled_by;
  gconstpointer offer;
  struct HsOffered *namesake; /* Another for the same clause, or with no clause the same slot. */
} HsOffered;

/* What an idle provider offers at one place: HsOffered, highest first. */
typedef struct {
  const HsProcess *construction;
  HsList entries;
} HsOffer;

/* What is known of the nodes of the program. The tables are all keyed by a node. */
typedef struct {
  GHashTable *turns;    /* HsTurn */
  GHashTable *closings; /* HsList of HsClosing */
  GHashTable *held;     /* HsList of HsPort: those that some state needs open there. */
  GHashTable *going_on; /* The communications after which a service may not be complete. */
} HsFacts;

enum {
  HS_MAY_START = 1 << 0,
  HS_MAY_FOLLOW = 1 << 1,
  HS_MAY_GO_ON = 1 << 2,
  HS_TAKEN_AS_LAST = 1 << 3,
  HS_MAY_BE_OPTIONAL = 1 << 4,
  HS_MAY_BE_PLAIN = 1 << 5, /* Not optional. */
  HS_MAY_START_STALE = 1 << 6,
  HS_IS_EVENT = 1 << 7,
};

typedef struct {
  guint may;
  HsClass *message;
} HsTurn;

enum { HS_STARTS_BUNCH = 1, HS_JOINS_BUNCH };

struct HsRefinement {
  HsFacts facts;       /* Of its turns, only `may` is kept. */
  GHashTable *bunches; /* From a clause, to one of the above. */
  gboolean careful;    /* Some port has to be closed, so `held` is kept. */
};

typedef struct HsAlternation HsAlternation;

/* How hard a walk tries. */
typedef struct {
  gboolean knows;
  gboolean unrolls; /* While a service is open, states that have counted differently stay apart. */
  GHashTable *restarts; /* The doubtful communications that are read as starting afresh, or NULL. */
} HsMethod;

struct HsWalker {
  HsAnalysis *analysis;
  HsRefinement *refinement;
  HsArena *arena;
  const HsNetwork *level;
  HsPool *pool;     /* NULL if knowledge is not in use. */
  HsSlot **by_port; /* By the id of a port. */
  HsList slots;     /* HsSlot: those of the level's ports in order, then any that are fed back. */
  GHashTable *interned, *made, *summaries, *offered;
  HsFacts facts;
  HsList actors, offers;

  HsAlternation *alternation; /* The innermost. */
  const HsTerm *instance;     /* Of the guard of the clause in hand. */
  HsList unsteady;            /* HsSymbol: what a higher clause may change at any wait. */
  guint depth, nesting, bits, round;
  gboolean in_recursion, grown;
  guint64 steps;

  HsMethod method;
  const HsProcess *doubt; /* The communication to read otherwise, if the walk fails. */
  gboolean counts;        /* A service has a replication or a parameter. */

  gboolean stopped;
  gboolean again; /* A port was closed at the wrong place. */
  gboolean can_end;
  HsDiagnostics problems; /* At most one. */
  struct HsProbe *probe;
};

/* state.c */

HsStates *hs_states_new(void);
HsStates *hs_states_of(HsState *state);
HsStates *hs_states_copy(const HsStates *states);
HsState *hs_state_copy(const HsState *state);
void hs_state_free(HsState *state);
gboolean hs_state_same(const HsState *one, const HsState *other);
/* Both consume what they add. `add` gives the state that has changed in the set, or NULL. */
HsState *hs_states_add(HsWalker *walker, HsStates *states, HsState *state, gboolean widen);
void hs_states_merge(HsWalker *walker, HsStates *into, HsStates *from);
/* Adds to the states at the head of a loop, and returns copies of those that have changed. */
HsStates *hs_states_return(HsWalker *walker, HsStates *head, HsStates *from);
/* Takes the states one at a time, and frees the set with the last; then gives NULL. */
HsState *hs_states_next(HsStates **states);
const HsSession *hs_state_session(const HsState *state, const HsSlot *slot);
gboolean hs_state_is_open(const HsState *state, const HsSlot *slot);
void hs_state_set(HsWalker *walker, HsState *state, HsSession session);
void hs_state_drop(HsWalker *walker, HsState *state, const HsSlot *slot);
const HsTrail *hs_trail_add(HsWalker *walker, HsTrail step);
/* Reports why the process is refused, with the path to `state` (which may be NULL), and stops. */
HsDiagnostic *hs_refuse(HsWalker *walker, const HsState *state, HsSpan span, const char *code,
                        const char *format, ...) G_GNUC_PRINTF(5, 6);
gboolean hs_spend_step(HsWalker *walker, HsSpan span);

/* values.c. With an `owner`, variables are those of that port's service. */

/* Keeps only the states in which the test has this truth, and returns the others. */
HsStates *hs_states_split(HsWalker *walker, HsStates **states, const HsTerm *test,
                          const HsSlot *owner);
HsStates *hs_states_split_count(HsWalker *walker, HsStates **states, const HsCheckedRange *range,
                                const HsSlot *owner);
void hs_count_start(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                    const HsSlot *owner);
void hs_count_on(HsWalker *walker, HsState *state, const HsCheckedRange *range,
                 const HsSlot *owner);
/* `value` may be NULL. */
void hs_state_assign(HsWalker *walker, HsState *state, const HsSymbol *variable,
                     const HsTerm *value, const HsSlot *owner);
void hs_state_bind(HsWalker *walker, HsState *state, HsList parameters, HsList arguments,
                   const HsSlot *owner);
void hs_state_wait(HsWalker *walker, HsState *state);
/* What passes in a communication, at a step of its service. FALSE if it may be the wrong value. */
gboolean hs_state_pass(HsWalker *walker, HsState *state, const HsProcess *communication,
                       const HsProcess *step, const HsSlot *slot);

/* protocol.c */

const HsProtocolRest *hs_place(HsWalker *walker, HsPlaceKind kind, gconstpointer node, guint index,
                               const HsProtocolRest *rest);
const HsProtocolRest *hs_place_do(HsWalker *walker, const HsProcess *process,
                                  const HsProtocolRest *rest);
/* Runs the service on from `session.at` to its next communication, choice or end, on every branch
 * that the state allows. It consumes the state. A complete service is left STALE. */
HsStates *hs_advance_service(HsWalker *walker, HsState *state, HsSession session);
HsStates *hs_start_service(HsWalker *walker, HsState *state, HsSession session);
/* The communications that can come next, as clauses of a choice or as one step. */
guint hs_place_count(const HsProtocolRest *place);
const HsProcess *hs_place_step(const HsProtocolRest *place, guint index);
const HsProtocolRest *hs_place_after(HsWalker *walker, const HsProtocolRest *place, guint index);
const HsClause *hs_place_otherwise(const HsProtocolRest *place);
/* "receive a String", from the side of the port. */
const char *hs_step_text(HsWalker *walker, const HsSlot *slot, const HsProcess *step);
gboolean hs_slot_is_momentary(const HsSlot *slot);

/* turn.c, closing.c */

/* The guards that wait together with a communication. */
typedef struct {
  const HsProcess *construction;
  GPtrArray *guards; /* HsClause */
  gboolean has_otherwise;
} HsSiblings;

HsSlot *hs_slot_of(HsWalker *walker, const HsPort *port);
/* `siblings` is NULL for a command. */
HsStates *hs_take_turn(HsWalker *walker, HsStates *states, const HsProcess *communication,
                       const HsSiblings *siblings);
/* The index of the step that suits the communication best, or -1. */
int hs_match_step(HsWalker *walker, const HsProtocolRest *place, const HsSlot *slot,
                  const HsProcess *communication);
void hs_note_expected(HsWalker *walker, HsDiagnostic *error, const HsSession *session);
/* Closes what can be closed before a process, or at the end of a clause. */
HsStates *hs_close_ports(HsWalker *walker, HsStates *states, gconstpointer node);
void hs_hold_trail(HsWalker *walker, const HsTrail *trail);
gboolean hs_can_leave(HsWalker *walker, const HsState *state, const HsSession *session);
void hs_refuse_incomplete(HsWalker *walker, const HsState *state, const HsSession *session,
                          HsSpan span, const char *format);

/* actor.c */

HsActor *hs_actor(HsWalker *walker, HsActorKind kind, gconstpointer key);
HsConsumed *hs_actor_consume(HsWalker *walker, HsActor *actor, HsSlot *slot, HsSpan span);
void hs_actor_overlap(HsWalker *walker, HsActor *actor, HsSlot *one, HsSlot *other, HsSpan span);
/* What a communication on the slot adds to the dependencies of the state's actor. */
void hs_note_use(HsWalker *walker, const HsState *state, HsSlot *slot, HsSpan span);
/* A provider starts a response, among those that `construction` offers. */
void hs_start_response(HsWalker *walker, HsState *state, HsSlot *slot,
                       const HsProcess *construction, HsSpan span);
HsOffer *hs_offer_of(HsWalker *walker, const HsProcess *construction);
HsOffered *hs_offer_add(HsWalker *walker, HsOffer *offer, HsOffered entry);

/* walk.c, selection.c, alternation.c, call.c */

HsStates *hs_walk(HsWalker *walker, const HsProcess *process, HsStates *states);
HsStates *hs_walk_response(HsWalker *walker, const HsClause *clause, HsStates *states,
                           const HsSiblings *siblings);
void hs_gather_guards(HsSiblings *siblings, HsList clauses);
HsStates *hs_walk_selection(HsWalker *walker, const HsProcess *process, HsStates *states);
HsStates *hs_walk_alternation(HsWalker *walker, const HsProcess *when, HsStates *states);
void hs_walk_disable(HsWalker *walker, const HsProcess *command, HsStates *states);
/* Where a response that starts here is recorded, or NULL if none may start. */
HsOffer *hs_offer_here(HsWalker *walker, const HsProcess *construction);
HsStates *hs_walk_composition(HsWalker *walker, const HsProcess *process, HsStates *states);
HsStates *hs_walk_call(HsWalker *walker, const HsProcess *process, HsStates *states);
HsStates *hs_walk_parallel(HsWalker *walker, const HsProcess *process, HsStates *states);

/* follow.c */

HsFacts hs_facts_new(HsArena *arena);
gboolean hs_facts_has(GHashTable *table, gconstpointer node, const HsPort *port);
void hs_facts_add(HsArena *arena, GHashTable *table, gconstpointer node, HsClosing closing);
gboolean hs_turn_is_ambiguous(guint may);
HsWalker *hs_walker_new(HsAnalysis *analysis, HsArena *arena, const HsNetwork *level,
                        HsSlot **by_port);
/* One walk of the level's process. */
void hs_walker_run(HsWalker *walker, HsMethod method);

/* server.c, dependency.c, selective.c: each compares a finished walk with the design. */

const HsNetService *hs_slot_service(const HsPart *part, const HsSlot *slot);
const HsBinding *hs_slot_binding(const HsPart *part, const HsSlot *slot);
gboolean hs_check_server(const HsWalker *walker, const HsPart *part);
void hs_check_dependencies(const HsWalker *walker, HsPart *part);
/* `walkers` maps each level to its walk. */
void hs_check_selective(HsAnalysis *analysis, GHashTable *walkers);

/* next.c */

void hs_probe(HsWalker *walker, HsSpan span, gboolean is_after, const HsStates *states);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsState, hs_state_free)
