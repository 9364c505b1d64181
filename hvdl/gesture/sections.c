/* Makes room for a gesture: a network where there is none, a line for a service that has none, and
 * a process around a bare network. */
#include "hvdl/gesture/draft.h"

#include "compiler-core/languages/honeysuckle/syntax/parser.h"

static const HsNetworkSyntax *syntax_of(const HsGestureDraft *draft) {
  const HsComposition *composition = draft->network->composition;
  return composition != NULL ? composition->network : NULL;
}

const char *hs_network_inset(HsGestureDraft *draft) {
  const HsNetworkSyntax *syntax = syntax_of(draft);
  if (syntax->elements.length > 0)
    return hs_line_inset(draft, syntax->elements.items[0]);
  const HsSource *source = draft->source;
  guint last = hs_source_line_at(source, syntax->extent.end);
  for (guint line = hs_span_line(syntax->span) + 1; line <= last; line++) {
    HsSpan span = hs_source_line(source, line);
    const char *inset = hs_inset_at(draft, span);
    const char *word = source->text + span.start + strlen(inset);
    if (g_str_has_prefix(word, "named") || g_str_has_prefix(word, "received"))
      return inset;
  }
  return hs_inset_deeper(draft, hs_inset_at(draft, syntax->span));
}

void hs_network_append(HsGestureDraft *draft, const char *line) {
  hs_draft_insert(draft, hs_block_end(draft, syntax_of(draft)->extent), "%s%s\n",
                  hs_network_inset(draft), line);
}

static const char *collection_name(HsGestureDraft *draft) {
  char *name = hs_arena_adopt(draft->arena, g_path_get_basename(draft->source->path), g_free);
  char *extension = strrchr(name, '.');
  if (extension != NULL)
    *extension = '\0';
  return hs_is_name(name) ? name : "Design";
}

static gboolean start_file(HsGestureDraft *draft) {
  const HsFileSyntax *file = draft->analysis->entry;
  guint32 end = draft->source->length;
  if (file->bare != NULL)
    return hs_draft_refuse(draft, _("Choose the network to change."));
  if (file->units.length == 0 && file->is_design) {
    draft->level_name = "";
    hs_draft_insert(draft, end, "network\n");
    return hs_draft_commit(draft);
  }
  if (hs_design_find_network(draft->analysis->design, "main") != NULL)
    return hs_draft_refuse(draft, _("Choose the network to change."));
  const HsUnit *unit = file->units.length > 0 ? file->units.items[file->units.length - 1] : NULL;
  const char *inset = hs_inset_step(draft);
  if (unit == NULL)
    hs_draft_insert(draft, end, "collection %s\n", collection_name(draft));
  else if (unit->heading.kind != HS_ITEM_COLLECTION)
    hs_draft_insert(draft, end, "\ndefinition of process main\n");
  else if (unit->definitions.length > 0)
    inset = hs_inset_at(draft, ((const HsDefinition *)unit->definitions.items[0])->span);
  hs_draft_insert(draft, end, "\n%sprocess main is\n", inset);
  draft->level_name = "main";
  return hs_draft_commit(draft);
}

static gboolean add_braces(HsGestureDraft *draft) {
  HsSpan heading = draft->network->item->span;
  const char *inset = hs_inset_deeper(draft, hs_inset_at(draft, heading));
  hs_draft_insert(draft, hs_block_end(draft, heading), "%s{\n%s}\n", inset, inset);
  return hs_draft_commit(draft);
}

/* The network goes last in the context, and starts with what the interface provides. */
static gboolean add_network(HsGestureDraft *draft) {
  const HsNetwork *network = draft->network;
  const HsComposition *composition = network->composition;
  const HsInterfaceSyntax *interface = composition->interface;
  const char *inset = interface != NULL ? hs_inset_at(draft, interface->span)
                      : composition->body != NULL
                          ? hs_inset_at(draft, composition->body->span)
                          : hs_inset_deeper(draft, hs_inset_at(draft, composition->extent));
  guint closing = hs_source_line_at(draft->source, composition->extent.end);
  guint32 at = interface != NULL           ? hs_block_end(draft, interface->extent)
               : composition->body != NULL ? hs_block_start(draft, composition->body->extent)
                                           : draft->source->line_starts[closing - 1];
  hs_draft_insert(draft, at, "%s%snetwork\n", interface != NULL ? "\n" : "", inset);
  HS_FOREACH (HsNetPort, port, network->ports) {
    if (port->provider && network->stage == HS_NET_SPECIFIED)
      hs_draft_insert(draft, at, "%s%s%s\n", hs_inset_deeper(draft, inset),
                      port->degree == 0 || port->kind == HS_NET_PORT_PRIORITIZED ? ""
                      : port->kind == HS_NET_PORT_PLAIN                          ? "distributed "
                                                                                 : "synchronized ",
                      port->name);
  }
  if (interface == NULL && composition->body != NULL)
    hs_draft_insert(draft, at, "\n");
  return hs_draft_commit(draft);
}

gboolean hs_draft_ensure_network(HsGestureDraft *draft) {
  if (draft->refusal != NULL || (draft->network == NULL && !start_file(draft)))
    return FALSE;
  if (syntax_of(draft) != NULL)
    return TRUE;
  if (draft->network->stage == HS_NET_IMPLEMENTED)
    return hs_draft_refuse(draft, _("%s is sequential code, so it has no network to draw in."),
                           draft->network->name);
  if (draft->network->composition == NULL && draft->network->process != NULL)
    return hs_draft_refuse(draft, _("Put this “parallel” between “{” and “}”, so that it can have "
                                    "a network."));
  return (draft->network->composition != NULL || add_braces(draft)) && add_network(draft);
}

gboolean hs_draft_ensure_lines(HsGestureDraft *draft, const HsList *names) {
  if (!hs_draft_ensure_network(draft))
    return FALSE;
  HS_FOREACH (const char, name, *names) {
    const HsNetService *service = hs_draft_service(draft, name);
    if (service == NULL || service->line == NULL)
      hs_network_append(draft, name);
  }
  return hs_draft_commit(draft);
}

gboolean hs_draft_restore(HsGestureDraft *draft, const HsList *names) {
  HsList lost = {0};
  if (!hs_draft_commit(draft))
    return FALSE;
  HS_FOREACH (const char, name, *names) {
    const HsNetService *service = hs_draft_service(draft, name);
    if (service == NULL || (service->lines.length == 0 && service->clients.length == 0 &&
                            service->provided_port != NULL && syntax_of(draft) != NULL))
      hs_list_add_name(draft->arena, &lost, name);
  }
  return lost.length == 0 || hs_draft_ensure_lines(draft, &lost);
}

/* From the start of the line's code up to the end of `span`. */
static HsSpan from_line_start(HsGestureDraft *draft, HsSpan span) {
  span.start =
      draft->source->line_starts[hs_span_line(span) - 1] + strlen(hs_inset_at(draft, span));
  return span;
}

/* The `named` above a declaration that stands beneath it. */
static HsSpan heading_above(HsGestureDraft *draft, const HsDeclaration *alias) {
  for (guint line = hs_span_line(alias->span); line > hs_span_line(syntax_of(draft)->span);
       line--) {
    HsSpan span = from_line_start(draft, hs_source_line(draft->source, line));
    span.end = span.start + strlen("named");
    if (strncmp(draft->source->text + span.start, "named", strlen("named")) == 0)
      return line < hs_span_line(alias->span) ? span : (HsSpan){0};
  }
  return (HsSpan){0};
}

static gboolean share_line(const HsDeclaration *one, const HsDeclaration *other) {
  return other != NULL && hs_span_line(one->span) == hs_span_line(other->span);
}

static void remove_alias(HsGestureDraft *draft, const HsList *aliases, guint index) {
  const HsDeclaration *alias = aliases->items[index];
  const HsDeclaration *before = index > 0 ? aliases->items[index - 1] : NULL;
  const HsDeclaration *after = index + 1 < aliases->length ? aliases->items[index + 1] : NULL;
  if (share_line(alias, after)) {
    gboolean passes_class = after->span.start == after->name.span.start;
    hs_draft_replace(draft, passes_class ? alias->name.span.start : alias->span.start,
                     after->span.start, "");
  } else if (share_line(alias, before)) {
    hs_draft_replace(draft, before->span.end, alias->span.end, "");
  } else {
    hs_line_remove(draft, from_line_start(draft, alias->span));
    HsSpan heading = heading_above(draft, alias);
    if (aliases->length == 1 && heading.source != NULL)
      hs_line_remove(draft, heading);
  }
}

void hs_network_remove_aliases(HsGestureDraft *draft, const HsList *names) {
  for (guint i = 0; hs_draft_commit(draft) && i < syntax_of(draft)->aliases.length;) {
    const HsList *aliases = &syntax_of(draft)->aliases;
    if (hs_list_has_name(names, ((const HsDeclaration *)aliases->items[i])->name.text))
      remove_alias(draft, aliases, i);
    else
      i++;
  }
}

/* The comments that open the file stay where they are. */
static guint32 end_of_opening_comments(const HsSource *source) {
  guint32 at = 0;
  while (strncmp(source->text + at, "//", 2) == 0 || source->text[at] == '\n')
    at = strchr(source->text + at, '\n') + 1 - source->text;
  return at;
}

gboolean hs_draft_ensure_process(HsGestureDraft *draft) {
  if (draft->analysis->entry->bare == NULL)
    return TRUE;
  const char *step = hs_inset_step(draft);
  const char *brace = hs_inset_deeper(draft, step);
  guint32 start = end_of_opening_comments(draft->source);
  hs_draft_insert(draft, start, "collection %s\n\n%sprocess main is\n%s{\n", collection_name(draft),
                  step, brace);
  hs_lines_shift(draft, start, draft->source->length, "", hs_inset_deeper(draft, brace));
  hs_draft_insert(draft, draft->source->length, "%s}\n", brace);
  draft->level_name = "main";
  return hs_draft_commit(draft);
}
