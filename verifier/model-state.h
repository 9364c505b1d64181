/* The inside of an HsModel, which model.c changes and stuck.c judges. */
#pragma once

#include "verifier/model.h"

/* An active service, and what the model keeps beside it. */
typedef struct {
  HsActive is;
  guint32 last_opened;   /* The last service that it opened, finished with or not. */
  guint32 opened_before; /* The one that its client opened before it. */
  gboolean finished;     /* Its client has finished with it. */
  /* In a deadlock: */
  HsMove stuck;
  guint32 awaited;  /* The entry that it waits for. */
  gboolean in_step; /* It does so only by links that are HS_LINK_IN_STEP. */
} HsModelEntry;

/* What stuck.c knows of the synchronized cycles. */
typedef struct HsSeating HsSeating;
HsSeating *hs_seating_new(const HsDigraph *graph);
void hs_seating_free(HsSeating *seating);

struct HsModel {
  const HsDigraph *graph;
  guint32 *providers;     /* By component. */
  HsLinkId *first_link;   /* By node. */
  HsLinkId *next_link;    /* By link: the next from the same node. */
  HsLinkId *first_client; /* By node. */
  HsLinkId *next_client;  /* By link: the next to the same node. */
  guint8 *live;           /* By node: something could start it, some time. */
  guint32 *latest;        /* By component: the last to start, which in an alternation is highest. */
  HsSeating *seating;     /* NULL if nothing is synchronized. */
  HsModelEntry *entries;
  guint32 n_entries;
  guint32 capacity;
};

/* The higher service that keeps this one from running, or HS_NO_ID. */
guint32 hs_model_find_pre_emptor(const HsModel *model, guint32 entry);
/* The entries that a client has open, ending with HS_NO_ID. */
guint32 hs_model_first_open(const HsModel *model, guint32 client);
guint32 hs_model_next_open(const HsModel *model, guint32 entry);
/* Whether the client may commit to opening a link: all that it has open must overlap that one. */
gboolean hs_model_may_open(const HsModel *model, guint32 client, HsLinkId link);
gboolean hs_model_may_answer_client(const HsModel *model, guint32 entry);
HsMove hs_model_move_between(HsMoveKind kind, HsActive one, HsActive other, HsLinkId link);
