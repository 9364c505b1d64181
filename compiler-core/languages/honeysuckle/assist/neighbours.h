/* The source files that lie near a program, whether or not it imports them. */
#pragma once

#include "compiler-core/languages/honeysuckle/context.h"

/* Adds the canonical path of each .hpl and .hdl file in `folder`, saved or not, that `paths` lacks,
 * in the order of their names. */
void hs_neighbours_list(const HsAnalysis *analysis, const char *folder, GPtrArray *paths);

/* Its unsaved text, or else what is on the disk; NULL if that cannot be read. */
const HsSource *hs_neighbour_read(const HsAnalysis *analysis, HsArena *arena, const char *path);
