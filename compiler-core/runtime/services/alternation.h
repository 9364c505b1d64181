/* The inside of a `when`. */
#pragma once

#include "compiler-core/runtime/services/service.h"

typedef struct HsAlternation HsAlternation;
typedef struct HsClause HsClause;

typedef enum { HS_GUARD_PORT, HS_GUARD_AFTER, HS_GUARD_BEFORE, HS_GUARD_QUIET } HsGuardKind;

struct HsClause {
  HsAlternation *alternation;
  HsProcess *frame;
  size_t rank;        /* From 0, the highest. */
  HsClause *leader;   /* The first of its bunch: most often itself. */
  HsClause *response; /* In a leader: the one of its bunch that is active, if any is. */
  unsigned name;
  HsGuardKind guard;
  HsPort *port;
  unsigned how;
  HsDelay delay;
  uint64_t fired; /* When a timing guard last came due, else 0. */
  bool disabled, watching, active;
  bool hollow;      /* Its response is at an inner `when` that is idle. */
  HsClause *below;  /* The next active one. */
  HsClause *client; /* The lower clause that it is serving. */
  HsQueue ready;    /* The processes of its response that can run. Under the alternation's lock. */
  /* Services that were open as it began, if there is a Watchman. */
  HS_VECTOR(HsPort *) not_its_own;
};

struct HsAlternation {
  HsProcess process; /* Its parent is the process that has the `when`. */
  HsLock lock;
  HsRegion region;
  HS_VECTOR(HsClause *) clauses;
  HS_VECTOR(HsPort **) made_ports;
  HsClause *top;     /* The highest active one. */
  size_t enabled;    /* How many are. */
  size_t retired;    /* All above this rank are disabled, and done with. */
  size_t watched_to; /* None from this rank on is watching. */
  bool stale;        /* The guards have to be tested again. */
  bool responded;
  bool guarded; /* It, or one around it, has a Watchman. */
  const HsPort *closed_port;
  uint64_t started;
  size_t depth;
  HsThread *runner;
};

/* Queues a process of a response; with `poke`, from outside the `when`. */
void hs_clause_push(HsThread *t, HsProcess *process, bool poke);
void hs_clause_end(HsProcess *frame);
void hs_alternation_terminate(HsAlternation *alternation);
/* Whether a `when` around the process has been poked, or has another process of the same response
 * to run. */
bool hs_is_interrupted(HsThread *t, const HsProcess *process);
/* Whether a higher response is holding up the one that the process belongs to. */
bool hs_is_preempted(const HsProcess *process);
/* Notes which services are open as a response begins. */
void hs_watchman_note(HsThread *t, HsClause *clause);
