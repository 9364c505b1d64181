/* A gesture in the making. Private to this folder.
 *
 * A gesture is made in steps. Each step queues edits against the draft's analysis, and a commit
 * applies them and analyses the result, which the next step reads. So the text parses after every
 * step, and services are carried from step to step by name. The draft remembers which bytes of the
 * original survive; the gaps between them are the gesture's edits.
 *
 * After a refusal, edits are dropped and commits return FALSE. */
#pragma once

#include "hvdl/gesture/gesture.h"

#include <glib/gi18n-lib.h>

typedef struct {
  HsArena *arena;
  const HsGesture *gesture;
  HsAnalysis *original;
  GCancellable *cancellable;

  HsAnalysis *analysis;
  const HsSource *source;   /* It ends with a line end, or is empty. */
  const HsNetwork *network; /* The gesture's level in `analysis`; NULL until there is one. */
  const char *level_name;   /* With `level_ordinal`, what finds that level again. */
  guint level_ordinal;
  GArray *folds;    /* HsFold; see hs_draft_folds. */
  GArray *pending;  /* HsEdit */
  GArray *kept;     /* The runs of the original that survive. */
  gboolean explain; /* Analyses look for fixes. */

  HsList names; /* char: the gesture's services. */
  const char *description;
  const char *made; /* The name of what it made or renamed. */
  const char *refusal;
} HsGestureDraft;

/* draft.c */
void hs_draft_init(HsGestureDraft *draft, HsAnalysis *analysis, const HsGesture *gesture,
                   GCancellable *cancellable);
void hs_draft_clear(HsGestureDraft *draft);
void hs_draft_replace(HsGestureDraft *draft, guint32 start, guint32 end, const char *text);
void hs_draft_insert(HsGestureDraft *draft, guint32 at, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
gboolean hs_draft_commit(HsGestureDraft *draft);
/* Returns FALSE. The first refusal stands. */
gboolean hs_draft_refuse(HsGestureDraft *draft, const char *format, ...) G_GNUC_PRINTF(2, 3);
void hs_draft_describe(HsGestureDraft *draft, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* All that has been committed, as edits of the original. Free the array and each text. */
HsEdit *hs_draft_edits(HsGestureDraft *draft, guint *count);
const GArray *hs_draft_folds(HsGestureDraft *draft);
HsNetService *hs_draft_service(const HsGestureDraft *draft, const char *name);
/* The gesture's first link, in the draft's analysis. */
const HsNetLink *hs_draft_link(const HsGestureDraft *draft);
/* "Sale", "Sale, Till", or "5 services". */
const char *hs_draft_list_names(HsGestureDraft *draft);

gboolean hs_list_has(const HsList *list, gconstpointer item);
gboolean hs_list_has_name(const HsList *names, const char *name);
void hs_list_add_name(HsArena *arena, HsList *names, const char *name);

/* blocks.c. A block is the whole lines of something, with the `//` comments just above it and the
 * folds that open inside it. An inset is the white space that starts a line. */
guint32 hs_block_start(const HsGestureDraft *draft, HsSpan extent);
guint32 hs_block_end(HsGestureDraft *draft, HsSpan extent);
const char *hs_inset_at(HsGestureDraft *draft, HsSpan span);
/* Where a feedback mark hangs, the inset that the line would have without it. */
const char *hs_line_inset(HsGestureDraft *draft, const HsElement *element);
/* One step of inset, as this file has it. */
const char *hs_inset_step(HsGestureDraft *draft);
const char *hs_inset_deeper(HsGestureDraft *draft, const char *inset);
/* Gives the lines from `start` to `end`, which have the inset `from` or more, the inset `to`. */
void hs_lines_shift(HsGestureDraft *draft, guint32 start, guint32 end, const char *from,
                    const char *to);
/* Removes the code of `span`, and its line too unless a comment remains on it. */
void hs_line_remove(HsGestureDraft *draft, HsSpan span);
const char *hs_block_text(HsGestureDraft *draft, const HsElement *element, const char *inset);
/* Removes lines from the network, and the headings that they leave empty. What `moved` is removed
 * whole, since its text has gone elsewhere; otherwise comments stay. `spared` keeps its heading. */
void hs_elements_remove(HsGestureDraft *draft, const HsList *elements, gboolean moved,
                        const HsElement *spared);
void hs_element_wrap(HsGestureDraft *draft, const HsElement *element, const char *heading);
void hs_element_dissolve(HsGestureDraft *draft, const HsElement *group);

/* sections.c */
gboolean hs_draft_ensure_network(HsGestureDraft *draft);
/* Gives a line to each of these services that has none. */
gboolean hs_draft_ensure_lines(HsGestureDraft *draft, const HsList *names);
/* Gives a line to each of these that is no longer mentioned at all. */
gboolean hs_draft_restore(HsGestureDraft *draft, const HsList *names);
const char *hs_network_inset(HsGestureDraft *draft);
void hs_network_append(HsGestureDraft *draft, const char *line);
void hs_network_remove_aliases(HsGestureDraft *draft, const HsList *names);
/* Turns a bare network into the process `main` of a collection. */
gboolean hs_draft_ensure_process(HsGestureDraft *draft);

/* services.c */
/* The stem, with a number that it has nowhere in the file. */
const char *hs_draft_fresh_name(HsGestureDraft *draft, const char *stem);
/* The gesture's name if it will do, or a fresh one from `stem`. NULL after a refusal. */
const char *hs_draft_new_name(HsGestureDraft *draft, const char *stem, gboolean is_process);
void hs_draw_service(HsGestureDraft *draft);
void hs_draw_deletion(HsGestureDraft *draft);
void hs_draw_sharing(HsGestureDraft *draft);

/* rename.c */
void hs_draw_rename(HsGestureDraft *draft);

/* links.c */
void hs_line_remove_links(HsGestureDraft *draft, const HsNetLine *line, const HsList *links);
void hs_draw_link(HsGestureDraft *draft);
void hs_draw_interleaved(HsGestureDraft *draft);
void hs_draw_together(HsGestureDraft *draft);
void hs_draw_link_order(HsGestureDraft *draft);

/* groups.c */
/* The other services of the groups that these are in, for hs_draft_dissolve_singles. */
HsList hs_draft_companions(HsGestureDraft *draft, const HsList *names);
/* Takes the heading from each group of these services that has only one member left. */
void hs_draft_dissolve_singles(HsGestureDraft *draft, const HsList *names);
void hs_draw_bunch(HsGestureDraft *draft);
void hs_draw_alternation(HsGestureDraft *draft);
void hs_draw_priority(HsGestureDraft *draft);
void hs_draw_bunch_order(HsGestureDraft *draft);
void hs_draw_ungrouping(HsGestureDraft *draft);
void hs_draw_replication(HsGestureDraft *draft);

/* interface.c */
/* A port's line, for a service that is shared as given. */
const char *hs_port_text(HsGestureDraft *draft, const HsNetService *service, gboolean provider);
/* Makes the port that provides `service`, if there is one, say how the network shares it. */
void hs_interface_follow_sharing(HsGestureDraft *draft, const HsNetService *service);
void hs_interface_remove_ports(HsGestureDraft *draft, const HsList *names);
void hs_draw_interface(HsGestureDraft *draft);

/* components.c */
void hs_draw_component(HsGestureDraft *draft);
void hs_draw_specified_component(HsGestureDraft *draft);

/* judge.c */
/* Writes the feedback marks that the draft calls for, and takes away those it has made wrong. */
void hs_draft_mend_marks(HsGestureDraft *draft);
/* A breach that the draft has added, or NULL. */
const HsDesignBreach *hs_draft_new_breach(HsGestureDraft *draft);
/* Likewise an error, other than one that only says that the code has yet to follow the design. */
const HsDiagnostic *hs_draft_new_error(HsGestureDraft *draft);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsGestureDraft, hs_draft_clear)
