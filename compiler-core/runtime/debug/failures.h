/* The ways in which a run can fail. The promise that a program cannot deadlock rules out some of
 * them, and a search of the program's schedules looks for those. */
#pragma once

/* X(id, the word for it in a search's report, whether the promise rules it out) */
#define RT_FAILURES(X)                                                                             \
  X(STALL, "stall", true)                                                                          \
  X(PROVIDER_ENDED, "provider-ended", true)                                                        \
  X(NO_SERVICE, "no-service", true) /* A port leads nowhere. */                                    \
  X(WIRING, "wiring", true)         /* The components do not fit the network. */                   \
  X(WRONG_CLASS, "wrong-class", true)                                                              \
  X(ABSENT_OBJECT, "absent-object", true)                                                          \
  X(SKIPPED_CODE, "skipped-code", true)                                                            \
  X(NO_CASE, "no-case", true) /* No clause of a selection applies. */                              \
  X(SIGNAL, "signal", true)                                                                        \
  X(VALUE, "value", false) /* Overflow, division by zero, a domain, or deep recursion. */          \
  X(STOP, "stop", false)   /* A stall in which a process is at `stop`, or has missed a `before`. */

#define RT_FAILURE_ID_(id, word, promised) RT_FAILURE_##id,
typedef enum { RT_FAILURES(RT_FAILURE_ID_) } RtFailure;
