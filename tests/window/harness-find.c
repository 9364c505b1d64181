/* Finding the widgets that a user can see. */
#include "tests/window/harness.h"

typedef gboolean (*Matcher)(GtkWidget *widget, gconstpointer wanted);

static GtkWidget *find_under(GtkWidget *widget, Matcher matches, gconstpointer wanted) {
  if (!gtk_widget_get_mapped(widget))
    return NULL;
  if (matches(widget, wanted))
    return widget;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child && !found;
       child = gtk_widget_get_next_sibling(child))
    found = find_under(child, matches, wanted);
  return found;
}

/* The newest window is searched first, since a dialog covers its parent. */
static GtkWidget *find(GtkWidget *root, Matcher matches, gconstpointer wanted) {
  if (root)
    return find_under(root, matches, wanted);
  GListModel *windows = gtk_window_get_toplevels();
  GtkWidget *found = NULL;
  for (guint i = g_list_model_get_n_items(windows); i > 0 && !found; i--) {
    g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i - 1);
    found = find_under(window, matches, wanted);
  }
  return found;
}

static gboolean has_type(GtkWidget *widget, gconstpointer type) {
  return g_type_is_a(G_OBJECT_TYPE(widget), *(const GType *)type);
}

static gboolean has_name(GtkWidget *widget, gconstpointer name) {
  return g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), name) == 0 ||
         g_strcmp0(gtk_widget_get_name(widget), name) == 0;
}

static const char *words_of(GtkWidget *widget) {
  const char *words = GTK_IS_LABEL(widget) ? gtk_label_get_text(GTK_LABEL(widget))
                                           : gtk_widget_get_tooltip_text(widget);
  return words ? words : "";
}

static gboolean says(GtkWidget *widget, gconstpointer text) {
  return g_str_equal(words_of(widget), text);
}

static gboolean mentions(GtkWidget *widget, gconstpointer text) {
  return strstr(words_of(widget), text) != NULL;
}

GtkWidget *hs_test_find_type(gpointer root, GType type) {
  return find(root, has_type, &type);
}

GtkWidget *hs_test_find_named(gpointer root, const char *name) {
  return find(root, has_name, name);
}

GtkWidget *hs_test_find_text(gpointer root, const char *text) {
  GtkWidget *whole = find(root, says, text);
  return whole ? whole : find(root, mentions, text);
}

void hs_test_click_text(gpointer root, const char *text) {
  GtkWidget *found = NULL;
  do {
    HS_WAIT_UNTIL(hs_test_find_text(root, text));
    hs_test_settle();
    found = hs_test_find_text(root, text);
  } while (!found || gtk_widget_get_width(found) == 0);
  hs_test_click(found);
}
