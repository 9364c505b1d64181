/* Bunches, alternations and replications: the gestures that move lines under a heading, or out. */
#include "hvdl/gesture/draft.h"

#include "compiler-core/languages/honeysuckle/syntax/parser.h"

static const HsNetComponent *component_of(const HsGestureDraft *draft, const char *name) {
  return hs_draft_service(draft, name)->bunch->component;
}

static const HsElement *element_of(const HsNetBunch *bunch) {
  const HsNetService *first = bunch->services.items[0];
  return bunch->node != NULL ? bunch->node : first->line->node;
}

static gboolean is_chained(const HsNetComponent *component) {
  return component->replication != NULL && component->replication->is_chain;
}

HsList hs_draft_companions(HsGestureDraft *draft, const HsList *names) {
  HsList companions = {0};
  HS_FOREACH (const char, name, *names) {
    const HsNetService *service = hs_draft_service(draft, name);
    HS_FOREACH (HsNetBunch, bunch, service->bunch->component->bunches) {
      HS_FOREACH (HsNetService, other, bunch->services) {
        if (other != service)
          hs_list_add_name(draft->arena, &companions, other->name);
      }
    }
  }
  return companions;
}

void hs_draft_dissolve_singles(HsGestureDraft *draft, const HsList *names) {
  HS_FOREACH (const char, name, *names) {
    const HsNetService *service = hs_draft_commit(draft) ? hs_draft_service(draft, name) : NULL;
    if (service == NULL)
      continue;
    if (service->bunch->node != NULL && service->bunch->services.length == 1)
      hs_element_dissolve(draft, service->bunch->node);
    const HsNetComponent *component = hs_draft_commit(draft) ? component_of(draft, name) : NULL;
    if (component != NULL && component->kind == HS_NET_ALTERNATE &&
        component->bunches.length == 1 && component->replication == NULL)
      hs_element_dissolve(draft, component->node);
  }
}

/* Copies the elements to `at`, and removes them from where they were. */
static void move(HsGestureDraft *draft, const HsList *elements, guint32 at, const char *inset,
                 const HsElement *spared) {
  HS_FOREACH (HsElement, element, *elements) {
    hs_draft_insert(draft, at, "%s", hs_block_text(draft, element, inset));
  }
  hs_elements_remove(draft, elements, TRUE, spared);
}

static void move_beside(HsGestureDraft *draft, const HsList *elements, const HsElement *sibling,
                        gboolean before) {
  move(draft, elements,
       before ? hs_block_start(draft, sibling->extent) : hs_block_end(draft, sibling->extent),
       hs_line_inset(draft, sibling), NULL);
}

static const HsElement *last_member(const HsElement *group) {
  return group->elements.items[group->elements.length - 1];
}

static gboolean prepare_grouping(HsGestureDraft *draft) {
  if (!hs_draft_ensure_lines(draft, &draft->names))
    return FALSE;
  HS_FOREACH (const char, name, draft->names) {
    if (is_chained(component_of(draft, name)))
      return hs_draft_refuse(draft,
                             _("%s is in a chain, which cannot hold a bunch or an "
                               "alternation."),
                             name);
  }
  return draft->names.length > 1 ||
         hs_draft_refuse(draft, _("Select two or more services to group."));
}

/* The service that stays where it is: one in a bunch, else in an alternation, else the first. */
static const char *choose_anchor(const HsGestureDraft *draft) {
  const HsNetService *best = NULL;
  guint best_claim = 0;
  HS_FOREACH (const char, name, draft->names) {
    const HsNetService *service = hs_draft_service(draft, name);
    guint claim =
        2 * (service->bunch->component->kind == HS_NET_ALTERNATE) + (service->bunch->node != NULL);
    if (best == NULL || claim > best_claim ||
        (claim == best_claim && service->span.start < best->span.start)) {
      best = service;
      best_claim = claim;
    }
  }
  return best->name;
}

void hs_draw_bunch(HsGestureDraft *draft) {
  hs_draft_describe(draft, _("Group %s into a bunch"), hs_draft_list_names(draft));
  if (!prepare_grouping(draft))
    return;
  HsList companions = hs_draft_companions(draft, &draft->names);
  const char *anchor = choose_anchor(draft);
  const HsNetBunch *home = hs_draft_service(draft, anchor)->bunch;
  if (home->node == NULL)
    hs_element_wrap(draft, element_of(home), "select");
  if (!hs_draft_commit(draft))
    return;
  home = hs_draft_service(draft, anchor)->bunch;
  HsList lines = {0};
  HS_FOREACH (const char, name, draft->names) {
    HS_FOREACH (HsNetService, mate, hs_draft_service(draft, name)->bunch->services) {
      if (mate->bunch != home && !hs_list_has(&lines, mate->line->node))
        hs_list_append(draft->arena, &lines, (gpointer)mate->line->node);
    }
  }
  move_beside(draft, &lines, last_member(home->node), FALSE);
  hs_draft_dissolve_singles(draft, &companions);
}

/* Moves the bunches of the services that are listed before the anchor above it, or those that are
 * listed after it below. */
static gboolean gather_bunches(HsGestureDraft *draft, const char *anchor, gboolean above) {
  const HsNetBunch *home = hs_draft_service(draft, anchor)->bunch;
  HsList seen = {0};
  HsList elements = {0};
  HS_FOREACH (const char, name, draft->names) {
    HsNetBunch *bunch = hs_draft_service(draft, name)->bunch;
    if (bunch != home && !hs_list_has(&seen, bunch) && hs_list_has(&seen, home) != above)
      hs_list_append(draft->arena, &elements, (gpointer)element_of(bunch));
    hs_list_append(draft->arena, &seen, bunch);
  }
  move_beside(draft, &elements, element_of(home), above);
  return hs_draft_commit(draft);
}

void hs_draw_alternation(HsGestureDraft *draft) {
  hs_draft_describe(draft, _("Group %s into an alternation"), hs_draft_list_names(draft));
  if (!prepare_grouping(draft))
    return;
  HsList companions = hs_draft_companions(draft, &draft->names);
  const char *anchor = choose_anchor(draft);
  const HsNetBunch *home = hs_draft_service(draft, anchor)->bunch;
  gboolean several = FALSE;
  HS_FOREACH (const char, name, draft->names) {
    several |= hs_draft_service(draft, name)->bunch != home;
  }
  if (!several)
    hs_draft_refuse(draft, _("These services are one bunch. Ungroup them first."));
  else if (home->component->kind != HS_NET_ALTERNATE)
    hs_element_wrap(draft, element_of(home), "alternate");
  if (hs_draft_commit(draft) && gather_bunches(draft, anchor, TRUE) &&
      gather_bunches(draft, anchor, FALSE))
    hs_draft_dissolve_singles(draft, &companions);
}

static void reorder(HsGestureDraft *draft, const HsElement *group, const HsElement *element) {
  const HsElement *displaced =
      group->elements.items[MIN(draft->gesture->position, group->elements.length - 1)];
  if (displaced != element)
    move_beside(draft, &(HsList){(gpointer[]){(gpointer)element}, 1}, displaced,
                displaced->span.start < element->span.start);
}

void hs_draw_priority(HsGestureDraft *draft) {
  const HsNetService *service = hs_draft_service(draft, draft->names.items[0]);
  hs_draft_describe(draft, _("Change the priority of %s"), service->name);
  if (service->bunch->component->kind == HS_NET_ALTERNATE)
    reorder(draft, service->bunch->component->node, element_of(service->bunch));
  else
    hs_draft_refuse(draft, _("%s is not in an alternation."), service->name);
}

void hs_draw_bunch_order(HsGestureDraft *draft) {
  const HsNetService *service = hs_draft_service(draft, draft->names.items[0]);
  hs_draft_describe(draft, _("Move %s in its bunch"), service->name);
  if (service->bunch->node != NULL)
    reorder(draft, service->bunch->node, service->line->node);
  else
    hs_draft_refuse(draft, _("%s is not in a bunch."), service->name);
}

/* The `select` or the `alternate` that directly holds a service, or NULL. */
static const HsElement *group_of(const HsGestureDraft *draft, const char *name) {
  const HsNetBunch *bunch = hs_draft_service(draft, name)->bunch;
  if (bunch->node != NULL)
    return bunch->node;
  return bunch->component->kind == HS_NET_ALTERNATE ? bunch->component->node : NULL;
}

static gboolean leave_groups(HsGestureDraft *draft, const HsList *names) {
  HsList groups = {0};
  HS_FOREACH (const char, name, *names) {
    const HsElement *group = group_of(draft, name);
    if (hs_list_has(&groups, group))
      continue;
    hs_list_append(draft->arena, &groups, (gpointer)group);
    HsList leaving = {0};
    HS_FOREACH (HsElement, member, group->elements) {
      if (hs_list_has_name(names, member->service.name.text))
        hs_list_append(draft->arena, &leaving, member);
    }
    if (leaving.length == group->elements.length)
      hs_element_dissolve(draft, group);
    else
      move_beside(draft, &leaving, group, hs_list_has(&leaving, group->elements.items[0]));
  }
  return hs_draft_commit(draft);
}

void hs_draw_ungrouping(HsGestureDraft *draft) {
  HsList in_bunches = {0};
  HsList in_alternations = {0};
  hs_draft_describe(draft, _("Ungroup %s"), hs_draft_list_names(draft));
  HS_FOREACH (const char, name, draft->names) {
    const HsElement *group = group_of(draft, name);
    if (group != NULL)
      hs_list_add_name(draft->arena,
                       group->kind == HS_ELEMENT_SELECT ? &in_bunches : &in_alternations, name);
  }
  HsList companions = hs_draft_companions(draft, &draft->names);
  if (in_bunches.length + in_alternations.length == 0)
    hs_draft_refuse(draft, _("Nothing that is selected is in a bunch or an alternation."));
  else if (leave_groups(draft, &in_bunches) && leave_groups(draft, &in_alternations))
    hs_draft_dissolve_singles(draft, &companions);
}

/* A link to the next instance has nowhere to go once there is only one. */
static void end_replication(HsGestureDraft *draft, const HsNetReplication *replication) {
  const HsElement *group = replication->node;
  if (!replication->is_chain && group->elements.length > 1) {
    hs_draft_replace(draft, group->span.start + strlen("alternate"), group->span.end, "");
    return;
  }
  HsList links = {0};
  HS_FOREACH (HsNetLink, link, draft->network->links) {
    if (link->next_instance && link->from->bunch->component->replication == replication)
      hs_list_append(draft->arena, &links, link);
  }
  HS_FOREACH (HsNetService, service, draft->network->services) {
    if (service->line != NULL)
      hs_line_remove_links(draft, service->line, &links);
  }
  hs_element_dissolve(draft, group);
}

static gboolean has_client_among(const HsNetService *service, const HsList *names,
                                 const HsList *except) {
  HS_FOREACH (HsNetLink, link, service->clients) {
    if (link->from != service && hs_list_has_name(names, link->from->name) &&
        !hs_list_has_name(except, link->from->name))
      return TRUE;
  }
  return FALSE;
}

/* Clients come first, since in a chain a link to an earlier line goes to the next instance. */
static HsList order_for_chain(HsGestureDraft *draft) {
  HsList order = {0};
  for (guint round = 0; round <= draft->names.length; round++) {
    HS_FOREACH (const char, name, draft->names) {
      if (round == draft->names.length ||
          !has_client_among(hs_draft_service(draft, name), &draft->names, &order))
        hs_list_add_name(draft->arena, &order, name);
    }
  }
  return order;
}

static void make_chain(HsGestureDraft *draft, const char *count) {
  HsList order = order_for_chain(draft);
  hs_element_wrap(draft, hs_draft_service(draft, order.items[0])->line->node,
                  hs_arena_printf(draft->arena, "repeat for %s", count));
  if (!hs_draft_commit(draft))
    return;
  HsList lines = {0};
  for (guint i = 1; i < order.length; i++)
    hs_list_append(draft->arena, &lines,
                   (gpointer)hs_draft_service(draft, order.items[i])->line->node);
  move_beside(draft, &lines, hs_draft_service(draft, order.items[0])->line->node, FALSE);
}

/* A name that the file has nowhere else becomes a configuration value. */
static gboolean prepare_count(HsGestureDraft *draft, const char *count) {
  if (count[0] != '\0' && count[strspn(count, "0123456789")] == '\0')
    return TRUE;
  if (!hs_is_name(count))
    return hs_draft_refuse(draft, _("A count is a number, or the name of a configuration value."));
  g_autofree char *escaped = g_regex_escape_string(count, -1);
  g_autofree char *pattern = g_strdup_printf("^[^/\\n]*\\b%s\\b", escaped);
  if (!g_regex_match_simple(pattern, draft->source->text, G_REGEX_MULTILINE, 0))
    hs_draft_insert(draft, hs_block_end(draft, draft->network->composition->network->span),
                    "%sreceived Natural %s\n", hs_network_inset(draft), count);
  return hs_draft_commit(draft);
}

static gboolean replicate_alike(const HsNetComponent *one, const HsNetComponent *other) {
  return one == other || (one->kind == HS_NET_LONE && other->kind == HS_NET_LONE &&
                          one->replication == other->replication);
}

void hs_draw_replication(HsGestureDraft *draft) {
  const char *count = draft->gesture->count;
  hs_draft_describe(draft, count != NULL ? _("Replicate %s") : _("End the replication of %s"),
                    hs_draft_list_names(draft));
  if (count != NULL &&
      !(hs_draft_ensure_lines(draft, &draft->names) && prepare_count(draft, count)))
    return;
  const HsNetComponent *component = component_of(draft, draft->names.items[0]);
  const HsNetReplication *replication = component->replication;
  HS_FOREACH (const char, name, draft->names) {
    if (!replicate_alike(component, component_of(draft, name))) {
      hs_draft_refuse(draft,
                      _("Select lone services, or the services of one group, to replicate."));
      return;
    }
  }
  if (count == NULL && replication != NULL)
    end_replication(draft, replication);
  if (count == NULL)
    return;
  if (replication != NULL)
    hs_draft_replace(draft, replication->node->count->span.start, replication->span.end, count);
  else if (component->kind == HS_NET_ALTERNATE)
    hs_draft_insert(draft, component->node->span.end, " for %s", count);
  else if (component->kind == HS_NET_SELECT)
    hs_element_wrap(draft, component->node,
                    hs_arena_printf(draft->arena, "alternate for %s", count));
  else
    make_chain(draft, count);
}
