#include "compiler-core/languages/honeysuckle/assist/explain.h"
#include "app/hplc/command.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>

enum { WIDTH = 80 };

static void print_wrapped(const char *text) {
  glong column = 0;
  while (*text) {
    int length = (int)strcspn(text, " \n");
    glong width = g_utf8_strlen(text, length);
    gboolean fits = column + 1 + width <= WIDTH;
    printf("%s%.*s", column == 0 ? "" : fits ? " " : "\n", length, text);
    column = column > 0 && fits ? column + 1 + width : width;
    text += length;
    if (*text == '\n') {
      putchar('\n');
      column = 0;
    }
    text += *text != '\0';
  }
  putchar('\n');
}

static void print_example(const char *heading, const char *example) {
  if (!example)
    return;
  printf("\n%s\n\n", heading);
  g_auto(GStrv) lines = g_strsplit(example, "\n", -1);
  for (char **line = lines; line[0] && line[1]; line++)
    printf("%s%s\n", **line ? "    " : "", *line);
}

/* Prints the codes that start with `prefix`, and returns whether there are any. */
static gboolean list_codes(const char *prefix) {
  g_auto(GStrv) codes = hs_explained_codes();
  gboolean any = FALSE;
  for (char **code = codes; *code; code++) {
    if (g_str_has_prefix(*code, prefix)) {
      puts(*code);
      any = TRUE;
    }
  }
  return any;
}

static HsExit explain(const char *code) {
  g_autoptr(HsExplanation) explanation = hs_explain(code);
  if (!explanation) {
    g_autofree char *prefix = g_strconcat(code, ".", NULL);
    if (list_codes(prefix))
      return HS_EXIT_SUCCESS;
    return hs_complain(_("there is no code “%s”; “hplc explain” lists them"), code);
  }
  printf("%s\n\n", explanation->code);
  print_wrapped(explanation->text);
  print_example(_("This has the problem:"), explanation->wrong);
  print_example(_("This does not:"), explanation->right);
  return HS_EXIT_SUCCESS;
}

int hs_command_explain(int argc, char **argv) {
  const HsSyntax syntax = {
      .parameters = N_("[CODE]"),
      .summary = N_("Explain a diagnostic code, or list the codes of one family or of all."),
  };
  if (!hs_arguments_parse(&syntax, NULL, &argc, &argv))
    return HS_EXIT_USAGE;
  if (argc > 1)
    return hs_complain(_("“%s” is one argument too many; see “%s --help”"), argv[1],
                       g_get_prgname());
  if (argc == 1)
    return explain(g_strstrip(g_strdelimit(argv[0], "[]", ' ')));
  list_codes("");
  return HS_EXIT_SUCCESS;
}
