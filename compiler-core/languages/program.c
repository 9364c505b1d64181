#include "compiler-core/languages/program.h"

#include "compiler-core/backend/ir/builder.h"

#include <glib/gi18n-lib.h>

HsIrModule *hs_result_lower(const HsResult *result, gboolean trace, HsArena *arena,
                            GError **error) {
  HsDiagnostics reasons = {.arena = arena};
  if (result->diagnostics.errors > 0 ||
      !result->language->entry_point(result, &(HsEntryPoint){0}, &reasons)) {
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                        reasons.list.length > 0 ? ((HsDiagnostic *)reasons.list.items[0])->message
                                                : _("the program has errors"));
    return NULL;
  }
  HsIrModule *module = hs_ir_module_new(arena);
  result->language->lower(result, NULL, trace, module);
  return module;
}

HsExecutable *hs_result_compile(const HsResult *result, const HsBuildOptions *options,
                                GCancellable *cancellable, GError **error) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsIrModule *module = hs_result_lower(result, options->trace, arena, error);
  return module ? hs_executable_new(module, options->optimise, cancellable, error) : NULL;
}
