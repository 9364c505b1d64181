/* Imports. An imported class brings its constants and the classes of its fields. Whatever else an
 * imported item names is available too, but gives way to any other meaning. */
#include "compiler-core/languages/honeysuckle/check/item.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"

static const HsSymbolKind KINDS[] = {[HS_ITEM_VALUE] = HS_SYMBOL_VALUE,
                                     [HS_ITEM_CLASS] = HS_SYMBOL_CLASS,
                                     [HS_ITEM_PROCESS] = HS_SYMBOL_PROCESS,
                                     [HS_ITEM_SERVICE] = HS_SYMBOL_SERVICE,
                                     [HS_ITEM_COLLECTION] = HS_SYMBOL_COLLECTION};

static gboolean names_environment(const HsName *name) {
  return g_str_equal(name->text, "Environment") || g_str_equal(name->text, "StandardTypes");
}

/* Whether it can be imported from; if not, that has been reported. */
static gboolean prepare(HsChecker *checker, HsFileSyntax *file, const HsName *name) {
  HsCheckedFile *importer = checker->at.file->checked;
  if (file->checked && file->checked->progress != HS_CHECKED) {
    hs_error(checker->sink, name->span, "import.circular",
             _("%s imports this file in its turn; move what both need into a third"), name->text);
    return FALSE;
  }
  if (!file->checked && checker->import_depth >= HS_LIMIT_IMPORT_DEPTH) {
    hs_error(checker->sink, name->span, "limit.imports",
             _("files import one another more than %d deep"), HS_LIMIT_IMPORT_DEPTH);
    return FALSE;
  }
  if (!file->checked) {
    checker->import_depth++;
    hs_check_file(checker, file);
    checker->import_depth--;
  }
  if (!hs_table_get(checker, importer, file->source->path)) {
    hs_table_set(checker, importer, file->source->path, file);
    hs_list_append(checker->arena, &importer->imported, file);
  }
  return TRUE;
}

/* NULL after an error. Each name is looked for once. */
static HsFileSyntax *source_of(HsChecker *checker, const HsItemName *import) {
  HsFileSyntax *environment = checker->program->environment;
  const HsName *name = import->from.text ? &import->from : &import->name;
  gboolean is_file = import->from.text || import->kind == HS_ITEM_COLLECTION;
  if (is_file && names_environment(name))
    return environment;
  HsFileSyntax **known = hs_table_get(checker, checker->at.file, name->text);
  if (known)
    return *known;
  HsFileSyntax *file = hs_analysis_import(checker->analysis, checker->at.file, name);
  if (!is_file && (!file || file == checker->at.file) &&
      hs_file_entry(checker, environment, name->text, HS_ANY_KIND))
    return environment;
  if (!file)
    hs_error(checker->sink, name->span, "import.missing",
             _("there is no file %s.hpl beside this one, nor in any include folder"), name->text);
  if (file && !prepare(checker, file, name))
    file = NULL;
  hs_table_set(checker, checker->at.file, name->text,
               hs_arena_copy(checker->arena, &file, sizeof file));
  return file;
}

static void make_available(HsChecker *checker, HsSymbol *item) {
  gconstpointer owner = &checker->at.file->checked->imported;
  g_autoptr(GPtrArray) waiting = g_ptr_array_new();
  g_ptr_array_add(waiting, item);
  while (waiting->len > 0) {
    HsSymbol *symbol = g_ptr_array_steal_index_fast(waiting, waiting->len - 1);
    if (hs_scope_entry(checker, owner, symbol->name, HS_KIND(symbol->kind)))
      continue;
    HsEntry entry = {symbol, .next = hs_table_get(checker, owner, symbol->name)};
    hs_table_set(checker, owner, symbol->name, hs_arena_copy(checker->arena, &entry, sizeof entry));
    HS_FOREACH (HsSymbol, mentioned, symbol->detail->mentions)
      g_ptr_array_add(waiting, mentioned);
    if (symbol->kind == HS_SYMBOL_CLASS)
      HS_FOREACH (HsSymbol, member, symbol->detail->members)
        g_ptr_array_add(waiting, member);
  }
}

static void admit(HsChecker *checker, HsUnit *unit, const HsName *name, HsSymbol *symbol) {
  HsScope *scope = checker->at.scope;
  const HsName *earlier = hs_table_get(checker, unit, symbol->name);
  if (earlier) {
    hs_note(hs_error(checker->sink, name->span, "import.twice", _("%s is already imported"),
                     symbol->name),
            earlier->span, _("the other is here"));
    return;
  }
  hs_table_set(checker, unit, symbol->name, hs_arena_copy(checker->arena, name, sizeof *name));
  const HsEntry *present = hs_scope_entry(checker, scope, name->text, HS_KIND(symbol->kind));
  if (present && present->symbol == symbol)
    return;
  hs_check_clash(checker, name, symbol);
  HsEntry *entry = hs_scope_add(checker, scope, name->text, symbol);
  if (symbol->kind == HS_SYMBOL_CLASS) {
    HS_FOREACH (HsSymbol, member, symbol->detail->members) {
      hs_check_clash(checker, &(HsName){member->name, name->span, NULL}, member);
      hs_scope_add(checker, scope, member->name, member)->origin = entry;
    }
  }
  make_available(checker, symbol);
}

/* Uses of what could not be imported are not errors of their own. */
static void admit_broken(HsChecker *checker, const HsItemName *import) {
  if (import->kind != HS_ITEM_VALUE && import->kind != HS_ITEM_PROCESS)
    checker->at.file->checked->unsure |= import->kind != HS_ITEM_SERVICE;
  HsSymbol *symbol =
      hs_symbol_new(checker, KINDS[import->kind], import->name.text, import->name.span);
  symbol->class = checker->error;
  symbol->progress = HS_CHECKED;
  symbol->detail->broken = TRUE;
  hs_scope_add(checker, checker->at.scope, symbol->name, symbol)->used = TRUE;
}

static void report_absent(HsChecker *checker, const HsItemName *import, const HsFileSyntax *file) {
  const char *source = import->from.text ? import->from.text : file->source->path;
  HsDiagnostic *error =
      hs_error(checker->sink, import->name.span, "import.item", _("%s does not define “%s %s”"),
               source, hs_item_keyword(import->kind), import->name.text);
  const HsEntry *other = hs_file_entry(checker, file, import->name.text, HS_ANY_KIND);
  if (other) {
    g_autofree char *description = hs_symbol_describe(other->symbol);
    hs_note(error, (HsSpan){0}, _("the name means “%s”"), description);
    checker->at.file->checked->unsure = TRUE;
    return;
  }
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  HS_FOREACH (HsSymbol, item, file->checked->items)
    g_ptr_array_add(names, (gpointer)item->name);
  hs_suggest(error, &import->name, names);
}

static void import_item(HsChecker *checker, HsUnit *unit, HsItemName *import) {
  guint kind = HS_KIND(KINDS[import->kind]);
  const HsEntry *entry = hs_scope_entry(checker, checker->at.scope, import->name.text, kind);
  gboolean is_sibling = entry && !import->from.text && entry->symbol->file == checker->at.file &&
                        checker->at.file->units.length > 1;
  if (!is_sibling) {
    const HsFileSyntax *file = source_of(checker, import);
    entry = file ? hs_file_entry(checker, file, import->name.text, kind) : NULL;
    if (file && !entry && !file->broken && !file->checked->unsure)
      report_absent(checker, import, file);
  }
  if (!entry) {
    admit_broken(checker, import);
    return;
  }
  hs_refer(checker, &import->name, entry->symbol);
  admit(checker, unit, &import->name, entry->symbol);
}

static void import_collection(HsChecker *checker, HsUnit *unit, HsItemName *import) {
  HsFileSyntax *file = source_of(checker, import);
  if (!file || file->broken)
    checker->at.file->checked->unsure = TRUE;
  if (!file)
    return;
  const HsUnit *first = file->units.length > 0 ? file->units.items[0] : NULL;
  if (!file->broken && (!first || first->heading.kind != HS_ITEM_COLLECTION))
    hs_error(checker->sink, import->name.span, "import.item", _("%s is not a collection"),
             import->name.text);
  HsSymbol *collection = hs_symbol_new(checker, HS_SYMBOL_COLLECTION, import->name.text,
                                       first ? first->heading.name.span : import->name.span);
  collection->file = file;
  collection->predefined = file == checker->program->environment;
  hs_refer(checker, &import->name, collection);
  guint errors = checker->sink->errors;
  HS_FOREACH (HsSymbol, item, file->checked->items) {
    admit(checker, unit, &(HsName){item->name, import->name.span, NULL}, item);
    if (checker->sink->errors > errors) {
      checker->at.file->checked->unsure = TRUE;
      return;
    }
  }
}

void hs_import_all(HsChecker *checker, HsUnit *unit) {
  HS_FOREACH (HsItemName, import, unit->imports) {
    if (import->kind == HS_ITEM_COLLECTION)
      import_collection(checker, unit, import);
    else
      import_item(checker, unit, import);
  }
}

static gboolean is_used(const HsChecker *checker, const char *name, const HsSymbol *symbol) {
  const HsEntry *entry = hs_scope_entry(checker, checker->at.scope, name, HS_KIND(symbol->kind));
  return !entry || entry->used;
}

/* A collection that defines nothing only passes its imports on. */
void hs_check_imports_used(HsChecker *checker, const HsUnit *unit) {
  HS_FOREACH (HsItemName, import, unit->imports) {
    const HsSymbol *symbol = import->name.symbol;
    if (!symbol || unit->definitions.length == 0)
      continue;
    if (import->kind != HS_ITEM_COLLECTION) {
      if (import->kind != HS_ITEM_CLASS && !is_used(checker, import->name.text, symbol))
        hs_warning(checker->sink, import->name.span, "name.unused",
                   _("%s is imported, but never used"), import->name.text);
    } else if (!symbol->predefined) {
      HS_FOREACH (HsSymbol, item, symbol->file->checked->items)
        if (!is_used(checker, item->name, item))
          hs_error(checker->sink, import->name.span, "import.collection",
                   _("all of %s is imported, but %s is never used; import the items that you need"),
                   symbol->name, item->name);
    }
  }
}
