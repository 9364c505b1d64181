/* Help with writing and reading a program, for the window and the language server alike.
 *
 * An offset is in bytes of `file`, one of the files of the analysis, and a span is valid while the
 * analysis that it came from is. All of it works as far as it can on a program with errors.
 */
#pragma once

#include "compiler-core/languages/assistance.h"
#include "compiler-core/languages/honeysuckle/analysis.h"
#include "compiler-core/languages/honeysuckle/design/design.h"

/* Completion */

/* The HsCompletions of what has been typed before `offset` in the entry file, likeliest first; none
 * in a comment or a string. Unref the array. It reads the files that could be imported, and adds to
 * the analysis, so only its sole owner may call it. */
GPtrArray *hs_assist_complete(HsAnalysis *analysis, guint32 offset);

/* Hover */

/* NULL if there is no known name at the offset. */
HsHover *hs_assist_hover(const HsFileSyntax *file, guint32 offset);

/* Navigation */

/* The name at the offset; absent if it is none that the checker knows. */
HsSpan hs_assist_name_at(const HsFileSyntax *file, guint32 offset);

/* Where that name is declared; absent if it is unknown, predefined, or from the Environment. */
HsSpan hs_assist_definition(const HsFileSyntax *file, guint32 offset);

/* Each mention of the name at the offset: in this program, and in those beside it or unsaved that
 * import the definition. It analyses these, so call it off the main thread. NULL if there is no
 * known name, or on cancellation. */
HsMentions *hs_assist_find_uses(HsAnalysis *analysis, const HsFileSyntax *file, guint32 offset,
                                GCancellable *cancellable);

/* Each mention in the entry file of a service of the design: in its own level, in the levels that
 * ports join to it, and, if it has a definition, anywhere. Adds those HsNetworks to `levels`. */
HsMentions *hs_assist_find_service_uses(HsAnalysis *analysis, const HsNetService *service,
                                        HsArena *arena, HsList *levels);

/* The edits that turn the mentions, which it takes, from `old` into `name`. They are not tried. */
HsRename *hs_assist_rename_mentions(HsMentions *mentions, const char *old, const char *name);

/* The edits that rename the name at the offset in all its uses; call it off the main thread. They
 * are tried first: it fails, saying why, if they would add an error or change what any name means.
 */
HsRename *hs_assist_rename(HsAnalysis *analysis, const HsFileSyntax *file, guint32 offset,
                           const char *name, GCancellable *cancellable, GError **error);

/* Outline */

/* The HsTopics of a file, in order: its items, and under each what it declares. */
HsList hs_assist_outline(HsArena *arena, const HsFileSyntax *file);

/* Only its items, with their keywords, and the sections of a bare design. */
HsList hs_assist_contents(HsArena *arena, const HsFileSyntax *file);

/* The HsFolds that a view may close, ordered by first line: the marked ones, and each line with
 * deeper lines beneath it. Unref the array. */
GArray *hs_assist_folds(const HsSource *source);
