/* What the files of the lowering share. Private to this folder. */
#pragma once

#include "compiler-core/backend/ir/builder.h"
#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/design/design.h"

typedef struct HsPresence HsPresence;

typedef struct {
  const HsAnalysis *analysis;
  HsIrModule *module;
  gboolean trace;
  gboolean has_port_arrays;
  HsIrRoutine **routines;   /* By the id of a value's or a process's symbol. */
  HsIrShape **shapes;       /* By the id of a root class. */
  GPtrArray *pending;       /* HsSymbol: those whose routines have no body yet. */
  GHashTable *clause_names; /* From HsClause to a number from 1. */
  GHashTable *messages;     /* Likewise, from the HsClass of a message. */
  HsPresence *presence;     /* By the id of a symbol. NULL if only a value is being lowered. */
} HsLowering;

/* What an in-line process takes from around it, beside its own parameters and ports. */
typedef struct HsClosure HsClosure;
struct HsClosure {
  HsList values; /* HsSymbol */
  HsList loans;  /* HsSymbol */
  HsList ports;  /* Keys of HsBindings.ports. */
  const HsSymbol *recursion;
  HsIrRoutine *routine;
  const HsClosure *enclosing; /* That of the recursion around this one. */
};

/* The names of one routine. The clauses of its alternations share them. */
typedef struct {
  GHashTable *variables; /* From HsSymbol. */
  GHashTable *ports;     /* From HsPort and from HsNetPort. */
  HsList port_keys;      /* In the order bound. */
  GHashTable *made;      /* From a returned scalar to the cell that says whether it exists. */
  GHashTable *flags;     /* From the variable of a scalar to its flag: see presence.c. */
  GHashTable *owed;      /* The set of loans that exist after the last command so far. */
  const HsClosure *closure;
} HsBindings;

/* Where a routine keeps the position of its latest communication in an array of ports. */
typedef struct HsLastUse HsLastUse;

/* A routine that is being written. */
typedef struct {
  HsIrBuilder ir;
  HsLowering *lowering;
  HsBindings *context;
  HsIrOperand message; /* What has just been received. */
  /* The instance of the guard that is being answered, which picks from any array of ports. */
  const HsTerm *instance;
  const HsLastUse *last_uses;    /* Its own, and then those of the routines around it. */
  gboolean reads_absent_scalars; /* While that instance is worked out again. */
  GHashTable *snapshots;   /* In the conditions of an `if`: from an object to its copy; or NULL. */
  const HsSymbol *rebuilt; /* The parameter that is becoming the result, or NULL. */
  GHashTable *taken;       /* From those of its HsFields that have been moved out, to a register. */
} HsBody;

/* program.c: routines, and the names in them. */
HsIrRoutine *hs_lower_routine_of(HsLowering *lowering, const HsSymbol *symbol);
/* The number of `key` in a table that numbers things from 1 as they come. */
guint hs_lower_number(GHashTable *numbers, gconstpointer key);
HsBody hs_body_begin(HsLowering *lowering, HsIrRoutine *routine);
/* Ends the routine of a process, and frees its context. */
void hs_body_finish(HsBody *body);
/* A new register that holds only values of `class`. */
HsIrVariable *hs_body_register(HsBody *body, const HsClass *class);
HsIrVariable *hs_body_declare(HsBody *body, const HsSymbol *symbol);
HsIrVariable *hs_body_declare_parameter(HsBody *body, const HsSymbol *symbol, gboolean is_loan);
HsIrVariable *hs_body_variable(HsBody *body, const HsSymbol *symbol);
/* The flag that says whether a scalar exists, or NULL if it needs none. */
HsIrVariable *hs_body_flag(HsBody *body, const HsIrVariable *object);
/* Notes that an object has come into existence, or gone. */
void hs_body_note_existence(HsBody *body, HsIrVariable *object, gboolean exists);
void hs_body_bind_port(HsBody *body, gconstpointer key, HsIrVariable *variable);
/* The variable of just this HsPort or HsNetPort, or NULL. */
HsIrVariable *hs_body_bound_port(HsBody *body, gconstpointer key);
/* That of the port, or of the enclosing port that it is; or NULL. */
HsIrVariable *hs_body_port(HsBody *body, const HsPort *port);
/* The port of a service that is HS_BUILTIN_DEVICE. */
HsIrOperand hs_lower_device_port(HsBody *body, const HsSymbol *service);

/* presence.c: objects that might not exist. */
void hs_presence_survey(HsLowering *lowering);
gboolean hs_presence_has_flag(const HsLowering *lowering, const HsSymbol *symbol);
/* These two fault if the object does not exist. */
void hs_presence_require(HsBody *body, const HsSymbol *symbol);
HsIrOperand hs_presence_read(HsBody *body, const HsSymbol *symbol);
/* Sets the object's flag, if it has one. */
void hs_presence_set(HsBody *body, HsIrVariable *object, gboolean exists);
/* Adds the address of the object to the HsIrOperands, and that of any flag. */
void hs_presence_lend(HsBody *body, HsIrVariable *object, GArray *arguments);

/* class.c: how values are represented. */
HsIrType hs_lower_type(const HsClass *class);
HsIrInterval hs_lower_bounds(const HsClass *class);
const HsIrShape *hs_lower_shape(HsLowering *lowering, const HsClass *class);
/* The word of a block that holds a field. References come first. */
guint hs_lower_slot(const HsVariant *variant, const HsField *field);
guint hs_lower_reference_count(const HsVariant *variant);
/* Records that a new register holds a value of `class`, and returns it. */
HsIrOperand hs_lower_classed(HsIrOperand result, const HsClass *class);

/* term.c. A result may be a variable of the program: use it before that can change. */
HsIrOperand hs_lower_term(HsBody *body, const HsTerm *term);
void hs_lower_result(HsBody *body, const HsTerm *term);
/* Appends the operands of a JOIN after its first to the String at `target`. */
void hs_lower_append(HsBody *body, const HsTerm *target, const HsTerm *join);
void hs_lower_add_pieces(HsIrBuilder *ir, HsIrVariable *string, const HsIrOperand *pieces,
                         guint count);

/* rebuild.c. The first returns the term, or is FALSE if that is no changed copy of a variable. */
gboolean hs_lower_rebuilding(HsBody *body, const HsTerm *term);
/* Meanwhile: the register that a FIELD, ELEMENT or SLICE has been moved to, or NULL. */
HsIrVariable *hs_lower_taken_field(const HsBody *body, const HsTerm *term);

/* scalar.c */
HsIrOperand hs_lower_arithmetic(HsBody *body, const HsTerm *term);
HsIrOperand hs_lower_conversion(HsBody *body, const HsTerm *term);
/* Whether a CONVERT term has nothing to do. */
gboolean hs_lower_converts_freely(const HsTerm *term);

/* condition.c: goes to `fails` unless the Boolean holds, and else goes on. */
void hs_lower_condition(HsBody *body, const HsTerm *term, HsIrBlock *fails);

/* place.c: parts of strings, arrays and records. */
HsIrOperand hs_lower_length(HsBody *body, HsIrOperand value, const HsClass *class);
HsIrOperand hs_lower_part(HsBody *body, const HsTerm *term);
/* Appends strings and characters to the String at `target`, which is no slice. */
void hs_lower_extend(HsBody *body, const HsTerm *target, const HsIrOperand *pieces, guint count);
void hs_lower_store(HsBody *body, const HsTerm *target, HsIrOperand value);

/* range.c: what is lowered between these two runs once for each index. */
typedef struct {
  const HsClass *class;
  HsIrVariable *index;
  HsIrOperand last;
  HsIrBlock *head;
  HsIrBlock *exit;
  gboolean gives_way; /* TRUE at first. Clear it while the run time holds something half made. */
} HsCountedLoop;
HsCountedLoop hs_loop_begin(HsBody *body, const HsCheckedRange *range);
void hs_loop_end(HsBody *body, const HsCountedLoop *loop);

/* command.c */
void hs_lower_process(HsBody *body, const HsProcess *process);
/* With no `instance`, it is that of the guard in force. */
HsIrOperand hs_lower_port(HsBody *body, const HsPort *port, const HsTerm *instance);
/* The same, but with no index an array of ports stands for its first. */
HsIrOperand hs_lower_one_port(HsBody *body, const HsPort *port, const HsTerm *instance);
/* A guard, if the clause has one, and its body. */
void hs_lower_response(HsBody *body, const HsClause *clause);
HsIrOperand hs_lower_port_of(HsBody *body, const HsProcess *communication);
HsIrOperand hs_lower_how(HsBody *body, const HsProcess *communication, HsIrOperand port);
void hs_lower_closings(HsBody *body, HsList closings);

/* construction.c */
void hs_lower_selection(HsBody *body, const HsProcess *process);
void hs_lower_repetition(HsBody *body, const HsProcess *process);

/* alternation.c */
void hs_lower_alternation(HsBody *body, const HsProcess *process);
void hs_lower_disable(HsBody *body, const HsProcess *process);

/* reference.c: parameters and arguments, which are HsIrOperands. */
void hs_lower_composition(HsBody *body, const HsProcess *process);
void hs_lower_reference(HsBody *body, const HsProcess *process);
void hs_lower_recursion(HsBody *body, const HsProcess *process);
/* Declares the parameters of an item but its ports. */
void hs_lower_item_parameters(HsBody *body, const HsSymbol *item);
/* Adds what a reference to an item passes, but its ports. */
void hs_lower_item_arguments(HsBody *body, const HsProcess *reference, GArray *arguments);
/* Lowers the declarations and the body of a composition whose parameters have been bound. */
void hs_lower_scope(HsBody *body, const HsComposition *composition);
/* Adds the variables that an in-line process captures. */
void hs_closure_capture(HsArena *arena, HsClosure *closure, const HsProcess *process);
void hs_closure_declare(HsBody *body, const HsClosure *closure);
void hs_closure_pass(HsBody *body, const HsClosure *closure, GArray *arguments);

/* parallel.c */
void hs_lower_parallel(HsBody *body, const HsProcess *process);

static inline GArray *hs_operands_new(void) {
  return g_array_new(FALSE, FALSE, sizeof(HsIrOperand));
}

static inline void hs_operands_add(GArray *operands, HsIrOperand operand) {
  g_array_append_val(operands, operand);
}

/* Expands to the last two arguments of the builder's functions that take operands. */
#define HS_OPERANDS_OF(array) (const HsIrOperand *)(gconstpointer)(array)->data, (array)->len
