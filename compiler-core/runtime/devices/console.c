/* Console. Output gathers in a buffer, which is written when it is full, at each tick, when the
 * program is idle and when it ends. */
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/services/service.h"
#include "compiler-core/runtime/values/text.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

enum { FULL = 1 << 15 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static HsBytes pending;

int hs_write_all(int descriptor, const char *bytes, size_t length) {
  while (length) {
    ssize_t written = write(descriptor, bytes, length);
    if (written >= 0) {
      bytes += written;
      length -= written;
    } else if (errno == EAGAIN) {
      poll(&(struct pollfd){descriptor, POLLOUT, 0}, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}

static void flush(void) {
  int error = hs_write_all(STDOUT_FILENO, pending.items, pending.count);
  if (error)
    hs_report_lost_output(error);
  pending.count = 0;
}

void hs_console_write(HsThread *t, HsWord string) {
  bool solo = t->w.solo;
  if (!solo)
    pthread_mutex_lock(&mutex);
  for (HsWord at = 0, length = HS_LENGTH(string); at < length; at += FULL) {
    hs_bytes_add_string(&pending, string, at, length - at < FULL ? length - at : FULL);
    if (pending.count >= FULL)
      flush();
  }
  if (!solo)
    pthread_mutex_unlock(&mutex);
}

void hs_console_flush(void) {
  /* If another core is writing, this one has better things to do than wait. */
  if (pthread_mutex_trylock(&mutex) != 0)
    return;
  flush();
  pthread_mutex_unlock(&mutex);
}

void hs_console_close(void) {
  pthread_mutex_lock(&mutex);
  flush();
}

void hs_console_salvage(void) {
  if (pthread_mutex_trylock(&mutex) == 0)
    flush();
}
