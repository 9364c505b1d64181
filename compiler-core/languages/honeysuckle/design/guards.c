/* Checks each `for any`, and each use of an array of ports, against the instances of one part.
 *
 * The digraph gives an `alternate for N` the priorities 1 to N, with the services of one repetition
 * together, and lets instance k consume only the private copies of repetition k. So the guards must
 * stand under one `for any` of N positions, the k-th must offer instance k, and its response must
 * use element k of any other array. Elsewhere a `for any` must just not be empty, since refinement
 * counts on its guard. Counts and indices are compared as linear forms, and so for every size. */
#include "compiler-core/languages/honeysuckle/design/uses.h"

typedef struct {
  HsAnalysis *analysis;
  const HsFrame *frame;
  const HsPart *part;
  const HsNetReplication *alternation; /* The `alternate for` that the part provides, or NULL. */
  GHashTable *replications; /* From a `when`, to the `for any` of its first guard on an array. */
  gboolean fits;
} Guards;

/* Reports the first problem of the part, and says how to mend it. */
static void suspect(Guards *guards, HsSpan span, const char *format, const char *name,
                    const char *way_out) {
  if (!guards->fits)
    return;
  g_autofree char *message = g_strdup_printf(format, name);
  hs_note(hs_suspect(&guards->analysis->diagnostics, span, "mismatch.replication", "%s", message),
          guards->part->span, "%s", way_out);
  guards->fits = FALSE;
}

static gboolean has_count(const Guards *guards, const HsLinear *count,
                          const HsNetReplication *replication) {
  HsLinear wanted = hs_frame_linear(guards->frame, &replication->count);
  return hs_linear_equal(count, &wanted);
}

/* The replication whose instances the port has an element for; NULL if it is no array. */
static const HsNetReplication *width_of(const Guards *guards, const HsCodeUse *use) {
  if (use->binding != NULL)
    return use->binding->width;
  return use->fed_back ? guards->alternation : NULL;
}

static gboolean is_array_offer(const Guards *guards, const HsCodeUse *use) {
  return use->replication != NULL && use->port->role == HS_ROLE_PROVIDER &&
         width_of(guards, use) != NULL;
}

/* Whether a clause beside the guard consumes something, though it provides nothing. The digraph
 * would have it below all the instances, rather than among them. */
static const HsClause *find_consuming_sibling(const Guards *guards, const HsClause *replication) {
  HS_FOREACH (HsClause, sibling, replication->clauses) {
    HS_FOREACH (HsImplicitClient, client, guards->part->implicit_clients) {
      if (client->kind == HS_IMPLICIT_CLAUSE && client->span.source == sibling->span.source &&
          client->span.start == sibling->span.start)
        return sibling;
    }
  }
  return NULL;
}

static void check_array_offer(Guards *guards, const HsCodeUse *use) {
  const HsLoop *loop = use->replication;
  const char *name = use->port->name;
  const HsClause *first = g_hash_table_lookup(guards->replications, use->construction);
  const HsClause *sibling = find_consuming_sibling(guards, loop->clause);
  g_hash_table_insert(guards->replications, (gpointer)use->construction, (gpointer)loop->clause);
  if (use->lender != NULL)
    suspect(guards, loop->clause->span,
            _("this “for any” may not have one guard for each instance of %s"), name,
            _("do not call this process in the response to a guard that has an instance of its "
              "own"));
  else if (!has_count(guards, &loop->count, width_of(guards, use)))
    suspect(guards, loop->clause->span,
            _("this “for any” may not have one guard for each instance of %s"), name,
            _("give this component the same count as its “alternate for” has"));
  else if (use->process->index != NULL && !hs_linear_equal(&use->instance, &loop->position))
    suspect(guards, use->process->span,
            _("these guards may not offer each instance of %s once, and in order"), name,
            _("leave out the index, so that this component’s k-th guard has instance k"));
  else if ((first != NULL && first != loop->clause) || sibling != NULL)
    suspect(guards, sibling != NULL ? sibling->span : loop->clause->span,
            _("the instances of %s have other priorities here than in the network"), name,
            _("give this component one “for any”, with the guards of its “alternate for” and no "
              "other clause"));
}

static gboolean is_in_range(const Guards *guards, const HsCodeUse *use) {
  const HsNetReplication *width = width_of(guards, use);
  HsLinear room = hs_linear_add(hs_frame_linear(guards->frame, &width->count), -1, use->instance);
  room.constant++;
  for (const HsLoop *loop = use->loops; loop != NULL; loop = loop->outer) {
    if (hs_linear_equal(&use->instance, &loop->position) && has_count(guards, &loop->count, width))
      return TRUE;
  }
  return !use->indexed || (hs_linear_is_positive(&use->instance) && hs_linear_is_positive(&room));
}

static gboolean may_stray(const Guards *guards, const HsCodeUse *use) {
  const HsCodeUse *offer = use->guard;
  while (offer != NULL && !is_array_offer(guards, offer))
    offer = offer->guard;
  if (offer == NULL)
    return !is_in_range(guards, use);
  /* A position that is not linear is still that of the guard. */
  return use->chooser != offer && !hs_linear_equal(&use->instance, &offer->instance);
}

/* Whether the element that a callee was given may be another than the network gives the use, or
 * than its index names. Refinement tells the elements apart by those indices. */
static gboolean may_be_lent_astray(const Guards *guards, const HsCodeUse *use) {
  if (use->lender == NULL || use->chooser == use->lender)
    return FALSE;
  HsCodeUse real = *use;
  real.chooser = use->lender;
  real.instance = use->lender->instance;
  return may_stray(guards, &real) || !hs_linear_equal(&use->instance, &real.instance);
}

/* Within a recursion in line, a port around it has its first element, whatever the guard. */
static gboolean has_lost_instance(const HsCodeUse *use) {
  for (const HsCodeUse *guard = use->guard; guard != NULL && !use->indexed; guard = guard->guard) {
    if (guard->process->checked->instance != NULL)
      return TRUE;
  }
  return FALSE;
}

static gboolean is_single_step(const HsPort *port) {
  const HsProcess *protocol = hs_design_protocol(port->service->definition);
  return protocol != NULL && protocol->kind >= HS_PROCESS_SEND &&
         protocol->kind <= HS_PROCESS_ACQUIRE;
}

/* A `for any` of a `when` whose copies may come to one element; or NULL. Refinement lets copies
 * hold an array of ports open together, which is safe only if the k-th keeps to element k. It
 * cannot do so for two `when`s at once. */
static const HsLoop *find_sharing_copies(const Guards *guards, const HsCodeUse *use) {
  const HsCodeUse *chooser = use->chooser;
  const HsLoop *own =
      chooser != NULL && is_array_offer(guards, chooser) ? chooser->replication : NULL;
  gboolean is_counted = FALSE, is_outer = FALSE;
  for (const HsLoop *loop = use->loops; loop != NULL; loop = loop->outer) {
    if (loop->in_when && !is_counted &&
        (is_outer || (loop != own && !hs_linear_equal(&use->instance, &loop->position))))
      return loop;
    is_counted = loop->continues;
    is_outer |= loop->in_when;
  }
  return NULL;
}

static void check_copies_apart(Guards *guards, const HsCodeUse *use) {
  const HsLoop *loop = find_sharing_copies(guards, use);
  if (loop == NULL || !guards->fits || is_single_step(use->port))
    return;
  HsDiagnostic *problem = hs_suspect(
      &guards->analysis->diagnostics, use->process->span, "protocol.busy",
      _("a copy of this clause can interrupt another while that has %s open"), use->port->name);
  hs_note(problem, loop->clause->span,
          _("let the k-th copy under this “for any” use only instance k"));
  guards->fits = FALSE;
}

static void check_element(Guards *guards, const HsCodeUse *use) {
  const char *way_out = NULL;
  if (has_lost_instance(use))
    way_out = _("declare the port in the interface of the recursion, so that it is given the "
                "instance of the guard");
  else if (may_stray(guards, use))
    way_out = _("leave out the index: each response of this component has its own instance");
  else if (may_be_lent_astray(guards, use))
    way_out = _("do not call this process in the response to a guard that has an instance of its "
                "own");
  if (way_out != NULL)
    suspect(guards, use->process->span,
            _("this may use an instance of %s that the network does not give it"), use->port->name,
            way_out);
  check_copies_apart(guards, use);
}

static void check_use(const HsCodeUse *use, gpointer data) {
  Guards *guards = data;
  if (use->port == NULL || use->port->service == NULL || use->port->service->builtin)
    return;
  if (is_array_offer(guards, use))
    check_array_offer(guards, use);
  else if (width_of(guards, use) != NULL)
    check_element(guards, use);
  else if (use->replication != NULL && !hs_linear_is_positive(&use->replication->count))
    suspect(guards, use->replication->clause->span,
            _("this “for any” may be empty, and then has no guard for %s"), use->port->name,
            _("give this component a count that is at least 1, or take the guard out of the “for "
              "any”"));
}

gboolean hs_part_check_guards(HsAnalysis *analysis, const HsFrame *frame, const HsPart *part) {
  g_autoptr(GHashTable) replications = g_hash_table_new(NULL, NULL);
  Guards guards = {analysis, frame, part, NULL, replications, TRUE};
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->port->provider)
      guards.alternation = binding->width;
  }
  if (hs_part_visit_uses(frame, part, 0, check_use, &guards))
    return guards.fits;
  hs_note(hs_unproved(&analysis->diagnostics, part->span, "unproved.size",
                      _("%s calls too many processes for its guards to be checked"), part->name),
          (HsSpan){0}, _("pass its ports on through fewer references"));
  return FALSE;
}
