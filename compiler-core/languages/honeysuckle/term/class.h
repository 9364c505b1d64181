/* Classes, as the checker resolves them. Two classes are the same if their pointers are.
 *
 * A class that is derived from another (an equivalence, a subrange, a named field) has the same
 * `root`, and so the same representation. Only `low` and `high` differ from the root's; read
 * `variants`, `element`, `first` and `length` from the root.
 */
#pragma once

#include "compiler-core/languages/honeysuckle/syntax/tree.h"

typedef struct HsClass HsClass;
typedef HsCheckedExpr HsTerm;

/* Holds any Natural or Integer, and the ordinal of any other discrete value. */
__extension__ typedef __int128 HsWhole __attribute__((aligned(8)));

typedef enum {
  HS_CLASS_ERROR, /* An error has been reported; it agrees with every class. */
  /* The discrete classes, whose values are `low` to `high`. */
  HS_CLASS_NATURAL, /* Also Byte and Time. */
  HS_CLASS_INTEGER,
  HS_CLASS_CHARACTER,   /* A surrogate is outside its domain. */
  HS_CLASS_BOOLEAN,     /* It has `variants`, like an enumeration. */
  HS_CLASS_ENUMERATION, /* A value is the index of one of its `variants`, which have no fields. */
  HS_CLASS_REAL,
  HS_CLASS_STRING,
  HS_CLASS_RECORD, /* One variant. */
  HS_CLASS_UNION,  /* Several variants. It may be recursive, also through records and arrays. */
  HS_CLASS_ARRAY,
  HS_CLASS_OPEN, /* The checker's own: a list or `null` that waits for its place to give a class. */
} HsClassKind;

typedef struct {
  const char *name; /* What indexes it: its own name, or else the name of its class. */
  HsSpan span;
  HsClass *class;
  guint index;
  HsSymbol *symbol;     /* Stands for it in the `count` of a later dynamic array. */
  gboolean gives_count; /* The length of such an array depends on it. */
} HsField;

typedef struct {
  /* A constant's or generator's name, or a literal's text. NULL for a citation. */
  const char *name;
  HsSpan span;
  guint index;
  HsList fields;   /* HsField. A constant has none. */
  HsClass *member; /* Of a citation, whose one field has this class. */
  HsTerm *literal; /* Of a constant that is written as a literal. */
  gboolean is_generator;
  HsSymbol *symbol;
} HsVariant;

struct HsClass {
  HsClassKind kind;
  guint id;         /* Its index in HsProgram.classes. */
  const char *name; /* For people; not unique. */
  HsSymbol *symbol; /* NULL if it has no definition of its own. */
  HsClass *parent;  /* NULL for a root. */
  HsClass *root;
  HsWhole low;
  HsWhole high;
  guint bits;      /* Of a Real: 64 or 32. */
  HsList variants; /* HsVariant */
  HsClass *element;
  HsClass *index;   /* Of an array. */
  HsWhole first;    /* The ordinal of the index of the first element. */
  guint64 length;   /* Unless it is dynamic. */
  gboolean dynamic; /* Each value of the array has a length of its own. */

  struct HsClassDetail *detail; /* The checker's own. */
};

static inline gboolean hs_class_is_discrete(const HsClass *class) {
  return class->kind >= HS_CLASS_NATURAL && class->kind <= HS_CLASS_ENUMERATION;
}

/* Discrete, or Real. */
gboolean hs_class_is_scalar(const HsClass *class);
gboolean hs_class_is_number(const HsClass *class);
gboolean hs_class_holds(const HsClass *class, HsWhole ordinal);

/* Appends a value of a discrete class as `text` gives it: a number, a character or a name. */
void hs_class_append_ordinal(GString *out, const HsClass *class, HsWhole ordinal);
