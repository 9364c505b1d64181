/* The model is a list of strings, each a mark for the kind of row, a title, a tab and a detail. The
 * spans, which move with every edit, are kept beside it. */
#include "app/window/places.h"

#include "app/window/widgets.h"

#define HEADING '#'
#define ORDINARY ' '
#define MAX_CHARACTERS 300

struct _HsPlaces {
  AdwBin parent_instance;
  GtkStringList *model;
  GPtrArray *rows; /* while it is being filled */
  GArray *spans;
};

G_DEFINE_FINAL_TYPE(HsPlaces, hs_places, ADW_TYPE_BIN)

void hs_places_begin(HsPlaces *self, gpointer owner, GDestroyNotify release) {
  g_object_set_data_full(G_OBJECT(self), "owner", owner, owner ? release : NULL);
  g_array_set_size(self->spans, 0);
}

static void append_words(GString *row, const char *words) {
  for (guint count = 0; words && *words && count < MAX_CHARACTERS; count++) {
    gunichar character = g_utf8_get_char(words);
    g_string_append_unichar(row, character < ' ' ? ' ' : character);
    words = g_utf8_next_char(words);
  }
}

static void add(HsPlaces *self, char mark, const char *title, const char *detail, HsSpan span) {
  GString *row = g_string_new_len(&mark, 1);
  append_words(row, title);
  g_string_append_c(row, '\t');
  append_words(row, detail);
  g_ptr_array_add(self->rows, g_string_free(row, FALSE));
  g_array_append_val(self->spans, span);
}

void hs_places_add_heading(HsPlaces *self, const char *title, const char *detail, HsSpan span) {
  add(self, HEADING, title, detail, span);
}

void hs_places_add(HsPlaces *self, const char *title, const char *detail, HsSpan span) {
  add(self, ORDINARY, title, detail, span);
}

static gboolean same_row(HsPlaces *self, guint old, guint new) {
  return g_str_equal(gtk_string_list_get_string(self->model, old), self->rows->pdata[new]);
}

void hs_places_end(HsPlaces *self) {
  guint old_end = g_list_model_get_n_items(G_LIST_MODEL(self->model));
  guint new_end = self->rows->len;
  guint start = 0;
  while (start < MIN(old_end, new_end) && same_row(self, start, start))
    start++;
  for (; start < MIN(old_end, new_end) && same_row(self, old_end - 1, new_end - 1); new_end--)
    old_end--;
  g_ptr_array_set_size(self->rows, (int)new_end);
  g_ptr_array_add(self->rows, NULL);
  gtk_string_list_splice(self->model, start, old_end - start,
                         (const char *const *)self->rows->pdata + start);
  g_ptr_array_set_size(self->rows, 0);
}

static void set_up_row(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 10);
  gtk_box_append(GTK_BOX(box), hs_label_new("", FALSE, NULL));
  gtk_box_append(GTK_BOX(box), hs_label_new("", FALSE, "dim-label"));
  gtk_list_item_set_child(item, box);
}

static void bind_row(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item) {
  const char *row = gtk_string_object_get_string(gtk_list_item_get_item(item));
  const char *tab = strchr(row, '\t');
  g_autofree char *title = g_strndup(row + 1, tab - row - 1);
  GtkWidget *box = gtk_list_item_get_child(item);
  gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(box)), title);
  gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(box)), tab + 1);
  hs_widget_set_style(gtk_widget_get_first_child(box), "heading", row[0] == HEADING);
  gtk_widget_set_margin_start(box, row[0] == HEADING ? 0 : 14);
}

static void on_activate(HsPlaces *self, guint position) {
  HsSpan span = g_array_index(self->spans, HsSpan, position);
  if (span.source)
    g_signal_emit_by_name(self, "reveal", &span);
}

static void hs_places_finalize(GObject *object) {
  HsPlaces *self = HS_PLACES(object);
  g_ptr_array_unref(self->rows);
  g_array_unref(self->spans);
  G_OBJECT_CLASS(hs_places_parent_class)->finalize(object);
}

static void hs_places_class_init(HsPlacesClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = hs_places_finalize;
  HS_SIGNAL(klass, "reveal", 1, G_TYPE_POINTER);
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void hs_places_init(HsPlaces *self) {
  self->model = gtk_string_list_new(NULL);
  self->rows = g_ptr_array_new_with_free_func(g_free);
  self->spans = g_array_new(FALSE, FALSE, sizeof(HsSpan));
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "setup", G_CALLBACK(set_up_row), NULL);
  g_signal_connect(factory, "bind", G_CALLBACK(bind_row), NULL);
  GtkWidget *list = gtk_list_view_new(
      GTK_SELECTION_MODEL(gtk_no_selection_new(G_LIST_MODEL(self->model))), factory);
  gtk_list_view_set_single_click_activate(GTK_LIST_VIEW(list), TRUE);
  gtk_widget_add_css_class(list, "navigation-sidebar");
  gtk_widget_add_css_class(list, "places");
  HS_LISTEN(self, list, "activate", on_activate);
  adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list,
                                                "hscrollbar-policy", GTK_POLICY_NEVER, NULL));
}
