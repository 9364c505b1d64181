/* The program's side of a traced run. These are called only if `hs.traced`, on its one core. */
#pragma once

#include "alternation.h"

void hs_debug_open(int descriptor);
/* For the keeper: what to watch, or -1; and what to call when there is something to read. */
int hs_debug_descriptor(void);
void hs_debug_read(void);

/* Two bound ports have communicated, and their processes are still `waiting`. */
void hs_debug_communication(const HsPort *port, const HsPort *peer);
/* The process has sent or received `word` at a port of the Environment. */
void hs_debug_environment(HsProcess *process, const HsPort *port);
void hs_debug_activated(const HsClause *clause);
void hs_debug_ended(HsProcess *component);
/* A list of services is about to be freed. */
void hs_debug_forget(const HsServices *services);

/* The run may pause in these. */
void hs_debug_checkpoint(HsThread *t);
void hs_debug_tick(HsThread *t);

void hs_debug_fault(const HsPlace *place, const char *message);
void hs_debug_finish(HsThread *t);
