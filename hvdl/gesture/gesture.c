#include "hvdl/gesture/draft.h"

typedef struct {
  void (*draw)(HsGestureDraft *draft);
  gboolean needs_service;
  gboolean needs_link;
} Kind;

static const Kind kinds[] = {
    [HS_GESTURE_ADD_SERVICE] = {hs_draw_service, FALSE, FALSE},
    [HS_GESTURE_RENAME] = {hs_draw_rename, TRUE, FALSE},
    [HS_GESTURE_DELETE] = {hs_draw_deletion, TRUE, TRUE},
    [HS_GESTURE_ADD_LINK] = {hs_draw_link, TRUE, FALSE},
    [HS_GESTURE_SET_INTERLEAVED] = {hs_draw_interleaved, FALSE, TRUE},
    [HS_GESTURE_SET_TOGETHER] = {hs_draw_together, FALSE, TRUE},
    [HS_GESTURE_MOVE_LINK] = {hs_draw_link_order, FALSE, TRUE},
    [HS_GESTURE_GROUP_BUNCH] = {hs_draw_bunch, TRUE, FALSE},
    [HS_GESTURE_GROUP_ALTERNATION] = {hs_draw_alternation, TRUE, FALSE},
    [HS_GESTURE_SET_PRIORITY] = {hs_draw_priority, TRUE, FALSE},
    [HS_GESTURE_MOVE_IN_BUNCH] = {hs_draw_bunch_order, TRUE, FALSE},
    [HS_GESTURE_UNGROUP] = {hs_draw_ungrouping, TRUE, FALSE},
    [HS_GESTURE_SET_SHARING] = {hs_draw_sharing, TRUE, FALSE},
    [HS_GESTURE_REPLICATE] = {hs_draw_replication, TRUE, FALSE},
    [HS_GESTURE_SET_INTERFACE] = {hs_draw_interface, TRUE, FALSE},
    [HS_GESTURE_MAKE_COMPONENT] = {hs_draw_component, TRUE, FALSE},
    [HS_GESTURE_ADD_COMPONENT] = {hs_draw_specified_component, FALSE, FALSE},
};

/* A kind that takes both services and links needs only one or the other. */
static gboolean has_selection(const HsGesture *gesture) {
  const Kind *kind = &kinds[gesture->kind];
  return (!kind->needs_service && !kind->needs_link) ||
         (kind->needs_service && gesture->n_services > 0) ||
         (kind->needs_link && gesture->n_links > 0);
}

static gboolean is_on_one_level(const HsGesture *gesture) {
  gboolean same = gesture->target == NULL || gesture->target->network == gesture->network;
  for (guint i = 0; i < gesture->n_services; i++)
    same &= gesture->services[i]->network == gesture->network;
  for (guint i = 0; i < gesture->n_links; i++)
    same &= gesture->links[i]->from->network == gesture->network;
  return same;
}

/* Lines that clash, such as two for one service, have no one place in the picture. */
static const HsDiagnostic *find_clash(const HsGestureDraft *draft) {
  HS_FOREACH (HsDiagnostic, error, draft->analysis->diagnostics.list) {
    if (draft->network != NULL &&
        hs_span_touches(draft->network->span, error->span.source, error->span.start) &&
        (hs_diagnostic_is(error, "network.nesting") ||
         hs_diagnostic_is(error, "network.provided-twice")))
      return error;
  }
  return NULL;
}

static void draw(HsGestureDraft *draft) {
  const HsDiagnostic *clash = draft->gesture->kind != HS_GESTURE_DELETE ? find_clash(draft) : NULL;
  if (!has_selection(draft->gesture))
    hs_draft_refuse(draft, _("Select something first."));
  else if (!is_on_one_level(draft->gesture))
    hs_draft_refuse(draft, _("These are in different components. Join them through an interface."));
  else if (clash != NULL)
    hs_draft_refuse(draft, _("Mend this in the text first: %s."), clash->message);
  if (draft->refusal == NULL)
    kinds[draft->gesture->kind].draw(draft);
  hs_draft_mend_marks(draft);
}

static void tell_breach(HsGestureResult *result, const HsDesignBreach *breach) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (guint i = 0; breach != NULL && i < breach->steps.length; i++)
    g_strv_builder_add(builder, ((const HsDesignStep *)breach->steps.items[i])->sentence);
  result->sentences = g_strv_builder_end(builder);
  for (guint i = 0; breach != NULL && i < breach->services.length; i++)
    g_strv_builder_add(builder, ((const HsNetService *)breach->services.items[i])->name);
  result->cycle = g_strv_builder_end(builder);
  for (guint i = 0; breach != NULL && i < breach->links.length; i++) {
    const HsNetLink *link = breach->links.items[i];
    g_strv_builder_add_many(builder, link->from->name, link->to->name, NULL);
  }
  result->cycle_links = g_strv_builder_end(builder);
  result->rule = breach != NULL ? breach->rule : 0;
}

static HsGestureResult *conclude(HsGestureDraft *draft) {
  HsGestureResult *result = g_new0(HsGestureResult, 1);
  const HsDiagnostic *error = draft->refusal == NULL ? hs_draft_new_error(draft) : NULL;
  if (error != NULL)
    hs_draft_refuse(draft, _("This would be an error: %s."), error->message);
  const HsDesignBreach *breach = draft->refusal == NULL ? hs_draft_new_breach(draft) : NULL;
  if (breach != NULL)
    hs_draft_refuse(draft, _("This would break rule %u: %s."), breach->rule, breach->message);
  tell_breach(result, breach);
  result->accepted = draft->refusal == NULL;
  result->reason = g_strdup(draft->refusal);
  result->description = g_strdup(draft->description != NULL ? draft->description : "");
  if (result->accepted) {
    result->edits = hs_draft_edits(draft, &result->n_edits);
    result->name = g_strdup(draft->made);
  }
  return result;
}

static HsGestureResult *attempt(HsAnalysis *analysis, const HsGesture *gesture,
                                GCancellable *cancellable) {
  g_auto(HsGestureDraft) draft;
  hs_draft_init(&draft, analysis, gesture, cancellable);
  draw(&draft);
  return conclude(&draft);
}

/* The gesture, and then the fix that the compiler offers for the breach that it makes. */
static HsGestureResult *attempt_with_fix(HsAnalysis *analysis, const HsGesture *gesture,
                                         GCancellable *cancellable) {
  g_auto(HsGestureDraft) draft;
  hs_draft_init(&draft, analysis, gesture, cancellable);
  draft.explain = TRUE;
  draw(&draft);
  const HsDesignBreach *breach = draft.refusal == NULL ? hs_draft_new_breach(&draft) : NULL;
  if (breach == NULL || breach->diagnostic->fixes.length == 0)
    return NULL;
  const HsFix *fix = breach->diagnostic->fixes.items[0];
  for (guint i = 0; i < fix->edit_count; i++)
    hs_draft_replace(&draft, fix->edits[i].start, fix->edits[i].end, fix->edits[i].text);
  hs_draft_describe(&draft, C_("a gesture, and a fix", "%s, and %s"), draft.description,
                    fix->title);
  hs_draft_mend_marks(&draft);
  return conclude(&draft);
}

static HsGestureResult *keep_if_useful(HsGestureResult *result) {
  if (result != NULL && (!result->accepted || result->n_edits == 0))
    g_clear_pointer(&result, hs_gesture_result_free);
  return result;
}

static HsGestureResult *find_legal_form(HsAnalysis *analysis, const HsGesture *gesture,
                                        GCancellable *cancellable) {
  HsGestureResult *form = keep_if_useful(attempt_with_fix(analysis, gesture, cancellable));
  if (form != NULL || gesture->kind != HS_GESTURE_ADD_LINK ||
      !(gesture->together || gesture->interleaved))
    return form;
  HsGesture plain = *gesture;
  plain.together = plain.interleaved = FALSE;
  form = keep_if_useful(attempt(analysis, &plain, cancellable));
  if (form != NULL) {
    g_autofree char *description = form->description;
    form->description = g_strdup_printf(_("%s, interstitial and in sequence"), description);
  }
  return form;
}

HsGestureResult *hs_gesture_make(HsAnalysis *analysis, const HsGesture *gesture,
                                 GCancellable *cancellable) {
  HsGestureResult *result = attempt(analysis, gesture, cancellable);
  if (result->rule != 0)
    result->legal_form = find_legal_form(analysis, gesture, cancellable);
  return result;
}

void hs_gesture_result_free(HsGestureResult *result) {
  if (result == NULL)
    return;
  for (guint i = 0; i < result->n_edits; i++)
    g_free((char *)result->edits[i].text);
  g_free(result->edits);
  g_free(result->description);
  g_free(result->name);
  g_free(result->reason);
  g_strfreev(result->sentences);
  g_strfreev(result->cycle);
  g_strfreev(result->cycle_links);
  hs_gesture_result_free(result->legal_form);
  g_free(result);
}

static void clear_target(gpointer target) {
  g_free(((HsGestureTarget *)target)->reason);
}

GArray *hs_gesture_link_targets(HsAnalysis *analysis, const HsNetService *from,
                                const HsNetService *const *targets, guint n_targets,
                                GCancellable *cancellable) {
  g_autoptr(GArray) answers = g_array_sized_new(FALSE, FALSE, sizeof(HsGestureTarget), n_targets);
  g_array_set_clear_func(answers, clear_target);
  for (guint i = 0; i < n_targets; i++) {
    HsGesture gesture = {.kind = HS_GESTURE_ADD_LINK,
                         .network = from->network,
                         .services = &from,
                         .n_services = 1,
                         .target = targets[i]};
    g_autoptr(HsGestureResult) result = attempt(analysis, &gesture, cancellable);
    if (g_cancellable_is_cancelled(cancellable))
      return NULL;
    HsGestureTarget answer = {result->accepted, result->rule, g_steal_pointer(&result->reason)};
    g_array_append_val(answers, answer);
  }
  return g_steal_pointer(&answers);
}
