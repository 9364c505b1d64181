/* The ways in which a program ends other than by itself. */
#pragma once

#include "compiler-core/runtime/debug/failure.h"
#include "compiler-core/runtime/services/process-tree.h"

#include <libintl.h>

/* The gettext domain of the run time's messages. */
const char *rt_text_domain(void);
#define _(text) dgettext(rt_text_domain(), text)

/* If set, this is told of every failure before it is reported, and need not return. `place` is null
 * if memory has run out. `notes` is whole lines, or empty. */
extern void (*rt_failure_observer)(RtFailure failure, const RtPlace *place, const char *message,
                                   const char *notes);

RT_NORETURN void rt_report_stall(void);
RT_NORETURN void rt_report_no_provider(RtProcess *client, const RtPort *port);
/* The two ends of a service offer communications that do not match. */
RT_NORETURN void rt_report_mismatch(const RtPort *port, const RtPort *peer);
/* The process continues a conduct that is not under way. */
RT_NORETURN void rt_report_not_open(RtProcess *process, const RtPort *port);
RT_NORETURN void rt_report_lost_output(int error);
RT_NORETURN void rt_report_no_start(void);
RT_NORETURN void rt_report_bad_setting(const char *name, const char *text, uint64_t least,
                                       uint64_t most);

typedef enum {
  RT_RUNNING,
  RT_RUNNABLE,
  RT_WAITING,
  RT_PREEMPTED,
  RT_ENCLOSING,
} RtActivity;

/* Adds a sentence that says what a node is doing, or what it waits for. */
RtActivity rt_describe_activity(RtBytes *bytes, const RtProcessTree *tree, size_t node,
                                bool running);
