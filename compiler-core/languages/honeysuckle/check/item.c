/* A file: its items are declared, its imports added, and then each item is checked. */
#include "compiler-core/languages/honeysuckle/check/item.h"
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/composition.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

HsSymbol *hs_declare_definition(HsChecker *checker, HsDefinition *definition) {
  static const HsSymbolKind KINDS[] = {[HS_ITEM_VALUE] = HS_SYMBOL_VALUE,
                                       [HS_ITEM_CLASS] = HS_SYMBOL_CLASS,
                                       [HS_ITEM_PROCESS] = HS_SYMBOL_PROCESS,
                                       [HS_ITEM_SERVICE] = HS_SYMBOL_SERVICE};
  HsProgram *program = checker->program;
  HsList *lists[] = {[HS_ITEM_VALUE] = &program->values,
                     [HS_ITEM_CLASS] = NULL,
                     [HS_ITEM_PROCESS] = &program->processes,
                     [HS_ITEM_SERVICE] = &program->services};
  HsSymbol *symbol = hs_declare(checker, KINDS[definition->kind], &definition->name);
  symbol->definition = definition;
  if (lists[definition->kind])
    hs_list_append(checker->arena, lists[definition->kind], symbol);
  return symbol;
}

static void declare_items(HsChecker *checker, const HsUnit *unit) {
  HsCheckedFile *file = checker->at.file->checked;
  file->unsure |= unit->broken;
  HS_FOREACH (HsDefinition, definition, unit->definitions) {
    HsSymbol *symbol = hs_declare_definition(checker, definition);
    hs_list_append(checker->arena, &file->items, symbol);
    if (definition->kind == HS_ITEM_CLASS) {
      file->unsure |= definition->broken;
      hs_declare_members(checker, symbol);
    }
  }
}

/* The manual writes `definition of service console` above `service Console`. */
static void check_announcement(HsChecker *checker, HsUnit *unit) {
  HsItemName *heading = &unit->heading;
  if (unit->definitions.length == 0)
    hs_error(checker->sink, heading->span, "import.announced",
             _("this item announces “%s %s”, but defines nothing"), hs_item_keyword(heading->kind),
             heading->name.text);
  HS_FOREACH (HsDefinition, definition, unit->definitions) {
    if (definition != unit->definitions.items[0])
      hs_error(checker->sink, definition->name.span, "import.announced",
               _("an item holds one definition; several need a “collection”"));
    else if (definition->kind == heading->kind &&
             g_ascii_strcasecmp(definition->name.text, heading->name.text) == 0)
      hs_refer(checker, &heading->name, definition->name.symbol);
    else
      hs_note(hs_error(checker->sink, definition->name.span, "import.announced",
                       _("this defines “%s %s”, but the item announces “%s %s”"),
                       hs_item_keyword(definition->kind), definition->name.text,
                       hs_item_keyword(heading->kind), heading->name.text),
              heading->span, _("it is announced here"));
  }
}

static void check_manifest(HsChecker *checker, HsUnit *unit) {
  HS_FOREACH (HsDefinition, definition, unit->definitions)
    hs_table_set(checker, &unit->definitions, definition->name.text, definition);
  HS_FOREACH (HsItemName, listed, unit->manifest) {
    const HsDefinition *definition = hs_table_get(checker, &unit->definitions, listed->name.text);
    if (hs_table_get(checker, &unit->manifest, listed->name.text))
      hs_error(checker->sink, listed->span, "import.manifest", _("the manifest lists %s twice"),
               listed->name.text);
    else if (definition && definition->kind == listed->kind)
      hs_refer(checker, &listed->name, definition->name.symbol);
    else
      hs_error(checker->sink, listed->span, "import.manifest",
               _("the manifest lists “%s %s”, which the collection does not define"),
               hs_item_keyword(listed->kind), listed->name.text);
    hs_table_set(checker, &unit->manifest, listed->name.text, listed);
  }
  HS_FOREACH (HsDefinition, definition, unit->definitions)
    if (!hs_table_get(checker, &unit->manifest, definition->name.text))
      hs_note(hs_error(checker->sink, definition->name.span, "import.manifest",
                       _("“%s %s” is missing from the manifest"), hs_item_keyword(definition->kind),
                       definition->name.text),
              unit->manifest_span, _("the manifest is here"));
}

static void check_heading(HsChecker *checker, HsUnit *unit) {
  if (unit->broken)
    return;
  if (unit->heading.kind != HS_ITEM_COLLECTION)
    check_announcement(checker, unit);
  if (unit->manifest_span.source)
    check_manifest(checker, unit);
}

static void for_items(HsChecker *checker, HsSymbolKind kind,
                      void (*check)(HsChecker *, HsSymbol *)) {
  HS_FOREACH (HsSymbol, item, checker->at.file->checked->items)
    if (item->kind == kind && !hs_analysis_cancelled(checker->analysis))
      check(checker, item);
}

static void check_items(HsChecker *checker) {
  guint first_class = checker->program->classes.length;
  for_items(checker, HS_SYMBOL_CLASS, hs_check_class);
  for_items(checker, HS_SYMBOL_VALUE, hs_check_equation);
  for_items(checker, HS_SYMBOL_SERVICE, hs_open_behaviour);
  for_items(checker, HS_SYMBOL_SERVICE, hs_check_behaviour);
  for_items(checker, HS_SYMBOL_PROCESS, hs_open_behaviour);
  for_items(checker, HS_SYMBOL_PROCESS, hs_check_behaviour);
  hs_measure_classes(checker, first_class);
  hs_check_recursion(checker);
}

void hs_check_file(HsChecker *checker, HsFileSyntax *file) {
  HsCheckContext left = checker->at;
  HsCheckedFile *checked = file->checked = HS_NEW(checker->arena, HsCheckedFile);
  checked->scope = HS_NEW(checker->arena, HsScope);
  checked->scope->extent = (HsSpan){file->source, 0, file->source->length};
  checked->references =
      hs_arena_adopt(checker->arena, g_array_new(FALSE, FALSE, sizeof(HsReference)),
                     (GDestroyNotify)g_array_unref);
  checked->progress = HS_CHECKING;
  checker->at = (HsCheckContext){.file = file, .scope = checked->scope};
  HS_FOREACH (HsUnit, unit, file->units)
    declare_items(checker, unit);
  HS_FOREACH (HsUnit, unit, file->units) {
    check_heading(checker, unit);
    hs_import_all(checker, unit);
  }
  guint errors = checker->sink->errors;
  check_items(checker);
  if (!file->broken && !checked->unsure && checker->sink->errors == errors)
    HS_FOREACH (HsUnit, unit, file->units)
      hs_check_imports_used(checker, unit);
  if (file->bare) {
    checker->at.unsure = file->broken;
    hs_open_composition(checker, file->bare);
    hs_finish_composition(checker, file->bare);
  }
  checked->progress = HS_CHECKED;
  checker->at = left;
}
