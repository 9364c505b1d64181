/* The application: its command line, its style, and its one window. */
#pragma once

#include <adwaita.h>

#define HS_TYPE_APPLICATION (hs_application_get_type())
G_DECLARE_FINAL_TYPE(HsApplication, hs_application, HS, APPLICATION, AdwApplication)

HsApplication *hs_application_new(void);
