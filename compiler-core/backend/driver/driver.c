#include "compiler-core/backend/driver/compiler.h"
#include "compiler-core/backend/emit/emit.h"
#include "compiler-core/base/replace.h"

#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

struct HsExecutable {
  HsMemoryFile file;
};

// clang-format off
G_DEFINE_QUARK(hs-driver-error-quark, hs_driver_error)
// clang-format on

char *hs_translate(HsIrModule *module) {
  hs_ir_prepare(module);
  GString *code = g_string_new_len(hs_embedded_headers.bytes, (gssize)hs_embedded_headers.length);
  hs_emit(module, bindtextdomain(GETTEXT_PACKAGE, NULL), code);
  return g_string_free(code, FALSE);
}

/* A file cannot be executed while it is open for writing. */
static gboolean seal(HsMemoryFile *file, GError **error) {
  int reader = open(file->path, O_RDONLY | O_CLOEXEC);
  gboolean sealed = reader >= 0 && dup3(reader, file->descriptor, O_CLOEXEC) >= 0;
  if (!sealed)
    hs_driver_fail_from_errno(error);
  if (reader >= 0)
    close(reader);
  return sealed;
}

HsExecutable *hs_executable_new(HsIrModule *module, gboolean optimise, GCancellable *cancellable,
                                GError **error) {
  g_autofree char *code = hs_translate(module);
  g_auto(HsMemoryFile) runtime = {0};
  g_autoptr(HsExecutable) executable = g_new0(HsExecutable, 1);
  HsMemoryFile *file = &executable->file;
  if (g_cancellable_set_error_if_cancelled(cancellable, error) ||
      !hs_memory_file_open(&runtime, hs_embedded_runtime.bytes, hs_embedded_runtime.length,
                           error) ||
      !hs_memory_file_open(file, "", 0, error))
    return NULL;
  gboolean compiled = optimise ? hs_compile_with_cc(code, &runtime, file, cancellable, error)
                               : hs_compile_with_tcc(code, &runtime, file, error);
  return compiled && seal(file, error) ? g_steal_pointer(&executable) : NULL;
}

void hs_executable_free(HsExecutable *executable) {
  if (executable)
    hs_memory_file_close(&executable->file);
  g_free(executable);
}

/* Runs in the child, before it becomes the program. */
static void die_with_parent(gpointer parent) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != GPOINTER_TO_INT(parent))
    _exit(1);
}

/* GLib closes the child's other descriptors only as it executes, so the path still leads to one. */
GSubprocess *hs_executable_spawn(const HsExecutable *executable, GSubprocessLauncher *launcher,
                                 GError **error) {
  g_subprocess_launcher_set_child_setup(launcher, die_with_parent, GINT_TO_POINTER(getpid()), NULL);
  return g_subprocess_launcher_spawn(launcher, error, executable->file.path, NULL);
}

void hs_executable_exec(const HsExecutable *executable, GError **error) {
  char *const argv[] = {(char *)"honeysuckle-program", NULL};
  fexecve(executable->file.descriptor, argv, environ);
  hs_driver_fail_from_errno(error);
}

gboolean hs_executable_save(const HsExecutable *executable, const char *path, GError **error) {
  g_autofree char *bytes = NULL;
  gsize length = 0;
  return g_file_get_contents(executable->file.path, &bytes, &length, error) &&
         hs_replace_file(path, bytes, length, HS_REPLACE_EXECUTABLE | HS_REPLACE_OUTPUT, error);
}
