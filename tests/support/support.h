/* What tests of every part share. A failure in any of these fails the test. */
#pragma once

#include "compiler-core/languages/honeysuckle/analysis.h"
#include "tests/support/seed.h"

typedef struct {
  int status; /* The exit status, or 128 plus the signal that ended it. */
  char *out;
  char *err;
} HsOutcome;

/* Runs a program to its end. `input` may be NULL, and `argv` ends with NULL. A sanitizer's
 * finding, a critical or an abort in the program fails the test, whatever the caller expects. */
HsOutcome hs_test_run(const char *input, const char *const *argv);
void hs_outcome_clear(HsOutcome *outcome);

/* The hplc of this build. */
const char *hs_test_hplc(void);
#define HS_TEST_HPLC(input, ...)                                                                   \
  hs_test_run((input), (const char *const[]){hs_test_hplc(), __VA_ARGS__, NULL})

/* The path of `name` in a scratch folder that is removed at exit. The string is not to be freed. */
const char *hs_test_path(const char *name);
/* Writes such a file, and the folders above it. `length` may be -1. */
const char *hs_test_write(const char *name, const char *content, gssize length);
char *hs_test_read(const char *path);

/* The paths under `folder` of the project's source that end with one of the suffixes, sorted. */
char **hs_test_find(const char *folder, const char *const *suffixes);
/* Every .hpl and .hdl file among the cases and the examples. */
char **hs_test_sources(void);

HsAnalysis *hs_test_analyse(const char *path, const char *text);
/* The first diagnostic with this severity whose code is `code` or a detail of it, or NULL. */
const HsDiagnostic *hs_test_diagnostic(const HsDiagnostics *sink, HsSeverity severity,
                                       const char *code);
/* Fails, showing the diagnostics, unless `holds`. */
void hs_test_assert_diagnosed(const HsDiagnostics *sink, gboolean holds, const char *wanted);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(HsOutcome, hs_outcome_clear)
