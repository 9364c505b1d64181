/* What `hplc check` costs, printed as the rows of the two tables in docs/limits.md:
 *
 *     bench-check scaling   how the cost grows with the input
 *     bench-check limits    the cost at a limit, and past it
 *
 * A cost is that of the whole command, so it includes starting the process and reading the file. */
#include "tests/bench/design/inputs.h"
#include "tests/support/support.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <malloc.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>

/* An input is checked until it has had this many runs or this much processor time. */
enum { MOST_RUNS = 5, MOST_SECONDS = 3 };
enum { SMALL = 10000, LARGE = 100000, GOAL = 15 };

/* As `ulimit -v 2000000`. */
static const rlim_t ADDRESS_SPACE = (rlim_t)2000000 * 1024;

typedef struct {
  const char *title;
  const char *file;
  void (*write)(GString *text, guint size);
  guint size;          /* Unless the input is measured at SMALL and LARGE. */
  const char *refusal; /* The code that it must be refused with, or NULL if it must pass. */
} Input;

typedef struct {
  double seconds;   /* Of processor time, the kernel's included. */
  double megabytes; /* The peak resident size. */
} Cost;

static void limit_memory(G_GNUC_UNUSED gpointer data) {
  if (setrlimit(RLIMIT_AS, &(struct rlimit){ADDRESS_SPACE, ADDRESS_SPACE}) != 0)
    _exit(127);
}

static double in_seconds(struct timeval time) {
  return (double)time.tv_sec + (double)time.tv_usec / 1e6;
}

/* It calls wait4 itself, since GLib does not tell what a child used. */
static Cost check_once(const char *path, const char *refusal) {
  const char *log = hs_test_path("messages");
  int log_fd = g_creat(log, 0600);
  g_assert_cmpint(log_fd, >=, 0);
  const char *argv[] = {hs_test_hplc(), "check", path, NULL};
  g_autoptr(GError) error = NULL;
  GPid child = 0;
  g_spawn_async_with_fds(NULL, (char **)argv, NULL, G_SPAWN_DO_NOT_REAP_CHILD, limit_memory, NULL,
                         &child, -1, log_fd, log_fd, &error);
  g_assert_no_error(error);
  g_close(log_fd, NULL);
  int status = 0;
  struct rusage used;
  pid_t ended = wait4(child, &status, 0, &used);
  g_assert_cmpint(ended, ==, child);
  g_autofree char *messages = hs_test_read(log);
  if (!WIFEXITED(status) || WEXITSTATUS(status) != (refusal != NULL) ||
      (refusal && !strstr(messages, refusal)))
    g_error("expected %s, but hplc said: %.1000s", refusal ? refusal : "a pass", messages);
  return (Cost){in_seconds(used.ru_utime) + in_seconds(used.ru_stime),
                (double)used.ru_maxrss * 1024 / 1e6};
}

static const char *write_input(const Input *input, guint size) {
  g_autoptr(GString) text = g_string_new(NULL);
  input->write(text, size);
  return hs_test_write(input->file, text->str, (gssize)text->len);
}

static Cost least_cost(const Input *input, guint size) {
  const char *path = write_input(input, size);
  /* A child's peak size counts what it was forked with, so give back the text's memory. */
  malloc_trim(0);
  Cost least = {G_MAXDOUBLE, 0};
  double spent = 0;
  for (guint run = 0; run < MOST_RUNS && spent < MOST_SECONDS; run++) {
    Cost cost = check_once(path, input->refusal);
    spent += cost.seconds;
    if (cost.seconds < least.seconds)
      least = cost;
  }
  return least;
}

static void measure_scaling(void) {
  static const Input inputs[] = {
      {"Services in a chain", "Input.hdl", write_chain, 0, NULL},
      {"Services in a tree", "Input.hdl", write_tree, 0, NULL},
      {"Services in a spine, with a leaf beside each link", "Input.hdl", write_spine, 0, NULL},
      {"Services in a ladder of alternations", "Input.hdl", write_ladder, 0, NULL},
      {"Clients of one service", "Input.hdl", write_clients, 0, NULL},
      {"Dependencies of one service, on one line", "Input.hdl", write_dependencies, 0, NULL},
      {"Terms of a sum, on one line", "Input.hpl", write_sum, 0, NULL},
      {"Commands in a sequence", "Input.hpl", write_commands, 0, NULL},
      {"Objects in one process", "Input.hpl", write_objects, 0, NULL},
  };
  printf("| Input | 10,000 | 100,000 | Ratio of times (goal: at most %d) |\n", GOAL);
  for (guint i = 0; i < G_N_ELEMENTS(inputs); i++) {
    Cost small = least_cost(&inputs[i], SMALL);
    Cost large = least_cost(&inputs[i], LARGE);
    printf("| %s | %.0f ms, %.0f MB | %.0f ms, %.0f MB | %.1f |\n", inputs[i].title,
           small.seconds * 1000, small.megabytes, large.seconds * 1000, large.megabytes,
           large.seconds / small.seconds);
  }
}

static void measure_limits(void) {
  static const Input inputs[] = {
      {"416,000 processes, near the most that fit", "Input.hpl", write_processes, 416000, NULL},
      {"A design that expands to 15,000,000 dependencies", "Input.hdl", write_doubled_network, 14,
       NULL},
      {"One that expands to twice that", "Input.hdl", write_doubled_network, 15, "limit.design"},
      {"Forty levels that each double", "Input.hdl", write_doubled_service, 40, "limit.design"},
      {"A chain of 1,000,000 services, written out", "Input.hdl", write_chain, 1000000,
       "limit.file-size"},
      {"The same chain, replicated", "Input.hdl", write_replication, 1000000, NULL},
      {"A replication of 4,000,000,000", "Input.hdl", write_replication, 4000000000U,
       "limit.replication"},
      {"One line of 32 MB", "Input.hpl", write_sum, 8000000, "limit.file-size"},
  };
  printf("| At or past a limit | Result | Cost |\n");
  for (guint i = 0; i < G_N_ELEMENTS(inputs); i++) {
    Cost cost = least_cost(&inputs[i], inputs[i].size);
    printf("| %s | %s | %.2f s, %.0f MB |\n", inputs[i].title,
           inputs[i].refusal ? "Refused" : "Accepted", cost.seconds, cost.megabytes);
  }
}

int main(int argc, char **argv) {
  setvbuf(stdout, NULL, _IOLBF, 0);
  if (argc == 2 && g_str_equal(argv[1], "scaling")) {
    measure_scaling();
  } else if (argc == 2 && g_str_equal(argv[1], "limits")) {
    measure_limits();
  } else {
    g_printerr("usage: bench-check scaling|limits\n");
    return 2;
  }
  return 0;
}
