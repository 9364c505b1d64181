#include "editor/editor-private.h"

void hs_prompt_point(HsEditor *editor, GtkPopover *popover, guint offset) {
  GtkWidget *view = GTK_WIDGET(editor->view);
  GdkRectangle area = hs_view_locate(editor->view, offset);
  double x, y;
  gtk_widget_translate_coordinates(
      view, GTK_WIDGET(editor), CLAMP(area.x, 0, gtk_widget_get_width(view) - 1),
      CLAMP(area.y, 0, gtk_widget_get_height(view) - area.height), &x, &y);
  gtk_popover_set_pointing_to(popover, &(GdkRectangle){x, y, 1, area.height});
}

void hs_prompt_dismiss(HsEditor *editor) {
  g_clear_pointer(&editor->prompt, gtk_widget_unparent);
}

static void present(HsEditor *editor, GtkWidget *child) {
  hs_prompt_dismiss(editor);
  editor->prompt = g_object_new(GTK_TYPE_POPOVER, "child", child, NULL);
  gtk_widget_set_parent(editor->prompt, GTK_WIDGET(editor));
  g_signal_connect_object(editor->prompt, "closed", G_CALLBACK(gtk_widget_grab_focus), editor->view,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
  hs_prompt_point(editor, GTK_POPOVER(editor->prompt), hs_editor_get_caret(editor));
  if (gtk_widget_get_mapped(GTK_WIDGET(editor)))
    gtk_popover_popup(GTK_POPOVER(editor->prompt));
}

static void on_answered(GtkWidget *entry) {
  HsEditor *editor = HS_EDITOR(gtk_widget_get_ancestor(entry, HS_TYPE_EDITOR));
  if (editor->answer(editor, gtk_editable_get_text(GTK_EDITABLE(entry))))
    gtk_popover_popdown(GTK_POPOVER(editor->prompt));
  else
    gtk_widget_add_css_class(entry, "error");
}

void hs_prompt_ask(HsEditor *editor, const char *question, const char *verb, HsAnswerFunc answer) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *entry =
      g_object_new(GTK_TYPE_ENTRY, "placeholder-text", question, "width-chars", 26, NULL);
  GtkWidget *button = gtk_button_new_with_label(verb);
  gtk_accessible_update_property(GTK_ACCESSIBLE(entry), GTK_ACCESSIBLE_PROPERTY_LABEL, question,
                                 -1);
  gtk_widget_add_css_class(button, "suggested-action");
  gtk_box_append(GTK_BOX(box), entry);
  gtk_box_append(GTK_BOX(box), button);
  g_signal_connect(entry, "activate", G_CALLBACK(on_answered), NULL);
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_answered), entry);
  editor->answer = answer;
  present(editor, box);
}

void hs_prompt_tell(HsEditor *editor, const char *text) {
  present(editor,
          g_object_new(GTK_TYPE_LABEL, "label", text, "wrap", TRUE, "wrap-mode",
                       PANGO_WRAP_WORD_CHAR, "max-width-chars", 70, "xalign", 0.0, "focusable",
                       TRUE, "css-classes", (const char *[]){"monospace", NULL}, NULL));
}
