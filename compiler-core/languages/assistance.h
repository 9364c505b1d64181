/* What a language answers when it helps with writing and reading a program. */
#pragma once

#include "compiler-core/base/source.h"

/* What a name stands for. A language uses the nearest. */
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

typedef struct {
  HsSpan span;   /* The name under the pointer. */
  char *code;    /* In the language itself: a type, a signature or a protocol. */
  char *comment; /* Plain text: the comment above the definition, or NULL. */
} HsHover;

typedef struct {
  HsSpan span;
  gboolean declares;
} HsMention;

typedef struct {
  GArray *mentions;    /* HsMention, ordered by file and place. */
  GPtrArray *analyses; /* HsResult, to keep the spans valid. */
} HsMentions;

typedef struct {
  const HsSource *source; /* Its path, and the text that the edits refer to. */
  GArray *edits;          /* HsEdit, in order. */
} HsFileChange;

typedef struct {
  GArray *files; /* HsFileChange */
  HsMentions *mentions;
  HsArena *arena;
} HsRename;

typedef struct {
  HsEntity entity;
  const char *name;
  HsSpan span; /* Its name. */
  HsSpan extent;
  HsList children;     /* HsTopic */
  const char *keyword; /* The word that says what it is, to show beside it; or NULL. */
} HsTopic;

HsMentions *hs_mentions_new(void);

void hs_hover_free(HsHover *hover);
void hs_mentions_free(HsMentions *mentions);
void hs_rename_free(HsRename *rename);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsHover, hs_hover_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsMentions, hs_mentions_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsRename, hs_rename_free)
