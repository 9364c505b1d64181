/* Compiling with the system's C compiler, which is given its files as descriptors. */
#include "compiler-core/backend/driver/compiler.h"

#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <string.h>

/* They follow $CC. A block is read both as words and as a header, and reals have to be rounded as
 * tcc rounds them. */
static const char *const ARGUMENTS[] = {
    "-O2",
    "-w",
    "-pipe",
    "-fno-strict-aliasing",
    "-ffp-contract=off",
    "-fno-stack-protector",
    "-xc",
    "/proc/self/fd/3",
    "-xnone",
    "/proc/self/fd/4",
    "-o",
    "/proc/self/fd/5",
    "-pthread",
    "-Wl,--as-needed",
    "-lm",
    NULL,
};

static char **command_line(GError **error) {
  const char *compiler = g_getenv("CC");
  g_auto(GStrv) words = NULL;
  if (!g_shell_parse_argv(compiler && *compiler ? compiler : "cc", NULL, &words, error))
    return NULL;
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_addv(builder, (const char **)words);
  g_strv_builder_addv(builder, (const char **)ARGUMENTS);
  return g_strv_builder_end(builder);
}

static GSubprocess *start(const HsMemoryFile *const files[3], GError **error) {
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
  for (int i = 0; i < 3; i++)
    g_subprocess_launcher_take_fd(
        launcher, fcntl(files[i]->descriptor, F_DUPFD_CLOEXEC, files[i]->descriptor), 3 + i);
  g_autoptr(GError) cause = NULL;
  g_auto(GStrv) argv = command_line(&cause);
  GSubprocess *child =
      argv ? g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, &cause) : NULL;
  if (!child)
    g_set_error(error, HS_DRIVER_ERROR, HS_DRIVER_ERROR_COMPILER,
                _("cannot start the C compiler; install gcc, or set CC to another: %s"),
                cause->message);
  return child;
}

gboolean hs_compile_with_cc(const char *code, const HsMemoryFile *runtime,
                            const HsMemoryFile *executable, GCancellable *cancellable,
                            GError **error) {
  g_auto(HsMemoryFile) source = {0};
  if (!hs_memory_file_open(&source, code, strlen(code), error))
    return FALSE;
  g_autoptr(GSubprocess) child =
      start((const HsMemoryFile *const[]){&source, runtime, executable}, error);
  if (!child)
    return FALSE;
  g_autoptr(GBytes) output = NULL;
  if (!g_subprocess_communicate(child, NULL, cancellable, &output, NULL, error)) {
    g_subprocess_force_exit(child);
    return FALSE;
  }
  if (g_subprocess_get_successful(child))
    return TRUE;
  gsize length = 0;
  const char *bytes = g_bytes_get_data(output, &length);
  g_autofree char *said = g_utf8_make_valid(length > 0 ? bytes : "", (gssize)length);
  g_set_error(error, HS_DRIVER_ERROR, HS_DRIVER_ERROR_COMPILER, _("the C compiler failed:\n%s"),
              g_strchomp(said));
  return FALSE;
}
