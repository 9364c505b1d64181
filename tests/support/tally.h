/* Tally, a language that only tests have. It fills in no more of the table than it must.
 *
 *   # a comment
 *   apples = 3          exports a function with no parameters
 *   use other.tally     reads a file beside this one
 *   stall               the analysis goes no further until it is cancelled
 *
 * A program does nothing, and ends. */
#pragma once

#include "compiler-core/languages/language.h"

extern const HsLanguage hs_tally;

/* How many analyses have begun. */
guint hs_tally_count_analyses(void);
/* Blocks until one more analysis has come to a `stall`. */
void hs_tally_await_stall(void);
