/* The program's side of a traced run, whose format is in docs/runtime.md. These are called only if
 * `rt.traced`, and then there is one core. */
#pragma once

#include "compiler-core/runtime/services/alternation.h"
#include "compiler-core/runtime/values/text.h"

/* ---- debug.c: the debugger's commands, and pausing ---- */

/* Returns when the debugger says to start. */
void rt_debug_open(int descriptor);
/* For the monitor: what to watch, or -1; and what to call when there is something to read. */
int rt_debug_descriptor(void);
void rt_debug_notice(void);
/* There has been a communication. `begun` is its service, if it was the first of a conduct. */
void rt_debug_note_communication(const RtServiceInfo *begun);
/* Once for each communication, before the calls of that. */
void rt_debug_count_communication(void);

/* The run may pause in these. The last returns when it should next be called, or RT_NEVER. */
void rt_debug_checkpoint(RtThread *t);
void rt_debug_tick(RtThread *t);
uint64_t rt_debug_idle(RtThread *t);

/* `process` is null for a stall. */
void rt_debug_fault(const RtProcess *process, const RtPlace *place, const char *message);

/* ---- events.c ---- */

/* Adds the name of the process within its components, such as `stage 2/relay`. */
void rt_add_process_path(RtBytes *bytes, RtProcess *process);
/* Two bound ports have communicated, and their processes are still `waiting`. */
void rt_debug_communication(const RtPort *port, const RtPort *peer, bool begins);
/* The process has sent or received `word` at the port of a device. */
void rt_debug_device(RtProcess *process, const RtPort *port, bool sends);
void rt_debug_started(const RtParallel *parallel);
void rt_debug_ended(RtProcess *component);
/* A response has just begun, or is about to end. */
void rt_debug_response(const RtClause *clause, bool begins);

/* ---- snapshot.c ---- */

/* Records what is open, queued and pre-empted. */
void rt_snapshot_services(void);
/* Records where each process stands; `current`, if not null, stands at `place`. Returns how many
 * were left out. */
size_t rt_snapshot_processes(const RtProcess *current, const RtPlace *place);

/* ---- record.c: lines of fields, for the debugger ---- */

void rt_record_open(int descriptor);
/* Returns false once the debugger has gone. */
bool rt_record_flush(void);
/* How many have been made. */
uint64_t rt_record_count(void);

void rt_record_begin(const char *word);
void rt_record_number(uint64_t number);
void rt_record_text(const char *text);
void rt_record_bytes(const RtBytes *bytes);
void rt_record_value(const RtType *type, RtWord value, size_t limit);
/* These add a number, which an earlier record defines; 0 for null. */
void rt_record_place(const RtPlace *place);
void rt_record_service(const RtServices *family);
void rt_record_end(void);

/* The number that rt_record_service() would add. */
size_t rt_record_service_number(const RtServices *family);
