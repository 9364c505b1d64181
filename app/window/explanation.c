#include "app/window/explanation.h"

#include <glib/gi18n-lib.h>

#include "app/window/widgets.h"
#include "compiler-core/languages/honeysuckle/assist/explain.h"

/* What stands between backquotes is set in a fixed pitch. */
static char *mark_up(const char *paragraph) {
  g_auto(GStrv) pieces = g_strsplit(paragraph, "`", -1);
  GString *markup = g_string_new(NULL);
  for (guint i = 0; pieces[i]; i++) {
    g_autofree char *escaped = g_markup_escape_text(g_strdelimit(pieces[i], "\n", ' '), -1);
    g_string_append_printf(markup, i % 2 ? "<tt>%s</tt>" : "%s", escaped);
  }
  return g_string_free(markup, FALSE);
}

static void add_paragraphs(GtkBox *box, const char *text) {
  g_auto(GStrv) paragraphs = g_strsplit(text, "\n\n", -1);
  for (char **paragraph = paragraphs; *paragraph; paragraph++) {
    g_autofree char *markup = mark_up(*paragraph);
    GtkWidget *label = hs_label_new("", TRUE, "body");
    gtk_label_set_markup(GTK_LABEL(label), markup);
    gtk_box_append(box, label);
  }
}

static void add_sample(GtkBox *box, const char *heading, const char *style, const char *sample) {
  if (!sample)
    return;
  g_autofree char *text = g_strchomp(g_strdup(sample));
  GtkWidget *title = hs_label_new(heading, FALSE, "heading");
  GtkWidget *code = hs_label_new(text, TRUE, "sample");
  gtk_widget_add_css_class(title, style);
  gtk_widget_add_css_class(code, "card");
  gtk_widget_add_css_class(code, "monospace");
  gtk_label_set_selectable(GTK_LABEL(code), TRUE);
  /* It would take the focus as the window opens, and select all of itself. */
  gtk_widget_set_focusable(code, FALSE);
  gtk_box_append(box, title);
  gtk_box_append(box, code);
}

gboolean hs_explanation_present(GtkWindow *parent, const char *code) {
  g_autoptr(HsExplanation) explanation = hs_explain(code);
  if (!explanation)
    return FALSE;
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(HS_RESOURCES "/explanation.ui");
  GtkBox *box = GTK_BOX(gtk_builder_get_object(builder, "content"));
  add_paragraphs(box, explanation->text);
  add_sample(box, _("An Example"), "error", explanation->wrong);
  add_sample(box, _("Mended"), "success", explanation->right);
  GtkWindow *window = GTK_WINDOW(gtk_builder_get_object(builder, "explanation"));
  gtk_window_set_title(window, explanation->code);
  gtk_window_set_transient_for(window, parent);
  gtk_window_present(window);
  return TRUE;
}
