/* An isolated breach. At step 0 its cycle is lit and told; each later step is one of its schedule.
 */
#include "hvdl/widget/diagram-private.h"

#define STEP_MILLISECONDS 1400

typedef struct HsPlayer {
  char *message;                /* By which it is found again in each new analysis. */
  guint index;                  /* Among the design's breaches, where it is looked for first. */
  const HsDesignBreach *breach; /* In the scene on show; NULL until there is one. */
  guint step;
  guint timer;
  gboolean plays_at_once;
} HsPlayer;

static void pause_player(HsDiagram *self) {
  g_clear_handle_id(&self->player->timer, g_source_remove);
  gtk_button_set_icon_name(self->card_play, "media-playback-start-symbolic");
}

void hs_player_end(HsDiagram *self) {
  if (self->player == NULL)
    return;
  pause_player(self);
  g_free(self->player->message);
  g_clear_pointer(&self->player, g_free);
  hs_actions_enable(self, "step-back", FALSE);
  hs_actions_enable(self, "step-forward", FALSE);
  hs_actions_enable(self, "play", FALSE);
}

static gboolean has(const HsList *list, gconstpointer item) {
  for (guint i = 0; i < list->length; i++) {
    if (list->items[i] == item)
      return TRUE;
  }
  return FALSE;
}

static void collect_step(HsDiagram *self, const HsDesignStep *step, GPtrArray *elements) {
  gpointer origins[] = {(gpointer)step->service, (gpointer)step->target, (gpointer)step->link};
  hs_diagram_collect(self, &(HsList){origins, G_N_ELEMENTS(origins)}, elements);
}

static GPtrArray *list_lit(HsDiagram *self) {
  const HsDesignBreach *breach = self->player->breach;
  GPtrArray *lit = g_ptr_array_new();
  hs_diagram_collect(self, &breach->services, lit);
  hs_diagram_collect(self, &breach->links, lit);
  hs_diagram_collect(self, &breach->parts, lit);
  for (guint i = 0; self->player->step > 0 && i < breach->schedule.length; i++)
    collect_step(self, breach->schedule.items[i], lit);
  g_autoptr(GHashTable) blocks = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < lit->len; i++)
    g_hash_table_add(blocks, (gpointer)((const HsSceneElement *)lit->pdata[i])->block);
  HS_FOREACH (HsSceneElement, element, self->scene->elements) {
    const HsWire *wire = element->wire;
    if ((element->kind == HS_SCENE_BADGE && element->rule == breach->rule) ||
        (element->kind == HS_SCENE_COMPONENT && g_hash_table_contains(blocks, element->block)) ||
        (wire != NULL && wire->breach != 0 && has(&breach->parts, wire->part)))
      g_ptr_array_add(lit, element);
  }
  return lit;
}

static void say(HsDiagram *self, GString *text, const char *words) {
  g_autofree char *sentence = hs_card_sentence(self, words);
  g_string_append_printf(text, text->len > 0 ? "\n%s" : "%s", sentence);
}

static void tell_cycle(HsDiagram *self, GString *text) {
  const HsDesignBreach *breach = self->player->breach;
  HS_FOREACH (HsDesignStep, step, breach->steps)
    say(self, text, step->sentence);
  if (!hs_breach_is_certain(breach))
    say(self, text, _("It is not known whether this can happen."));
  else if (breach->outcome == HS_OUTCOME_SAFE)
    say(self, text, _("The rule refuses this design, although it would not deadlock."));
  else if (breach->outcome == HS_OUTCOME_UNDECIDED)
    say(self, text, _("No schedule into deadlock was found within the limit of the search."));
}

static void show_step(HsDiagram *self) {
  const HsDesignBreach *breach = self->player->breach;
  guint step = self->player->step, count = breach->schedule.length;
  g_autoptr(GString) text = g_string_new(NULL);
  if (step == 0)
    tell_cycle(self, text);
  else
    say(self, text, ((const HsDesignStep *)breach->schedule.items[step - 1])->sentence);
  if (step > 0 && step == count)
    say(self, text, _("Now nothing can move: this is deadlock."));
  g_autofree char *message = hs_card_sentence(self, breach->message);
  g_autofree char *title = g_strdup_printf(_("Rule %u: %s"), breach->rule, message);
  g_autofree char *place = step > 0 ? g_strdup_printf(_("Step %u of %u"), step, count)
                                    : g_strdup(_("Play how it deadlocks"));
  hs_card_show(self, title, text->str);
  if (breach->diagnostic->severity == HS_WARNING)
    gtk_widget_add_css_class(self->card, "suspected");
  gtk_label_set_text(self->card_step, place);
  gtk_widget_set_visible(self->card_player, count > 0);
  if (gtk_widget_get_focus_child(self->card_player) != NULL && (step == 0 || step == count))
    gtk_widget_grab_focus(GTK_WIDGET(self->card_play));
  hs_actions_enable(self, "step-back", step > 0);
  hs_actions_enable(self, "step-forward", step < count);
  hs_actions_enable(self, "play", count > 0);
  g_autoptr(GPtrArray) lit = list_lit(self);
  hs_canvas_light(self->canvas, lit);
}

static void approach(HsDiagram *self) {
  g_autoptr(GPtrArray) elements = g_ptr_array_new();
  hs_diagram_collect(self, &self->player->breach->services, elements);
  if (elements->len == 0)
    return;
  HsRect bounds = ((const HsSceneElement *)elements->pdata[0])->bounds;
  for (guint i = 1; i < elements->len; i++)
    bounds = hs_rect_union(bounds, ((const HsSceneElement *)elements->pdata[i])->bounds);
  hs_canvas_approach(self->canvas, bounds);
}

void hs_player_scene_changed(HsDiagram *self) {
  HsPlayer *player = self->player;
  if (player == NULL)
    return;
  gboolean first = player->breach == NULL;
  const HsList *breaches = &self->scene->analysis->design->breaches;
  player->breach = NULL;
  for (guint i = 0; player->breach == NULL && i < breaches->length; i++) {
    const HsDesignBreach *breach = breaches->items[(player->index + i) % breaches->length];
    if (strcmp(breach->message, player->message) == 0)
      player->breach = breach;
  }
  if (player->breach == NULL || self->scene->network == NULL ||
      !has(&self->scene->network->breaches, player->breach)) {
    hs_card_dismiss(self);
    return;
  }
  player->step = MIN(player->step, player->breach->schedule.length);
  show_step(self);
  if (first)
    approach(self);
  if (first && player->plays_at_once && player->breach->schedule.length > 0)
    hs_player_toggle(self);
}

static void begin(HsDiagram *self, const HsDesign *design, const HsDesignBreach *breach) {
  hs_card_dismiss(self);
  self->player = g_new0(HsPlayer, 1);
  self->player->message = g_strdup(breach->message);
  while (design->breaches.items[self->player->index] != breach)
    self->player->index++;
}

void hs_player_isolate(HsDiagram *self, const HsDesignBreach *breach, gboolean plays) {
  begin(self, self->analysis->design, breach);
  self->player->plays_at_once = plays;
  hs_levels_show(self, breach->network);
  if (hs_diagram_is_current(self))
    hs_player_scene_changed(self);
}

void hs_player_isolate_next(HsDiagram *self, guint rule) {
  const HsList *breaches = &self->scene->network->breaches;
  guint start = 0;
  for (guint i = 0; self->player != NULL && i < breaches->length; i++) {
    if (breaches->items[i] == self->player->breach)
      start = i + 1;
  }
  for (guint i = 0; i < breaches->length; i++) {
    const HsDesignBreach *breach = breaches->items[(start + i) % breaches->length];
    if (rule == 0 || breach->rule == rule) {
      hs_selection_choose(self, NULL, HS_SELECT_ONLY);
      begin(self, self->scene->analysis->design, breach);
      hs_player_scene_changed(self);
      return;
    }
  }
}

static void go(HsDiagram *self, guint step) {
  self->player->step = step;
  show_step(self);
  if (step > 0)
    hs_diagram_emit_span(
        self, "select",
        ((const HsDesignStep *)self->player->breach->schedule.items[step - 1])->span);
}

void hs_player_forward(HsDiagram *self) {
  pause_player(self);
  go(self, self->player->step + 1);
}

void hs_player_back(HsDiagram *self) {
  pause_player(self);
  go(self, self->player->step - 1);
}

static gboolean on_time(gpointer data) {
  HsDiagram *self = data;
  guint count = self->player->breach->schedule.length;
  go(self, MIN(count, self->player->step + 1));
  if (self->player->step == count)
    pause_player(self);
  return G_SOURCE_CONTINUE;
}

void hs_player_toggle(HsDiagram *self) {
  HsPlayer *player = self->player;
  if (player->timer != 0) {
    pause_player(self);
    return;
  }
  player->step %= player->breach->schedule.length;
  player->timer = g_timeout_add(STEP_MILLISECONDS, on_time, self);
  gtk_button_set_icon_name(self->card_play, "media-playback-pause-symbolic");
  on_time(self);
}

/* What is active or open is lit, and says so in a word. */
static void paint_state(HsDiagram *self, cairo_t *cr, const HsList *origins, const char *word,
                        HsInk ink) {
  g_autoptr(GPtrArray) elements = g_ptr_array_new();
  hs_diagram_collect(self, origins, elements);
  hs_diagram_paint_halo(self, cr, elements, ink == HS_INK_BADGE ? HS_INK_BREACH : ink);
  for (guint i = 0; i < elements->len; i++) {
    const HsSceneElement *element = elements->pdata[i];
    HsPoint place = {hs_scene_element_anchor(element).x, element->head.y + 10};
    if (element->kind == HS_SCENE_LINK)
      place = (HsPoint){element->head.x + 20, element->head.y - 11};
    hs_paint_pill(cr, word, place, ink, hs_canvas_get_look(self->canvas)->dark);
  }
}

void hs_player_paint(HsDiagram *self, cairo_t *cr) {
  if (self->player == NULL || self->player->step == 0)
    return;
  const HsDesignStep *step = self->player->breach->schedule.items[self->player->step - 1];
  paint_state(self, cr, &step->active, _("active"), HS_INK_ACTIVE);
  g_autoptr(GPtrArray) held = g_ptr_array_new();
  HS_FOREACH (HsNetLink, link, step->open) {
    if (!has(&step->waiting, link))
      g_ptr_array_add(held, link);
  }
  paint_state(self, cr, &(HsList){held->pdata, held->len}, _("open"), HS_INK_ACTIVE);
  paint_state(self, cr, &step->waiting, _("waits"), HS_INK_BADGE);
}
