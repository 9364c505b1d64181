/* Random, well-typed Honeysuckle expressions. */
#pragma once

#include <glib.h>

/* A collection called Values, with `count` random values that suit words of `bits` bits.
 *
 * `answer of ( n )`, for n from 1, is the text of one of them, or faults. The process `main` prints
 * for each: n, a space, that text or the name of the fault, and a ¶. Free the string. */
char *hs_test_random_values(GRand *random, guint count, guint bits);
