/* The output of a command may replace any file but a source. */
#pragma once

#include "compiler-core/languages/result.h"

/* Fails, naming the file, if `path` leads to a source: a file that `analysis` read, or one that has
 * a language's suffix, by this name or through a link. */
gboolean hs_output_check(const HsResult *analysis, const char *path, GError **error);
