/* Symbols: what the names of a program stand for. */
#pragma once

#include "compiler-core/languages/honeysuckle/term/class.h"
#include "compiler-core/runtime/devices/table.h"

typedef struct HsPort HsPort;
typedef struct HsScope HsScope;

typedef enum {
  HS_SYMBOL_CLASS,    /* `class`; NULL if it is generic. */
  HS_SYMBOL_CONSTANT, /* Or a generator. `class` is the first class that has it. */
  HS_SYMBOL_VALUE,    /* An item, or under `define`. */
  HS_SYMBOL_PROCESS,  /* An item, or an in-line recursion. */
  HS_SYMBOL_SERVICE,
  HS_SYMBOL_COLLECTION,
  /* The variables, all with a `class`. */
  HS_SYMBOL_OBJECT, /* Under `named`. */
  HS_SYMBOL_RECEIVED,
  HS_SYMBOL_BORROWED,
  HS_SYMBOL_RETURNED,
  HS_SYMBOL_CONFIGURATION, /* Under a network's `received`. */
  HS_SYMBOL_PARAMETER,     /* Of a value. */
  HS_SYMBOL_INDEX,
  HS_SYMBOL_TEMPORARY, /* Of a BIND term, or of a CASES clause. */
  /* Other names. */
  HS_SYMBOL_PORT,  /* The alias of `port`. */
  HS_SYMBOL_ALIAS, /* In a network, a name for `service`. */
  HS_SYMBOL_LABEL, /* Of `clause`. */
} HsSymbolKind;

typedef enum {
  HS_BUILTIN_NONE,
  HS_BUILTIN_DEVICE, /* A service that the run time provides. */
  HS_BUILTIN_TEXT,
  HS_BUILTIN_LENGTH,
  HS_BUILTIN_NUMBER,
} HsBuiltin;

struct HsSymbol {
  HsSymbolKind kind;
  guint id; /* Unique, and below HsProgram.symbol_count. */
  const char *name;
  HsSpan span; /* Its name where it is declared; absent if it is predefined. */
  HsFileSyntax *file;
  gboolean predefined; /* Or part of the Environment. */
  HsBuiltin builtin;
  RtDeviceId device;            /* Only of HS_BUILTIN_DEVICE. */
  RtDeviceTraits device_traits; /* 0 for any other symbol. */
  /* Of an item or a defined value. NULL for a service that a design only mentions. */
  HsDefinition *definition;
  HsClass *class; /* Of a value or a variable too. */

  /* HsSymbol. Of a process or a service: received, borrowed, then returned. Of a value: its own,
   * then the variables of its context that it depends on, so that it needs nothing else. */
  HsList parameters;
  guint own_parameters; /* Of a value: how many are written. */
  HsTerm *body;         /* Of a value. */
  HsTerm *held;         /* What a temporary holds. */
  gboolean is_searched; /* It is the index of an ANY term. */

  HsProcess *process; /* The body of a process or a service; a recursion's RECURSION node. */
  HsComposition *composition; /* Its outermost composition, if it has one. */
  HsList ports;               /* HsPort: the interface of a process, in order. */
  gboolean recursive;         /* A process or a service that can reach itself by references. */
  gboolean faulty;            /* A process or a service that has an error in it. */
  gboolean called;            /* A process to which another refers in sequence. */
  gboolean has_two_names;     /* An object that is used by its own name while it is lent in line. */
  /* A component mentions it while it is absent, beside an earlier component that has no end. */
  gboolean is_absent_at_parallel;

  HsPort *port;
  HsSymbol *service;
  HsClause *clause;

  /* The checker's own. */
  gboolean used;
  guint8 progress;
  HsScope *scope;
  struct HsSymbolDetail *detail;
};
