/* Compares a draft with the design that it started from. */
#include "hvdl/gesture/draft.h"

static gboolean is_about_marks(const HsDiagnostic *diagnostic) {
  return hs_diagnostic_is(diagnostic, "rule-4.mark") ||
         hs_diagnostic_is(diagnostic, "rule-4.unmarked");
}

static gboolean was_reported(const HsGestureDraft *draft, const HsDiagnostic *diagnostic) {
  HS_FOREACH (HsDiagnostic, old, draft->original->diagnostics.list) {
    if (g_str_equal(old->message, diagnostic->message))
      return TRUE;
  }
  return FALSE;
}

void hs_draft_mend_marks(HsGestureDraft *draft) {
  if (!hs_draft_commit(draft) || draft->gesture->kind == HS_GESTURE_RENAME)
    return;
  g_autoptr(GHashTable) places = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsDiagnostic, diagnostic, draft->analysis->diagnostics.list) {
    if (!is_about_marks(diagnostic) || diagnostic->span.source != draft->source ||
        was_reported(draft, diagnostic))
      continue;
    const HsFix *fix = diagnostic->fixes.items[0];
    for (guint i = 0; i < fix->edit_count; i++) {
      if (g_hash_table_add(places, GUINT_TO_POINTER(fix->edits[i].start)))
        hs_draft_replace(draft, fix->edits[i].start, fix->edits[i].end, fix->edits[i].text);
    }
  }
  hs_draft_commit(draft);
}

/* The same for the same dependencies, whatever their order. */
static guint hash_breach(const HsDesignBreach *breach) {
  guint hash = breach->links.length == 0 ? g_str_hash(breach->message) : 0;
  HS_FOREACH (HsNetLink, link, breach->links) {
    hash += g_str_hash(link->from->name) * (2 * g_str_hash(link->to->name) + 1);
  }
  return hash;
}

/* Whether a gesture cannot make a breach, though it may bring one to light that another hid. */
static gboolean is_harmless(const HsGesture *gesture) {
  switch (gesture->kind) {
  case HS_GESTURE_ADD_SERVICE:
  case HS_GESTURE_RENAME:
  case HS_GESTURE_DELETE:
  case HS_GESTURE_MOVE_IN_BUNCH:
  case HS_GESTURE_MAKE_COMPONENT:
  case HS_GESTURE_ADD_COMPONENT:
    return TRUE;
  case HS_GESTURE_SET_INTERLEAVED:
    return !gesture->interleaved;
  case HS_GESTURE_SET_TOGETHER:
    return !gesture->together;
  default:
    return FALSE;
  }
}

/* A breach that is only suspected is a warning, which stands in the way of no gesture. */
static HsList certain_breaches(HsArena *arena, const HsAnalysis *analysis) {
  HsList certain = {0};
  HS_FOREACH (HsDesignBreach, breach, analysis->design->breaches) {
    if (hs_breach_is_certain(breach))
      hs_list_append(arena, &certain, breach);
  }
  return certain;
}

const HsDesignBreach *hs_draft_new_breach(HsGestureDraft *draft) {
  g_autoptr(HsArena) arena = hs_arena_new();
  const HsList lists[] = {certain_breaches(arena, draft->original),
                          certain_breaches(arena, draft->analysis)};
  const HsList *before = &lists[0], *after = &lists[1];
  if (before->length > 0 &&
      (is_harmless(draft->gesture) ||
       (after->length < before->length && draft->gesture->kind != HS_GESTURE_ADD_LINK)))
    return NULL;
  g_autoptr(GHashTable) known = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsDesignBreach, breach, *before) {
    g_hash_table_add(known, GUINT_TO_POINTER(hash_breach(breach)));
  }
  HS_FOREACH (HsDesignBreach, breach, *after) {
    if (!g_hash_table_contains(known, GUINT_TO_POINTER(hash_breach(breach))))
      return breach;
  }
  return NULL;
}

/* A design changes first, and the components around it, inside it or in its code follow. */
static gboolean may_follow(const HsGestureDraft *draft, const HsDiagnostic *error) {
  HsGestureKind kind = draft->gesture->kind;
  const HsNetwork *network = draft->network;
  if (kind == HS_GESTURE_RENAME || kind == HS_GESTURE_MAKE_COMPONENT ||
      kind == HS_GESTURE_ADD_COMPONENT)
    return FALSE;
  if (hs_diagnostic_is(error, "mismatch"))
    return !hs_diagnostic_is(error, "mismatch.role") &&
           (network->stage != HS_NET_DESIGNED || network->users.length > 0);
  return !network->file->is_design &&
         (hs_diagnostic_is(error, "name") || hs_diagnostic_is(error, "protocol") ||
          hs_diagnostic_is(error, "construct"));
}

static int surplus(const HsGestureDraft *draft, const char *code) {
  int count = 0;
  HS_FOREACH (HsDiagnostic, error, draft->analysis->diagnostics.list) {
    count += error->severity == HS_ERROR && g_str_equal(error->code, code);
  }
  HS_FOREACH (HsDiagnostic, error, draft->original->diagnostics.list) {
    count -= error->severity == HS_ERROR && g_str_equal(error->code, code);
  }
  return count;
}

const HsDiagnostic *hs_draft_new_error(HsGestureDraft *draft) {
  HS_FOREACH (HsDiagnostic, error, draft->analysis->diagnostics.list) {
    if (error->severity == HS_ERROR && !g_str_has_prefix(error->code, "rule-") &&
        !may_follow(draft, error) && !was_reported(draft, error) && surplus(draft, error->code) > 0)
      return error;
  }
  return NULL;
}
