/* A program as a tree of lines, each beneath the line that it is inset from. The data of a node is
 * its line, interned and without its inset. A `}` has no node: it is implied by the `{`. */
#pragma once

#include <glib.h>

typedef GNode Outline;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Outline, g_node_destroy)

/* The root has an empty line. It drops blank lines, folds, and all comments but `// in:`. */
Outline *outline_read(const char *text);
/* All that is beneath `root`. Free the result. */
char *outline_write(const Outline *root);

const char *line_of(const GNode *node);
GNode *new_line(const char *format, ...) G_GNUC_PRINTF(1, 2);
/* Whether the first word of the line is one of `words`, which have spaces between them. */
gboolean starts_with(const GNode *node, const char *words);

typedef gboolean (*LineTest)(const GNode *node);

gboolean is_in_network(const GNode *node);
/* A statement, a clause or a case; not a declaration. */
gboolean is_code(const GNode *node);
gboolean is_statement(const GNode *node);
gboolean is_clause(const GNode *node);

/* A random line at or beneath `root` that passes the test; NULL if none does. */
GNode *pick_line(GRand *random, GNode *root, LineTest test);
/* Puts `node` in the place of `old`, which is unlinked and left to the caller. */
void replace_line(GNode *old, GNode *node);
