/* Scopes, and what a name means in them: scope.c and unknown.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

/* One table serves every map from names: `owner` tells the maps apart. */
GHashTable *hs_table_new(HsArena *arena);
gpointer hs_table_get(const HsChecker *checker, gconstpointer owner, const char *name);
void hs_table_set(HsChecker *checker, gconstpointer owner, const char *name, gpointer value);

HsSymbol *hs_symbol_new(HsChecker *checker, HsSymbolKind kind, const char *name, HsSpan span);
/* Makes a scope inside the present one, and enters it. */
HsScope *hs_scope_enter(HsChecker *checker, HsSpan extent);
HsEntry *hs_scope_add(HsChecker *checker, HsScope *scope, const char *name, HsSymbol *symbol);
HsEntry *hs_scope_entry(const HsChecker *checker, gconstpointer scope, const char *name,
                        guint kinds);
/* Reports if `name` may not also mean `symbol` in the present scope. */
void hs_check_clash(HsChecker *checker, const HsName *name, const HsSymbol *symbol);
HsSymbol *hs_declare(HsChecker *checker, HsSymbolKind kind, HsName *name);
void hs_refer(HsChecker *checker, HsName *name, HsSymbol *symbol);
HsEntry *hs_file_entry(const HsChecker *checker, const HsFileSyntax *file, const char *name,
                       guint kinds);
/* Whether `symbol`, of a scope outside the nearest composition, is out of sight inside it. */
gboolean hs_is_private(const HsSymbol *symbol);
/* The nearest meaning of one of `kinds`, or NULL. `find` also notes the use; `resolve` also
 * reports a failure. */
HsSymbol *hs_peek_name(const HsChecker *checker, const char *name, guint kinds);
HsSymbol *hs_find(HsChecker *checker, HsName *name, guint kinds);
HsSymbol *hs_resolve(HsChecker *checker, HsName *name, guint kinds);
/* Enters the context in which `symbol` was declared. Returns the one that it left. */
HsCheckContext hs_visit(HsChecker *checker, HsSymbol *symbol);
/* Counts a level of recursion, unless there are too many. Lower `depth` after TRUE. */
gboolean hs_descend(HsChecker *checker, HsSpan span);

void hs_report_unknown(HsChecker *checker, const HsName *name, guint kinds);
/* Offers the nearest of `names` as a fix, if any is near. */
void hs_suggest(HsDiagnostic *diagnostic, const HsName *name, const GPtrArray *names);
