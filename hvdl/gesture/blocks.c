/* Moves, insets and removes whole lines, so that comments and folds stay sound. */
#include "hvdl/gesture/draft.h"

#include "compiler-core/base/fold.h"

static HsLineStart start_of(const HsSource *source, guint line) {
  HsSpan span = hs_source_line(source, line);
  return hs_line_start(source->text + span.start, span.end - span.start, HS_COMMENT);
}

static guint32 line_start(const HsSource *source, guint line) {
  return line <= source->line_count ? source->line_starts[line - 1] : source->length;
}

static gboolean is_comment(const HsSource *source, guint line) {
  return strncmp(source->text + line_start(source, line) + start_of(source, line).inset, "//", 2) ==
         0;
}

guint32 hs_block_start(const HsGestureDraft *draft, HsSpan extent) {
  const HsSource *source = draft->source;
  guint line = hs_span_line(extent);
  guint32 width = start_of(source, line).width;
  while (line > 1 && is_comment(source, line - 1) && start_of(source, line - 1).width >= width &&
         start_of(source, line - 1).width <= width + 1)
    line--;
  return line_start(source, line);
}

/* The first line from `line` on that is not blank, a comment or a comment-fold. */
static guint skip_comments(HsGestureDraft *draft, guint line) {
  const HsSource *source = draft->source;
  const GArray *folds = hs_draft_folds(draft);
  for (guint next = 0; line <= source->line_count; line++) {
    HsLineStart start = start_of(source, line);
    if (start.mark == HS_MARK_COMMENT_FOLD_IN) {
      while (g_array_index(folds, HsFold, next).first_line < line)
        next++;
      line = g_array_index(folds, HsFold, next).last_line;
    } else if (!start.blank && !is_comment(source, line)) {
      break;
    }
  }
  return line;
}

guint32 hs_block_end(HsGestureDraft *draft, HsSpan extent) {
  const GArray *folds = hs_draft_folds(draft);
  guint first = hs_span_line(extent);
  guint last = hs_source_line_at(draft->source, extent.end);
  guint32 width = start_of(draft->source, first).width;
  for (guint i = folds->len; i-- > 0;) {
    const HsFold *fold = &g_array_index(folds, HsFold, i);
    if (fold->first_line > first && fold->first_line < last && fold->last_line > last &&
        (start_of(draft->source, fold->last_line).width > width ||
         skip_comments(draft, last + 1) == fold->last_line))
      last = fold->last_line;
  }
  return line_start(draft->source, last + 1);
}

const char *hs_inset_at(HsGestureDraft *draft, HsSpan span) {
  const char *line = draft->source->text + line_start(draft->source, hs_span_line(span));
  return hs_arena_strndup(draft->arena, line, strspn(line, " \t"));
}

const char *hs_line_inset(HsGestureDraft *draft, const HsElement *element) {
  const char *inset = hs_inset_at(draft, element->span);
  if (element->feedback.source == NULL || !hs_network_mark_hangs(draft->network, element))
    return inset;
  return hs_arena_printf(draft->arena, "%s ", inset);
}

static const char *step_between(HsGestureDraft *draft, HsSpan outer, const char *inner) {
  const char *inset = hs_inset_at(draft, outer);
  return g_str_has_prefix(inner, inset) && inner[strlen(inset)] != '\0' ? inner + strlen(inset)
                                                                        : "  ";
}

const char *hs_inset_step(HsGestureDraft *draft) {
  const HsComposition *composition = draft->network != NULL ? draft->network->composition : NULL;
  const HsNetworkSyntax *network = composition != NULL ? composition->network : NULL;
  const HsInterfaceSyntax *interface = composition != NULL ? composition->interface : NULL;
  if (network != NULL && network->elements.length > 0)
    return step_between(draft, network->span, hs_line_inset(draft, network->elements.items[0]));
  if (interface != NULL && interface->ports.length > 0)
    return step_between(
        draft, interface->span,
        hs_inset_at(draft, ((const HsPortSyntax *)interface->ports.items[0])->span));
  return strstr(draft->source->text, "\n\t") != NULL ? "\t" : "  ";
}

const char *hs_inset_deeper(HsGestureDraft *draft, const char *inset) {
  return hs_arena_printf(draft->arena, "%s%s", inset, hs_inset_step(draft));
}

/* The edit that takes one line from one inset to another. A hanging mark goes on hanging. */
static HsEdit shift_line(HsGestureDraft *draft, guint32 start, const char *from, const char *to) {
  const char *line = draft->source->text + start;
  gsize inset = strspn(line, " \t");
  gsize length = strlen(to);
  if (line[inset] == '\n')
    return (HsEdit){start, start, ""};
  if (strncmp(line, from, strlen(from)) == 0)
    return (HsEdit){start, start + strlen(from), to};
  if (line[inset] != '-')
    return (HsEdit){start, start, ""};
  gboolean can_hang = length > 0 && to[length - 1] == ' ' && strlen(hs_inset_step(draft)) > 1;
  return (HsEdit){start, start + inset,
                  hs_arena_strndup(draft->arena, to, length - (can_hang ? 1 : 0))};
}

static guint32 next_line(const HsSource *source, guint32 offset) {
  return strchr(source->text + offset, '\n') + 1 - source->text;
}

void hs_lines_shift(HsGestureDraft *draft, guint32 start, guint32 end, const char *from,
                    const char *to) {
  for (; start < end; start = next_line(draft->source, start)) {
    HsEdit edit = shift_line(draft, start, from, to);
    hs_draft_replace(draft, edit.start, edit.end, edit.text);
  }
}

const char *hs_block_text(HsGestureDraft *draft, const HsElement *element, const char *inset) {
  g_autoptr(GString) text = g_string_new(NULL);
  const char *from = hs_line_inset(draft, element);
  guint32 end = hs_block_end(draft, element->extent);
  for (guint32 start = hs_block_start(draft, element->extent); start < end;) {
    HsEdit edit = shift_line(draft, start, from, inset);
    start = next_line(draft->source, start);
    g_string_append(text, edit.text);
    g_string_append_len(text, draft->source->text + edit.end, start - edit.end);
  }
  return hs_arena_strdup(draft->arena, text->str);
}

void hs_line_remove(HsGestureDraft *draft, HsSpan span) {
  const HsSource *source = draft->source;
  guint32 rest = span.end + strspn(source->text + span.end, " \t");
  if (source->text[rest] == '\n')
    hs_draft_replace(draft, line_start(source, hs_span_line(span)), rest + 1, "");
  else
    hs_draft_replace(draft, span.start, rest, "");
}

typedef struct {
  HsGestureDraft *draft;
  GHashTable *doomed;
  gboolean moved;
  const HsElement *spared;
} Removal;

/* Whether nothing is left of the element. */
static gboolean remove_within(const Removal *removal, const HsElement *element) {
  HsGestureDraft *draft = removal->draft;
  gboolean doomed = g_hash_table_contains(removal->doomed, element);
  if (doomed && removal->moved) {
    hs_draft_replace(draft, hs_block_start(draft, element->extent),
                     hs_block_end(draft, element->extent), "");
    return TRUE;
  }
  gboolean empty = doomed || (element->elements.length > 0 && element != removal->spared);
  HS_FOREACH (HsElement, inner, element->elements) {
    empty &= remove_within(removal, inner);
  }
  if (empty)
    hs_line_remove(draft, element->span);
  return empty;
}

void hs_elements_remove(HsGestureDraft *draft, const HsList *elements, gboolean moved,
                        const HsElement *spared) {
  g_autoptr(GHashTable) doomed = g_hash_table_new(NULL, NULL);
  HS_FOREACH (HsElement, element, *elements) {
    g_hash_table_add(doomed, element);
  }
  HS_FOREACH (HsElement, element, draft->network->composition->network->elements) {
    remove_within(&(Removal){draft, doomed, moved, spared}, element);
  }
}

void hs_element_wrap(HsGestureDraft *draft, const HsElement *element, const char *heading) {
  const char *inset = hs_line_inset(draft, element);
  guint32 start = hs_block_start(draft, element->extent);
  hs_draft_insert(draft, start, "%s%s\n", inset, heading);
  hs_lines_shift(draft, start, hs_block_end(draft, element->extent), inset,
                 hs_inset_deeper(draft, inset));
}

void hs_element_dissolve(HsGestureDraft *draft, const HsElement *group) {
  hs_line_remove(draft, group->span);
  hs_lines_shift(draft, next_line(draft->source, group->span.end),
                 hs_block_end(draft, group->extent), hs_line_inset(draft, group->elements.items[0]),
                 hs_line_inset(draft, group));
}
