/* The predefined classes, and the Environment. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/item.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/syntax/parser.h"
#include "data/environment/environment-resources.h"

static HsClass *predefine(HsChecker *checker, HsClass *class, HsWhole low, HsWhole high) {
  class->low = low;
  class->high = high;
  class->symbol = hs_symbol_new(checker, HS_SYMBOL_CLASS, class->name, (HsSpan){0});
  class->symbol->class = class;
  class->symbol->progress = HS_CHECKED;
  hs_scope_add(checker, checker->predefined, class->name, class->symbol);
  return class;
}

static HsClass *predefine_root(HsChecker *checker, HsClassKind kind, const char *name, HsWhole low,
                               HsWhole high) {
  return predefine(checker, hs_class_new(checker, kind, name), low, high);
}

static void predefine_truth(HsChecker *checker, const char *name) {
  HsVariant *variant = hs_variant_add(checker, checker->program->boolean, name, (HsSpan){0});
  variant->symbol = hs_symbol_new(checker, HS_SYMBOL_CONSTANT, name, (HsSpan){0});
  variant->symbol->class = checker->program->boolean;
  hs_scope_add(checker, checker->predefined, name, variant->symbol);
}

static void predefine_classes(HsChecker *checker) {
  HsProgram *program = checker->program;
  guint word = checker->analysis->request.word;
  HsWhole half = (HsWhole)1 << (word - 1);
  program->boolean = predefine_root(checker, HS_CLASS_BOOLEAN, "Boolean", 0, 1);
  predefine_truth(checker, "False");
  predefine_truth(checker, "True");
  program->natural = predefine_root(checker, HS_CLASS_NATURAL, "Natural", 0, 2 * half - 1);
  program->integer = predefine_root(checker, HS_CLASS_INTEGER, "Integer", -half, half - 1);
  program->real = predefine_root(checker, HS_CLASS_REAL, "Real", 0, 0);
  program->real->bits = word == 64 ? 64 : 32;
  program->character = predefine_root(checker, HS_CLASS_CHARACTER, "Character", 0, 0x10FFFF);
  program->string = predefine_root(checker, HS_CLASS_STRING, "String", 0, 0);
  program->byte = predefine(checker, hs_class_derive(checker, program->natural, "Byte"), 0, 255);
  program->time =
      predefine(checker, hs_class_derive(checker, program->natural, "Time"), 0, G_MAXUINT64);
  program->time->detail->wide = program->time;
}

static void add_value(HsChecker *checker, const char *name, HsBuiltin builtin, HsClass *class) {
  HsSymbol *value = hs_symbol_new(checker, HS_SYMBOL_VALUE, name, (HsSpan){0});
  value->builtin = builtin;
  value->class = class;
  value->progress = HS_CHECKED;
  hs_scope_add(checker, checker->at.scope, name, value);
  hs_list_append(checker->arena, &checker->at.file->checked->items, value);
}

#define DEVICE(id, name, driver, traits) {name, traits},
static const struct {
  const char *name;
  RtDeviceTraits traits;
} DEVICES[] = {RT_DEVICES(DEVICE)};

RtDeviceTraits hs_device_traits(const char *name) {
  for (RtDeviceId device = 0; device < RT_DEVICE_COUNT; device++)
    if (g_str_equal(DEVICES[device].name, name))
      return DEVICES[device].traits;
  return 0;
}

/* Marks each service of the current file that is a row in the table of devices. */
static void bind_devices(HsChecker *checker) {
  for (RtDeviceId device = 0; device < RT_DEVICE_COUNT; device++) {
    HsSymbol *service = hs_peek_name(checker, DEVICES[device].name, HS_KIND(HS_SYMBOL_SERVICE));
    if (!service)
      continue;
    service->builtin = HS_BUILTIN_DEVICE;
    service->device = device;
    service->device_traits = DEVICES[device].traits;
  }
}

void hs_load_environment(HsChecker *checker) {
  HsProgram *program = checker->program;
  g_autoptr(GBytes) bytes = g_resource_lookup_data(
      hs_environment_get_resource(), "/honeysuckle/environment/Environment.hpl", 0, NULL);
  gsize length = 0;
  const char *text = g_bytes_get_data(bytes, &length);
  predefine_classes(checker);
  program->environment =
      hs_parse(hs_source_new(checker->arena, "Environment.hpl", text, length), checker->sink);
  hs_check_file(checker, program->environment);
  checker->at =
      (HsCheckContext){.file = program->environment, .scope = program->environment->checked->scope};
  bind_devices(checker);
  /* Console may also be spelt in lower case. That name is found, but not listed. */
  hs_scope_add(checker, checker->at.scope, "console",
               hs_peek_name(checker, "Console", HS_KIND(HS_SYMBOL_SERVICE)));
  checker->at.scope->symbols.length--;
  add_value(checker, "text", HS_BUILTIN_TEXT, program->string);
  add_value(checker, "length", HS_BUILTIN_LENGTH, program->natural);
  add_value(checker, "number", HS_BUILTIN_NUMBER, program->integer);
}
