/* What analysing a file gives, in terms that belong to no language. A language puts an HsResult at
 * the start of its own structure, and fills both in; once it has returned them, they are immutable,
 * and any number of threads may read them. */
#pragma once

#include "compiler-core/base/diagnostic.h"
#include "compiler-core/base/reading.h"

#include <gio/gio.h>

typedef struct HsLanguage HsLanguage;

typedef struct {
  /* The entry file. It need not exist if its text is given. */
  const char *path;
  /* Its text in UTF-8, or NULL to read it. */
  const char *text;
  /* Unsaved texts of other files, or NULL: from path to UTF-8. */
  GHashTable *unsaved;
  const char *const *include_dirs; /* Ends with NULL, or is NULL. */
  const char *process;             /* The entry point, or NULL for the usual one. */
  guint word;                      /* 16, 32 or 64; 0 means 64. */
  gboolean strict;                 /* Report departures from strict layout. */
  gboolean brief;                  /* Leave out fixes and counterexamples. */
  gboolean require_proof;          /* Whatever stands in the way of the proof is an error. */
  gboolean unconfirmed;            /* Do not run the program to confirm what is only suspected. */
} HsRequest;

/* A deep copy in `arena`, with `word` and `unsaved` filled in, and the latter's paths resolved. */
HsRequest hs_request_copy(const HsRequest *request, HsArena *arena);

/* The unsaved text that such a copy has for the file at `path`, by any link, or NULL. */
const char *hs_request_find_unsaved(const HsRequest *request, const char *path);

typedef enum {
  HS_VERDICT_UNKNOWN,    /* Errors stand in the way of a verdict. */
  HS_VERDICT_EMPTY,      /* There is no network and no process to judge. */
  HS_VERDICT_BREACH,     /* A design rule is broken. */
  HS_VERDICT_INCOMPLETE, /* No breach so far, but some component is only specified. */
  HS_VERDICT_UNPROVED,   /* It runs, but some warning is a gap in the proof. */
  HS_VERDICT_FREE,       /* It cannot deadlock. */
} HsVerdict;

typedef struct {
  const HsLanguage *language;
  HsArena *arena; /* It is freed with the result. */
  HsRequest request;
  const HsSource *entry;
  HsList sources;            /* HsSource: the entry file, then the others that were read. */
  HsDiagnostics diagnostics; /* Ordered by place. */
  HsVerdict verdict;
  HsList readings;     /* HsReading: each path that was read, or looked for. */
  GHashTable *by_path; /* Private. From two spellings of a source's path to the HsSource. */
} HsResult;

/* Thread-safe. */
HsResult *hs_result_ref(const HsResult *result);
void hs_result_unref(HsResult *result);

/* The source of this result that `path` leads to, by any link, or NULL. */
const HsSource *hs_result_find_source(const HsResult *result, const char *path);

/* Whether it read the file that `path` leads to, or looked for one there and found none. */
gboolean hs_result_depends_on(const HsResult *result, const char *path);

/* Whether the disk still has all that it read there, and lacks all that it sought in vain. */
gboolean hs_result_holds(const HsResult *result, HsComparison comparison);

/* The rest is for a language's `analyse`. */

/* Allocates `size` zeroed bytes, which start with the HsResult. It copies the request. */
gpointer hs_result_new(const HsLanguage *language, gsize size, const HsRequest *request);

/* The source that was read under the same name in the same folder, or NULL. A link in another
 * folder has other neighbours to import, so it is a source of its own. */
const HsSource *hs_result_find_read(const HsResult *result, const char *path);

/* Whether there is a file or an unsaved text at `path`. The result depends on it either way. */
gboolean hs_result_seek(HsResult *result, const char *path);

/* Adds a file to `sources`; the first is the entry file. Its text is the request's, if that has
 * one, and otherwise the disk's. A doubtful encoding is reported to `sink`. Fails with
 * G_FILE_ERROR or HS_TEXT_ERROR. */
const HsSource *hs_result_read(HsResult *result, const char *path, HsDiagnostics *sink,
                               GError **error);

/* Adds an empty source, to stand for a file that could not be read. */
const HsSource *hs_result_add_unread(HsResult *result, const char *path);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(HsResult, hs_result_unref)
