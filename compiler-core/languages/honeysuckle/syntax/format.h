/* Strict layout: two spaces an inset, the proper symbols, single spaces, and fixed blank lines. */
#pragma once

#include "compiler-core/base/diagnostic.h"

/* Gives the edits that bring the text into strict layout, each within a line or of whole blank
 * lines; there are none if it is so already. A text that does not parse is left alone: the errors
 * go to the sink, and the result is FALSE. The edits live in the sink's arena. */
gboolean hs_format(const HsSource *source, HsDiagnostics *sink, HsEdit **edits, guint *count);

/* Reports each line that hs_format would change, with the change as its fix. */
void hs_format_check(const HsSource *source, HsDiagnostics *sink);
