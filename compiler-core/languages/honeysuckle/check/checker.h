/* What the files of the checker share.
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
  gboolean broken;      /* It stands for what could not be read or imported. */
  HsList mentions;      /* HsSymbol: the items that an item names. */
  HsList members;       /* HsSymbol: a class's constants and field classes; a service's values. */
  HsList callees;       /* HsSymbol: what a process or a service refers to. */
  HsList messages;      /* HsMessage: a service's own, in the order written. */
  HsList all_messages;  /* With those of the services that it refers to. */
  HsList objects;       /* HsSymbol: all that are declared anywhere in a process or a service. */
  HsFieldSyntax *field; /* Of the class that a field names. */
  HsSymbol *stands_for; /* For navigation, the class whose name an index or a field borrows. */
  HsScope *inside;      /* Of a value: the scope of its parameters. */
  HsTerm *held;         /* What a temporary holds. */
  gboolean is_searched; /* The index of an ANY. */

  /* Of an object. */
  guint slot;     /* Its index in the `objects` of its item. */
  guint branches; /* How many constructions stand around its declaration. */
  guint changes;
  gboolean created;
  HsSpan created_within; /* A `create` of it inside a construction. */
  guint unread_in; /* The stretch of straight code in which it was written and not yet read. */
  HsSpan written;
  HsSpan lost; /* Where it was last seen to be transferred or destroyed. */

  /* For the search for recursion. */
  guint vertex;           /* In the call graph, from 1; 0 until the search reaches it. */
  const HsSymbol *circle; /* The same for all symbols that can reach one another. */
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
  HsList references; /* HsProcess: those that may not be recursive, each followed by its caller. */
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

/* scope.c */

/* One table serves every map from names: `owner` tells the maps apart. */
GHashTable *hs_table_new(HsArena *arena);
gpointer hs_table_get(const HsChecker *checker, gconstpointer owner, const char *name);
void hs_table_set(HsChecker *checker, gconstpointer owner, const char *name, gpointer value);

HsSymbol *hs_symbol_new(HsChecker *checker, HsSymbolKind kind, const char *name, HsSpan span);
/* Makes a scope inside the present one, and enters it. */
HsScope *hs_scope_enter(HsChecker *checker, HsSpan extent);
HsEntry *hs_scope_add(HsChecker *checker, HsScope *scope, const char *name, HsSymbol *symbol);
HsEntry *hs_scope_entry(const HsChecker *checker, gconstpointer scope, const char *name,
                        guint kinds);
/* Reports if `name` may not also mean `symbol` in the present scope. */
void hs_check_clash(HsChecker *checker, const HsName *name, const HsSymbol *symbol);
HsSymbol *hs_declare(HsChecker *checker, HsSymbolKind kind, HsName *name);
void hs_refer(HsChecker *checker, HsName *name, HsSymbol *symbol);
HsEntry *hs_file_entry(const HsChecker *checker, const HsFileSyntax *file, const char *name,
                       guint kinds);
/* Whether `symbol`, of a scope outside the nearest composition, is out of sight inside it. */
gboolean hs_is_private(const HsSymbol *symbol);
/* The nearest meaning of one of `kinds`, or NULL. `find` also notes the use; `resolve` also
 * reports a failure. */
HsSymbol *hs_peek_name(const HsChecker *checker, const char *name, guint kinds);
HsSymbol *hs_find(HsChecker *checker, HsName *name, guint kinds);
HsSymbol *hs_resolve(HsChecker *checker, HsName *name, guint kinds);
/* Enters the context in which `symbol` was declared. Returns the one that it left. */
HsCheckContext hs_visit(HsChecker *checker, HsSymbol *symbol);
/* Counts a level of recursion, unless there are too many. Lower `depth` after TRUE. */
gboolean hs_descend(HsChecker *checker, HsSpan span);

/* unknown.c */

void hs_report_unknown(HsChecker *checker, const HsName *name, guint kinds);
/* Offers the nearest of `names` as a fix, if any is near. */
void hs_suggest(HsDiagnostic *diagnostic, const HsName *name, const GPtrArray *names);

/* environment.c, item.c, import.c */

void hs_load_environment(HsChecker *checker);
void hs_check_file(HsChecker *checker, HsFileSyntax *file);
/* Makes a symbol that has a `scope` and a `detail` of its own. */
HsSymbol *hs_declare_definition(HsChecker *checker, HsDefinition *definition);
void hs_import_all(HsChecker *checker, HsUnit *unit);
void hs_check_imports_used(HsChecker *checker, const HsUnit *unit);

/* class.c, citation.c, composite.c */

HsClass *hs_class_new(HsChecker *checker, HsClassKind kind, const char *name);
/* With no name, it mixes with whatever its parent does. */
HsClass *hs_class_derive(HsChecker *checker, HsClass *parent, const char *name);
HsClass *hs_class_wide(HsChecker *checker, HsClass *class);
HsClass *hs_class_slice(HsChecker *checker, HsClass *array);
gboolean hs_class_descends(const HsClass *class, const HsClass *ancestor);
gboolean hs_class_related(const HsClass *left, const HsClass *right);
gboolean hs_class_holds(const HsClass *class, HsWhole ordinal);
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

/* term.c */

HsTerm *hs_term_new(HsChecker *checker, HsTermKind kind, HsClass *class, HsSpan span, guint count,
                    HsTerm *const *operands);
#define HS_TERM(checker, kind, class, span, ...)                                                   \
  hs_term_new(checker, kind, class, span, G_N_ELEMENTS(((HsTerm *[]){__VA_ARGS__})),               \
              (HsTerm *[]){__VA_ARGS__})
HsTerm *hs_term_error(HsChecker *checker, HsSpan span);
HsTerm *hs_term_constant(HsChecker *checker, HsClass *class, HsWhole whole, HsSpan span);
HsTerm *hs_term_read(HsChecker *checker, HsSymbol *variable, HsSpan span);
HsTerm *hs_term_field(HsChecker *checker, HsTerm *whole, HsVariant *variant, guint index);
HsTerm *hs_term_is_variant(HsChecker *checker, HsTerm *subject, HsVariant *variant);
/* These two work out a result that is constant. */
HsTerm *hs_term_operate(HsChecker *checker, HsOperator op, HsClass *class, HsTerm *left,
                        HsTerm *right);
HsTerm *hs_term_convert(HsChecker *checker, HsTerm *term, HsClass *class, HsWhole offset);
HsTerm *hs_term_fold(HsChecker *checker, HsTerm *term);
/* AND or OR of one or more Booleans. */
HsTerm *hs_term_connect(HsChecker *checker, HsOperator op, HsList terms);
/* If the term is costly to repeat, replaces it by a temporary and returns the BIND that sets it. */
HsTerm *hs_term_hold(HsChecker *checker, HsTerm **term);
/* The first variable in it of one of `kinds`, or NULL. */
const HsTerm *hs_term_find_variable(const HsTerm *term, guint kinds);
gboolean hs_term_static(HsChecker *checker, const HsTerm *term, HsWhole *result);

/* convert.c, list.c */

/* The name under which a literal is a constant of a class; NULL for any other term. */
const char *hs_literal_key(HsChecker *checker, const HsTerm *term);
/* NULL, with nothing reported, if it does not fit. */
HsTerm *hs_convert(HsChecker *checker, HsTerm *term, HsClass *class);
HsTerm *hs_convert_part(HsChecker *checker, HsTerm *term, HsClass *class);
HsTerm *hs_convert_open(HsChecker *checker, HsTerm *open, HsClass *class);
HsTerm *hs_convert_literals(HsChecker *checker, HsTerm *term, HsClass *class);
/* Converts for a place, which becomes its own element if only that takes the value. */
HsTerm *hs_convert_for(HsChecker *checker, HsTerm *term, HsTerm **target);
HsTerm *hs_null_of(HsChecker *checker, HsClass *class, HsSpan span);
HsTerm *hs_construct(HsChecker *checker, HsClass *class, HsVariant *variant, const HsTerm *list);
/* Gives `value` the length that the field `target` must have, if that is a dynamic array. */
HsTerm *hs_size_for(HsChecker *checker, HsTerm *value, const HsTerm *target);
gboolean hs_spend_effort(HsChecker *checker);
/* The class that both can take, without its bounds; or NULL. */
HsClass *hs_common_class(HsChecker *checker, HsClass *left, HsClass *right);

/* expect.c: the same, but these report, and return an ERROR term. */

HsTerm *hs_expect_class(HsChecker *checker, HsTerm *term, HsClass *class);
/* Gives a term the class that it has on its own. */
HsTerm *hs_close(HsChecker *checker, HsTerm *term);
/* The same, and then the element or member that it stands for, if any. */
HsTerm *hs_reduce(HsChecker *checker, HsTerm *term);
HsTerm *hs_truth(HsChecker *checker, HsTerm *term);
void hs_refuse_count(HsChecker *checker, HsSpan span, const char *name, guint64 wanted,
                     guint given);
HsTerm *hs_explain_selection(HsChecker *checker, const HsTerm *term);

/* value.c, operation.c, index.c, equation.c */

HsTerm *hs_check_value(HsChecker *checker, HsExpr *expr);
/* Also converts expr->checked, which may be NULL. */
HsTerm *hs_check_natural(HsChecker *checker, HsExpr *expr);
HsTerm *hs_check_arguments(HsChecker *checker, HsList values, HsSpan span);
HsTerm *hs_check_prefix(HsChecker *checker, HsExpr *expr);
HsTerm *hs_check_infix(HsChecker *checker, HsExpr *expr);
HsTerm *hs_compare(HsChecker *checker, HsOperator op, HsTerm *left, HsTerm *right, HsSpan span);
HsTerm *hs_check_index(HsChecker *checker, HsExpr *expr);
HsTerm *hs_check_slice(HsChecker *checker, HsExpr *expr);
/* Sets what the term may stand for here. */
HsTerm *hs_offer_parts(HsChecker *checker, HsTerm *term);
/* Notes the variants that unions are at, wherever `test` holds. */
void hs_assume(HsChecker *checker, const HsTerm *test);
void hs_check_equation(HsChecker *checker, HsSymbol *value);
/* The values of one `define`, with what they depend on. */
void hs_check_equations(HsChecker *checker, HsList definitions);
HsTerm *hs_call_value(HsChecker *checker, HsSymbol *value, HsTerm *arguments, HsSpan span);

/* range.c, case.c, cover.c */

typedef enum { HS_BOUNDS_STATIC, HS_BOUNDS_STEADY, HS_BOUNDS_FREE } HsBounds;

/* Checks `from`, and `to` or `count`, for a discrete class. FALSE after an error. */
gboolean hs_check_bounds(HsChecker *checker, HsRange *range, HsClass *class, HsCheckedRange *out);
/* The ordinals of bounds that must be static, and lie in the class. FALSE after an error. */
gboolean hs_static_bounds(HsChecker *checker, const HsRange *range, const HsClass *class,
                          const HsCheckedRange *bounds, HsWhole *low, HsWhole *high);
gboolean hs_require_discrete(HsChecker *checker, const HsRange *range, const HsClass *class);
/* Reports if the term may change while the process runs. */
void hs_require_steady(HsChecker *checker, const HsTerm *term);
/* Enters a scope that holds the index. */
void hs_enter_range(HsChecker *checker, HsRange *range, HsSpan extent, HsBounds bounds);
/* How many, as a Natural. */
HsTerm *hs_bounds_count(HsChecker *checker, const HsCheckedRange *bounds);
/* The position of the index, from 1, within `outer`, which may be NULL. */
HsTerm *hs_range_position(HsChecker *checker, const HsCheckedRange *range, HsTerm *outer);

HsTerm *hs_check_cases(HsChecker *checker, HsTerm *subject, HsList cases);
HsTerm *hs_check_subject(HsChecker *checker, HsExpr *subject);
HsTerm *hs_check_membership(HsChecker *checker, HsExpr *expr);
/* Checks the guard of a CONDITION, a WHILE, or a CASES and each of its CASEs. */
void hs_check_test(HsChecker *checker, HsClause *clause);
/* Checks that the guards of an `if` are distinct, and that one is sure to succeed. */
void hs_check_cover(HsChecker *checker, HsList clauses, HsSpan span, gboolean broken);

/* process.c, command.c, communication.c, message.c, clause.c, composition.c, reference.c */

void hs_check_process(HsChecker *checker, HsProcess *process);
HsCheckedProcess *hs_annotate(HsChecker *checker, HsProcess *process);
void hs_check_command(HsChecker *checker, HsProcess *process);
/* The object that a command changes, or NULL after an error. */
HsSymbol *hs_check_object(HsChecker *checker, HsName *name);
/* Sets `symbol`, and returns the place. */
HsTerm *hs_check_target(HsChecker *checker, HsProcess *process, HsExpr *target);
HsTerm *hs_check_timing(HsChecker *checker, HsTiming *timing, HsSymbol **mark);
void hs_check_communication(HsChecker *checker, HsProcess *process);
void hs_check_message(HsChecker *checker, HsProcess *process);
/* The HsMessages of a service, with those of the services that it refers to. */
HsList hs_service_messages(HsChecker *checker, HsSymbol *service);
void hs_check_construction(HsChecker *checker, HsProcess *process);
void hs_check_disable(HsChecker *checker, HsProcess *process);
/* Declares its context in a new scope, and enters that. */
void hs_open_composition(HsChecker *checker, HsComposition *composition);
/* Checks the rest, in that scope. */
void hs_finish_composition(HsChecker *checker, HsComposition *composition);
void hs_check_in_line(HsChecker *checker, HsProcess *process, gboolean is_component);
void hs_open_behaviour(HsChecker *checker, HsSymbol *item);
void hs_check_behaviour(HsChecker *checker, HsSymbol *item);
void hs_check_reference(HsChecker *checker, HsProcess *process, gboolean is_component);
/* The argument for a parameter, from a value or an object of the present context. */
HsTerm *hs_check_argument(HsChecker *checker, HsExpr *value, const HsSymbol *parameter);
void hs_check_loans(HsChecker *checker, HsList parameters, HsList arguments);
/* recursion.c: sets `recursive` on all that the file defines, and checks what that rules out. */
void hs_check_recursion(HsChecker *checker);

/* network.c, port.c */

void hs_declare_interface(HsChecker *checker, HsComposition *composition);
void hs_check_network(HsChecker *checker, HsComposition *composition);
/* Resolves a name in a network, or in a reference's second list, and adds its indices to a list. */
void hs_check_service_name(HsChecker *checker, HsServiceName *name, HsList *numbers);
/* What `name` means in the network of this scope: a service, an alias or a port; or NULL. */
HsSymbol *hs_network_service(const HsChecker *checker, const HsScope *scope, const char *name);
HsPort *hs_port_new(HsChecker *checker, HsRole role, const char *name, HsSpan span,
                    HsSymbol *service);
void hs_scope_add_port(HsChecker *checker, HsScope *scope, HsPort *port);
/* NULL after an error. */
HsPort *hs_port_for_communication(HsChecker *checker, HsProcess *communication, gboolean is_event);
/* The port of the present context that `inner` continues; `name` may be NULL. */
HsPort *hs_port_for_port(HsChecker *checker, const HsPort *inner, HsName *name, HsSpan span);
void hs_check_feedback(HsChecker *checker, const HsProcess *when);

/* sharing.c, flow.c */

/* Notes the variables that the process uses, of those numbered below `first_symbol`. */
void hs_find_captures(HsChecker *checker, HsProcess *process, guint first_symbol);
void hs_check_sharing(HsChecker *checker, const HsProcess *parallel);
void hs_check_keepers(HsChecker *checker, const HsProcess *when);
void hs_check_flow(HsChecker *checker, const HsSymbol *item);
