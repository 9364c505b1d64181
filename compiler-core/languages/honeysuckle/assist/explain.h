/* The longer explanation of each diagnostic code. The pages of docs/diagnostics are compiled in. */
#pragma once

#include <glib.h>

typedef struct {
  char *code;
  char *text;  /* Translated. Paragraphs are parted by a blank line; `code` is in backquotes. */
  char *wrong; /* A file that provokes it, or NULL. */
  char *right; /* A near neighbour that does not, or NULL. */
} HsExplanation;

/* The explanation of `code`, or else of its family; NULL if there is neither. */
HsExplanation *hs_explain(const char *code);
void hs_explanation_free(HsExplanation *explanation);

/* Every code that has an explanation of its own, sorted. Free with g_strfreev. */
char **hs_explained_codes(void);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsExplanation, hs_explanation_free)
