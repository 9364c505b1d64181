/* Finding one's way among names: completion, hover, definitions, uses and renaming. */
#include <glib/gi18n-lib.h>

#include "app/window/window-private.h"

#define TITLE_LENGTH 20

/* What the editor has asked about an offset of its text. */
typedef struct {
  GTask *answer;
  guint offset;
  HsResult *analysis;      /* for a description */
  HsFrozenRequest *frozen; /* for completions */
} Question;

static Question *question_new(GTask *answer, guint offset) {
  Question *question = g_new(Question, 1);
  *question = (Question){.answer = answer, .offset = offset};
  return question;
}

static void answer(Question *question, gpointer result, GDestroyNotify release) {
  g_task_return_pointer(question->answer, result, result ? release : NULL);
  g_object_unref(question->answer);
  g_clear_pointer(&question->analysis, hs_result_unref);
  g_clear_pointer(&question->frozen, hs_frozen_request_free);
  g_free(question);
}

static gboolean is_answerable(const Question *question) {
  return question->analysis && question->analysis->language->hover &&
         question->offset <= question->analysis->entry->length;
}

static HsPage *page_of(HsEditor *editor) {
  return HS_PAGE(gtk_widget_get_ancestor(GTK_WIDGET(editor), HS_TYPE_PAGE));
}

static void find_completions(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                             GCancellable *cancellable) {
  const Question *question = data;
  const HsFrozenRequest *frozen = question->frozen;
  g_autoptr(GPtrArray) found =
      frozen->language->complete(&frozen->request, question->offset, cancellable);
  GPtrArray *proposals = g_ptr_array_new_with_free_func((GDestroyNotify)hs_proposal_free);
  for (guint i = 0; found && i < found->len; i++) {
    const HsCompletion *completion = found->pdata[i];
    HsProposal *proposal = hs_proposal_new(completion->text, completion->detail, completion->start);
    g_ptr_array_add(proposals, proposal);
  }
  g_task_return_pointer(task, proposals, (GDestroyNotify)g_ptr_array_unref);
}

static void on_completions_found(G_GNUC_UNUSED GObject *source, GAsyncResult *result,
                                 gpointer question) {
  answer(question, g_task_propagate_pointer(G_TASK(result), NULL),
         (GDestroyNotify)g_ptr_array_unref);
}

static void complete(HsEditor *editor, guint offset, GTask *task, G_GNUC_UNUSED gpointer window) {
  Question *question = question_new(task, offset);
  question->frozen = hs_page_freeze(page_of(editor));
  if (!question->frozen->language->complete) {
    answer(question, NULL, NULL);
    return;
  }
  g_autoptr(GTask) work =
      g_task_new(NULL, g_task_get_cancellable(task), on_completions_found, question);
  g_task_set_task_data(work, question, NULL);
  g_task_run_in_thread(work, find_completions);
}

static void on_ready_to_describe(G_GNUC_UNUSED GObject *page, GAsyncResult *result, gpointer data) {
  Question *question = data;
  question->analysis = hs_page_analyse_finish(result);
  g_autoptr(HsHover) hover = NULL;
  if (is_answerable(question))
    hover = question->analysis->language->hover(question->analysis, question->offset);
  answer(question, hover ? g_strjoin("\n\n", g_strchomp(hover->code), hover->comment, NULL) : NULL,
         g_free);
}

static void describe(HsEditor *editor, guint offset, GTask *task, G_GNUC_UNUSED gpointer window) {
  hs_page_analyse_async(page_of(editor), on_ready_to_describe, question_new(task, offset));
}

/* The name at the caret. If there is none, the user is told. */
static HsSpan find_name(HsWindow *self, HsPage *page, const HsResult *analysis) {
  HsSpan name = analysis->language->name_at(
      analysis, hs_editor_get_selection(hs_page_get_editor(page)).start);
  if (!name.source)
    hs_window_tell(self, _("There is no known name at the caret"));
  return name;
}

static char *dup_name(HsSpan name) {
  return g_strndup(name.source->text + name.start, name.end - name.start);
}

static void show_definition(HsWindow *self, HsPage *page, HsResult *analysis) {
  HsSpan name = find_name(self, page, analysis);
  if (!name.source)
    return;
  HsSpan definition = analysis->language->definition(analysis, name.start);
  g_autofree char *text = dup_name(name);
  if (definition.source)
    hs_window_reveal(self, &definition);
  else
    hs_window_tell(self, _("“%s” is not defined in any of your files"), text);
}

/* A search for the mentions of a name, to list them or to rename them. */
typedef struct {
  HsResult *analysis;
  HsSpan name;
  char *new_name;
  HsMentions *mentions;
  HsRename *rename;
  GError *error;
} Search;

static Search *search_new(HsResult *analysis, HsSpan name) {
  Search *search = g_new(Search, 1);
  *search = (Search){.analysis = hs_result_ref(analysis), .name = name};
  return search;
}

static void search_free(gpointer data) {
  Search *search = data;
  g_clear_pointer(&search->mentions, hs_mentions_free);
  g_clear_pointer(&search->rename, hs_rename_free);
  g_clear_error(&search->error);
  hs_result_unref(search->analysis);
  g_free(search->new_name);
  g_free(search);
}

static void find_mentions(gpointer data) {
  Search *search = data;
  search->mentions = search->analysis->language->uses(search->analysis, search->name.start, NULL);
}

static void list_mention(HsPlaces *places, HsSpan span) {
  g_autofree char *line = dup_name(hs_source_line(span.source, hs_span_line(span)));
  g_autofree char *place = g_strdup_printf(_("Line %u"), hs_span_line(span));
  hs_places_add(places, g_strstrip(line), place, span);
}

static void list_mentions(HsWindow *self, gpointer data) {
  Search *search = data;
  if (!search->mentions)
    return;
  const GArray *mentions = search->mentions->mentions;
  const HsSource *source = NULL;
  hs_places_begin(self->uses, g_steal_pointer(&search->mentions), (GDestroyNotify)hs_mentions_free);
  for (guint i = 0; i < mentions->len; i++) {
    HsSpan span = g_array_index(mentions, HsMention, i).span;
    if (span.source != source) {
      g_autofree char *file = g_filename_display_basename(span.source->path);
      hs_places_add_heading(self->uses, file, NULL, span);
    }
    source = span.source;
    list_mention(self->uses, span);
  }
  hs_places_end(self->uses);
  g_autofree char *name = dup_name(search->name);
  g_autofree char *brief = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), TITLE_LENGTH));
  g_autofree char *title = g_strdup_printf(_("Uses of %s"), brief);
  gtk_stack_page_set_title(gtk_stack_get_page(self->panes, GTK_WIDGET(self->uses)), title);
  hs_window_show_pane(self, self->uses);
}

static void show_uses(HsWindow *self, HsPage *page, HsResult *analysis) {
  HsSpan name = find_name(self, page, analysis);
  if (name.source)
    hs_window_work(self, find_mentions, list_mentions, search_new(analysis, name), search_free);
}

static void find_renaming(gpointer data) {
  Search *search = data;
  search->rename = search->analysis->language->rename(search->analysis, search->name.start,
                                                      search->new_name, NULL, &search->error);
}

static void apply_renaming(HsWindow *self, gpointer data) {
  const Search *search = data;
  if (!search->rename) {
    hs_show_error(GTK_WIDGET(self), _("Could Not Rename"), search->error->message);
    return;
  }
  guint count = search->rename->files->len;
  g_autofree HsFix *fixes = g_new(HsFix, count);
  for (guint i = 0; i < count; i++) {
    const HsFileChange *file = &g_array_index(search->rename->files, HsFileChange, i);
    fixes[i] = (HsFix){NULL, file->source, (const HsEdit *)file->edits->data, file->edits->len};
  }
  hs_window_change(self, search->analysis, fixes, count);
}

static void on_name_chosen(AdwMessageDialog *dialog, const char *response, gpointer window) {
  Search *search = g_object_steal_data(G_OBJECT(dialog), "search");
  if (!search)
    return;
  g_autofree char *old_name = dup_name(search->name);
  GtkWidget *entry = adw_message_dialog_get_extra_child(dialog);
  search->new_name = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
  if (g_str_equal(response, "rename") && !g_str_equal(search->new_name, old_name))
    hs_window_work(window, find_renaming, apply_renaming, search, search_free);
  else
    search_free(search);
}

static void ask_for_name(HsWindow *self, HsPage *page, HsResult *analysis) {
  HsSpan name = find_name(self, page, analysis);
  if (!name.source)
    return;
  g_autofree char *text = dup_name(name);
  g_autofree char *body = g_strdup_printf(_("Change “%s” in every file that uses it."), text);
  AdwMessageDialog *dialog = hs_question_new(GTK_WIDGET(self), _("Rename"), body);
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", text, "activates-default", TRUE, NULL);
  hs_widget_set_title(entry, _("New Name"));
  adw_message_dialog_set_extra_child(dialog, entry);
  adw_message_dialog_add_response(dialog, "rename", _("_Rename"));
  adw_message_dialog_set_response_appearance(dialog, "rename", ADW_RESPONSE_SUGGESTED);
  adw_message_dialog_set_default_response(dialog, "rename");
  g_object_set_data_full(G_OBJECT(dialog), "search", search_new(analysis, name), search_free);
  g_signal_connect_object(dialog, "response", G_CALLBACK(on_name_chosen), self, 0);
  gtk_window_present(GTK_WINDOW(dialog));
  gtk_widget_grab_focus(entry);
}

HS_ACTION(go_to_definition) {
  hs_window_when_analysed(self->page, show_definition);
}

HS_ACTION(find_uses) {
  hs_window_when_analysed(self->page, show_uses);
}

HS_ACTION(rename_at_caret) {
  hs_window_when_analysed(self->page, ask_for_name);
}

/* Each of the editor's signals has the name of its action. */
static const GActionEntry actions[] = {
    {.name = "go-to-definition", .activate = go_to_definition},
    {.name = "find-uses", .activate = find_uses},
    {.name = "rename", .activate = rename_at_caret},
};

static void on_asked(HsWindow *self, guint offset, HsEditor *editor) {
  const char *action = g_signal_name(g_signal_get_invocation_hint(editor)->signal_id);
  HsSpan selection = hs_editor_get_selection(editor);
  if (offset < selection.start || offset > selection.end)
    hs_editor_point_at(editor, hs_range(offset, offset));
  g_action_group_activate_action(G_ACTION_GROUP(self), action, NULL);
}

void hs_window_assist_page(HsWindow *self, HsPage *page) {
  static const HsEditorAssistant assistant = {complete, describe};
  hs_editor_set_assistant(hs_page_get_editor(page), &assistant, self);
  for (gsize i = 0; i < G_N_ELEMENTS(actions); i++)
    HS_LISTEN(self, hs_page_get_editor(page), actions[i].name, on_asked);
}

static void on_question(HsWindow *self, HsEvaluator *evaluator) {
  guint line, column;
  hs_editor_get_position(hs_page_get_editor(self->page), &line, &column);
  hs_evaluator_answer(evaluator, hs_page_freeze(self->page), line);
}

void hs_window_init_assist(HsWindow *self) {
  HS_LISTEN(self, self->evaluator, "asked", on_question);
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
