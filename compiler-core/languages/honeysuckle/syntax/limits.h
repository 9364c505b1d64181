/* Honeysuckle's own limits on input. Past one, the refusal is an error of family `limit`. */
#pragma once

#include "compiler-core/base/limits.h"

enum {
  /* Words, symbols and line ends, in all the files of a program. It bounds the memory that an
   * analysis needs, so those of networks and components count three times. */
  HS_LIMIT_TOKENS = 2500 * 1000,
  /* A longer name is taken as it is written, since composing accents takes quadratic time. */
  HS_LIMIT_COMPOSED_BYTES = 512,
  HS_LIMIT_IMPORT_DEPTH = 100,
  /* Values and classes that wait on later definitions, and the brackets in them. */
  HS_LIMIT_DEFINITION_DEPTH = 2000,
  HS_LIMIT_ARRAY_LENGTH = 1000 * 1000 * 1000,
  HS_LIMIT_GENERIC_INSTANCES = 10000,
  HS_LIMIT_STATIC_STEPS = 20 * 1000 * 1000, /* Of evaluation, while a program is checked. */
};
