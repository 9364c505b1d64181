/* Renaming. Rather than know every way in which two names can clash, it analyses the renamed
 * programs, and compares them with what they were. */
#include "compiler-core/base/path.h"
#include "compiler-core/languages/honeysuckle/assist/entity.h"
#include "compiler-core/languages/honeysuckle/syntax/parser.h"

#include <glib/gi18n-lib.h>
#include <string.h>

G_GNUC_PRINTF(2, 3) static gboolean refuse(GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error,
                    g_error_new_valist(G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, format, arguments));
  va_end(arguments);
  return FALSE;
}

static gboolean can_rename(const HsReference *reference, const char *name, GError **error) {
  if (!reference)
    return refuse(error, _("There is no name here that can be renamed."));
  const HsSymbol *symbol = reference->symbol;
  if (symbol->predefined || !symbol->span.source)
    return refuse(error, _("“%s” is part of the language, so it cannot be renamed."), symbol->name);
  if (symbol->kind == HS_SYMBOL_COLLECTION)
    return refuse(error, _("“%s” is a collection, which is found by the name of its file."),
                  symbol->name);
  if (hs_is_keyword(name))
    return refuse(error, _("“%s” is a keyword, so it cannot be a name."), name);
  if (!hs_is_name(name))
    return refuse(error, _("“%s” is not a name: start with a letter, and use no spaces."), name);
  return TRUE;
}

/* Whether the mention is an import that finds its file by the item's own name. */
static gboolean imports_by_name(const HsMentions *found, HsSpan span) {
  for (guint i = 0; i < found->analyses->len; i++) {
    const HsFileSyntax *file = hs_analysis_find_file(found->analyses->pdata[i], span.source->path);
    if (!file)
      continue;
    HS_FOREACH (HsUnit, unit, file->units)
      HS_FOREACH (HsItemName, import, unit->imports)
        if (import->name.span.start == span.start && !import->from.text)
          return TRUE;
  }
  return FALSE;
}

static gboolean is_same_file(const HsSource *a, const HsSource *b) {
  if (a == b)
    return TRUE;
  g_autofree char *first = hs_path_identify(a->path), *second = hs_path_identify(b->path);
  return g_str_equal(first, second);
}

static void add_edits(HsRename *rename, const char *old, const char *name) {
  HsFileChange change = {0};
  const GArray *mentions = rename->mentions->mentions;
  for (guint i = 0; i < mentions->len; i++) {
    HsSpan span = g_array_index(mentions, HsMention, i).span;
    if (!change.source || !is_same_file(change.source, span.source)) {
      change = (HsFileChange){span.source, g_array_new(FALSE, FALSE, sizeof(HsEdit))};
      hs_arena_adopt(rename->arena, change.edits, (GDestroyNotify)g_array_unref);
      g_array_append_val(rename->files, change);
    }
    HsEdit edit = {span.start, span.end, name};
    if (imports_by_name(rename->mentions, span))
      edit.text = hs_arena_printf(rename->arena, "%s from %s", name, old);
    g_array_append_val(change.edits, edit);
  }
}

HsRename *hs_assist_rename_mentions(HsMentions *mentions, const char *old, const char *name) {
  HsRename *rename = g_new(HsRename, 1);
  *rename = (HsRename){g_array_new(FALSE, FALSE, sizeof(HsFileChange)), mentions, hs_arena_new()};
  add_edits(rename, old, hs_arena_strdup(rename->arena, name));
  return rename;
}

static HsAnalysis *analyse_renamed(const HsRename *rename, const HsAnalysis *before,
                                   GCancellable *cancellable, GError **error) {
  g_autoptr(GHashTable) texts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  HS_FOREACH (HsFileSyntax, file, before->files)
    g_hash_table_insert(texts, hs_path_resolve(file->source->path), g_strdup(file->source->text));
  for (guint i = 0; i < rename->files->len; i++) {
    const HsFileChange *change = &g_array_index(rename->files, HsFileChange, i);
    const HsSource *own = hs_result_find_source(&before->result, change->source->path);
    g_hash_table_insert(texts, hs_path_resolve((own ? own : change->source)->path),
                        hs_edits_apply(change->source->text, change->source->length,
                                       (const HsEdit *)change->edits->data, change->edits->len));
  }
  g_autofree char *entry = hs_path_resolve(before->request.path);
  const HsRequest request = {
      .path = before->request.path,
      .text = g_hash_table_lookup(texts, entry),
      .unsaved = texts,
      .include_dirs = before->request.include_dirs,
      .word = before->request.word,
      .brief = TRUE,
  };
  return hs_analyse(&request, cancellable, error);
}

/* How many mentions each name has, as a sum of squares: it changes when one name captures the
 * mentions of another, or two become one. */
static guint64 fingerprint(const HsAnalysis *analysis) {
  g_autofree guint *counts = g_new0(guint, analysis->program->symbol_count);
  guint64 sum = 0;
  HS_FOREACH (HsFileSyntax, file, analysis->files) {
    for (guint i = 0; file->checked && i < file->checked->references->len; i++) {
      const HsSymbol *symbol = g_array_index(file->checked->references, HsReference, i).symbol;
      if (symbol && symbol->kind != HS_SYMBOL_COLLECTION)
        sum += 2 * counts[symbol->id]++ + 1;
    }
  }
  return sum;
}

static guint count_errors(const HsAnalysis *analysis, const char *code) {
  guint count = 0;
  HS_FOREACH (HsDiagnostic, diagnostic, analysis->diagnostics.list)
    count += diagnostic->severity == HS_ERROR && g_str_equal(diagnostic->code, code);
  return count;
}

static gboolean keeps_meaning(const HsRename *rename, const HsAnalysis *before, const char *name,
                              GCancellable *cancellable, GError **error) {
  g_autoptr(HsAnalysis) after = analyse_renamed(rename, before, cancellable, error);
  if (!after)
    return FALSE;
  g_autofree char *file = g_filename_display_basename(before->request.path);
  HS_FOREACH (HsDiagnostic, diagnostic, after->diagnostics.list)
    if (count_errors(after, diagnostic->code) > count_errors(before, diagnostic->code))
      return refuse(error, _("That name would cause an error in %s: %s."), file,
                    diagnostic->message);
  if (fingerprint(after) != fingerprint(before))
    return refuse(error, _("“%s” already means something else in %s."), name, file);
  return TRUE;
}

HsRename *hs_assist_rename(HsAnalysis *analysis, const HsFileSyntax *file, guint32 offset,
                           const char *name, GCancellable *cancellable, GError **error) {
  const HsReference *reference = hs_assist_reference_at(file, offset);
  if (!can_rename(reference, name, error))
    return NULL;
  HsMentions *mentions = hs_assist_find_uses(analysis, file, offset, cancellable);
  if (!mentions) {
    g_cancellable_set_error_if_cancelled(cancellable, error);
    return NULL;
  }
  g_autoptr(HsRename) rename = hs_assist_rename_mentions(mentions, reference->symbol->name, name);
  for (guint i = 0; i < rename->mentions->analyses->len; i++)
    if (!keeps_meaning(rename, rename->mentions->analyses->pdata[i], name, cancellable, error))
      return NULL;
  return g_steal_pointer(&rename);
}
