/* Drawing, as edits of the text.
 *
 * A gesture names what the user did to one level of an analysed design. Its result is the smallest
 * list of edits that does it, or a refusal: the edited text is analysed first, and a gesture that
 * would add a breach or an error changes nothing. These functions take as long as an analysis,
 * only read the one that they are given, and may be called on any thread. */
#pragma once

#include "compiler-core/languages/honeysuckle/analysis.h"
#include "compiler-core/languages/honeysuckle/design/design.h"

/* `services`, `target` and the rest are the fields of HsGesture. */
typedef enum {
  HS_GESTURE_ADD_SERVICE,     /* `name`, or NULL for a fresh one. */
  HS_GESTURE_RENAME,          /* services[0] to `name`, with every reference. */
  HS_GESTURE_DELETE,          /* `services` with their links, and `links`. */
  HS_GESTURE_ADD_LINK,        /* services[0] to `target`; if that is NULL, to a new service `name`.
                               * In sequence after the others, unless `together`; `interleaved`. */
  HS_GESTURE_SET_INTERLEAVED, /* links[0], by `interleaved`. */
  HS_GESTURE_SET_TOGETHER,    /* links[0] with the one before it (after it, if it is the first). */
  HS_GESTURE_MOVE_LINK,       /* links[0] to `position` on its line, from 0. */
  HS_GESTURE_GROUP_BUNCH,     /* `services`, and their mates, into one `select`. */
  HS_GESTURE_GROUP_ALTERNATION, /* The bunches of `services` into one `alternate`, highest first. */
  HS_GESTURE_SET_PRIORITY,      /* The bunch of services[0] to level `position`; 0 is highest. */
  HS_GESTURE_MOVE_IN_BUNCH,     /* services[0] to `position` in its `select`. */
  HS_GESTURE_UNGROUP,           /* Takes `services` out of the innermost group of each. */
  HS_GESTURE_SET_SHARING,       /* `services`, by `sharing` and `degree` (0 for none). */
  HS_GESTURE_REPLICATE,      /* Lone `services` into a chain, or their alternation; or a new count
                              * for their replication. `count` is a number or a configuration
                              * value; NULL ends the replication. */
  HS_GESTURE_SET_INTERFACE,  /* `services`, by `role`. */
  HS_GESTURE_MAKE_COMPONENT, /* `services` into a process `name` (NULL for a fresh one). */
  HS_GESTURE_ADD_COMPONENT,  /* A process `name` that is only specified. It provides `services`
                              * (a new one if there are none) and consumes what they do. */
} HsGestureKind;

typedef enum { HS_GESTURE_INTERNAL, HS_GESTURE_PROVIDED, HS_GESTURE_CONSUMED } HsGestureRole;

/* Zero what a kind does not use. Everything is borrowed. */
typedef struct {
  HsGestureKind kind;
  const HsNetwork *network; /* NULL in a file that has none yet. */
  const HsNetService *const *services;
  guint n_services;
  const HsNetLink *const *links;
  guint n_links;
  const HsNetService *target;
  const char *name;
  const char *count;
  gboolean interleaved;
  gboolean together;
  guint position;
  HsNetSharing sharing;
  guint64 degree;
  HsGestureRole role;
} HsGesture;

typedef struct HsGestureResult HsGestureResult;
struct HsGestureResult {
  gboolean accepted;
  char *description; /* For the undo history, or a button: "Add a dependency of Sale on Till". */
  HsEdit *edits;     /* In order, apart, all in the analysed text. None if refused or idle. */
  guint n_edits;
  char *name; /* Of the service or process that it made or renamed, to select; or NULL. */

  /* A refusal. */
  char *reason;      /* One sentence. */
  guint rule;        /* 1 to 4; 0 if it is not a breach. */
  GStrv sentences;   /* The cycle, step by step; never NULL. */
  GStrv cycle;       /* The names of the services in it; never NULL. */
  GStrv cycle_links; /* The names at the two ends of each link in it: from, to, from, to... */
  HsGestureResult *legal_form; /* An accepted gesture close to the refused one, or NULL. */
};

/* Never NULL. */
HsGestureResult *hs_gesture_make(HsAnalysis *analysis, const HsGesture *gesture,
                                 GCancellable *cancellable);
void hs_gesture_result_free(HsGestureResult *result);

/* Whether a drag from the head of one service may end on another. */
typedef struct {
  gboolean legal;
  guint rule;   /* 1 to 4; 0 if it is legal, or refused for another reason. */
  char *reason; /* NULL if it is legal. */
} HsGestureTarget;

/* An HsGestureTarget for each of `targets`, as HS_GESTURE_ADD_LINK would find. Each costs an
 * analysis, so ask for those in view. Unref the array; NULL if cancelled. */
GArray *hs_gesture_link_targets(HsAnalysis *analysis, const HsNetService *from,
                                const HsNetService *const *targets, guint n_targets,
                                GCancellable *cancellable);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsGestureResult, hs_gesture_result_free)
