/* The one analysis that the window, the command line and the language server all run:
 *
 *   read and parse → hs_check → hs_design_build → hs_refine → hs_design_verify
 *
 * Every stage runs whatever errors came before, and is silent about what they broke. There is no
 * global state: analyses may run on several threads at once, and a finished one is read-only.
 */
#pragma once

#include "compiler-core/base/diagnostic.h"
#include "compiler-core/languages/honeysuckle/syntax/tree.h"

#include <gio/gio.h>

typedef struct HsProgram HsProgram;
typedef struct HsDesign HsDesign;
typedef struct HsRefinement HsRefinement;

typedef struct {
  /* The entry file. It need not exist if its text is given. */
  const char *path;
  /* Its text in UTF-8, or NULL to read it. */
  const char *text;
  /* Unsaved texts of other files, or NULL: from g_canonicalize_filename (path) to UTF-8. */
  GHashTable *unsaved;
  const char *const *include_dirs; /* Ends with NULL, or is NULL. */
  const char *process;             /* The entry point, or NULL for the usual one. */
  guint word;                      /* 16, 32 or 64; 0 means 64. */
  gboolean strict;                 /* Report departures from strict layout. */
  gboolean brief;                  /* Leave out fixes and counterexamples. */
} HsRequest;

typedef enum {
  HS_VERDICT_UNKNOWN,    /* Other errors stand in the way of a verdict. */
  HS_VERDICT_EMPTY,      /* There is no network and no process to judge. */
  HS_VERDICT_BREACH,     /* A design rule is broken. */
  HS_VERDICT_INCOMPLETE, /* No breach so far, but some component is only specified. */
  HS_VERDICT_FREE,       /* It cannot deadlock. */
} HsVerdict;

typedef struct HsAnalysis {
  HsArena *arena;
  HsRequest request; /* A deep copy, with `word` filled in. */
  GCancellable *cancellable;
  HsDiagnostics diagnostics; /* Ordered by place once the analysis is finished. */
  HsFileSyntax *entry;
  HsList files;       /* HsFileSyntax: the entry file, then what it imports; not the Environment. */
  HsProgram *program; /* Set by hs_check. */
  HsDesign *design;   /* Set by hs_design_build. */
  HsRefinement *refinement; /* Set by hs_refine. */
  /* hs_design_verify sets it; any error then turns a verdict other than BREACH into UNKNOWN. */
  HsVerdict verdict;
} HsAnalysis;

/* Returns NULL only if the entry file cannot be read (G_FILE_ERROR, HS_TEXT_ERROR_BINARY), or on
 * cancellation. A file past the size limit gives an analysis with a `limit` error. */
HsAnalysis *hs_analyse(const HsRequest *request, GCancellable *cancellable, GError **error);

/* The same, on a worker thread. The request is copied before this returns. */
void hs_analyse_async(const HsRequest *request, GCancellable *cancellable,
                      GAsyncReadyCallback callback, gpointer user_data);
HsAnalysis *hs_analyse_finish(GAsyncResult *result, GError **error);

/* Thread-safe. */
HsAnalysis *hs_analysis_ref(HsAnalysis *analysis);
void hs_analysis_unref(HsAnalysis *analysis);

/* The file of this analysis that `path` names, or NULL. */
HsFileSyntax *hs_analysis_find_file(const HsAnalysis *analysis, const char *path);

/* For the stages. A stage that sees this may return at once: its results will be dropped. */
gboolean hs_analysis_cancelled(const HsAnalysis *analysis);

/* For the checker. Finds NAME.hpl beside `importer` (or NAME.hdl, from a design), then in the
 * include folders, and parses it; a file is parsed once, however often it is asked for. Returns
 * NULL if there is none. One that cannot be read is reported at `name`, and is empty and broken. */
HsFileSyntax *hs_analysis_import(HsAnalysis *analysis, const HsFileSyntax *importer,
                                 const HsName *name);

/* The stages, each defined in its own folder. */
void hs_check(HsAnalysis *analysis);
void hs_design_build(HsAnalysis *analysis);
void hs_refine(HsAnalysis *analysis);
void hs_design_verify(HsAnalysis *analysis);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsAnalysis, hs_analysis_unref)
