/* Compiling at once, with libtcc. */
#include "compiler-core/backend/driver/compiler.h"

#include <glib/gi18n-lib.h>
#include <libtcc.h>

static void collect(void *messages, const char *message) {
  g_string_append_printf(messages, "\n%s", message);
}

static gboolean compile(TCCState *state, const char *code, const HsMemoryFile *runtime,
                        const HsMemoryFile *executable) {
  tcc_set_options(state, "-w");
  if (tcc_set_output_type(state, TCC_OUTPUT_EXE) < 0 || tcc_compile_string(state, code) < 0)
    return FALSE;
  tcc_set_options(state, "-xb"); /* With no suffix, a file would be taken for C. */
  return tcc_add_file(state, runtime->path) >= 0 && tcc_add_library(state, "m") >= 0 &&
         tcc_output_file(state, executable->path) >= 0;
}

gboolean hs_compile_with_tcc(const char *code, const HsMemoryFile *runtime,
                             const HsMemoryFile *executable, GError **error) {
  static GMutex mutex; /* libtcc has global state. */
  g_autoptr(GString) messages = g_string_new(NULL);
  g_mutex_lock(&mutex);
  TCCState *state = tcc_new();
  tcc_set_error_func(state, messages, collect);
  gboolean compiled = compile(state, code, runtime, executable);
  tcc_delete(state);
  g_mutex_unlock(&mutex);
  if (!compiled)
    g_set_error(error, HS_DRIVER_ERROR, HS_DRIVER_ERROR_COMPILER,
                _("the built-in C compiler failed; it needs the packages tcc and libc6-dev:%s"),
                messages->str);
  return compiled;
}
