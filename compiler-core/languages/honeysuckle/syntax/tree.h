/* The syntax tree. It lives in the arena of its analysis, and every node keeps its span.
 *
 * The parser recovers from errors, so a tree may be partial. What it could not read becomes a node
 * of an ERROR kind (values and processes), or is left out and marks what holds it as `broken`.
 * Either way an error has been reported, and later stages stay silent about it.
 *
 * A `span` of something that has lines beneath it covers its first line; `extent` covers them all.
 * The `symbol` and `checked` members are NULL until the checker fills them in.
 */
#pragma once

#include "compiler-core/base/source.h"

typedef struct HsSymbol HsSymbol;
typedef struct HsCheckedExpr HsCheckedExpr;
typedef struct HsCheckedRange HsCheckedRange;
typedef struct HsCheckedCase HsCheckedCase;
typedef struct HsCheckedProcess HsCheckedProcess;
typedef struct HsCheckedClause HsCheckedClause;
typedef struct HsCheckedComposition HsCheckedComposition;
typedef struct HsCheckedFile HsCheckedFile;

typedef struct HsExpr HsExpr;
typedef struct HsRange HsRange;
typedef struct HsProcess HsProcess;
typedef struct HsComposition HsComposition;

typedef struct {
  const char *text; /* In Unicode composed form; NULL when the name is absent. */
  HsSpan span;
  HsSymbol *symbol;
} HsName;

/* Values */

/* Any mention of a class: `Natural`, `an Hours`, `Natural from 1 for 9`, `List of Integer`. */
struct HsRange {
  HsSpan span;
  HsSpan article;    /* `a` or `an`, in a citation. */
  HsName name;       /* Absent in a bare subrange: `s[from 2 for 3]`, the case `from 1 to 9`. */
  HsRange *argument; /* After `of`. */
  HsExpr *from;      /* With `from` comes one of `to` and `count`. */
  HsExpr *to;
  HsExpr *count;
  HsCheckedRange *checked;
};

typedef enum {
  HS_CASE_VALUE,    /* `value`, which may be a generator's name. */
  HS_CASE_SUBRANGE, /* `range`, with no name. */
  HS_CASE_CITATION, /* `range` */
} HsCaseKind;

/* One member of a set. `1, 2` and `( 1, 2 )` are both two cases. */
typedef struct {
  HsCaseKind kind;
  HsSpan span;
  HsExpr *value;
  HsRange *range;
  HsCheckedCase *checked;
} HsCase;

typedef enum {
  HS_OP_ADD,
  HS_OP_SUBTRACT,
  HS_OP_MULTIPLY,
  HS_OP_DIVIDE,
  HS_OP_REMAINDER,
  HS_OP_POWER,
  HS_OP_EQUAL,
  HS_OP_UNEQUAL,
  HS_OP_LESS,
  HS_OP_GREATER,
  HS_OP_AT_MOST,
  HS_OP_AT_LEAST,
  HS_OP_AND,
  HS_OP_OR,
  HS_OP_NOT,    /* Prefix only, like the next two. */
  HS_OP_NEGATE, /* A sign before a number is part of the literal. */
  HS_OP_PLUS,
} HsOperator;

/* Its symbol in strict layout: "×", "≤". */
const char *hs_operator_symbol(HsOperator op);

typedef enum {
  HS_EXPR_ERROR,
  HS_EXPR_NATURAL,   /* `natural` */
  HS_EXPR_INTEGER,   /* `integer`, below zero. */
  HS_EXPR_REAL,      /* `real` */
  HS_EXPR_CHARACTER, /* `character` */
  HS_EXPR_STRING,    /* `string`: UTF-8 with escapes resolved; it may hold a NUL. */
  HS_EXPR_NULL,
  HS_EXPR_SIGNAL,
  HS_EXPR_THIS,
  HS_EXPR_NAME,   /* `name`, after `the` if `definite`. */
  HS_EXPR_LIST,   /* `items`. `( x )` is a list of one: its place says whether it is just x. */
  HS_EXPR_PREFIX, /* `op`, `operand` */
  HS_EXPR_INFIX,  /* `op`, and two or more `items`: `(x + y + z)` is one node. */
  HS_EXPR_IS,     /* `operand`, and HsCase `items`: `(day is a WorkDay)`. */
  HS_EXPR_CALL,   /* `name`, `items`: `f of ( x, y )` or `f ( x, y )`. */
  HS_EXPR_INDEX,  /* `operand`[`index`] */
  HS_EXPR_SLICE,  /* `operand`[`range`] */
  HS_EXPR_IF,     /* HsClause `items`, each with a `result`. */
} HsExprKind;

struct HsExpr {
  HsExprKind kind;
  HsOperator op;
  HsSpan span;
  HsName name;
  HsList items; /* HsExpr, unless the kind says otherwise. */
  HsExpr *operand;
  union {
    guint64 natural;
    gint64 integer;
    double real;
    gunichar character;
    struct {
      const char *bytes;
      gsize length;
    } string;
    gboolean definite;
    HsExpr *index;
    HsRange *range;
  };
  HsCheckedExpr *checked;
};

/* `Natural x`, `Natural : x`, `Natural y alias x`. In a network, `Stream : Raw`. */
typedef struct {
  HsSpan span;
  HsRange *class; /* NULL only for a bare name under a network's `received`. */
  HsName name;
  HsName alias;
} HsDeclaration;

/* Interfaces and networks */

typedef enum {
  HS_PORT_CLIENT,
  HS_PORT_PROVIDER,
  HS_PORT_SYNCHRONIZED, /* A group of providers, on its own line or beneath it. */
  HS_PORT_PRIORITIZED,
} HsPortKind;

typedef struct {
  HsPortKind kind;
  HsSpan span;
  HsSpan extent;
  HsExpr *degree; /* Of a provider: its distribution, or in a group, its share of the group. */
  HsName service;
  HsName alias;
  gboolean unknown_alias; /* `alias ?` */
  HsList members;         /* HsPortSyntax, of a group. */
} HsPortSyntax;

typedef struct {
  HsSpan span;
  HsSpan extent;
  HsList ports; /* HsPortSyntax */
  gboolean broken;
} HsInterfaceSyntax;

/* `s`, `s:2`, `s:Length:1` */
typedef struct {
  HsSpan span;
  HsName name;
  HsExpr *indices[2];
  guint index_count;
} HsServiceName;

/* One dependency after `>`. The marks are absent spans when they are not written. */
typedef struct {
  HsSpan span;      /* From `|` to `-`. */
  HsSpan separator; /* The `>`, `,` or `;` before it. */
  gboolean after_semicolon;
  HsSpan interleaved; /* `|` */
  HsServiceName service;
  HsSpan feedback; /* `-` */
} HsConsumption;

typedef enum {
  HS_ELEMENT_PROVISION, /* With or without dependencies. */
  HS_ELEMENT_CHAIN,
  HS_ELEMENT_SELECT,
  HS_ELEMENT_ALTERNATE,
} HsElementKind;

typedef enum {
  HS_QUALIFIER_NONE,
  HS_QUALIFIER_SHARED,
  HS_QUALIFIER_SYNCHRONIZED,
  HS_QUALIFIER_DISTRIBUTED,
} HsQualifier;

/* One line of a network, and those beneath it. The parser lets any construction hold any element;
 * the design stage says which may. */
typedef struct {
  HsElementKind kind;
  HsSpan span;
  HsSpan extent;
  HsSpan feedback; /* A leading `-`. */
  HsQualifier qualifier;
  HsSpan qualifier_span; /* With its degree. */
  HsExpr *degree;
  HsServiceName service;
  HsList consumptions; /* HsConsumption */
  HsExpr *count;       /* After `for`. */
  HsList elements;     /* HsElement */
} HsElement;

typedef struct {
  HsSpan span;
  HsSpan extent;
  HsList received; /* HsDeclaration: configuration values. */
  HsList aliases;  /* HsDeclaration: `class` names the service, and `name` its alias. */
  HsList elements; /* HsElement; there may be none. */
  gboolean broken;
} HsNetworkSyntax;

/* Processes. The definition of a service is made of the same nodes. */

typedef struct {
  HsSpan span;
  gboolean before;
  HsExpr *delay;
  HsName unit; /* Any name; may be absent. */
  HsName mark;
} HsTiming;

typedef enum {
  HS_CLAUSE_CONDITION,     /* `is value` */
  HS_CLAUSE_COMMUNICATION, /* `guard` */
  HS_CLAUSE_TIMING,        /* `timing` */
  HS_CLAUSE_OTHERWISE,     /* Written among cases, it is moved to follow their CASES. */
  HS_CLAUSE_QUIET,
  HS_CLAUSE_CASES,       /* `value is`, and `clauses` of kind CASE. */
  HS_CLAUSE_CASE,        /* `cases` */
  HS_CLAUSE_REPLICATION, /* `for any range` or `for each range`, and `clauses`. */
  HS_CLAUSE_ALWAYS,      /* Also made for a process directly under `for each`. */
  HS_CLAUSE_WHILE,       /* `value` */
} HsClauseKind;

typedef struct {
  HsClauseKind kind;
  HsSpan span;
  HsSpan extent;
  HsName label; /* Of a named clause in `when`. */
  HsExpr *value;
  HsProcess *guard;
  HsTiming *timing;
  HsRange *range;
  HsList cases;    /* HsCase */
  HsList clauses;  /* HsClause */
  HsProcess *body; /* NULL for CASES and REPLICATION, in a value, and if left out in `repeat`. */
  HsExpr *result;  /* In a value, in place of `body`. */
  HsCheckedClause *checked;
} HsClause;

typedef enum {
  HS_PROCESS_ERROR,
  HS_PROCESS_SKIP,
  HS_PROCESS_STOP,
  HS_PROCESS_CREATE,  /* `name`; `value` for `create x : V`, else the next process gives it. */
  HS_PROCESS_DESTROY, /* `name` */
  HS_PROCESS_ASSIGN,  /* `target`: THIS, NAME, INDEX or SLICE; `value` */
  HS_PROCESS_MARK,    /* `name` */
  HS_PROCESS_WAIT,    /* `timing` */
  /* The four communications have a `value` (for all but SEND: SIGNAL, THIS, NAME, INDEX or SLICE),
   * the port's `name`, and perhaps its `index`. In a service they have no port, and may have a
   * citation as `range` in place of `value`. */
  HS_PROCESS_SEND,
  HS_PROCESS_RECEIVE,
  HS_PROCESS_TRANSFER,
  HS_PROCESS_ACQUIRE,
  HS_PROCESS_DISABLE, /* HsName `items`; none for `disable this`. */
  HS_PROCESS_TERMINATE,
  HS_PROCESS_SEQUENCE,    /* HsProcess `items` */
  HS_PROCESS_PARALLEL,    /* HsProcess `items` */
  HS_PROCESS_REPLICATION, /* In a parallel, `for each range`, and HsProcess `items`. */
  HS_PROCESS_IF,          /* HsClause `items` */
  HS_PROCESS_WHEN,        /* HsClause `items` */
  HS_PROCESS_REPEAT,      /* HsClause `items` */
  HS_PROCESS_COMPOSITION, /* `composition` */
  HS_PROCESS_RECURSION,   /* `process name :`, and its `composition`. */
  /* `name`; HsExpr `items`; `services`; `configuration`. When the first list is one pair of
   * parentheses, `items` is its content, and `value` the LIST itself, for a single parameter. */
  HS_PROCESS_REFERENCE,
} HsProcessKind;

struct HsProcess {
  HsProcessKind kind;
  gboolean broken; /* A clause is missing from `items`. */
  HsSpan span;
  HsSpan extent;
  HsName name;
  HsExpr *target;
  HsExpr *value;
  HsExpr *index;
  HsRange *range;
  HsTiming *timing;
  HsComposition *composition;
  HsList items;
  HsList services;      /* HsServiceName */
  HsList configuration; /* HsExpr */
  HsCheckedProcess *checked;
};

struct HsComposition {
  HsSpan extent;   /* From `{` to `}`. */
  HsList received; /* HsDeclaration, as are the next three. */
  HsList borrowed;
  HsList returned;
  HsList named;
  HsList values; /* HsDefinition */
  HsInterfaceSyntax *interface;
  HsNetworkSyntax *network;
  HsProcess *body; /* NULL when it is only specified or designed. */
  gboolean broken; /* A declaration is missing. */
  HsCheckedComposition *checked;
};

/* Definitions and files */

/* `a Rank`, `a String Name`; or, if `each` is set, an array of the `fields` beneath it. */
typedef struct {
  HsSpan span;
  HsRange *class;
  HsName name;
  HsRange *each;
  HsList fields; /* HsFieldSyntax */
} HsFieldSyntax;

typedef enum {
  HS_VARIANT_CONSTANT,  /* `name` */
  HS_VARIANT_LITERAL,   /* `literal` */
  HS_VARIANT_CITATION,  /* `range` */
  HS_VARIANT_GENERATOR, /* `name of` `fields`; the name is absent for `has`. */
} HsVariantKind;

/* One alternative of a class. An equivalence is a lone CITATION, and a record a lone GENERATOR. */
typedef struct {
  HsVariantKind kind;
  HsSpan span;
  HsName name;
  HsExpr *literal;
  HsRange *range;
  HsList fields; /* HsFieldSyntax */
} HsVariantSyntax;

typedef enum {
  HS_ITEM_VALUE,
  HS_ITEM_CLASS,
  HS_ITEM_PROCESS,
  HS_ITEM_SERVICE,
  HS_ITEM_COLLECTION, /* Only in an import. */
} HsItemKind;

/* Its keyword. */
const char *hs_item_keyword(HsItemKind kind);

typedef struct {
  HsItemKind kind;
  HsSpan span;
  HsSpan extent;
  HsName name;
  HsRange *class;    /* Of a value. */
  HsList parameters; /* HsDeclaration, of a value. */
  HsExpr *value;
  HsName generic;  /* `class List of item` */
  HsList variants; /* HsVariantSyntax, of a class. */
  HsProcess *body; /* Of a process or a service; NULL if nothing stands beneath its heading. */
  gboolean broken; /* There is a syntax error somewhere in it. */
} HsDefinition;

/* An item that is announced, imported, or listed in a manifest. */
typedef struct {
  HsItemKind kind;
  HsSpan span;
  HsName name;
  HsName from;
} HsItemName;

/* An item (`definition of …`) or a collection. */
typedef struct {
  HsSpan span;
  HsSpan extent;
  HsItemName heading; /* Of kind COLLECTION for a collection. */
  HsList imports;     /* HsItemName */
  HsSpan manifest_span;
  HsList manifest;    /* HsItemName */
  HsList definitions; /* HsDefinition; an item may wrongly have none, or several. */
  gboolean broken;    /* An import or a whole definition is missing. */
} HsUnit;

typedef struct {
  const HsSource *source;
  gboolean is_design; /* Its name ends in .hdl. */
  HsList units;       /* HsUnit: items, or one collection. */
  /* A bare design: only `interface` and `network` are set, and either may be NULL. */
  HsComposition *bare;
  guint token_count;
  gboolean broken; /* There is an encoding, fold or syntax error somewhere in it. */
  HsCheckedFile *checked;
} HsFileSyntax;
