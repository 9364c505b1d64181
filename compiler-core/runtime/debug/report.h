/* The ways in which a program ends other than by itself. */
#pragma once

#include "compiler-core/runtime/debug/census.h"

HS_NORETURN void hs_report_stall(void);
HS_NORETURN void hs_report_no_provider(HsProcess *client, const HsPort *port);
HS_NORETURN void hs_report_lost_output(int error);
HS_NORETURN void hs_report_no_start(void);
HS_NORETURN void hs_report_bad_setting(const char *name, const char *text, uint64_t least,
                                       uint64_t most);

typedef enum {
  HS_RUNNING,
  HS_RUNNABLE,
  HS_WAITING,
  HS_PREEMPTED,
  HS_ENCLOSING,
} HsActivity;

/* Adds a sentence that says what a member is doing, or what it waits for. */
HsActivity hs_describe_activity(HsBytes *bytes, const HsCensus *census, size_t member,
                                bool running);

/* ---- rings.c ---- */

/* Ends idle providers that are only each other's clients, and returns whether there were any. */
bool hs_rings_end(HsThread *t);
/* The same, unless it was done lately. Then it returns when it will be due; else HS_NEVER. */
uint64_t hs_rings_end_if_due(HsThread *t);
