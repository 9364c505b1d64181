/* The intermediate representation: routines made of basic blocks of three-address instructions
 * over typed variables. It knows nothing of any source language, only places in texts.
 *
 * A front end builds a module (builder.h) with no thought for memory or for frames: it treats a
 * reference as a value, and calls any routine in the same way. hs_ir_prepare() then works out the
 * members that are marked "derived". A module and all that is in it belong to one arena. */
#pragma once

#include "compiler-core/base/source.h"

/* Holds any signed or unsigned word. */
__extension__ typedef __int128 HsIrWhole __attribute__((aligned(8)));

typedef struct {
  HsIrWhole low;
  HsIrWhole high;
} HsIrInterval;

typedef enum {
  HS_IR_VOID,
  HS_IR_UNSIGNED,
  HS_IR_SIGNED,
  HS_IR_REAL,
  HS_IR_REFERENCE, /* To a counted string or block; or a constant of a union; or 0 for nothing. */
  HS_IR_POINTER,   /* A port, a frame, a set of services, or the address of a cell. */
} HsIrType;

typedef struct HsIrRoutine HsIrRoutine;
typedef struct HsIrBlock HsIrBlock;
typedef struct HsIrShape HsIrShape;
typedef struct HsIrVariable HsIrVariable;

/* What the run time needs to compare a value, or to write it as text. */
typedef enum {
  HS_IR_SHAPE_NATURAL,
  HS_IR_SHAPE_INTEGER,
  HS_IR_SHAPE_REAL,
  HS_IR_SHAPE_SINGLE,
  HS_IR_SHAPE_CHARACTER,
  HS_IR_SHAPE_STRING,
  HS_IR_SHAPE_ENUMERATION,
  HS_IR_SHAPE_RECORD,
  HS_IR_SHAPE_UNION,
  HS_IR_SHAPE_ARRAY,
} HsIrShapeKind;

typedef struct {
  const HsIrShape *shape;
  guint slot;
} HsIrField;

typedef struct {
  const char *name; /* May be NULL. */
  HsList fields;    /* HsIrField */
} HsIrVariant;

struct HsIrShape {
  guint id; /* In module->shapes. */
  HsIrShapeKind kind;
  HsList variants; /* HsIrVariant */
  const HsIrShape *element;
};

/* A register is seen only by its routine, which lets it be optimised. A cell may also be reached by
 * its address or from an inner routine, and so may change whenever its routine waits or calls. */
struct HsIrVariable {
  guint id; /* Derived: in routine->variables. */
  HsIrType type;
  HsIrRoutine *routine;
  HsIrInterval bounds; /* Of a whole number: no value outside them is ever stored in it. */
  gboolean cell;
  HsIrVariable *through; /* A cell that lies elsewhere: this holds its address. */
  gboolean borrowed;     /* A reference that does not count. */
  HsIrVariable *lender;  /* What keeps a borrowed one alive, unless the caller does. */
  const char *name;      /* With `shape`, for a debugger; or NULL. */
  const HsIrShape *shape;
  gboolean in_frame; /* Derived: it has to outlast a wait. */
};

typedef struct HsIrLiteral HsIrLiteral;

typedef struct {
  guint id; /* In module->services. */
  const char *name;
  HsSpan place;
  const char *instances, *providers; /* As in RtServiceInfo. */
} HsIrService;

typedef enum {
  HS_IR_IS_VARIABLE,
  HS_IR_IS_ADDRESS, /* Of `variable`. */
  HS_IR_IS_WHOLE,   /* A constant of any type but REAL. */
  HS_IR_IS_REAL,
  HS_IR_IS_LITERAL,
  HS_IR_IS_ROUTINE,
  HS_IR_IS_SHAPE,
  HS_IR_IS_SERVICE,
} HsIrOperandKind;

typedef enum {
  HS_IR_READ,  /* No count changes. */
  HS_IR_MOVE,  /* The instruction takes the variable's own reference. */
  HS_IR_SHARE, /* It takes a new one. */
} HsIrUse;

typedef struct {
  HsIrOperandKind kind : 8;
  HsIrType type : 8;
  HsIrUse use : 8; /* Derived. */
  union {
    HsIrVariable *variable;
    HsIrWhole whole;
    double real;
    const HsIrLiteral *literal;
    HsIrRoutine *routine;
    const HsIrShape *shape;
    const HsIrService *service;
  };
} HsIrOperand;

/* A string or a block that exists for the whole run. */
struct HsIrLiteral {
  guint id;         /* In module->literals, after any that it holds. */
  const char *text; /* UTF-8, of `length` bytes; NULL for a block. */
  gsize length;
  const HsIrOperand *operands; /* Of a block: `length` of them, as for HS_IR_BLOCK. */
};

typedef enum {
#define HS_IR_OPERATION(name, operands, result, takes, traits) HS_IR_##name,
#include "compiler-core/backend/ir/operations.h"
#undef HS_IR_OPERATION
} HsIrOp;

typedef enum {
  HS_IR_PURE = 1 << 0,      /* It may be dropped if its result is not used. */
  HS_IR_UPDATES = 1 << 1,   /* It works in place on operand 0 if nothing else can see that. */
  HS_IR_PROCESS = 1 << 2,   /* It needs a routine with a frame. */
  HS_IR_WAITS = 1 << 3,     /* And it may wait. */
  HS_IR_MAY_FAULT = 1 << 4, /* It has a `fault` unless it is known not to fail. */
  HS_IR_HAS_FAULT = 1 << 5, /* It always has one. */
} HsIrTraits;

typedef enum {
  HS_IR_SAFE, /* The instruction cannot fault. */
  HS_IR_FAULT_OVERFLOW,
  HS_IR_FAULT_DOMAIN,
  HS_IR_FAULT_DIVISION,
  HS_IR_FAULT_INDEX,
  HS_IR_FAULT_NUMBER,
  HS_IR_FAULT_NO_CASE,
  HS_IR_FAULT_WIRING, /* A program cannot recover from this one, or from the next. */
  HS_IR_FAULT_ABSENT,
} HsIrFault;

typedef enum {
  HS_IR_EQUAL,
  HS_IR_UNEQUAL,
  HS_IR_LESS,
  HS_IR_AT_LEAST,
  HS_IR_GREATER,
  HS_IR_AT_MOST,
} HsIrRelation;

/* The `how` of a communication is a sum of these, and of a tag times HS_IR_TAG_UNIT. */
enum {
  HS_IR_STARTS_SERVICE = 1,
  HS_IR_ENDS_SERVICE = 2,
  HS_IR_SENDS = 4,
  HS_IR_TAG_UNIT = 16,
  HS_IR_GREATEST_TAG = 4095,
};

enum { HS_IR_CLIENT, HS_IR_PROVIDER };

typedef struct {
  HsIrOp op;
  HsIrFault fault;
  HsIrRelation relation; /* Of a BRANCH. */
  guint count;
  HsIrOperand *operands;
  /* Only COPY gives a cell a reference, and an operation that UPDATES that same cell. */
  HsIrVariable *result;
  HsSpan place;
  const HsIrShape *message; /* What is communicated, for a debugger; or NULL. */
  HsList saved; /* Derived. Of a POLL: each live HsIrVariable that is not in the frame. */
} HsIrInstruction;

struct HsIrBlock {
  guint id;            /* Derived: in routine->blocks. */
  HsList instructions; /* HsIrInstruction. The last is a JUMP, BRANCH, RETURN or FAULT. */
  HsIrBlock *next[2];  /* Of a JUMP; or of a BRANCH, if its relation holds and if not. */
  HsList live_in;      /* Derived: the registers that may be read before they are written. */
};

struct HsIrRoutine {
  guint id; /* In module->routines. */
  const char *name;
  HsSpan place;
  HsIrType result;
  /* HsIrVariable. An `outer` routine's frame is passed before them, and gives access to its cells.
   * Only the run time calls such a routine. */
  HsList parameters;
  HsIrRoutine *outer;
  HsList variables; /* HsIrVariable, with the parameters. */
  HsList blocks;    /* HsIrBlock; it starts at the first. */
  /* It is a state machine with a frame, and not a function. Derived, unless the front end sets it;
   * it must for a routine that is started by the run time. It then has no result. */
  gboolean suspends;
  /* HsIrVariable: cells. If it is a component, and is cut short while one of these is zero, because
   * a service of the routine that started it has closed, that routine is cut short too. */
  HsList debts;
};

/* How far a module has been prepared. Each stage after the first is the work of one pass. */
typedef enum {
  HS_IR_LOWERED,
  HS_IR_SUSPENSION_FOUND,
  HS_IR_TAIL_CALLS_REMOVED,
  HS_IR_ARGUMENTS_HELD,
  HS_IR_BORROWING_INFERRED,
  HS_IR_LIVENESS_FOUND,
  HS_IR_CHECKS_DROPPED,
  HS_IR_PREPARED, /* References are counted, and frames are laid out. */
} HsIrStage;

typedef struct {
  HsArena *arena;
  HsIrStage stage;
  HsList routines; /* HsIrRoutine */
  HsList shapes;   /* HsIrShape */
  HsList literals; /* HsIrLiteral */
  HsList services; /* HsIrService */
  HsIrRoutine *entry;
  gboolean recovers; /* A fault may abandon part of a process, instead of stopping the program. */
  /* It is to follow a schedule, so tracing must not change which of its routines suspend. */
  gboolean scheduled;
  guint64 fingerprint; /* Of the source, by which a schedule knows its program. */
} HsIrModule;

/* Turns tail calls into jumps, drops needless checks, counts references and lays out frames. */
void hs_ir_prepare(HsIrModule *module);
/* Runs only the next pass of hs_ir_prepare(). FALSE if none was left. */
gboolean hs_ir_run_next_pass(HsIrModule *module);

/* The columns of operations.h. */
typedef struct {
  const char *name;
  const char *operands;
  const char *result;
  guint8 takes;
  HsIrTraits traits;
} HsIrOperation;

const HsIrOperation *hs_ir_operation(HsIrOp op);
HsIrTraits hs_ir_traits(HsIrOp op);
/* Whether an instruction takes over the reference that is its operand `index`. */
gboolean hs_ir_takes(const HsIrInstruction *instruction, guint index);
gboolean hs_ir_waits(const HsIrInstruction *instruction);
/* Whether a variable holds a reference that it has to release. */
gboolean hs_ir_owns(const HsIrVariable *variable);
gboolean hs_ir_is_whole(HsIrType type);
gboolean hs_ir_is_constant(HsIrOperand operand);
/* All the values of UNSIGNED or SIGNED. */
HsIrInterval hs_ir_full_range(HsIrType type);
HsIrInstruction *hs_ir_last(const HsIrBlock *block);
