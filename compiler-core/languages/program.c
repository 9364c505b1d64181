#include "compiler-core/languages/program.h"

#include "compiler-core/backend/ir/builder.h"

#include <glib/gi18n-lib.h>

gboolean hs_result_has_meaning(const HsResult *result) {
  return result->diagnostics.errors == 0 ||
         (result->language->runs_despite_errors && result->language->runs_despite_errors(result));
}

/* It does not depend on where the files are, nor on how the program is built. */
static guint64 fingerprint(const HsResult *result, const HsIrModule *module) {
  g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_MD5);
  g_autofree char *start = g_strdup_printf("%s %u\n", module->entry->name, result->request.word);
  g_checksum_update(sum, (const guchar *)start, -1);
  HS_FOREACH (const HsSource, source, result->sources)
    g_checksum_update(sum, (const guchar *)source->text, source->length + 1);
  g_autofree char *digits = g_strndup(g_checksum_get_string(sum), 15);
  return g_ascii_strtoull(digits, NULL, 16);
}

static HsIrModule *lower(const HsResult *result, const HsBuildOptions *options, HsArena *arena,
                         GError **error) {
  HsDiagnostics reasons = {.arena = arena};
  if ((options->scheduled ? !hs_result_has_meaning(result) : result->diagnostics.errors > 0) ||
      !result->language->entry_point(result, &(HsEntryPoint){0}, &reasons)) {
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                        reasons.list.length > 0 ? ((HsDiagnostic *)reasons.list.items[0])->message
                                                : _("the program has errors"));
    return NULL;
  }
  HsIrModule *module = hs_ir_module_new(arena);
  module->scheduled = options->scheduled;
  result->language->lower(result, NULL, options->trace, module);
  module->fingerprint = fingerprint(result, module);
  return module;
}

HsIrModule *hs_result_lower(const HsResult *result, gboolean trace, HsArena *arena,
                            GError **error) {
  return lower(result, &(HsBuildOptions){.trace = trace}, arena, error);
}

HsExecutable *hs_result_compile(const HsResult *result, const HsBuildOptions *options,
                                GCancellable *cancellable, GError **error) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsIrModule *module = lower(result, options, arena, error);
  return module ? hs_executable_new(module, options->optimise, cancellable, error) : NULL;
}

HsCodeSearch *hs_result_search(const HsResult *result, const HsCodeSearchOptions *options,
                               GCancellable *cancellable, GError **error) {
  g_autoptr(HsArena) arena = hs_arena_new();
  HsIrModule *module = lower(result, &(HsBuildOptions){.scheduled = TRUE}, arena, error);
  if (!module)
    return NULL;
  if (!hs_code_search_simulates(module)) {
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                        _("the program uses a device that a search cannot simulate"));
    return NULL;
  }
  g_autoptr(HsExecutable) executable = hs_executable_new(module, FALSE, cancellable, error);
  return executable ? hs_code_search(executable, options, cancellable, error) : NULL;
}

HsSpan hs_result_locate(const HsResult *result, const HsRunNote *note) {
  HS_FOREACH (const HsSource, source, result->sources) {
    if (!g_str_equal(source->path, note->file) || note->line < 1 || note->line > source->line_count)
      continue;
    HsSpan span = hs_source_line(source, note->line);
    for (guint column = 1; column < note->column && span.start < span.end; column++)
      span.start = (guint32)(g_utf8_next_char(source->text + span.start) - source->text);
    return span;
  }
  return (HsSpan){0};
}
