/* The messages that have come and wait their turn. One thread may put them in while another works
 * on them, so a message can cancel work that is under way: `$/cancelRequest` its request, and a
 * change to a document whatever is being done while the inbox is empty. */
#pragma once

#include <json-glib/json-glib.h>

typedef struct HsInbox HsInbox;

typedef struct {
  JsonNode *message;         /* NULL if it is malformed. */
  GError *error;             /* Then, how. */
  GCancellable *cancellable; /* For the work on it. */
} HsLetter;

HsInbox *hs_inbox_new(void);
void hs_inbox_free(HsInbox *inbox);

void hs_inbox_feed(HsInbox *inbox, const char *bytes, gsize length);
/* There will be no more bytes. */
void hs_inbox_close(HsInbox *inbox);

/* The next message, or NULL. It is valid until the next call of this or hs_inbox_begin_idle(). */
const HsLetter *hs_inbox_take(HsInbox *inbox);
/* What cancels the work of an idle moment, valid as long; NULL if a message is waiting. */
GCancellable *hs_inbox_begin_idle(HsInbox *inbox);
/* Blocks until there is a message, or for `seconds`. Returns FALSE if none will come. */
gboolean hs_inbox_wait(HsInbox *inbox, guint seconds);
