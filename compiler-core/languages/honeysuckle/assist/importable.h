/* The definitions that the entry file could import, and the line that imports one. */
#pragma once

#include "compiler-core/languages/honeysuckle/context.h"

typedef struct {
  HsItemKind kind;
  const char *name;
  const char *from;
} HsImportable;

/* HsImportable: the Environment's, then those of the files that an import would find. */
HsList hs_importables(const HsAnalysis *analysis, HsArena *arena);

/* The insertion that imports it into the unit at `offset`; its text is NULL if there is no unit. */
HsEdit hs_importable_edit(HsArena *arena, const HsFileSyntax *file, guint32 offset,
                          const HsImportable *importable);
