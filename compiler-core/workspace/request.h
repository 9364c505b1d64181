/* Requests that travel to another thread. */
#pragma once

#include "compiler-core/languages/language.h"

/* A request that owns its texts, with the language that reads its file. */
typedef struct {
  const HsLanguage *language;
  HsRequest request;
  HsArena *arena;
} HsFrozenRequest;

HsFrozenRequest *hs_request_freeze(const HsRequest *request);
void hs_frozen_request_free(HsFrozenRequest *frozen);

/* Analyses on a worker thread, and frees the request. */
void hs_analyse_async(HsFrozenRequest *frozen, GCancellable *cancellable,
                      GAsyncReadyCallback callback, gpointer data);
HsResult *hs_analyse_finish(GAsyncResult *result, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsFrozenRequest, hs_frozen_request_free)
