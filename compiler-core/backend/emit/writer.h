/* What the files of the emitter share. Private to this folder.
 *
 * In the C, routine N is the function rN. If it suspends it has the frame `struct FN`, the kind kN
 * and the table of waits pN; its other places are in qN. Variable N is vN, block N is the label bN,
 * literal N is lN, shape N is tN, service N is sN and source file N is fileN. No name in a program
 * ever becomes a name in C. */
#pragma once

#include "compiler-core/backend/ir/ir.h"

typedef struct {
  const HsIrModule *module;
  GPtrArray *sources; /* HsSource, by number. */
  GHashTable *source_numbers;
} HsEmitter;

/* A list of RtPlace initialisers. */
typedef struct {
  GString *text;
  guint count;
} HsPlaceTable;

/* One routine that is being written. */
typedef struct {
  HsEmitter *emitter;
  const HsIrRoutine *routine;
  GString *out;
  HsPlaceTable waits;
  HsPlaceTable places;
  gboolean unwinds; /* Something goes to the label `unwind`. */
} HsWriter;

/* operand.c */
const char *hs_emit_type(HsIrType type);
void hs_emit_quoted(GString *out, const char *text);
void hs_emit_place(HsEmitter *emitter, GString *out, HsSpan place, const HsIrShape *message);
/* Returns the index of the place. */
guint hs_places_number(HsEmitter *emitter, HsPlaceTable *places, HsSpan place,
                       const HsIrShape *message);
/* A constant as a word, in a form that may initialise static data. */
void hs_emit_constant_word(GString *out, const HsIrOperand *operand);
void hs_write_variable(HsWriter *writer, const HsIrVariable *variable);
void hs_write_operand(HsWriter *writer, const HsIrOperand *operand);
/* The same, converted to an RtWord. */
void hs_write_word(HsWriter *writer, const HsIrOperand *operand);

/* data.c: shapes, literals and services. */
void hs_emit_data(HsEmitter *emitter, GString *out);

/* routine.c */
void hs_emit_declaration(const HsIrRoutine *routine, GString *out);
void hs_emit_routine(HsEmitter *emitter, const HsIrRoutine *routine, GString *out);
/* Releases the references in the routine's own cells, and with `registers`, in those too. */
void hs_write_releases(HsWriter *writer, gboolean registers);
/* Whether a variable has to be zero while it holds no reference, since unwinding releases it. */
gboolean hs_writer_clears(const HsWriter *writer, const HsIrVariable *variable);

/* instruction.c. `following` is the block that is written next, or NULL. */
void hs_write_block(HsWriter *writer, const HsIrBlock *block, const HsIrBlock *following);
void hs_write_test(HsWriter *writer, const HsIrInstruction *branch, gboolean opposite);
/* Arithmetic that sets the C variable `failed` instead of faulting. */
void hs_write_attempt(HsWriter *writer, const HsIrInstruction *instruction);
gboolean hs_emit_is_power_of_two(const HsIrOperand *operand);

/* diamond.c: a way round the BRANCH that ends the block, if one is worth having. */
void hs_write_diamond(HsWriter *writer, const HsIrBlock *block);
