#include "app/window/search-pane.h"

#include <glib/gi18n-lib.h>

#include "app/window/problems.h"
#include "app/window/widgets.h"

#define PROGRESS_MILLISECONDS 100

struct _HsSearchPane {
  AdwBin parent_instance;
  GtkSpinner *spinner;
  GtkImage *icon;
  GtkLabel *heading;
  GtkLabel *detail;
  GtkWidget *input_box;
  GtkTextView *input;
  GtkWidget *stop_button;
  GtkWidget *again_button;
  GtkWidget *further_button;
  GtkWidget *save_button;
  GtkWidget *story;
  GtkWidget *ending;
  GtkListBox *steps;
  GtkListBox *waits;
  HsDeadlockSearch *search;
  guint timer;
};

G_DEFINE_FINAL_TYPE(HsSearchPane, hs_search_pane, ADW_TYPE_BIN)

static const struct {
  const char *icon;
  const char *style;
} looks[] = {
    [HS_FOUND_FAILURE] = {"dialog-error-symbolic", "error"},
    [HS_FOUND_NONE] = {"emblem-ok-symbolic", "success"},
    [HS_FOUND_NONE_YET] = {"dialog-question-symbolic", "warning"},
    [HS_FOUND_ERROR] = {"dialog-information-symbolic", "dim-label"},
};

static void show_heading(HsSearchPane *self, HsFound found, const char *heading,
                         const char *detail) {
  gtk_image_set_from_icon_name(self->icon, looks[found].icon);
  for (guint i = 0; i < G_N_ELEMENTS(looks); i++)
    hs_widget_set_style(GTK_WIDGET(self->icon), looks[i].style, i == found);
  gtk_label_set_text(self->heading, heading);
  gtk_label_set_text(self->detail, detail);
}

/* Empties the pane. `search` may be NULL. */
static void begin(HsSearchPane *self, HsDeadlockSearch *search, gboolean running) {
  g_clear_handle_id(&self->timer, g_source_remove);
  hs_list_box_clear(self->steps);
  hs_list_box_clear(self->waits);
  g_clear_pointer(&self->search, hs_deadlock_search_unref);
  self->search = search ? hs_deadlock_search_ref(search) : NULL;
  gboolean finished = search && !running;
  gtk_spinner_set_spinning(self->spinner, running);
  gtk_widget_set_visible(GTK_WIDGET(self->spinner), running);
  gtk_widget_set_visible(GTK_WIDGET(self->icon), !running);
  gtk_widget_set_visible(self->stop_button, running);
  gtk_widget_set_visible(self->again_button, !search);
  gtk_widget_set_visible(self->further_button, finished && search->found == HS_FOUND_NONE_YET);
  gtk_widget_set_visible(self->save_button, finished && search->schedule);
  gtk_widget_set_visible(self->story, finished && search->steps.length > 0);
  gtk_widget_set_visible(self->ending, finished && search->waits.length > 0);
  if (search)
    gtk_widget_set_visible(self->input_box, search->input != NULL);
}

static gboolean show_progress(gpointer data) {
  HsSearchPane *self = data;
  gulong count = (gulong)g_atomic_pointer_get(&self->search->progress);
  g_autofree char *words = g_strdup_printf(
      self->search->of_code ? _("Schedules tried: %lu") : _("States searched: %lu"), count);
  gtk_label_set_text(self->detail, count > 0 ? words : "");
  return G_SOURCE_CONTINUE;
}

void hs_search_pane_follow(HsSearchPane *self, HsDeadlockSearch *search) {
  begin(self, search, TRUE);
  show_heading(self, HS_FOUND_ERROR, _("Searching…"), "");
  self->timer = g_timeout_add(PROGRESS_MILLISECONDS, show_progress, self);
}

static void add_row(HsSearchPane *self, GtkListBox *list, const HsStoryLine *line) {
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8));
  GtkWidget *words = hs_label_new(line->sentence, TRUE, NULL);
  if (list == self->steps) {
    g_autofree char *digits =
        line->number ? g_strdup_printf("%" G_GUINT64_FORMAT, line->number) : NULL;
    GtkWidget *number = g_object_new(GTK_TYPE_LABEL, "label", digits, "width-chars", 2, "xalign",
                                     1.0F, "valign", GTK_ALIGN_START, NULL);
    gtk_widget_add_css_class(number, "dim-label");
    gtk_widget_add_css_class(number, "numeric");
    gtk_box_append(box, number);
    hs_widget_set_style(words, "error", !line->number);
  }
  g_autofree char *where = hs_describe_place(self->search->analysis, line->span);
  GtkWidget *place = g_object_new(GTK_TYPE_LABEL, "label", where, "valign", GTK_ALIGN_START, NULL);
  gtk_widget_add_css_class(place, "dim-label");
  gtk_widget_set_hexpand(words, TRUE);
  gtk_box_append(box, words);
  gtk_box_append(box, place);
  gtk_list_box_append(list, GTK_WIDGET(box));
  gtk_accessible_update_property(GTK_ACCESSIBLE(gtk_widget_get_parent(GTK_WIDGET(box))),
                                 GTK_ACCESSIBLE_PROPERTY_LABEL, line->sentence, -1);
}

void hs_search_pane_show(HsSearchPane *self, HsDeadlockSearch *search) {
  begin(self, search, FALSE);
  show_heading(self, search->found, search->heading, search->detail);
  /* Green is for what has been proved. */
  if (search->analysis->verdict != HS_VERDICT_FREE)
    gtk_widget_remove_css_class(GTK_WIDGET(self->icon), "success");
  HS_FOREACH (const HsStoryLine, line, search->steps)
    add_row(self, self->steps, line);
  HS_FOREACH (const HsStoryLine, line, search->waits)
    add_row(self, self->waits, line);
}

void hs_search_pane_drop(HsSearchPane *self, const char *heading, const char *detail) {
  begin(self, NULL, FALSE);
  show_heading(self, HS_FOUND_ERROR, heading, detail);
}

const HsStoryLine *hs_search_pane_mark(HsSearchPane *self, guint moment) {
  const HsList *steps = &self->search->steps;
  guint count = steps->length;
  while (count > 0 && ((const HsStoryLine *)steps->items[count - 1])->moment > moment)
    count--;
  GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->steps, (int)MAX(count, 1) - 1);
  gtk_list_box_select_row(self->steps, count > 0 ? row : NULL);
  hs_list_box_scroll_to(self->steps, row);
  return count > 0 ? steps->items[count - 1] : NULL;
}

GBytes *hs_search_pane_get_input(HsSearchPane *self) {
  g_autofree char *typed = NULL;
  g_object_get(gtk_text_view_get_buffer(self->input), "text", &typed, NULL);
  GString *text = g_string_new(typed);
  if (text->len > 0 && !g_str_has_suffix(typed, "\n"))
    g_string_append_c(text, '\n');
  return g_string_free_to_bytes(text);
}

static void on_row_activated(HsSearchPane *self, GtkListBoxRow *row, GtkListBox *list) {
  const HsList *lines = list == self->steps ? &self->search->steps : &self->search->waits;
  g_signal_emit_by_name(self, "chosen", lines->items[gtk_list_box_row_get_index(row)]);
}

static void hs_search_pane_finalize(GObject *object) {
  HsSearchPane *self = HS_SEARCH_PANE(object);
  g_clear_handle_id(&self->timer, g_source_remove);
  g_clear_pointer(&self->search, hs_deadlock_search_unref);
  G_OBJECT_CLASS(hs_search_pane_parent_class)->finalize(object);
}

#define BIND(child) gtk_widget_class_bind_template_child(widget_class, HsSearchPane, child)

static void hs_search_pane_class_init(HsSearchPaneClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = hs_search_pane_finalize;
  HS_SIGNAL(klass, "chosen", 1, G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource(widget_class, HS_RESOURCES "/search-pane.ui");
  BIND(spinner);
  BIND(icon);
  BIND(heading);
  BIND(detail);
  BIND(input_box);
  BIND(input);
  BIND(stop_button);
  BIND(again_button);
  BIND(further_button);
  BIND(save_button);
  BIND(story);
  BIND(ending);
  BIND(steps);
  BIND(waits);
  gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
}

static void hs_search_pane_init(HsSearchPane *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
