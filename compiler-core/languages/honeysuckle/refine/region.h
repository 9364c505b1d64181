/* What a walk records for comparison with the network: what each region of the code consumes, and
 * what the process offers when it is idle.
 *
 * A *region* is a part of a process's execution that the design treats as one: most often the
 * response to a service, from its first communication until the process offers its services again.
 *
 *     sequence
 *       send 0 to Log               an OUTSIDE region, which consumes Log and precedes an offer
 *       repeat
 *         always
 *           sequence
 *             receive n from Input  an offer of Input; the RESPONSE region of Input starts,
 *             send n to Output      and consumes Output
 *
 * dependency.c then requires `Input > Output`, and `Input > Log` too. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/state.h"

/* A service that a region uses as a client. */
typedef struct {
  HsSlot *slot;
  HsSpan span;
  /* A communication of a provided service that is made while this one is open; or absent. */
  HsSpan interleaved_at;
} HsConsumed;

/* Two consumed services that can be open at once. */
typedef struct {
  HsSlot *first, *second;
  HsSpan span;
  gboolean
      either_order; /* If not, `second` is opened while `first` is open, and never the reverse. */
} HsOverlap;

typedef enum {
  HS_REGION_RESPONSE,    /* To the service of `slot`. */
  HS_REGION_OUTSIDE,     /* In no response: the start of the process, or what follows a `when`. */
  HS_REGION_IF_CLAUSE,   /* A clause that provides nothing, in an `if` that offers services. */
  HS_REGION_WHEN_CLAUSE, /* A clause of a `when` that provides nothing, such as a timing clause. */
} HsRegionKind;

struct HsRegion {
  HsRegionKind kind;
  HsSlot *slot;              /* Of a RESPONSE. */
  const HsClause *clause;    /* Of an IF_CLAUSE or a WHEN_CLAUSE. */
  gboolean precedes_offer;   /* Services are offered after it, so their clients wait for it. */
  gboolean can_end;          /* The process can end in it while it may still have clients. */
  gboolean answers_sentinel; /* Of a RESPONSE: it is to only some requests. See sentinel.h. */
  const HsProcess *when;     /* Of an OUTSIDE region that follows a `when`. */
  gboolean follows_offer;    /* Of such a region: that `when` offers a port of the process. */
  /* Of such a region, or an IF_CLAUSE, within the `quiet` clause of an offer: that clause. */
  const struct HsOffered *quiet;
  HsList consumed; /* HsConsumed */
  HsList overlaps; /* HsOverlap */
};

/* Finds or makes a region. `key` is its slot, its clause, or for OUTSIDE the node that it follows.
 */
HsRegion *hs_region_for(HsWalker *walker, HsRegionKind kind, gconstpointer key);
/* Each of these two keeps only the first span that it is given for a slot, or for a pair. */
HsConsumed *hs_region_consume(HsWalker *walker, HsRegion *region, HsSlot *slot, HsSpan span);
void hs_region_overlap(HsWalker *walker, HsRegion *region, HsSlot *one, HsSlot *other, HsSpan span);
/* Records any use of the slot in the state's region, with whatever else is open. */
void hs_record_use(HsWalker *walker, const HsState *state, HsSlot *slot, HsSpan span);
/* The same for a single communication, which also shows the order in which services are opened. */
void hs_record_communication(HsWalker *walker, const HsState *state, HsSlot *slot, HsSpan span,
                             gboolean opens);

/* What an idle process offers at one place in its code. */
typedef struct {
  const HsProcess *construction; /* The `when`, the `if`, or the one communication. */
  HsList entries;                /* HsOffered, highest priority first. */
} HsOffer;

/* A number of copies that is not a positive constant. */
#define HS_UNCOUNTED G_MAXUINT64

/* One service or clause of an offer. */
typedef struct HsOffered {
  HsSlot *slot; /* NULL for a clause that provides nothing. */
  HsRegion *region;
  const HsClause *clause;        /* In a `when`; else NULL. */
  const HsProcess *construction; /* The offer's own, or one under its `quiet` clause. */
  guint64 copies;                /* How often the clause is replicated; 0 if it is not. */
  /* The outermost `for any` around it that may make several copies; or NULL. The clauses under that
   * take turns in priority, so each is above a copy of every other. */
  const HsClause *range;
  const HsProcess *disabled_by; /* A `disable` that names the clause, or NULL. */
  const HsOffer *offer;
  struct HsOffered *same_key; /* The next entry in the same chain of HsWalkCaches.offered. */
} HsOffered;

/* Each of these two returns the existing one, if there is one. */
HsOffer *hs_offer_of(HsWalker *walker, const HsProcess *construction);
HsOffered *hs_offer_add(HsWalker *walker, HsOffer *offer, HsOffered entry);

/* A `terminate`, or a `disable` together with one of the clauses that it names. A fault that an
 * outer Watchman takes is as good as a `terminate`, and its `command` is the `when` itself. */
typedef struct {
  const HsProcess *command;
  gboolean is_total;      /* It is no `disable`. */
  const HsOffered *entry; /* The disabled clause; or the first of the terminated `when`. */
  const HsOffered *actor; /* The clause of that `when` within which the command stands. */
  const HsRegion *cause;  /* The region in which it is obeyed. */
} HsWithdrawal;

/* Does nothing if the walk has recorded the same before. */
void hs_record_withdrawal(HsWalker *walker, HsWithdrawal withdrawal);
/* Whether it ends the offer of the entry. That of a `quiet` clause ends all that is beneath it. */
gboolean hs_withdraws(const HsWithdrawal *withdrawal, const HsOffered *entry);

/* Moves the state into the response to the slot's service, which `construction` offers. Refuses the
 * process if any session is still open. */
void hs_start_response(HsWalker *walker, HsState *state, HsSlot *slot,
                       const HsProcess *construction, HsSpan span);
