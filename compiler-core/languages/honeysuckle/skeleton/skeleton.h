/* Turns a design into a program that passes the checks and runs to its end. */
#pragma once

#include "compiler-core/languages/honeysuckle/analysis.h"

/* The text of a new `.hpl` file that implements the design whose root is process `process`, or the
 * entry if that is NULL. Definitions and code that the design already has are carried over
 * unchanged. Free it. NULL, with `error` set to a sentence for the user, if the design has errors,
 * is in breach, or has no network. */
char *hs_skeleton_generate(HsAnalysis *analysis, const char *process, GError **error);

/* Where to put the program for the design at `path`: beside it, `shop.hpl` for `shop.hdl`, or
 * `shop-2.hpl` and so on if that exists. Free it. */
char *hs_skeleton_choose_path(const char *path);
