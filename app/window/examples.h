/* The bundled examples. They open from copies that are never saved over, so each stays as it was
 * shipped, and the user's version goes wherever the user chooses. */
#pragma once

#include <gio/gio.h>

#include "compiler-core/workspace/request.h"

/* A group for each entry file, with its Title and Summary. The caller owns it. */
GKeyFile *hs_examples_load_index(void);

/* An example's "Title" or "Summary", in the user's language. Free it. */
char *hs_examples_describe(GKeyFile *index, const char *name, const char *key);

/* Writes out an example and its imports, and returns a new reference to its entry file. */
GFile *hs_examples_unpack(const char *name, GError **error);

/* Whether `file` is one of those copies. */
gboolean hs_examples_contain(GFile *file);

/* Analyses an example as it was shipped, touching no file. Finish with hs_analyse_finish(). */
void hs_examples_analyse_async(const char *name, GCancellable *cancellable,
                               GAsyncReadyCallback callback, gpointer data);
