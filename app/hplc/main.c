#include "app/hplc/command.h"
#include "compiler-core/base/i18n.h"
#include "compiler-core/base/replace.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct {
  const char *name;
  int (*run)(int argc, char **argv);
  const char *purpose;
} Command;

static const Command COMMANDS[] = {
    {"check", hs_command_check, N_("Check a program or a design")},
    {"run", hs_command_run, N_("Check a program and run it")},
    {"build", hs_command_build, N_("Write an optimised executable")},
    {"fmt", hs_command_fmt, N_("Put files into strict layout")},
    {"draw", hs_command_draw, N_("Draw a network as SVG, PDF, PNG or DOT")},
    {"explore", hs_command_explore, N_("Search a design for a schedule into deadlock")},
    {"skeleton", hs_command_skeleton, N_("Turn a design into a program")},
    {"eval", hs_command_eval, N_("Evaluate values and expressions")},
    {"explain", hs_command_explain, N_("Explain a diagnostic code")},
    {"lsp", hs_command_lsp, N_("Serve the Language Server Protocol")},
};

static void print_usage(FILE *to) {
  fprintf(to, "%s\n\n%s\n", _("Usage: hplc COMMAND [OPTION…] FILE"), _("Commands:"));
  for (guint i = 0; i < G_N_ELEMENTS(COMMANDS); i++)
    fprintf(to, "  %-10s%s\n", COMMANDS[i].name, _(COMMANDS[i].purpose));
  fprintf(to, "\n%s\n%s\n",
          _("“hplc COMMAND --help” lists a command’s options, and “hplc --version” the version."),
          _("Exit status: 0 success, 1 errors in the program, 2 usage or I/O, 3 a fault at run "
            "time, 4 a search left undecided."));
}

static int dispatch(int argc, char **argv) {
  if (argc == 0) {
    print_usage(stderr);
    return HS_EXIT_USAGE;
  }
  if (g_strv_contains((const char *const[]){"--help", "-h", "help", NULL}, argv[0])) {
    print_usage(stdout);
    return HS_EXIT_SUCCESS;
  }
  if (g_str_equal(argv[0], "--version")) {
    puts("hplc " HS_VERSION);
    return HS_EXIT_SUCCESS;
  }
  for (guint i = 0; i < G_N_ELEMENTS(COMMANDS); i++)
    if (g_str_equal(argv[0], COMMANDS[i].name))
      return COMMANDS[i].run(argc, argv);
  return hs_complain(_("there is no command “%s”; see “hplc --help”"), argv[0]);
}

/* Sources are Unicode, so output is UTF-8 in every locale; GLib would write `?` in the C locale. */
static void print_out(const char *text) {
  fputs(text, stdout);
}

static void print_error(const char *text) {
  fputs(text, stderr);
}

/* It runs at exit, since GLib answers --help and exits by itself. */
static void check_output(void) {
  if (fflush(stdout) != 0 || ferror(stdout))
    _exit(hs_complain(_("cannot write to standard output: %s"), g_strerror(errno)));
}

int main(int argc, char **argv) {
  hs_locale_init();
  g_set_print_handler(print_out);
  g_set_printerr_handler(print_error);
  signal(SIGPIPE, SIG_IGN);
  hs_survive_file_size_limit();
  atexit(check_output);
  return dispatch(argc - 1, argv + 1);
}
