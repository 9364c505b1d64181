/* The card beneath the picture. */
#include "hvdl/widget/diagram-private.h"

void hs_card_show(HsDiagram *self, const char *title, const char *text) {
  gboolean has_text = text != NULL && text[0] != '\0';
  gtk_label_set_text(self->card_title, title);
  gtk_label_set_text(self->card_text, has_text ? text : "");
  gtk_widget_set_visible(GTK_WIDGET(self->card_text), has_text);
  gtk_widget_remove_css_class(self->card, "suspected");
  gtk_widget_show(self->card);
}

gboolean hs_card_dismiss(HsDiagram *self) {
  hs_player_end(self);
  if (!gtk_widget_get_visible(self->card))
    return FALSE;
  if (gtk_widget_get_focus_child(self->card) != NULL)
    gtk_widget_grab_focus(GTK_WIDGET(self->canvas));
  gtk_widget_hide(self->card);
  gtk_widget_hide(self->card_offer);
  gtk_widget_hide(self->card_player);
  hs_actions_enable(self, "accept-offer", FALSE);
  hs_drawing_forget_refusal(self);
  hs_canvas_light(self->canvas, NULL);
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
  return TRUE;
}

/* Whether some words begin with a name from the design, whose spelling must be kept. */
static gboolean begins_with_name(HsDiagram *self, const char *words) {
  g_autofree char *first = g_strndup(words, strcspn(words, " ,:'"));
  HS_FOREACH (HsNetwork, network, self->scene->analysis->design->networks) {
    if (strcmp(network->name, first) == 0 || hs_network_find_service(network, first) != NULL)
      return TRUE;
  }
  return FALSE;
}

char *hs_card_sentence(HsDiagram *self, const char *words) {
  GString *sentence = g_string_new(words);
  if (words[0] != '\0' && !begins_with_name(self, words)) {
    g_string_erase(sentence, 0, g_utf8_next_char(words) - words);
    g_string_prepend_unichar(sentence, g_unichar_totitle(g_utf8_get_char(words)));
  }
  if (!g_str_has_suffix(words, "."))
    g_string_append_c(sentence, '.');
  return g_string_free(sentence, FALSE);
}
