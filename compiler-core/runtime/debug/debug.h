/* The program's side of a traced run, whose format is in docs/runtime.md. These are called only if
 * `hs.traced`, and then there is one core. */
#pragma once

#include "compiler-core/runtime/services/alternation.h"
#include "compiler-core/runtime/values/text.h"

/* ---- debug.c: the debugger's commands, and pausing ---- */

/* Returns when the debugger says to start. */
void hs_debug_open(int descriptor);
/* For the keeper: what to watch, or -1; and what to call when there is something to read. */
int hs_debug_descriptor(void);
void hs_debug_notice(void);
/* There has been a communication. `begun` is its service, if it was the first of a conduct. */
void hs_debug_heed(const HsServiceInfo *begun);

/* The run may pause in these. The last returns when it should next be called, or HS_NEVER. */
void hs_debug_checkpoint(HsThread *t);
void hs_debug_tick(HsThread *t);
uint64_t hs_debug_idle(HsThread *t);

/* `process` is null for a stall. */
void hs_debug_fault(const HsProcess *process, const HsPlace *place, const char *message);

/* ---- events.c ---- */

/* Two bound ports have communicated, and their processes are still `waiting`. */
void hs_debug_communication(const HsPort *port, const HsPort *peer, bool begins);
/* The process has sent or received `word` at a port of the Environment. */
void hs_debug_environment(HsProcess *process, const HsPort *port);
void hs_debug_started(const HsParallel *parallel);
void hs_debug_ended(HsProcess *component);
/* A response has just begun, or is about to end. */
void hs_debug_response(const HsClause *clause, bool begins);

/* ---- snapshot.c ---- */

/* Records what is open, queued and pre-empted. */
void hs_snapshot_services(void);
/* Records where each process stands; `current`, if not null, stands at `place`. Returns how many
 * were left out. */
size_t hs_snapshot_processes(const HsProcess *current, const HsPlace *place);

/* ---- record.c: lines of fields, for the debugger ---- */

void hs_record_open(int descriptor);
/* Returns false once the debugger has gone. */
bool hs_record_flush(void);
/* How many have been made. */
uint64_t hs_record_count(void);

void hs_record_begin(const char *word);
void hs_record_number(uint64_t number);
void hs_record_text(const char *text);
void hs_record_bytes(const HsBytes *bytes);
void hs_record_value(const HsType *type, HsWord value, size_t limit);
/* These add a number, which an earlier record defines; 0 for null. */
void hs_record_place(const HsPlace *place);
void hs_record_service(const HsServices *family);
void hs_record_end(void);

/* The number that hs_record_service() would add. */
size_t hs_record_service_number(const HsServices *family);
