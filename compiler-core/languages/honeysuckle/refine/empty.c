/* A client's `when` whose guards are all on services that a size of 0 leaves with no provider.
 *
 * Such a `when` ends with no response. The second time, the run time cuts its process short, or a
 * loop round it might spin for ever. That skips code, and may leave a service open.
 *
 * And a `parallel` that should provide such a service. It ends at once, so a loop round it spins
 * while the clients wait. */
#include "compiler-core/languages/honeysuckle/refine/offers.h"
#include "verifier/checks.h"

#include <glib/gi18n-lib.h>

/* The most levels through which the providers of a service are sought. */
enum { MOST_LEVELS = 64 };

static gboolean may_have_no_copies(const HsPart *part) {
  HS_FOREACH (HsPartRange, range, part->ranges)
    if (!range->count.known || range->count.value == 0)
      return TRUE;
  return FALSE;
}

static gboolean may_have_no_instances(const HsNetService *service) {
  for (guint i = 0; i < service->n_dimensions; i++)
    if (!service->dimensions[i]->count.known)
      return TRUE;
  return FALSE;
}

static gboolean may_lack_parts(HsLenders *lenders, const HsNetService *service, guint depth);

static gboolean may_be_empty(HsLenders *lenders, const HsNetService *inner, guint depth) {
  return may_have_no_instances(inner) || may_lack_parts(lenders, inner, depth + 1);
}

/* Whether sequential code lends the port to a `parallel` that may have no provider for it. */
static gboolean lends_to_none(HsLenders *lenders, const HsBinding *provider, guint depth) {
  GHashTableIter iter;
  gpointer inner, value;
  g_hash_table_iter_init(&iter, lenders);
  while (g_hash_table_iter_next(&iter, &inner, &value)) {
    const GArray *hosts = value;
    for (guint i = 0; i < hosts->len; i++)
      if (g_array_index(hosts, HsHost, i).binding == provider &&
          may_be_empty(lenders, ((const HsNetPort *)inner)->service, depth))
        return TRUE;
  }
  return FALSE;
}

/* Whether each part that provides the service may be absent, or may have no provider within. */
static gboolean may_lack_parts(HsLenders *lenders, const HsNetService *service, guint depth) {
  if (depth == MOST_LEVELS)
    return TRUE;
  HS_FOREACH (HsBinding, provider, service->providers) {
    gboolean may_be_absent = service->n_dimensions == 0 && may_have_no_copies(provider->part);
    if (!may_be_absent && !may_be_empty(lenders, provider->port->service, depth) &&
        !lends_to_none(lenders, provider, depth))
      return FALSE;
  }
  return service->providers.length > 0;
}

/* Whether, in some network that uses the process, the slot may lead to no provider. */
static gboolean may_lack_provider(const HsWalker *walker, HsLenders *lenders, const HsSlot *slot) {
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) pending = g_array_new(FALSE, FALSE, sizeof(HsHost));
  HS_FOREACH (HsPart, part, walker->level->users)
    g_array_append_vals(pending, &(HsHost){part, hs_slot_binding(part, slot)}, 1);
  for (guint i = 0; i < pending->len; i++) {
    const HsBinding *binding = g_array_index(pending, HsHost, i).binding;
    if (!binding || !g_hash_table_add(seen, (gpointer)binding))
      continue;
    const HsNetService *service = binding->service, *last = binding->after_chain;
    gboolean needs_instance = binding->rule != HS_ATTACH_FOLLOW && !binding->width;
    if (may_lack_parts(lenders, service, 0) || (needs_instance && may_have_no_instances(service)) ||
        (last && (may_lack_parts(lenders, last, 0) || may_have_no_instances(last))))
      return TRUE;
    hs_add_outer_hosts(pending, lenders, binding);
  }
  return FALSE;
}

static void check_repeated_loan(const HsWalker *walker, HsLenders *lenders, const HsSlot *slot) {
  gboolean may_spin = FALSE;
  HS_FOREACH (HsNetPort, inner, slot->inner_ports)
    may_spin |= slot->lent_again.source && may_be_empty(lenders, inner->service, 0);
  if (may_spin && hs_check_is_on(HS_CHECK_COMES_TO_END))
    hs_note(hs_unproved(&walker->analysis->diagnostics, slot->lent_again, "unproved.end",
                        _("a size of 0 may leave this parallel with no provider of %s; it is then "
                          "repeated while the clients wait"),
                        slot->port->name),
            (HsSpan){0}, _("run it just once, outside any loop or “when”"));
}

void hs_check_empty_whens(const HsWalker *walker, HsLenders *lenders) {
  HS_FOREACH (HsSlot, slot, walker->ports.slots)
    check_repeated_loan(walker, lenders, slot);
  g_autoptr(GHashTable) reported = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsClientWhen, entry, walker->found.client_whens) {
    gboolean is_cut_short = entry->comes_again && entry->slots.length > 0;
    HS_FOREACH (HsSlot, slot, entry->slots)
      is_cut_short = is_cut_short && may_lack_provider(walker, lenders, slot);
    if (!is_cut_short || !hs_check_is_on(HS_CHECK_COMES_TO_END) ||
        !g_hash_table_add(reported, (gpointer)entry->when))
      continue;
    const HsSlot *first = entry->slots.items[0];
    hs_note(hs_unproved(&walker->analysis->diagnostics, entry->when->span, "unproved.end",
                        _("a size of 0 may leave %s with no provider; a process that then comes "
                          "here a second time skips the rest of its code"),
                        first->port->name),
            (HsSpan){0}, _("enter the “when” just once, or communicate without it"));
  }
}
