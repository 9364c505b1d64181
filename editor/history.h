/* The undo history. A change holds the text that is not in the document, so doing it turns it into
 * its own opposite, and undo and redo are one operation. */
#pragma once

#include "editor/lines.h"

typedef struct {
  guint offset;
  guint length; /* of what stands in the document */
  char *other;  /* what would stand there instead */
  guint other_length;
  HsLineState *states; /* of the lines of `other`; NULL when no line end is involved */
} HsChange;

typedef struct {
  GArray *changes; /* HsChange, in the order in which they were made */
  gboolean has_encoding;
  HsEncoding encoding; /* the other encoding */
  GByteArray *ends;    /* the other end of every line, or NULL */
  guint64 id;          /* names the state that the step leads to */
} HsUndoStep;

typedef struct {
  GQueue done, undone; /* HsUndoStep, the latest at the tail */
  guint64 last_id;
  guint64 base_id; /* the state before the oldest step that is kept */
} HsHistory;

void hs_history_clear(HsHistory *history);

/* Starts a step, and forgets those that were undone. The history owns it. */
HsUndoStep *hs_history_add(HsHistory *history);

/* Each moves a step to the other side and returns it, for the caller to do; or returns NULL. */
HsUndoStep *hs_history_step_back(HsHistory *history);
HsUndoStep *hs_history_step_forward(HsHistory *history);

/* Names the present state. Undo and redo come back to the same name. */
guint64 hs_history_state(HsHistory *history);
