/* The languages that the product has. This is the only place that names them all. */
#pragma once

#include "compiler-core/languages/language.h"

/* The language at `index`, or NULL past the last. The first is Honeysuckle. */
const HsLanguage *hs_language_at(guint index);

/* The language that has the file's suffix. Any other file is read as Honeysuckle, and so is a text
 * whose path is NULL. */
const HsLanguage *hs_language_for_path(const char *path);

/* Adds a language that is not built in, as a test's is. Call it before any thread is started. */
void hs_language_register(const HsLanguage *language);
