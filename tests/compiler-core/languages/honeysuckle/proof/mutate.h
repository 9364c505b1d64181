/* Small random changes to a program. They go by its insets and first words alone, so many give a
 * program that makes no sense; the caller has the checker sort those out. */
#pragma once

#include "tests/compiler-core/languages/honeysuckle/proof/outline.h"

/* The program after one change; NULL if the kind that was drawn has no place in it. Free it. */
char *mutate(GRand *random, const char *text);

/* Moves a statement into a new process, and leaves a reference to that in its place. */
void extract_process(GRand *random, GNode *statement);
