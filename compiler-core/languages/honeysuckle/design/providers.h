/* Checks which instances the providers of one frame stand on. counts.c has checked how many they
 * are, but indices in second lists can put the right number of them in the wrong places. */
#pragma once

#include "compiler-core/languages/honeysuckle/design/system.h"

typedef struct {
  HsSystem *system;
  HsFrame *frame;
  GHashTable *firsts;  /* The first node of each sole provider's port. */
  GHashTable *covered; /* Only with options.sizes: all the nodes that have a provider. */
} HsProviders;

/* Records a copy of a part. The system fails if it takes the place of an earlier one. */
void hs_providers_add(HsProviders *providers, const HsPart *part, const HsAttachment *ports);

/* These find what need not make a run fail, so the system fails only under sizes.c. */

/* Each instance of a component is a provider of its own in the graph, so a part with code must not
 * provide services of two. `instances` has one for each port, or HS_NO_ID. */
void hs_providers_check_one_instance(HsProviders *providers, const HsPart *part,
                                     const guint32 *instances);
/* Once every copy is recorded: no instance is left with no provider. */
void hs_providers_check_all(HsProviders *providers);
