/* Moving a statement into a process of its own, which is given the ports and objects it names. */
#include "tests/compiler-core/languages/honeysuckle/proof/mutate.h"

#include <string.h>

typedef enum { RECEIVED, BORROWED, RETURNED, NAMED, N_PARTS } Part;

typedef struct {
  GRand *random;
  const char *code;   /* The text of the statement. */
  GNode *composition; /* Of the new process. */
  GNode *parts[N_PARTS];
  GString *services; /* The second list of the reference. */
} Extraction;

static gboolean mentions(const Extraction *extraction, const char *before, const char *name) {
  g_autofree char *escaped = g_regex_escape_string(name, -1);
  g_autofree char *pattern = g_strdup_printf("%s\\b%s\\b", before, escaped);
  return g_regex_match_simple(pattern, extraction->code, 0, 0);
}

/* `entry` is as in "Natural count". How to pass an object that is changed is a guess. */
static void pass_object(Extraction *extraction, const char *entry) {
  g_auto(GStrv) words = g_strsplit(entry, " ", -1);
  if (g_strv_length(words) < 2 || !mentions(extraction, "", words[1]))
    return;
  Part part = mentions(extraction, "(assign|create|receive|acquire|mark|transfer) ", words[1])
                  ? (Part)g_rand_int_range(extraction->random, BORROWED, N_PARTS)
                  : RECEIVED;
  g_node_append(extraction->parts[part], new_line("%s %s", words[0], words[1]));
}

/* A statement may use a port without naming it, in a reference. So some others are passed too. */
static void pass_ports(Extraction *extraction, const GNode *interface) {
  gboolean all = g_rand_int_range(extraction->random, 0, 3) == 0;
  GNode *ports = new_line("interface");
  for (GNode *port = interface->children; port; port = port->next) {
    g_auto(GStrv) words = g_strsplit(line_of(port), " ", -1); /* client of S alias name */
    guint count = g_strv_length(words);
    if (count < 3)
      continue;
    const char *name = count == 5 && *words[4] != '?' ? words[4] : words[2];
    if (!all && !mentions(extraction, "", name))
      continue;
    g_node_append(ports, g_node_copy(port));
    if (count == 5)
      g_string_append_printf(extraction->services, "%s %s", extraction->services->len ? "," : " ;",
                             name);
  }
  if (ports->children)
    g_node_append(extraction->composition, ports);
  else
    g_node_destroy(ports);
}

static void pass_context(Extraction *extraction, const GNode *statement) {
  const GNode *around = statement->parent;
  while (around->parent && !starts_with(around, "{"))
    around = around->parent;
  for (const GNode *part = around->children; part; part = part->next) {
    if (starts_with(part, "interface"))
      pass_ports(extraction, part);
    if (!starts_with(part, "received borrowed returned named"))
      continue;
    const char *on_same_line = strchr(line_of(part), ' ');
    if (on_same_line)
      pass_object(extraction, on_same_line + 1);
    for (const GNode *entry = part->children; entry; entry = entry->next)
      pass_object(extraction, line_of(entry));
  }
}

/* Puts the parts that have entries into the composition, and returns the first list. */
static char *declare_objects(Extraction *extraction) {
  GString *arguments = g_string_new(NULL);
  int place = 0;
  for (Part part = 0; part < N_PARTS; part++) {
    GNode *heading = extraction->parts[part];
    for (const GNode *entry = heading->children; entry && part != NAMED; entry = entry->next)
      g_string_append_printf(arguments, "%s%s", arguments->len ? "," : "",
                             strchr(line_of(entry), ' '));
    if (heading->children)
      g_node_insert(extraction->composition, part == NAMED ? -1 : place++, heading);
    else
      g_node_destroy(heading);
  }
  return g_string_free(arguments, FALSE);
}

void extract_process(GRand *random, GNode *statement) {
  g_autoptr(Outline) alone = new_line("%s", "");
  g_node_append(alone, g_node_copy(statement));
  g_autofree char *code = outline_write(alone);
  g_autoptr(GString) services = g_string_new(NULL);
  Extraction extraction = {
      random,
      code,
      new_line("{"),
      {new_line("received"), new_line("borrowed"), new_line("returned"), new_line("named")},
      services,
  };
  pass_context(&extraction, statement);
  g_autofree char *arguments = declare_objects(&extraction);

  GNode *caller = statement;
  while (caller->parent->parent && !starts_with(caller->parent, "collection"))
    caller = caller->parent;
  guint number = g_node_n_children(caller->parent);
  GNode *reference = new_line("moved%u%s%s", number, arguments, services->str);
  replace_line(statement, reference);
  if (g_rand_int_range(random, 0, 6) == 0) {
    GNode *recursion = new_line("sequence");
    g_node_append(recursion, statement);
    g_node_append(recursion, g_node_copy(reference));
    statement = recursion;
  }
  g_node_append(extraction.composition, statement);
  GNode *callee = new_line("process moved%u is", number);
  g_node_append(g_node_insert_before(caller->parent, caller, callee), extraction.composition);
}
