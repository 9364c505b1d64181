/* What the fuzzers feed, each with the properties that must hold of any input. */
#pragma once

#include <glib.h>

typedef void (*HsFuzzTarget)(const char *data, gsize size);

HsFuzzTarget hs_fuzz_target(const char *name);
