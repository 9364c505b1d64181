/* What the commands of hplc share. A command is a function in a file of its own, which takes the
 * arguments from its own name on, and returns the exit status. */
#pragma once

#include "compiler-core/languages/language.h"

typedef enum {
  HS_EXIT_SUCCESS = 0,
  HS_EXIT_ERRORS = 1,
  HS_EXIT_USAGE = 2, /* Also for I/O. */
  HS_EXIT_FAULT = 3,
  HS_EXIT_UNDECIDED = 4,
} HsExit;

typedef struct {
  const char *parameters;      /* After the options in the usage line: "FILE [EXPRESSION]". */
  const char *summary;         /* For --help. Mark both with N_(). */
  const GOptionEntry *options; /* Its own, marked with N_(); may be NULL. */
  guint extra_arguments;       /* How many may follow FILE, at most. */
  gboolean without_file;       /* It takes the common options, but no FILE. */
} HsSyntax;

/* Takes the options out of a command line, and leaves only the arguments that follow the command.
 * On bad usage, says why and returns FALSE. It answers --help itself, and exits. */
gboolean hs_arguments_parse(const HsSyntax *syntax, const GOptionEntry *common, int *argc,
                            char ***argv);

/* A command line that names a file, with -I, --process, --word, --json and --strict. */
typedef struct {
  HsRequest request;
  gboolean json;
  char **extra; /* The arguments after FILE; ends with NULL. */
  HsArena *arena;
} HsInvocation;

/* The same for such a command line. Clear the invocation whatever the result. */
gboolean hs_invocation_parse(HsInvocation *invocation, const HsSyntax *syntax, int argc,
                             char **argv);
void hs_invocation_clear(HsInvocation *invocation);

/* Analyses the file. If it cannot be read, says why and returns NULL: exit with HS_EXIT_USAGE. */
HsResult *hs_invocation_analyse(const HsInvocation *invocation);

/* The same for a command that needs a design, which it returns as a new reference. */
struct HsAnalysis *hs_invocation_analyse_design(const HsInvocation *invocation);

/* Prints the diagnostics to standard error, or with --json the whole report to standard output.
 * Returns HS_EXIT_ERRORS if there is an error, and otherwise HS_EXIT_SUCCESS. */
HsExit hs_invocation_report(const HsInvocation *invocation, const HsResult *analysis);

/* Both of those, for a file that has to be a program that can be started. */
HsExit hs_invocation_analyse_program(const HsInvocation *invocation, HsResult **analysis);

/* The same for a program whose schedule is to be searched or replayed. It may break the rules, and
 * nothing is printed unless it cannot be started. */
HsExit hs_invocation_analyse_scheduled(HsInvocation *invocation, HsResult **analysis);

void hs_print_diagnostics(const HsDiagnostics *diagnostics);

/* Prints "hplc: …" on standard error, and returns HS_EXIT_USAGE. */
HsExit hs_complain(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* Complains that the file's language lacks what this command needs. */
HsExit hs_complain_of_language(const char *path);

int hs_command_build(int argc, char **argv);
int hs_command_check(int argc, char **argv);
int hs_command_draw(int argc, char **argv);
int hs_command_eval(int argc, char **argv);
int hs_command_explain(int argc, char **argv);
int hs_command_explore(int argc, char **argv);
int hs_command_fmt(int argc, char **argv);
int hs_command_lsp(int argc, char **argv);
int hs_command_run(int argc, char **argv);
int hs_command_skeleton(int argc, char **argv);

/* `explore --code`. A limit of 0 is the default, and either path may be NULL. */
HsExit hs_explore_code(HsInvocation *invocation, guint64 limit, const char *input_path,
                       const char *output);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsInvocation, hs_invocation_clear)
