/* A document with a cursor, and its rows as plain strings in place of a GtkSourceBuffer. */
#pragma once

#include "editor/cursor.h"

typedef struct {
  HsDocument *document;
  GPtrArray *rows;
  HsCursor cursor;
  char *scratch;
} Sheet;

Sheet *sheet_new(const char *text);
void sheet_free(Sheet *sheet);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sheet, sheet_free)

/* Each result is valid until the next of these calls. */
const char *sheet_text(Sheet *sheet);
const char *sheet_shown(Sheet *sheet);
/* The text with each line's own end. */
const char *sheet_saved(Sheet *sheet);

void add_command_tests(void);
void add_file_tests(void);
void add_random_tests(void);
