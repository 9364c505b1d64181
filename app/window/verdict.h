/* The verdict in a word or two, on a button that leads to the first problem. */
#pragma once

#include <gtk/gtk.h>

#include "compiler-core/languages/language.h"

#define HS_TYPE_VERDICT_BUTTON (hs_verdict_button_get_type())
G_DECLARE_FINAL_TYPE(HsVerdictButton, hs_verdict_button, HS, VERDICT_BUTTON, GtkButton)

/* `analysis` is NULL before the first. One that is not `fresh` fades, if no other follows soon. */
void hs_verdict_button_show(HsVerdictButton *self, const HsResult *analysis, gboolean fresh);

/* A new sentence; NULL if there is no analysis, or its language has nothing to say. */
char *hs_describe_verdict(const HsResult *analysis);
