/* Opening and closing a document's folds. None of this changes the text or the history. */
#pragma once

#include "editor/document-private.h"

void hs_folds_set_closed(HsDocument *document, guint head, gboolean closed);

/* Opens the folds from line `first` to `last` that lie fewer than `level` folds deep among those
 * lines, and closes the rest. */
void hs_folds_set_level(HsDocument *document, guint first, guint last, guint level);
/* How deep the folds among those lines go, and the least depth at which one is closed. */
guint hs_folds_measure(HsDocument *document, guint first, guint last, guint *level);

/* Opens the folds that hide `line`, but for those headed before line `from`. */
void hs_folds_reveal(HsDocument *document, guint line, guint from);
/* Likewise, but only until the next peek or hs_folds_end_peek(). */
void hs_folds_peek(HsDocument *document, guint line, guint from);
void hs_folds_end_peek(HsDocument *document, gboolean keep_open);

/* Names the closed folds in a way that outlasts edits elsewhere: strings of the form "N TITLE",
 * for the Nth fold with that title. The caller owns the array. */
GPtrArray *hs_folds_list_closed(HsDocument *document);
void hs_folds_close_listed(HsDocument *document, GPtrArray *names);
