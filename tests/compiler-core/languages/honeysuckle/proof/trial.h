/* Putting the text of a program to the proof, and to the judge: the search of its schedules. */
#pragma once

#include "compiler-core/languages/honeysuckle/analysis.h"
#include "verifier/checks.h"

#define NO_CHECK HS_N_CHECKS
#define SKIPPED_CODE "skipped-code"
#define LOST_CODE "lost-code"

const char *check_name(HsProofCheck check);

/* Analyses with every check on but `off`, which may be NO_CHECK. It runs nothing, so what is only
 * suspected stays a warning. */
HsAnalysis *analyse(const char *text, HsProofCheck off);
/* Whether the latest analysis asked if this check is on. If not, the answer made no difference. */
gboolean was_asked(HsProofCheck check);
gboolean is_proved(const char *text, HsProofCheck off);

typedef struct {
  char *kind; /* How a run breaks the promise, as in "stall"; NULL if none was seen to. */
  char *message;
  gboolean compiled;
  gboolean complete; /* Every schedule has been covered. */
  guint64 schedules;
} Judgement;

/* The program's input is in its `// in:` comments. A run that comes to `stop` counts as having
 * skipped code: see generate.h. One that is cut short may have lost some: see losses.h. */
Judgement judge(const HsAnalysis *analysis, guint most_schedules);
void judgement_clear(Judgement *judgement);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Judgement, judgement_clear)

/* Takes lines out of a program for as long as `still_holds`. It leaves all from the line that ends
 * with `kept`, which may be NULL. Free the result. */
char *shrink(const char *text, const char *kept,
             gboolean (*still_holds)(const char *text, gpointer data), gpointer data);
