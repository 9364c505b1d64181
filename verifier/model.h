/* The most general implementation of a design, as the search plays it. It reads the digraph
 * directly, and shares nothing with the rules.
 *
 * Four facts shrink the model without losing a deadlock, or lengthening the way to one.
 *
 * - A commitment only restricts what a service does next, so it can be left until the step itself.
 *   A state is then a deadlock if the running services could all commit to steps that are blocked.
 * - What has ended is no part of a deadlock, and without it no step is less possible. A service
 *   whose client has finished with it is like one started from outside. So services only start and
 *   open dependencies; but a client may run beneath a higher service only while it holds it, so
 *   finishing is kept within an alternation. A closed service starts in this way only while one of
 *   its clients could call it.
 * - A service with no client and no dependency can always end, so it need never start.
 * - Any clients of a synchronized service, but not all, may have had their turn. So rounds are not
 *   counted: a state is a deadlock if it is one with some seat of each cycle late (see stuck.c).
 *
 * The tests compare this with a literal model, as does SPIN. */
#pragma once

#include "verifier/verifier.h"

/* An active service. Others are referred to by their place in the order of starting. */
typedef struct {
  HsNodeId node;
  guint32 copy;     /* From 1 if it is distributed, else 0. */
  guint32 client;   /* HS_NO_ID if nothing holds it open. */
  HsLinkId link;    /* By which its client holds it. */
  guint32 previous; /* The last of its component to start before it. */
} HsActive;

/* A step: START a node, or have an active service OPEN or FINISH a link. */
typedef struct {
  HsMoveKind kind;
  guint32 actor;  /* The node that starts, else the active client. */
  guint32 object; /* The link to open, or the active service to finish with. */
} HsAction;

/* Stands for a state. Among 2^32 states, the chance that two have the same is under 2^-64. */
typedef struct {
  guint64 halves[2];
} HsFingerprint;

typedef struct HsModel HsModel;

HsModel *hs_model_new(const HsDigraph *graph);
void hs_model_free(HsModel *model);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsModel, hs_model_free)

/* By component: how many providers it has. An alternation has one. Free it. */
guint32 *hs_count_providers(const HsDigraph *graph);

/* Whether the node has any dependency, without which it need never start by itself. */
gboolean hs_model_is_starter(const HsModel *model, HsNodeId node);
/* Whether a provider is free for the node; and whether, besides, something could START it. */
gboolean hs_model_can_start(const HsModel *model, HsNodeId node);
gboolean hs_model_can_be_started(const HsModel *model, HsNodeId node);
guint32 hs_model_count_active(const HsModel *model);

/* Appends each HsAction that an active service can take. */
void hs_model_list_actions(HsModel *model, guint32 actor, GArray *actions);

/* The fingerprint of the state that an action would lead to, from that of the present one. */
HsFingerprint hs_model_fingerprint_after(const HsModel *model, HsFingerprint now, HsAction action);

/* Describes an action that is about to be taken. */
HsMove hs_model_describe(const HsModel *model, HsAction action);
void hs_model_take(HsModel *model, HsAction action);
/* Takes back the last action taken. */
void hs_model_undo(HsModel *model, HsAction action);

gboolean hs_model_is_deadlocked(HsModel *model);
/* Straight after that has said so: ends a schedule of HsMove with the turns that have been taken,
 * and returns its length. Then appends how each service is stuck. */
guint hs_model_tell_deadlock(HsModel *model, GArray *moves);
