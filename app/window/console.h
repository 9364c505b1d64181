/* A scrolling log of a program's output, in ANSI colours. However fast it is written to, it keeps
 * only the latest lines, and spends only a part of the main thread's time on showing them. */
#pragma once

#include <gtk/gtk.h>

#define HS_CONSOLE_MAX_LINES 10000
#define HS_CONSOLE_MAX_BYTES (1 << 20)

#define HS_TYPE_CONSOLE (hs_console_get_type())
G_DECLARE_FINAL_TYPE(HsConsole, hs_console, HS, CONSOLE, GtkTextView)

typedef enum { HS_VOICE_USER, HS_VOICE_REMARK, HS_VOICE_ERROR } HsVoice;

/* Raw output, which may be cut anywhere. */
void hs_console_write(HsConsole *self, const char *bytes, gsize length);
/* Adds a line that is not the program's. Only the user's continues an unfinished line. */
void hs_console_say(HsConsole *self, HsVoice voice, const char *line);
void hs_console_clear(HsConsole *self);
