/* How a language's text looks, as far as an editor has to know without analysing it. A pattern is
 * a GRegex. Whatever is optional may be NULL. */
#pragma once

/* A symbol that a keyboard may lack. */
typedef struct {
  const char *text;
  const char *name;  /* Pass it through _(). */
  const char *typed; /* Optional: the one or two ASCII characters that turn into it. */
} HsGlyph;

typedef struct {
  const char *highlighting; /* Optional: the id of a GtkSourceView language in data/sourceview/. */
  const char *comment;      /* Starts a comment that runs to the end of its line. */
  const char *quotes;       /* Optional: each opens a string, in which a backslash escapes. */
  const char *name;         /* The pattern of a name. */
  const HsGlyph *glyphs;    /* Optional. It ends with one that has no text. */

  /* The rule for indenting, all optional. A pattern is tried on a line without its inset. */
  const char *opens_block;  /* The pattern of a line whose successor is inset further. */
  const char *opens_guards; /* Of a line under which each line opens a block. */
  const char *opens_prose;  /* Of a line under which nothing is code. */
  const char *hanging;      /* Characters that may stand one column left of their line's inset. */
  const char *never_heads;  /* A line that starts with one of these characters heads no fold. */
} HsNotation;
