/* A row knows its diagnostic, notes and fixes only by their numbers. So when a new analysis would
 * read the same, the rows stay, and with them the focus and the place in the list. */
#include "app/window/problems.h"

#include <glib/gi18n-lib.h>

#include "app/window/widgets.h"

#define MAX_ROWS 100
#define MAX_NOTES 60
/* Later rows show their notes once they are activated. */
#define OPEN_ROWS 3

struct _HsProblems {
  AdwBin parent_instance;
  GtkListBox *list;
  HsResult *analysis;
  char *reading; /* all the words on show */
};

G_DEFINE_FINAL_TYPE(HsProblems, hs_problems, ADW_TYPE_BIN)

char *hs_describe_place(const HsResult *analysis, HsSpan span) {
  if (!span.source)
    return g_strdup("");
  if (span.source == analysis->entry)
    return g_strdup_printf(_("Line %u"), hs_span_line(span));
  g_autofree char *name = g_filename_display_basename(span.source->path);
  return g_strdup_printf("%s:%u", name, hs_span_line(span));
}

guint hs_rule_concerned(const HsDiagnostic *diagnostic) {
  const char *prefix = "rule-";
  return g_str_has_prefix(diagnostic->code, prefix)
             ? MAX(g_ascii_digit_value(diagnostic->code[strlen(prefix)]), 0)
             : 0;
}

/* Whether it is a reason for the verdict "not proved". */
static gboolean is_reason(const HsDiagnostic *diagnostic) {
  return diagnostic->severity == HS_WARNING && diagnostic->gap != HS_PROOF_GAP_NONE;
}

static HsDiagnostic *diagnostic_of(HsProblems *self, GtkWidget *widget) {
  GtkWidget *row = gtk_widget_get_ancestor(widget, GTK_TYPE_LIST_BOX_ROW);
  return self->analysis->diagnostics.list.items[gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row))];
}

static guint number_of(GtkWidget *button) {
  return GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(button), "number"));
}

static void on_fix_clicked(HsProblems *self, GtkWidget *button) {
  g_signal_emit_by_name(self, "fix", diagnostic_of(self, button)->fixes.items[number_of(button)]);
}

static void on_note_clicked(HsProblems *self, GtkWidget *button) {
  const HsNote *note = diagnostic_of(self, button)->notes.items[number_of(button)];
  g_signal_emit_by_name(self, "reveal", &note->span);
}

static void on_isolate_clicked(HsProblems *self, GtkWidget *button) {
  g_signal_emit_by_name(self, "isolate", &diagnostic_of(self, button)->span);
}

static void on_explain_clicked(HsProblems *self, GtkWidget *button) {
  g_signal_emit_by_name(self, "explain", diagnostic_of(self, button)->code);
}

static GtkWidget *button_new(HsProblems *self, GtkWidget *child, const char *style, guint number,
                             GCallback handler) {
  GtkWidget *button =
      g_object_new(GTK_TYPE_BUTTON, "child", child, "valign", GTK_ALIGN_START, NULL);
  gtk_widget_add_css_class(button, style);
  g_object_set_data(G_OBJECT(button), "number", GUINT_TO_POINTER(number));
  g_signal_connect_swapped(button, "clicked", handler, self);
  return button;
}

/* A sentence, with its place at the far end. */
static GtkWidget *line_new(HsProblems *self, const char *message, HsSpan span) {
  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *words = hs_label_new(message, TRUE, NULL);
  g_autofree char *where = hs_describe_place(self->analysis, span);
  GtkWidget *place = gtk_label_new(where);
  gtk_widget_set_hexpand(words, TRUE);
  gtk_widget_set_valign(place, GTK_ALIGN_START);
  gtk_widget_add_css_class(place, "dim-label");
  gtk_box_append(GTK_BOX(line), words);
  gtk_box_append(GTK_BOX(line), place);
  return line;
}

static void add_note(HsProblems *self, GtkBox *box, const HsNote *note, guint number, guint step) {
  g_autofree char *message =
      step > 0 ? g_strdup_printf("%u. %s", step, note->message) : g_strdup(note->message);
  GtkWidget *line = line_new(self, message, note->span);
  if (note->span.source)
    line = button_new(self, line, "flat", number, G_CALLBACK(on_note_clicked));
  gtk_widget_add_css_class(line, "note");
  gtk_box_append(box, line);
}

static void add_notes(HsProblems *self, GtkBox *box, const HsDiagnostic *diagnostic) {
  if (g_object_get_data(G_OBJECT(box), "has-notes"))
    return;
  g_object_set_data(G_OBJECT(box), "has-notes", box);
  guint count = diagnostic->notes.length;
  guint step = 0;
  for (guint i = 0; i < MIN(count, MAX_NOTES); i++) {
    const HsNote *note = diagnostic->notes.items[i];
    step = note->kind == HS_NOTE_SCHEDULE ? step + 1 : 0;
    add_note(self, box, note, i, step);
  }
  if (count > MAX_NOTES) {
    g_autofree char *rest = g_strdup_printf(
        ngettext("%u more step is not shown", "%u more steps are not shown", count - MAX_NOTES),
        count - MAX_NOTES);
    gtk_box_append(box, hs_label_new(rest, TRUE, "note"));
  }
}

static void add_offers(HsProblems *self, GtkBox *box, const HsDiagnostic *diagnostic) {
  GtkWidget *offers = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  gtk_widget_add_css_class(offers, "offers");
  for (guint i = 0; i < diagnostic->fixes.length; i++) {
    const HsFix *fix = diagnostic->fixes.items[i];
    /* Translators: %s says what to do, as in "Fix: add the missing bracket". */
    g_autofree char *title = g_strdup_printf(_("Fix: %s"), fix->title);
    GtkWidget *button = button_new(self, hs_label_new(title, FALSE, NULL), "suggested-action", i,
                                   G_CALLBACK(on_fix_clicked));
    hs_widget_set_title(button, title);
    gtk_box_append(GTK_BOX(offers), button);
  }
  gboolean is_breach =
      hs_rule_concerned(diagnostic) && (diagnostic->severity == HS_ERROR || is_reason(diagnostic));
  if (is_breach)
    gtk_box_append(GTK_BOX(offers), button_new(self, gtk_label_new(_("Show in Diagram")),
                                               "text-button", 0, G_CALLBACK(on_isolate_clicked)));
  if (is_breach || diagnostic->gap != HS_PROOF_GAP_NONE)
    gtk_box_append(GTK_BOX(offers),
                   g_object_new(GTK_TYPE_BUTTON, "label", _("Find a Deadlock"), "action-name",
                                "win.find-deadlock", "valign", GTK_ALIGN_START, NULL));
  gtk_widget_set_visible(offers, gtk_widget_get_first_child(offers) != NULL);
  gtk_box_append(box, offers);
}

static GtkWidget *heading_new(HsProblems *self, const HsDiagnostic *diagnostic) {
  gboolean is_error = diagnostic->severity == HS_ERROR;
  GtkWidget *line = line_new(self, diagnostic->message, diagnostic->span);
  GtkWidget *icon =
      gtk_image_new_from_icon_name(is_error ? "dialog-error-symbolic" : "dialog-warning-symbolic");
  gtk_widget_add_css_class(icon, is_error ? "error" : "warning");
  gtk_widget_set_valign(icon, GTK_ALIGN_START);
  hs_widget_set_title(icon, is_error ? _("Error") : _("Warning"));
  GtkWidget *code =
      button_new(self, gtk_label_new(diagnostic->code), "code", 0, G_CALLBACK(on_explain_clicked));
  g_autofree char *title = g_strdup_printf(_("Explain %s"), diagnostic->code);
  hs_widget_set_title(code, title);
  gtk_box_insert_child_after(GTK_BOX(line), code, gtk_widget_get_first_child(line));
  if (is_reason(diagnostic)) {
    GtkWidget *mark =
        g_object_new(GTK_TYPE_LABEL, "label", _("Not Proved"), "valign", GTK_ALIGN_START, NULL);
    gtk_widget_add_css_class(mark, "reason");
    gtk_box_insert_child_after(GTK_BOX(line), mark, gtk_widget_get_first_child(line));
  }
  gtk_box_prepend(GTK_BOX(line), icon);
  return line;
}

static void add_row(HsProblems *self, const HsDiagnostic *diagnostic, gboolean open) {
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
  gtk_box_append(box, heading_new(self, diagnostic));
  add_offers(self, box, diagnostic);
  if (open)
    add_notes(self, box, diagnostic);
  gtk_list_box_append(self->list, GTK_WIDGET(box));
  gtk_accessible_update_property(GTK_ACCESSIBLE(gtk_widget_get_parent(GTK_WIDGET(box))),
                                 GTK_ACCESSIBLE_PROPERTY_LABEL, diagnostic->message, -1);
}

static void on_row_activated(HsProblems *self, GtkListBoxRow *row) {
  const HsDiagnostic *diagnostic = diagnostic_of(self, GTK_WIDGET(row));
  add_notes(self, GTK_BOX(gtk_list_box_row_get_child(row)), diagnostic);
  if (diagnostic->span.source)
    g_signal_emit_by_name(self, "reveal", &diagnostic->span);
}

static void read_line(GString *reading, const HsResult *analysis, const char *words, HsSpan span) {
  g_autofree char *place = hs_describe_place(analysis, span);
  g_string_append_printf(reading, "%s\t%s\n", words, place);
}

static char *read_aloud(const HsResult *analysis) {
  const HsDiagnostics *all = &analysis->diagnostics;
  GString *reading = g_string_new(NULL);
  g_string_printf(reading, "%u %u\n", all->errors, all->warnings);
  for (guint i = 0; i < MIN(all->list.length, MAX_ROWS); i++) {
    const HsDiagnostic *diagnostic = all->list.items[i];
    g_string_append_printf(reading, "%s %d %u ", diagnostic->code, is_reason(diagnostic),
                           diagnostic->notes.length);
    read_line(reading, analysis, diagnostic->message, diagnostic->span);
    for (guint n = 0; n < MIN(diagnostic->notes.length, MAX_NOTES); n++) {
      const HsNote *note = diagnostic->notes.items[n];
      read_line(reading, analysis, note->message, note->span);
    }
    HS_FOREACH (HsFix, fix, diagnostic->fixes)
      g_string_append(reading, fix->title);
  }
  return g_string_free(reading, FALSE);
}

static void fill(HsProblems *self, const HsDiagnostics *all) {
  guint shown = MIN(all->list.length, MAX_ROWS);
  for (guint i = 0; i < shown; i++)
    add_row(self, all->list.items[i], i < OPEN_ROWS);
  guint rest = MAX(all->errors + all->warnings, shown) - shown;
  if (shown < MAX_ROWS || rest == 0)
    return;
  g_autofree char *words = g_strdup_printf(
      ngettext("%u more problem is not shown", "%u more problems are not shown", rest), rest);
  gtk_list_box_append(self->list, g_object_new(GTK_TYPE_LIST_BOX_ROW, "activatable", FALSE, "child",
                                               hs_label_new(words, TRUE, "dim-label"), NULL));
}

void hs_problems_open(HsProblems *self, const HsDiagnostic *diagnostic) {
  const HsList *list = &self->analysis->diagnostics.list;
  for (guint i = 0; i < MIN(list->length, MAX_ROWS); i++) {
    if (list->items[i] != diagnostic)
      continue;
    GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, (int)i);
    add_notes(self, GTK_BOX(gtk_list_box_row_get_child(row)), diagnostic);
    hs_list_box_scroll_to(self->list, row);
  }
}

void hs_problems_show(HsProblems *self, HsResult *analysis) {
  if (analysis == self->analysis)
    return;
  g_clear_pointer(&self->analysis, hs_result_unref);
  self->analysis = analysis ? hs_result_ref(analysis) : NULL;
  g_autofree char *before = self->reading;
  self->reading = analysis ? read_aloud(analysis) : NULL;
  if (g_strcmp0(before, self->reading) == 0)
    return;
  hs_list_box_clear(self->list);
  if (analysis)
    fill(self, &analysis->diagnostics);
}

static void hs_problems_finalize(GObject *object) {
  HsProblems *self = HS_PROBLEMS(object);
  g_clear_pointer(&self->analysis, hs_result_unref);
  g_free(self->reading);
  G_OBJECT_CLASS(hs_problems_parent_class)->finalize(object);
}

static void hs_problems_class_init(HsProblemsClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = hs_problems_finalize;
  HS_SIGNAL(klass, "reveal", 1, G_TYPE_POINTER);
  HS_SIGNAL(klass, "fix", 1, G_TYPE_POINTER);
  HS_SIGNAL(klass, "isolate", 1, G_TYPE_POINTER);
  HS_SIGNAL(klass, "explain", 1, G_TYPE_STRING);
  gtk_widget_class_set_template_from_resource(widget_class, HS_RESOURCES "/problems.ui");
  gtk_widget_class_bind_template_child(widget_class, HsProblems, list);
  gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
}

static void hs_problems_init(HsProblems *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
