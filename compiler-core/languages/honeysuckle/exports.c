#include "compiler-core/languages/honeysuckle/exports.h"

#include "compiler-core/languages/honeysuckle/check/check.h"

typedef struct {
  HsArena *arena;
  HsDataType **types; /* By the id of a class, which may contain itself. */
} Exporter;

static HsDataKind kind_of(const HsClass *class) {
  switch (class->kind) {
  case HS_CLASS_BOOLEAN:
    return HS_DATA_BOOLEAN;
  case HS_CLASS_CHARACTER:
    return HS_DATA_CHARACTER;
  case HS_CLASS_NATURAL:
  case HS_CLASS_INTEGER:
    return HS_DATA_WHOLE;
  case HS_CLASS_REAL:
    return HS_DATA_REAL;
  case HS_CLASS_STRING:
    return HS_DATA_STRING;
  case HS_CLASS_ARRAY:
    return HS_DATA_ARRAY;
  case HS_CLASS_RECORD:
    return HS_DATA_RECORD;
  default:
    return HS_DATA_OPAQUE;
  }
}

static const HsDataType *type_of(Exporter *exporter, const HsClass *class);

static void add_parameter(Exporter *exporter, HsList *list, const char *name,
                          const HsClass *class) {
  HsParameter parameter = {name, type_of(exporter, class)};
  hs_list_append(exporter->arena, list,
                 hs_arena_copy(exporter->arena, &parameter, sizeof parameter));
}

static const HsDataType *type_of(Exporter *exporter, const HsClass *class) {
  if (exporter->types[class->id])
    return exporter->types[class->id];
  const HsClass *root = class->root;
  HsDataType *type = exporter->types[class->id] = HS_NEW(exporter->arena, HsDataType);
  *type = (HsDataType){.kind = kind_of(class), .name = class->name};
  if (hs_class_is_discrete(class)) {
    type->range = (HsIrInterval){class->low, class->high};
  } else if (type->kind == HS_DATA_REAL) {
    type->bits = root->bits;
  } else if (type->kind == HS_DATA_ARRAY) {
    type->element = type_of(exporter, root->element);
    type->any_length = root->dynamic;
    type->length = root->dynamic ? 0 : root->length;
  } else if (type->kind == HS_DATA_RECORD) {
    const HsVariant *variant = root->variants.items[0];
    HS_FOREACH (const HsField, field, variant->fields)
      add_parameter(exporter, &type->fields, field->name, field->class);
  }
  return type;
}

static HsExport *export_of(Exporter *exporter, const HsSymbol *value) {
  HsExport *function = HS_NEW(exporter->arena, HsExport);
  *function = (HsExport){value->name, value->span, {0}, type_of(exporter, value->class), value};
  HS_FOREACH (const HsSymbol, parameter, value->parameters)
    add_parameter(exporter, &function->parameters, parameter->name, parameter->class);
  return function;
}

HsList hs_list_exports(const HsAnalysis *analysis, HsArena *arena) {
  const HsProgram *program = analysis->program;
  Exporter exporter = {arena, HS_NEW_ARRAY(arena, HsDataType *, program->classes.length)};
  g_autoptr(GHashTable) values = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsSymbol, value, program->values)
    g_hash_table_insert(values, value->definition, value);
  HsList exports = {0};
  HS_FOREACH (const HsUnit, unit, analysis->entry->units) {
    HS_FOREACH (const HsDefinition, item, unit->definitions) {
      const HsSymbol *value = g_hash_table_lookup(values, item);
      if (value)
        hs_list_append(arena, &exports, export_of(&exporter, value));
    }
  }
  return exports;
}
