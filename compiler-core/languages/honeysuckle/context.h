/* What Honeysuckle's stages share while they analyse a program: the files, the diagnostics, and
 * what each stage leaves for the next. It knows no stage; analysis.h runs them. */
#pragma once

#include "compiler-core/languages/honeysuckle/syntax/marks.h"
#include "compiler-core/languages/honeysuckle/syntax/tree.h"
#include "compiler-core/languages/result.h"

typedef struct HsProgram HsProgram;
typedef struct HsDesign HsDesign;
typedef struct HsRefinement HsRefinement;

typedef struct HsAnalysis {
  /* What the rest of the product sees. It takes the diagnostics and the verdict at the end. */
  HsResult result;
  HsArena *arena;    /* The result's. */
  HsRequest request; /* The result's. */
  GCancellable *cancellable;
  HsDiagnostics diagnostics; /* Ordered by place once the analysis is finished. */
  HsFileSyntax *entry;
  HsList files;       /* HsFileSyntax: the entry file, then what it imports; not the Environment. */
  HsProgram *program; /* Set by hs_check. */
  HsDesign *design;   /* Set by hs_design_build. */
  HsRefinement *refinement; /* Set by hs_refine. */
  /* hs_design_verify sets it, and hs_settle_verdict weighs the diagnostics against it. */
  HsVerdict verdict;
  GHashTable *by_source; /* Private. HsSource → HsFileSyntax */
  guint token_count;     /* Private. Of all the files. */
} HsAnalysis;

/* A context in which the entry file has been parsed. Returns NULL if that cannot be read. */
HsAnalysis *hs_analysis_new(const HsLanguage *language, const HsRequest *request, GError **error);

/* Thread-safe. */
HsAnalysis *hs_analysis_ref(HsAnalysis *analysis);
void hs_analysis_unref(HsAnalysis *analysis);

/* The file of this analysis that `path` names, or NULL. */
HsFileSyntax *hs_analysis_find_file(const HsAnalysis *analysis, const char *path);

/* A stage that sees this may return at once: its results will be dropped. */
gboolean hs_analysis_cancelled(const HsAnalysis *analysis);

/* For the checker. Finds NAME.hpl beside `importer` (or NAME.hdl, from a design), then in the
 * include folders, and parses it; a file is parsed once, however often it is asked for. Returns
 * NULL if there is none. One that cannot be read is reported at `name`, and is empty and broken. */
HsFileSyntax *hs_analysis_import(HsAnalysis *analysis, const HsFileSyntax *importer,
                                 const HsName *name);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsAnalysis, hs_analysis_unref)
