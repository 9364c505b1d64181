#include "compiler-core/languages/honeysuckle/term/class.h"

gboolean hs_class_is_scalar(const HsClass *class) {
  return hs_class_is_discrete(class) || class->kind == HS_CLASS_REAL;
}

gboolean hs_class_is_number(const HsClass *class) {
  return class->kind == HS_CLASS_NATURAL || class->kind == HS_CLASS_INTEGER ||
         class->kind == HS_CLASS_REAL;
}

gboolean hs_class_holds(const HsClass *class, HsWhole ordinal) {
  return ordinal >= class->low && ordinal <= class->high &&
         (class->kind != HS_CLASS_CHARACTER || ordinal < 0xD800 || ordinal > 0xDFFF);
}

void hs_class_append_ordinal(GString *out, const HsClass *class, HsWhole ordinal) {
  const HsList *variants = &class->root->variants;
  if (class->kind == HS_CLASS_CHARACTER && hs_class_holds(class->root, ordinal))
    g_string_append_unichar(out, (gunichar)ordinal);
  else if (ordinal >= 0 && ordinal < variants->length)
    g_string_append(out, ((const HsVariant *)variants->items[ordinal])->name);
  else
    g_string_append_printf(out, "%s%" G_GUINT64_FORMAT, ordinal < 0 ? "-" : "",
                           (guint64)(ordinal < 0 ? -ordinal : ordinal));
}
