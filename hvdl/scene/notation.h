/* The visual notation: what each block, row and wire looks like. */
#pragma once

#include "hvdl/scene/scene.h"

/* Adds the shapes and elements of a scene that has its figure and layout. */
void hs_scene_compose(HsScene *scene);
