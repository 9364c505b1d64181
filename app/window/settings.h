/* The user's preferences, and what is remembered between runs. */
#pragma once

#include <gio/gio.h>

#define HS_APPLICATION_ID "org.honeysuckle_lang.Honeysuckle"

/* Borrowed, and the same each time. */
GSettings *hs_settings(void);

/* Puts a file at the head of "recent-files", or takes it off that list. */
void hs_settings_add_recent(GFile *file);
void hs_settings_remove_recent(GFile *file);
