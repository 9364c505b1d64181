#pragma once

#include "compiler-core/base/diagnostic.h"
#include "compiler-core/languages/honeysuckle/syntax/tree.h"

/* Never NULL. The tree lives in the sink's arena. */
HsFileSyntax *hs_parse(const HsSource *source, HsDiagnostics *sink);

/* Parses a text that is one value; the outer parentheses of an infix expression may be left out. */
HsExpr *hs_parse_value(const HsSource *source, HsDiagnostics *sink);

/* Whether `text` is spelt as a name, and is not reserved. */
gboolean hs_is_name(const char *text);
gboolean hs_is_keyword(const char *text);
