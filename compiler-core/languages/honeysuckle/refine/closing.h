/* Deciding where the running program closes a port.
 *
 * Usually the last communication of a service closes its port. That cannot be done where a
 * communication is the last on only some paths, or where a client leaves by the service's
 * `otherwise`, which is no communication at all. The port is then closed before the next process at
 * which no state needs it open.
 *
 * Such points are found by trial. Let Sum take any number of Naturals, and end by `otherwise`:
 *
 *     send 1 to Sum
 *     assign n 2            the first walk closes Sum here, since the client may leave
 *     send n to Sum         but this continues the session
 *     send n to Log         the second walk closes Sum here
 *
 * When the first walk meets the second `send`, it marks Sum as needed open at each point since the
 * closing, and asks to be repeated. Marks are only ever added, so the repetition ends. */
#pragma once

#include "compiler-core/languages/honeysuckle/refine/state.h"

/* Closes the ports that can be closed at `node`: before a process, or at the end of a clause. */
HsStates *hs_close_ports(HsWalker *walker, HsStates *states, gconstpointer node);

/* Marks the port of each point of the path as needed open there, and has the walk repeated. */
void hs_keep_open_along(HsWalker *walker, const HsPath *path);

/* Whether this is a client's session, at a choice whose `otherwise` surely completes the service.
 */
gboolean hs_can_leave(HsWalker *walker, const HsState *state, const HsSession *session);

/* Refuses the process for leaving the session open. `format` has one %s, for the port's name. */
void hs_refuse_incomplete(HsWalker *walker, const HsState *state, const HsSession *session,
                          HsSpan span, const char *format);
