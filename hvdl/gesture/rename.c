/* Renames a service, unless the name reaches beyond this file. */
#include "hvdl/gesture/draft.h"

#include "compiler-core/languages/honeysuckle/assist/assist.h"

static void check_level(HsGestureDraft *draft, const HsNetwork *level) {
  if (level->imported)
    hs_draft_refuse(draft, _("%s uses this name too, and is defined in another file."),
                    level->name);
  if (hs_network_find_service(level, draft->made) != NULL)
    hs_draft_refuse(draft, _("The name %s is already in use."), draft->made);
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
  HsList levels = {0};
  HsMentions *uses = hs_assist_find_service_uses(draft->analysis, service, draft->arena, &levels);
  g_autoptr(HsRename) rename = hs_assist_rename_mentions(uses, service->name, draft->made);
  HS_FOREACH (HsNetwork, level, levels)
    check_level(draft, level);
  for (guint i = 0; i < rename->files->len; i++) {
    const GArray *edits = g_array_index(rename->files, HsFileChange, i).edits;
    for (guint j = 0; j < edits->len; j++) {
      HsEdit edit = g_array_index(edits, HsEdit, j);
      hs_draft_replace(draft, edit.start, edit.end, hs_arena_strdup(draft->arena, edit.text));
    }
  }
}
