/* Chooses which instances of a frame's replications to keep, so that a chain of a million is
 * verified as quickly as a chain of twenty.
 *
 * Instances differ only near a few numbers, the "boundaries": 1, each count, each index that is
 * written, and the places where one part takes over from another. Between two boundaries every path
 * along a chain repeats with a short period, so whole periods can be left out without losing or
 * making a breach. A margin of instances is kept on each side of a boundary.
 *
 * The period and the margin depend on how many services of a chain are "carried": consumed by the
 * instance before, like a loop-carried dependence.
 *
 *   repeat for 1000
 *     Stage > Stage
 *   Inject > Stage:500
 *
 * Here one service is carried, so the period is 1 and the margin is 3. The boundaries are 1, 500
 * and 1000, and the instances kept are 1 to 4, 497 to 503 and 997 to 1000. The digraph is a chain
 * of 15, in which Stage:4 leads to Stage:497.
 *
 * Where that argument does not hold, find_boundaries gives FALSE and every instance is kept. */
#include "compiler-core/languages/honeysuckle/design/system.h"

/* With k carried services, paths repeat after at most the least common multiple of 1 to k
 * instances, and two paths that ever meet do so within k × k instances. */
enum { MOST_CARRIED = 4 };
static const guint periods[MOST_CARRIED + 1] = {1, 1, 2, 6, 12};

static gboolean is_entered_from_previous(const HsNetService *service) {
  HS_FOREACH (HsNetLink, link, service->clients) {
    if (link->next_instance)
      return TRUE;
  }
  return FALSE;
}

/* Whether the copies of the part may move along the instances of the port's service. A port that
 * follows another stays with that one's instance, or its private copies. */
static gboolean may_move(const HsBinding *binding) {
  gboolean moves = binding->rule == HS_ATTACH_NEXT;
  for (guint i = 0; i < binding->n_indices; i++)
    moves |= hs_number_uses_index(&binding->indices[i]);
  return moves && binding->service != NULL;
}

/* Whether one part moves along two replications, and so joins them side by side. */
static gboolean joins_replications(const HsNetwork *network) {
  HS_FOREACH (HsPart, part, network->parts) {
    const HsNetReplication *first = NULL;
    HS_FOREACH (HsBinding, binding, part->bindings) {
      const HsNetReplication *own = may_move(binding) ? hs_last_dimension(binding->service) : NULL;
      if (own != NULL && first != NULL && own != first)
        return TRUE;
      first = first != NULL ? first : own;
    }
  }
  return FALSE;
}

/* The most carried services in any one chain of the level, or in all if a part joins them. */
static guint count_carried(const HsNetwork *network) {
  gboolean joined = network->replications.length > 1 && joins_replications(network);
  guint most = 0;
  HS_FOREACH (HsNetReplication, replication, network->replications) {
    guint carried = 0;
    HS_FOREACH (HsNetComponent, component, replication->components) {
      const HsNetBunch *bunch = component->bunches.items[0];
      carried += is_entered_from_previous(bunch->services.items[0]) ? 1 : 0;
    }
    most = joined ? most + carried : MAX(most, carried);
  }
  return most;
}

guint hs_level_period(const HsNetwork *network) {
  guint carried = count_carried(network);
  return carried <= MOST_CARRIED ? periods[carried] : 0;
}

static guint margin_for(guint carried) {
  return carried * carried + 2;
}

guint hs_level_cut_off(const HsNetwork *network, guint64 spread) {
  guint64 carried = count_carried(network) + spread;
  return carried <= MOST_CARRIED ? 2 * margin_for(carried) + periods[carried] : 0;
}

static void add_boundary(GArray *boundaries, guint64 number) {
  if (number >= 1 && number <= HS_MOST_INSTANCES)
    g_array_append_val(boundaries, number);
}

static void add_index_boundaries(HsFrame *frame, GArray *boundaries, const HsNetNumber *indices,
                                 guint count) {
  for (guint i = 0; i < count; i++) {
    guint64 value = 0;
    if (hs_values_number(&frame->values, &indices[i], &value))
      add_boundary(boundaries, value);
    /* Its other value, which hs_values_index may take. */
    frame->values.exact = frame->values.lenient;
    if (frame->values.exact && hs_values_number(&frame->values, &indices[i], &value))
      add_boundary(boundaries, value);
    frame->values.exact = FALSE;
  }
}

/* FALSE if replicated clients each take the next instance of an `alternate for`. */
static gboolean add_service_boundaries(HsFrame *frame, GArray *boundaries,
                                       const HsNetService *service) {
  guint64 taken = 0;
  HS_FOREACH (HsNetLine, line, service->lines) {
    add_index_boundaries(frame, boundaries, line->indices, line->n_indices);
  }
  HS_FOREACH (HsNetLink, link, service->clients) {
    add_index_boundaries(frame, boundaries, link->indices, link->n_indices);
    if (hs_replicated_alternation(service) == NULL || link->n_indices > 0 ||
        hs_service_info(link->from)->unit == hs_service_info(service)->unit)
      continue;
    if (link->from->n_dimensions > 0 && hs_service_info(service)->unit->singleton)
      return FALSE;
    add_boundary(boundaries, ++taken);
  }
  return TRUE;
}

/* `counters` has, for each service and role, how many instances HS_ATTACH_NEXT has given out. FALSE
 * if copies of the part cannot be left out together with their instances: unless, for one thing, a
 * copy gets the same instance number at each such port. */
static gboolean add_part_boundaries(HsFrame *frame, GArray *boundaries, guint64 *counters,
                                    const HsPart *part) {
  guint64 copies = frame->copies[part->index];
  guint64 start = G_MAXUINT64;
  HS_FOREACH (HsBinding, binding, part->bindings) {
    const HsNetService *service = binding->service;
    if (service->n_dimensions > 1 ||
        (binding->width != NULL && hs_level_is_designed(part->process)))
      return FALSE;
    add_index_boundaries(frame, boundaries, binding->indices, binding->n_indices);
    if (binding->rule != HS_ATTACH_NEXT)
      continue;
    guint64 *taken = &counters[2 * service->index + (binding->port->provider ? 1 : 0)];
    if (copies > 1 && start != G_MAXUINT64 && start != *taken)
      return FALSE;
    start = *taken;
    *taken += copies;
    add_boundary(boundaries, start + 1);
    add_boundary(boundaries, *taken);
  }
  return TRUE;
}

static gboolean find_boundaries(HsSystem *system, HsFrame *frame, GArray *boundaries) {
  const HsNetwork *network = frame->network;
  add_boundary(boundaries, 1);
  for (guint i = 0; i < network->replications.length; i++)
    add_boundary(boundaries, frame->counts[i]);
  for (guint i = 0; frame->ports != NULL && i < network->ports.length; i++) {
    if (frame->ports[i].count > 1)
      return FALSE;
  }
  HS_FOREACH (HsNetService, service, network->services) {
    if (!add_service_boundaries(frame, boundaries, service))
      return FALSE;
  }
  g_autofree guint64 *counters = g_new0(guint64, 2 * network->services.length);
  HS_FOREACH (HsPart, part, network->parts) {
    if (system->options.with_parts && (hs_part_copies_differ(system, part) ||
                                       !add_part_boundaries(frame, boundaries, counters, part)))
      return FALSE;
  }
  return TRUE;
}

static int compare_numbers(gconstpointer left, gconstpointer right) {
  guint64 first = *(const guint64 *)left;
  guint64 second = *(const guint64 *)right;
  return first < second ? -1 : first > second;
}

static void keep(GArray *kept, guint64 first, guint64 last) {
  for (guint64 number = first; number <= last; number++)
    g_array_append_val(kept, number);
}

void hs_frame_shorten(HsSystem *system, HsFrame *frame) {
  if (system->options.exact || frame->network->replications.length == 0)
    return;
  guint carried = count_carried(frame->network);
  g_autoptr(GArray) boundaries = g_array_new(FALSE, FALSE, sizeof(guint64));
  if (carried > MOST_CARRIED || !find_boundaries(system, frame, boundaries))
    return;
  g_array_sort(boundaries, compare_numbers);
  guint64 margin = margin_for(carried);
  g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(guint64));
  guint64 last = 0;
  for (guint i = 0; i < boundaries->len; i++) {
    guint64 next = g_array_index(boundaries, guint64, i);
    guint64 spare = next - last > 2 * margin + 1 ? next - last - 2 * margin - 1 : 0;
    guint64 skipped = spare - spare % periods[carried];
    guint64 before = skipped > 0 ? last + margin : last;
    keep(kept, last + 1, before);
    keep(kept, before + skipped + 1, next);
    last = next;
  }
  frame->kept = hs_arena_copy(system->arena, kept->data, kept->len * sizeof(guint64));
  frame->n_kept = kept->len;
}

guint64 hs_frame_rank(const HsFrame *frame, guint64 count) {
  if (frame->kept == NULL)
    return count;
  guint low = 0;
  guint high = frame->n_kept;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (frame->kept[middle] <= count)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

guint32 hs_frame_size(const HsFrame *frame, const HsNetReplication *replication) {
  return replication != NULL ? hs_frame_rank(frame, frame->counts[replication->index]) : 1;
}

guint64 hs_frame_instance(const HsFrame *frame, guint32 rank) {
  return frame->kept != NULL ? frame->kept[rank] : (guint64)rank + 1;
}
