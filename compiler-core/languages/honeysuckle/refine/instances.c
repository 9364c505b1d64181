/* Tells the design which ports each response uses, where a service is replicated.
 *
 * dependency.c compares services, and a port is attached to one instance of its service. Only
 * flattening knows which, so it makes the links of each copy (design/responses.c). */
#include "compiler-core/languages/honeysuckle/refine/conformance.h"
#include "compiler-core/languages/honeysuckle/refine/region.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"
#include "verifier/checks.h"

/* The Environment never keeps a client waiting. */
static gboolean can_wait(const HsPart *part, const HsSlot *slot) {
  const HsNetService *service = hs_slot_service(part, slot);
  return service && !service->environment;
}

static void add_use(GArray *uses, const HsPart *part, const HsRegion *region, const HsSlot *slot,
                    guint group) {
  HS_FOREACH (HsConsumed, consumed, region->consumed) {
    if (consumed->slot != slot || !can_wait(part, slot))
      continue;
    HsUse use = {.port = hs_slot_binding(part, slot),
                 .service = hs_slot_service(part, slot),
                 .group = group,
                 .interleaved = consumed->interleaved_at.source != NULL,
                 .span = consumed->span};
    g_array_append_val(uses, use);
  }
}

void hs_record_response(const HsWalker *walker, HsPart *part, const HsRegion *region,
                        const HsSlot *provided) {
  if (part->network->replications.length == 0 || !hs_check_is_on(HS_CHECK_REAL_LINKS))
    return;
  g_autoptr(GArray) uses = g_array_new(FALSE, FALSE, sizeof(HsUse));
  guint group = 0;
  HS_FOREACH (HsConsumed, consumed, region->consumed)
    add_use(uses, part, region, consumed->slot, group++);
  HS_FOREACH (HsOverlap, overlap, region->overlaps) {
    add_use(uses, part, region, overlap->first, group);
    add_use(uses, part, region, overlap->second, group++);
  }
  HsImplicitClient response = {HS_IMPLICIT_LINKS,
                               .port = hs_slot_binding(part, provided),
                               .service = hs_slot_service(part, provided),
                               .span = part->span,
                               .uses = (const HsUse *)uses->data,
                               .n_uses = uses->len};
  if (uses->len > 0)
    hs_design_add_response(walker->analysis->design, part, &response);
}
