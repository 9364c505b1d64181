/* Errors and warnings, with their related places and fixes. All of it lives in one arena. */
#pragma once

#include "compiler-core/base/source.h"

typedef enum { HS_ERROR, HS_WARNING } HsSeverity;

typedef enum {
  HS_NOTE_RELATED,  /* The other half of a conflict; with no span, a sentence of advice. */
  HS_NOTE_CYCLE,    /* One step of the cycle that breaches a rule. */
  HS_NOTE_SCHEDULE, /* One step of a schedule into deadlock, or of a path that fails. */
} HsNoteKind;

typedef struct {
  HsNoteKind kind;
  HsSpan span; /* May be absent. */
  const char *message;
} HsNote;

typedef struct {
  const char *title; /* What to do: "consume them in sequence: Sale > Till; Ledger". */
  const HsSource *source;
  const HsEdit *edits;
  guint edit_count;
} HsFix;

/* Whether a diagnostic stands in the way of the verdict "cannot deadlock". */
typedef enum {
  HS_PROOF_GAP_NONE,
  HS_PROOF_GAP_UNCOVERED, /* The proof does not cover something, though no rule is seen to be
                             broken. */
  HS_PROOF_GAP_SUSPECTED, /* A rule seems to be broken. It becomes an error if a run is seen to
                             fail. */
} HsProofGap;

typedef struct {
  HsSeverity severity;
  HsProofGap gap;
  const char *code; /* "family" or "family.detail"; never translated. */
  HsSpan span;
  const char *message; /* Lower case at the start, no full stop. */
  HsList notes;        /* HsNote */
  HsList fixes;        /* HsFix */
  HsArena *arena;
  gboolean unlisted; /* It is past the limit, and keeps no message, note or fix. */
} HsDiagnostic;

typedef struct {
  HsArena *arena;
  HsList list; /* HsDiagnostic */
  guint errors;
  guint warnings;
  gboolean has_gap;            /* Some diagnostic, listed or not, is a gap in the proof. */
  struct HsUnlisted *unlisted; /* Private. */
} HsDiagnostics;

/* Never NULL. Past HS_LIMIT_DIAGNOSTICS of a severity they are counted, but not listed. */
HsDiagnostic *hs_error(HsDiagnostics *sink, HsSpan span, const char *code, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
HsDiagnostic *hs_warning(HsDiagnostics *sink, HsSpan span, const char *code, const char *format,
                         ...) G_GNUC_PRINTF(4, 5);
HsDiagnostic *hs_report(HsDiagnostics *sink, HsSeverity severity, HsSpan span, const char *code,
                        const char *format, va_list arguments) G_GNUC_PRINTF(5, 0);

/* Warnings of kind HS_PROOF_GAP_UNCOVERED and HS_PROOF_GAP_SUSPECTED. The message gives the reason;
 * add a note with the way out. */
HsDiagnostic *hs_unproved(HsDiagnostics *sink, HsSpan span, const char *code, const char *format,
                          ...) G_GNUC_PRINTF(4, 5);
HsDiagnostic *hs_suspect(HsDiagnostics *sink, HsSpan span, const char *code, const char *format,
                         ...) G_GNUC_PRINTF(4, 5);

/* Turns a listed warning of `sink` into an error. */
void hs_diagnostic_escalate(HsDiagnostics *sink, HsDiagnostic *warning);

/* Adds a note of kind HS_NOTE_RELATED; set its `kind` for another. */
HsNote *hs_note(HsDiagnostic *diagnostic, HsSpan span, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* These copy the edits and their texts. */
HsFix *hs_fix(HsDiagnostic *diagnostic, const HsSource *source, const HsEdit *edits, guint count,
              const char *title_format, ...) G_GNUC_PRINTF(5, 6);
HsFix *hs_fix_replace(HsDiagnostic *diagnostic, HsSpan span, const char *text,
                      const char *title_format, ...) G_GNUC_PRINTF(4, 5);

/* Whether the code is `family`, or a detail of it. */
gboolean hs_diagnostic_is(const HsDiagnostic *diagnostic, const char *family);

/* Orders the list by file and place, and drops exact repeats. */
void hs_diagnostics_sort(HsDiagnostics *sink);
