/* The window-test harness: a private X display, and real keys and clicks on it.
 *
 * The widgets under test live in the test's own process, so a test can find them and wait on
 * their state. Each input function returns once its events have been handled and a frame has been
 * drawn. A warning or critical from any library ends the test. */
#pragma once

#include <adwaita.h>

/* Use in place of g_test_init(). Starts Xvfb and openbox, points HOME and the XDG folders at a
 * scratch folder, and initialises GTK. All of it is removed when the process ends in any way. */
void hs_test_display_init(int *argc, char ***argv);

/* The path of a file in the scratch folder. Free it with g_free(). */
char *hs_test_scratch_path(const char *name);

/* Writes a file in the scratch folder, making any folders. Returns its path, for g_free(). */
char *hs_test_scratch_file(const char *name, const char *contents);

/* Runs the main loop until the condition holds. Fails the test, after a screenshot named
 * "timed-out-TEST", if that takes longer than a very busy machine needs, or HS_PATIENCE seconds. */
#define HS_WAIT_UNTIL(condition)                                                                   \
  for (gint64 hs_wait_start = g_get_monotonic_time(); !(condition);)                               \
  hs_test_wait_step(hs_wait_start, G_STRLOC, #condition)
void hs_test_wait_step(gint64 start, const char *place, const char *condition);

/* Handles every event that the X server has sent, and lets each window draw a frame. */
void hs_test_settle(void);

/* Shows `content` in a new window that has the keyboard. End it with gtk_window_destroy(). */
GtkWindow *hs_test_show(GtkWidget *content, int width, int height);

/* Presents a window, and waits until it has the keyboard. */
void hs_test_focus(GtkWindow *window);

/* Presses chords in xdotool's spelling, separated by spaces: "ctrl+a Delete F5". */
void hs_test_keys(const char *chords);

/* Types any UTF-8 text; "\n" is Return. */
void hs_test_type(const char *text);

/* Holds down or lets go of one key, such as "shift". */
void hs_test_key_down(const char *key);
void hs_test_key_up(const char *key);

/* The pointer. Positions are in the widget's own coordinates. Buttons are GDK_BUTTON_PRIMARY and
 * so on; 4 and 5 turn the wheel. Two calls never make a double click by accident. */
void hs_test_move(GtkWidget *widget, double x, double y);
void hs_test_press(int button);
void hs_test_release(int button);
void hs_test_click(GtkWidget *widget);
void hs_test_click_at(GtkWidget *widget, double x, double y, int button);
void hs_test_double_click_at(GtkWidget *widget, double x, double y);
void hs_test_drag(GtkWidget *widget, double from_x, double from_y, double to_x, double to_y);

/* Runs xdotool with a NULL-terminated list of arguments, then settles. */
void hs_test_xdotool(const char *const *arguments);

/* Each finds the first widget on show at or under `root` (popovers included), or in any window if
 * `root` is NULL. The result is borrowed, and is NULL if there is none. */
GtkWidget *hs_test_find_type(gpointer root, GType type);
/* By the id in its .ui file, or the name from gtk_widget_set_name(). */
GtkWidget *hs_test_find_named(gpointer root, const char *name);
/* A label whose text holds `text`, or a widget whose tooltip does. A whole match is preferred. */
GtkWidget *hs_test_find_text(gpointer root, const char *text);

/* Waits for hs_test_find_text() to find something, then clicks it: a button, menu item or row. */
void hs_test_click_text(gpointer root, const char *text);

/* The text on the clipboard, or NULL. Free it with g_free(). */
char *hs_test_clipboard(void);

void hs_test_set_dark(gboolean dark);

/* Animations are off unless a test turns them on, so that what it clicks stays where it is. */
void hs_test_set_animated(gboolean animated);

/* If HS_SCREENSHOTS names a folder, writes NAME.png there: the screen where `widget` is, or the
 * whole screen if it is NULL. */
void hs_test_screenshot(gpointer widget, const char *name);
