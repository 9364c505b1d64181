/* What the parts of a checked process do to variables. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"

typedef enum {
  HS_EFFECT_READ,
  HS_EFFECT_UPDATE, /* It must exist, and is read and changed: a loan, or a part is assigned. */
  HS_EFFECT_ASSIGN, /* It must exist, and gets a new value. */
  HS_EFFECT_MAKE,
  HS_EFFECT_LOSE,
} HsEffect;

/* Whether code can change the variable. */
static inline gboolean hs_is_object(const HsSymbol *variable) {
  return variable->kind == HS_SYMBOL_OBJECT || variable->kind == HS_SYMBOL_BORROWED ||
         variable->kind == HS_SYMBOL_RETURNED;
}

typedef void HsEffectFunc(HsSymbol *variable, HsEffect effect, HsSpan span, gpointer data);

/* Each in the order of execution: those of the node's own line, or of all beneath it too. */
void hs_own_effects(const HsProcess *process, HsEffectFunc *func, gpointer data);
void hs_guard_effects(const HsClause *clause, HsEffectFunc *func, gpointer data);
void hs_all_effects(const HsProcess *process, HsEffectFunc *func, gpointer data);
void hs_clause_effects(const HsClause *clause, HsEffectFunc *func, gpointer data);
