/* Comparing terms, and looking into them. */
#include "compiler-core/languages/honeysuckle/term/term.h"

#include "compiler-core/languages/honeysuckle/term/symbol.h"

#include <math.h>
#include <string.h>

const HsTerm *hs_term_unconverted(const HsTerm *term) {
  while (term && term->kind == HS_TERM_CONVERT && term->offset == 0 &&
         (term->class->kind == HS_CLASS_REAL) == (term->operands[0]->class->kind == HS_CLASS_REAL))
    term = term->operands[0];
  return term;
}

/* A temporary is as good as what it holds. */
static const HsTerm *essence(const HsTerm *term) {
  term = hs_term_unconverted(term);
  while (term && term->kind == HS_TERM_VARIABLE && term->symbol->held)
    term = hs_term_unconverted(term->symbol->held);
  return term;
}

static gboolean same_node(const HsTerm *left, const HsTerm *right, gboolean sign_shows) {
  switch (left->kind) {
  case HS_TERM_ERROR:
  case HS_TERM_OPEN:
  case HS_TERM_ANY:
    return FALSE;
  case HS_TERM_CONSTANT:
    if (left->class->kind == HS_CLASS_REAL || right->class->kind == HS_CLASS_REAL)
      return left->class->kind == right->class->kind && left->real == right->real &&
             (!sign_shows || !signbit(left->real) == !signbit(right->real));
    return left->whole == right->whole;
  case HS_TERM_STRING:
    return left->string.length == right->string.length &&
           memcmp(left->string.bytes, right->string.bytes, left->string.length) == 0;
  case HS_TERM_CONVERT:
    return left->offset == right->offset && left->class->root == right->class->root;
  case HS_TERM_TEXT:
    return left->operands[0]->class->root == right->operands[0]->class->root;
  case HS_TERM_FIELD:
    return left->field == right->field;
  case HS_TERM_BIND:
    return TRUE;
  default:
    return left->op == right->op && left->symbol == right->symbol &&
           left->variant == right->variant;
  }
}

/* Only a text tells 0.0 from -0.0, and a call may make one. */
static gboolean are_alike(const HsTerm *left, const HsTerm *right, gboolean sign_shows) {
  left = essence(left);
  right = essence(right);
  if (left == right)
    return TRUE;
  if (!left || !right || left->kind != right->kind || left->count != right->count ||
      !same_node(left, right, sign_shows))
    return FALSE;
  sign_shows |= left->kind == HS_TERM_TEXT || left->kind == HS_TERM_CALL;
  for (guint i = 0; i < left->count; i++)
    if (!are_alike(left->operands[i], right->operands[i], sign_shows))
      return FALSE;
  return TRUE;
}

gboolean hs_term_equal(const HsTerm *left, const HsTerm *right) {
  return are_alike(left, right, FALSE);
}

static guint hash_to(const HsTerm *term, guint depth) {
  term = essence(term);
  if (term->kind == HS_TERM_CONSTANT)
    return term->class->kind == HS_CLASS_REAL ? g_double_hash(&(double){term->real + 0.0})
                                              : (guint)(term->whole ^ (term->whole >> 32));
  if (term->kind == HS_TERM_STRING)
    return g_str_hash(term->string.bytes);
  guint hash = term->kind * 31 + term->op + g_direct_hash(term->variant);
  if (term->symbol && term->kind != HS_TERM_BIND)
    hash += term->symbol->id * 131;
  for (guint i = 0; i < term->count && depth > 0; i++)
    hash = hash * 16777619 + hash_to(term->operands[i], depth - 1);
  return hash;
}

guint hs_term_hash(const HsTerm *term) {
  return hash_to(term, 6);
}

HsSymbol *hs_term_variable(const HsTerm *term) {
  while (term && (term->kind == HS_TERM_FIELD || term->kind == HS_TERM_ELEMENT ||
                  term->kind == HS_TERM_SLICE))
    term = term->operands[0];
  return term && term->kind == HS_TERM_VARIABLE ? term->symbol : NULL;
}

void hs_term_visit_variables(const HsTerm *term, void (*visit)(const HsTerm *, gpointer),
                             gpointer data) {
  if (!term)
    return;
  if (term->kind == HS_TERM_VARIABLE && term->symbol->kind != HS_SYMBOL_TEMPORARY &&
      !term->symbol->is_searched)
    visit(term, data);
  if (term->kind == HS_TERM_ANY) {
    hs_term_visit_variables(term->range->from, visit, data);
    hs_term_visit_variables(term->range->to ? term->range->to : term->range->count, visit, data);
  }
  for (guint i = 0; i < term->count; i++)
    hs_term_visit_variables(term->operands[i], visit, data);
}

static void note_index(const HsTerm *variable, gpointer found) {
  *(gboolean *)found |= variable->symbol->kind == HS_SYMBOL_INDEX;
}

gboolean hs_term_mentions_index(const HsTerm *term) {
  gboolean found = FALSE;
  hs_term_visit_variables(term, note_index, &found);
  return found;
}
