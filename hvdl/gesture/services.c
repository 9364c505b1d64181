/* Adds, deletes and shares services. */
#include "hvdl/gesture/draft.h"

#include "compiler-core/languages/honeysuckle/syntax/parser.h"

static gboolean is_taken(const HsGestureDraft *draft, const char *name, gboolean is_process) {
  HS_FOREACH (HsNetwork, network, draft->analysis->design->networks) {
    if (!network->imported &&
        (g_str_equal(network->name, name) ||
         ((is_process || network == draft->network) && hs_network_find_service(network, name))))
      return TRUE;
  }
  return FALSE;
}

const char *hs_draft_fresh_name(HsGestureDraft *draft, const char *stem) {
  guint64 highest = 0;
  for (const char *at = draft->source->text; (at = strstr(at, stem)) != NULL;) {
    at += strlen(stem);
    guint64 number = g_ascii_isdigit(*at) ? g_ascii_strtoull(at, NULL, 10) : 0;
    highest = number < G_MAXUINT32 ? MAX(highest, number) : highest;
  }
  return hs_arena_printf(draft->arena, "%s%" G_GUINT64_FORMAT, stem, highest + 1);
}

const char *hs_draft_new_name(HsGestureDraft *draft, const char *stem, gboolean is_process) {
  if (draft->gesture->name == NULL)
    return hs_draft_fresh_name(draft, stem);
  const char *name = hs_arena_adopt(
      draft->arena, g_utf8_normalize(draft->gesture->name, -1, G_NORMALIZE_NFC), g_free);
  if (name != NULL && hs_is_keyword(name))
    hs_draft_refuse(draft, _("“%s” is a keyword, so it cannot be a name."), name);
  else if (name == NULL || !hs_is_name(name))
    hs_draft_refuse(draft, _("A name starts with a letter, and joins its words with “-”, “_” or "
                             "“.”."));
  else if (is_taken(draft, name, is_process))
    hs_draft_refuse(draft, _("The name %s is already in use."), name);
  return draft->refusal == NULL ? name : NULL;
}

void hs_draw_service(HsGestureDraft *draft) {
  if (!hs_draft_ensure_network(draft) ||
      !(draft->made = hs_draft_new_name(draft, "Service", FALSE)))
    return;
  hs_draft_describe(draft, _("Add the service %s"), draft->made);
  hs_network_append(draft, draft->made);
}

static void describe_deletion(HsGestureDraft *draft) {
  const HsGesture *gesture = draft->gesture;
  if (gesture->n_services > 0)
    hs_draft_describe(draft, _("Delete %s"), hs_draft_list_names(draft));
  else if (gesture->n_links == 1)
    hs_draft_describe(draft, _("Delete the dependency of %s on %s"), gesture->links[0]->from->name,
                      gesture->links[0]->to->name);
  else
    hs_draft_describe(draft,
                      ngettext("Delete %u dependency", "Delete %u dependencies", gesture->n_links),
                      gesture->n_links);
}

static HsList doomed_links(HsGestureDraft *draft) {
  HsList links = {0};
  for (guint i = 0; i < draft->gesture->n_links; i++)
    hs_list_append(draft->arena, &links,
                   draft->network->links.items[draft->gesture->links[i]->index]);
  HS_FOREACH (HsNetLink, link, draft->network->links) {
    if (hs_list_has_name(&draft->names, link->to->name) ||
        hs_list_has_name(&draft->names, link->from->name))
      hs_list_append(draft->arena, &links, link);
  }
  return links;
}

static gboolean loses_all(const HsNetLine *line, const HsList *links) {
  HS_FOREACH (HsNetLink, link, line->links) {
    if (!hs_list_has(links, link))
      return FALSE;
  }
  return line->links.length > 0;
}

static void delete_from_network(HsGestureDraft *draft, const HsList *links) {
  HsList lines = {0};
  HS_FOREACH (HsNetService, service, draft->network->services) {
    HS_FOREACH (HsNetLine, line, service->lines) {
      if (hs_list_has_name(&draft->names, service->name) ||
          (line->n_indices > 0 && loses_all(line, links)))
        hs_list_append(draft->arena, &lines, (gpointer)line->node);
      else
        hs_line_remove_links(draft, line, links);
    }
  }
  hs_elements_remove(draft, &lines, FALSE, NULL);
  hs_network_remove_aliases(draft, &draft->names);
}

void hs_draw_deletion(HsGestureDraft *draft) {
  describe_deletion(draft);
  HsList links = doomed_links(draft);
  HsList companions = hs_draft_companions(draft, &draft->names);
  HsList targets = {0};
  HS_FOREACH (HsNetLink, link, links) {
    if (!hs_list_has_name(&draft->names, link->to->name))
      hs_list_add_name(draft->arena, &targets, link->to->name);
  }
  const HsComposition *composition = draft->network->composition;
  if (composition != NULL && composition->network != NULL)
    delete_from_network(draft, &links);
  hs_interface_remove_ports(draft, &draft->names);
  if (hs_draft_restore(draft, &targets))
    hs_draft_dissolve_singles(draft, &companions);
}

static const char *qualifier_text(HsGestureDraft *draft) {
  static const char *const words[] = {"", "shared ", "synchronized ", "distributed "};
  const HsGesture *gesture = draft->gesture;
  if (gesture->degree == 0 || gesture->sharing <= HS_NET_SHARED)
    return words[gesture->sharing];
  return hs_arena_printf(draft->arena, "%s[%" G_GUINT64_FORMAT "] ", words[gesture->sharing],
                         gesture->degree);
}

static void qualify(HsGestureDraft *draft, const HsNetService *service, const char *qualifier) {
  const HsNetLine *line = service->line;
  HS_FOREACH (HsNetLine, each, service->lines) {
    line = each->node->qualifier != HS_QUALIFIER_NONE ? each : line;
  }
  if (line == NULL) {
    if (*qualifier != '\0')
      hs_network_append(draft, hs_arena_printf(draft->arena, "%s%s", qualifier, service->name));
  } else if (line != service->line && *qualifier == '\0') {
    hs_line_remove(draft, line->span);
  } else {
    HsSpan old =
        line->node->qualifier != HS_QUALIFIER_NONE ? line->node->qualifier_span : line->name_span;
    hs_draft_replace(draft, old.start, line->name_span.start, qualifier);
  }
}

static void describe_sharing(HsGestureDraft *draft) {
  const char *names = hs_draft_list_names(draft);
  if (draft->gesture->sharing == HS_NET_SHARED)
    hs_draft_describe(draft, _("Make %s shared"), names);
  else if (draft->gesture->sharing == HS_NET_SYNCHRONIZED)
    hs_draft_describe(draft, _("Make %s synchronized"), names);
  else if (draft->gesture->sharing == HS_NET_DISTRIBUTED)
    hs_draft_describe(draft, _("Make %s distributed"), names);
  else
    hs_draft_describe(draft, _("Make %s plain"), names);
}

void hs_draw_sharing(HsGestureDraft *draft) {
  describe_sharing(draft);
  if (!hs_draft_ensure_network(draft))
    return;
  /* A bunch is distributed whole or not at all. */
  HS_FOREACH (const char, name, draft->names) {
    const HsNetService *service = hs_draft_service(draft, name);
    HS_FOREACH (HsNetService, mate, service->bunch->services) {
      if (draft->gesture->sharing == HS_NET_DISTRIBUTED || mate->sharing == HS_NET_DISTRIBUTED)
        hs_list_add_name(draft->arena, &draft->names, mate->name);
    }
    qualify(draft, service, qualifier_text(draft));
  }
  if (!hs_draft_commit(draft))
    return;
  HS_FOREACH (const char, name, draft->names) {
    hs_interface_follow_sharing(draft, hs_draft_service(draft, name));
  }
}
