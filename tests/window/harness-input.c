/* Real keys and clicks through xdotool, and screenshots. */
#include "tests/window/harness.h"

#include <cairo-xlib.h>
#include <gdk/x11/gdkx.h>
#include <math.h>

#define DRAG_STEPS 4

static graphene_point_t pointer;
static graphene_point_t last_press;
static gint64 last_press_time;

static Display *x_display(void) {
  return gdk_x11_display_get_xdisplay(gdk_display_get_default());
}

static void keep_result(G_GNUC_UNUSED GObject *source, GAsyncResult *result, gpointer kept) {
  *(GAsyncResult **)kept = g_object_ref(result);
}

void hs_test_xdotool(const char *const *arguments) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  g_strv_builder_add(builder, "xdotool");
  g_strv_builder_addv(builder, (const char **)arguments);
  g_auto(GStrv) argv = g_strv_builder_end(builder);
  g_autoptr(GError) error = NULL;
  g_autoptr(GSubprocess) child = g_subprocess_newv((const char *const *)argv, 0, &error);
  g_assert_no_error(error);
  g_autoptr(GAsyncResult) result = NULL;
  g_subprocess_wait_check_async(child, NULL, keep_result, &result);
  HS_WAIT_UNTIL(result);
  g_subprocess_wait_check_finish(child, result, &error);
  g_assert_no_error(error);
  hs_test_settle();
}

#define XDOTOOL(...) hs_test_xdotool((const char *const[]){__VA_ARGS__, NULL})

/* xdotool lends a spare key to a symbol that has none, but takes it back so soon that a busy
 * client can miss it. So such a symbol is given a key for good. */
static void provide_key(KeySym symbol) {
  Display *display = x_display();
  int first, last, width;
  XDisplayKeycodes(display, &first, &last);
  KeySym *map = XGetKeyboardMapping(display, first, last - first + 1, &width);
  int spare = 0;
  gboolean present = FALSE;
  for (int code = first + 1; code <= last; code++) {
    const KeySym *key = &map[(code - first) * width];
    present = present || key[0] == symbol || key[1] == symbol;
    spare = key[0] == NoSymbol && key[1] == NoSymbol ? code : spare;
  }
  XFree(map);
  if (present || spare == 0)
    return;
  XChangeKeyboardMapping(display, spare, 2, (KeySym[]){symbol, symbol}, 1);
  hs_test_settle();
}

void hs_test_keys(const char *chords) {
  g_autofree char *command = g_strconcat("key --delay 0 ", chords, NULL);
  g_auto(GStrv) names = g_strsplit_set(chords, " +", -1);
  for (char **name = names; *name; name++)
    if (g_str_has_prefix(*name, "dead_"))
      provide_key(XStringToKeysym(*name));
  g_auto(GStrv) arguments = g_strsplit(command, " ", -1);
  hs_test_xdotool((const char *const *)arguments);
}

void hs_test_type(const char *text) {
  g_autoptr(GString) chords = g_string_new(NULL);
  for (const char *at = text; *at; at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    guint symbol = character == '\n'   ? GDK_KEY_Return
                   : character == '\t' ? GDK_KEY_Tab
                                       : gdk_unicode_to_keyval(character);
    if (character > 0x7f)
      provide_key(symbol);
    g_string_append_printf(chords, at == text ? "0x%x" : " 0x%x", symbol);
  }
  if (chords->len > 0)
    hs_test_keys(chords->str);
}

void hs_test_key_down(const char *key) {
  XDOTOOL("keydown", key);
}

void hs_test_key_up(const char *key) {
  XDOTOOL("keyup", key);
}

static graphene_point_t on_screen(GtkWidget *widget, double x, double y) {
  GtkNative *native = gtk_widget_get_native(widget);
  GdkSurface *surface = gtk_native_get_surface(native);
  double margin_x, margin_y;
  g_assert_true(gtk_widget_translate_coordinates(widget, GTK_WIDGET(native), x, y, &x, &y));
  gtk_native_get_surface_transform(native, &margin_x, &margin_y);
  int scale = gdk_surface_get_scale_factor(surface);
  int left, top;
  Window child;
  XTranslateCoordinates(x_display(), gdk_x11_surface_get_xid(surface),
                        DefaultRootWindow(x_display()), 0, 0, &left, &top, &child);
  return GRAPHENE_POINT_INIT(left + (x + margin_x) * scale, top + (y + margin_y) * scale);
}

void hs_test_move(GtkWidget *widget, double x, double y) {
  g_assert_nonnull(widget);
  HS_WAIT_UNTIL(gtk_widget_get_mapped(widget) && gtk_widget_get_width(widget) > 0);
  pointer = on_screen(widget, x, y);
  g_autofree char *across = g_strdup_printf("%ld", MAX(0, lround(pointer.x)));
  g_autofree char *down = g_strdup_printf("%ld", MAX(0, lround(pointer.y)));
  XDOTOOL("mousemove", across, down);
}

static void use_button(const char *verb, const char *count, int button) {
  const char number[] = {(char)('0' + button), '\0'};
  int interval, distance;
  g_object_get(gtk_settings_get_default(), "gtk-double-click-time", &interval,
               "gtk-double-click-distance", &distance, NULL);
  if (g_strcmp0(count, "2") == 0 ||
      (button <= GDK_BUTTON_SECONDARY && graphene_point_near(&pointer, &last_press, 4 * distance)))
    HS_WAIT_UNTIL(g_get_monotonic_time() - last_press_time > interval * G_TIME_SPAN_MILLISECOND);
  if (count)
    XDOTOOL(verb, "--repeat", count, "--delay", "1", number);
  else
    XDOTOOL(verb, number);
  last_press = pointer;
  last_press_time = g_get_monotonic_time();
}

void hs_test_press(int button) {
  use_button("mousedown", NULL, button);
}

void hs_test_release(int button) {
  const char number[] = {(char)('0' + button), '\0'};
  XDOTOOL("mouseup", number);
}

void hs_test_click_at(GtkWidget *widget, double x, double y, int button) {
  hs_test_move(widget, x, y);
  use_button("click", "1", button);
}

void hs_test_click(GtkWidget *widget) {
  g_assert_nonnull(widget);
  HS_WAIT_UNTIL(gtk_widget_get_mapped(widget) && gtk_widget_get_width(widget) > 0);
  hs_test_click_at(widget, gtk_widget_get_width(widget) / 2.0, gtk_widget_get_height(widget) / 2.0,
                   GDK_BUTTON_PRIMARY);
}

void hs_test_double_click_at(GtkWidget *widget, double x, double y) {
  hs_test_move(widget, x, y);
  use_button("click", "2", GDK_BUTTON_PRIMARY);
}

void hs_test_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y) {
  hs_test_move(widget, from_x, from_y);
  hs_test_press(GDK_BUTTON_PRIMARY);
  for (int step = 1; step <= DRAG_STEPS; step++)
    hs_test_move(widget, from_x + (to_x - from_x) * step / DRAG_STEPS,
                 from_y + (to_y - from_y) * step / DRAG_STEPS);
  hs_test_release(GDK_BUTTON_PRIMARY);
}

char *hs_test_clipboard(void) {
  GdkClipboard *clipboard = gdk_display_get_clipboard(gdk_display_get_default());
  g_autoptr(GAsyncResult) result = NULL;
  gdk_clipboard_read_text_async(clipboard, NULL, keep_result, &result);
  HS_WAIT_UNTIL(result);
  return gdk_clipboard_read_text_finish(clipboard, result, NULL);
}

void hs_test_screenshot(gpointer widget, const char *name) {
  const char *folder = g_getenv("HS_SCREENSHOTS");
  if (!folder)
    return;
  Screen *screen = DefaultScreenOfDisplay(x_display());
  graphene_point_t from = GRAPHENE_POINT_INIT(0, 0);
  graphene_point_t to = GRAPHENE_POINT_INIT(WidthOfScreen(screen), HeightOfScreen(screen));
  if (widget) {
    hs_test_settle();
    hs_test_settle();
    from = on_screen(widget, 0, 0);
    to = on_screen(widget, gtk_widget_get_width(widget), gtk_widget_get_height(widget));
  }
  gdk_display_sync(gdk_display_get_default());
  cairo_surface_t *root = cairo_xlib_surface_create(x_display(), RootWindowOfScreen(screen),
                                                    DefaultVisualOfScreen(screen),
                                                    WidthOfScreen(screen), HeightOfScreen(screen));
  cairo_surface_t *image =
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)(to.x - from.x), (int)(to.y - from.y));
  cairo_t *cr = cairo_create(image);
  cairo_set_source_surface(cr, root, -roundf(from.x), -roundf(from.y));
  cairo_paint(cr);
  g_autofree char *path = g_strdup_printf("%s/%s.png", folder, name);
  g_assert_no_errno(g_mkdir_with_parents(folder, 0755));
  g_assert_cmpint(cairo_surface_write_to_png(image, path), ==, CAIRO_STATUS_SUCCESS);
  cairo_destroy(cr);
  cairo_surface_destroy(image);
  cairo_surface_destroy(root);
}
