/* The inside of a `when`. alternation.c has the overview. */
#pragma once

#include "compiler-core/runtime/services/service.h"

typedef struct RtAlternation RtAlternation;
typedef struct RtClause RtClause;

typedef enum { RT_GUARD_PORT, RT_GUARD_AFTER, RT_GUARD_BEFORE, RT_GUARD_QUIET } RtGuardKind;

struct RtClause {
  RtAlternation *alternation;
  RtProcess *frame;
  size_t rank;          /* From 0, the highest. */
  RtClause *bunch_head; /* The first clause of its bunch: most often itself. */
  RtClause *response;   /* In a bunch's head: the bunch's active clause, or null. */
  unsigned name;
  RtGuardKind guard;
  RtPort *port;
  unsigned how;
  RtDelay delay;
  uint64_t fired; /* When a timing guard last came due, else 0. */
  bool disabled, watching, active;
  bool deferred;    /* It is in the `deferred` of the outermost `when`. */
  bool begun;       /* Its response has been given a step, which may be parked half-way. */
  bool idle_inside; /* Its response is at an inner `when` that is idle. */
  RtClause *below;  /* The next lower active clause. */
  RtClause *client; /* The lower clause that it is serving. */
  RtQueue ready;    /* The processes of its response that can run. Under the alternation's lock. */
  /* If there is a Watchman: the ports whose services were open as the response began. */
  RT_VECTOR(RtPort *) already_open;
};

struct RtAlternation {
  RtProcess process; /* Its parent is the process that has the `when`. */
  RtLock lock;
  RtRegion region;
  RT_VECTOR(RtClause *) clauses;
  RT_VECTOR(RtPort **) made_ports; /* Where rt_feed_back() has stored ports that it made. */
  RT_VECTOR(RtClause *) deferred;  /* Of inner `when`s: see deferral.c. */
  RtClause *top;                   /* The highest active clause. */
  size_t enabled;                  /* How many clauses are not disabled. */
  size_t first_live_rank;          /* All clauses above this rank are disabled, and done with. */
  size_t watched_to;               /* No guard from this rank on is watching. */
  bool needs_retest;               /* The guards have to be tested again. */
  bool held_up;              /* An outer `when` has withdrawn its guards. Written under the lock. */
  bool responded;            /* Some clause has been active. */
  bool has_watchman;         /* This `when` has one, or a `when` around it has. */
  const RtPort *closed_port; /* Of the last guard that was disabled because its service closed. */
  uint64_t started;          /* The mark of a timing guard that names none. */
  size_t depth;              /* See rt_depth(). */
  RtThread *runner;          /* The worker that last ran it, which a notification asks to poll. */
};

/* Queues a process of a response; with `notify`, from outside the `when`. */
void rt_clause_push(RtThread *t, RtProcess *process, bool notify);
void rt_clause_end(RtProcess *frame);
/* Undoes a `when` that the process was making. */
void rt_alternation_discard(RtThread *t, RtProcess *process);
void rt_alternation_terminate(RtAlternation *alternation);
/* Whether a `when` around the process has been notified, or has another process of the same
 * response to run. */
bool rt_is_interrupted(RtThread *t, const RtProcess *process);
/* Whether a higher response is holding up the one that the process belongs to. */
bool rt_is_preempted(const RtProcess *process);
/* Notes which services are open as a response begins. */
void rt_watchman_note(RtThread *t, RtClause *clause);
/* Returns whether the clause's guard was watching. If so, a higher guard may be on the same port,
 * and must then watch it again. */
bool rt_clause_stop_watching(RtThread *t, RtClause *clause);

/* ---- deferral.c ---- */

/* For a clause of an inner `when`. Returns whether its guard must leave the port to another. */
bool rt_defer_guard(RtThread *t, RtClause *clause);
/* For an outermost `when`: wakes each inner one whose deferred guard can have its port. */
void rt_resume_deferred(RtThread *t, RtAlternation *alternation);
void rt_forget_deferred(RtClause *clause);

/* ---- withdrawal.c ---- */

/* Withdraws the guards of the processes that could run, in every active clause but `running`, which
 * may be null. Returns whether any was watching. */
bool rt_withdraw_held_up(RtThread *t, RtAlternation *alternation, const RtClause *running);
void rt_alternation_set_held_up(RtThread *t, RtAlternation *alternation, bool held_up);
/* With its lock held: notifies the `when`, and any that is holding it up. */
void rt_alternation_notify(RtThread *t, RtAlternation *alternation);
/* A guard within the clause, which may be null, has stopped watching the port. A higher clause's
 * guard on it could not watch meanwhile, so its `when` has to look again. */
void rt_clause_frees_port(RtThread *t, const RtClause *own, const RtPort *port);
