/* What is kept about files outside them: drafts of unsaved work, and which folds are closed. Both
 * are JSON objects with a "version"; one of a later version is left alone. These block, and may run
 * on any thread. */
#pragma once

#include "editor/disk.h"

/* A place for one document's draft. It is locked for as long as this program has it, which is how
 * another tells a draft in use from one left by a crash. It is reference-counted. */
typedef struct HsDraft HsDraft;

typedef struct {
  char *uri;    /* NULL if it was never saved */
  char *digest; /* of the file that the work began from, or NULL */
  HsContent *content;
  GPtrArray *closed; /* from hs_folds_list_closed() */
  HsDraft *draft;
} HsWork;

void hs_work_free(HsWork *work);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsWork, hs_work_free)

HsDraft *hs_draft_new(void);
HsDraft *hs_draft_ref(HsDraft *draft);
void hs_draft_unref(HsDraft *draft);
gboolean hs_draft_write(const HsWork *work, GError **error);
/* Removes the draft for good: a write that is still on its way does nothing. */
void hs_draft_discard(HsDraft *draft);
/* Takes over the drafts that no running program has, as an array of HsWork. */
GPtrArray *hs_draft_claim_all(void);

/* The names from hs_folds_list_closed() that were last stored for `uri`; never NULL. */
GPtrArray *hs_fold_state_read(const char *uri);
void hs_fold_state_write(const char *uri, GPtrArray *closed);
