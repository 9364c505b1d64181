/* The proof that each object exists when it is used, on the paths that are not written in its item.
 * It needs to know where a provider can end, so refinement calls it. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"

/* What a process, apart from the processes in it, does for clients that want to start a service. */
typedef enum {
  HS_OFFERS_NOTHING,
  HS_OFFERS_IN_PASSING, /* It may take a client, but can go on without. */
  HS_OFFERS_AND_WAITS,  /* It waits for one, and so finds out if they have all ended. */
} HsOffering;

typedef struct {
  HsOffering (*offering)(const HsAnalysis *analysis, const HsProcess *process);
  /* How many clients are sure to come to a component, before its services can close. `from_outside`
   * are sure to come to the services that the `parallel` as a whole provides. */
  guint (*sure_clients)(const HsAnalysis *analysis, const HsProcess *parallel,
                        const HsProcess *component, guint from_outside);
} HsEndings;

/* For a program with no errors. It reports only suspicions. */
void hs_check_existence(HsAnalysis *analysis, const HsEndings *endings);
