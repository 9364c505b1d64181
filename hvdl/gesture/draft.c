#include "hvdl/gesture/draft.h"

#include "compiler-core/base/fold.h"

enum { MOST_NAMES = 3 };

/* Bytes of the original that are still in the draft. */
typedef struct {
  guint32 original;
  guint32 current;
  guint32 length;
} Run;

gboolean hs_list_has(const HsList *list, gconstpointer item) {
  for (guint i = 0; i < list->length; i++) {
    if (list->items[i] == item)
      return TRUE;
  }
  return FALSE;
}

gboolean hs_list_has_name(const HsList *names, const char *name) {
  HS_FOREACH (const char, each, *names) {
    if (g_strcmp0(each, name) == 0)
      return TRUE;
  }
  return FALSE;
}

void hs_list_add_name(HsArena *arena, HsList *names, const char *name) {
  if (!hs_list_has_name(names, name))
    hs_list_append(arena, names, hs_arena_strdup(arena, name));
}

static gboolean is_namesake(const HsGestureDraft *draft, const HsNetwork *network) {
  return !network->imported && g_strcmp0(network->name, draft->level_name) == 0;
}

static void use_analysis(HsGestureDraft *draft, HsAnalysis *analysis) {
  draft->analysis = hs_arena_adopt(draft->arena, analysis, (GDestroyNotify)hs_analysis_unref);
  draft->source = analysis->entry->source;
  draft->folds = NULL;
  draft->network = NULL;
  guint ordinal = 0;
  HS_FOREACH (HsNetwork, network, analysis->design->networks) {
    if (is_namesake(draft, network) && ordinal++ == draft->level_ordinal)
      draft->network = network;
  }
}

static gboolean lacks_line_end(const HsSource *source) {
  return source->length > 0 && source->text[source->length - 1] != '\n';
}

void hs_draft_init(HsGestureDraft *draft, HsAnalysis *analysis, const HsGesture *gesture,
                   GCancellable *cancellable) {
  const HsSource *source = analysis->entry->source;
  *draft = (HsGestureDraft){.arena = hs_arena_new(),
                            .gesture = gesture,
                            .original = analysis,
                            .cancellable = cancellable,
                            .level_name = gesture->network != NULL ? gesture->network->name : NULL,
                            .pending = g_array_new(FALSE, FALSE, sizeof(HsEdit)),
                            .kept = g_array_new(FALSE, FALSE, sizeof(Run))};
  g_array_append_vals(draft->kept, &(Run){0, 0, source->length}, 1);
  for (guint i = 0; i < gesture->n_services; i++)
    hs_list_add_name(draft->arena, &draft->names, gesture->services[i]->name);
  HS_FOREACH (HsNetwork, network, analysis->design->networks) {
    if (network == gesture->network)
      break;
    draft->level_ordinal += is_namesake(draft, network) ? 1 : 0;
  }
  use_analysis(draft, hs_analysis_ref(analysis));
  if (analysis->entry->broken)
    hs_draft_refuse(draft, _("The text has a syntax error. Mend it first."));
  else if (gesture->network != NULL && gesture->network->imported)
    hs_draft_refuse(draft, _("%s is defined in another file. Open that file to change it."),
                    gesture->network->name);
  if (lacks_line_end(source))
    hs_draft_insert(draft, source->length, "\n");
  hs_draft_commit(draft);
}

void hs_draft_clear(HsGestureDraft *draft) {
  g_array_unref(draft->pending);
  g_array_unref(draft->kept);
  hs_arena_free(draft->arena);
}

void hs_draft_replace(HsGestureDraft *draft, guint32 start, guint32 end, const char *text) {
  g_array_append_vals(draft->pending, &(HsEdit){start, end, text}, 1);
}

void hs_draft_insert(HsGestureDraft *draft, guint32 at, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  hs_draft_replace(draft, at, at, hs_arena_vprintf(draft->arena, format, arguments));
  va_end(arguments);
}

gboolean hs_draft_refuse(HsGestureDraft *draft, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (draft->refusal == NULL)
    draft->refusal = hs_arena_vprintf(draft->arena, format, arguments);
  va_end(arguments);
  return FALSE;
}

void hs_draft_describe(HsGestureDraft *draft, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  draft->description = hs_arena_vprintf(draft->arena, format, arguments);
  va_end(arguments);
}

static int compare_edits(gconstpointer left, gconstpointer right) {
  const HsEdit *first = left;
  const HsEdit *second = right;
  if (first->start != second->start)
    return first->start < second->start ? -1 : 1;
  return (first->end > second->end) - (first->end < second->end);
}

/* Orders the edits. Where two overlap, the later starts where the earlier ends. */
static void separate(GArray *edits) {
  guint32 done = 0;
  g_array_sort(edits, compare_edits);
  for (guint i = 0; i < edits->len; i++) {
    HsEdit *edit = &g_array_index(edits, HsEdit, i);
    edit->start = MAX(edit->start, done);
    done = edit->end = MAX(edit->end, done);
  }
}

static void cut_runs(HsGestureDraft *draft) {
  GArray *kept = g_array_new(FALSE, FALSE, sizeof(Run));
  const HsEdit *edits = (const HsEdit *)(gpointer)draft->pending->data;
  guint next = 0;
  guint32 growth = 0; /* Modulo 2³². */
  guint32 done = 0;
  for (guint i = 0; i < draft->kept->len; i++) {
    const Run *run = &g_array_index(draft->kept, Run, i);
    guint32 end = run->current + run->length;
    for (guint32 at = MAX(run->current, done); at < end; at = MAX(at, done)) {
      guint32 stop = next < draft->pending->len ? MIN(edits[next].start, end) : end;
      if (stop > at) {
        Run part = {run->original + at - run->current, at + growth, stop - at};
        g_array_append_val(kept, part);
        at = stop;
        continue;
      }
      growth += strlen(edits[next].text) - (edits[next].end - edits[next].start);
      done = edits[next++].end;
    }
  }
  g_array_unref(draft->kept);
  draft->kept = kept;
}

gboolean hs_draft_commit(HsGestureDraft *draft) {
  if (draft->refusal != NULL || draft->pending->len == 0)
    return draft->refusal == NULL;
  separate(draft->pending);
  g_autofree char *text =
      hs_edits_apply(draft->source->text, draft->source->length,
                     (const HsEdit *)(gpointer)draft->pending->data, draft->pending->len);
  HsRequest request = draft->original->request;
  request.text = text;
  request.brief = !draft->explain;
  request.strict = FALSE;
  HsAnalysis *analysis = hs_analyse(&request, draft->cancellable, NULL);
  if (analysis == NULL)
    return hs_draft_refuse(draft, _("The change was cancelled."));
  cut_runs(draft);
  g_array_set_size(draft->pending, 0);
  use_analysis(draft, analysis);
  if (analysis->entry->broken || (draft->level_name != NULL && draft->network == NULL))
    return hs_draft_refuse(draft, _("The layout of the text here does not allow this change. Make "
                                    "it in the text."));
  return TRUE;
}

static gboolean is_continuation(char byte) {
  return ((guchar)byte & 0xC0) == 0x80;
}

/* Adds the edit, less what it has in common with the old text at each end. */
static void add_trimmed(GArray *edits, const char *old, HsEdit edit, guint32 length) {
  guint32 most = MIN(edit.end - edit.start, length);
  guint32 head = 0;
  guint32 tail = 0;
  while (tail < most && old[edit.end - 1 - tail] == edit.text[length - 1 - tail])
    tail++;
  while (tail > 0 && is_continuation(old[edit.end - tail]))
    tail--;
  while (head < most - tail && old[edit.start + head] == edit.text[head])
    head++;
  while (head > 0 && is_continuation(old[edit.start + head]))
    head--;
  if (head + tail == length && length == edit.end - edit.start)
    return;
  HsEdit trimmed = {edit.start + head, edit.end - tail,
                    g_strndup(edit.text + head, length - head - tail)};
  g_array_append_val(edits, trimmed);
}

HsEdit *hs_draft_edits(HsGestureDraft *draft, guint *count) {
  const HsSource *old = draft->original->entry->source;
  guint32 length = draft->source->length;
  if (lacks_line_end(old) && length > 0 && !lacks_line_end(draft->source)) {
    hs_draft_replace(draft, length - 1, length, "");
    cut_runs(draft);
    length--;
  }
  GArray *edits = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  gboolean idle = length == old->length && memcmp(old->text, draft->source->text, length) == 0;
  Run done = {0};
  for (guint i = 0; i <= draft->kept->len && !idle; i++) {
    Run run =
        i < draft->kept->len ? g_array_index(draft->kept, Run, i) : (Run){old->length, length, 0};
    add_trimmed(edits, old->text,
                (HsEdit){done.original, run.original, draft->source->text + done.current},
                run.current - done.current);
    done = (Run){run.original + run.length, run.current + run.length, 0};
  }
  *count = edits->len;
  return (HsEdit *)(gpointer)g_array_free(edits, FALSE);
}

const GArray *hs_draft_folds(HsGestureDraft *draft) {
  if (draft->folds == NULL)
    draft->folds =
        hs_arena_adopt(draft->arena, hs_folds_scan(draft->source, HS_COMMENT, HS_UNBOUND, NULL),
                       (GDestroyNotify)g_array_unref);
  return draft->folds;
}

HsNetService *hs_draft_service(const HsGestureDraft *draft, const char *name) {
  return draft->network != NULL ? hs_network_find_service(draft->network, name) : NULL;
}

const HsNetLink *hs_draft_link(const HsGestureDraft *draft) {
  return draft->network->links.items[draft->gesture->links[0]->index];
}

const char *hs_draft_list_names(HsGestureDraft *draft) {
  guint count = draft->names.length;
  if (count > MOST_NAMES)
    return hs_arena_printf(draft->arena, ngettext("%u service", "%u services", count), count);
  const char *list = "";
  HS_FOREACH (const char, name, draft->names) {
    list = hs_arena_printf(draft->arena, "%s%s%s", list, *list != '\0' ? ", " : "", name);
  }
  return list;
}
