#include "compiler-core/base/fold.h"
#include "compiler-core/languages/honeysuckle/assist/entity.h"

#include <string.h>

enum { MOST_LINES = 24, MOST_CHARACTERS = 160 };

/* Appends the lines of `extent` as they are written, moved to `inset`. */
static void quote(GString *out, HsSpan extent, const char *inset) {
  const HsSource *source = extent.source;
  guint first = hs_span_line(extent), last = hs_source_line_at(source, extent.end), shown = 0;
  guint32 margin = extent.start - hs_source_line(source, first).start;
  for (guint number = first; number <= last; number++) {
    HsSpan line = hs_source_line(source, number);
    HsLineStart start = hs_line_start(source->text + line.start, line.end - line.start, HS_COMMENT);
    if (start.blank)
      continue;
    g_string_append_printf(out, "%s%s", out->len > 0 ? "\n" : "", inset);
    if (shown++ == MOST_LINES) {
      g_string_append(out, "  …");
      return;
    }
    const char *text = source->text + line.start + MIN(margin, start.inset), *end = text;
    for (guint i = 0; i < MOST_CHARACTERS && end < source->text + line.end; i++)
      end = g_utf8_next_char(end);
    g_string_append_len(out, text, end - text);
    g_string_append(out, end < source->text + line.end ? "…" : "");
  }
}

static void list_declarations(GString *out, const char *heading, HsList declarations) {
  if (declarations.length > 0)
    g_string_append_printf(out, "\n  %s", heading);
  HS_FOREACH (HsDeclaration, declaration, declarations) {
    HsSpan class = declaration->class ? declaration->class->span : (HsSpan){0};
    g_string_append(out, "\n    ");
    if (class.source)
      g_string_append_printf(out, "%.*s ", (int)(class.end - class.start),
                             class.source->text + class.start);
    g_string_append(out, declaration->name.text ? declaration->name.text : "");
  }
}

static void describe_process(GString *out, const HsSymbol *process) {
  g_string_append_printf(out, "process %s", process->name);
  const HsComposition *composition = process->composition;
  if (!composition)
    return;
  list_declarations(out, "received", composition->received);
  list_declarations(out, "borrowed", composition->borrowed);
  list_declarations(out, "returned", composition->returned);
  if (composition->interface)
    quote(out, composition->interface->extent, "  ");
  if (composition->network && composition->network->received.length > 0)
    list_declarations(out, "network received", composition->network->received);
}

/* The service whose protocol a name has, or NULL. */
static const HsSymbol *service_of(const HsSymbol *symbol) {
  if (symbol->kind == HS_SYMBOL_PORT && symbol->port)
    return symbol->port->service;
  return symbol->kind == HS_SYMBOL_ALIAS ? symbol->service : NULL;
}

static void describe(GString *out, const HsSymbol *symbol) {
  gboolean is_quoted = symbol->kind == HS_SYMBOL_CLASS || symbol->kind == HS_SYMBOL_SERVICE ||
                       symbol->kind == HS_SYMBOL_VALUE;
  if (symbol->kind == HS_SYMBOL_PROCESS) {
    describe_process(out, symbol);
  } else if (is_quoted && symbol->definition &&
             (symbol->kind != HS_SYMBOL_VALUE || symbol->builtin == HS_BUILTIN_NONE)) {
    quote(out, symbol->definition->extent, "");
  } else {
    g_autofree char *line = hs_symbol_describe(symbol);
    g_string_append(out, line);
  }
  const HsSymbol *service = service_of(symbol);
  if (service && service->definition)
    quote(g_string_append_c(out, '\n'), service->definition->extent, "");
}

/* The text of a line that is only a comment, or NULL. */
static char *comment_on(const HsSource *source, guint number) {
  HsSpan line = hs_source_line(source, number);
  g_autofree char *text = g_strstrip(g_strndup(source->text + line.start, line.end - line.start));
  return g_str_has_prefix(text, "//") ? g_strchug(g_strdup(text + 2)) : NULL;
}

static char *comment_above(HsSpan span) {
  GString *text = g_string_new(NULL);
  guint last = hs_span_line(span) - 1;
  for (guint number = last; number > 0 && last - number < MOST_LINES; number--) {
    g_autofree char *comment = comment_on(span.source, number);
    if (!comment)
      break;
    g_string_prepend(g_string_prepend(text, text->len > 0 ? " " : ""), comment);
  }
  return g_string_free(text, text->len == 0);
}

HsHover *hs_assist_hover(const HsFileSyntax *file, guint32 offset) {
  const HsReference *reference = hs_assist_reference_at(file, offset);
  if (!reference)
    return NULL;
  const HsSymbol *symbol = reference->symbol;
  GString *code = g_string_new(NULL);
  describe(code, symbol);
  HsHover *hover = g_new(HsHover, 1);
  *hover = (HsHover){reference->span, g_string_free(code, FALSE),
                     symbol->span.source ? comment_above(symbol->span) : NULL};
  return hover;
}
