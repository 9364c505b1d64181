/* A traced run, and its breakpoints. An open service is lit. Beneath each arrow, from its head
 * backward, stand its count of conducts, its last value, and its queue. */
#include "hvdl/widget/diagram-private.h"

#define LONGEST_VALUE 14
#define BREAKPOINT_RADIUS 5.5

/* Below this zoom the words could not be read. */
#define LEAST_ZOOM 0.35

void hs_diagram_set_trace(HsDiagram *self, const HsTraceModel *model) {
  self->trace = model;
  if (self->canvas != NULL)
    gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

gboolean hs_live_has_breakpoint(HsDiagram *self, const HsNetService *service) {
  return g_hash_table_contains(self->breakpoints, service->name);
}

void hs_live_toggle_breakpoint(HsDiagram *self) {
  const char *name = hs_selection_sole(self)->row->service->name;
  gboolean set = !g_hash_table_remove(self->breakpoints, name);
  if (set)
    g_hash_table_add(self->breakpoints, g_strdup(name));
  hs_actions_update(self);
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
  g_signal_emit_by_name(self, "breakpoint", name, set);
}

static const HsTraceService *state_of(HsDiagram *self, const HsSceneElement *element) {
  gboolean known = self->trace != NULL && element->kind == HS_SCENE_SERVICE;
  return known ? hs_trace_model_find_service(self->trace, element->row->service) : NULL;
}

void hs_live_describe(HsDiagram *self, const HsSceneElement *element, GString *text) {
  const HsTraceService *state = state_of(self, element);
  if (state == NULL)
    return;
  g_autofree char *count = g_strdup_printf("%" G_GUINT64_FORMAT, state->conducts);
  g_string_append_c(text, '\n');
  g_string_append_printf(
      text, ngettext("It has been begun %s time.", "It has been begun %s times.", state->conducts),
      count);
  if (state->value == NULL || state->value[0] == '\0')
    return;
  g_string_append_c(text, '\n');
  g_string_append_printf(text,
                         state->to_provider ? _("Its provider last received %s.")
                                            : _("Its client last received %s."),
                         state->value);
}

static char *show_value(const HsTraceService *state) {
  g_autofree char *start =
      g_utf8_substring(state->value, 0, MIN(LONGEST_VALUE, g_utf8_strlen(state->value, -1)));
  const char *more = strlen(start) < strlen(state->value) ? "…" : "";
  g_strdelimit(start, "\n\r\t", ' ');
  return g_strstrip(g_strdup_printf(state->to_provider ? "%s%s →" : "← %s%s", start, more));
}

/* Takes the text. `end` is where the pill ends on the right, and is moved past it. */
static void add_pill(cairo_t *cr, char *text, HsPoint *end, HsInk ink, gboolean dark) {
  double width = hs_paint_pill_width(text);
  hs_paint_pill(cr, text, (HsPoint){end->x - width / 2, end->y}, ink, dark);
  end->x -= width + 2;
  g_free(text);
}

static char *show_count(guint64 count) {
  return g_strdup_printf("%" G_GUINT64_FORMAT "×", count);
}

static void paint_service(HsDiagram *self, cairo_t *cr, const HsSceneElement *element,
                          gboolean dark) {
  const HsTraceService *state = state_of(self, element);
  if (state == NULL)
    return;
  HsPoint end = {element->head.x - 12, element->head.y + 10};
  if (state->conducts > 0)
    add_pill(cr, show_count(state->conducts), &end, HS_INK_QUIET, dark);
  if (state->preempted > 0)
    add_pill(cr, g_strdup(_("pre-empted")), &end, HS_INK_PRIORITY, dark);
  else if (state->value != NULL)
    add_pill(cr, show_value(state), &end,
             state->latest + 1 == self->trace->n_events ? HS_INK_ACTIVE : HS_INK_SERVICE, dark);
  if (state->queued > 0)
    add_pill(cr, g_strdup_printf(ngettext("%u waits", "%u wait", state->queued), state->queued),
             &end, HS_INK_SHARED, dark);
}

/* Where arrows converge, each has a count of its own. */
static void paint_link(HsDiagram *self, cairo_t *cr, const HsSceneElement *element, gboolean dark) {
  const HsWire *wire = element->wire;
  if (wire->link == NULL || wire->to == NULL || wire->to->clients.length < 2)
    return;
  guint64 count = hs_trace_model_link_count(self->trace, wire->link);
  g_autofree char *text = show_count(count);
  if (count > 0)
    hs_paint_pill(cr, text,
                  (HsPoint){element->head.x + hs_paint_pill_width(text) / 2, element->head.y + 12},
                  HS_INK_QUIET, dark);
}

static void paint_run(HsDiagram *self, cairo_t *cr, const GPtrArray *seen, gboolean dark) {
  g_autoptr(GPtrArray) open = g_ptr_array_new();
  for (guint i = 0; i < seen->len; i++) {
    const HsTraceService *state = state_of(self, seen->pdata[i]);
    if (state != NULL && state->open > 0)
      g_ptr_array_add(open, seen->pdata[i]);
  }
  hs_diagram_paint_halo(self, cr, open, HS_INK_ACTIVE);
  if (hs_canvas_get_viewport(self->canvas).zoom < LEAST_ZOOM)
    return;
  for (guint i = 0; i < seen->len; i++) {
    const HsSceneElement *element = seen->pdata[i];
    if (element->kind == HS_SCENE_LINK)
      paint_link(self, cr, element, dark);
    else
      paint_service(self, cr, element, dark);
  }
}

void hs_live_paint(HsDiagram *self, cairo_t *cr) {
  if (self->trace == NULL && g_hash_table_size(self->breakpoints) == 0)
    return;
  gboolean dark = hs_canvas_get_look(self->canvas)->dark;
  HsRect visible = hs_canvas_get_visible(self->canvas);
  g_autoptr(GPtrArray) seen = g_ptr_array_new();
  HS_FOREACH (HsSceneElement, element, self->scene->elements) {
    if (hs_rect_meets(element->bounds, visible))
      g_ptr_array_add(seen, element);
  }
  if (self->trace != NULL)
    paint_run(self, cr, seen, dark);
  for (guint i = 0; i < seen->len; i++) {
    const HsSceneElement *element = seen->pdata[i];
    if (element->kind != HS_SCENE_SERVICE || !hs_live_has_breakpoint(self, element->row->service))
      continue;
    cairo_arc(cr, element->tail.x + 7, element->tail.y, BREAKPOINT_RADIUS, 0, 2 * G_PI);
    hs_paint_set_ink(cr, HS_INK_BREACH, dark, 1);
    cairo_fill(cr);
  }
}
