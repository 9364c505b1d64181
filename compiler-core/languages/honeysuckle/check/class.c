/* Making classes, and how they relate. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"

const char *hs_ordinal_text(HsChecker *checker, const HsClass *class, HsWhole ordinal) {
  if (class->kind == HS_CLASS_CHARACTER && !g_unichar_isprint((gunichar)ordinal))
    return hs_arena_printf(checker->arena, "U+%04X", (guint)ordinal);
  g_autoptr(GString) text = g_string_new(NULL);
  hs_class_append_ordinal(text, class, ordinal);
  return hs_arena_printf(checker->arena, class->kind == HS_CLASS_CHARACTER ? "'%s'" : "%s",
                         text->str);
}

HsClass *hs_class_new(HsChecker *checker, HsClassKind kind, const char *name) {
  HsClass *class = HS_NEW(checker->arena, HsClass);
  class->kind = kind;
  class->id = checker->program->classes.length;
  class->name = name;
  class->root = class;
  class->detail = HS_NEW(checker->arena, HsClassDetail);
  class->detail->nominal = class->detail->wide = class;
  class->detail->progress = HS_CHECKED;
  if (kind == HS_CLASS_ARRAY)
    class->element = class->index = checker->error;
  hs_list_append(checker->arena, &checker->program->classes, class);
  return class;
}

HsClass *hs_class_derive(HsChecker *checker, HsClass *parent, const char *name) {
  if (parent->kind == HS_CLASS_ERROR)
    return parent;
  HsClass *class = hs_class_new(checker, parent->kind, name ? name : parent->name);
  class->parent = parent;
  class->root = parent->root;
  class->low = parent->low;
  class->high = parent->high;
  class->bits = parent->bits;
  class->element = class->index = NULL;
  class->detail->wide = NULL;
  class->detail->nesting = parent->detail->nesting;
  class->detail->generation = parent->detail->generation + 1;
  if (!name)
    class->detail->nominal = parent->detail->nominal;
  return class;
}

HsClass *hs_class_wide(HsChecker *checker, HsClass *class) {
  HsClass *nominal = class->detail->nominal;
  if (nominal->detail->wide)
    return nominal->detail->wide;
  const HsClass *time = checker->program->time;
  const HsClass *bounds = hs_class_descends(nominal, time) ? time : nominal->root;
  HsClass *wide = nominal;
  if (nominal->low != bounds->low || nominal->high != bounds->high) {
    wide = hs_class_derive(checker, nominal, NULL);
    wide->low = bounds->low;
    wide->high = bounds->high;
  }
  return nominal->detail->wide = wide;
}

HsClass *hs_class_slice(HsChecker *checker, HsClass *array) {
  HsClass *root = array->root;
  if (!root->detail->slice) {
    HsClass *slice =
        hs_class_new(checker, HS_CLASS_ARRAY, hs_arena_printf(checker->arena, "%s[…]", root->name));
    slice->element = root->element;
    slice->index = checker->program->natural;
    slice->first = 1;
    slice->dynamic = TRUE;
    root->detail->slice = slice->detail->slice = slice;
  }
  return root->detail->slice;
}

gboolean hs_class_descends(const HsClass *class, const HsClass *ancestor) {
  ancestor = ancestor->detail->nominal;
  if (ancestor == class->root)
    return TRUE;
  while (class && class->detail->nominal != ancestor)
    class = class->parent;
  return class != NULL;
}

gboolean hs_class_related(const HsClass *left, const HsClass *right) {
  return left->root == right->root &&
         (hs_class_descends(left, right) || hs_class_descends(right, left));
}

HsVariant *hs_class_variant(const HsChecker *checker, const HsClass *class, const char *name) {
  return hs_table_get(checker, class->root, name);
}

HsVariant *hs_variant_add(HsChecker *checker, HsClass *class, const char *name, HsSpan span) {
  HsVariant *variant = HS_NEW(checker->arena, HsVariant);
  *variant = (HsVariant){.name = name, .span = span, .index = class->variants.length};
  hs_list_append(checker->arena, &class->variants, variant);
  if (name && !hs_class_variant(checker, class, name))
    hs_table_set(checker, class, name, variant);
  return variant;
}
