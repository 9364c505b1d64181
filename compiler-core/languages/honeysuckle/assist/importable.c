#include "compiler-core/languages/honeysuckle/assist/importable.h"

#include "compiler-core/base/fold.h"
#include "compiler-core/languages/honeysuckle/assist/neighbours.h"
#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/syntax/parser.h"

#include <string.h>

/* Completion runs as the user types, so it stops reading a large folder after this much. */
enum { MOST_BYTES_READ = 4 * 1024 * 1024 };

static void add(HsArena *arena, HsList *list, HsImportable importable) {
  if (importable.name)
    hs_list_append(arena, list, hs_arena_copy(arena, &importable, sizeof importable));
}

static void add_file(HsArena *arena, HsList *list, const HsFileSyntax *file, const char *from) {
  HS_FOREACH (HsUnit, unit, file->units) {
    HS_FOREACH (HsItemName, listed, unit->manifest)
      add(arena, list, (HsImportable){listed->kind, listed->name.text, from});
    if (unit->manifest.length > 0)
      continue;
    HS_FOREACH (HsDefinition, definition, unit->definitions)
      add(arena, list, (HsImportable){definition->kind, definition->name.text, from});
  }
}

/* What follows `from` to find the file, or NULL if nothing does. */
static const char *import_name(HsArena *arena, const HsFileSyntax *importer, const char *path) {
  if (!g_str_has_suffix(path, ".hpl") && !importer->is_design)
    return NULL;
  g_autofree char *base = g_filename_display_basename(path);
  g_autofree char *name = g_utf8_normalize(base, strlen(base) - strlen(".hpl"), G_NORMALIZE_NFC);
  return name && hs_is_name(name) ? hs_arena_strdup(arena, name) : NULL;
}

HsList hs_importables(const HsAnalysis *analysis, HsArena *arena) {
  HsList list = {0};
  if (analysis->program && analysis->program->environment)
    add_file(arena, &list, analysis->program->environment, "Environment");
  g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *beside = g_path_get_dirname(analysis->request.path);
  hs_neighbours_list(analysis, beside, paths);
  for (const char *const *folder = analysis->request.include_dirs; folder && *folder; folder++)
    hs_neighbours_list(analysis, *folder, paths);
  gsize read = 0;
  for (guint i = 0; i < paths->len && read < MOST_BYTES_READ; i++) {
    const char *from = import_name(arena, analysis->entry, paths->pdata[i]);
    const HsFileSyntax *file = hs_analysis_find_file(analysis, paths->pdata[i]);
    const HsSource *source =
        from && !file ? hs_neighbour_read(analysis, arena, paths->pdata[i]) : NULL;
    if (source) {
      read += source->length;
      file = hs_parse(source, &(HsDiagnostics){.arena = arena});
    }
    if (from && file && file != analysis->entry)
      add_file(arena, &list, file, from);
  }
  return list;
}

/* The inset of the first line after `number` that is not blank. */
static char *inset_below(HsArena *arena, const HsSource *source, guint number) {
  while (++number <= source->line_count) {
    HsSpan line = hs_source_line(source, number);
    HsLineStart start = hs_line_start(source->text + line.start, line.end - line.start, HS_COMMENT);
    if (!start.blank)
      return hs_arena_strndup(arena, source->text + line.start, start.inset);
  }
  return "";
}

/* The number of the unit's `imports` line, if its imports stand beneath it; or 0. */
static guint imports_line(HsArena *arena, const HsUnit *unit) {
  if (unit->imports.length == 0)
    return 0;
  const HsItemName *first = unit->imports.items[0];
  for (guint number = hs_span_line(first->span); number > hs_span_line(unit->span); number--)
    if (g_str_equal(g_strstrip(hs_span_text(arena, hs_source_line(unit->span.source, number))),
                    "imports"))
      return number;
  return 0;
}

HsEdit hs_importable_edit(HsArena *arena, const HsFileSyntax *file, guint32 offset,
                          const HsImportable *importable) {
  const HsUnit *unit = NULL;
  HS_FOREACH (HsUnit, each, file->units)
    if (each->span.end < offset)
      unit = each;
  if (!unit)
    return (HsEdit){0};
  const char *import = hs_arena_printf(arena, "%s %s from %s", hs_item_keyword(importable->kind),
                                       importable->name, importable->from);
  guint existing = imports_line(arena, unit);
  guint above = existing ? existing : hs_span_line(unit->span);
  const char *inset = inset_below(arena, file->source, above);
  guint32 at = hs_source_line(file->source, above).end;
  return (HsEdit){at, at,
                  existing ? hs_arena_printf(arena, "\n%s%s", inset, import)
                           : hs_arena_printf(arena, "\n\n%simports\n%s%s%s", inset, inset,
                                             *inset ? inset : "  ", import)};
}
