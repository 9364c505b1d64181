/* The gestures that change one line's dependencies. */
#include "hvdl/gesture/draft.h"

static void set_separator(HsGestureDraft *draft, const HsNetLink *link, gboolean together) {
  hs_draft_replace(draft, link->separator.start, link->separator.end, together ? "," : ";");
}

void hs_line_remove_links(HsGestureDraft *draft, const HsNetLine *line, const HsList *links) {
  const HsNetLink *kept = NULL;    /* The latest that stays. */
  const HsNetLink *removed = NULL; /* The first of those that go, since then. */
  HS_FOREACH (HsNetLink, link, line->links) {
    if (hs_list_has(links, link)) {
      removed = removed != NULL ? removed : link;
      continue;
    }
    if (removed != NULL)
      hs_draft_replace(draft, removed->span.start, link->span.start, "");
    if (removed != NULL && kept != NULL)
      set_separator(draft, removed, kept->group == link->group);
    kept = link;
    removed = NULL;
  }
  if (removed != NULL)
    hs_draft_replace(draft, kept != NULL ? kept->span.end : line->node->service.span.end,
                     line->span.end, "");
}

static gboolean depends_already(const HsNetLine *line, const char *target) {
  HS_FOREACH (HsNetLink, link, line->links) {
    if (link->n_indices == 0 && g_str_equal(link->to->name, target))
      return TRUE;
  }
  return FALSE;
}

void hs_draw_link(HsGestureDraft *draft) {
  const HsGesture *gesture = draft->gesture;
  const char *from = draft->names.items[0];
  if (!hs_draft_ensure_network(draft))
    return;
  const char *to = gesture->target != NULL
                       ? gesture->target->name
                       : (draft->made = hs_draft_new_name(draft, "Service", FALSE));
  if (to == NULL)
    return;
  hs_draft_describe(draft, _("Add a dependency of %s on %s"), from, to);
  const HsNetService *service = hs_draft_service(draft, from);
  const HsNetLine *line = service->line;
  const char *mark = gesture->interleaved ? "|" : "";
  if (line == NULL)
    hs_network_append(draft, hs_arena_printf(draft->arena, "%s > %s%s", from, mark, to));
  else if (depends_already(line, to))
    hs_draft_refuse(draft, _("%s already depends on %s."), from, to);
  else
    hs_draft_insert(draft, line->span.end, "%s %s%s",
                    line->links.length == 0 ? " >"
                    : gesture->together     ? ","
                                            : ";",
                    mark, to);
}

void hs_draw_interleaved(HsGestureDraft *draft) {
  const HsNetLink *link = hs_draft_link(draft);
  gboolean interleaved = draft->gesture->interleaved;
  hs_draft_describe(draft,
                    interleaved ? _("Make the dependency of %s on %s interleaved")
                                : _("Make the dependency of %s on %s interstitial"),
                    link->from->name, link->to->name);
  if (!interleaved != !link->interleaved)
    hs_draft_replace(draft, link->span.start, link->name_span.start, interleaved ? "|" : "");
}

static guint position_of(const HsNetLink *link) {
  return link->index - ((const HsNetLink *)link->line->links.items[0])->index;
}

void hs_draw_together(HsGestureDraft *draft) {
  const HsNetLink *link = hs_draft_link(draft);
  const HsList *links = &link->line->links;
  if (links->length < 2) {
    hs_draft_refuse(draft, _("%s has only one dependency."), link->from->name);
    return;
  }
  guint position = MAX(position_of(link), 1);
  const HsNetLink *earlier = links->items[position - 1];
  const HsNetLink *later = links->items[position];
  hs_draft_describe(draft,
                    draft->gesture->together ? _("Consume %s and %s together")
                                             : _("Consume %s and %s in sequence"),
                    earlier->to->name, later->to->name);
  set_separator(draft, later, draft->gesture->together);
}

/* The others stay together as they were. One that lands among them joins them. */
void hs_draw_link_order(HsGestureDraft *draft) {
  const HsNetLink *link = hs_draft_link(draft);
  const HsList *slots = &link->line->links;
  guint to = MIN(draft->gesture->position, slots->length - 1);
  hs_draft_describe(draft, _("Reorder the dependencies of %s"), link->from->name);
  g_autoptr(GPtrArray) order = g_ptr_array_new();
  HS_FOREACH (HsNetLink, other, *slots) {
    if (other != link)
      g_ptr_array_add(order, other);
  }
  g_ptr_array_insert(order, (int)to, (gpointer)link);
  const HsNetLink *const *links = (const HsNetLink *const *)order->pdata;
  gboolean among = to > 0 && to + 1 < order->len && links[to - 1]->group == links[to + 1]->group;
  for (guint i = 0; i < order->len; i++) {
    const HsNetLink *slot = slots->items[i];
    if (slot != links[i])
      hs_draft_replace(draft, slot->span.start, slot->span.end,
                       hs_span_text(draft->arena, links[i]->span));
    if (i > 0)
      set_separator(draft, slot,
                    links[i - 1]->group == links[i]->group || (among && (i == to || i == to + 1)));
  }
}
