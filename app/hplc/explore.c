/* hplc explore: searches each whole design in a file for a schedule into deadlock. */
#include "app/hplc/command.h"
#include "compiler-core/languages/honeysuckle/design/search.h"
#include "compiler-core/languages/report.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <unistd.h>

#define PROGRESS_INTERVAL (G_USEC_PER_SEC / 10)
#define CLEAR_LINE "\r\033[K"

static void show_progress(guint64 n_states, guint depth, gpointer data) {
  gint64 *due = data;
  if (g_get_monotonic_time() < *due)
    return;
  *due = g_get_monotonic_time() + PROGRESS_INTERVAL;
  fputs(CLEAR_LINE, stderr);
  fprintf(stderr, _("States searched: %lu; steps deep: %u"), (gulong)n_states, depth);
}

static void print_moves(const HsDesignSearch *result, guint first, guint end) {
  for (guint i = first; i < end; i++) {
    HsSpan span = {0};
    g_autofree char *sentence =
        hs_system_describe_move(result->system, &result->search->moves[i], &span);
    if (span.source) {
      HsPosition position = hs_source_position(span.source, span.start);
      printf("%s:%u:%u: ", span.source->path, position.line, position.column);
    }
    if (i < result->search->n_schedule)
      printf("%u. ", i + 1);
    puts(sentence);
  }
}

static void print_result(const HsAnalysis *analysis, const HsDesignSearch *result) {
  const HsSearch *search = result->search;
  const char *path = analysis->request.path;
  gulong states = search->n_states;
  g_autofree char *sizes = hs_system_describe_sizes(result->system);
  if (search->outcome == HS_SEARCH_DEADLOCK) {
    printf(search->shortest ? _("%s: it can deadlock; this is a shortest schedule:\n")
                            : _("%s: it can deadlock; this is one schedule:\n"),
           path);
    print_moves(result, 0, search->n_schedule);
    puts(_("Now nothing can proceed:"));
    print_moves(result, search->n_schedule, search->n_moves);
    if (sizes)
      printf(_("This is so when %s.\n"), sizes);
    return;
  }
  if (search->outcome != HS_SEARCH_FREE) {
    printf(ngettext("%s: undecided; the search stopped at its limit of %lu state (see --limit)\n",
                    "%s: undecided; the search stopped at its limit of %lu states (see --limit)\n",
                    states),
           path, states);
    return;
  }
  printf(ngettext("%s: no schedule deadlocks (%lu state searched)\n",
                  "%s: no schedule deadlocks (%lu states searched)\n", states),
         path, states);
  if (sizes)
    printf(_("This holds only when %s; “hplc check” covers the other sizes.\n"), sizes);
  if (analysis->verdict == HS_VERDICT_BREACH)
    puts(_("The design rules refuse it all the same; “hplc check” says why."));
  else if (analysis->verdict == HS_VERDICT_UNPROVED)
    puts(_("It is not proved all the same; “hplc check” says why."));
  else if (analysis->verdict == HS_VERDICT_INCOMPLETE)
    puts(_("The design is incomplete, so this holds only as far as it goes."));
}

static void add_moves(JsonBuilder *builder, const char *key, const HsDesignSearch *result,
                      guint first, guint end) {
  hs_json_begin_array(builder, key);
  for (guint i = first; i < end; i++) {
    HsSpan span = {0};
    g_autofree char *sentence =
        hs_system_describe_move(result->system, &result->search->moves[i], &span);
    hs_json_add_string(json_builder_begin_object(builder), "message", sentence);
    hs_report_add_place(builder, span);
    json_builder_end_object(builder);
  }
  json_builder_end_array(builder);
}

static void print_json(const HsDesignSearch *result) {
  const HsSearch *search = result->search;
  g_autoptr(JsonBuilder) builder = json_builder_new();
  hs_json_add_string(json_builder_begin_object(builder), "outcome",
                     search->outcome == HS_SEARCH_FREE       ? "free"
                     : search->outcome == HS_SEARCH_DEADLOCK ? "deadlock"
                                                             : "undecided");
  hs_json_add_int(builder, "states", (gint64)search->n_states);
  json_builder_add_boolean_value(json_builder_set_member_name(builder, "shortest"),
                                 search->shortest);
  g_autofree char *sizes = hs_system_describe_sizes(result->system);
  if (sizes)
    hs_json_add_string(builder, "sizes", sizes);
  add_moves(builder, "schedule", result, 0, search->n_schedule);
  add_moves(builder, "stuck", result, search->n_schedule, search->n_moves);
  g_autofree char *text = hs_json_finish(json_builder_end_object(builder), TRUE);
  puts(text);
}

static HsSystem *flatten(const HsAnalysis *analysis, const HsNetwork *root) {
  g_autoptr(GError) error = NULL;
  HsSystem *system = hs_design_flatten(analysis->design, root, TRUE, &error);
  if (!system)
    hs_complain(_("cannot search %s: %s"), analysis->request.path, error->message);
  return system;
}

static HsExit explore(const HsInvocation *invocation, const HsAnalysis *analysis, guint64 limit) {
  gint64 due = g_get_monotonic_time() + PROGRESS_INTERVAL;
  HsSearchOptions options = {.limit = limit, .progress_data = &due};
  options.progress = isatty(STDERR_FILENO) ? show_progress : NULL;
  g_auto(HsDesignSearch) worst = {0};
  g_autoptr(GError) error = NULL;
  gboolean searched = hs_design_search(analysis, &options, &worst, &error);
  if (options.progress)
    fputs(CLEAR_LINE, stderr);
  if (!searched) {
    hs_complain(_("cannot search %s: %s"), analysis->request.path, error->message);
    return HS_EXIT_UNDECIDED;
  }
  if (invocation->json)
    print_json(&worst);
  else
    print_result(analysis, &worst);
  return worst.search->outcome == HS_SEARCH_FREE       ? HS_EXIT_SUCCESS
         : worst.search->outcome == HS_SEARCH_DEADLOCK ? HS_EXIT_ERRORS
                                                       : HS_EXIT_UNDECIDED;
}

static char *name_node(HsNodeId node, gpointer system) {
  return hs_system_node_name(system, node);
}

static HsExit write_promela(const HsAnalysis *analysis) {
  g_autoptr(HsSystem) system = flatten(analysis, hs_design_main_network(analysis->design));
  if (!system)
    return HS_EXIT_UNDECIDED;
  g_autofree char *model = hs_promela(hs_system_digraph(system), name_node, system);
  if (!model) {
    hs_complain(_("%s has too many services for SPIN to search"), analysis->request.path);
    return HS_EXIT_UNDECIDED;
  }
  fputs(model, stdout);
  return HS_EXIT_SUCCESS;
}

int hs_command_explore(int argc, char **argv) {
  gboolean promela = FALSE;
  gboolean code = FALSE;
  gint64 limit = G_MININT64;
  g_autofree char *input = NULL;
  g_autofree char *output = NULL;
  const GOptionEntry options[] = {
      {"limit", 0, 0, G_OPTION_ARG_INT64, &limit,
       N_("Give up after COUNT states, or with --code COUNT schedules"), N_("COUNT")},
      {"code", 0, 0, G_OPTION_ARG_NONE, &code,
       N_("Run the program itself under many schedules, instead of searching its design"), NULL},
      {"input", 0, 0, G_OPTION_ARG_FILENAME, &input,
       N_("With --code, give each run PATH as its input"), N_("PATH")},
      {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
       N_("With --code, save a failing schedule in PATH"), N_("PATH")},
      {"promela", 0, 0, G_OPTION_ARG_NONE, &promela,
       N_("Write the model for SPIN, and do not search it"), NULL},
      G_OPTION_ENTRY_NULL,
  };
  const HsSyntax syntax = {
      .parameters = N_("FILE"),
      .summary = N_("Search a design for a schedule into deadlock, whatever rules it breaks.\n"
                    "Exit status: 0 no deadlock, 1 a deadlock or other errors, 4 undecided."),
      .options = options,
  };
  g_auto(HsInvocation) invocation = {0};
  if (!hs_invocation_parse(&invocation, &syntax, argc, argv))
    return HS_EXIT_USAGE;
  gboolean has_limit = limit != G_MININT64;
  if (has_limit && limit < 1)
    return hs_complain(_("--limit must be at least 1"));
  if (code && promela)
    return hs_complain(_("give --code or --promela, not both"));
  if (!code && (input || output))
    return hs_complain(_("--input and --output need --code"));
  invocation.request.unconfirmed = TRUE;
  if (code)
    return (int)hs_explore_code(&invocation, has_limit ? (guint64)limit : 0, input, output);
  if (!has_limit)
    limit = HS_SEARCH_DEFAULT_LIMIT;
  g_autoptr(HsAnalysis) analysis = hs_invocation_analyse_design(&invocation);
  if (!analysis)
    return HS_EXIT_USAGE;
  if (!hs_design_breaks_only_rules(analysis) ||
      (invocation.request.require_proof && analysis->diagnostics.errors > 0))
    return hs_invocation_report(&invocation, &analysis->result);
  if (!hs_design_main_network(analysis->design))
    return hs_complain(_("%s has no network and no process to search"), analysis->request.path);
  return promela ? write_promela(analysis) : explore(&invocation, analysis, (guint64)limit);
}
