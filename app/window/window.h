/* The main window: tabs of pages, with the verdict above them and the panes below. */
#pragma once

#include "app/window/page.h"

#define HS_TYPE_WINDOW (hs_window_get_type())
G_DECLARE_FINAL_TYPE(HsWindow, hs_window, HS, WINDOW, AdwApplicationWindow)

/* The new window starts to recover any drafts. Files are opened after that, in the order asked. */
HsWindow *hs_window_new(GtkApplication *application);

/* Shows a file, at `line` unless that is 0. Where there is no file yet, saving will make one. */
void hs_window_open(HsWindow *self, GFile *location, guint line);

/* Opens again the files that were open last time. */
void hs_window_restore(HsWindow *self);

/* The page in front, or NULL. Borrowed. */
HsPage *hs_window_get_page(HsWindow *self);
