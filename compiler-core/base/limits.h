/* Limits on input in any language. Past one, the refusal is an error of family `limit`. */
#pragma once

enum {
  HS_LIMIT_FILE_BYTES = 32 * 1024 * 1024,
  /* Insets, brackets and folds each nest at most this deep, so a walk of the tree may recurse. */
  HS_LIMIT_NESTING = 200,
  HS_LIMIT_DIAGNOSTICS = 1000,
};
