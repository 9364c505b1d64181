/* The socket between a traced program and its debugger. */
#pragma once

#include <gio/gio.h>

/* Gives one end to the program that `launcher` starts, and returns the other. */
GSocket *hs_trace_connect(GSubprocessLauncher *launcher, GError **error);
