/* The private display and folders, and waiting on the main loop. */
#include "tests/window/harness.h"

#include "tests/support/seed.h"

#include <glib/gstdio.h>
#include <unistd.h>

#define PATIENCE_SECONDS 60
#define POLL_MILLISECONDS 5

static char *scratch;

/* No bindings, so that the window manager takes no key or click for itself. */
static const char openbox_settings[] =
    "<openbox_config xmlns='http://openbox.org/3.4/rc'>"
    "<focus><focusNew>yes</focusNew></focus>"
    "<keyboard><keybind key='W-A-C-F12'><action name='Focus'/></keybind></keyboard>"
    "<mouse><context name='Root'><mousebind button='Middle' action='Press'>"
    "<action name='Focus'/></mousebind></context></mouse>"
    "<applications><application class='*'><decor>no</decor></application></applications>"
    "</openbox_config>";

static const char gtk_settings[] = "[Settings]\n"
                                   "gtk-enable-animations=false\n"
                                   "gtk-cursor-blink=false\n"
                                   "gtk-font-name=Cantarell 11\n";

/* GTK leaks a little, and has no frame pointers, so its leaks cannot be told from ours at a
 * bearable speed. To look for ours: ASAN_OPTIONS=detect_leaks=1:fast_unwind_on_malloc=0. */
const char *__asan_default_options(void);
const char *__asan_default_options(void) {
  return "detect_leaks=0";
}

char *hs_test_scratch_path(const char *name) {
  return g_build_filename(scratch, name, NULL);
}

char *hs_test_scratch_file(const char *name, const char *contents) {
  char *path = hs_test_scratch_path(name);
  g_autofree char *folder = g_path_get_dirname(path);
  g_autoptr(GError) error = NULL;
  g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
  g_file_set_contents_full(path, contents, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0644, &error);
  g_assert_no_error(error);
  return path;
}

static void set_folder(const char *variable, const char *name) {
  g_autofree char *path = hs_test_scratch_path(name);
  g_assert_no_errno(g_mkdir_with_parents(path, 0700));
  g_setenv(variable, path, TRUE);
}

static void isolate_environment(void) {
  static const char *const settings[][2] = {
      {"GDK_BACKEND", "x11"},
      {"GDK_DEBUG", "gl-disable"},
      {"GSK_RENDERER", "cairo"},
      {"GTK_A11Y", "test"},
      {"GTK_IM_MODULE", "gtk-im-context-simple"},
      {"GTK_USE_PORTAL", "0"},
      {"ADW_DISABLE_PORTAL", "1"},
      {"GIO_USE_VFS", "local"},
      {"GIO_USE_VOLUME_MONITOR", "unix"},
      {"GSETTINGS_BACKEND", "keyfile"},
      {"DBUS_SESSION_BUS_ADDRESS", "disabled:"},
      {"DBUS_SYSTEM_BUS_ADDRESS", "disabled:"},
  };
  for (gsize i = 0; i < G_N_ELEMENTS(settings); i++)
    g_setenv(settings[i][0], settings[i][1], TRUE);
  g_unsetenv("WAYLAND_DISPLAY");
  g_unsetenv("XAUTHORITY");
  g_unsetenv("GTK_THEME");
  set_folder("HOME", ".");
  set_folder("XDG_CONFIG_HOME", ".config");
  set_folder("XDG_CACHE_HOME", ".cache");
  set_folder("XDG_DATA_HOME", ".local/share");
  set_folder("XDG_STATE_HOME", ".local/state");
  set_folder("XDG_RUNTIME_DIR", ".run");
  set_folder("TMPDIR", ".tmp");
  g_free(hs_test_scratch_file(".config/gtk-4.0/settings.ini", gtk_settings));
  g_free(hs_test_scratch_file(".config/openbox/rc.xml", openbox_settings));
}

/* One shell owns the display and the scratch folder. It prints the display's number once the
 * window manager is ready, then waits for the end of its input, which comes when this process
 * ends, however that happens. */
static const char keeper[] =
    "trap 'kill $manager $server; wait; rm -rf \"$1\"' EXIT\n"
    "mkfifo \"$1/.ready\" && exec 3<>\"$1/.ready\" || exit\n"
    "Xvfb -displayfd 3 -screen 0 \"$2\" -dpi 96 -nolisten tcp -noreset >/dev/null & server=$!\n"
    "read -r -t 90 number <&3 || exit\n"
    "DISPLAY=:$number openbox --sm-disable \\\n"
    "  --startup \"sh -c 'echo >\\\"$1/.ready\\\"'\" >/dev/null & manager=$!\n"
    "read -r -t 90 <&3 || exit\n"
    "echo \":$number\"\n"
    "exec >&-\n"
    "read -r\n";

static void leave_process_group(G_GNUC_UNUSED gpointer data) {
  setsid();
}

static void start_display(void) {
  const char *screen = g_strcmp0(g_getenv("GDK_SCALE"), "2") == 0 ? "2880x1920x24" : "1440x960x24";
  const char *argv[] = {"bash", "-c", keeper, "display", scratch, screen, NULL};
  g_autoptr(GError) error = NULL;
  int input = -1;
  int output = -1;
  g_spawn_async_with_pipes(NULL, (char **)argv, NULL,
                           G_SPAWN_SEARCH_PATH | G_SPAWN_STDERR_TO_DEV_NULL | G_SPAWN_CLOEXEC_PIPES,
                           leave_process_group, NULL, NULL, &input, &output, NULL, &error);
  g_assert_no_error(error);
  char name[32] = "";
  if (read(output, name, sizeof name - 1) <= 0)
    g_error("No display could be started; the window tests need Xvfb and openbox");
  close(output);
  g_setenv("DISPLAY", g_strchomp(name), TRUE);
}

void hs_test_display_init(int *argc, char ***argv) {
  const char *base = getenv("TMPDIR");
  scratch = g_build_filename(base ? base : "/tmp", "honeysuckle-test-XXXXXX", NULL);
  g_assert_nonnull(g_mkdtemp(scratch));
  isolate_environment();
  start_display();
  g_test_init(argc, argv, NULL);
  /* For the programs that a test starts. */
  g_setenv("G_DEBUG", "fatal-warnings", TRUE);
  adw_init();
}

static gboolean wake(gpointer woken) {
  *(gboolean *)woken = TRUE;
  return G_SOURCE_REMOVE;
}

void hs_test_wait_step(gint64 start, const char *place, const char *condition) {
  gint64 patience = hs_test_setting("HS_PATIENCE", PATIENCE_SECONDS);
  if (g_get_monotonic_time() - start > patience * G_TIME_SPAN_SECOND) {
    g_autofree char *test = g_path_get_basename(g_test_get_path() ? g_test_get_path() : "");
    g_autofree char *name = g_strconcat("timed-out-", test, NULL);
    hs_test_screenshot(NULL, name);
    g_error("%s: gave up waiting until %s", place, condition);
  }
  gboolean woken = FALSE;
  guint timer = g_timeout_add(POLL_MILLISECONDS, wake, &woken);
  g_main_context_iteration(NULL, TRUE);
  if (!woken)
    g_source_remove(timer);
}

static void handle_events(void) {
  gdk_display_sync(gdk_display_get_default());
  gboolean idle = FALSE;
  g_idle_add_full(G_PRIORITY_DEFAULT + 1, wake, &idle, NULL);
  HS_WAIT_UNTIL(idle);
}

static void draw_frame(GtkWidget *window) {
  if (!gtk_widget_get_mapped(window))
    return;
  g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(window));
  gint64 frame = gdk_frame_clock_get_frame_counter(clock);
  gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  HS_WAIT_UNTIL(!gtk_widget_get_mapped(window) || gdk_frame_clock_get_frame_counter(clock) > frame);
}

void hs_test_settle(void) {
  handle_events();
  GListModel *windows = gtk_window_get_toplevels();
  for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
    g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);
    draw_frame(window);
  }
  /* Idle work that the events left behind, without waiting on any that never ends. */
  for (int i = 0; i < 20 && g_main_context_iteration(NULL, FALSE); i++)
    continue;
}

void hs_test_focus(GtkWindow *window) {
  gtk_window_present(window);
  HS_WAIT_UNTIL(gtk_widget_get_mapped(GTK_WIDGET(window)) && gtk_window_is_active(window) &&
                gtk_widget_get_width(GTK_WIDGET(window)) > 0);
  hs_test_settle();
}

GtkWindow *hs_test_show(GtkWidget *content, int width, int height) {
  GtkWindow *window = GTK_WINDOW(adw_window_new());
  gtk_window_set_default_size(window, width, height);
  adw_window_set_content(ADW_WINDOW(window), content);
  hs_test_focus(window);
  return window;
}

void hs_test_set_dark(gboolean dark) {
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(),
                                     dark ? ADW_COLOR_SCHEME_FORCE_DARK
                                          : ADW_COLOR_SCHEME_FORCE_LIGHT);
  hs_test_settle();
}

void hs_test_set_animated(gboolean animated) {
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", animated, NULL);
}
