/* Recognises a `while` that counts, so that a count of requests (counting.h) can tell its turns.
 *
 *     sequence
 *       create i : 0
 *       repeat
 *         while (i < n)
 *           sequence
 *             send i to Put
 *             assign i (i + 1) */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"

typedef struct {
  const HsTerm *start, *bound;
  HsOperator op; /* Compares the counter, on its left, with the bound. */
  int step;      /* 1 or -1. */
  const HsProcess *body;
} HsCounterLoop;

/* Whether item `at` of a sequence is such a loop, over an object that `owner` names. The caller
 * sees to it that no `when` or `parallel` stands between the two, so nothing else can change it. */
gboolean hs_is_counter_loop(const HsComposition *owner, HsList items, guint at,
                            HsCounterLoop *loop);
