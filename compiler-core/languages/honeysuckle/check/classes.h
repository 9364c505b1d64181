/* Making classes, and resolving their definitions: class.c, citation.c and composite.c. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/checker.h"

HsClass *hs_class_new(HsChecker *checker, HsClassKind kind, const char *name);
/* With no name, it mixes with whatever its parent does. */
HsClass *hs_class_derive(HsChecker *checker, HsClass *parent, const char *name);
HsClass *hs_class_wide(HsChecker *checker, HsClass *class);
HsClass *hs_class_slice(HsChecker *checker, HsClass *array);
gboolean hs_class_descends(const HsClass *class, const HsClass *ancestor);
gboolean hs_class_related(const HsClass *left, const HsClass *right);
HsVariant *hs_class_variant(const HsChecker *checker, const HsClass *class, const char *name);
HsVariant *hs_variant_add(HsChecker *checker, HsClass *class, const char *name, HsSpan span);
const char *hs_ordinal_text(HsChecker *checker, const HsClass *class, HsWhole ordinal);

void hs_declare_members(HsChecker *checker, HsSymbol *class);
/* These may leave composite classes waiting for hs_fill_classes. */
HsClass *hs_outline_symbol(HsChecker *checker, HsSymbol *symbol);
HsClass *hs_outline_citation(HsChecker *checker, HsRange *range);
HsClass *hs_outline_name(HsChecker *checker, HsRange *range);
HsClass *hs_field_class(HsChecker *checker, HsClass *cited, const char *name);
void hs_fill_class(HsChecker *checker, HsClass *class);
void hs_fill_classes(HsChecker *checker);
HsClass *hs_class_of_symbol(HsChecker *checker, HsSymbol *symbol);
HsClass *hs_class_cited(HsChecker *checker, HsRange *range);
void hs_check_class(HsChecker *checker, HsSymbol *symbol);
/* Refuses the classes from number `first` on that contain themselves, or nest too deep. */
void hs_measure_classes(HsChecker *checker, guint first);
