/* The inside of a document, for the rest of the editor. */
#pragma once

#include "editor/history.h"
#include "editor/outline.h"

/* A problem or a stand. */
typedef struct {
  guint start, end;
  HsSeverity severity;
  char *message;
} HsAnnotation;

/* How the lines differ from what the watcher last saw. */
typedef struct {
  gboolean edited;
  gboolean reshaped; /* lines came or went, or folds may differ */
  guint first, last; /* unless reshaped, the edited lines are among these */
} HsDamage;

typedef void (*HsDocumentWatcher)(HsDamage damage, gpointer data);

/* Steps of the same run that follow each other in the text are undone together. */
typedef enum { HS_RUN_NONE, HS_RUN_TYPING, HS_RUN_DELETING } HsEditRun;

struct _HsDocument {
  GObject parent_instance;
  HsLines lines;
  HsEncoding encoding;
  guint64 revision;
  GBytes *snapshot;

  HsHistory history;
  guint64 saved_state;
  guint depth;      /* of hs_document_begin() */
  HsUndoStep *step; /* the one being made */
  HsEditRun run, next_run;

  HsDamage damage;
  gboolean outline_is_stale;
  gboolean text_changed, folds_changed;
  HsDocumentWatcher watcher; /* hears of each change before any signal */
  gpointer watcher_data;

  GArray *problems, *stands; /* HsAnnotation, ordered by start */
};

/* Everything between these is one undo step and one notification. They nest. The outline is not
 * kept up in between, unless hs_document_outline() is called. */
void hs_document_begin(HsDocument *self, HsEditRun run);
void hs_document_end(HsDocument *self);
HsLines *hs_document_outline(HsDocument *self);
/* Brings the outline and the watcher up to date in the middle of a step. */
void hs_document_flush(HsDocument *self);

/* `text` has only LF line ends. */
void hs_document_replace(HsDocument *self, guint start, guint end, const char *text);
/* Sets and clears HsLineFlags of the fold that `head` heads. Not part of the history. */
void hs_document_flag_fold(HsDocument *self, guint head, guint set, guint clear);

/* The step being made, started if need be. */
HsUndoStep *hs_document_get_step(HsDocument *self);
/* Names the present state, for hs_document_set_saved(), and ends the present run. */
guint64 hs_document_take_state(HsDocument *self);
void hs_document_set_saved(HsDocument *self, guint64 state);
#define HS_NO_STATE G_MAXUINT64

/* document-form.c */

/* All that decides the bytes on disk, for any thread. */
typedef struct {
  GBytes *text; /* with LF line ends */
  GByteArray *ends;
  HsEncoding encoding;
} HsContent;

/* `text` is UTF-8 with any line ends. */
HsContent *hs_content_new(const char *text, gsize length, HsEncoding encoding);
void hs_content_free(HsContent *content);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsContent, hs_content_free)
/* UTF-8 with each line's own end. */
GString *hs_content_join(const HsContent *content);
GBytes *hs_content_encode(const HsContent *content, GError **error);

HsContent *hs_document_dup_content(HsDocument *self);
/* Fills a new document. */
void hs_document_load(HsDocument *self, const HsContent *content);
/* As one undo step. */
void hs_document_set_content(HsDocument *self, const HsContent *content);
/* Exchanges the encoding and the line ends with those that `step` holds. */
void hs_document_swap_form(HsDocument *self, HsUndoStep *step);

/* document-marks.c */

GArray *hs_annotations_new_array(void);
/* Whether it touches `span`, at the ends included. */
static inline gboolean hs_annotation_touches(const HsAnnotation *annotation, HsSpan span) {
  return annotation->start <= span.end && annotation->end >= span.start;
}
/* The index of the first that starts at or after `offset`; the count if there is none. */
guint hs_annotations_index_from(const GArray *annotations, guint offset);
/* Adds to `text` a line for each annotation that starts in `span`, or, if that is empty, is there.
 */
void hs_annotations_describe(const GArray *annotations, HsSpan span, GString *text);
/* Follows the replacement of the bytes from `start` up to `end` by `length` others. */
void hs_annotations_shift(GArray *annotations, guint start, guint end, guint length);
