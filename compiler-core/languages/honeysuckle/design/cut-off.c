/* Finds a finite set of sizes that stands for all, or the reason why there is none. docs/proof.md
 * gives the class of systems for which that holds, and the argument.
 *
 * In short: a digraph is decided by the order of its boundaries (shorten.c), and by the distances
 * between them up to a cut-off. If each boundary is an unknown plus a constant, then every such
 * arrangement occurs with the unknowns near 0 or near a constant boundary. For
 *
 *   repeat for Length                  boundaries 1 and Length; cut-off 7
 *     Stage > Stage
 *   Stage:20 > Log                     boundary 20
 *
 * the sizes are 0 to 9 and 12 to 28. An unknown that only counts identical copies needs just the
 * values that give from 0 to 3 of them.
 *
 * Two things keep the survey complete. Flattening records each term that it evaluates, and one that
 * the survey does not come to makes the system irregular. And a system at another size may have
 * other frames, so sizes.c has each surveyed in turn. */
#include "compiler-core/languages/honeysuckle/design/verification.h"

enum { FEW_COPIES = 3, FALLBACK_CUT_OFF = 8, MOST_VALUES = 4096 };

/* What is known of one unknown's part in the system. */
typedef struct {
  const HsUnknown *unknown;
  guint64 offset;  /* The greatest constant that is added to it, or taken from it. */
  guint64 reach;   /* How far it must go from a constant boundary; 0 if it is no boundary. */
  HsSpan multiple; /* A boundary that is a multiple of it, if there is one. */
  guint cut_off;   /* The greatest of any frame in which it is a boundary. */
  /* One of the unknowns that are boundaries of one frame with it, or with another of them. */
  const HsUnknown *group;
} Role;

typedef struct {
  HsCutOff *result;
  HsArena *arena;
  GArray *roles;     /* Role */
  GArray *constants; /* guint64: the constant boundaries. */
  guint64 extent;    /* The most instances or copies that a static index moves over. */

  gboolean is_first; /* The sizes are the large ones, at which every part must be seen. */

  /* Of the frame in hand. */
  const HsFrame *frame;
  GHashTable *seen;   /* The set of terms that have been surveyed. */
  GHashTable *placed; /* The set of unknowns in its boundaries. */
  HsSpan cause;       /* Where one of them is written. */
  guint64 spread;
} Survey;

static void give_up(Survey *survey, HsSpan span) {
  if (survey->result->irregular.source == NULL)
    survey->result->irregular = span;
}

static guint64 magnitude(HsWhole value) {
  return (guint64)MIN(ABS(value), HS_MOST_INSTANCES);
}

static Role *role_of(Survey *survey, const HsUnknown *unknown) {
  for (guint i = 0; i < survey->roles->len; i++) {
    if (g_array_index(survey->roles, Role, i).unknown == unknown)
      return &g_array_index(survey->roles, Role, i);
  }
  g_array_append_vals(survey->roles, &(Role){.unknown = unknown}, 1);
  return &g_array_index(survey->roles, Role, survey->roles->len - 1);
}

/* Whether it is worked out from an index, like `(Length \ Natural)`, and so is another unknown in
 * each copy. */
static gboolean differs_by_copy(const HsUnknown *unknown) {
  for (guint i = 0; i < unknown->n_operands; i++) {
    for (guint k = 0; k < unknown->operands[i].count; k++) {
      if (differs_by_copy(unknown->operands[i].summands[k].unknown))
        return TRUE;
    }
  }
  return unknown->is_position;
}

static void add_count(Survey *survey, HsLinear form, HsSpan span) {
  if (form.varies)
    give_up(survey, span);
  for (guint i = 0; i < form.count; i++) {
    const HsUnknown *unknown = form.summands[i].unknown;
    Role *role = role_of(survey, unknown);
    role->offset = MAX(role->offset, magnitude(form.constant));
    if (form.summands[i].factor < 0 || unknown->low < 0 || unknown->ambiguous ||
        differs_by_copy(unknown))
      give_up(survey, span);
    if (survey->result->first.source == NULL)
      survey->result->first = span;
  }
}

static void add_boundary(Survey *survey, HsLinear form, HsSpan span) {
  guint64 constant = magnitude(form.constant);
  add_count(survey, form, span);
  if (form.count == 0)
    g_array_append_val(survey->constants, constant);
  if (form.count > 1)
    give_up(survey, span);
  for (guint i = 0; i < form.count; i++) {
    if (form.summands[i].factor != 1)
      role_of(survey, form.summands[i].unknown)->multiple = span;
    g_hash_table_add(survey->placed, (gpointer)form.summands[i].unknown);
    survey->cause = span;
  }
}

static void mark_seen(Survey *survey, const HsNetNumber *number) {
  if (!number->known)
    g_hash_table_add(survey->seen, number->node->checked);
}

static void add_indices(Survey *survey, const HsNetNumber *indices, guint count, HsSpan span) {
  for (guint i = 0; i < count; i++) {
    mark_seen(survey, &indices[i]);
    add_boundary(survey, hs_frame_linear(survey->frame, &indices[i]), span);
  }
}

/* The clients that the text gives to an `alternate for` take its instances in turn. */
static void survey_service(Survey *survey, const HsNetService *service) {
  HsLinear taken = {0};
  HS_FOREACH (HsNetLine, line, service->lines) {
    add_indices(survey, line->indices, line->n_indices, line->span);
  }
  HS_FOREACH (HsNetLink, link, service->clients) {
    add_indices(survey, link->indices, link->n_indices, link->span);
    if (hs_replicated_alternation(service) == NULL || link->n_indices > 0 ||
        hs_common_dimensions(link->from, link) > 0)
      continue;
    HsLinear clients = hs_linear_constant(1);
    for (guint i = 0; link->line->n_indices == 0 && i < link->from->n_dimensions; i++)
      clients = hs_linear_multiply(
          clients, hs_frame_linear(survey->frame, &link->from->dimensions[i]->count));
    taken = hs_linear_add(taken, 1, clients);
    add_boundary(survey, taken, link->span);
  }
}

/* The part in hand, whose ports may move along the instances from one copy to the next. */
typedef struct {
  HsLinear copies;
  HsLinear step;    /* How many copies come before this one, if the part has one range. */
  gboolean fixed;   /* Its ranges are constant. */
  HsLinear first;   /* The instance of the first copy, at the first port that moves. */
  guint ports;      /* How many move. */
  HsWhole low, sum; /* The least distance of a moving port from that one, and the sum of all. */
} Sweep;

static void add_moving_port(Survey *survey, Sweep *sweep, HsLinear first, HsSpan span) {
  HsLinear last = hs_linear_add(first, 1, sweep->copies);
  last.constant--;
  add_boundary(survey, first, span);
  add_boundary(survey, last, span);
  sweep->first = sweep->ports > 0 ? sweep->first : first;
  HsLinear distance = hs_linear_add(first, -1, sweep->first);
  if (!hs_linear_is_constant(&distance))
    give_up(survey, span);
  sweep->low = MIN(sweep->low, distance.constant);
  sweep->sum += distance.constant;
  sweep->ports++;
}

typedef struct {
  const HsFrame *frame;
  gboolean found;
} UnknownSearch;

static void find_unknown(const HsTerm *variable, gpointer data) {
  UnknownSearch *search = data;
  HsLinear form = hs_linear_of(&search->frame->values.scope, variable);
  search->found |= form.varies;
  for (guint i = 0; i < form.count; i++)
    search->found |= !form.summands[i].unknown->is_position;
}

/* Whether the index names the same instances at every size, whatever its shape. */
static gboolean is_fixed(Survey *survey, const Sweep *sweep, const HsBinding *binding, guint at) {
  UnknownSearch search = {survey->frame, FALSE};
  HsLinear count = hs_frame_linear(survey->frame, &binding->service->dimensions[at]->count);
  hs_term_visit_variables(binding->indices[at].node->checked, find_unknown, &search);
  return sweep->fixed && !search.found && hs_linear_is_constant(&count);
}

/* A static index may have any shape, so each instance and each copy may be a boundary. */
static void add_extent(Survey *survey, const Sweep *sweep, const HsNetReplication *dimension) {
  HsLinear count = hs_frame_linear(survey->frame, &dimension->count);
  survey->extent = MAX(survey->extent, magnitude(MAX(count.constant, sweep->copies.constant)));
}

static void survey_index(Survey *survey, Sweep *sweep, const HsBinding *binding, guint at) {
  HsLinear index = hs_frame_linear(survey->frame, &binding->indices[at]);
  HsLinear first = hs_linear_add(index, -1, sweep->step);
  mark_seen(survey, &binding->indices[at]);
  if (hs_linear_is_constant(&index)) {
    add_boundary(survey, index, binding->span);
    return;
  }
  if (is_fixed(survey, sweep, binding, at))
    add_extent(survey, sweep, binding->service->dimensions[at]);
  else if (binding->part->ranges.length == 1 && first.count < index.count)
    add_moving_port(survey, sweep, first, binding->span);
  else if (binding->part->ranges.length > 0 && hs_number_uses_index(&binding->indices[at]))
    give_up(survey, binding->span);
  else
    add_boundary(survey, index, binding->span);
}

/* `taken` has, for each service and role, how many instances HS_ATTACH_NEXT has given out. */
static void survey_part(Survey *survey, const HsPart *part, HsLinear *taken) {
  const HsLinearScope *scope = &survey->frame->values.scope;
  guint bound = scope->bound->len;
  Sweep sweep = {hs_linear_constant(1), .fixed = TRUE};
  HS_FOREACH (HsPartRange, each, part->ranges) {
    const HsCheckedRange *range = each->node->range->checked;
    HsLinear count = hs_linear_count(scope, range);
    HsLinear from = hs_linear_of(scope, range->from);
    add_count(survey, count, each->node->span);
    /* Where a range starts matters only through its index, which is bound to that form. */
    g_hash_table_add(survey->seen, (gpointer)range->from);
    g_hash_table_add(survey->seen, (gpointer)(range->count != NULL ? range->count : range->to));
    sweep.fixed &= hs_linear_is_constant(&count) && hs_linear_is_constant(&from);
    sweep.copies = hs_linear_multiply(sweep.copies, count);
    sweep.step = hs_linear_bind_index(scope, range);
  }
  /* A part that has copies only at greater sizes would never be looked at. */
  const guint64 *copies = survey->frame->copies;
  if (survey->is_first && copies != NULL && copies[part->index] == 0 &&
      !hs_linear_is_constant(&sweep.copies)) {
    survey->result->lacks_part = TRUE;
    give_up(survey, part->span);
  }
  HS_FOREACH (HsBinding, binding, part->bindings) {
    const HsNetService *service = binding->service;
    HsLinear *counter = &taken[2 * service->index + (binding->port->provider ? 1 : 0)];
    for (guint i = 0; i < binding->n_indices; i++)
      survey_index(survey, &sweep, binding, i);
    if (binding->rule == HS_ATTACH_NEXT && service->n_dimensions > 0 && binding->width == NULL) {
      add_moving_port(survey, &sweep, hs_linear_add(*counter, 1, hs_linear_constant(1)),
                      part->span);
      *counter = hs_linear_add(*counter, 1, sweep.copies);
    } else if (binding->rule == HS_ATTACH_NEXT && binding->width != NULL) {
      HsLinear width = hs_frame_linear(survey->frame, &binding->width->count);
      *counter = hs_linear_add(*counter, 1, hs_linear_multiply(sweep.copies, width));
    }
    for (guint i = 0; service->n_dimensions > 1 && i < 2; i++) {
      if (hs_frame_linear(survey->frame, &service->dimensions[i]->count).count > 0)
        give_up(survey, service->dimensions[i]->span);
    }
  }
  /* A port that is d ahead of the hindmost carries a service past d instances. */
  survey->spread += magnitude(sweep.sum - sweep.ports * sweep.low);
  g_array_set_size(scope->bound, bound);
}

static void check_all_seen(Survey *survey) {
  GHashTableIter terms;
  gpointer term = NULL;
  g_hash_table_iter_init(&terms, survey->frame->values.evaluated);
  while (g_hash_table_iter_next(&terms, &term, NULL)) {
    if (!g_hash_table_contains(survey->seen, term))
      give_up(survey, ((const HsTerm *)term)->span);
  }
}

/* Makes one group of those that have an unknown in a boundary of this frame. */
static void join_placed(Survey *survey, guint cut_off) {
  Role *roles = (Role *)(gpointer)survey->roles->data;
  const HsUnknown *group = NULL;
  for (guint i = 0; i < survey->roles->len; i++) {
    if (!g_hash_table_contains(survey->placed, roles[i].unknown))
      continue;
    if (cut_off == 0)
      give_up(survey, survey->cause);
    roles[i].cut_off = MAX(roles[i].cut_off, cut_off > 0 ? cut_off : FALLBACK_CUT_OFF);
    const HsUnknown *own = roles[i].group != NULL ? roles[i].group : roles[i].unknown;
    roles[i].group = group = group != NULL ? group : own;
    for (guint k = 0; own != group && k < survey->roles->len; k++)
      roles[k].group = roles[k].group == own ? group : roles[k].group;
  }
}

static void survey_frame(Survey *survey, const HsFrame *frame) {
  const HsNetwork *network = frame->network;
  g_autofree HsLinear *taken = g_new0(HsLinear, 2 * network->services.length + 1);
  g_hash_table_remove_all(survey->placed);
  g_hash_table_remove_all(survey->seen);
  survey->frame = frame;
  survey->spread = 0;
  HS_FOREACH (HsNetReplication, replication, network->replications) {
    add_indices(survey, &replication->count, 1, replication->span);
  }
  HS_FOREACH (HsNetService, service, network->services) {
    survey_service(survey, service);
  }
  HS_FOREACH (HsPart, part, network->parts) {
    survey_part(survey, part, taken);
  }
  check_all_seen(survey);
  join_placed(survey, hs_level_cut_off(network, survey->spread));
}

/* The unknowns of a group may lie one beyond another, each a cut-off from the last. And one that
 * meets a constant through a multiple may do so where none of the others is tried. */
static void find_reach(Survey *survey, Role *role) {
  for (guint i = 0; role->group != NULL && i < survey->roles->len; i++) {
    const Role *other = &g_array_index(survey->roles, Role, i);
    if (other->group != role->group)
      continue;
    role->reach += other->cut_off;
    if (other != role && role->multiple.source != NULL)
      give_up(survey, role->multiple);
  }
}

static int compare_values(gconstpointer left, gconstpointer right) {
  guint64 first = *(const guint64 *)left;
  guint64 second = *(const guint64 *)right;
  return first < second ? -1 : first > second;
}

/* The values to try, in rising order. `offsets` is the sum of those of all the boundaries. */
static GArray *choose_values(Survey *survey, const Role *role, guint64 offsets) {
  GArray *values = hs_arena_adopt(survey->arena, g_array_new(FALSE, FALSE, sizeof(guint64)),
                                  (GDestroyNotify)g_array_unref);
  HsWhole reach =
      role->reach > 0 ? role->reach + 2 * offsets + survey->extent : role->offset + FEW_COPIES;
  HsWhole next = MAX(role->unknown->low, 0);
  for (guint i = 0; i < (role->reach > 0 ? survey->constants->len : 1); i++) {
    HsWhole centre = g_array_index(survey->constants, guint64, i);
    HsWhole last = MIN(MAX(centre, role->unknown->low) + reach, role->unknown->high);
    if (role->multiple.source == NULL)
      next = MAX(next, MIN(centre, role->unknown->high) - reach);
    for (; next <= last && values->len < MOST_VALUES; next++)
      g_array_append_vals(values, &(guint64){(guint64)next}, 1);
  }
  if (values->len == MOST_VALUES)
    give_up(survey, survey->result->first);
  return values;
}

HsCutOff hs_system_find_cut_off(HsArena *arena, const HsSystem *system) {
  g_autoptr(GArray) roles = g_array_new(FALSE, FALSE, sizeof(Role));
  g_autoptr(GArray) constants = g_array_new(FALSE, TRUE, sizeof(guint64));
  g_autoptr(GHashTable) placed = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  HsCutOff result = {0};
  Survey survey = {&result,
                   arena,
                   roles,
                   constants,
                   .seen = seen,
                   .placed = placed,
                   .is_first = system->options.sizes->chosen.length == 0};
  g_array_set_size(constants, 1);
  for (guint i = 0; i < system->frames->len; i++)
    survey_frame(&survey, system->frames->pdata[i]);
  guint64 offsets = 0;
  for (guint i = 0; i < roles->len; i++) {
    Role *role = &g_array_index(roles, Role, i);
    guint64 least = magnitude(role->unknown->low);
    find_reach(&survey, role);
    offsets += role->reach > 0 ? role->offset : 0;
    result.small = MAX(result.small, role->offset);
    g_array_append_val(constants, least);
  }
  g_array_sort(constants, compare_values);
  result.small += g_array_index(constants, guint64, constants->len - 1);
  for (guint i = 0; i < roles->len; i++) {
    const Role *role = &g_array_index(roles, Role, i);
    hs_list_append(arena, &result.unknowns, (gpointer)role->unknown);
    hs_list_append(arena, &result.values, choose_values(&survey, role, offsets));
  }
  return result;
}

/* Both are in rising order. */
static gboolean has_all(const GArray *tried, const GArray *wanted) {
  guint found = 0;
  for (guint i = 0; i < tried->len && found < wanted->len; i++)
    found += g_array_index(tried, guint64, i) == g_array_index(wanted, guint64, found);
  return found == wanted->len;
}

HsSpan hs_cut_off_find_gap(const HsCutOff *cut_off, const HsSystem *system) {
  /* The forms of a root do not depend on the sizes. */
  if (system->frames->len == 1)
    return (HsSpan){0};
  g_autoptr(HsArena) arena = hs_arena_new();
  HsCutOff own = hs_system_find_cut_off(arena, system);
  for (guint i = 0; i < own.unknowns.length && own.irregular.source == NULL; i++) {
    guint at = 0;
    while (at < cut_off->unknowns.length && cut_off->unknowns.items[at] != own.unknowns.items[i])
      at++;
    if (at == cut_off->unknowns.length || !has_all(cut_off->values.items[at], own.values.items[i]))
      return own.first;
  }
  return own.irregular;
}
