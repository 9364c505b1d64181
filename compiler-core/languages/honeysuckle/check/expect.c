/* Gives a value the class that its place needs, or says why it cannot have it. */
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"

HsTerm *hs_without_brackets(HsTerm *term) {
  while (term->kind == HS_TERM_OPEN && !term->symbol && term->count == 1)
    term = term->operands[0];
  return term;
}

HsTerm *hs_explain_selection(HsChecker *checker, const HsTerm *term) {
  hs_error(checker->sink, term->span, "class.selection",
           _("%s is a union; select among its cases with “if” before using what it holds"),
           term->class->name);
  return hs_term_error(checker, term->span);
}

static void explain(HsChecker *checker, HsTerm *term, HsClass *class);

static gboolean explain_part(HsChecker *checker, HsTerm *part, HsClass *class) {
  if (hs_convert(checker, part, class))
    return FALSE;
  explain(checker, part, class);
  return TRUE;
}

void hs_refuse_count(HsChecker *checker, HsSpan span, const char *name, guint64 wanted,
                     guint given) {
  hs_error(checker->sink, span, "class.list",
           g_dngettext(GETTEXT_PACKAGE, "%s takes %lu value, not %u", "%s takes %lu values, not %u",
                       wanted),
           name, (gulong)wanted, given);
}

static void explain_fields(HsChecker *checker, const HsTerm *list, const HsVariant *variant,
                           const char *name) {
  gboolean explained = FALSE;
  if (list->count != variant->fields.length) {
    hs_refuse_count(checker, list->span, name, variant->fields.length, list->count);
    return;
  }
  HS_FOREACH (HsField, field, variant->fields)
    explained |= explain_part(checker, list->operands[field->index], field->class);
  if (!explained)
    hs_error(checker->sink, list->span, "class.list",
             _("an array in this %s does not have the length that the field before it gives"),
             name);
}

static gboolean explain_open(HsChecker *checker, HsTerm *open, HsClass *class) {
  const HsClass *root = class->root;
  const HsVariant *variant =
      hs_class_variant(checker, class, open->symbol ? open->symbol->name : "composition");
  if (!open->symbol && class->kind == HS_CLASS_RECORD)
    variant = root->variants.items[0];
  if (open->is_literal) {
    hs_error(checker->sink, open->span, "class.mismatch", _("no null can be made of class %s"),
             class->name);
  } else if (variant && (variant->is_generator || open->count > 0)) {
    explain_fields(checker, open, variant, open->symbol ? variant->name : class->name);
  } else if (open->symbol) {
    hs_error(checker->sink, open->span, "class.mismatch", _("%s is not a value of class %s"),
             open->symbol->name, class->name);
  } else if (class->kind != HS_CLASS_ARRAY) {
    hs_error(checker->sink, open->span, "class.mismatch",
             _("a value of class %s is needed here, not a list"), class->name);
  } else if (!root->dynamic && open->count != root->length) {
    hs_refuse_count(checker, open->span, class->name, root->length, open->count);
  } else {
    for (guint i = 0; i < open->count; i++)
      if (explain_part(checker, open->operands[i], root->element))
        return TRUE;
    return FALSE;
  }
  return TRUE;
}

static gboolean explain_domain(HsChecker *checker, const HsTerm *term, const HsClass *class) {
  if (term->kind != HS_TERM_CONSTANT || !hs_class_is_discrete(term->class) ||
      !hs_class_is_discrete(class) ||
      !(hs_class_related(term->class, class) || (term->is_literal && hs_class_is_number(class))))
    return FALSE;
  hs_error(
      checker->sink, term->span, "class.domain", _("%s is outside %s, which runs from %s to %s"),
      hs_ordinal_text(checker, term->class, term->whole), class->detail->nominal->name,
      hs_ordinal_text(checker, class, class->low), hs_ordinal_text(checker, class, class->high));
  return TRUE;
}

static void offer_conversion(HsChecker *checker, HsDiagnostic *error, const HsTerm *term,
                             const HsClass *class) {
  const HsClass *named = class->detail->nominal;
  gboolean scalars = hs_class_is_scalar(term->class) && hs_class_is_scalar(class);
  const char *name = class->kind == HS_CLASS_STRING && term->class->kind != HS_CLASS_STRING ? "text"
                     : named->symbol && (scalars || term->class->root == class->root) ? named->name
                                                                                      : NULL;
  if (!name || term->kind == HS_TERM_MESSAGE)
    return;
  HsSpan span = term->span;
  HsEdit edits[] = {{span.start, span.start, hs_arena_printf(checker->arena, "%s of ( ", name)},
                    {span.end, span.end, " )"}};
  hs_fix(error, span.source, edits, G_N_ELEMENTS(edits), _("convert it with “%s of ( … )”"), name);
}

static void explain(HsChecker *checker, HsTerm *term, HsClass *class) {
  if (class->root->detail->progress != HS_CHECKED) {
    hs_error(checker->sink, term->span, "class.circular", _("%s is defined in terms of itself"),
             class->name);
    return;
  }
  if (class->kind != HS_CLASS_ARRAY && class->kind != HS_CLASS_RECORD)
    term = hs_without_brackets(term);
  if (term->kind == HS_TERM_OPEN ? explain_open(checker, term, class)
                                 : explain_domain(checker, term, class))
    return;
  HS_FOREACH (HsVariant, variant, term->class->root->detail->citations) {
    if (hs_class_related(variant->member, class)) {
      hs_explain_selection(checker, term);
      return;
    }
  }
  offer_conversion(checker,
                   hs_error(checker->sink, term->span, "class.mismatch",
                            _("a value of class %s is needed here, but this is of class %s"),
                            class->name, term->class->name),
                   term, class);
}

HsTerm *hs_expect_class(HsChecker *checker, HsTerm *term, HsClass *class) {
  HsTerm *converted = hs_convert(checker, term, class);
  if (!converted) {
    explain(checker, term, class);
    return HS_TERM(checker, HS_TERM_ERROR, checker->error, term->span, term);
  }
  if (converted != term && converted->kind == HS_TERM_CONVERT &&
      converted->operands[0]->kind == HS_TERM_CONSTANT)
    hs_warning(checker->sink, term->span, "class.fault", _("this is sure to fault when it is run"));
  return converted;
}

HsTerm *hs_close(HsChecker *checker, HsTerm *term) {
  term = hs_without_brackets(term);
  if (term->kind == HS_TERM_OPEN && term->symbol && term->symbol->class)
    return hs_expect_class(checker, term, term->symbol->class);
  if (term->kind != HS_TERM_OPEN)
    return term->is_literal ? hs_expect_class(checker, term, term->class) : term;
  hs_error(checker->sink, term->span, "class.open",
           _("nothing here says which class this value has; give it a name with a class first"));
  return hs_term_error(checker, term->span);
}

HsTerm *hs_reduce(HsChecker *checker, HsTerm *term) {
  term = hs_without_brackets(term);
  if (term->kind == HS_TERM_OPEN)
    return hs_close(checker, term);
  while (term->instead)
    term = term->instead;
  return term;
}

HsTerm *hs_truth(HsChecker *checker, HsTerm *term) {
  HsClass *boolean = checker->program->boolean;
  term = hs_without_brackets(term);
  while (term->class->kind == HS_CLASS_ARRAY && term->instead)
    term = term->instead;
  if (term->kind == HS_TERM_OPEN && term->is_literal)
    return hs_term_constant(checker, boolean, FALSE, term->span);
  term = hs_close(checker, term);
  if (hs_failed(term) || term->class->kind == HS_CLASS_BOOLEAN)
    return term;
  HsTerm *null = hs_term_new(checker, HS_TERM_OPEN, checker->open, term->span, 0, NULL);
  null->is_literal = TRUE;
  HsClass *class =
      hs_class_is_number(term->class) ? hs_class_wide(checker, term->class) : term->class;
  return hs_term_operate(checker, HS_OP_UNEQUAL, boolean, term,
                         hs_expect_class(checker, null, class));
}
