#include "app/hplc/command.h"
#include "compiler-core/languages/registry.h"

#include <glib/gi18n-lib.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
  HsEvaluation *evaluation;
  HsQuestion question;
  gboolean tree;
  GCancellable *interruption;
} Prompt;

static HsExit print_tree(const Prompt *prompt) {
  HsDiagnostics problems;
  g_autoptr(GArray) rows =
      prompt->evaluation->dependencies(prompt->evaluation, &prompt->question, &problems);
  if (!rows) {
    hs_print_diagnostics(&problems);
    return HS_EXIT_ERRORS;
  }
  for (guint i = 0; i < rows->len; i++) {
    const HsDependencyRow *row = &g_array_index(rows, HsDependencyRow, i);
    printf("%*s%s%s\n", (int)(2 * row->depth), "", row->description, row->repeated ? " …" : "");
  }
  return HS_EXIT_SUCCESS;
}

static HsExit answer(Prompt *prompt, const char *expression) {
  prompt->question.expression = expression;
  if (prompt->tree)
    return print_tree(prompt);
  g_autoptr(HsAnswer) answer =
      prompt->evaluation->evaluate(prompt->evaluation, &prompt->question, prompt->interruption);
  for (guint i = 0; i < answer->steps->len; i++)
    puts(answer->steps->pdata[i]);
  if (answer->value)
    puts(answer->value);
  fflush(stdout);
  hs_print_diagnostics(&answer->problems);
  if (answer->kind == HS_ANSWER_STOPPED)
    fprintf(stderr, "%s\n", _("stopped"));
  return answer->kind == HS_ANSWER_VALUE     ? HS_EXIT_SUCCESS
         : answer->kind == HS_ANSWER_REFUSED ? HS_EXIT_ERRORS
                                             : HS_EXIT_FAULT;
}

/* Every other thread blocks SIGINT, so Ctrl+C stops an evaluation and not the prompt. */
static gpointer await_interruptions(gpointer cancellable) {
  sigset_t blocked;
  int number = 0;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGINT);
  while (sigwait(&blocked, &number) == 0)
    g_cancellable_cancel(cancellable);
  return NULL;
}

static GCancellable *catch_interruptions(void) {
  GCancellable *cancellable = g_cancellable_new();
  sigset_t blocked;
  sigemptyset(&blocked);
  sigaddset(&blocked, SIGINT);
  pthread_sigmask(SIG_BLOCK, &blocked, NULL);
  g_thread_unref(g_thread_new("interruptions", await_interruptions, cancellable));
  return cancellable;
}

static HsExit converse(Prompt *prompt) {
  gboolean attended = isatty(STDIN_FILENO);
  HsExit worst = HS_EXIT_SUCCESS;
  g_autofree char *line = NULL;
  size_t room = 0;
  prompt->interruption = catch_interruptions();
  if (attended)
    puts(_("Type an expression. Ctrl+C stops its evaluation, and Ctrl+D leaves."));
  for (;;) {
    if (attended)
      fputs("> ", stdout);
    if (fflush(stdout) != 0 || getline(&line, &room, stdin) < 0)
      return attended ? HS_EXIT_SUCCESS : worst;
    g_cancellable_reset(prompt->interruption);
    HsExit status = *g_strstrip(line) ? answer(prompt, line) : HS_EXIT_SUCCESS;
    worst = MAX(worst, status);
  }
}

int hs_command_eval(int argc, char **argv) {
  Prompt prompt = {0};
  int line = 0;
  const GOptionEntry options[] = {
      {"verbose", 'v', 0, G_OPTION_ARG_NONE, &prompt.question.verbose,
       N_("Show each prior evaluation"), NULL},
      {"tree", 0, 0, G_OPTION_ARG_NONE, &prompt.tree, N_("Show what the value depends on"), NULL},
      {"line", 0, 0, G_OPTION_ARG_INT, &line, N_("Use the names that are in sight on this line"),
       "N"},
      G_OPTION_ENTRY_NULL};
  const HsSyntax syntax = {N_("FILE [EXPRESSION]"),
                           N_("Evaluate an expression, or each one typed at a prompt."), options, 1,
                           FALSE};
  g_auto(HsInvocation) invocation = {0};
  if (!hs_invocation_parse(&invocation, &syntax, argc, argv))
    return HS_EXIT_USAGE;
  const char *path = invocation.request.path;
  const HsLanguage *language = hs_language_for_path(path);
  if (!language->begin_evaluation)
    return hs_complain_of_language(path);
  g_autoptr(GError) error = NULL;
  g_autoptr(HsEvaluation) evaluation = prompt.evaluation =
      language->begin_evaluation(&invocation.request, NULL, &error);
  if (!evaluation)
    return hs_complain(_("cannot read %s: %s"), path, error->message);
  if (prompt.tree && !evaluation->dependencies)
    return hs_complain_of_language(path);
  const HsResult *analysis = evaluation->program;
  if (analysis->diagnostics.errors > 0)
    return hs_invocation_report(&invocation, analysis);
  const HsSource *source = analysis->entry;
  if (line < 0 || (guint)line > source->line_count)
    return hs_complain(_("the file has no line %d"), line);
  prompt.question.offset = line > 0 ? hs_source_line(source, line).end : 0;
  return invocation.extra[0] ? answer(&prompt, invocation.extra[0]) : converse(&prompt);
}
