/* Continuations: positions in a service's protocol.
 *
 * A *step* is one communication as a service states it. A *continuation* is all that is left of a
 * service, as a linked stack of things to do; NULL means that the service is complete. In
 *
 *     sequence
 *       receive a Natural
 *       send a Natural
 *       send a String
 *
 * the continuation after the `receive` is PROCESS(send a Natural) -> ITEMS(from index 2) -> NULL.
 * Continuations are interned, so two are equal just when their pointers are. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/slot.h"

typedef enum {
  HS_CONT_PROCESS,     /* Run the process `node`. */
  HS_CONT_CHOICE,      /* Choose a guard of the `if` `node`, whose conditions have all failed. */
  HS_CONT_ITEMS,       /* Run the items of a sequence: the list `node`, from `index`. */
  HS_CONT_CLAUSES,     /* Run the clauses of a repetition: the list `node`, from `index`. */
  HS_CONT_REPEAT,      /* End an iteration of the repetition `node`. */
  HS_CONT_NEXT_INDEX,  /* End an iteration of the replication `node`. */
  HS_CONT_RETURN,      /* Return from a recursive service. */
  HS_CONT_PLACEHOLDER, /* Stands for a tail that call.c has removed during a recursive call. */
} HsContinuationKind;

typedef struct HsContinuation {
  HsContinuationKind kind;
  guint index;
  gconstpointer node;
  const struct HsContinuation *rest;
  guint depth; /* The length of the list from here. */
} HsContinuation;

/* An empty table in which to intern continuations. The caller owns it. */
GHashTable *hs_cont_table_new(void);

/* The walker's arena owns what these two return. A NULL `process` adds nothing to `rest`. */
const HsContinuation *hs_cont_push(HsWalker *walker, HsContinuationKind kind, gconstpointer node,
                                   guint index, const HsContinuation *rest);
const HsContinuation *hs_cont_push_process(HsWalker *walker, const HsProcess *process,
                                           const HsContinuation *rest);

/* The steps that can come next, of a continuation at which hs_advance_service() has stopped: one
 * for a plain communication, or one for each guard of a choice. */
guint hs_cont_step_count(const HsContinuation *cont);
const HsProcess *hs_cont_step(const HsContinuation *cont, guint index);
const HsContinuation *hs_cont_after_step(HsWalker *walker, const HsContinuation *cont, guint index);
/* The `otherwise` clause of a choice, by which a client may take none of its steps; or NULL. */
const HsClause *hs_cont_otherwise(const HsContinuation *cont);

/* A step in words, such as "receive a String", as the process that has the slot would write it. */
const char *hs_step_text(HsWalker *walker, const HsSlot *slot, const HsProcess *step);
