/* What kind of thing a name stands for, as a view shows it. */
#pragma once

#include "compiler-core/languages/honeysuckle/assist/assist.h"
#include "compiler-core/languages/honeysuckle/check/check.h"

HsEntity hs_entity_of_item(HsItemKind kind);
HsEntity hs_entity_of_symbol(const HsSymbol *symbol);

/* The resolved name at an offset, or NULL, also for a file that was never checked. */
const HsReference *hs_assist_reference_at(const HsFileSyntax *file, guint32 offset);
