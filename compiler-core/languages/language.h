/* All that the rest of the product knows of a language: a constant table. registry.h finds the one
 * that reads a file.
 *
 * Every function may be called on any thread, and on several at once. One that takes an HsResult
 * is given only a result of its own language, and leaves it as it was. An offset is in bytes of the
 * entry file, and a span is valid as long as the result that it came from.
 */
#pragma once

#include "compiler-core/languages/assistance.h"
#include "compiler-core/languages/evaluation.h"
#include "compiler-core/languages/export.h"
#include "compiler-core/languages/notation.h"
#include "compiler-core/languages/result.h"

typedef struct {
  gboolean reads_input; /* The program reads its standard input. */
  gboolean is_design;   /* It cannot run, but an implementation can be generated from it. */
} HsEntryPoint;

struct HsLanguage {
  const char *id;              /* In lower case, as editors name it. */
  const char *const *suffixes; /* With their dots. It ends with NULL. */
  HsNotation notation;

  /* Returns NULL only if the entry file cannot be read (G_FILE_ERROR, HS_TEXT_ERROR_BINARY), or on
   * cancellation. A file past the size limit gives a result with a `limit` error. */
  HsResult *(*analyse)(const HsRequest *request, GCancellable *cancellable, GError **error);

  /* The next three are for a result that has no errors. */

  /* The HsExports of the entry file in order, in `arena`. They borrow from the result. */
  HsList (*exports)(const HsResult *result, HsArena *arena);
  /* Describes the entry point, and returns whether it can be run. If not, says why in `sink`. */
  gboolean (*entry_point)(const HsResult *result, HsEntryPoint *entry, HsDiagnostics *sink);
  /* Adds to `module` the routine of `function`, and all that it reaches, and returns that routine.
   * With no function it does so for an entry point that can be run, and sets the module's `entry`.
   * The module borrows from the result. With `trace`, it puts in what a debugger follows. */
  HsIrRoutine *(*lower)(const HsResult *result, const HsExport *function, gboolean trace,
                        HsIrModule *module);

  /* Each of the rest may be NULL. They work as far as they can on a program with errors. */

  /* Whether its errors say only that it may deadlock, so that `entry_point` and `lower` work. */
  gboolean (*runs_despite_errors)(const HsResult *result);
  /* The HsCompletions of what has been typed before `offset`, likeliest first; NULL if it was
   * cancelled. It takes a request, so that it may analyse the half-typed text in its own way. */
  GPtrArray *(*complete)(const HsRequest *request, guint32 offset, GCancellable *cancellable);
  /* NULL if there is no known name at the offset. */
  HsHover *(*hover)(const HsResult *result, guint32 offset);
  /* The known name at the offset, or an absent span. The next three need it. */
  HsSpan (*name_at)(const HsResult *result, guint32 offset);
  /* Where that name is declared; absent unless that is in one of the user's files. */
  HsSpan (*definition)(const HsResult *result, guint32 offset);
  /* Each mention of that name, also in other programs; NULL if there is no name, or if it was
   * cancelled. It may take as long as several analyses. */
  HsMentions *(*uses)(const HsResult *result, guint32 offset, GCancellable *cancellable);
  /* The edits that rename all of those. It fails, saying why, if they would change the program.
   * A language that has it has `definition` too. */
  HsRename *(*rename)(const HsResult *result, guint32 offset, const char *name,
                      GCancellable *cancellable, GError **error);
  /* The HsTopics of one of the result's sources, in order. */
  HsList (*outline)(const HsResult *result, const HsSource *source, HsArena *arena);
  /* Those that a sidebar lists, if they are not simply the outline's outermost. */
  HsList (*contents)(const HsResult *result, const HsSource *source, HsArena *arena);
  /* The HsFolds that a view may close, ordered by first line. Unref the array. */
  GArray *(*folds)(const HsSource *source);
  /* Gives the edits that lay a text out, in the sink's arena. If the text does not parse, the
   * errors go to the sink and the result is FALSE. */
  gboolean (*format)(const HsSource *source, HsDiagnostics *sink, HsEdit **edits, guint *count);
  /* Reports each line that `format` would change. A language has both or neither. */
  void (*check_format)(const HsSource *source, HsDiagnostics *sink);
  /* Analyses a program for evaluation. It fails as `analyse` does. */
  HsEvaluation *(*begin_evaluation)(const HsRequest *request, GCancellable *cancellable,
                                    GError **error);
  /* The verdict as a sentence. Free it. */
  char *(*describe_verdict)(const HsResult *result);
  /* The design that hvdl/ draws, which is in Honeysuckle's model. It is read-only, and shares
   * the reference count of the result. */
  struct HsAnalysis *(*design)(const HsResult *result);
};

/* The design of a result, or NULL if its language has none. */
static inline struct HsAnalysis *hs_result_design(const HsResult *result) {
  return result->language->design ? result->language->design(result) : NULL;
}
