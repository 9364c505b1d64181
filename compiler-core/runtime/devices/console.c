/* Console. Output gathers in a buffer, which is written when it is full, at each tick, when the
 * program is idle and when it ends. */
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/devices/device.h"

#include <unistd.h>

enum { FULL = 1 << 15 };

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static RtBytes pending;

static void flush(void) {
  int error = rt_write_all(STDOUT_FILENO, pending.items, pending.count);
  if (error)
    rt_report_lost_output(error);
  pending.count = 0;
}

static void console_send(RtThread *t, RtWord string) {
  if (rt.searching) {
    rt_release(&t->w, string);
    return;
  }
  bool single_threaded = t->w.single_threaded;
  if (!single_threaded)
    pthread_mutex_lock(&mutex);
  for (RtWord at = 0, length = RT_LENGTH(string); at < length; at += FULL) {
    rt_bytes_add_string(&pending, string, at, length - at < FULL ? length - at : FULL);
    if (pending.count >= FULL)
      flush();
  }
  if (!single_threaded)
    pthread_mutex_unlock(&mutex);
  rt_release(&t->w, string);
}

static RtReadiness console_watch(RtThread *t, RtProcess *watcher, RtProcess *taker) {
  (void)t, (void)watcher, (void)taker;
  return RT_READY;
}

static void console_flush(void) {
  /* If another core is writing, this one has better things to do than wait. */
  if (pthread_mutex_trylock(&mutex) != 0)
    return;
  flush();
  pthread_mutex_unlock(&mutex);
}

static void console_close(void) {
  pthread_mutex_lock(&mutex);
  flush();
}

static void console_abort(void) {
  if (pthread_mutex_trylock(&mutex) == 0)
    flush();
}

const RtDriver rt_console_driver = {
    .type = &rt_type_string,
    .send = console_send,
    .watch = console_watch,
    .flush = console_flush,
    .close = console_close,
    .abort = console_abort,
};
