/* The abstract state of a process at one point of its code, and sets of such states.
 *
 * A *session* is one run of a service on one port, from its first communication to its last. A
 * state holds the sessions in progress, and what is known of the variables. Two states with the
 * same sessions are merged into one, which knows only what both knew. States whose sessions differ
 * stay apart: after
 *
 *     if
 *       is eager
 *         send 1 to Ask
 *       otherwise
 *         skip
 *
 * there are two, {Ask open; eager} and {no session; not eager}. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/continuation.h"
#include "compiler-core/languages/honeysuckle/refine/knowledge.h"

typedef struct HsRegion HsRegion;

/* Points of the code that the walk has passed, the latest first. Each user sets only the fields
 * that it needs. */
typedef struct HsPath {
  gconstpointer node;
  const HsPort *port;
  HsSpan span;
  const struct HsPath *earlier;
} HsPath;

typedef enum {
  HS_SESSION_OPEN,
  /* The service is complete, but the running program has not closed the port: see closing.h. */
  HS_SESSION_COMPLETE,
  /* The client has closed the port at the choice `remaining`, so taking its `otherwise`. The
   * session is kept in case a later communication shows that the port was closed too soon. */
  HS_SESSION_LEFT,
} HsSessionStatus;

typedef struct {
  HsSlot *slot;
  const HsContinuation *remaining;
  HsSessionStatus status;
  const HsTerm *instance;        /* The index into an array of ports, or NULL. */
  gboolean instance_changed;     /* A variable in `instance` has changed since the session began. */
  guint depth;                   /* The call depth at which it began. */
  HsSpan last_span;              /* Of its latest communication. */
  const HsPath *path_since_left; /* If LEFT: where the port was closed, and each point after. */
  /* A clause that was taken in place of the guard that would have continued the session. */
  const HsClause *passed_over_by;
  /* A hash of the service's counted loops that ended on the way to `remaining`. The process has yet
   * to leave its own loops, so this keeps the state apart from one that came another way. */
  guint finished_loops;
  /* The last communication that was taken to continue this session, but could also have started a
   * new one. If the proof fails, refine.c tries it that way. */
  const HsProcess *restart_candidate;
} HsSession;

typedef struct {
  HsRegion *region;      /* To which the services that are consumed here are charged. */
  guint64 disabled;      /* The clauses and alternations that have ended: see alternation.c. */
  gboolean clients_gone; /* An alternation has ended because its clients have all ended. */
  gboolean made_final_request; /* Only in the walk of a client for a sentinel: see sentinel.h. */
  guint n_sessions;
  /* Ordered by port. Copies of a state share the array, so a change makes a new one. */
  const HsSession *sessions;
  const HsPath *path; /* The clauses taken on one path to this state, for a diagnostic's notes. */
  guint joins;        /* How often it has changed at a loop's head, which decides when to widen. */
  HsKnowledge known;  /* Its `facts` are NULL if the walk does not track values. */
} HsState;

HsState *hs_state_copy(const HsState *state);
void hs_state_free(HsState *state);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsState, hs_state_free)

/* Whether two states have the same sessions, region and flags, whatever they know of values. */
gboolean hs_state_can_merge(const HsState *one, const HsState *other);

/* NULL if the slot has no session. */
const HsSession *hs_state_session(const HsState *state, const HsSlot *slot);
gboolean hs_state_is_open(const HsState *state, const HsSlot *slot);
/* Adds the session, in place of any that its slot has. */
void hs_state_set_session(HsWalker *walker, HsState *state, HsSession session);
void hs_state_drop_session(HsWalker *walker, HsState *state, const HsSlot *slot);

/* Copies `step` into the walker's arena. */
const HsPath *hs_path_add(HsWalker *walker, HsPath step);

/* A set that owns its HsStates. Throughout this folder, a function that takes a set that is not
 * const, and returns a set, consumes the one that it takes. */
typedef struct {
  HsState **pdata; /* This and `len` are as in a GPtrArray. */
  guint len;
  guint room;
  HsState *few[2]; /* Holds the members while they fit: a walk makes very many small sets. */
} HsStates;

HsStates *hs_states_new(void);
void hs_states_free(HsStates *states);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsStates, hs_states_free)
/* Frees every member. */
void hs_states_clear(HsStates *states);
/* Takes over `state`, and merges it with no member. */
void hs_states_append(HsStates *states, HsState *state);
/* Removes a member, which the caller then owns. The rest keep their order. */
HsState *hs_states_take(HsStates *states, guint index);
/* A set of just this state, which it takes over. */
HsStates *hs_states_of(HsState *state);
HsStates *hs_states_copy(const HsStates *states);
/* Consumes `state`, merging it with a member if it can. Returns the member that is new or has
 * changed, or NULL if the set covered the state already. */
HsState *hs_states_add(HsWalker *walker, HsStates *states, HsState *state, gboolean widen);
/* Consumes `from`. */
void hs_states_merge(HsWalker *walker, HsStates *into, HsStates *from);
/* Adds `from`, which it consumes, to the states at the head of a loop. Returns copies of those that
 * are new or have changed, so the result is empty at the fixed point. */
HsStates *hs_states_join_loop_head(HsWalker *walker, HsStates *head, HsStates *from);
/* Removes the first state, which the caller then owns. Frees an empty set, and returns NULL. */
HsState *hs_states_pop(HsStates **states);
