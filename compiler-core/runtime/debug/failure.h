/* Every way in which a program can fail, and whether the verdict “cannot deadlock” rules it out.
 * docs/proof.md states that promise. This header needs nothing else of the run time, so the
 * compiler and its tests may read it too. */
#pragma once

#include <stdbool.h>

/* X(id, name, whether a proved program never fails so) */
#define RT_FAILURES(X)                                                                             \
  /* No process can proceed. */                                                                    \
  X(STALL, "stall", true)                                                                          \
  /* A client requests a service whose provider has ended. */                                      \
  X(PROVIDER_ENDED, "provider-ended", true)                                                        \
  /* A port is attached to no service, or an index is outside an array of ports. */                \
  X(NO_SERVICE, "no-service", true)                                                                \
  /* The components do not fit the size of the network. */                                         \
  X(WIRING, "wiring", true)                                                                        \
  /* The two ends of a service disagree on what comes next. */                                     \
  X(PROTOCOL, "protocol", true)                                                                    \
  /* An object is used while it does not exist, or was to be returned and has not been made. */    \
  X(ABSENT_OBJECT, "absent-object", true)                                                          \
  /* No clause of a selection applies, though its conditions were taken to cover every case. */    \
  X(NO_CASE, "no-case", true)                                                                      \
  /* The program dies of a signal, which only a search can report. */                              \
  X(SIGNAL, "signal", true)                                                                        \
  /* All wait for one that has come to `stop`, or that waits until before a past moment. */        \
  X(STOPPED, "stopped", false)                                                                     \
  /* Overflow, division by zero, or a value outside its domain. */                                 \
  X(VALUE, "value", false)                                                                         \
  /* Recursion past the limit, or no more memory. */                                               \
  X(EXHAUSTED, "exhausted", false)

#define RT_FAILURE_ID_(id, name, promised) RT_FAILURE_##id,
typedef enum { RT_FAILURES(RT_FAILURE_ID_) RT_FAILURE_COUNT } RtFailure;

/* A word for the failure, which is never translated. */
static inline const char *rt_failure_name(RtFailure failure) {
#define RT_FAILURE_NAME_(id, name, promised) name,
  static const char *const names[] = {RT_FAILURES(RT_FAILURE_NAME_)};
  return names[failure];
}

/* Whether a run that fails so shows that the program must not be called deadlock-free. */
static inline bool rt_failure_breaks_promise(RtFailure failure) {
#define RT_FAILURE_PROMISED_(id, name, promised) promised,
  static const bool ruled_out[] = {RT_FAILURES(RT_FAILURE_PROMISED_)};
  return ruled_out[failure];
}
