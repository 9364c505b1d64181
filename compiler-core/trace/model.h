/* What is known of a traced run: the state of its services, its latest events, and, while it is
 * paused or after a fault, its processes. It is read-only outside this folder. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/network.h"

enum { HS_TRACE_MOST_EVENTS = 20000 };

/* In the text that was compiled. Both count from 1; `path` is NULL if there is no place. */
typedef struct {
  const char *path; /* As HsSource.path. */
  guint line, column;
} HsTracePlace;

/* A service of a network: all its instances together. */
typedef struct {
  const char *name;
  const char *network;    /* The process whose network has it; "" for the Environment's. */
  guint64 conducts;       /* How many have begun: the count on its arrow. */
  guint64 communications; /* Within those. */
  guint64 latest;         /* The number of its last event, if it has had a communication. */
  char *value;            /* What that carried; NULL before the first. */
  gboolean to_provider;   /* Which way it went. */
  guint open;             /* How many instances are in the middle of a conduct. */
  guint queued;           /* How many clients wait their turn to start one. */
  guint preempted;        /* How many responses to it a higher clause is holding up. */
} HsTraceService;

typedef enum {
  HS_TRACE_EVENT_COMMUNICATION,
  HS_TRACE_EVENT_PREEMPTION, /* In `from`, the clause at `place` interrupts a lower one. */
  HS_TRACE_EVENT_RESUMPTION, /* In `from`, the clause at `place` goes on. */
  HS_TRACE_EVENT_END,        /* `from` has ended. */
} HsTraceEventKind;

/* A column of a sequence chart: a process, such as `relay 3`, or a service of the Environment. */
typedef struct {
  const char *name;
  guint column; /* In model->lanes. It changes when a lane before it is dropped. */
  gboolean environment;
  guint n_events; /* Among those that are kept. */
} HsTraceLane;

typedef struct {
  HsTraceEventKind kind;
  guint64 number; /* From 0. */
  guint64 time;   /* Nanoseconds since the start, on the program's clock. */
  HsTraceLane *from;
  HsTracePlace place; /* Of the sender's command; for Keyboard and Watchman, the receiver's. */
  /* A communication has all of these. A pre-emption or resumption has the service of its clause's
   * guard, if there is one. */
  const HsTraceService *service;
  guint64 instance; /* From 1; 0 if the service has only one. */
  HsTraceLane *to;
  char *value; /* As a program would write it, cut short if long; "" for a signal. */
  gboolean to_provider;
  gboolean begins, completes; /* The conduct. */
} HsTraceEvent;

typedef struct {
  char *name;
  char *value; /* NULL if the object does not exist at present. */
} HsTraceObject;

typedef enum {
  HS_TRACE_PROCESS_CURRENT,   /* The run paused, or failed, in this one. */
  HS_TRACE_PROCESS_READY,     /* It can run. */
  HS_TRACE_PROCESS_WAITING,   /* For a partner, a time or input. */
  HS_TRACE_PROCESS_PREEMPTED, /* A higher clause is holding it up. */
  HS_TRACE_PROCESS_OUTER,     /* It waits for those within it, which follow it in the list. */
} HsTraceProcessState;

typedef struct {
  char *name;
  guint depth; /* 0 for the entry process; one more for a component, a callee or a clause. */
  HsTraceProcessState state;
  char *activity; /* Translated, with no full stop: "guest waits for porter to provide Knock". */
  HsTracePlace place;
  GArray *objects; /* HsTraceObject */
} HsTraceProcess;

typedef enum {
  HS_TRACE_STARTING,
  HS_TRACE_RUNNING,
  HS_TRACE_PAUSED,
  HS_TRACE_ENDED, /* By itself, by a fault or a stall, or because it was killed. */
} HsTraceState;

typedef enum {
  HS_TRACE_PAUSE_ASKED,
  HS_TRACE_PAUSE_STEP,
  HS_TRACE_PAUSE_SERVICE, /* A breakpoint. */
  HS_TRACE_PAUSE_LINE,    /* Likewise. */
} HsTracePause;

typedef struct {
  HsTraceState state;
  HsTracePause pause; /* Why, if it is paused. */
  char *fault;        /* The message, once it has ended by a fault or a stall; else NULL. */
  HsTracePlace place; /* Of the pause or the fault. An idle program pauses at none. */

  GPtrArray *services; /* HsTraceService, in the order in which they were first heard of. */
  GPtrArray *lanes;    /* HsTraceLane: those of the events that are kept, in that order too. */
  guint64 first_event; /* Earlier ones have been dropped. */
  guint64 n_events;    /* Since the start. */

  GPtrArray *processes;    /* HsTraceProcess, each before those within it. Empty while it runs. */
  guint omitted_processes; /* So many more were left out of a very long list. */
} HsTraceModel;

/* NULL unless `number` is from `first_event` and below `n_events`. */
const HsTraceEvent *hs_trace_model_event(const HsTraceModel *model, guint64 number);

/* These go by names, so they suit any analysis of the program, even after an edit. */

/* NULL if nothing has been heard of it. */
const HsTraceService *hs_trace_model_find_service(const HsTraceModel *model,
                                                  const HsNetService *service);
/* How many conducts of `link->to` have been begun in response to `link->from`. */
guint64 hs_trace_model_link_count(const HsTraceModel *model, const HsNetLink *link);
