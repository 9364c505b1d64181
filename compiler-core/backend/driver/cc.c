/* Compiling with the system's C compiler, which is given its files as descriptors. */
#include "compiler-core/backend/driver/compiler.h"

#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <string.h>
#include <unistd.h>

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

/* A compiler is several processes, and none may outlive this one, even after SIGKILL. So they run
 * in the process group of a guard: a shell that ends its group, unless it reads a line before its
 * input closes. SIGTERM comes first, so that the compiler removes its temporary files. */
#define GUARD_SCRIPT "trap '' TERM; read -r line || { kill -TERM 0; sleep 1; kill -KILL 0; }"

/* Runs in the child. Group 0 is a new one. */
static void join_group(gpointer group) {
  setpgid(0, GPOINTER_TO_INT(group));
}

static GSubprocess *start_guard(void) {
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_SILENCE |
                                G_SUBPROCESS_FLAGS_STDERR_SILENCE);
  g_subprocess_launcher_set_child_setup(launcher, join_group, NULL, NULL);
  return g_subprocess_launcher_spawn(launcher, NULL, "/bin/sh", "-c", GUARD_SCRIPT, NULL);
}

static void dismiss_guard(GSubprocess *guard, gboolean end_group) {
  GOutputStream *input = g_subprocess_get_stdin_pipe(guard);
  if (!end_group)
    g_output_stream_write(input, "\n", 1, NULL, NULL);
  g_output_stream_close(input, NULL, NULL);
  if (!end_group)
    g_subprocess_wait(guard, NULL, NULL);
}

static GSubprocess *start(const HsMemoryFile *const files[3], GSubprocess *guard, GError **error) {
  g_autoptr(GSubprocessLauncher) launcher =
      g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
  const char *group = guard ? g_subprocess_get_identifier(guard) : NULL;
  if (group)
    g_subprocess_launcher_set_child_setup(launcher, join_group,
                                          GINT_TO_POINTER(g_ascii_strtoll(group, NULL, 10)), NULL);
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
  g_autoptr(GSubprocess) guard = start_guard();
  g_autoptr(GSubprocess) child =
      start((const HsMemoryFile *const[]){&source, runtime, executable}, guard, error);
  g_autoptr(GBytes) output = NULL;
  gboolean ended =
      child && g_subprocess_communicate(child, NULL, cancellable, &output, NULL, error);
  if (guard)
    dismiss_guard(guard, child && !ended);
  else if (child && !ended)
    g_subprocess_force_exit(child);
  if (!ended)
    return FALSE;
  if (g_subprocess_get_successful(child))
    return TRUE;
  gsize length = 0;
  const char *bytes = g_bytes_get_data(output, &length);
  g_autofree char *said = g_utf8_make_valid(length > 0 ? bytes : "", (gssize)length);
  g_set_error(error, HS_DRIVER_ERROR, HS_DRIVER_ERROR_COMPILER, _("the C compiler failed:\n%s"),
              g_strchomp(said));
  return FALSE;
}
