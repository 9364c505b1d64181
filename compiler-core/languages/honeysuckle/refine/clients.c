/* The proof that no request comes to a provider that has stopped. It counts what the clients of the
 * provider ask (counting.h), in every level that has some, and succeeds in one of three ways:
 *
 *   by count         The provider answers a fixed number of requests, and its clients make no more.
 *   by last request  Only a request to certain services, or a sentinel (sentinel.h), makes the
 *                    provider stop, and no client asks anything after such a request, or beside it.
 *   by guards        The provider ends, and all requests are guards of a `when`, which that
 *                    disables.
 *
 * Each also shows that the provider comes to its own end, and so is not cut short at an offer with
 * some of its code still to run. By guards, or with too few requests, that is asked only of a
 * provider that would then skip a communication as a client, or that changes an object outside it.
 */
#include "compiler-core/languages/honeysuckle/refine/counting.h"
#include "compiler-core/languages/honeysuckle/refine/endings.h"
#include "compiler-core/languages/honeysuckle/refine/offers.h"

/* The most levels through which the clients of a service are sought. */
enum { MOST_LEVELS = 64 };

typedef struct {
  const HsAnalysis *analysis;
  HsLenders *lenders;
  const HsEnding *ending;
  HsRequests answered; /* By one copy of the provider. */
} Proof;

/* Whether the level is in a process that nothing uses, in a program that starts elsewhere. It then
 * has no clients. A program that imports it, or starts at another process, is proved afresh. */
static gboolean never_runs(const HsAnalysis *analysis, const HsNetwork *level) {
  while (level->enclosing)
    level = level->enclosing;
  const HsSymbol *item = level->item ? level->item->name.symbol : NULL;
  return item && item != analysis->program->entry && !item->called && level->users.length == 0 &&
         hs_program_has_start(analysis);
}

static gboolean is_enough(const Proof *proof, HsRequests made) {
  const HsEnding *ending = proof->ending;
  if (made.most == 0)
    return (!made.has_guards || ending->in_response) && (made.drains || !ending->has_work);
  if (made.has_guards)
    return FALSE;
  if (ending->by_request && !made.goes_on && (made.must_finish || !ending->needs_final))
    return TRUE;
  HsRequests answered = proof->answered;
  if (answered.most == HS_UNBOUNDED || answered.least != answered.most || answered.has_guards ||
      answered.factor != made.factor)
    return FALSE;
  return made.most <= answered.most && (made.least == answered.most || !ending->has_work);
}

/* What the level's parts ask of one instance of the marked services. `made` is what the levels
 * within have asked already. */
static gboolean prove_in_level(const Proof *proof, const HsPart *provider, GHashTable *marks,
                               HsRequests made, guint depth);

/* Goes on to the level around `part`, whose ports are marked by HsPort. */
static gboolean prove_for_part(const Proof *proof, const HsPart *part, GHashTable *ports,
                               HsRequests made, guint depth) {
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsBinding, binding, part->bindings)
    hs_marks_add(marks, binding->service, hs_marks_of(ports, binding->port->checked));
  return depth < MOST_LEVELS && prove_in_level(proof, part, marks, made, depth + 1);
}

/* The clients outside the level, if it has any, are added to `made`. */
static gboolean prove_outside(const Proof *proof, const HsNetwork *level, GHashTable *marks,
                              HsRequests made, guint depth) {
  g_autoptr(GHashTable) ports = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsNetPort, port, level->ports) {
    guint flags = port->provider ? hs_marks_of(marks, port->service) : 0;
    if (flags && (!port->checked || g_hash_table_contains(proof->lenders, port)))
      return never_runs(proof->analysis, level);
    hs_marks_add(ports, port->checked, flags);
  }
  if (g_hash_table_size(ports) == 0)
    return is_enough(proof, made);
  /* A client outside does not see its provider end until this whole level has. */
  HsEnding hidden = *proof->ending;
  hidden.in_response = FALSE;
  Proof outer = *proof;
  outer.ending = &hidden;
  HS_FOREACH (HsPart, user, level->users)
    if (!prove_for_part(&outer, user, ports, made, depth))
      return FALSE;
  return level->users.length > 0 || never_runs(proof->analysis, level);
}

/* How the client ports of a part reach the marked services. */
typedef struct {
  const HsBinding *follows;  /* One whose instance follows the instance that the copy provides. */
  const HsNetService *chain; /* Some port has a marked service only at the end of this one. */
  gboolean is_fixed;         /* Some port has the first instance. */
  gboolean is_other;         /* Some port is attached in another way, or two follow differently. */
} Attachment;

static gboolean is_beside(const HsNetService *one, const HsNetService *other) {
  return one->bunch->component == other->bunch->component;
}

static gboolean follow_alike(const HsBinding *one, const HsBinding *other) {
  return one->link->next_instance == other->link->next_instance &&
         is_beside(one->via->service, other->via->service);
}

/* Whether the part provides another instance of the service too, so that its requests are not all
 * for the instance that follows this one. */
static gboolean provides_another(const HsBinding *via) {
  HS_FOREACH (HsBinding, other, via->part->bindings)
    if (other != via && other->port->provider && other->service == via->service)
      return TRUE;
  return FALSE;
}

static Attachment attachment_of(const HsPart *part, GHashTable *marks) {
  Attachment found = {0};
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->port->provider)
      continue;
    if (hs_marks_of(marks, binding->after_chain)) {
      const HsNetService *chain = binding->via->service;
      found.is_other |= chain->n_dimensions != 1 || provides_another(binding->via) ||
                        (found.chain && !is_beside(found.chain, chain));
      found.chain = chain;
    }
    if (!hs_marks_of(marks, binding->service))
      continue;
    if (binding->service->n_dimensions == 0 || binding->rule == HS_ATTACH_FIRST)
      found.is_fixed = TRUE;
    else if (binding->rule != HS_ATTACH_FOLLOW || !binding->link ||
             binding->via->service->n_dimensions != 1 ||
             binding->via->service->dimensions[0] != binding->service->dimensions[0] ||
             binding->width || provides_another(binding->via) ||
             (found.follows && !follow_alike(found.follows, binding)))
      found.is_other = TRUE;
    else
      found.follows = binding;
  }
  return found;
}

/* The port that is sure to provide the last instance of a replicated service, and no other; or
 * NULL. */
static const HsBinding *last_provider(const HsNetService *service) {
  const HsBinding *last = NULL;
  HS_FOREACH (HsBinding, provider, service->providers) {
    if (provider->rule != HS_ATTACH_NEXT)
      return NULL;
    last = provider;
  }
  return last && last->part->ranges.length == 0 ? last : NULL;
}

/* Whether some instance may lack the client that follows, since the part that provides the one
 * before it has no such port. That does not matter of the last of a chain. */
static gboolean has_gap(const HsBinding *follows, GHashTable *marks) {
  const HsNetService *from = follows->via->service;
  HS_FOREACH (HsBinding, provider, from->providers)
    if (!attachment_of(provider->part, marks).follows &&
        !(follows->link->next_instance && provider == last_provider(from)))
      return TRUE;
  return FALSE;
}

/* Whether the first instance of the service is asked whenever `last` has a request. With no
 * instance, that is a fault of values. */
static gboolean is_asked(const Proof *proof, const HsNetService *service, HsRequests last,
                         guint depth) {
  g_autoptr(GHashTable) marks = g_hash_table_new(NULL, NULL);
  hs_marks_add(marks, service, HS_MARK_COUNTED | HS_MARK_FINAL);
  HS_FOREACH (HsPart, part, service->network->parts) {
    Attachment at = attachment_of(part, marks);
    if (!at.is_fixed || at.follows || at.is_other)
      continue;
    HsRequests own = hs_requests_of_part(proof->analysis, part, HS_ROLE_CLIENT, marks, NULL, TRUE);
    if (own.must_finish || (depth == 0 && own.least > 0 && own.factor == last.factor))
      return TRUE;
  }
  const HsNetPort *port = service->provided_port;
  if (!port || depth == MOST_LEVELS || g_hash_table_contains(proof->lenders, port))
    return FALSE;
  HS_FOREACH (HsPart, user, service->network->users) {
    const HsBinding *outer = user->bindings.items[port->index];
    if (!hs_is_sole_provider(outer) || !is_asked(proof, outer->service, last, depth + 1))
      return FALSE;
  }
  return service->network->users.length > 0;
}

/* Whether the services at the end of a chain may lack their client: the chain may be empty, or its
 * last part have no port to them. */
static gboolean may_lack_last(const Proof *proof, const HsNetService *chain, GHashTable *marks,
                              HsRequests last) {
  const HsBinding *final = last_provider(chain);
  if (final)
    return !attachment_of(final->part, marks).chain;
  HS_FOREACH (HsBinding, provider, chain->providers)
    if (!attachment_of(provider->part, marks).chain)
      return TRUE;
  const HsNetNumber *count = &chain->dimensions[0]->count;
  return (!count->known || count->value == 0) && !is_asked(proof, chain, last, 0);
}

static gboolean prove_in_level(const Proof *proof, const HsPart *provider, GHashTable *marks,
                               HsRequests made, guint depth) {
  gboolean is_replicated = FALSE, has_outside = FALSE, others_ask = FALSE;
  HS_FOREACH (HsBinding, binding, provider->bindings) {
    const HsNetService *service = binding->service;
    if (!hs_marks_of(marks, service))
      continue;
    if (service->sharing == HS_NET_DISTRIBUTED || service->n_dimensions > 1 || binding->width)
      return FALSE;
    is_replicated |= service->n_dimensions > 0;
    has_outside |= service->provided_port != NULL;
  }
  /* In a chain, each instance has as its client either one copy of a part that follows, or else,
   * being the first, all the other clients. */
  HsRequests first = made;
  HsRequests last = {0};
  const HsBinding *follows = NULL;
  const HsNetService *chain = NULL;
  HS_FOREACH (HsPart, part, provider->network->parts) {
    Attachment at = attachment_of(part, marks);
    if (at.is_other || (at.follows != NULL) + at.is_fixed + (at.chain != NULL) > 1 ||
        (at.chain && chain && !is_beside(chain, at.chain)) ||
        (at.follows && follows && !follow_alike(follows, at.follows)))
      return FALSE;
    if (!at.follows && !at.is_fixed && !at.chain)
      continue;
    HsRequests own = hs_requests_of_part(proof->analysis, part, HS_ROLE_CLIENT, marks,
                                         proof->ending->sentinel, at.is_fixed);
    if (at.follows && !is_enough(proof, hs_requests_together(made, own)))
      return FALSE;
    follows = at.follows ? at.follows : follows;
    others_ask |= !at.follows && (own.most > 0 || own.has_guards);
    first = at.is_fixed ? hs_requests_together(first, own) : first;
    last = !at.chain ? last : chain ? hs_requests_either(last, own) : own;
    chain = at.chain ? at.chain : chain;
  }
  if (follows ? has_gap(follows, marks) && !is_enough(proof, made) : is_replicated)
    return FALSE;
  if (chain && may_lack_last(proof, chain, marks, last) &&
      !prove_outside(proof, provider->network, marks, first, depth))
    return FALSE;
  first = hs_requests_together(first, last);
  if (follows && !follows->link->next_instance)
    return !has_outside && !others_ask;
  return prove_outside(proof, provider->network, marks, first, depth);
}

gboolean hs_no_request_comes(const HsWalker *walker, HsLenders *lenders, const HsEnding *ending,
                             gboolean may_count) {
  HS_FOREACH (HsPart, part, walker->level->users) {
    Proof proof = {walker->analysis, lenders, ending, {.most = HS_UNBOUNDED}};
    g_autoptr(GHashTable) provided = g_hash_table_new(NULL, NULL);
    HS_FOREACH (HsBinding, binding, part->bindings)
      hs_marks_add(provided, binding->service, binding->port->provider ? HS_MARK_COUNTED : 0);
    if (may_count)
      proof.answered =
          hs_requests_of_part(walker->analysis, part, HS_ROLE_PROVIDER, provided, NULL, FALSE);
    if (!prove_for_part(&proof, part, ending->marks, (HsRequests){0}, 0))
      return FALSE;
  }
  return walker->level->users.length > 0 || never_runs(walker->analysis, walker->level);
}
