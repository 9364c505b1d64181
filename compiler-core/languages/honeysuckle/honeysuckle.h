/* Honeysuckle's language table. */
#pragma once

#include "compiler-core/languages/language.h"

extern const HsLanguage hs_honeysuckle;
