/* From the IR to C, for tcc and for cc alike. */
#pragma once

#include "compiler-core/backend/ir/ir.h"

/* Appends a prepared module to `out`, as C that has to follow runtime/abi/ and emit/prelude.h.
 * `locale_directory` is where the program finds its translations, or NULL. */
void hs_emit(const HsIrModule *module, const char *locale_directory, GString *out);
