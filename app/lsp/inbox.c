#include "app/lsp/inbox.h"

#include "app/lsp/protocol.h"
#include "app/lsp/wire.h"

struct HsInbox {
  GMutex lock; /* Of all the rest. */
  GCond arrival;
  HsTransport *wire;
  GQueue waiting;    /* HsLetter */
  HsLetter *current; /* The one being worked on, or NULL. */
  gboolean idling;   /* `current` is no message, but stands for an idle moment. */
  gboolean closed;
};

static HsLetter *letter_new(JsonNode *message, GError *error) {
  HsLetter letter = {message, error, g_cancellable_new()};
  return g_memdup2(&letter, sizeof letter);
}

static void letter_free(gpointer data) {
  HsLetter *letter = data;
  g_clear_pointer(&letter->message, json_node_unref);
  g_clear_error(&letter->error);
  g_object_unref(letter->cancellable);
  g_free(letter);
}

HsInbox *hs_inbox_new(void) {
  HsInbox *inbox = g_new0(HsInbox, 1);
  g_mutex_init(&inbox->lock);
  g_cond_init(&inbox->arrival);
  inbox->wire = hs_wire_new();
  return inbox;
}

void hs_inbox_free(HsInbox *inbox) {
  g_clear_pointer(&inbox->current, letter_free);
  g_queue_clear_full(&inbox->waiting, letter_free);
  hs_wire_free(inbox->wire);
  g_cond_clear(&inbox->arrival);
  g_mutex_clear(&inbox->lock);
  g_free(inbox);
}

static void cancel_if_named(gpointer data, gpointer id) {
  const HsLetter *letter = data;
  JsonNode *own = letter ? hs_lsp_member(letter->message, "id") : NULL;
  if (own && json_node_equal(own, id))
    g_cancellable_cancel(letter->cancellable);
}

static void interrupt(HsInbox *inbox, JsonNode *message) {
  const char *method = hs_lsp_string(message, "method");
  JsonNode *id = hs_lsp_member(hs_lsp_member(message, "params"), "id");
  if (id && g_strcmp0(method, "$/cancelRequest") == 0) {
    cancel_if_named(inbox->current, id);
    g_queue_foreach(&inbox->waiting, cancel_if_named, id);
  } else if (inbox->idling && g_strcmp0(method, "textDocument/didChange") == 0) {
    g_cancellable_cancel(inbox->current->cancellable);
  }
}

void hs_inbox_feed(HsInbox *inbox, const char *bytes, gsize length) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&inbox->lock);
  hs_wire_feed(inbox->wire, bytes, length);
  for (;;) {
    g_autoptr(JsonNode) message = NULL;
    g_autoptr(GError) error = NULL;
    if (hs_wire_take(inbox->wire, &message, &error) == HS_WIRE_INCOMPLETE)
      break;
    interrupt(inbox, message);
    g_queue_push_tail(&inbox->waiting,
                      letter_new(g_steal_pointer(&message), g_steal_pointer(&error)));
  }
  g_cond_signal(&inbox->arrival);
}

void hs_inbox_close(HsInbox *inbox) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&inbox->lock);
  inbox->closed = TRUE;
  g_cond_signal(&inbox->arrival);
}

const HsLetter *hs_inbox_take(HsInbox *inbox) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&inbox->lock);
  g_clear_pointer(&inbox->current, letter_free);
  inbox->idling = FALSE;
  return inbox->current = g_queue_pop_head(&inbox->waiting);
}

GCancellable *hs_inbox_begin_idle(HsInbox *inbox) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&inbox->lock);
  g_clear_pointer(&inbox->current, letter_free);
  inbox->idling = inbox->waiting.length == 0;
  inbox->current = inbox->idling ? letter_new(NULL, NULL) : NULL;
  return inbox->idling ? inbox->current->cancellable : NULL;
}

gboolean hs_inbox_wait(HsInbox *inbox, guint seconds) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&inbox->lock);
  gint64 end = g_get_monotonic_time() + seconds * G_TIME_SPAN_SECOND;
  while (inbox->waiting.length == 0 && !inbox->closed &&
         g_cond_wait_until(&inbox->arrival, &inbox->lock, end))
    continue;
  return inbox->waiting.length > 0 || !inbox->closed;
}
