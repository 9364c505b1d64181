#include "tests/compiler-core/languages/honeysuckle/proof/mutate.h"

#include <string.h>

#define DRAW(random, table) ((table)[g_rand_int_range(random, 0, G_N_ELEMENTS(table))])

/* ---- Patterns: a line “@” stands for what is wrapped ---- */

static const char *const around_statement[] = {
    "sequence\n @",
    "{\n @",
    "parallel\n @",
    "parallel\n @\n skip",
    "sequence\n parallel\n  @",
    "parallel\n for each Byte from 1 for 2\n  @",
    "repeat\n always\n  @",
    "repeat\n for each Byte from 1 for 0\n  @",
    "repeat\n for each Byte from 1 for 1\n  @",
    "repeat\n for each Byte from 1 for 2\n  @",
    "repeat\n always\n  @\n while False",
    "if\n is (1 < 2)\n  @\n otherwise\n  skip",
    "if\n is (1 > 2)\n  @\n otherwise\n  skip",
    "if\n after 1 milliseconds\n  @",
    "if\n before 1 milliseconds\n  @\n otherwise\n  skip",
    "when\n quiet\n  @",
    "when\n quiet\n  sequence\n   @\n   terminate",
    "when\n quiet\n  sequence\n   terminate\n   @",
    "when\n after 1 milliseconds\n  sequence\n   @\n   disable this",
    "when\n after 1 milliseconds\n  terminate\n quiet\n  @",
    "when\n after 1 milliseconds\n  sequence\n   @\n   terminate\n quiet\n  skip",
    "when\n for any Byte from 1 for 2\n  after 1 milliseconds\n   sequence\n    @\n    terminate",
};

/* These make a communication a guard. */
static const char *const around_communication[] = {
    "if\n @\n  skip",
    "if\n @\n  skip\n otherwise\n  skip",
    "if\n @\n  skip\n after 1 milliseconds\n  skip",
    "when\n @\n  skip",
    "when\n @\n  terminate",
    "when\n @\n  disable this",
    "when\n @\n  terminate\n after 1 milliseconds\n  terminate",
    "when\n @\n  terminate\n quiet\n  skip",
};

static const char *const around_clause[] = {
    "for any Byte from 1 for 0\n @",
    "for any Byte from 1 for 2\n @",
};

static const char *const around_service[] = {
    "select\n @",
    "alternate\n @",
    "repeat for 2\n @",
    "alternate for 2\n @",
};

static const char *const new_commands[] = {
    "terminate",
    "disable this",
    "wait until after 1 milliseconds",
    "when\n after 1 milliseconds\n  terminate",
};

static const char *const new_clauses[] = {
    "after 1 milliseconds\n skip",
    "after 1 milliseconds\n terminate",
    "after 1 milliseconds\n disable this",
    "before 1 milliseconds\n disable this",
    "quiet\n skip",
    "quiet\n terminate",
    "quiet\n disable this",
    "otherwise\n skip",
    "while False",
};

/* A regular expression, and what may replace its match. */
typedef const char *const Rewording[2];

static Rewording code_rewordings[] = {
    {"^if$", "when"},
    {"^when$", "if"},
    {"^sequence$", "parallel"},
    {"^parallel$", "sequence"},
    {"^terminate$", "disable this"},
    {"^disable .*", "terminate"},
    {"^quiet$", "after 1 milliseconds"},
    {"^after .*", "quiet"},
    {"^after", "before"},
    {"^otherwise$", "after 1 milliseconds"},
    {"always$", "for each Byte from 1 for 2"},
    {"^(for each|while) .*", "always"},
    {" [<≤=] ", " > "},
    {" [>≥≠] ", " = "},
    {" \\+ ", " - "},
    {"True", "False"},
    {"False", "True"},
    {"\\[\\w+\\]", "[1]"},
    {"\\[\\w+\\]", ""},
    {"(; .*\\w)$", "\\1:2"},
    {"(\\w+), (\\w+)", "\\2, \\1"},
};

static Rewording network_rewordings[] = {
    {"^(shared |synchronized |distributed )?(\\[\\w+\\] )?(?=[A-Z])", "shared "},
    {"^(shared |synchronized |distributed )?(\\[\\w+\\] )?(?=[A-Z])", "synchronized "},
    {"^(shared |synchronized |distributed )?(\\[\\w+\\] )?(?=[A-Z])", "distributed "},
    {"^(shared|synchronized|distributed) (\\[\\w+\\] )?", ""},
    {"\\[\\w+\\] ", ""},
    {"^select", "alternate"},
    {"^alternate$", "select"},
    {"^alternate for", "repeat for"},
    {"^repeat for", "alternate for"},
    {" > .*", ""},
    {"[,;][^,;]*$", ""},
    {",", ";"},
    {";", ","},
    {"\\|", ""},
    {"> ", "> |"},
    {":\\w+", ""},
    {"> \\w+", "\\0:2"},
};

static GNode *from_pattern(const char *pattern) {
  g_autoptr(Outline) root = outline_read(pattern);
  return g_node_copy(root->children);
}

static gboolean is_gap(const GNode *node) {
  return starts_with(node, "@");
}

static void wrap(GRand *random, GNode *node, const char *pattern) {
  GNode *wrapper = from_pattern(pattern);
  replace_line(node, wrapper);
  g_autoptr(Outline) gap = pick_line(random, wrapper, is_gap);
  replace_line(gap, node);
  if (gap->children)
    g_node_append(node, g_node_copy(gap->children));
}

/* ---- Where a change can be made ---- */

static gboolean is_movable(const GNode *node) {
  return is_statement(node) || is_clause(node) || is_in_network(node);
}

static gboolean is_communication(const GNode *node) {
  return is_statement(node) && starts_with(node, "send receive transfer acquire");
}

static gboolean is_component(const GNode *node) {
  return is_code(node) && starts_with(node->parent, "parallel");
}

static gboolean has_next_statement(const GNode *node) {
  return node->next && starts_with(node->parent, "sequence") && is_statement(node);
}

static gboolean is_construction(const GNode *node) {
  return node->children && is_statement(node);
}

static gboolean is_port(const GNode *node) {
  return starts_with(node->parent, "interface");
}

static gboolean has_number(const GNode *node) {
  return (is_code(node) || is_in_network(node) || starts_with(node, "// define value")) &&
         strpbrk(line_of(node), "0123456789");
}

static GNode *process_around(GNode *node) {
  while (node->parent && !starts_with(node, "process"))
    node = node->parent;
  return node;
}

/* A line of the same kind and process, which may be the line itself. */
static GNode *pick_alike(GRand *random, GNode *node) {
  LineTest kind = is_statement(node) ? is_statement : is_clause(node) ? is_clause : is_in_network;
  return pick_line(random, process_around(node), kind);
}

static gboolean are_apart(GNode *one, GNode *other) {
  return one != other && !g_node_is_ancestor(one, other) && !g_node_is_ancestor(other, one);
}

/* ---- Changes ---- */

static void insert_beside(GRand *random, GNode *place, GNode *node) {
  if (is_statement(place) && !starts_with(place->parent, "sequence parallel"))
    wrap(random, place, "sequence\n @");
  g_node_insert_before(place->parent, g_rand_boolean(random) ? place : place->next, node);
}

static void delete_line(G_GNUC_UNUSED GRand *random, GNode *node) {
  if (is_statement(node))
    replace_line(node, new_line("skip"));
  g_node_destroy(node);
}

static void duplicate(GRand *random, GNode *node) {
  insert_beside(random, node, g_node_copy(node));
}

static void copy_elsewhere(GRand *random, GNode *node) {
  insert_beside(random, pick_alike(random, node), g_node_copy(node));
}

static void move(GRand *random, GNode *node) {
  GNode *place = pick_alike(random, node);
  if (!are_apart(node, place))
    return;
  insert_beside(random, place, g_node_copy(node));
  delete_line(random, node);
}

static void swap(GRand *random, GNode *node) {
  GNode *other = node->next && g_rand_boolean(random) ? node->next : pick_alike(random, node);
  if (!are_apart(node, other))
    return;
  replace_line(node, g_node_copy(other));
  replace_line(other, node);
  g_node_destroy(other);
}

/* Replaces a construction with one of the statements in it. */
static void unwrap(GRand *random, GNode *node) {
  replace_line(node, g_node_copy(pick_line(random, node, is_statement)));
  g_node_destroy(node);
}

static void wrap_statement(GRand *random, GNode *node) {
  wrap(random, node, DRAW(random, around_statement));
}

static void wrap_communication(GRand *random, GNode *node) {
  wrap(random, node, DRAW(random, around_communication));
}

static void wrap_clause(GRand *random, GNode *node) {
  wrap(random, node, DRAW(random, around_clause));
}

static void wrap_service(GRand *random, GNode *node) {
  wrap(random, node, DRAW(random, around_service));
}

/* Takes a statement and the next as one, and wraps them or moves them to a new process. */
static void change_pair(GRand *random, GNode *node) {
  GNode *next = node->next;
  g_node_unlink(next);
  wrap(random, node, "sequence\n @");
  g_node_append(node->parent, next);
  (g_rand_boolean(random) ? wrap_statement : extract_process)(random, node->parent);
}

static void add_command(GRand *random, GNode *node) {
  insert_beside(random, node, from_pattern(DRAW(random, new_commands)));
}

static void add_clause(GRand *random, GNode *node) {
  insert_beside(random, node, from_pattern(DRAW(random, new_clauses)));
}

/* Gives a process a port that some process has, and perhaps a statement from there too. */
static void borrow_port(GRand *random, GNode *port) {
  GNode *other = pick_line(random, g_node_get_root(port), is_port);
  GNode *place = pick_line(random, process_around(port), is_statement);
  GNode *statement = pick_line(random, process_around(other), is_statement);
  gboolean has_it = FALSE;
  for (GNode *own = port->parent->children; own; own = own->next)
    has_it |= own->data == other->data;
  if (!has_it)
    g_node_append(port->parent, g_node_copy(other));
  if (place && statement && (has_it || g_rand_int_range(random, 0, 4) > 0))
    insert_beside(random, place, g_node_copy(statement));
}

/* Replaces a random one of the matches in the line. FALSE if there is none. */
static gboolean reword(GRand *random, GNode *node, const char *pattern, const char *replacement) {
  g_autoptr(GRegex) regex = g_regex_new(pattern, 0, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  const char *line = line_of(node);
  int seen = 0, start, end;
  for (g_regex_match(regex, line, 0, &match); g_match_info_matches(match);
       g_match_info_next(match, NULL)) {
    if (g_rand_int_range(random, 0, ++seen) > 0)
      continue;
    g_match_info_fetch_pos(match, 0, &start, &end);
    g_autofree char *words = g_match_info_expand_references(match, replacement, NULL);
    g_autofree char *changed = g_strdup_printf("%.*s%s%s", start, line, words, line + end);
    node->data = (gpointer)g_intern_string(changed);
  }
  return seen > 0;
}

static void change_number(GRand *random, GNode *node) {
  static const char *const numbers[] = {"0", "1", "2", "3", "4", "7"};
  reword(random, node, "\\b\\d+\\b", DRAW(random, numbers));
}

static void change_word(GRand *random, GNode *node) {
  for (guint tries = 0; tries < G_N_ELEMENTS(code_rewordings); tries++) {
    const char *const *rewording =
        is_code(node) ? DRAW(random, code_rewordings) : DRAW(random, network_rewordings);
    if (reword(random, node, rewording[0], rewording[1]))
      return;
  }
}

/* Has a communication use another port of its process. */
static void change_port(GRand *random, GNode *node) {
  const char *name = strrchr(line_of(pick_line(random, process_around(node), is_port)), ' ');
  if (name)
    reword(random, node, "(?<= to| from) \\w+", name);
}

static const struct {
  int weight;
  LineTest suits;
  void (*make)(GRand *random, GNode *node);
} changes[] = {
    {3, is_movable, delete_line},
    {2, is_movable, duplicate},
    {2, is_component, duplicate},
    {3, is_movable, copy_elsewhere},
    {4, is_movable, move},
    {3, is_movable, swap},
    {2, is_construction, unwrap},
    {4, is_statement, wrap_statement},
    {3, is_communication, wrap_communication},
    {1, is_clause, wrap_clause},
    {1, is_in_network, wrap_service},
    {2, is_statement, extract_process},
    {2, has_next_statement, change_pair},
    {3, is_statement, add_command},
    {2, is_clause, add_clause},
    {4, is_port, borrow_port},
    {1, is_port, delete_line},
    {3, has_number, change_number},
    {5, is_code, change_word},
    {4, is_in_network, change_word},
    {1, is_communication, change_port},
};

char *mutate(GRand *random, const char *text) {
  int total = 0, drawn = 0;
  for (guint i = 0; i < G_N_ELEMENTS(changes); i++)
    total += changes[i].weight;
  for (int left = g_rand_int_range(random, 0, total); left >= changes[drawn].weight; drawn++)
    left -= changes[drawn].weight;
  g_autoptr(Outline) root = outline_read(text);
  GNode *node = pick_line(random, root, changes[drawn].suits);
  if (!node)
    return NULL;
  changes[drawn].make(random, node);
  return outline_write(root);
}
