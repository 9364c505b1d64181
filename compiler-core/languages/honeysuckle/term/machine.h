/* Evaluates terms, for the checker and for the user. It keeps its own stack, so recursion goes as
 * deep as it does in a running program, and a tail call takes no room. */
#pragma once

#include "compiler-core/languages/honeysuckle/term/datum.h"
#include "compiler-core/languages/honeysuckle/term/symbol.h"
#include "compiler-core/languages/honeysuckle/term/term.h"

#include <gio/gio.h>

typedef enum {
  HS_HALT_DONE,
  HS_HALT_OVERFLOW,
  HS_HALT_DOMAIN,
  HS_HALT_DIVISION,
  HS_HALT_RECURSION,
  HS_HALT_MEMORY,
  HS_HALT_UNKNOWN, /* It needs a variable, or something that has an error. */
  HS_HALT_STOPPED, /* Out of steps, or cancelled. */
} HsHalt;

/* The most that is spent on one value that has to be known before the program runs. */
enum { HS_STEPS_OF_ONE_VALUE = 1000 * 1000 };

/* Told of each call of a named value as it ends; `depth` counts the calls around it. */
typedef void HsWatchFunc(const HsTerm *call, const HsDatum *arguments, HsDatum result, guint depth,
                         gpointer data);

/* Zero it, and set what is needed of the first group of members. */
typedef struct {
  guint64 steps; /* How many are left. */
  const HsKnown *known;
  guint known_count;
  GCancellable *cancellable;
  HsWatchFunc *watch;
  gpointer data;

  const HsTerm *culprit; /* Where it halted. */
  GArray *frames, *values, *bindings;
  guint base;  /* The first binding of the innermost call. */
  guint depth; /* Of calls. */
} HsMachine;

HsHalt hs_machine_run(HsMachine *machine, const HsTerm *term, HsDatum *result);
/* The ordinal of a term of a discrete class. FALSE for NULL or any other term, or if it halts. */
gboolean hs_machine_run_whole(HsMachine *machine, const HsTerm *term, HsWhole *result);
void hs_machine_clear(HsMachine *machine);

/* primitive.c: the result of a term that needs all of its operands, and nothing else. */
HsHalt hs_apply_primitive(const HsTerm *term, const HsDatum *operands, HsDatum *result,
                          gint64 *effort);
/* The arithmetic of an OPERATION, on two numbers. */
HsHalt hs_compute(const HsTerm *term, HsDatum left, HsDatum right, HsDatum *result);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsMachine, hs_machine_clear)
