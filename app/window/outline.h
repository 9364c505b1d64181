/* What the sidebar lists: the files of a project, and the items in each. */
#pragma once

#include "app/window/places.h"
#include "compiler-core/languages/language.h"

/* `analysis`, which may be NULL, is that of the project's entry file. */
void hs_outline_fill(HsPlaces *places, HsResult *analysis);
