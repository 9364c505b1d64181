/* The longer explanation of a diagnostic, with an example that provokes it and one that does not.
 */
#pragma once

#include <gtk/gtk.h>

/* Shows it in a window over `parent`. FALSE if `code` has no explanation. */
gboolean hs_explanation_present(GtkWindow *parent, const char *code);
