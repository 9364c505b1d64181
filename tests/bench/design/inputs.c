#include "tests/bench/design/inputs.h"

void write_chain(GString *text, guint services) {
  g_string_append(text, "network\n");
  for (guint i = 1; i < services; i++)
    g_string_append_printf(text, "  S%u > S%u\n", i, i + 1);
}

void write_tree(GString *text, guint services) {
  g_string_append(text, "network\n");
  for (guint i = 1; i <= services / 2; i++)
    g_string_append_printf(text, "  S%u > S%u, S%u\n", i, 2 * i, 2 * i + 1);
}

void write_spine(GString *text, guint services) {
  g_string_append(text, "network\n");
  for (guint i = 1; i <= services / 2; i++)
    g_string_append_printf(text, "  S%u > S%u, Leaf%u\n", i, i + 1, i);
}

void write_clients(GString *text, guint services) {
  g_string_append(text, "network\n");
  for (guint i = 1; i < services; i++)
    g_string_append_printf(text, "  S%u > Server\n", i);
}

void write_ladder(GString *text, guint services) {
  g_string_append(text, "network\n");
  for (guint i = 1; i < services / 2; i++)
    g_string_append_printf(text, "  alternate\n    High%u > High%u\n    Low%u > Low%u\n", i, i + 1,
                           i, i + 1);
}

void write_replication(GString *text, guint services) {
  g_string_append_printf(text, "network\n  repeat for %u\n    S > S\n", services);
}

void write_dependencies(GString *text, guint dependencies) {
  g_string_append(text, "network\n  S > T1");
  for (guint i = 2; i <= dependencies; i++)
    g_string_append_printf(text, "; T%u", i);
  g_string_append_c(text, '\n');
}

/* Processes p1 to p`levels`, each of which has two of the one before. */
static void append_doubling(GString *text, guint levels) {
  for (guint i = 1; i <= levels; i++)
    g_string_append_printf(text, "process p%u is\n  parallel\n    p%u\n    p%u\n", i, i - 1, i - 1);
}

void write_doubled_service(GString *text, guint levels) {
  g_string_append(text, "collection Input\nprocess p0 is\n  {\n    network\n      S\n  }\n");
  append_doubling(text, levels);
}

void write_doubled_network(GString *text, guint levels) {
  enum { CLIENTS = 61, PROVIDERS = 15 };
  g_string_append(text, "collection Input\nprocess p0 is\n  {\n    network\n");
  for (guint client = 1; client <= CLIENTS; client++) {
    g_string_append_printf(text, "      S%u > T1", client);
    for (guint provider = 2; provider <= PROVIDERS; provider++)
      g_string_append_printf(text, "; T%u", provider);
    g_string_append_c(text, '\n');
  }
  g_string_append(text, "  }\n");
  append_doubling(text, levels);
}

void write_sum(GString *text, guint terms) {
  g_string_append(text, "collection Input\nNatural value sum is (1");
  for (guint i = 1; i < terms; i++)
    g_string_append(text, " + 1");
  g_string_append(text, ")\n");
}

void write_commands(GString *text, guint commands) {
  g_string_append(text, "collection Input\nprocess main is\n  {\n    named Natural n\n"
                        "    sequence\n      create n : 0\n");
  for (guint i = 1; i < commands; i++)
    g_string_append(text, "      assign n (n + 1)\n");
  g_string_append(text, "  }\n");
}

void write_objects(GString *text, guint objects) {
  g_string_append(text, "collection Input\nprocess main is\n  {\n    named\n");
  for (guint i = 1; i <= objects; i++)
    g_string_append_printf(text, "      Natural n%u\n", i);
  g_string_append(text, "    sequence\n      create n1 : 0\n");
  for (guint i = 2; i <= objects; i++)
    g_string_append_printf(text, "      create n%u : n%u\n", i, i - 1);
  g_string_append(text, "  }\n");
}

void write_processes(GString *text, guint processes) {
  g_string_append(text, "collection Input\n");
  for (guint i = 1; i <= processes; i++)
    g_string_append_printf(text, "process p%u is\n  skip\n", i);
}
