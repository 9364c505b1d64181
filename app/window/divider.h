/* Dividers between panes that are where the user last left them. */
#pragma once

#include <gtk/gtk.h>

typedef enum {
  HS_DIVIDER_START, /* the setting is the size of the first pane */
  HS_DIVIDER_END,   /* the size of the second pane */
  HS_DIVIDER_SHARE, /* the first pane's share of the whole */
} HsDividerKind;

/* Ties the divider of `paned` to the setting `key`, a static string, for as long as it lives. */
void hs_divider_remember(GtkPaned *paned, const char *key, HsDividerKind kind);
