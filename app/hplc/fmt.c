#include "app/hplc/command.h"
#include "compiler-core/base/encoding.h"
#include "compiler-core/base/replace.h"
#include "compiler-core/languages/registry.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>

typedef struct {
  gboolean check;
  gboolean print;
} Mode;

/* Gives every line of `formatted` the line end that `original` starts with. */
static char *with_line_ends_of(const char *formatted, const char *original) {
  const char *first = strpbrk(original, "\r\n");
  const char *end = !first || *first == '\n' ? "\n" : first[1] == '\n' ? "\r\n" : "\r";
  g_auto(GStrv) lines = g_strsplit(formatted, "\n", -1);
  return g_strjoinv(end, lines);
}

/* A code page that cannot hold the proper symbols gives way to UTF-8. */
static HsExit save(const char *path, const char *text, HsEncoding encoding) {
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) bytes = hs_text_encode(text, strlen(text), encoding, NULL);
  gsize size = strlen(text);
  const char *data = bytes ? g_bytes_get_data(bytes, &size) : text;
  if (!hs_replace_file(path, data, size, HS_REPLACE_AS_PERMITTED, &error))
    return hs_complain("%s", error->message);
  if (!bytes)
    fprintf(stderr, _("%s: Windows-1252 lacks a symbol of strict layout, so it is now UTF-8\n"),
            path);
  return HS_EXIT_SUCCESS;
}

static HsExit format_file(const char *path, Mode mode) {
  const HsLanguage *language = hs_language_for_path(path);
  if (!language->format)
    return hs_complain_of_language(path);
  g_autoptr(GError) error = NULL;
  HsEncoding encoding;
  gsize length;
  g_autofree char *original = hs_text_read(path, &encoding, &length, &error);
  if (!original)
    return hs_complain(_("cannot read %s: %s"), path, error->message);
  g_autoptr(HsArena) arena = hs_arena_new();
  HsDiagnostics diagnostics = {.arena = arena};
  const HsSource *source = hs_source_new(arena, path, original, length);
  HsEdit *edits = NULL;
  guint count = 0;
  if (mode.check)
    language->check_format(source, &diagnostics);
  else
    language->format(source, &diagnostics, &edits, &count);
  hs_diagnostics_sort(&diagnostics);
  hs_print_diagnostics(&diagnostics);
  if (diagnostics.errors > 0 || mode.check)
    return diagnostics.errors > 0 ? HS_EXIT_ERRORS : HS_EXIT_SUCCESS;
  g_autofree char *formatted = hs_edits_apply(source->text, source->length, edits, count);
  if (mode.print) {
    fputs(formatted, stdout);
    return HS_EXIT_SUCCESS;
  }
  g_autofree char *text = with_line_ends_of(formatted, original);
  return count > 0 ? save(path, text, encoding) : HS_EXIT_SUCCESS;
}

int hs_command_fmt(int argc, char **argv) {
  Mode mode = {0};
  const GOptionEntry options[] = {
      {"check", 0, 0, G_OPTION_ARG_NONE, &mode.check,
       N_("Change nothing; report each departure, and fail if there is one"), NULL},
      {"stdout", 0, 0, G_OPTION_ARG_NONE, &mode.print, N_("Change nothing; print the result"),
       NULL},
      G_OPTION_ENTRY_NULL,
  };
  const HsSyntax syntax = {
      .parameters = N_("FILE…"),
      .summary = N_("Rewrite files in strict layout, keeping their comments and folds."),
      .options = options,
  };
  if (!hs_arguments_parse(&syntax, NULL, &argc, &argv))
    return HS_EXIT_USAGE;
  if (argc == 0)
    return hs_complain(_("no file is given; see “%s --help”"), g_get_prgname());
  HsExit worst = HS_EXIT_SUCCESS;
  for (int i = 0; i < argc; i++) {
    HsExit status = format_file(argv[i], mode);
    worst = MAX(worst, status);
  }
  return worst;
}
