/* The state that the files of the checker share. Each concern has a header of its own beside this
 * one; later stages include only check.h and effect.h.
 *
 * A file is checked after all that it imports. Its items are declared first, and then resolved on
 * demand, so that their order does not matter. Values are checked from the leaves up; a list, a
 * generator or `null` stays OPEN until its place converts it. Flow analysis follows, on the
 * checked tree of each item. An ERROR class or term has been reported, and fits everywhere. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/effect.h"

#include <glib/gi18n-lib.h>

typedef struct HsChecker HsChecker;
typedef struct HsSymbolDetail HsSymbolDetail;
typedef struct HsClassDetail HsClassDetail;

enum { HS_UNTOUCHED, HS_OPENING, HS_OPENED, HS_CHECKING, HS_CHECKED }; /* `progress` */

/* One meaning of a name in a scope. */
typedef struct HsEntry {
  HsSymbol *symbol;
  struct HsEntry *next;   /* Another meaning. */
  struct HsEntry *origin; /* The imported class that brought it along. */
  gboolean used;
} HsEntry;

/* What a service can carry, from the provider's side. */
typedef struct {
  HsProcessKind kind;
  HsClass *class;
} HsMessage;

struct HsSymbolDetail {
  gboolean broken;     /* It stands for what could not be read or imported. */
  HsList mentions;     /* HsSymbol: the items that an item names. */
  HsList members;      /* HsSymbol: a class's constants and field classes; a service's values. */
  HsList callees;      /* HsSymbol: what a process or a service refers to. */
  HsList messages;     /* HsMessage: a service's own, in the order written. */
  HsList all_messages; /* With those of the services that it refers to. */
  HsList objects;      /* HsSymbol: all that are declared anywhere in a process or a service. */
  gboolean needs_strict_flow; /* A process with objects, and a `when`, a `parallel` or a loan. */
  HsFieldSyntax *field;       /* Of the class that a field names. */
  HsSymbol *stands_for; /* For navigation, the class whose name an index or a field borrows. */
  HsScope *inside;      /* Of a value: the scope of its parameters. */

  /* Of an object. */
  guint slot;     /* Its index in the `objects` of its item. */
  guint branches; /* How many constructions stand around its declaration. */
  guint changes;
  gboolean created;
  HsSpan created_within; /* A `create` of it inside a construction. */
  guint unread_in; /* The stretch of straight code in which it was written and not yet read. */
  HsSpan written;
  HsSpan lost;         /* Where it was last seen to be transferred or destroyed. */
  HsList losing_loans; /* HsTerm: the arguments that lend it to a process that may lose it. */
  HsSymbol *outer;     /* What is lent to this parameter, if that is in sight by its own name. */
  HsSpan outer_use;    /* The first use of that name while it is lent. */

  /* For the search for recursion. */
  guint vertex;           /* In the call graph, from 1; 0 until the search reaches it. */
  const HsSymbol *circle; /* The same for all symbols that can reach one another. */

  /* Of a recursion in line. */
  const HsSymbol *enclosing; /* The process or recursion in which it is written. */
  gboolean needs_context;    /* It may use what is declared around it. */
};

struct HsClassDetail {
  HsClass *nominal;        /* The class whose name decides what it mixes with. */
  HsClass *wide;           /* The same without its bounds: the class of its arithmetic. */
  HsClass *slice;          /* Of an array. */
  HsTerm *count;           /* Of a dynamic array in a record, in terms of the earlier fields. */
  HsList citations;        /* HsVariant, of a union. */
  const HsTerm *injecting; /* What is being tried against them. */
  HsScope *scope;          /* Where its fields are resolved. */
  guint generation;        /* How many ancestors it has. */
  guint nesting;           /* Of generic arguments. */
  guint height;            /* Of records and arrays in one another. */
  guint8 progress;
  guint8 measuring;
  gboolean nulling; /* Its null is being made. */
};

/* A union that is known to be at one variant. */
typedef struct HsFact {
  const HsTerm *test; /* IS_VARIANT */
  struct HsFact *next;
} HsFact;

/* A replication around the place being checked. */
typedef struct HsEnclosingRange {
  HsCheckedRange *range;
  struct HsEnclosingRange *outer;
} HsEnclosingRange;

/* A clause with a guard, around the place being checked. */
typedef struct HsResponse {
  HsClause *clause;
  HsProcess *construction; /* Its `if` or `when`. */
  struct HsResponse *outer;
} HsResponse;

/* Where the checker stands. Whatever changes this puts it back. */
typedef struct {
  HsFileSyntax *file;
  HsScope *scope;
  HsSymbol *item;
  HsSymbol *caller; /* The innermost process or service. */
  HsSymbol *value;  /* The value whose body this is. */
  HsFact *facts;
  HsEnclosingRange *loops;
  HsResponse *response;
  guint branches;
  gboolean in_service;
  gboolean in_component; /* Of a parallel, within `caller`. */
  guint component_start; /* The id of the first symbol of the innermost component; or 0. */
  gboolean unsure;       /* An error has hidden some names. */
} HsCheckContext;

struct HsChecker {
  HsAnalysis *analysis;
  HsArena *arena;
  HsDiagnostics *sink;
  HsProgram *program;
  GHashTable *table;
  HsScope *predefined;
  HsClass *error;
  HsClass *open;
  HsCheckContext at;
  HsList unfilled; /* HsClass: composite classes, of which the first `filled` have their fields. */
  guint filled;
  HsList calls;      /* HsProcess: each reference and composition that is lent an object. */
  HsList references; /* HsProcess: those that may not be recursive, each followed by its caller. */
  HsList outward;    /* The same, for those that lead out of a component from a recursion in it. */
  guint port_uses;   /* How many times a port has been looked up. */
  HsSymbol *created; /* What `this` means. */
  gboolean is_query; /* All of the Environment is in sight. */
  gboolean muddled;  /* An error in this item would mislead flow analysis. */
  guint depth;       /* Of the checker's own recursion. */
  guint import_depth;
  guint instances;
  guint effort;  /* What the present conversion has spent on search. */
  guint64 steps; /* What is left for static evaluation. */
};

#define HS_KIND(kind) (1U << (kind))
enum {
  HS_OBJECTS =
      HS_KIND(HS_SYMBOL_OBJECT) | HS_KIND(HS_SYMBOL_BORROWED) | HS_KIND(HS_SYMBOL_RETURNED),
  HS_VARIABLES = HS_OBJECTS | HS_KIND(HS_SYMBOL_RECEIVED) | HS_KIND(HS_SYMBOL_CONFIGURATION) |
                 HS_KIND(HS_SYMBOL_PARAMETER) | HS_KIND(HS_SYMBOL_INDEX),
  HS_VALUES = HS_VARIABLES | HS_KIND(HS_SYMBOL_CONSTANT) | HS_KIND(HS_SYMBOL_VALUE),
  HS_SERVICES = HS_KIND(HS_SYMBOL_SERVICE) | HS_KIND(HS_SYMBOL_ALIAS) | HS_KIND(HS_SYMBOL_PORT),
  HS_ANY_KIND = HS_KIND(HS_SYMBOL_LABEL + 1) - 1,
};

static inline gboolean hs_symbol_is(const HsSymbol *symbol, guint kinds) {
  return symbol && (HS_KIND(symbol->kind) & kinds) != 0;
}

static inline gboolean hs_failed(const HsTerm *term) {
  return term->class->kind == HS_CLASS_ERROR;
}
