/* From an IR module to an executable, and from that to a running process. */
#pragma once

#include "compiler-core/backend/ir/ir.h"

#include <gio/gio.h>

#define HS_DRIVER_ERROR (hs_driver_error_quark())
GQuark hs_driver_error_quark(void);

typedef enum {
  HS_DRIVER_ERROR_COMPILER, /* The C compiler is missing, or failed. */
} HsDriverError;

/* The program as one file of C, which needs only to be linked with the run time. Free it. The
 * module is as a front end left it, and this puts it through hs_ir_prepare(). */
char *hs_translate(HsIrModule *module);

/* A compiled program. It is held in memory, so no file is left behind whatever happens. */
typedef struct HsExecutable HsExecutable;

/* Translates and compiles a module: with libtcc, or if `optimise` with `cc -O2` (or $CC), which is
 * slow. It blocks, and may be called on any thread. Free the result with hs_executable_free(),
 * which may be done as soon as it has been started. */
HsExecutable *hs_executable_new(HsIrModule *module, gboolean optimise, GCancellable *cancellable,
                                GError **error);
void hs_executable_free(HsExecutable *executable);

/* Starts the program as a child, with the pipes, folder and environment of `launcher`. The child
 * is the program itself, and is killed if the thread that started it ends. Returns a new
 * reference. */
GSubprocess *hs_executable_spawn(const HsExecutable *executable, GSubprocessLauncher *launcher,
                                 GError **error);

/* Replaces this process by the program. Returns only on failure. */
void hs_executable_exec(const HsExecutable *executable, GError **error);

/* Writes the program to `path`, as hs_replace_file() does. */
gboolean hs_executable_save(const HsExecutable *executable, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsExecutable, hs_executable_free)
