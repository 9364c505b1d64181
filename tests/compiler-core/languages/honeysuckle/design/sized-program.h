/* Random programs whose networks have up to three levels, and sizes that are typed in. A program
 * grows a piece at a time, so that a test can keep just the pieces that leave it proved. */
#pragma once

#include <glib.h>

enum {
  SIZED_UNKNOWNS = 3, /* The configuration values of each level. */
  SIZED_LARGEST = 24, /* The greatest constant index, and the greatest size to try. */
};

typedef struct SizedProgram SizedProgram;

/* It keeps `random`, and has no pieces yet. */
SizedProgram *sized_program_new(GRand *random);
void sized_program_free(SizedProgram *program);

/* How many of the configuration values the outermost level, `level0`, may use. */
guint sized_program_unknowns(const SizedProgram *program);

/* Adds some services with their providers, or some clients, to a level that is in use. */
void sized_program_grow(SizedProgram *program);
/* Takes the last of those away. */
void sized_program_undo(SizedProgram *program);
/* Makes all of an empty program: two clients that take a shared service and an instance of a row in
 * opposite orders, and so conflict at just the sizes for which their indices meet. */
void sized_program_cross(SizedProgram *program);

/* `sizes` has SIZED_UNKNOWNS constants for `level0`. If it is NULL, the program reads them. */
char *sized_program_text(const SizedProgram *program, const guint *sizes);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(SizedProgram, sized_program_free)
