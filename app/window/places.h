/* A list of any length whose rows lead to places in the text.
 *
 * Signals:
 *   "reveal" (const HsSpan *span)  a row was activated */
#pragma once

#include <adwaita.h>

#include "compiler-core/base/source.h"

#define HS_TYPE_PLACES (hs_places_get_type())
G_DECLARE_FINAL_TYPE(HsPlaces, hs_places, HS, PLACES, AdwBin)

/* A list is filled by begin, any number of rows, and end. Rows that read as before stay where they
 * are. It takes over `owner`, which keeps the spans valid and may be NULL. */
void hs_places_begin(HsPlaces *self, gpointer owner, GDestroyNotify release);
void hs_places_add_heading(HsPlaces *self, const char *title, const char *detail, HsSpan span);
void hs_places_add(HsPlaces *self, const char *title, const char *detail, HsSpan span);
void hs_places_end(HsPlaces *self);
