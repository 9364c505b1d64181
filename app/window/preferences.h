/* The window in which the user sets preferences. */
#pragma once

#include <adwaita.h>

#define HS_TYPE_PREFERENCES (hs_preferences_get_type())
G_DECLARE_FINAL_TYPE(HsPreferences, hs_preferences, HS, PREFERENCES, AdwPreferencesWindow)
