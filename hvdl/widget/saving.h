/* Pictures into files and on to the clipboard. They are painted off the main thread. */
#pragma once

#include <gtk/gtk.h>

#include "hvdl/paint/export.h"

typedef struct {
  /* Called on another thread. */
  GBytes *(*render)(gconstpointer subject, HsFormat format, GError **error);
  gpointer subject;
  GDestroyNotify free_subject;
} HsSaveable;

/* Each takes the subject, and tells of a failure in a dialog. This asks for a file, and suggests
 * `stem`.svg. */
void hs_saving_export(GtkWidget *widget, HsSaveable saveable, const char *stem, gboolean offer_dot);
void hs_saving_copy(GtkWidget *widget, HsSaveable saveable);
