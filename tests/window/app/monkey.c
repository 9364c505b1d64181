/* Seeded random keys, clicks and drags. HS_SEED and HS_ACTIONS give other and longer runs. */
#include "app/window/window-private.h"
#include "tests/support/seed.h"
#include "tests/window/app/tests.h"

#define PICK(array) (array)[g_rand_int_range(random, 0, G_N_ELEMENTS(array))]
enum { SEED = 6, ACTIONS = 2400, BURST = 12 };

/* Every key of the text and the diagram, but for those that open a dialog or close the file. */
static const char *const keys[] = {
    "a",
    "b",
    "c",
    "d",
    "e",
    "i",
    "l",
    "m",
    "p",
    "r",
    "t",
    "u",
    "x",
    "1",
    "2",
    "4",
    "6",
    "0",
    "S",
    "space",
    "greater",
    "comma",
    "period",
    "braceleft",
    "braceright",
    "asterisk",
    "quotedbl",
    "Return",
    "Return",
    "BackSpace",
    "Delete",
    "Tab",
    "shift+Tab",
    "Escape",
    "Escape",
    "Up",
    "Down",
    "Left",
    "Right",
    "Home",
    "End",
    "Page_Down",
    "Page_Up",
    "shift+Down",
    "shift+Right",
    "ctrl+Right",
    "ctrl+BackSpace",
    "ctrl+Delete",
    "ctrl+z",
    "ctrl+z",
    "ctrl+z",
    "ctrl+z",
    "ctrl+y",
    "ctrl+x",
    "ctrl+c",
    "ctrl+v",
    "ctrl+d",
    "ctrl+slash",
    "ctrl+k",
    "ctrl+shift+k",
    "ctrl+Return",
    "ctrl+space",
    "ctrl+f",
    "ctrl+h",
    "ctrl+g",
    "ctrl+i",
    "alt+Up",
    "alt+Down",
    "alt+Left",
    "alt+Right",
    "alt+Return",
    "alt+BackSpace",
    "alt+Home",
    "alt+End",
    "alt+Page_Up",
    "F6",
    "F8",
    "shift+F8",
    "F9",
    "F12",
    "shift+F12",
    "ctrl+alt+f",
};

static void press_keys(GRand *random) {
  g_autoptr(GString) chords = g_string_new(PICK(keys));
  for (guint i = 1; i < BURST; i++)
    g_string_append_printf(chords, " %s", PICK(keys));
  hs_test_keys(chords->str);
}

static HsPoint pick_point(GRand *random, const graphene_rect_t *area) {
  double x = area->origin.x + g_rand_double(random) * area->size.width;
  return (HsPoint){x, area->origin.y + g_rand_double(random) * area->size.height};
}

/* Points are in the window, since another tab may come in front of the widget at any moment. */
static void use_pointer(GRand *random, GtkWidget *widget) {
  GtkWidget *window = GTK_WIDGET(gtk_widget_get_root(widget));
  graphene_rect_t area;
  g_assert_true(gtk_widget_compute_bounds(widget, window, &area));
  HsPoint from = pick_point(random, &area);
  if (g_rand_int_range(random, 0, 4) > 0) {
    hs_test_click_at(window, from.x, from.y, GDK_BUTTON_PRIMARY);
    return;
  }
  HsPoint to = pick_point(random, &area);
  hs_test_drag(window, from.x, from.y, to.x, to.y);
}

/* Keys that went to a button or a menu may have opened anything. */
static void come_back(HsWindow *window) {
  GListModel *windows = gtk_window_get_toplevels();
  for (guint i = g_list_model_get_n_items(windows); i > 0; i--) {
    g_autoptr(GtkWindow) other = g_list_model_get_item(windows, i - 1);
    if (other && other != GTK_WINDOW(window))
      gtk_window_close(other);
  }
  hs_test_focus(GTK_WINDOW(window));
}

static void rampage(GRand *random, const char *example, guint actions) {
  HsWindow *window = start_example(example);
  g_autoptr(HsPage) page = g_object_ref(window->page);
  HsDocument *document = hs_page_get_document(page);
  g_autofree char *original = g_strdup(hs_test_app_text(page));
  for (guint done = 0; done < actions; done += BURST + 1) {
    GtkWidget *areas[] = {GTK_WIDGET(hs_editor_get_view(hs_page_get_editor(page))),
                          GTK_WIDGET(hs_page_get_diagram(page))};
    GtkWidget *area = PICK(areas);
    if (window->page == page && gtk_widget_get_mapped(area))
      use_pointer(random, area);
    press_keys(random);
    come_back(window);
    hs_window_select(window, page);
    /* A broken text cannot be drawn on, so it is often taken back. */
    for (int undos = g_rand_int_range(random, 0, 3) == 0 ? 1000 : 0; undos > 0; undos--)
      hs_document_undo(document, NULL);
  }
  hs_test_app_wait(page);
  g_autofree char *last = g_strdup(hs_test_app_text(page));
  guint steps = 0;
  while (hs_document_undo(document, NULL))
    steps++;
  g_assert_cmpstr(hs_test_app_text(page), ==, original);
  while (steps-- > 0)
    hs_document_redo(document, NULL);
  g_assert_cmpstr(hs_test_app_text(page), ==, last);
  hs_test_app_end(window);
}

static void test_monkey(void) {
  guint seed = hs_test_seed(SEED);
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  static const char *const examples[] = {"bank.hpl", "crossing.hpl", "sieve.hpl",
                                         "philosophers-refused.hpl", "notebook.hpl"};
  hs_test_set_animated(TRUE);
  rampage(random, examples[(seed - 1) % G_N_ELEMENTS(examples)],
          hs_test_setting("HS_ACTIONS", ACTIONS));
  hs_test_set_animated(FALSE);
}

void add_monkey_tests(void) {
  g_test_add_func("/window/monkey", test_monkey);
}
