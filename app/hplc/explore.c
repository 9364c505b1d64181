/* hplc explore: searches each whole design in a file for a schedule into deadlock. */
#include "app/hplc/command.h"
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/languages/report.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <unistd.h>

#define PROGRESS_INTERVAL (G_USEC_PER_SEC / 10)
#define CLEAR_LINE "\r\033[K"

/* The search of one whole. */
typedef struct {
  HsSystem *system;
  HsSearch *search;
} Result;

static void result_clear(Result *result) {
  g_clear_pointer(&result->system, hs_system_free);
  g_clear_pointer(&result->search, hs_search_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Result, result_clear)

static void show_progress(guint64 n_states, guint depth, gpointer data) {
  gint64 *due = data;
  if (g_get_monotonic_time() < *due)
    return;
  *due = g_get_monotonic_time() + PROGRESS_INTERVAL;
  fputs(CLEAR_LINE, stderr);
  fprintf(stderr, _("States searched: %lu; steps deep: %u"), (gulong)n_states, depth);
}

static gboolean has_safe_turns(const HsDigraph *graph) {
  g_autoptr(HsFindings) findings =
      hs_digraph_has_turns(graph) ? hs_verify(graph, NULL, NULL) : NULL;
  return findings && findings->n_breaches == 0;
}

/* Turns tie all the clients of a cycle together. If the rules show that no deadlock needs a turn,
 * the parts that share nothing else can be searched one by one. */
static HsSearch *search_without_turns(const HsDigraph *graph, const HsSearchOptions *options) {
  g_autoptr(HsDigraph) plain = hs_digraph_copy(graph);
  for (HsNodeId node = 0; node < plain->n_nodes; node++)
    plain->nodes[node].cycle = plain->nodes[node].process = 0;
  return hs_explore(plain, options);
}

/* Where the whole is too large, a breach says which services are worth searching. */
static HsSearch *search_breaches(const HsDigraph *graph, const HsSearchOptions *options) {
  if (has_safe_turns(graph))
    return search_without_turns(graph, options);
  g_autoptr(HsFindings) findings = hs_verify(graph, NULL, NULL);
  HsSearchOptions left = *options;
  for (guint i = 0; i < findings->n_breaches; i++) {
    g_autoptr(HsSearch) search = hs_explore_breach(graph, &findings->breaches[i], &left);
    if (search->outcome == HS_SEARCH_DEADLOCK) {
      search->shortest = FALSE;
      return g_steal_pointer(&search);
    }
    if (search->n_states >= left.limit)
      break;
    left.limit -= search->n_states;
  }
  return NULL;
}

static HsSearch *search_whole(const HsDigraph *graph, guint64 limit) {
  gint64 due = g_get_monotonic_time() + PROGRESS_INTERVAL;
  HsSearchOptions options = {.limit = limit, .progress_data = &due};
  options.progress = isatty(STDERR_FILENO) ? show_progress : NULL;
  HsSearchOptions first = options;
  if (has_safe_turns(graph))
    first.limit = MIN(limit, HS_SEARCH_QUICK_LIMIT);
  HsSearch *search = hs_explore(graph, &first);
  HsSearch *narrow = search->outcome == HS_SEARCH_LIMIT ? search_breaches(graph, &options) : NULL;
  if (narrow) {
    narrow->n_states += search->n_states;
    hs_search_free(search);
    search = narrow;
  }
  if (options.progress)
    fputs(CLEAR_LINE, stderr);
  return search;
}

static void print_moves(const Result *result, guint first, guint end) {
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

static void print_result(const HsAnalysis *analysis, const Result *result) {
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

static void add_moves(JsonBuilder *builder, const char *key, const Result *result, guint first,
                      guint end) {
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

static void print_json(const Result *result) {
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

/* The level that was asked for; otherwise each that is no part of another. */
static gboolean is_wanted(const HsAnalysis *analysis, const HsNetwork *network) {
  if (network == hs_design_main_network(analysis->design))
    return TRUE;
  return !analysis->request.process && !network->imported && network->users.length == 0 &&
         (network->stage == HS_NET_DESIGNED || network->stage == HS_NET_COMPOSED);
}

/* Keeps the worse of two results, with the states of both. */
static void keep_worse(Result *worst, Result *next) {
  guint64 states = next->search->n_states + (worst->search ? worst->search->n_states : 0);
  if (!worst->search || next->search->outcome != HS_SEARCH_FREE) {
    result_clear(worst);
    *worst = (Result){g_steal_pointer(&next->system), g_steal_pointer(&next->search)};
  }
  if (worst->search->outcome == HS_SEARCH_FREE)
    worst->search->n_states = states;
}

static HsExit explore(const HsInvocation *invocation, const HsAnalysis *analysis, guint64 limit) {
  g_auto(Result) worst = {0};
  HS_FOREACH (HsNetwork, network, analysis->design->networks) {
    if (!is_wanted(analysis, network))
      continue;
    g_auto(Result) next = {flatten(analysis, network), NULL};
    if (!next.system)
      return HS_EXIT_UNDECIDED;
    next.search = search_whole(hs_system_digraph(next.system), limit);
    keep_worse(&worst, &next);
    if (worst.search->outcome == HS_SEARCH_DEADLOCK)
      break;
  }
  g_assert(worst.search);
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

static gboolean breaks_only_rules(const HsAnalysis *analysis) {
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list) {
    if (diagnostic->severity == HS_ERROR && !g_str_has_prefix(diagnostic->code, "rule-"))
      return FALSE;
  }
  return TRUE;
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
  invocation.request.brief = invocation.request.unconfirmed = TRUE;
  if (code)
    return (int)hs_explore_code(&invocation, has_limit ? (guint64)limit : 0, input, output);
  if (!has_limit)
    limit = HS_SEARCH_DEFAULT_LIMIT;
  g_autoptr(HsAnalysis) analysis = hs_invocation_analyse_design(&invocation);
  if (!analysis)
    return HS_EXIT_USAGE;
  if (!breaks_only_rules(analysis))
    return hs_invocation_report(&invocation, &analysis->result);
  if (!hs_design_main_network(analysis->design))
    return hs_complain(_("%s has no network and no process to search"), analysis->request.path);
  return promela ? write_promela(analysis) : explore(&invocation, analysis, (guint64)limit);
}
