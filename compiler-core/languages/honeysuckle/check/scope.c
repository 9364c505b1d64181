/* Symbols and scopes: declaring names, and finding them again. */
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"

#include <string.h>

typedef struct {
  gconstpointer owner;
  const char *name;
} Key;

static guint hash_key(gconstpointer data) {
  const Key *key = data;
  return g_str_hash(key->name) + (guint)(GPOINTER_TO_SIZE(key->owner) >> 3) * 2654435761U;
}

static gboolean same_key(gconstpointer left, gconstpointer right) {
  const Key *one = left, *other = right;
  return one->owner == other->owner && strcmp(one->name, other->name) == 0;
}

GHashTable *hs_table_new(HsArena *arena) {
  return hs_arena_adopt(arena, g_hash_table_new(hash_key, same_key),
                        (GDestroyNotify)g_hash_table_unref);
}

gpointer hs_table_get(const HsChecker *checker, gconstpointer owner, const char *name) {
  return g_hash_table_lookup(checker->table, &(Key){owner, name});
}

void hs_table_set(HsChecker *checker, gconstpointer owner, const char *name, gpointer value) {
  g_hash_table_insert(checker->table,
                      hs_arena_copy(checker->arena, &(Key){owner, name}, sizeof(Key)), value);
}

HsSymbol *hs_symbol_new(HsChecker *checker, HsSymbolKind kind, const char *name, HsSpan span) {
  HsSymbol *symbol = HS_NEW(checker->arena, HsSymbol);
  symbol->kind = kind;
  symbol->id = checker->program->symbol_count++;
  symbol->name = name;
  symbol->span = span;
  symbol->file = checker->at.file;
  symbol->predefined = !symbol->file || symbol->file == checker->program->environment;
  symbol->scope = checker->at.scope;
  symbol->detail = HS_NEW(checker->arena, HsSymbolDetail);
  return symbol;
}

HsScope *hs_scope_enter(HsChecker *checker, HsSpan extent) {
  HsScope *scope = HS_NEW(checker->arena, HsScope);
  scope->parent = checker->at.scope;
  scope->extent = extent;
  if (extent.source == checker->at.file->source)
    hs_list_append(checker->arena, &checker->at.file->checked->scopes, scope);
  return checker->at.scope = scope;
}

/* The bit of HsScope.name_bits that stands for a name. */
static guint64 name_bit(const char *name) {
  gsize length = strlen(name);
  return (guint64)1 << (((guchar)name[0] * 5 + (guchar)name[length / 2] + length * 11) % 64);
}

/* The class that a field names gives way to any other meaning. */
HsEntry *hs_scope_add(HsChecker *checker, HsScope *scope, const char *name, HsSymbol *symbol) {
  HsEntry *entry = HS_NEW(checker->arena, HsEntry);
  HsEntry *first = hs_table_get(checker, scope, name);
  scope->name_bits |= name_bit(name);
  entry->symbol = symbol;
  if (first && !first->symbol->detail->field) {
    /* A repeated meaning can never be found, so it is not kept. */
    if (!hs_scope_entry(checker, scope, name, HS_KIND(symbol->kind))) {
      entry->next = first->next;
      first->next = entry;
    }
  } else {
    entry->next = first;
    hs_table_set(checker, scope, name, entry);
  }
  hs_list_append(checker->arena, &scope->symbols, symbol);
  return entry;
}

HsEntry *hs_scope_entry(const HsChecker *checker, gconstpointer scope, const char *name,
                        guint kinds) {
  HsEntry *entry = hs_table_get(checker, scope, name);
  while (entry && !hs_symbol_is(entry->symbol, kinds))
    entry = entry->next;
  return entry;
}

/* Ports, clauses and services each have places of their own in a process. */
static guint rivals_of(const HsSymbol *symbol, const HsScope *scope) {
  if (symbol->kind == HS_SYMBOL_PORT || symbol->kind == HS_SYMBOL_ALIAS)
    return 0;
  if (symbol->kind == HS_SYMBOL_CONSTANT)
    return HS_ANY_KIND & ~HS_KIND(HS_SYMBOL_CONSTANT);
  return scope->parent ? HS_ANY_KIND & ~HS_SERVICES : HS_ANY_KIND;
}

void hs_check_clash(HsChecker *checker, const HsName *name, const HsSymbol *symbol) {
  const HsScope *scope = checker->at.scope;
  const HsEntry *entry = hs_scope_entry(checker, scope, name->text, rivals_of(symbol, scope));
  if (!entry && hs_symbol_is(symbol, HS_VALUES) && symbol->kind != HS_SYMBOL_CONSTANT) {
    entry = hs_scope_entry(checker, checker->at.file->checked->scope, name->text,
                           HS_KIND(HS_SYMBOL_CONSTANT));
    if (!entry)
      entry = hs_scope_entry(checker, checker->predefined, name->text, HS_KIND(HS_SYMBOL_CONSTANT));
  }
  if (!entry || entry->symbol == symbol || entry->symbol->detail->field || symbol->detail->field)
    return;
  const HsSymbol *other = entry->symbol;
  HsDiagnostic *error =
      other->kind == HS_SYMBOL_CONSTANT || symbol->kind == HS_SYMBOL_CONSTANT
          ? hs_error(checker->sink, name->span, "name.constant",
                     _("%s is a constant of a class, so it can name nothing else"), name->text)
          : hs_error(checker->sink, name->span, "name.twice", _("%s is declared twice"),
                     name->text);
  if (!other->predefined)
    hs_note(error, other->span, _("the other is here"));
  checker->muddled = TRUE;
}

static void add_reference(HsChecker *checker, HsName *name, HsSymbol *symbol, gboolean declares) {
  name->symbol = symbol;
  HsReference reference = {
      name->span, symbol->detail->stands_for ? symbol->detail->stands_for : symbol, declares};
  if (name->span.source == checker->at.file->source)
    g_array_append_val(checker->at.file->checked->references, reference);
}

HsSymbol *hs_declare(HsChecker *checker, HsSymbolKind kind, HsName *name) {
  HsSymbol *symbol = hs_symbol_new(checker, kind, name->text, name->span);
  hs_check_clash(checker, name, symbol);
  hs_scope_add(checker, checker->at.scope, name->text, symbol);
  add_reference(checker, name, symbol, TRUE);
  return symbol;
}

void hs_refer(HsChecker *checker, HsName *name, HsSymbol *symbol) {
  HsSymbol *item = checker->at.item;
  add_reference(checker, name, symbol, FALSE);
  symbol->used = TRUE;
  if (item && symbol->file && symbol->scope && !symbol->scope->parent)
    hs_list_append(checker->arena, &item->detail->mentions, symbol);
}

HsEntry *hs_file_entry(const HsChecker *checker, const HsFileSyntax *file, const char *name,
                       guint kinds) {
  /* The middle owner holds what the file's imports bring along. */
  gconstpointer owners[] = {file->checked->scope, &file->checked->imported, checker->predefined};
  HsEntry *entry = NULL;
  for (guint i = 0; i < G_N_ELEMENTS(owners) && !entry; i++)
    entry = hs_scope_entry(checker, owners[i], name, kinds);
  return entry;
}

gboolean hs_is_private(const HsSymbol *symbol) {
  return hs_symbol_is(symbol, HS_OBJECTS | HS_KIND(HS_SYMBOL_RECEIVED)) ||
         (symbol->kind == HS_SYMBOL_VALUE && symbol->parameters.length > symbol->own_parameters);
}

static HsEntry *find_entry(const HsChecker *checker, const char *name, guint kinds) {
  gboolean outside = FALSE;
  guint64 bit = name_bit(name);
  for (const HsScope *scope = checker->at.scope; scope->parent; scope = scope->parent) {
    HsEntry *entry = scope->name_bits & bit ? hs_scope_entry(checker, scope, name, kinds) : NULL;
    if (entry && !(outside && hs_is_private(entry->symbol)))
      return entry;
    outside |= scope->composition != NULL;
  }
  HsEntry *entry = hs_file_entry(checker, checker->at.file, name, kinds);
  if (!entry && checker->is_query)
    return hs_file_entry(checker, checker->program->environment, name, kinds);
  return entry;
}

HsSymbol *hs_peek_name(const HsChecker *checker, const char *name, guint kinds) {
  const HsEntry *entry = find_entry(checker, name, kinds);
  return entry ? entry->symbol : NULL;
}

HsSymbol *hs_find(HsChecker *checker, HsName *name, guint kinds) {
  HsEntry *entry = name->text ? find_entry(checker, name->text, kinds) : NULL;
  if (!entry)
    return NULL;
  entry->used = TRUE;
  if (entry->origin)
    entry->origin->used = TRUE;
  hs_refer(checker, name, entry->symbol);
  return entry->symbol;
}

HsSymbol *hs_resolve(HsChecker *checker, HsName *name, guint kinds) {
  HsSymbol *symbol = hs_find(checker, name, kinds);
  if (!symbol && name->text)
    hs_report_unknown(checker, name, kinds);
  return symbol;
}

HsCheckContext hs_visit(HsChecker *checker, HsSymbol *symbol) {
  HsCheckContext left = checker->at;
  gboolean is_local = symbol->scope->parent != NULL;
  checker->at = (HsCheckContext){.file = symbol->file,
                                 .scope = symbol->scope,
                                 .item = is_local ? left.item : symbol,
                                 .unsure = is_local && left.unsure};
  return left;
}

gboolean hs_descend(HsChecker *checker, HsSpan span) {
  if (checker->depth < HS_LIMIT_DEFINITION_DEPTH) {
    checker->depth++;
    return TRUE;
  }
  hs_error(checker->sink, span, "limit.definitions",
           _("too many definitions wait on one another here; define each before its use"));
  return FALSE;
}
