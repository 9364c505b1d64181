/* What the files of the diagram pane share. Each file has one job, and keeps its own state.
 *
 * A new scene comes with each analysis, so what must outlast one names its elements, and its
 * level, by key. */
#pragma once

#include <adwaita.h>
#include <glib/gi18n-lib.h>

#include "hvdl/gesture/gesture.h"
#include "hvdl/widget/canvas.h"
#include "hvdl/widget/diagram.h"

typedef void (*HsPromptFunc)(HsDiagram *self, const char *text);

struct _HsDiagram {
  GtkWidget parent_instance;
  GSimpleActionGroup *actions;
  GCancellable *closed;

  HsCanvas *canvas;
  GtkWidget *placeholder, *stale_note, *menu;
  GtkBox *trail, *palette;
  GtkDropDown *detail_chooser;
  GtkMenuButton *menu_button;
  GtkSearchBar *search_bar;
  GtkEditable *search_entry;
  GtkLabel *search_count;
  GtkWidget *prompt;
  GtkLabel *prompt_label;
  GtkEditable *prompt_entry;
  GtkWidget *card, *card_offer, *card_player;
  GtkLabel *card_title, *card_text, *card_step, *card_offer_label;
  GtkButton *card_play;

  /* diagram.c */
  HsAnalysis *analysis; /* The last that parsed. */
  HsScene *scene;       /* Borrowed from the canvas; NULL before the first. */
  gboolean outdated;    /* The text is no longer that of `analysis`. */
  gboolean broken;      /* The text does not parse. */
  struct HsPicture *picture;

  /* levels.c */
  char *level;
  GHashTable *looks;     /* As in HsDiagramView. */
  GHashTable *came_from; /* From a level to the one from which it was entered. */

  /* selection.c */
  GHashTable *selection; /* Keys. */
  char *cursor;          /* The key of the element that the keyboard is on; or NULL. */

  /* live.c */
  const HsTraceModel *trace;
  GHashTable *breakpoints; /* Names of services. */

  struct HsPointer *pointer;
  struct HsLinking *linking;
  struct HsDrawings *drawings;
  struct HsPlayer *player;
  HsPromptFunc prompted;
  guint match;
};

/* diagram.c */

/* Whether the picture is of the text as it stands. */
gboolean hs_diagram_is_current(HsDiagram *self);

/* Has the picture made again, soon and off the main thread. */
void hs_diagram_refresh(HsDiagram *self, HsFollow follow);

/* The element with this key, which may be NULL; or NULL. */
const HsSceneElement *hs_diagram_find(HsDiagram *self, const char *key);
gboolean hs_diagram_owns_span(HsDiagram *self, HsSpan span);
void hs_diagram_emit_span(HsDiagram *self, const char *signal, HsSpan span);

/* Adds the elements that show each service, link or part of a list. */
void hs_diagram_collect(HsDiagram *self, const HsList *origins, GPtrArray *elements);
void hs_diagram_paint_halo(HsDiagram *self, cairo_t *cr, const GPtrArray *elements, HsInk ink);

/* levels.c */
void hs_levels_init(HsDiagram *self);
void hs_levels_clear(HsDiagram *self);
void hs_levels_show(HsDiagram *self, const HsNetwork *network);
void hs_levels_follow_caret(HsDiagram *self, guint offset);

/* The view of the last analysis that is wanted now. It borrows `looks`. */
HsDiagramView hs_levels_get_view(HsDiagram *self);
void hs_levels_scene_changed(HsDiagram *self);
const HsNetwork *hs_levels_get_outer(HsDiagram *self);
void hs_levels_enter(HsDiagram *self);
void hs_levels_leave(HsDiagram *self);
void hs_levels_expand(HsDiagram *self);
void hs_levels_collapse(HsDiagram *self);

/* selection.c */
typedef enum { HS_SELECT_ONLY, HS_SELECT_ALSO, HS_SELECT_TOGGLE } HsSelectMode;

/* The user's choice, which the text follows. `element` may be NULL. */
void hs_selection_choose(HsDiagram *self, const HsSceneElement *element, HsSelectMode mode);
void hs_selection_add_within(HsDiagram *self, HsRect rect);
void hs_selection_all(HsDiagram *self);

/* Selects what is written at an offset, and returns it; or NULL. The text is not told. */
const HsSceneElement *hs_selection_follow_caret(HsDiagram *self, guint offset);
void hs_selection_scene_changed(HsDiagram *self);
gboolean hs_selection_has(HsDiagram *self, const HsSceneElement *element);

/* The selected elements, from the top down. Unref the array. */
GPtrArray *hs_selection_list(HsDiagram *self);

/* The selected element, if there is just one; or NULL. */
const HsSceneElement *hs_selection_sole(HsDiagram *self);
void hs_selection_paint(HsDiagram *self, cairo_t *cr);

/* keys.c */
void hs_keys_init(HsDiagram *self);

/* pointer.c */
void hs_pointer_init(HsDiagram *self);
void hs_pointer_free(HsDiagram *self);
void hs_pointer_paint(HsDiagram *self, cairo_t *cr);

/* FALSE if nothing was being dragged. */
gboolean hs_pointer_cancel(HsDiagram *self);
const HsSceneElement *hs_pointer_element_at(HsDiagram *self, HsPoint point);

/* linking.c: a drag that makes a dependency. Points are in the scene. */
void hs_linking_begin(HsDiagram *self, const HsSceneElement *from);
void hs_linking_move(HsDiagram *self, HsPoint point);
void hs_linking_drop(HsDiagram *self, GdkModifierType modifiers);
void hs_linking_end(HsDiagram *self);
void hs_linking_paint(HsDiagram *self, cairo_t *cr);

/* What the drag says of a service: "" if it is legal; NULL if that is not known yet. */
const char *hs_linking_get_verdict(HsDiagram *self, const HsSceneElement *target);

/* The service of `network` for which an element stands, across an interface; or NULL. */
const HsNetService *hs_linking_resolve(const HsNetwork *network, const HsSceneElement *element);

/* drawing.c: gestures are made one at a time, each on the picture that the last one left. */
void hs_drawing_init(HsDiagram *self);
void hs_drawing_free(HsDiagram *self);

/* These copy their arguments. The first acts on the selection. */
void hs_drawing_make(HsDiagram *self, HsGesture gesture);
void hs_drawing_make_on(HsDiagram *self, HsGesture gesture, const HsSceneElement *element,
                        const HsSceneElement *target);
void hs_drawing_abandon(HsDiagram *self);
void hs_drawing_scene_changed(HsDiagram *self);
gboolean hs_drawing_is_busy(HsDiagram *self);
void hs_drawing_accept_offer(HsDiagram *self);
void hs_drawing_forget_refusal(HsDiagram *self);
void hs_drawing_paint(HsDiagram *self, cairo_t *cr);

/* reorder.c */

/* The gesture that takes a service or a link one place up (-1) or down (1), if there is one. */
gboolean hs_reorder_step(const HsSceneElement *element, int direction, HsGesture *gesture);

/* The same for a drag to the height `y`. Sets `line` to the height at which it would land. */
gboolean hs_reorder_drop(const HsScene *scene, const HsSceneElement *element, double y,
                         HsGesture *gesture, double *line);

/* card.c: the card beneath the picture, for a refusal, a breach or a failure. */
void hs_card_show(HsDiagram *self, const char *title, const char *text);

/* Also ends what it showed. FALSE if it was not on show. */
gboolean hs_card_dismiss(HsDiagram *self);

/* A copy that begins with a capital, unless with a name, and ends with a full stop. */
char *hs_card_sentence(HsDiagram *self, const char *words);

/* prompt.c: an entry on the picture. */
void hs_prompt_init(HsDiagram *self);

/* With no `question`, it stands in place of the selected element's name. */
void hs_diagram_ask(HsDiagram *self, const char *question, const char *text, HsPromptFunc answered);

/* player.c: an isolated breach, and its counterexample. */
void hs_player_isolate(HsDiagram *self, const HsDesignBreach *breach, gboolean plays);

/* The next breach of this level, of any rule if `rule` is 0. */
void hs_player_isolate_next(HsDiagram *self, guint rule);
void hs_player_scene_changed(HsDiagram *self);
void hs_player_end(HsDiagram *self);
void hs_player_forward(HsDiagram *self);
void hs_player_back(HsDiagram *self);
void hs_player_toggle(HsDiagram *self);
void hs_player_paint(HsDiagram *self, cairo_t *cr);

/* live.c */
gboolean hs_live_has_breakpoint(HsDiagram *self, const HsNetService *service);
void hs_live_toggle_breakpoint(HsDiagram *self);

/* Adds what the run has done with an element to its description. */
void hs_live_describe(HsDiagram *self, const HsSceneElement *element, GString *text);
void hs_live_paint(HsDiagram *self, cairo_t *cr);

/* search.c */
void hs_search_init(HsDiagram *self);
void hs_search_begin(HsDiagram *self);

/* actions.c */
void hs_actions_init(HsDiagram *self);
void hs_actions_update(HsDiagram *self);
void hs_actions_enable(HsDiagram *self, const char *name, gboolean enabled);

/* commands.c: the palette, the menus and the keys. */
void hs_commands_init(HsDiagram *self);

/* At a point of the view. */
void hs_commands_show_menu(HsDiagram *self, HsPoint point);
