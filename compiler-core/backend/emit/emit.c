#include "compiler-core/backend/emit/emit.h"
#include "compiler-core/backend/emit/writer.h"

static void emit_main(const HsIrModule *module, const char *locale_directory, GString *out) {
  g_string_append_printf(out, "\nint main(void) {\n  static const RtProgram program = {&k%u, ",
                         module->entry->id);
  hs_emit_quoted(out, locale_directory);
  g_string_append_printf(out, ", %" G_GUINT64_FORMAT "ULL};\n  return rt_main(&program);\n}\n",
                         module->fingerprint);
}

void hs_emit(const HsIrModule *module, const char *locale_directory, GString *out) {
  g_autoptr(GPtrArray) sources = g_ptr_array_new();
  g_autoptr(GHashTable) source_numbers = g_hash_table_new(NULL, NULL);
  HsEmitter emitter = {module, sources, source_numbers};
  g_autoptr(GString) code = g_string_new(NULL);
  hs_emit_data(&emitter, code);
  HS_FOREACH (HsIrRoutine, routine, module->routines)
    hs_emit_declaration(routine, code);
  HS_FOREACH (HsIrRoutine, routine, module->routines)
    hs_emit_routine(&emitter, routine, code);

  for (guint i = 0; i < sources->len; i++) {
    g_string_append_printf(out, "static const char file%u[] = ", i);
    hs_emit_quoted(out, ((const HsSource *)sources->pdata[i])->path);
    g_string_append(out, ";\n");
  }
  g_string_append_len(out, code->str, (gssize)code->len);
  emit_main(module, locale_directory, out);
}
