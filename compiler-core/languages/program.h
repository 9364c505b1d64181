/* From a result in any language to the back end. These block, and may be called on any thread. */
#pragma once

#include "compiler-core/backend/driver/search.h"
#include "compiler-core/languages/language.h"

typedef struct {
  gboolean optimise; /* As for hs_executable_new(). */
  gboolean trace;    /* Put in the trace points that a debugger follows. */
  /* It is for hs_code_search(), or to replay a schedule. The program may then have errors that
   * leave its meaning clear, such as a breach of a rule. */
  gboolean scheduled;
} HsBuildOptions;

/* Whether it has no errors, or only those that HsBuildOptions.scheduled allows. */
gboolean hs_result_has_meaning(const HsResult *result);

/* The entry point and all that it reaches, as a module in `arena` that borrows from the result and
 * has not been through hs_ir_prepare(). Fails with G_IO_ERROR_INVALID_DATA if the program has
 * errors or cannot be run. */
HsIrModule *hs_result_lower(const HsResult *result, gboolean trace, HsArena *arena, GError **error);

/* Compiles the texts that were analysed, saved or not. */
HsExecutable *hs_result_compile(const HsResult *result, const HsBuildOptions *options,
                                GCancellable *cancellable, GError **error);

/* Compiles the program, and searches its schedules. It fails as hs_result_lower() and
 * hs_code_search() do, and with G_IO_ERROR_NOT_SUPPORTED if a device cannot be simulated. */
HsCodeSearch *hs_result_search(const HsResult *result, const HsCodeSearchOptions *options,
                               GCancellable *cancellable, GError **error);

/* From the place of a note to the end of its line; absent if it is in none of the sources. */
HsSpan hs_result_locate(const HsResult *result, const HsRunNote *note);
