/* What an empty window offers: a new file, a recent one, or an example. */
#pragma once

#include <adwaita.h>

#define HS_TYPE_WELCOME (hs_welcome_get_type())
G_DECLARE_FINAL_TYPE(HsWelcome, hs_welcome, HS, WELCOME, AdwBin)
