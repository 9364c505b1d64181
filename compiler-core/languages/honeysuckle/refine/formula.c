#include "compiler-core/languages/honeysuckle/refine/formula.h"

#include <string.h>

#define GREATEST_SIZE 48
#define GHOST_ID G_MAXUINT

typedef struct {
  HsTerm term;
  guint id;
  guint size;
} Interned;

typedef struct {
  gconstpointer owner;
  gconstpointer key;
} GhostName;

typedef struct {
  HsSymbol symbol;
  GhostName name;
} Ghost;

static guint hash_formula(gconstpointer key) {
  const HsTerm *term = key;
  guint hash = term->kind * 31 + term->op + GPOINTER_TO_UINT(term->symbol);
  if (term->kind == HS_TERM_CONSTANT)
    hash += (guint)term->whole + (guint)(term->whole >> 32);
  for (gsize i = 0; term->kind == HS_TERM_STRING && i < term->string.length; i++)
    hash = hash * 33 + (guchar)term->string.bytes[i];
  for (guint i = 0; i < term->count; i++)
    hash = hash * 131 + hs_formula_id(term->operands[i]);
  return hash;
}

static gboolean equal_formulas(gconstpointer first, gconstpointer second) {
  const HsTerm *a = first;
  const HsTerm *b = second;
  if (a->kind != b->kind || a->op != b->op || a->class != b->class || a->count != b->count ||
      a->symbol != b->symbol || a->variant != b->variant)
    return FALSE;
  for (guint i = 0; i < a->count; i++)
    if (a->operands[i] != b->operands[i])
      return FALSE;
  if (a->kind != HS_TERM_STRING)
    return a->whole == b->whole;
  return a->string.length == b->string.length &&
         (a->string.length == 0 || memcmp(a->string.bytes, b->string.bytes, a->string.length) == 0);
}

static guint hash_set(gconstpointer key) {
  const HsIntervals *set = key;
  guint hash = 0;
  for (gsize i = 0; i < set->count; i++)
    hash = hash * 8191 + (guint)set->parts[i].low * 127 + (guint)set->parts[i].high;
  return hash;
}

static gboolean equal_sets(gconstpointer first, gconstpointer second) {
  return hs_intervals_equal(first, second);
}

static guint hash_ghost(gconstpointer key) {
  const GhostName *name = key;
  return GPOINTER_TO_UINT(name->owner) * 31 + GPOINTER_TO_UINT(name->key);
}

static gboolean equal_ghosts(gconstpointer first, gconstpointer second) {
  const GhostName *a = first;
  const GhostName *b = second;
  return a->owner == b->owner && a->key == b->key;
}

static GHashTable *new_table(HsArena *arena, GHashFunc hash, GEqualFunc equal) {
  return hs_arena_adopt(arena, g_hash_table_new(hash, equal), (GDestroyNotify)g_hash_table_unref);
}

HsFormulaPool *hs_pool_new(HsArena *arena, const HsProgram *program) {
  HsFormulaPool *pool = HS_NEW(arena, HsFormulaPool);
  pool->arena = arena;
  pool->formulas = new_table(arena, hash_formula, equal_formulas);
  pool->sets = new_table(arena, hash_set, equal_sets);
  pool->ghosts = new_table(arena, hash_ghost, equal_ghosts);
  pool->boolean = program->boolean;
  pool->natural = program->natural;
  pool->whole = (HsClass){.kind = HS_CLASS_INTEGER,
                          .name = program->integer->name,
                          .root = &pool->whole,
                          .low = -HS_WHOLE_LIMIT,
                          .high = HS_WHOLE_LIMIT};
  return pool;
}

gboolean hs_pool_is_strict(HsFormulaPool *pool) {
  pool->has_asked = TRUE;
  return pool->is_strict;
}

const HsIntervals *hs_pool_intern_set(HsFormulaPool *pool, const HsIntervals *set) {
  HsIntervals *kept = g_hash_table_lookup(pool->sets, set);
  if (!kept)
    g_hash_table_add(pool->sets, kept = hs_arena_copy(pool->arena, set, hs_intervals_size(set)));
  return kept;
}

const HsSymbol *hs_pool_ghost(HsFormulaPool *pool, gconstpointer owner, gconstpointer key,
                              HsClass *class) {
  GhostName name = {owner, key};
  Ghost *ghost = g_hash_table_lookup(pool->ghosts, &name);
  if (!ghost) {
    ghost = HS_NEW(pool->arena, Ghost);
    *ghost = (Ghost){{.kind = HS_SYMBOL_OBJECT, .id = GHOST_ID, .class = class}, name};
    g_hash_table_insert(pool->ghosts, &ghost->name, ghost);
  }
  return &ghost->symbol;
}

gconstpointer hs_ghost_owner(const HsSymbol *symbol) {
  return symbol->id == GHOST_ID ? ((const Ghost *)symbol)->name.owner : NULL;
}

guint hs_formula_id(HsFormula formula) {
  return ((const Interned *)formula)->id;
}

guint hs_formula_size(HsFormula formula) {
  return ((const Interned *)formula)->size;
}

/* `shape` has only what tells formulas apart; its operands may be on the stack. */
static HsFormula intern(HsFormulaPool *pool, HsTerm shape) {
  guint size = 1;
  for (guint i = 0; i < shape.count; i++) {
    if (!shape.operands[i])
      return NULL;
    size += hs_formula_size(shape.operands[i]);
  }
  if (size > GREATEST_SIZE || !shape.class || shape.class->kind == HS_CLASS_ERROR)
    return NULL;
  Interned *found = g_hash_table_lookup(pool->formulas, &shape);
  if (found)
    return &found->term;
  found = HS_NEW(pool->arena, Interned);
  *found = (Interned){shape, g_hash_table_size(pool->formulas), size};
  if (shape.count > 0)
    found->term.operands =
        hs_arena_copy(pool->arena, shape.operands, shape.count * sizeof(gpointer));
  g_hash_table_add(pool->formulas, found);
  return &found->term;
}

static HsFormula compound(HsFormulaPool *pool, HsTermKind kind, HsOperator op, HsClass *class,
                          HsFormula first, HsFormula second, guint count) {
  HsTerm *operands[] = {(HsTerm *)first, (HsTerm *)second};
  return intern(
      pool, (HsTerm){.kind = kind, .op = op, .class = class, .operands = operands, .count = count});
}

HsFormula hs_formula_variable(HsFormulaPool *pool, const HsSymbol *symbol) {
  guint hash = (guint)GPOINTER_TO_SIZE(symbol) * 2654435761U;
  HsFormula *recent = &pool->recent_variables[hash / (G_MAXUINT / HS_RECENT_VARIABLES + 1)];
  if (!*recent || (*recent)->symbol != symbol)
    *recent = intern(
        pool,
        (HsTerm){.kind = HS_TERM_VARIABLE, .class = symbol->class, .symbol = (HsSymbol *)symbol});
  return *recent;
}

HsFormula hs_formula_whole(HsFormulaPool *pool, HsClass *class, HsWhole value) {
  gboolean number = class->kind == HS_CLASS_NATURAL || class->kind == HS_CLASS_INTEGER;
  return intern(pool, (HsTerm){.kind = HS_TERM_CONSTANT,
                               .class = number ? &pool->whole : class->root,
                               .whole = value});
}

static gboolean is_whole(HsFormula formula) {
  return formula->kind == HS_TERM_CONSTANT && hs_class_is_discrete(formula->class);
}

HsFormula hs_formula_base(HsFormula formula, HsWhole *offset) {
  *offset = is_whole(formula) ? formula->whole : 0;
  if (formula->kind == HS_TERM_OPERATION && formula->op == HS_OP_ADD && formula->count == 2 &&
      is_whole(formula->operands[1])) {
    *offset = formula->operands[1]->whole;
    return formula->operands[0];
  }
  return is_whole(formula) ? NULL : formula;
}

HsFormula hs_formula_plus(HsFormulaPool *pool, HsFormula base, HsWhole offset) {
  if (!base || offset == 0)
    return base;
  HsWhole added = 0;
  HsFormula bare = hs_formula_base(base, &added);
  if (!bare)
    return hs_formula_whole(pool, base->class, added + offset);
  if (added + offset == 0)
    return bare;
  return compound(pool, HS_TERM_OPERATION, HS_OP_ADD, &pool->whole, bare,
                  hs_formula_whole(pool, &pool->whole, added + offset), 2);
}

static HsFormula negation(HsFormulaPool *pool, HsFormula formula) {
  return compound(pool, HS_TERM_OPERATION, HS_OP_NOT, pool->boolean, formula, NULL, 1);
}

static gboolean is_literal(HsFormula formula) {
  return formula->kind == HS_TERM_CONSTANT || formula->kind == HS_TERM_STRING ||
         (formula->kind == HS_TERM_CONSTRUCT && formula->count == 0);
}

/* A literal goes on the right. */
static HsFormula equality(HsFormulaPool *pool, HsFormula a, HsFormula b) {
  gboolean in_order =
      is_literal(a) != is_literal(b) ? is_literal(b) : hs_formula_id(a) < hs_formula_id(b);
  return compound(pool, HS_TERM_OPERATION, HS_OP_EQUAL, pool->boolean, in_order ? a : b,
                  in_order ? b : a, 2);
}

/* Between two whole numbers that are not constant, the older goes on the left, with any offset. */
static HsFormula less(HsFormulaPool *pool, HsFormula smaller, HsFormula greater) {
  HsWhole left = 0, right = 0;
  HsFormula a = hs_formula_base(smaller, &left), b = hs_formula_base(greater, &right);
  if (a && b && a != b && hs_class_is_discrete(a->class) && hs_class_is_number(a->class)) {
    if (hs_formula_id(a) > hs_formula_id(b))
      return negation(pool, compound(pool, HS_TERM_OPERATION, HS_OP_LESS, pool->boolean,
                                     hs_formula_plus(pool, b, right - left - 1), a, 2));
    smaller = hs_formula_plus(pool, a, left - right);
    greater = b;
  }
  return compound(pool, HS_TERM_OPERATION, HS_OP_LESS, pool->boolean, smaller, greater, 2);
}

HsFormula hs_formula_binary(HsFormulaPool *pool, HsOperator op, HsFormula left, HsFormula right) {
  if (!left || !right)
    return NULL;
  switch (op) {
  case HS_OP_EQUAL:
    return equality(pool, left, right);
  case HS_OP_UNEQUAL:
    return negation(pool, equality(pool, left, right));
  case HS_OP_LESS:
    return less(pool, left, right);
  case HS_OP_GREATER:
    return less(pool, right, left);
  case HS_OP_AT_MOST:
    return negation(pool, less(pool, right, left));
  case HS_OP_AT_LEAST:
    return negation(pool, less(pool, left, right));
  default:
    return is_whole(right) ? hs_formula_plus(pool, left, -right->whole)
                           : compound(pool, HS_TERM_OPERATION, op, &pool->whole, left, right, 2);
  }
}

HsFormula hs_formula_length(HsFormulaPool *pool, HsFormula string) {
  return compound(pool, HS_TERM_LENGTH, 0, pool->natural, string, NULL, 1);
}

HsFormula hs_formula_tag(HsFormulaPool *pool, HsFormula formula) {
  if (formula && formula->kind == HS_TERM_CONSTRUCT)
    return hs_formula_whole(pool, &pool->whole, formula->variant->index);
  if (formula && formula->kind == HS_TERM_STRING)
    return hs_formula_whole(pool, &pool->whole, hs_formula_id(formula));
  return compound(pool, HS_TERM_IS_VARIANT, 0, &pool->whole, formula, NULL, 1);
}

gboolean hs_formula_is_tag(HsFormula formula) {
  return formula->kind == HS_TERM_IS_VARIANT && !formula->variant;
}

gboolean hs_formula_has_one_form(HsFormula formula) {
  if (hs_class_is_discrete(formula->class) || formula->class->kind == HS_CLASS_STRING)
    return TRUE;
  if (formula->kind == HS_TERM_CONSTANT)
    return formula->real != 0;
  gboolean has_one = formula->kind == HS_TERM_CONSTRUCT || formula->kind == HS_TERM_ARRAY;
  for (guint i = 0; i < formula->count && has_one; i++)
    has_one = hs_formula_has_one_form(formula->operands[i]);
  return has_one;
}

gboolean hs_formula_contains(HsFormula formula, HsFormula part) {
  for (guint i = 0; i < formula->count; i++)
    if (hs_formula_contains(formula->operands[i], part))
      return TRUE;
  return formula == part;
}

gboolean hs_conversion_is_identity(const HsTerm *conversion) {
  const HsClass *from = conversion->operands[0]->class;
  if (hs_class_is_discrete(from) && hs_class_is_discrete(conversion->class))
    return conversion->offset == 0 &&
           (from->root == conversion->class->root ||
            (hs_class_is_number(from) && hs_class_is_number(conversion->class)));
  return from->root == conversion->class->root;
}

static HsFormula build_operation(HsFormulaPool *pool, HsTerm shape) {
  HsFormula *operands = (HsFormula *)shape.operands;
  gboolean discrete = hs_class_is_discrete(shape.class);
  if ((shape.op >= HS_OP_EQUAL && shape.op <= HS_OP_AT_LEAST) ||
      (shape.op == HS_OP_SUBTRACT && discrete))
    return hs_formula_binary(pool, shape.op, operands[0], operands[1]);
  for (guint i = 0; shape.op == HS_OP_ADD && shape.count == 2 && i < 2; i++)
    if (is_whole(operands[i]))
      return hs_formula_plus(pool, operands[1 - i], operands[i]->whole);
  shape.class = shape.class->root;
  return intern(pool, shape);
}

/* A discrete value may be known by a formula of another class that has its ordinal, as an index is
 * by a count of iterations. Its text is still that of its own class. */
static HsFormula in_class(HsFormulaPool *pool, HsFormula formula, HsClass *class) {
  if (formula->class->root == class->root ||
      (hs_class_is_number(formula->class) && hs_class_is_number(class)))
    return formula;
  return compound(pool, HS_TERM_CONVERT, 0, class->root, formula, NULL, 1);
}

/* `shape` has formulas as operands, and `term` is what it was made from. */
static HsFormula normalise(HsFormulaPool *pool, const HsTerm *term, HsTerm shape) {
  HsFormula first = shape.count > 0 ? shape.operands[0] : NULL;
  if (term->kind == HS_TERM_OPERATION) {
    shape.op = term->op;
    return build_operation(pool, shape);
  }
  if (hs_formula_is_tag(term))
    return hs_formula_tag(pool, first);
  if (term->kind == HS_TERM_LENGTH)
    return hs_formula_length(pool, first);
  if (term->kind == HS_TERM_TEXT && first)
    return compound(pool, HS_TERM_TEXT, 0, term->class,
                    in_class(pool, first, term->operands[0]->class), NULL, 1);
  if (term->kind == HS_TERM_FIELD && first && first->kind == HS_TERM_CONSTRUCT &&
      (!term->variant || term->variant == first->variant) && term->field->index < first->count)
    return first->operands[term->field->index];
  if (term->kind == HS_TERM_CALL)
    shape.symbol = term->symbol;
  else if (term->kind == HS_TERM_FIELD)
    shape.field = term->field;
  else if (term->kind == HS_TERM_CONVERT)
    shape.offset = term->offset;
  else if (term->kind == HS_TERM_CONSTRUCT)
    shape.class = shape.class->root;
  shape.variant = term->variant;
  return intern(pool, shape);
}

static HsFormula build_literal(HsFormulaPool *pool, const HsTerm *term) {
  if (is_whole(term))
    return hs_formula_whole(pool, term->class, term->whole);
  HsTerm shape = {.kind = term->kind, .class = term->class->root, .whole = 0};
  if (term->kind == HS_TERM_STRING)
    shape.string = term->string;
  else
    shape.real = term->real;
  return intern(pool, shape);
}

static gboolean is_expressible(const HsTerm *term) {
  return term->class && term->class->kind != HS_CLASS_ERROR && term->class->kind != HS_CLASS_OPEN &&
         term->count < GREATEST_SIZE && term->kind != HS_TERM_ERROR &&
         term->kind != HS_TERM_MESSAGE && term->kind != HS_TERM_BIND && term->kind != HS_TERM_ANY &&
         term->kind != HS_TERM_OPEN;
}

HsFormula hs_formula_build(HsFormulaPool *pool, const HsTerm *term, HsReplaceFunc replace,
                           gpointer data) {
  HsFormula result = NULL;
  if (!term || !is_expressible(term) || replace(term, &result, data))
    return result;
  if (term->kind == HS_TERM_VARIABLE)
    return hs_formula_variable(pool, term->symbol);
  if (term->kind == HS_TERM_CONSTANT || term->kind == HS_TERM_STRING)
    return build_literal(pool, term);
  HsTerm *few[4] = {NULL};
  g_autofree HsTerm **many = term->count > G_N_ELEMENTS(few) ? g_new(HsTerm *, term->count) : NULL;
  HsTerm **operands = many ? many : few;
  for (guint i = 0; i < term->count; i++)
    if (!(operands[i] = (HsTerm *)hs_formula_build(pool, term->operands[i], replace, data)))
      return NULL;
  if (term->kind == HS_TERM_CONVERT && hs_conversion_is_identity(term))
    return operands[0];
  HsTerm shape = {.kind = term->kind, .class = term->class, .whole = 0};
  shape.operands = operands;
  shape.count = term->count;
  return normalise(pool, term, shape);
}

static gboolean swap_part(const HsTerm *term, HsFormula *result, gpointer data) {
  const HsFormula *swap = data;
  *result = term == swap[0] ? swap[1] : term;
  return term == swap[0] || !hs_formula_contains(term, swap[0]);
}

HsFormula hs_formula_substitute(HsFormulaPool *pool, HsFormula formula, HsFormula part,
                                HsFormula by) {
  HsFormula swap[] = {part, by};
  return hs_formula_build(pool, formula, swap_part, (gpointer)swap);
}
