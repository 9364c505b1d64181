/* Starting a program. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/explore/schedule.h"
#include "compiler-core/runtime/explore/search.h"
#include "compiler-core/runtime/services/service.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

enum { MOST_CORES = 1024 };

RtRuntime rt = {.mutex = PTHREAD_MUTEX_INITIALIZER};

/* Returns false if the variable is not set. */
static bool read_setting(const char *name, uint64_t least, uint64_t most, uint64_t *value) {
  const char *text = getenv(name);
  if (!text || !*text)
    return false;
  char *end;
  errno = 0;
  *value = strtoull(text, &end, 10);
  if (errno || *end || *text < '0' || *text > '9' || *value < least || *value > most)
    rt_report_bad_setting(name, text, least, most);
  return true;
}

static uint64_t usable_processors(void) {
  cpu_set_t set;
  long count =
      sched_getaffinity(0, sizeof set, &set) == 0 ? CPU_COUNT(&set) : sysconf(_SC_NPROCESSORS_ONLN);
  return count < 1 ? 1 : count > MOST_CORES ? MOST_CORES : count;
}

static void configure(bool steered) {
  uint64_t count, descriptor, spread;
  if (!read_setting("HONEYSUCKLE_THREADS", 1, MOST_CORES, &count))
    count = usable_processors();
  rt.seeded = read_setting("HONEYSUCKLE_SEED", 0, UINT64_MAX, &rt.random) || steered;
  rt.steered = steered;
  rt.traced = read_setting("HONEYSUCKLE_TRACE", 3, INT32_MAX, &descriptor);
  rt.spread = read_setting("HONEYSUCKLE_SPREAD", 0, 1, &spread) && spread;
  rt.core_count = rt.seeded || rt.traced ? 1 : count;
  if (!(rt.cores = aligned_alloc(_Alignof(RtCore), rt.core_count * sizeof(RtCore))))
    rt_report_no_start();
  memset(rt.cores, 0, rt.core_count * sizeof(RtCore));
  if (rt.traced)
    rt_debug_open((int)descriptor);
}

/* Otherwise a descriptor of our own could take the place of a standard one that is closed. Each is
 * opened for reading, so that input is at its end and output fails. */
static void occupy_standard_descriptors(void) {
  for (int descriptor = 0; descriptor <= STDERR_FILENO; descriptor++) {
    if (fcntl(descriptor, F_GETFD) < 0 && open("/dev/null", O_RDONLY) < 0)
      rt_report_no_start();
  }
}

void rt_queue_entry(void) {
  rt.entry = rt_zeroed(rt.program->entry->size);
  rt_process_init(rt.entry, rt.program->entry, NULL, RT_ROLE_COMPONENT);
  rt.started = rt_clock();
  rt_queue_push(&rt.cores->queue, rt.entry);
  rt.cores->length = 1;
}

/* backend/driver/search.c gives the settings. */
static RT_NORETURN void search(uint64_t schedules) {
  uint64_t steps = UINT64_MAX, megabytes = 256;
  read_setting("HONEYSUCKLE_SEARCH_STEPS", 1, UINT64_MAX, &steps);
  read_setting("HONEYSUCKLE_SEARCH_MEGABYTES", 1, 1 << 16, &megabytes);
  rt_search(schedules, steps, megabytes << 20);
  _exit(EXIT_SUCCESS);
}

int rt_main(const RtProgram *program) {
  rt.program = program;
  signal(SIGPIPE, SIG_IGN);
  prctl(PR_SET_TIMERSLACK, 1000); /* By default the kernel may be 50 µs late with a timer. */
  occupy_standard_descriptors();
  const char *schedule = getenv("HONEYSUCKLE_SCHEDULE");
  uint64_t schedules;
  bool searches = read_setting("HONEYSUCKLE_SEARCH", 1, UINT64_MAX, &schedules);
  configure(searches || (schedule && *schedule));
  rt_heap_start();
  if (searches)
    search(schedules);
  if (rt.steered)
    rt_schedule_replay(schedule);
  rt_queue_entry();
  rt_monitor_run();
  return EXIT_SUCCESS;
}
