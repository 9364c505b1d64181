/* Searching runs on a worker thread, over a snapshot of the whole text. What the user asks for
 * while it runs waits for its result. */
#include "editor/editor-private.h"
#include "editor/search.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef enum { WISH_NEAREST, WISH_NEXT, WISH_PREVIOUS, WISH_REPLACE, WISH_REPLACE_ALL } Wish;

struct _HsSearchBar {
  GtkBox parent_instance;
  GtkEditable *entry, *replacement;
  GtkWidget *replace_row;
  GtkToggleButton *match_case, *whole_word, *regex;
  GtkLabel *status;
  HsView *view;
  GRegex *pattern;
  GArray *matches; /* HsMatch; NULL while they are being found */
  GCancellable *search;
  GQueue wishes;
  guint origin; /* where the caret was when the user began to type */
};

G_DEFINE_FINAL_TYPE(HsSearchBar, hs_search_bar, GTK_TYPE_BOX)

static HsMatch get_match(HsSearchBar *self, guint index) {
  return g_array_index(self->matches, HsMatch, index);
}

/* The index of the match that is selected, or else the count. */
static guint find_selected(HsSearchBar *self) {
  HsSpan span = hs_cursor_span(&self->view->cursor);
  guint index = hs_search_index_from(self->matches, span.start);
  gboolean same = index < self->matches->len && get_match(self, index).start == span.start;
  return same && (span.end > span.start || get_match(self, index).end == span.end) &&
                 span.end <= get_match(self, index).end
             ? index
             : self->matches->len;
}

static void show_status(HsSearchBar *self, const char *text, gboolean failed) {
  gtk_label_set_text(self->status, text);
  (failed ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(GTK_WIDGET(self->entry),
                                                                    "error");
}

static void show_count(HsSearchBar *self) {
  if (!self->matches)
    return;
  guint count = self->matches->len, index = find_selected(self);
  g_autofree char *text =
      index < count
          ? g_strdup_printf(_("%u of %u"), index + 1, count)
          : g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u match", "%u matches", count), count);
  show_status(self, count > 0 ? text : _("No matches"), count == 0);
}

static void select_match(HsSearchBar *self, guint index) {
  HsMatch match = get_match(self, index % self->matches->len);
  hs_view_select(self->view, hs_range(match.start, match.end), HS_REVEAL_FOR_NOW);
}

static void replace(HsSearchBar *self, const HsMatch *only) {
  HsDocument *document = self->view->document;
  g_autoptr(GBytes) text = hs_document_snapshot(document);
  g_autoptr(GError) error = NULL;
  g_autoptr(GArray) edits =
      hs_search_replace(self->pattern, text, gtk_editable_get_text(self->replacement),
                        gtk_toggle_button_get_active(self->regex), only, &error);
  if (!edits) {
    g_signal_emit_by_name(self->view, "notice", error->message);
    return;
  }
  guint length = hs_document_get_length(document), count = edits->len;
  guint end = only ? only->end : 0;
  hs_document_apply(document, (const HsEdit *)edits->data, count);
  if (only) {
    self->origin = end + hs_document_get_length(document) - length;
    hs_view_select(self->view, hs_range(self->origin, self->origin), HS_REVEAL_NOTHING);
    g_queue_push_head(&self->wishes, GUINT_TO_POINTER(WISH_NEAREST));
    return;
  }
  g_autofree char *sentence = g_strdup_printf(
      g_dngettext(GETTEXT_PACKAGE, "Replaced %u match.", "Replaced %u matches.", count), count);
  g_signal_emit_by_name(self->view, "notice", sentence);
}

static void grant(HsSearchBar *self, Wish wish) {
  guint count = self->matches->len, selected = find_selected(self);
  guint after = hs_search_index_from(self->matches, hs_cursor_span(&self->view->cursor).start);
  if (count == 0)
    return;
  if (wish == WISH_NEAREST)
    select_match(self, hs_search_index_from(self->matches, self->origin));
  else if (wish == WISH_PREVIOUS)
    select_match(self, after + count - 1);
  else if (wish == WISH_REPLACE_ALL)
    replace(self, NULL);
  else if (wish == WISH_REPLACE && selected < count)
    replace(self, &g_array_index(self->matches, HsMatch, selected));
  else
    select_match(self, after + (selected < count));
  if (wish == WISH_NEXT || wish == WISH_PREVIOUS)
    self->origin = hs_cursor_span(&self->view->cursor).start;
}

static void grant_wishes(HsSearchBar *self) {
  while (self->matches && self->wishes.length > 0)
    grant(self, GPOINTER_TO_UINT(g_queue_pop_head(&self->wishes)));
  show_count(self);
}

static void wish_for(HsSearchBar *self, Wish wish) {
  if (self->pattern)
    g_queue_push_tail(&self->wishes, GUINT_TO_POINTER(wish));
  grant_wishes(self);
}

typedef struct {
  GRegex *pattern;
  GBytes *text;
} Query;

static void free_query(gpointer data) {
  Query *query = data;
  g_regex_unref(query->pattern);
  g_bytes_unref(query->text);
  g_free(query);
}

static void search_in_thread(GTask *task, G_GNUC_UNUSED gpointer source, gpointer data,
                             GCancellable *cancellable) {
  Query *query = data;
  GError *error = NULL;
  GArray *matches = hs_search_find(query->pattern, query->text, cancellable, &error);
  if (matches)
    g_task_return_pointer(task, matches, (GDestroyNotify)g_array_unref);
  else
    g_task_return_error(task, error);
}

static void on_found(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer data) {
  g_autoptr(GError) error = NULL;
  GArray *matches = g_task_propagate_pointer(G_TASK(result), &error);
  HsSearchBar *self = data;
  if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  if (error) {
    g_queue_clear(&self->wishes);
    show_status(self, error->message, TRUE);
  }
  self->matches = matches;
  hs_view_set_matches(self->view, matches);
  grant_wishes(self);
}

static void stop_search(HsSearchBar *self) {
  g_cancellable_cancel(self->search);
  g_clear_object(&self->search);
  g_clear_pointer(&self->matches, g_array_unref);
}

static void start_search(HsSearchBar *self) {
  stop_search(self);
  if (!self->pattern)
    return;
  Query query = {g_regex_ref(self->pattern), hs_document_snapshot(self->view->document)};
  self->search = g_cancellable_new();
  g_autoptr(GTask) task = g_task_new(NULL, self->search, on_found, self);
  g_task_set_task_data(task, g_memdup2(&query, sizeof query), free_query);
  g_task_run_in_thread(task, search_in_thread);
}

static void forget_query(HsSearchBar *self) {
  stop_search(self);
  g_queue_clear(&self->wishes);
  g_clear_pointer(&self->pattern, g_regex_unref);
}

static void compile_query(HsSearchBar *self) {
  HsFindOptions options = {gtk_toggle_button_get_active(self->match_case),
                           gtk_toggle_button_get_active(self->whole_word),
                           gtk_toggle_button_get_active(self->regex)};
  const char *text = gtk_editable_get_text(self->entry);
  g_autoptr(GError) error = NULL;
  forget_query(self);
  self->pattern = *text ? hs_search_compile(text, options, &error) : NULL;
  gtk_widget_set_tooltip_text(GTK_WIDGET(self->status), error ? error->message : NULL);
  if (!self->pattern) {
    hs_view_set_matches(self->view, NULL);
    show_status(self, error ? _("Not a regular expression") : "", error != NULL);
  }
  start_search(self);
}

static void on_query_changed(HsSearchBar *self) {
  compile_query(self);
  wish_for(self, WISH_NEAREST);
}

static void on_activate(HsSearchBar *self) {
  wish_for(self, WISH_NEXT);
}

static void replace_one(HsSearchBar *self) {
  wish_for(self, WISH_REPLACE);
}

static void replace_all(HsSearchBar *self) {
  wish_for(self, WISH_REPLACE_ALL);
}

/* A short selection within one line is what the user most likely seeks. */
static void take_selection(HsSearchBar *self) {
  enum { LONGEST = 200 };
  HsSpan span = hs_cursor_widen(&self->view->cursor);
  if (span.start == span.end || span.end - span.start > LONGEST ||
      (self->matches && find_selected(self) < self->matches->len))
    return;
  g_autofree char *text = hs_document_dup_span(self->view->document, span);
  g_autofree char *escaped = g_regex_escape_string(text, -1);
  if (!strchr(text, '\n'))
    gtk_editable_set_text(self->entry, gtk_toggle_button_get_active(self->regex) ? escaped : text);
}

void hs_search_bar_open(HsSearchBar *self, gboolean replace) {
  self->origin = hs_cursor_span(&self->view->cursor).start;
  gtk_widget_set_visible(self->replace_row, replace);
  gtk_widget_show(GTK_WIDGET(self));
  take_selection(self);
  compile_query(self);
  gtk_widget_grab_focus(GTK_WIDGET(self->entry));
}

gboolean hs_search_bar_close(HsSearchBar *self) {
  if (!gtk_widget_get_visible(GTK_WIDGET(self)))
    return FALSE;
  forget_query(self);
  hs_view_set_matches(self->view, NULL);
  gtk_widget_grab_focus(GTK_WIDGET(self->view));
  gtk_widget_hide(GTK_WIDGET(self));
  return TRUE;
}

void hs_search_bar_step(HsSearchBar *self, gboolean forward) {
  if (!gtk_widget_get_visible(GTK_WIDGET(self))) {
    gtk_widget_hide(self->replace_row);
    gtk_widget_show(GTK_WIDGET(self));
    compile_query(self);
  }
  if (!self->pattern)
    gtk_widget_grab_focus(GTK_WIDGET(self->entry));
  wish_for(self, forward ? WISH_NEXT : WISH_PREVIOUS);
}

static void hs_search_bar_dispose(GObject *object) {
  forget_query(HS_SEARCH_BAR(object));
  G_OBJECT_CLASS(hs_search_bar_parent_class)->dispose(object);
}

static void hs_search_bar_class_init(HsSearchBarClass *class) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
  G_OBJECT_CLASS(class)->dispose = hs_search_bar_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, HS_EDITOR_RESOURCES "search-bar.ui");
  gtk_widget_class_bind_template_child(widget_class, HsSearchBar, entry);
  gtk_widget_class_bind_template_child(widget_class, HsSearchBar, replacement);
  gtk_widget_class_bind_template_child(widget_class, HsSearchBar, replace_row);
  gtk_widget_class_bind_template_child(widget_class, HsSearchBar, match_case);
  gtk_widget_class_bind_template_child(widget_class, HsSearchBar, whole_word);
  gtk_widget_class_bind_template_child(widget_class, HsSearchBar, regex);
  gtk_widget_class_bind_template_child(widget_class, HsSearchBar, status);
  gtk_widget_class_bind_template_callback(widget_class, on_query_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_activate);
  gtk_widget_class_bind_template_callback(widget_class, replace_one);
  gtk_widget_class_bind_template_callback(widget_class, replace_all);
  gtk_widget_class_bind_template_callback(widget_class, hs_search_bar_close);
}

static void hs_search_bar_init(HsSearchBar *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}

HsSearchBar *hs_search_bar_new(HsView *view) {
  HsSearchBar *self = g_object_new(HS_TYPE_SEARCH_BAR, NULL);
  self->view = view;
  g_signal_connect_object(view->document, "changed", G_CALLBACK(start_search), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(view, "caret-moved", G_CALLBACK(show_count), self, G_CONNECT_SWAPPED);
  return self;
}
