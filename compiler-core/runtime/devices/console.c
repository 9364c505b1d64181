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
static RtBytes pending;

int rt_write_all(int descriptor, const char *bytes, size_t length) {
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
  int error = rt_write_all(STDOUT_FILENO, pending.items, pending.count);
  if (error)
    rt_report_lost_output(error);
  pending.count = 0;
}

void rt_console_write(RtThread *t, RtWord string) {
  bool solo = t->w.solo;
  if (!solo)
    pthread_mutex_lock(&mutex);
  for (RtWord at = 0, length = RT_LENGTH(string); at < length; at += FULL) {
    rt_bytes_add_string(&pending, string, at, length - at < FULL ? length - at : FULL);
    if (pending.count >= FULL)
      flush();
  }
  if (!solo)
    pthread_mutex_unlock(&mutex);
}

void rt_console_flush(void) {
  /* If another core is writing, this one has better things to do than wait. */
  if (pthread_mutex_trylock(&mutex) != 0)
    return;
  flush();
  pthread_mutex_unlock(&mutex);
}

void rt_console_close(void) {
  pthread_mutex_lock(&mutex);
  flush();
}

void rt_console_salvage(void) {
  if (pthread_mutex_trylock(&mutex) == 0)
    flush();
}
