/* The pane in which a program runs: its output above, and a line for its Keyboard below.
 *
 * Signals:
 *   "ended" (const char *complaint)  the program has ended; what it wrote to standard error */
#pragma once

#include <adwaita.h>

#include "app/window/console.h"

#define HS_TYPE_OUTPUT (hs_output_get_type())
G_DECLARE_FINAL_TYPE(HsOutput, hs_output, HS, OUTPUT, AdwBin)

HsConsole *hs_output_get_console(HsOutput *self);

/* Follows `program`, which has all three pipes, and keeps a reference to it. Paths in its
 * complaints are shown without `folder`. The line for input is offered if it `reads`. */
void hs_output_attach(HsOutput *self, GSubprocess *program, const char *folder, gboolean reads);

/* Kills the program, if there is one, and stops following it. Emits no signal. */
void hs_output_stop(HsOutput *self);
