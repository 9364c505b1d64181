#include "app/window/evaluator.h"

#include <glib/gi18n-lib.h>

#include "app/window/widgets.h"
#include "editor/text-frames.h"

enum { LONGEST_VALUE = 2000, MOST_LINES = 5000 };

struct _HsEvaluator {
  AdwBin parent_instance;
  GtkEntry *entry;
  GtkToggleButton *steps;
  GtkTextView *transcript;
  GCancellable *cancellable; /* NULL unless a question is open */
  char *expression;
  gboolean wants_tree;
};

G_DEFINE_FINAL_TYPE(HsEvaluator, hs_evaluator, ADW_TYPE_BIN)

typedef struct {
  HsFrozenRequest *program;
  guint line;
  char *expression;
  HsQuestion question;
  gboolean wants_tree;
  GString *detail, *result;
} Job;

static void job_free(gpointer data) {
  Job *job = data;
  hs_frozen_request_free(job->program);
  g_free(job->expression);
  g_string_free(job->detail, TRUE);
  g_string_free(job->result, TRUE);
  g_free(job);
}

static void append(HsEvaluator *self, const char *text, const char *tag) {
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->transcript);
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  GtkTextIter start, end;
  gtk_text_buffer_get_end_iter(buffer, &end);
  gtk_text_buffer_insert_with_tags_by_name(buffer, &end, valid, -1, tag, NULL);
  gtk_text_buffer_place_cursor(buffer, &end);
  gtk_text_buffer_get_start_iter(buffer, &start);
  gtk_text_buffer_get_iter_at_line(buffer, &end,
                                   MAX(gtk_text_buffer_get_line_count(buffer) - MOST_LINES, 0));
  gtk_text_buffer_delete(buffer, &start, &end);
  gtk_text_view_scroll_to_mark(self->transcript, gtk_text_buffer_get_insert(buffer), 0, FALSE, 0,
                               0);
}

static void close_question(HsEvaluator *self) {
  g_cancellable_cancel(self->cancellable);
  g_clear_object(&self->cancellable);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "evaluator.stop", FALSE);
}

void hs_evaluator_stop(HsEvaluator *self) {
  if (!self->cancellable)
    return;
  close_question(self);
  append(self, _("Stopped."), "detail");
  append(self, "\n", NULL);
}

static void list_problems(GString *text, const HsDiagnostics *problems) {
  HS_FOREACH (HsDiagnostic, problem, problems->list)
    if (problem->severity == HS_ERROR)
      g_string_append_printf(text, "⚠ %s\n", problem->message);
}

static void draw_tree(Job *job, HsEvaluation *evaluation) {
  HsDiagnostics problems;
  g_autoptr(GArray) rows = evaluation->dependencies(evaluation, &job->question, &problems);
  list_problems(job->result, &problems);
  if (rows && rows->len == 0)
    g_string_printf(job->result, "%s\n", _("It depends on no named value or object."));
  for (guint i = 0; rows && i < MIN(rows->len, MOST_LINES); i++) {
    const HsDependencyRow *row = &g_array_index(rows, HsDependencyRow, i);
    g_string_append_printf(job->result, "%*s%s%s%s\n", (int)(2 * MAX(row->depth, 1) - 2), "",
                           row->depth > 0 ? "└ " : "", row->description, row->repeated ? " …" : "");
  }
}

static void work_out(Job *job, HsEvaluation *evaluation, GCancellable *cancellable) {
  g_autoptr(HsAnswer) answer = evaluation->evaluate(evaluation, &job->question, cancellable);
  for (guint i = 0; i < answer->steps->len; i++)
    g_string_append_printf(job->detail, "%s\n", (const char *)answer->steps->pdata[i]);
  list_problems(job->result, &answer->problems);
  if (answer->value)
    g_string_append_printf(job->result, "%s : %s\n", answer->value, answer->class_name);
}

static HsEvaluation *begin(Job *job, GCancellable *cancellable) {
  const HsLanguage *language = job->program->language;
  job->program->request.brief = TRUE;
  HsEvaluation *evaluation =
      language->begin_evaluation
          ? language->begin_evaluation(&job->program->request, cancellable, NULL)
          : NULL;
  if (evaluation) {
    const HsSource *text = evaluation->program->entry;
    job->question.offset = hs_source_line(text, CLAMP(job->line, 1, text->line_count)).end;
  }
  return evaluation;
}

static void run_job(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                    GCancellable *cancellable) {
  Job *job = data;
  g_autoptr(HsEvaluation) evaluation = begin(job, cancellable);
  if (!evaluation || (job->wants_tree && !evaluation->dependencies))
    g_string_printf(job->result, "%s\n", _("The language of this file cannot answer that."));
  else if (job->wants_tree)
    draw_tree(job, evaluation);
  else
    work_out(job, evaluation, cancellable);
  g_task_return_boolean(task, TRUE);
}

static void on_job_run(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(HsEvaluator) self = data;
  const Job *job = g_task_get_task_data(G_TASK(result));
  if (!g_task_propagate_boolean(G_TASK(result), NULL))
    return;
  close_question(self);
  append(self, job->detail->str, "detail");
  append(self, job->result->str, NULL);
}

void hs_evaluator_answer(HsEvaluator *self, HsFrozenRequest *program, guint line) {
  Job *job = g_new(Job, 1);
  *job = (Job){.program = program,
               .line = line,
               .expression = g_strdup(self->expression),
               .wants_tree = self->wants_tree,
               .detail = g_string_new(NULL),
               .result = g_string_new(NULL)};
  job->question =
      (HsQuestion){job->expression, 0, gtk_toggle_button_get_active(self->steps), LONGEST_VALUE};
  g_autoptr(GTask) task = g_task_new(NULL, self->cancellable, on_job_run, g_object_ref(self));
  g_task_set_task_data(task, job, job_free);
  g_task_run_in_thread(task, run_job);
}

static void ask(HsEvaluator *self, gboolean wants_tree) {
  g_free(self->expression);
  self->expression = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->entry))));
  hs_evaluator_stop(self);
  if (!*self->expression)
    return;
  g_autofree char *echo = g_strdup_printf("› %s\n", self->expression);
  append(self, echo, "question");
  gtk_editable_select_region(GTK_EDITABLE(self->entry), 0, -1);
  self->wants_tree = wants_tree;
  self->cancellable = g_cancellable_new();
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "evaluator.stop", TRUE);
  g_signal_emit_by_name(self, "asked");
}

static void on_entered(HsEvaluator *self) {
  ask(self, FALSE);
}

static void act(GtkWidget *widget, const char *action, G_GNUC_UNUSED GVariant *parameter) {
  if (g_str_equal(action, "evaluator.stop"))
    hs_evaluator_stop(HS_EVALUATOR(widget));
  else
    ask(HS_EVALUATOR(widget), TRUE);
}

static gboolean hs_evaluator_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(GTK_WIDGET(HS_EVALUATOR(widget)->entry));
}

static void hs_evaluator_dispose(GObject *object) {
  HsEvaluator *self = HS_EVALUATOR(object);
  g_cancellable_cancel(self->cancellable);
  g_clear_object(&self->cancellable);
  g_clear_pointer(&self->expression, g_free);
  G_OBJECT_CLASS(hs_evaluator_parent_class)->dispose(object);
}

static void hs_evaluator_class_init(HsEvaluatorClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = hs_evaluator_dispose;
  widget_class->grab_focus = hs_evaluator_grab_focus;
  HS_SIGNAL(klass, "asked", 0);
  gtk_widget_class_install_action(widget_class, "evaluator.stop", NULL, act);
  gtk_widget_class_install_action(widget_class, "evaluator.tree", NULL, act);
  gtk_widget_class_set_template_from_resource(widget_class, HS_RESOURCES "/evaluator.ui");
  gtk_widget_class_bind_template_child(widget_class, HsEvaluator, entry);
  gtk_widget_class_bind_template_child(widget_class, HsEvaluator, steps);
  gtk_widget_class_bind_template_child(widget_class, HsEvaluator, transcript);
  gtk_widget_class_bind_template_callback(widget_class, on_entered);
}

static void hs_evaluator_init(HsEvaluator *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
  hs_text_view_measure_before_frames(self->transcript);
  GtkTextBuffer *buffer = gtk_text_view_get_buffer(self->transcript);
  gtk_text_buffer_create_tag(buffer, "question", "weight", PANGO_WEIGHT_BOLD, NULL);
  gtk_text_buffer_create_tag(buffer, "detail", "style", PANGO_STYLE_ITALIC, NULL);
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "evaluator.stop", FALSE);
}
