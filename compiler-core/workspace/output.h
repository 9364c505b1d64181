/* What the output of a command may replace, so that a slip in its name loses nothing. */
#pragma once

#include "compiler-core/languages/result.h"

typedef enum {
  HS_OUTPUT_EXECUTABLE, /* It may replace any executable, or what a build wrote. */
  HS_OUTPUT_CODE,       /* C or IR: it may replace what a build wrote. */
  HS_OUTPUT_SCHEDULE,   /* It may replace a schedule. */
  HS_OUTPUT_PICTURE,    /* It may replace a file with the suffix of its format, or a picture. */
} HsOutputKind;

/* Fails, naming the file, if `path` leads to a source file, of `analysis` or not, or to a file that
 * is neither empty nor one that `kind` may replace. */
gboolean hs_output_check(const HsResult *analysis, const char *path, HsOutputKind kind,
                         GError **error);
