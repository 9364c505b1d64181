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
} HsDraft;

/* draft.c */
void hs_draft_init(HsDraft *draft, HsAnalysis *analysis, const HsGesture *gesture,
                   GCancellable *cancellable);
void hs_draft_clear(HsDraft *draft);
void hs_draft_replace(HsDraft *draft, guint32 start, guint32 end, const char *text);
void hs_draft_insert(HsDraft *draft, guint32 at, const char *format, ...) G_GNUC_PRINTF(3, 4);
gboolean hs_draft_commit(HsDraft *draft);
/* Returns FALSE. The first refusal stands. */
gboolean hs_draft_refuse(HsDraft *draft, const char *format, ...) G_GNUC_PRINTF(2, 3);
void hs_draft_describe(HsDraft *draft, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* All that has been committed, as edits of the original. Free the array and each text. */
HsEdit *hs_draft_edits(HsDraft *draft, guint *count);
const GArray *hs_draft_folds(HsDraft *draft);
HsNetService *hs_draft_service(const HsDraft *draft, const char *name);
/* The gesture's first link, in the draft's analysis. */
const HsNetLink *hs_draft_link(const HsDraft *draft);
/* "Sale", "Sale, Till", or "5 services". */
const char *hs_draft_list_names(HsDraft *draft);

gboolean hs_list_has(const HsList *list, gconstpointer item);
gboolean hs_list_has_name(const HsList *names, const char *name);
void hs_list_add_name(HsArena *arena, HsList *names, const char *name);

/* blocks.c. A block is the whole lines of something, with the `//` comments just above it and the
 * folds that open inside it. An inset is the white space that starts a line. */
guint32 hs_block_start(const HsDraft *draft, HsSpan extent);
guint32 hs_block_end(HsDraft *draft, HsSpan extent);
const char *hs_inset_at(HsDraft *draft, HsSpan span);
/* Where a feedback mark hangs, the inset that the line would have without it. */
const char *hs_line_inset(HsDraft *draft, const HsElement *element);
/* One step of inset, as this file has it. */
const char *hs_inset_step(HsDraft *draft);
const char *hs_inset_deeper(HsDraft *draft, const char *inset);
/* Gives the lines from `start` to `end`, which have the inset `from` or more, the inset `to`. */
void hs_lines_shift(HsDraft *draft, guint32 start, guint32 end, const char *from, const char *to);
/* Removes the code of `span`, and its line too unless a comment remains on it. */
void hs_line_remove(HsDraft *draft, HsSpan span);
const char *hs_block_text(HsDraft *draft, const HsElement *element, const char *inset);
/* Removes lines from the network, and the headings that they leave empty. What `moved` is removed
 * whole, since its text has gone elsewhere; otherwise comments stay. `spared` keeps its heading. */
void hs_elements_remove(HsDraft *draft, const HsList *elements, gboolean moved,
                        const HsElement *spared);
void hs_element_wrap(HsDraft *draft, const HsElement *element, const char *heading);
void hs_element_dissolve(HsDraft *draft, const HsElement *group);

/* sections.c */
gboolean hs_draft_ensure_network(HsDraft *draft);
/* Gives a line to each of these services that has none. */
gboolean hs_draft_ensure_lines(HsDraft *draft, const HsList *names);
/* Gives a line to each of these that is no longer mentioned at all. */
gboolean hs_draft_restore(HsDraft *draft, const HsList *names);
const char *hs_network_inset(HsDraft *draft);
void hs_network_append(HsDraft *draft, const char *line);
void hs_network_remove_aliases(HsDraft *draft, const HsList *names);
/* Turns a bare network into the process `main` of a collection. */
gboolean hs_draft_ensure_process(HsDraft *draft);

/* services.c */
/* The stem, with a number that it has nowhere in the file. */
const char *hs_draft_fresh_name(HsDraft *draft, const char *stem);
/* The gesture's name if it will do, or a fresh one from `stem`. NULL after a refusal. */
const char *hs_draft_new_name(HsDraft *draft, const char *stem, gboolean is_process);
void hs_draw_service(HsDraft *draft);
void hs_draw_deletion(HsDraft *draft);
void hs_draw_sharing(HsDraft *draft);

/* rename.c */
void hs_draw_rename(HsDraft *draft);

/* links.c */
void hs_line_remove_links(HsDraft *draft, const HsNetLine *line, const HsList *links);
void hs_draw_link(HsDraft *draft);
void hs_draw_interleaved(HsDraft *draft);
void hs_draw_together(HsDraft *draft);
void hs_draw_link_order(HsDraft *draft);

/* groups.c */
/* The other services of the groups that these are in, for hs_draft_dissolve_singles. */
HsList hs_draft_companions(HsDraft *draft, const HsList *names);
/* Takes the heading from each group of these services that has only one member left. */
void hs_draft_dissolve_singles(HsDraft *draft, const HsList *names);
void hs_draw_bunch(HsDraft *draft);
void hs_draw_alternation(HsDraft *draft);
void hs_draw_priority(HsDraft *draft);
void hs_draw_bunch_order(HsDraft *draft);
void hs_draw_ungrouping(HsDraft *draft);
void hs_draw_replication(HsDraft *draft);

/* interface.c */
/* A port's line, for a service that is shared as given. */
const char *hs_port_text(HsDraft *draft, const HsNetService *service, gboolean provider);
/* Makes the port that provides `service`, if there is one, say how the network shares it. */
void hs_interface_follow_sharing(HsDraft *draft, const HsNetService *service);
void hs_interface_remove_ports(HsDraft *draft, const HsList *names);
void hs_draw_interface(HsDraft *draft);

/* components.c */
void hs_draw_component(HsDraft *draft);
void hs_draw_specified_component(HsDraft *draft);

/* judge.c */
/* Writes the feedback marks that the draft calls for, and takes away those it has made wrong. */
void hs_draft_mend_marks(HsDraft *draft);
/* A breach that the draft has added, or NULL. */
const HsDesignBreach *hs_draft_new_breach(HsDraft *draft);
/* Likewise an error, other than one that only says that the code has yet to follow the design. */
const HsDiagnostic *hs_draft_new_error(HsDraft *draft);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsDraft, hs_draft_clear)
