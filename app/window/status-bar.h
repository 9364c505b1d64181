/* The foot of the window: the verdict as a sentence, the caret's place, and the file's encoding
 * and line ends, which can be changed there. */
#pragma once

#include "app/window/page.h"

#define HS_TYPE_STATUS_BAR (hs_status_bar_get_type())
G_DECLARE_FINAL_TYPE(HsStatusBar, hs_status_bar, HS, STATUS_BAR, AdwBin)

/* Follows `page`, which may be NULL, until the next call. */
void hs_status_bar_set_page(HsStatusBar *self, HsPage *page);
