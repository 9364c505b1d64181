/* Runs each example that data/examples/index.ini offers. */
#include "tests/support/support.h"

#include <stdlib.h>
#include <string.h>

#define EXAMPLES HS_SOURCE_ROOT "/data/examples/"
#define MEALS(n)                                                                                   \
  "Philosopher " n " eats.\nPhilosopher " n " eats.\nPhilosopher " n " eats.\nPhilosopher " n      \
  " is full.\n"

typedef struct {
  const char *file;
  const char *output; /* NULL if it is refused. */
  const char *input;
  gboolean any_order;
  gboolean timed; /* Its order depends on the clock, so it is given a seed and a simulated one. */
} Example;

static const Example KNOWN[] = {
    {"bakery.hpl", .output = "Good morning!\nBaking 3 loaves.\nThat is 360 pence.\n"},
    {"bank.hpl", .output = "The rent of £450 is paid.\nThat leaves £30.\n"},
    {"crossing.hpl",
     "Green for traffic\nAmber\nRed: please cross\nAn ambulance: the bell rings\n"
     "Green for traffic\nAll is well\nThe lights are off\n",
     .timed = TRUE},
    {"farm.hpl", .output = "There are 17984 primes below 200000.\n"},
    {"hello.hpl", .output = "Hello, world!\n1 squared is 1\n2 squared is 4\n3 squared is 9\n"
                            "4 squared is 16\n5 squared is 25\n"},
    {"notebook.hpl", "Type a note, “list” or “quit”.\n• apples\n• pears\nGoodbye.\n",
     .input = "  pears \n\napples\nlist\nquit\nlist\n"},
    {"philosophers.hpl", MEALS("1") MEALS("2") MEALS("3") MEALS("4") MEALS("5"), .any_order = TRUE},
    {"philosophers-refused.hpl", .output = NULL},
    {"sieve.hpl", .output = "2\n3\n5\n7\n11\n13\n17\n19\n23\n29\n31\n37\n41\n43\n47\n53\n59\n61\n"
                            "67\n71\n73\n79\n83\n89\n97\n"},
    {"sorter.hpl",
     .output = "Sorting ( 31, 4, 15, 92, 65, 35, 8, 79 )\n4\n8\n15\n31\n35\n65\n79\n92\n"},
};

static int compare_lines(const void *one, const void *other) {
  return strcmp(*(char *const *)one, *(char *const *)other);
}

static char *sorted(const char *text) {
  g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
  qsort(lines, g_strv_length(lines), sizeof *lines, compare_lines);
  return g_strjoinv("\n", lines);
}

static void test_example(gconstpointer file) {
  const Example *example = KNOWN;
  while (!g_str_equal(example->file, file))
    g_assert_true(++example < KNOWN + G_N_ELEMENTS(KNOWN));
  g_autofree char *path = g_strconcat(EXAMPLES, file, NULL);
  g_auto(HsOutcome) ran =
      HS_TEST_HPLC(example->input, "run", path, example->timed ? "--seed=1" : NULL);
  if (!example->output) {
    g_assert_cmpint(ran.status, ==, 1);
    g_assert_nonnull(strstr(ran.err, "[rule-2]"));
    return;
  }
  g_assert_cmpstr(ran.err, ==, "");
  g_assert_cmpint(ran.status, ==, 0);
  g_autofree char *output = example->any_order ? sorted(ran.out) : g_strdup(ran.out);
  g_autofree char *wanted =
      example->any_order ? sorted(example->output) : g_strdup(example->output);
  g_assert_cmpstr(output, ==, wanted);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_autoptr(GKeyFile) index = g_key_file_new();
  g_assert_true(g_key_file_load_from_file(index, EXAMPLES "index.ini", G_KEY_FILE_NONE, NULL));
  g_auto(GStrv) files = g_key_file_get_groups(index, NULL);
  for (char **file = files; *file; file++) {
    g_autofree char *name = g_strconcat("/examples/", *file, NULL);
    g_test_add_data_func(name, *file, test_example);
  }
  return g_test_run();
}
