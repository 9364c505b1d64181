/* Renames a service wherever that name means it: in its own level, in the levels that ports join to
 * it, and, if it has a definition, in the whole file. */
#include "hvdl/gesture/draft.h"

#include "compiler-core/languages/honeysuckle/check/check.h"

typedef struct {
  HsGestureDraft *draft;
  const char *old;
  HsList levels;
  GHashTable *done; /* The offsets of the names that have been replaced. */
} Renaming;

static void replace(Renaming *renaming, HsSpan span) {
  HsGestureDraft *draft = renaming->draft;
  if (span.source != draft->source)
    return;
  g_autofree char *text =
      g_utf8_normalize(span.source->text + span.start, span.end - span.start, G_NORMALIZE_NFC);
  if (g_strcmp0(text, renaming->old) == 0 &&
      g_hash_table_add(renaming->done, GUINT_TO_POINTER(span.start)))
    hs_draft_replace(draft, span.start, span.end, draft->made);
}

static void include(Renaming *renaming, HsNetwork *level) {
  if (!hs_list_has(&renaming->levels, level))
    hs_list_append(renaming->draft->arena, &renaming->levels, level);
}

static void follow_ports(Renaming *renaming, const HsPart *part) {
  HS_FOREACH (HsBinding, binding, part->bindings) {
    if (binding->service != NULL && g_str_equal(binding->port->definition_name, renaming->old) &&
        g_str_equal(binding->service->definition_name, renaming->old)) {
      include(renaming, part->network);
      include(renaming, part->process);
    }
  }
}

static void rename_in_level(Renaming *renaming, const HsNetwork *level) {
  HsGestureDraft *draft = renaming->draft;
  const HsNetService *service = hs_network_find_service(level, renaming->old);
  if (level->imported)
    hs_draft_refuse(draft, _("%s uses this name too, and is defined in another file."),
                    level->name);
  if (hs_network_find_service(level, draft->made) != NULL)
    hs_draft_refuse(draft, _("The name %s is already in use."), draft->made);
  for (guint i = 0; service != NULL && i < service->mentions.length; i++)
    replace(renaming, *(const HsSpan *)service->mentions.items[i]);
  HS_FOREACH (HsNetPort, port, level->ports) {
    if (port->node != NULL)
      replace(renaming, port->node->service.span);
  }
  if (level->composition != NULL && level->composition->network != NULL) {
    HS_FOREACH (HsDeclaration, alias, level->composition->network->aliases) {
      replace(renaming, alias->class->name.span);
    }
  }
  HS_FOREACH (HsPart, part, level->parts) {
    follow_ports(renaming, part);
  }
  HS_FOREACH (HsPart, user, level->users) {
    follow_ports(renaming, user);
  }
}

static gboolean is_in_levels(const Renaming *renaming, HsSpan span) {
  HS_FOREACH (HsNetwork, level, renaming->levels) {
    if (hs_span_touches(level->span, span.source, span.start))
      return TRUE;
  }
  return FALSE;
}

static void rename_in_code(Renaming *renaming, gboolean everywhere) {
  const HsCheckedFile *file = renaming->draft->analysis->entry->checked;
  for (guint i = 0; file != NULL && i < file->references->len; i++) {
    const HsReference *reference = &g_array_index(file->references, HsReference, i);
    HsSymbolKind kind = reference->symbol->kind;
    if ((kind == HS_SYMBOL_SERVICE || kind == HS_SYMBOL_PORT || kind == HS_SYMBOL_ALIAS) &&
        (everywhere || is_in_levels(renaming, reference->span)))
      replace(renaming, reference->span);
  }
}

void hs_draw_rename(HsGestureDraft *draft) {
  const HsNetService *service = hs_draft_service(draft, draft->names.items[0]);
  const HsDefinition *definition =
      g_str_equal(service->name, service->definition_name) ? service->definition : NULL;
  if (g_strcmp0(draft->gesture->name, service->name) == 0 ||
      !(draft->made = hs_draft_new_name(draft, "Service", FALSE)))
    return;
  hs_draft_describe(draft, _("Rename %s to %s"), service->name, draft->made);
  if (definition != NULL && definition->span.source != draft->source) {
    hs_draft_refuse(draft, _("%s is not defined in this file, so it cannot be renamed here."),
                    service->name);
    return;
  }
  g_autoptr(GHashTable) done = g_hash_table_new(NULL, NULL);
  Renaming renaming = {draft, service->name, {0}, done};
  include(&renaming, service->network);
  HS_FOREACH (HsNetwork, level, draft->analysis->design->networks) {
    if (definition != NULL && !level->imported && hs_network_find_service(level, service->name))
      include(&renaming, level);
  }
  HS_FOREACH (HsNetwork, level, renaming.levels) {
    rename_in_level(&renaming, level);
  }
  rename_in_code(&renaming, definition != NULL);
}
