/* Characters that word processors and PDF viewers put in place of the ones that were typed. */
#pragma once

#include "compiler-core/base/diagnostic.h"

enum { HS_NO_BREAK_SPACE = 0xA0 };

/* What was meant: a space, a quote, an operator, letters, "" for an invisible character; or NULL.
 */
const char *hs_lookalike_meaning(gunichar character);

/* Reports the first character of `span`, with a fix for the whole span. */
void hs_lookalike_report(HsDiagnostics *sink, HsSpan span, const char *replacement);

/* A no-break space joins words into a name, so one pasted beside a keyword cannot be refused by
 * the lexer. Once every stage has run, this explains the errors that such a name has caused. */
void hs_lookalike_explain_joins(HsDiagnostics *sink);
