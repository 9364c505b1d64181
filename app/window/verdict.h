/* The verdict in a word or two, on a button that leads to the first problem. */
#pragma once

#include <gtk/gtk.h>

#include "compiler-core/languages/language.h"

#define HS_TYPE_VERDICT_BUTTON (hs_verdict_button_get_type())
G_DECLARE_FINAL_TYPE(HsVerdictButton, hs_verdict_button, HS, VERDICT_BUTTON, GtkButton)

/* `analysis` is NULL before the first. Of one that is not `fresh`, nothing is shown. */
void hs_verdict_button_show(HsVerdictButton *self, const HsResult *analysis, gboolean fresh);

/* A new sentence; NULL if the language has nothing to say. The parameters are as above. */
char *hs_describe_verdict(const HsResult *analysis, gboolean fresh);

/* The first reason why the verdict is "not proved"; NULL for another verdict. */
const HsDiagnostic *hs_find_first_reason(const HsResult *analysis);
