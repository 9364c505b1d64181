#pragma once

#include "compiler-core/base/diagnostic.h"

/* Appends `FILE:LINE:COL: error: message [code]`, the source line with a caret, the notes and the
 * fixes. The words `error`, `warning`, `note` and `fix` are for tools too, and are not translated.
 */
void hs_diagnostic_render(const HsDiagnostic *diagnostic, GString *out);

/* Every listed diagnostic, and how many more there are. */
void hs_diagnostics_render(const HsDiagnostics *sink, GString *out);

/* "error" or "warning". */
const char *hs_severity_name(HsSeverity severity);
