/* Starting a program. */
#include "compiler-core/runtime/debug/debug.h"
#include "compiler-core/runtime/debug/report.h"
#include "compiler-core/runtime/services/service.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

enum { MOST_CORES = 1024 };

RtRuntime rt = {.mutex = PTHREAD_MUTEX_INITIALIZER};

static RtCore cores[MOST_CORES];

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

static void configure(void) {
  uint64_t count, descriptor, spread;
  if (!read_setting("HONEYSUCKLE_THREADS", 1, MOST_CORES, &count))
    count = usable_processors();
  rt.seeded = read_setting("HONEYSUCKLE_SEED", 0, UINT64_MAX, &rt.random);
  rt.traced = read_setting("HONEYSUCKLE_TRACE", 3, INT32_MAX, &descriptor);
  rt.spread = read_setting("HONEYSUCKLE_SPREAD", 0, 1, &spread) && spread;
  rt.cores = cores;
  rt.core_count = rt.seeded || rt.traced ? 1 : count;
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

int rt_main(const RtProgram *program) {
  rt.program = program;
  signal(SIGPIPE, SIG_IGN);
  prctl(PR_SET_TIMERSLACK, 1000); /* By default the kernel may be 50 µs late with a timer. */
  occupy_standard_descriptors();
  configure();
  rt_heap_start();
  rt.entry = rt_zeroed(program->entry->size);
  rt_process_init(rt.entry, program->entry, NULL, RT_ROLE_COMPONENT);
  rt.started = rt_clock();
  rt_queue_push(&cores[0].queue, rt.entry);
  cores[0].length = 1;
  rt_monitor_run();
  return EXIT_SUCCESS;
}
