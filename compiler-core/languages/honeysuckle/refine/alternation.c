/* `when`, followed as a loop over its clauses. That covers pre-emption too, since a response has to
 * complete what it starts, and no two clauses may hold one port open.
 *
 * A guard may also go on with a service that was open before. Then it matters which clauses are
 * still enabled, so each such clause, and the alternation, gets a bit in the state. */
#include "compiler-core/languages/honeysuckle/check/effect.h"
#include "compiler-core/languages/honeysuckle/refine/walker.h"

typedef struct {
  const HsClause *clause;
  guint64 copies;
  HsSlot *slot;      /* Of its guard. */
  gboolean provides; /* Its guard starts a service of this process. */
  guint64 bit;
  gboolean disabled;
  HsOffered *offered;
  HsList used; /* HsSlot */
} Leaf;

struct HsAlternation {
  HsAlternation *outer;
  const HsProcess *when;
  HsSiblings siblings;
  GArray *leaves;
  GHashTable *positions; /* From a clause, to one more than the index of its leaf. */
  GHashTable *keepers;   /* From an object, to the last clause that changes it. */
  const Leaf *current;
  HsOffer *offer; /* NULL if its clauses count as part of the code around it. */
  HsList open;    /* HsSlot: those that were open before. */
  HsList left;    /* HsSlot: those that seemed to have been left before, but may yet go on. */
  guint64 bit, all_bits;
  gboolean terminated;
  gboolean abandons; /* It has a Watchman, so a response may end anywhere. */
};

static Leaf *leaf_at(const HsAlternation *alternation, guint index) {
  return &g_array_index(alternation->leaves, Leaf, index);
}

static gboolean holds(HsList list, gconstpointer item) {
  for (guint i = 0; i < list.length; i++)
    if (list.items[i] == item)
      return TRUE;
  return FALSE;
}

static guint64 take_bit(HsWalker *walker, HsAlternation *alternation) {
  if (walker->bits == 64) {
    walker->steps = 0;
    return 0;
  }
  alternation->all_bits |= (guint64)1 << walker->bits;
  return (guint64)1 << walker->bits++;
}

static void add_leaves(HsWalker *walker, HsAlternation *alternation, HsList clauses,
                       guint64 copies) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause->kind == HS_CLAUSE_REPLICATION) {
      const HsCheckedRange *range = clause->range->checked;
      guint64 product = 0;
      gboolean is_known = range->is_static && g_uint64_checked_mul(&product, MAX(copies, 1),
                                                                   (guint64)range->count->whole);
      add_leaves(walker, alternation, clause->clauses,
                 is_known && product > 0 ? product : HS_UNCOUNTED);
      continue;
    }
    Leaf leaf = {clause, copies,
                 .slot = clause->guard ? hs_slot_of(walker, clause->guard->checked->port) : NULL};
    if (leaf.slot && holds(alternation->open, leaf.slot))
      leaf.bit = take_bit(walker, alternation);
    else
      leaf.provides = leaf.slot && leaf.slot->port->role == HS_ROLE_PROVIDER;
    alternation->abandons |=
        leaf.slot && (leaf.slot->port->service->device_traits & RT_DEVICE_TAKES_FAULTS);
    g_array_append_val(alternation->leaves, leaf);
    g_hash_table_insert(alternation->positions, clause, GUINT_TO_POINTER(alternation->leaves->len));
  }
}

static gboolean mentions_provision(const HsProcess *process);

static gboolean clauses_mention_provision(HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses)
    if (mentions_provision(clause->guard) || mentions_provision(clause->body) ||
        clauses_mention_provision(clause->clauses))
      return TRUE;
  return FALSE;
}

static gboolean mentions_provision(const HsProcess *process) {
  if (!process || !process->checked)
    return FALSE;
  if (process->kind >= HS_PROCESS_IF && process->kind <= HS_PROCESS_REPEAT)
    return clauses_mention_provision(process->items);
  HS_FOREACH (HsPort, port, process->checked->ports)
    if (port->role == HS_ROLE_PROVIDER)
      return TRUE;
  if (process->kind == HS_PROCESS_SEQUENCE)
    HS_FOREACH (HsProcess, item, process->items)
      if (mentions_provision(item))
        return TRUE;
  return process->composition
             ? mentions_provision(process->composition->body)
             : process->checked->port && process->checked->port->role == HS_ROLE_PROVIDER;
}

HsOffer *hs_offer_here(HsWalker *walker, const HsProcess *construction) {
  const HsAlternation *outer = walker->alternation;
  if (!outer)
    return hs_offer_of(walker, construction);
  if (outer->offer && outer->current->clause->kind == HS_CLAUSE_QUIET)
    return outer->offer;
  hs_note(
      hs_refuse(walker, NULL, construction->span, "protocol.busy",
                _("a service is offered here, within a clause of an alternation; give it a clause "
                  "of its own, or offer it under “quiet”")),
      outer->current->clause->span, _("the clause starts here"));
  return NULL;
}

static gboolean is_pure_client(const HsWalker *walker) {
  HS_FOREACH (HsNetPort, port, walker->level->ports)
    if (port->provider)
      return FALSE;
  return TRUE;
}

static void make_offer(HsWalker *walker, HsAlternation *alternation) {
  gboolean offers =
      alternation->open.length == 0 && clauses_mention_provision(alternation->when->items);
  for (guint i = 0; i < alternation->leaves->len; i++)
    offers |= leaf_at(alternation, i)->provides;
  if (offers || (alternation->open.length == 0 && !alternation->outer && is_pure_client(walker)))
    alternation->offer = hs_offer_here(walker, alternation->when);
  for (guint i = 0; alternation->offer && i < alternation->leaves->len; i++) {
    Leaf *leaf = leaf_at(alternation, i);
    HsActor *actor = leaf->provides ? hs_actor(walker, HS_ACTOR_RESPONSE, leaf->slot)
                                    : hs_actor(walker, HS_ACTOR_CLAUSE, leaf->clause);
    leaf->offered =
        hs_offer_add(walker, alternation->offer,
                     (HsOffered){leaf->provides ? leaf->slot : NULL, actor, leaf->clause,
                                 alternation->when, .copies = leaf->copies});
  }
}

static void add_unsteady(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED,
                         gpointer data) {
  HsWalker *walker = data;
  if (effect != HS_EFFECT_READ && walker->pool && !holds(walker->unsteady, variable))
    hs_list_append(walker->arena, &walker->unsteady, variable);
}

static void note_keeper(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED,
                        gpointer data) {
  const HsAlternation *alternation = data;
  if (effect != HS_EFFECT_READ)
    g_hash_table_insert(alternation->keepers, variable, (gpointer)alternation->current->clause);
}

typedef struct {
  HsWalker *walker;
  HsStates *states;
} Entry;

/* A clause may find the object of a lower one as it is in the middle of a response. */
static void forget_foreign(HsSymbol *variable, HsEffect effect, HsSpan span G_GNUC_UNUSED,
                           gpointer data) {
  const Entry *entry = data;
  const HsAlternation *alternation = entry->walker->alternation;
  const HsClause *keeper = g_hash_table_lookup(alternation->keepers, variable);
  const Leaf *leaf = alternation->current;
  if (effect != HS_EFFECT_READ || !keeper || (keeper == leaf->clause && !leaf->copies))
    return;
  for (guint i = 0; i < entry->states->len; i++)
    hs_state_assign(entry->walker, entry->states->pdata[i], variable, NULL, NULL);
}

static void end_response(HsWalker *walker, const HsAlternation *alternation, HsState *state,
                         HsActor *idle) {
  const HsSession *sessions = state->sessions;
  for (guint i = 0, count = state->count; i < count; i++) {
    if (holds(alternation->open, sessions[i].slot))
      continue;
    if (sessions[i].standing == HS_STANDING_OPEN)
      hs_refuse_incomplete(
          walker, state, &sessions[i], alternation->current->clause->span,
          _("this clause can end while %s is still open; it has to complete what it starts"));
    else if (sessions[i].standing == HS_STANDING_LEFT &&
             !holds(alternation->left, sessions[i].slot))
      hs_state_drop(walker, state, sessions[i].slot);
  }
  if (idle)
    state->actor = idle;
}

static HsStates *walk_leaf(HsWalker *walker, HsAlternation *alternation, Leaf *leaf,
                           const HsStates *ready) {
  HsStates *states = hs_states_new();
  for (guint i = 0; i < ready->len; i++) {
    const HsState *state = ready->pdata[i];
    if (!(state->disabled & (leaf->bit | alternation->bit)))
      g_ptr_array_add(states, hs_state_copy(state));
  }
  for (guint i = 0; leaf->offered && i < states->len; i++)
    ((HsState *)states->pdata[i])->actor = leaf->offered->actor;
  alternation->current = leaf;
  if (walker->pool)
    hs_clause_effects(leaf->clause, forget_foreign, &(Entry){walker, states});
  states = hs_walk_response(walker, leaf->clause, states, &alternation->siblings);
  states = hs_close_ports(walker, states, leaf->clause);
  HsActor *idle = alternation->offer ? hs_actor(walker, HS_ACTOR_OUTSIDE, alternation->when) : NULL;
  for (guint i = 0; i < states->len; i++)
    end_response(walker, alternation, states->pdata[i], idle);
  return states;
}

static void note_used(HsWalker *walker, Leaf *leaf, GArray *uses) {
  g_array_set_size(uses, walker->slots.length);
  for (guint i = 0; i < walker->slots.length; i++) {
    HsSlot *slot = walker->slots.items[i];
    if (leaf && slot->uses != g_array_index(uses, guint, i) && !holds(leaf->used, slot))
      hs_list_append(walker->arena, &leaf->used, slot);
    g_array_index(uses, guint, i) = slot->uses;
  }
}

static HsStates *walk_leaves(HsWalker *walker, HsAlternation *alternation, HsStates *ready) {
  HsStates *after = hs_states_new();
  HsList steady = walker->unsteady;
  g_autoptr(GArray) uses = g_array_new(FALSE, TRUE, sizeof(guint));
  walker->unsteady = (HsList){0};
  HS_FOREACH (HsSymbol, variable, steady)
    hs_list_append(walker->arena, &walker->unsteady, variable);
  note_used(walker, NULL, uses);
  for (guint i = 0; i < alternation->leaves->len; i++) {
    Leaf *leaf = leaf_at(alternation, i);
    if (leaf->copies)
      hs_clause_effects(leaf->clause, add_unsteady, walker);
    hs_states_merge(walker, after, walk_leaf(walker, alternation, leaf, ready));
    hs_clause_effects(leaf->clause, add_unsteady, walker);
    if (!alternation->offer)
      note_used(walker, leaf, uses);
  }
  for (guint i = 0; alternation->abandons && i < after->len; i++)
    hs_state_wait(walker, after->pdata[i]);
  walker->unsteady = steady;
  g_ptr_array_unref(ready);
  return after;
}

/* A higher clause can run while a lower has anything open. */
static void overlap_leaves(HsWalker *walker, HsActor *actor, const Leaf *higher,
                           const Leaf *lower) {
  HS_FOREACH (HsSlot, first, lower->used) {
    HS_FOREACH (HsSlot, second, higher->used) {
      if (first == second && !hs_slot_is_momentary(first) && higher != lower)
        hs_note(
            hs_refuse(
                walker, NULL, higher->clause->span, "protocol.busy",
                _("this clause can interrupt a lower one while that has %s open, and uses it too"),
                first->port->name),
            lower->clause->span, _("the other is here"));
      else if (first == second && !hs_slot_is_momentary(first) && first != higher->slot)
        first->needs_array = higher->clause->span;
      if (first == second || first->port->role != HS_ROLE_CLIENT)
        continue;
      if (second->port->role == HS_ROLE_CLIENT)
        hs_actor_overlap(walker, actor, first, second, higher->clause->span);
      else
        hs_actor_consume(walker, actor, first, lower->clause->span)->across = higher->clause->span;
    }
  }
}

static void overlap_all(HsWalker *walker, const HsAlternation *alternation, const HsStates *head) {
  for (guint i = 0; i < head->len; i++)
    for (guint high = 0; high < alternation->leaves->len; high++)
      for (guint low = high + !leaf_at(alternation, high)->copies; low < alternation->leaves->len;
           low++)
        overlap_leaves(walker, ((HsState *)head->pdata[i])->actor, leaf_at(alternation, high),
                       leaf_at(alternation, low));
}

/* Almost any clause can be disabled by the closing of some service, so whatever follows an
 * alternation is taken to be reached. */
static HsStates *leave(HsWalker *walker, const HsAlternation *alternation, HsStates *head) {
  gboolean ends_itself = TRUE, only_closes = !alternation->terminated, provides = FALSE;
  for (guint i = 0; i < alternation->leaves->len; i++) {
    const Leaf *leaf = leaf_at(alternation, i);
    ends_itself &= leaf->provides || leaf->disabled;
    only_closes &= !(leaf->provides && leaf->disabled);
    provides |= leaf->provides;
  }
  HsStates *after = hs_states_new();
  guint64 continuing = alternation->all_bits & ~alternation->bit;
  for (HsState *state; (state = hs_states_next(&head));) {
    gboolean terminated =
        alternation->bit ? (state->disabled & alternation->bit) != 0 : alternation->terminated;
    gboolean ends = terminated || (state->disabled & continuing) == continuing;
    state->disabled &= ~alternation->all_bits;
    state->clients_gone |= (only_closes && provides) || !(terminated || ends_itself);
    if (ends)
      hs_states_add(walker, after, state, FALSE);
    else
      hs_state_free(state);
  }
  return after;
}

static void enter(HsWalker *walker, HsAlternation *alternation, HsStates *states) {
  for (guint i = 0; i < states->len; i++) {
    const HsState *state = states->pdata[i];
    for (guint j = 0; j < state->count; j++) {
      const HsSession *session = &state->sessions[j];
      HsList *list =
          session->standing == HS_STANDING_OPEN ? &alternation->open : &alternation->left;
      if (session->standing != HS_STANDING_STALE && !holds(*list, session->slot))
        hs_list_append(walker->arena, list, session->slot);
    }
  }
  hs_gather_guards(&alternation->siblings, alternation->when->items);
  add_leaves(walker, alternation, alternation->when->items, 0);
  for (guint i = 0; walker->pool && i < alternation->leaves->len; i++) {
    alternation->current = leaf_at(alternation, i);
    hs_clause_effects(alternation->current->clause, note_keeper, alternation);
  }
  if (alternation->all_bits)
    alternation->bit = take_bit(walker, alternation);
  make_offer(walker, alternation);
  for (guint i = 0; alternation->offer && i < states->len; i++) {
    HsState *state = states->pdata[i];
    state->actor->delays = TRUE;
    state->actor = hs_actor(walker, HS_ACTOR_OUTSIDE, alternation->when);
  }
}

HsStates *hs_walk_alternation(HsWalker *walker, const HsProcess *when, HsStates *states) {
  g_autoptr(GPtrArray) guards = g_ptr_array_new();
  g_autoptr(GArray) leaves = g_array_new(FALSE, FALSE, sizeof(Leaf));
  g_autoptr(GHashTable) positions = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) keepers = g_hash_table_new(NULL, NULL);
  HsAlternation alternation = {walker->alternation,    when,
                               {when, guards, FALSE},  leaves,
                               .positions = positions, .keepers = keepers};
  guint bits = walker->bits;
  enter(walker, &alternation, states);
  HsStates *head = hs_states_new();
  walker->alternation = &alternation;
  while ((states = hs_states_return(walker, head, states))->len > 0)
    states = walk_leaves(walker, &alternation, states);
  g_ptr_array_unref(states);
  walker->alternation = alternation.outer;
  walker->bits = bits;
  if (!alternation.offer)
    overlap_all(walker, &alternation, head);
  return leave(walker, &alternation, head);
}

/* Returns the bits of those of the clauses that are in this alternation. */
static guint64 disable_leaves(const HsAlternation *alternation, const HsProcess *command,
                              HsList clauses) {
  guint64 bits = 0;
  HS_FOREACH (HsClause, clause, clauses) {
    guint position = GPOINTER_TO_UINT(g_hash_table_lookup(alternation->positions, clause));
    bits |= disable_leaves(alternation, command, clause->clauses);
    if (position == 0)
      continue;
    Leaf *leaf = leaf_at(alternation, position - 1);
    leaf->disabled = TRUE;
    bits |= leaf->bit;
    if (leaf->offered)
      leaf->offered->disabled_by = command;
  }
  return bits;
}

void hs_walk_disable(HsWalker *walker, const HsProcess *command, HsStates *states) {
  guint64 bits = 0;
  for (HsAlternation *alternation = walker->alternation; alternation;
       alternation = alternation->outer) {
    if (command->kind == HS_PROCESS_TERMINATE && alternation->when == command->checked->when) {
      alternation->terminated = TRUE;
      bits |= alternation->bit;
    }
    bits |= disable_leaves(alternation, command, command->checked->clauses);
  }
  for (guint i = 0; i < states->len; i++)
    ((HsState *)states->pdata[i])->disabled |= bits;
}
