#include "compiler-core/languages/honeysuckle/assist/entity.h"

HsEntity hs_entity_of_item(HsItemKind kind) {
  static const HsEntity ENTITIES[] = {
      [HS_ITEM_VALUE] = HS_ENTITY_VALUE,           [HS_ITEM_CLASS] = HS_ENTITY_CLASS,
      [HS_ITEM_PROCESS] = HS_ENTITY_PROCESS,       [HS_ITEM_SERVICE] = HS_ENTITY_SERVICE,
      [HS_ITEM_COLLECTION] = HS_ENTITY_COLLECTION,
  };
  return ENTITIES[kind];
}

HsEntity hs_entity_of_symbol(const HsSymbol *symbol) {
  switch (symbol->kind) {
  case HS_SYMBOL_CLASS:
    return HS_ENTITY_CLASS;
  case HS_SYMBOL_CONSTANT:
  case HS_SYMBOL_LABEL:
    return HS_ENTITY_CONSTANT;
  case HS_SYMBOL_VALUE:
    return HS_ENTITY_VALUE;
  case HS_SYMBOL_PROCESS:
    return HS_ENTITY_PROCESS;
  case HS_SYMBOL_SERVICE:
  case HS_SYMBOL_ALIAS:
    return HS_ENTITY_SERVICE;
  case HS_SYMBOL_COLLECTION:
    return HS_ENTITY_COLLECTION;
  case HS_SYMBOL_PORT:
    return HS_ENTITY_PORT;
  default:
    return HS_ENTITY_OBJECT;
  }
}

const HsReference *hs_assist_reference_at(const HsFileSyntax *file, guint32 offset) {
  const HsReference *reference = file->checked ? hs_reference_at(file, offset) : NULL;
  return reference && reference->symbol ? reference : NULL;
}

HsSpan hs_assist_name_at(const HsFileSyntax *file, guint32 offset) {
  const HsReference *reference = hs_assist_reference_at(file, offset);
  return reference ? reference->span : (HsSpan){0};
}

HsSpan hs_assist_definition(const HsFileSyntax *file, guint32 offset) {
  const HsReference *reference = hs_assist_reference_at(file, offset);
  return reference && !reference->symbol->predefined ? reference->symbol->span : (HsSpan){0};
}
