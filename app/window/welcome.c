#include "app/window/welcome.h"

#include "app/window/examples.h"
#include "app/window/settings.h"
#include "app/window/widgets.h"
#include "hvdl/widget/diagram.h"

#define COLUMNS 4
#define CARD_WIDTH 180
#define PICTURE_HEIGHT 100

struct _HsWelcome {
  AdwBin parent_instance;
  GtkWidget *recent_group;
  AdwBin *recent;
  AdwBin *examples;
  GCancellable *cancellable;
};

G_DEFINE_FINAL_TYPE(HsWelcome, hs_welcome, ADW_TYPE_BIN)

static GtkFlowBox *start_grid(AdwBin *holder) {
  GtkWidget *grid =
      g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "homogeneous", TRUE,
                   "max-children-per-line", COLUMNS, "row-spacing", 12, "column-spacing", 12, NULL);
  adw_bin_set_child(holder, grid);
  return GTK_FLOW_BOX(grid);
}

/* Returns the box inside the card. */
static GtkBox *add_card(GtkFlowBox *grid, const char *title, GtkWidget *detail, const char *action,
                        const char *target) {
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 2));
  GtkWidget *heading = hs_label_new(title, FALSE, "heading");
  gtk_label_set_max_width_chars(GTK_LABEL(heading), 1);
  gtk_label_set_max_width_chars(GTK_LABEL(detail), 1);
  gtk_widget_add_css_class(detail, "caption");
  gtk_box_append(box, heading);
  gtk_box_append(box, detail);
  GtkWidget *card = g_object_new(GTK_TYPE_BUTTON, "child", box, "width-request", CARD_WIDTH,
                                 "action-target", g_variant_new_string(target), NULL);
  gtk_actionable_set_action_name(GTK_ACTIONABLE(card), action);
  gtk_widget_add_css_class(card, "card");
  gtk_accessible_update_property(GTK_ACCESSIBLE(card), GTK_ACCESSIBLE_PROPERTY_LABEL, title, -1);
  gtk_flow_box_append(grid, card);
  gtk_widget_set_focusable(gtk_widget_get_parent(card), FALSE);
  return box;
}

static void show_recent(HsWelcome *self) {
  g_auto(GStrv) uris = g_settings_get_strv(hs_settings(), "recent-files");
  GtkFlowBox *grid = start_grid(self->recent);
  gtk_widget_set_visible(self->recent_group, *uris != NULL);
  for (guint i = 0; uris[i] && i < 2 * COLUMNS; i++) {
    g_autoptr(GFile) file = g_file_new_for_uri(uris[i]);
    g_autofree char *name = hs_describe_file(file);
    g_autofree char *folder = hs_describe_folder(file);
    GtkWidget *detail = hs_label_new(folder, FALSE, "dim-label");
    gtk_label_set_ellipsize(GTK_LABEL(detail), PANGO_ELLIPSIZE_START);
    add_card(grid, name, detail, "win.open-recent", uris[i]);
  }
}

static void on_example_analysed(G_GNUC_UNUSED GObject *source, GAsyncResult *result,
                                gpointer data) {
  g_autoptr(GtkPicture) picture = data;
  g_autoptr(HsResult) analysis = hs_analyse_finish(result, NULL);
  HsAnalysis *design = analysis ? hs_result_design(analysis) : NULL;
  g_autoptr(GdkPaintable) thumbnail = design ? hs_diagram_thumbnail_new(design) : NULL;
  gtk_picture_set_paintable(picture, thumbnail);
}

static void show_examples(HsWelcome *self) {
  g_autoptr(GKeyFile) index = hs_examples_load_index();
  g_auto(GStrv) names = g_key_file_get_groups(index, NULL);
  GtkFlowBox *grid = start_grid(self->examples);
  for (char **name = names; *name; name++) {
    g_autofree char *title = hs_examples_describe(index, *name, "Title");
    g_autofree char *summary = hs_examples_describe(index, *name, "Summary");
    GtkBox *box =
        add_card(grid, title, hs_label_new(summary, TRUE, "dim-label"), "win.open-example", *name);
    /* An overlay does not ask for the size of its picture, so all the cards are alike. */
    GtkWidget *frame =
        g_object_new(GTK_TYPE_OVERLAY, "height-request", PICTURE_HEIGHT, "margin-bottom", 6, NULL);
    GtkWidget *picture =
        g_object_new(GTK_TYPE_PICTURE, "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(frame), picture);
    gtk_box_prepend(box, frame);
    hs_examples_analyse_async(*name, self->cancellable, on_example_analysed, g_object_ref(picture));
  }
}

static void hs_welcome_dispose(GObject *object) {
  HsWelcome *self = HS_WELCOME(object);
  g_cancellable_cancel(self->cancellable);
  g_clear_object(&self->cancellable);
  G_OBJECT_CLASS(hs_welcome_parent_class)->dispose(object);
}

static void hs_welcome_class_init(HsWelcomeClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = hs_welcome_dispose;
  gtk_widget_class_set_template_from_resource(widget_class, HS_RESOURCES "/welcome.ui");
  gtk_widget_class_bind_template_child(widget_class, HsWelcome, recent_group);
  gtk_widget_class_bind_template_child(widget_class, HsWelcome, recent);
  gtk_widget_class_bind_template_child(widget_class, HsWelcome, examples);
}

static void hs_welcome_init(HsWelcome *self) {
  self->cancellable = g_cancellable_new();
  gtk_widget_init_template(GTK_WIDGET(self));
  HS_LISTEN(self, hs_settings(), "changed::recent-files", show_recent);
  show_recent(self);
  show_examples(self);
}
