/* A *sentinel* is a kind of request, such as "a Natural that is 0" or "a signal, where the service
 * may also start with a Natural". A provider that stops at one is proved by its last request
 * (clients.c), as if the sentinel were a service of its own.
 *
 *     the provider                        a client
 *       repeat                              sequence
 *         always                              repeat
 *           receive n from Put                  for each Natural from 1 for 3
 *         while (n ≠ 0)                           send Natural to Put
 *                                             send 0 to Put
 *
 * Both are walked with values, and at each request the walk forks on the same test of the message.
 * In the provider the response to a sentinel is a region of its own, so withdrawal.c sees that only
 * that one ends the process. In the client a state remembers that it has sent one. The provider's
 * code only suggests which tests to try: the proof holds for any. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/requests.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

typedef struct {
  const HsWalker *provider;
  const HsPort *port;     /* The provider's. */
  HsProcessKind kind;     /* Of the step that starts the service, */
  const HsClass *message; /* and its class. */
  const HsTerm *test; /* Its one variable stands for the message. NULL if any message will do. */
  gboolean truth;     /* What the test gives for a sentinel. */
} HsSentinel;

/* What a walk is to look for. */
struct HsSentinelWalk {
  const HsSentinel *sentinel;
  GHashTable *marks; /* Of a client's ports. NULL in the provider's walk. */
  gboolean goes_on;  /* A result: as in HsRequests. */
  gboolean may_finish;
};

/* The HsSentinels that the provider may stop at. Free the array. */
GArray *hs_possible_sentinels(const HsWalker *provider);

/* For a walk that has HsStrategy.sentinel: the states after a communication that has started its
 * service, at `step`. */
HsStates *hs_sentinel_request(HsWalker *walker, HsStates *states, HsSlot *slot,
                              const HsProcess *communication, const HsProcess *step);

/* Sharpens what is known of the final requests of a sequential client, whose ports are marked. */
void hs_find_sentinels_sent(const HsSentinel *sentinel, const HsNetwork *client, GHashTable *marks,
                            HsRequests *requests);
