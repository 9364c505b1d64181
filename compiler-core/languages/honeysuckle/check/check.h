/* The checked program: the syntax tree, with its `symbol` and `checked` members filled in.
 *
 * In a program with no errors, every node that this header describes is annotated and no term or
 * class is of an ERROR kind. With errors, any annotation may be NULL. It all lives in the arena of
 * the analysis.
 *
 * Later stages take values from the terms in these annotations. HsExpr.checked is the term as it
 * was written, before its place converted it; but a count, degree, index or configuration value in
 * an interface, a network or a reference has been converted to a Natural.
 */
#pragma once

#include "compiler-core/languages/honeysuckle/context.h"
#include "compiler-core/languages/honeysuckle/term/symbol.h"
#include "compiler-core/languages/honeysuckle/term/term.h"

/* The first stage: resolves names and checks classes, and sets the context's `program`. */
void hs_check(HsAnalysis *analysis);

/* The traits of the Environment's service of that name; 0 if it has none. */
RtDeviceTraits hs_device_traits(const char *name);

typedef enum { HS_ROLE_CLIENT, HS_ROLE_PROVIDER } HsRole;

typedef enum {
  HS_PORT_DECLARED, /* By `syntax`, in an interface. */
  /* Used by an in-line component of a parallel that has no interface, and listed in its `ports`.
   * It is the enclosing port `outer`, or else an end of the network's service `name`. */
  HS_PORT_INHERITED,
  /* An end of a service that is fed back inside `when`. The client's `outer` is the provider's
   * end, which may be DECLARED; a FED_BACK provider has no `outer`. */
  HS_PORT_FED_BACK,
} HsPortOrigin;

struct HsPort {
  guint id; /* Unique, and below HsProgram.port_count. */
  HsRole role;
  HsPortOrigin origin;
  const char *name; /* What the body calls it. */
  HsSpan span;
  HsSymbol *service; /* NULL if it is unknown. */
  HsPortSyntax *syntax;
  HsPortSyntax *group; /* The `synchronized` or `prioritized` that holds it, or NULL. */
  /* For a DECLARED port of an in-line composition that is not itself a component of a parallel:
   * the enclosing port that it is. */
  HsPort *outer;
  HsProcess *when; /* Where it is FED_BACK. */
  HsSymbol *alias;
  gboolean used;
};

struct HsCheckedComposition {
  HsList parameters;    /* HsSymbol: received, borrowed, then returned. */
  HsList objects;       /* HsSymbol: named. */
  HsList configuration; /* HsSymbol */
  HsList ports;         /* HsPort: its interface in the order written, with groups flattened. */
  HsList numbers;       /* HsTerm: the counts, degrees and indices in its network. */
  HsScope *scope;
};

/* Every HsProcess has one, in services too. */
struct HsCheckedProcess {
  /* CREATE, DESTROY, MARK, TRANSFER, ACQUIRE: the object. ASSIGN, RECEIVE: the object of which
   * `target` is part. WAIT: the mark, or NULL. REFERENCE, RECURSION: the process or service.
   * A communication in a service: the object that names the message, or NULL. */
  HsSymbol *symbol;
  /* ASSIGN, RECEIVE, ACQUIRE: a VARIABLE, or a FIELD, ELEMENT or SLICE of such a place. A whole
   * VARIABLE may not exist yet. `this` is resolved. NULL for a signal. */
  HsTerm *target;
  /* CREATE (NULL if the next process gives it), ASSIGN: of the object's or target's class. SEND,
   * TRANSFER: of class `message`. RECEIVE, ACQUIRE: MESSAGE, converted for the target. WAIT: the
   * delay in nanoseconds, a Time. A communication in a service: the value that the message must
   * have, or NULL for any. */
  HsTerm *value;

  /* Communications. In a process, `message` is a guess until hs_communication_settle. */
  HsClass *message; /* NULL for a signal. */
  HsPort *port;
  /* A Natural from 1: which instance, if the port's service is replicated. It is the index written
   * after the port; else, in a clause under `for any` whose guard has this port, the position in
   * that replication; else NULL. */
  HsTerm *instance;
  gboolean within_instance; /* It stands in the response to another guard that has an instance. */

  /* HsTerm. REFERENCE, and an in-line COMPOSITION or RECURSION: one for each parameter, in the
   * enclosing context. For one that is borrowed or returned it is a VARIABLE with the same bounds
   * and representation. A returned object that exists is replaced. */
  HsList arguments;
  /* HsPort. A REFERENCE that is not itself a component of a parallel: the caller's port for each
   * of the process's `ports`. An in-line component: those that it inherits. WHEN: those that are
   * FED_BACK in it. */
  HsList ports;
  /* HsSymbol. A component of a parallel, or a RECURSION: the variables from outside that it uses;
   * `changes` has those of them that it may change. No other component touches these. */
  HsList captures;
  HsList changes;
  HsList numbers; /* HsTerm. REFERENCE: its configuration values and indices. */

  HsProcess *when; /* DISABLE, TERMINATE: the innermost alternation. */
  HsList clauses;  /* HsClause. DISABLE: each may be a REPLICATION, or of an outer alternation. */
  gboolean disables_this; /* Only the running instance of the one clause is disabled. */

  /* The checker's own. */
  HsTerm *written;
  gboolean settled;
  gboolean completes_creation;
  gpointer flow;
};

/* Every HsClause of a process or a service has one. A REPLICATION also has range->checked, as does
 * a process of kind REPLICATION. */
struct HsCheckedClause {
  /* CONDITION, WHILE, CASE: a Boolean. A CASE's holds if any of its cases does. */
  HsTerm *test;
  /* CASES. If `held` is not NULL, set that temporary to `subject` first: the tests read it. */
  HsTerm *subject;
  HsSymbol *held;
  HsTerm *delay;   /* TIMING: in nanoseconds, a Time. */
  HsSymbol *mark;  /* TIMING: NULL for the implicit one. */
  HsProcess *when; /* The alternation that it is in, if it is a clause of one. */
  gpointer flow;   /* The checker's own. */
};

struct HsCheckedCase {
  HsTerm *test;
  /* Whether the case is just the ordinals `low` to `high` of a discrete subject's class, or those
   * variants of a union. */
  gboolean is_static;
  HsWhole low;
  HsWhole high;
};

typedef struct {
  HsSpan span;
  HsSymbol *symbol;
  gboolean declares;
} HsReference;

struct HsScope {
  HsScope *parent; /* NULL for a file's. */
  HsSpan extent;
  HsList symbols;    /* HsSymbol, in the order declared. A file's has what it imports too. */
  HsList ports;      /* HsPort */
  guint64 name_bits; /* A bit for each name in it, by which most that are not in it can be told. */
  /* A sequential composition: the objects of the scopes around it are out of sight. */
  HsComposition *composition;
  const HsComposition *context; /* The composition whose scope it is, even if they are in sight. */
  HsProcess *heir; /* A component in line with no interface, which inherits these `ports`. */
};

struct HsCheckedFile {
  HsScope *scope;
  HsList scopes;      /* HsScope: all the others, outer before inner. */
  HsList items;       /* HsSymbol: what it defines, in order. */
  HsList imported;    /* HsFileSyntax */
  GArray *references; /* HsReference: every name that was resolved, in no order. */

  /* The checker's own. */
  guint8 progress;
  gboolean unsure; /* An error has hidden some of its names. */
};

struct HsProgram {
  HsSymbol *entry; /* The entry point, or NULL if there is no process. It may not be runnable. */
  /* HsSymbol, from all files. */
  HsList processes; /* Items only. */
  HsList services;
  HsList values;  /* With those under `define`, but no builtin. */
  HsList classes; /* HsClass */
  guint symbol_count;
  guint port_count;
  HsFileSyntax *environment;
  HsClass *boolean, *natural, *integer, *real, *byte, *character, *string, *time;
  struct HsChecker *checker; /* The checker's own. */
};

/* Whether the entry point can be run. If not, says why in `sink`. */
gboolean hs_program_runnable(const HsAnalysis *analysis, HsDiagnostics *sink);
/* Whether the file is a program, with an entry that needs nothing but the Environment. */
gboolean hs_program_has_start(const HsAnalysis *analysis);

/* Only the protocol says which class a message has, so the stage that follows protocols asks
 * whether a communication in a process can carry `message` (NULL for a signal), and then settles
 * it, which rewrites `message`, `target` and `value`. Settling fails if it does not fit, or if
 * it was settled to another class. */
typedef enum { HS_FITS_NOT, HS_FITS_CONVERTED, HS_FITS_RELATED, HS_FITS_EXACTLY } HsFit;
HsFit hs_communication_fit(HsAnalysis *analysis, const HsProcess *communication, HsClass *message);
gboolean hs_communication_settle(HsAnalysis *analysis, HsProcess *communication, HsClass *message);
/* What a partner does, when a process does this kind of communication. */
HsProcessKind hs_other_side(HsProcessKind kind);
/* Its keyword. */
const char *hs_communication_verb(HsProcessKind kind);

/* The term for a value that is written outside the program, as if it stood in `scope` of the entry
 * file. This adds to the analysis, so only its sole owner may call it. `sink` is in its arena. */
HsTerm *hs_check_query(HsAnalysis *analysis, const HsScope *scope, HsExpr *value,
                       HsDiagnostics *sink);

/* Navigation. These only read, so they may be used on a finished analysis from any thread. */

/* What `name` means at the top level of `file`, or NULL. */
HsSymbol *hs_file_lookup(const HsAnalysis *analysis, const HsFileSyntax *file, const char *name);
const HsReference *hs_reference_at(const HsFileSyntax *file, guint32 offset);
/* The innermost; never NULL for a checked file. */
const HsScope *hs_scope_at(const HsFileSyntax *file, guint32 offset);
/* The HsSymbols that can be named at `offset`, nearest first. Free the array. */
GPtrArray *hs_symbols_at(const HsAnalysis *analysis, const HsFileSyntax *file, guint32 offset);
/* One line in the language's own words, such as "Natural value area of Side edge". Free it. */
char *hs_symbol_describe(const HsSymbol *symbol);
