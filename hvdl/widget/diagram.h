/* The diagram pane: the picture of the network at the caret, with its palette, breadcrumb, search
 * bar and counterexample player. It never changes any text: it asks for edits by a signal, and
 * shows their result when it is given the next analysis.
 *
 * Signals:
 *
 *   "edit" (HsDiagram *, const HsEdit *edits, guint n_edits, const char *description)
 *       A gesture. Apply the edits, whose spans are all in the text of the last analysis given,
 *       as one undo step, opening no fold. Then analyse at once.
 *   "select" (HsDiagram *, guint start, guint end)
 *       The user selected an element. Select its text, and leave the focus where it is.
 *   "reveal" (HsDiagram *, guint start, guint end)
 *       The user asked to go to an element's text. Show it, and give the editor the focus.
 *   "breakpoint" (HsDiagram *, const char *service, gboolean set)
 *       The user set or cleared a breakpoint on a service.
 *
 * Its actions are in the group "diagram" (hs_diagram_get_actions), which a window may insert into
 * itself for its menus: zoom-in, zoom-out, zoom-fit, find, export, copy-image. Its keys work
 * while it has the focus; it leaves undo and redo to the window. */
#pragma once

#include <gtk/gtk.h>

#include "compiler-core/languages/honeysuckle/design/design.h"

#include "compiler-core/languages/honeysuckle/analysis.h"
#include "compiler-core/trace/model.h"

#define HS_TYPE_DIAGRAM (hs_diagram_get_type())
G_DECLARE_FINAL_TYPE(HsDiagram, hs_diagram, HS, DIAGRAM, GtkWidget)

GtkWidget *hs_diagram_new(void);

/* Shows an analysis of the current text, and takes a reference to it. While the text does not
 * parse, the last good picture stays, and the pane says so. */
void hs_diagram_set_analysis(HsDiagram *self, HsAnalysis *analysis);

/* Call on every change of the text. No gesture is made until the next analysis arrives. */
void hs_diagram_text_changed(HsDiagram *self);

/* While they are held, further gestures wait their turn: for an "edit" that is applied later. */
void hs_diagram_hold_gestures(HsDiagram *self, gboolean held);

/* Shows the network at this byte offset, and selects the element there. Emits no signal. */
void hs_diagram_set_caret(HsDiagram *self, guint offset);

/* Lights only the breach that is reported at this byte offset, and offers to play its
 * counterexample. FALSE if the picture has no such breach. */
gboolean hs_diagram_isolate_breach(HsDiagram *self, guint offset);
/* Lights only this breach, and plays its counterexample. FALSE if it is of another analysis. */
gboolean hs_diagram_play_breach(HsDiagram *self, const HsDesignBreach *breach);

/* Animates a run. Call it on each change of the model, which is borrowed until it is replaced, or
 * NULL is given. */
void hs_diagram_set_trace(HsDiagram *self, const HsTraceModel *model);

/* Borrowed. */
GActionGroup *hs_diagram_get_actions(HsDiagram *self);

/* For a list of shortcuts. */
typedef struct {
  const char *action; /* NULL for keys that no action stands behind. */
  const char *keys;   /* As GTK spells them, separated by spaces; or NULL. */
  const char *title;  /* Not yet translated. */
  const char *icon;   /* If it is in the palette. */
} HsDiagramCommand;

const HsDiagramCommand *hs_diagram_list_commands(guint *count);

/* TRUE when the picture shows the last analysis given, and has stopped moving. */
gboolean hs_diagram_is_settled(HsDiagram *self);

/* A small picture of the main network of an analysis, for a GtkPicture. It follows the light or
 * dark style. Returns a new reference, or NULL if there is no network. */
GdkPaintable *hs_diagram_thumbnail_new(HsAnalysis *analysis);
