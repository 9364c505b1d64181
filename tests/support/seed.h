/* How the environment chooses another, or a longer, run of a random test. */
#pragma once

#include <glib.h>

/* The whole number in an environment variable such as HS_DESIGNS, or `usual` if it is not set.
 * Any other text there ends the test program. */
guint hs_test_setting(const char *name, guint usual);

/* HS_SEED, or `usual` if it is not set. The seed is written to the test's log. */
guint hs_test_seed(guint usual);

/* A generator that starts from hs_test_seed(usual). Free it with g_rand_free(). */
GRand *hs_test_random(guint usual);
