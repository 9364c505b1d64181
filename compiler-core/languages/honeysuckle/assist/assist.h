/* Help with writing and reading a program, for the window and the language server alike.
 *
 * An offset is in bytes of `file`, one of the files of the analysis, and a span is valid while the
 * analysis that it came from is. All of it works as far as it can on a program with errors.
 */
#pragma once

#include "compiler-core/languages/honeysuckle/analysis.h"

typedef enum {
  HS_ENTITY_KEYWORD,
  HS_ENTITY_COLLECTION,
  HS_ENTITY_CLASS,
  HS_ENTITY_CONSTANT,
  HS_ENTITY_VALUE,
  HS_ENTITY_OBJECT,
  HS_ENTITY_PROCESS,
  HS_ENTITY_SERVICE,
  HS_ENTITY_PORT,
  HS_ENTITY_COMMUNICATION,
} HsEntity;

/* Completion */

typedef struct {
  HsEntity entity;
  char *label;
  char *detail;  /* One line, or NULL. */
  guint32 start; /* `text` replaces what has been typed from here to the offset. */
  char *text;
  guint caret; /* Where in `text` the caret belongs afterwards, in bytes. */
  /* For a definition that is not yet imported: insert this at `import_at`, which is before `start`.
   * Otherwise NULL. */
  char *import;
  guint32 import_at;
} HsCompletion;

/* The HsCompletions of what has been typed before `offset` in the entry file, likeliest first; none
 * in a comment or a string. Unref the array. It reads the files that could be imported, and adds to
 * the analysis's arena: call it off the main thread, and on one thread at a time. */
GPtrArray *hs_assist_complete(HsAnalysis *analysis, guint32 offset);

/* Hover */

typedef struct {
  HsSpan span;   /* The name under the pointer. */
  char *code;    /* Honeysuckle: a class, a protocol, or the two interfaces of a process. */
  char *comment; /* Plain text: the comment above the definition, or NULL. */
} HsHover;

/* NULL if there is no known name at the offset. */
HsHover *hs_assist_hover(const HsFileSyntax *file, guint32 offset);
void hs_hover_free(HsHover *hover);

/* Navigation */

/* The name at the offset; absent if it is none that the checker knows. */
HsSpan hs_assist_name_at(const HsFileSyntax *file, guint32 offset);

/* Where that name is declared; absent if it is unknown, predefined, or from the Environment. */
HsSpan hs_assist_definition(const HsFileSyntax *file, guint32 offset);

typedef struct {
  HsSpan span;
  gboolean declares;
} HsMention;

typedef struct {
  GArray *mentions;    /* HsMention, ordered by file and place. */
  GPtrArray *analyses; /* Keeps the spans valid. */
} HsMentions;

/* Each mention of the name at the offset: in this program, and in those beside it or unsaved that
 * import the definition. It analyses these, so call it off the main thread. NULL if there is no
 * known name. */
HsMentions *hs_assist_find_uses(HsAnalysis *analysis, const HsFileSyntax *file, guint32 offset);
void hs_mentions_free(HsMentions *mentions);

typedef struct {
  const HsSource *source; /* Its path, and the text that the edits refer to. */
  GArray *edits;          /* HsEdit, in order. */
} HsFileChange;

typedef struct {
  GArray *files; /* HsFileChange */
  HsMentions *mentions;
  HsArena *arena;
} HsRename;

/* The edits that rename it in all of those files; call it off the main thread. They are tried
 * first: it fails, saying why, if they would add an error or change what any name means. */
HsRename *hs_assist_rename(HsAnalysis *analysis, const HsFileSyntax *file, guint32 offset,
                           const char *name, GError **error);
void hs_rename_free(HsRename *rename);

/* Outline */

typedef struct {
  HsEntity entity;
  const char *name;
  HsSpan span; /* Its name. */
  HsSpan extent;
  HsList children; /* HsTopic */
} HsTopic;

/* The HsTopics of a file, in order: its items, and under each what it declares. */
HsList hs_assist_outline(HsArena *arena, const HsFileSyntax *file);

/* The HsFolds that a view may close, ordered by first line: the marked ones, and each line with
 * deeper lines beneath it. Unref the array. */
GArray *hs_assist_folds(const HsSource *source);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsHover, hs_hover_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsMentions, hs_mentions_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsRename, hs_rename_free)
