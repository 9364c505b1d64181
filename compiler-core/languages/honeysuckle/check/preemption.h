/* Where compiled code gives way to another clause of a `when`. The checker, refinement and lowering
 * all go by this; docs/proof.md lists the points. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"

/* Whether a higher clause can run while the term, which may be NULL, is evaluated: it calls a
 * value, or searches a range. */
gboolean hs_term_gives_way(const HsTerm *term);
/* Likewise for the terms on the line of a process, or of a clause, apart from its guard. */
gboolean hs_line_gives_way(const HsProcess *process);
gboolean hs_clause_line_gives_way(const HsClause *clause);

/* Whether evaluating those terms can end in a fault. */
gboolean hs_term_can_fault(const HsTerm *term);
gboolean hs_line_can_fault(const HsProcess *process);
gboolean hs_clause_line_can_fault(const HsClause *clause);

/* Whether the process has a `when` in it, or in any process that it refers to. While that is idle,
 * lower clauses of a `when` around the process can run. */
gboolean hs_process_can_idle(const HsProcess *process);
/* Whether some guard in the process, or in one that it calls, gives its response an instance. */
gboolean hs_process_has_indexed_guard(const HsProcess *process);

/* The objects (HsSymbol) that an `if` reads once, before its first condition. An `if` of conditions
 * alone must cover every case, which means nothing if an object can change between two of them. So
 * these are the objects that it would otherwise read twice, if it can give way. Free the array. */
GPtrArray *hs_selection_snapshots(const HsProcess *selection);
