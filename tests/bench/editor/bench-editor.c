/* The whole window on a large program, with live checking, against a bare GtkSourceView that has
 * the same text, highlighting and size. A time is the median from a real key to its painted frame.
 */
#include "tests/window/harness-app.h"

#include <malloc.h>

enum { LINES = 100000, KEYS = 41, PAUSE_MILLISECONDS = 150, EDITS_IN_AN_HOUR = 18000 };

/* In milliseconds. The frame clock paces `elapsed`, and so can hide a difference in `work`. */
typedef struct {
  double elapsed, work;
} Time;

static Time pressed, painted;

static Time now(void) {
  struct timespec work;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &work);
  return (Time){g_get_monotonic_time() / 1e3, work.tv_sec * 1e3 + work.tv_nsec / 1e6};
}

/* The first half is one fold. */
static char *write_program(guint lines) {
  GString *text = g_string_new("collection Large\n\n  // here\n  {{{ first half\n");
  for (guint i = 0; i < lines / 10; i++)
    g_string_append_printf(
        text,
        "%s  // Step %u.\n  process step%u is\n    {\n      named Natural count\n"
        "      sequence\n        create count : 1\n"
        "        assign count (count + %u)\n        skip\n    }\n\n",
        i == lines / 20 ? "  }}}\n  // beside\n" : "", i, i, i);
  return g_string_free(text, FALSE);
}

static gboolean on_key(G_GNUC_UNUSED gpointer controller) {
  pressed = now();
  painted = (Time){0};
  return FALSE;
}

static void on_painted(G_GNUC_UNUSED GdkFrameClock *clock) {
  if (painted.elapsed == 0)
    painted = now();
}

static void watch(GtkWindow *window) {
  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  g_signal_connect(keys, "key-pressed", G_CALLBACK(on_key), NULL);
  gtk_widget_add_controller(GTK_WIDGET(window), keys);
  g_signal_connect(gtk_widget_get_frame_clock(GTK_WIDGET(window)), "after-paint",
                   G_CALLBACK(on_painted), NULL);
}

static int compare(gconstpointer one, gconstpointer other) {
  return (*(const double *)one > *(const double *)other) -
         (*(const double *)one < *(const double *)other);
}

/* GTK lays out and highlights the whole buffer in its idle time, which must not count. */
static void wait_for_quiet(void) {
  while (g_main_context_iteration(NULL, FALSE))
    continue;
}

static double median(double *times) {
  qsort(times, KEYS, sizeof *times, compare);
  return times[KEYS / 2];
}

static Time time_key(const char *key) {
  double elapsed[KEYS], work[KEYS];
  wait_for_quiet();
  for (guint i = 0; i < KEYS; i++) {
    hs_test_keys(key);
    elapsed[i] = painted.elapsed - pressed.elapsed;
    work[i] = painted.work - pressed.work;
    HS_WAIT_UNTIL(now().elapsed - pressed.elapsed > PAUSE_MILLISECONDS);
  }
  return (Time){median(elapsed), median(work)};
}

static gboolean meets(const char *name, Time time, Time peer, double goal) {
  g_print("%s: %.2f ms against %.2f, ratio %.2f (goal: at most %g); of work, %.2f ms against %.2f, "
          "ratio %.2f\n",
          name, time.elapsed, peer.elapsed, time.elapsed / peer.elapsed, goal, time.work, peer.work,
          time.work / peer.work);
  return time.elapsed <= goal * peer.elapsed;
}

static Time time_bare(HsPage *page) {
  GtkWidget *ours = GTK_WIDGET(hs_editor_get_view(hs_page_get_editor(page)));
  GtkSourceBuffer *like = GTK_SOURCE_BUFFER(gtk_text_view_get_buffer(GTK_TEXT_VIEW(ours)));
  g_autoptr(GtkTextBuffer) buffer = g_object_new(
      GTK_SOURCE_TYPE_BUFFER, "language", gtk_source_buffer_get_language(like), "style-scheme",
      gtk_source_buffer_get_style_scheme(like), "text", hs_test_app_text(page), NULL);
  GtkWidget *view = g_object_new(GTK_SOURCE_TYPE_VIEW, "buffer", buffer, "monospace", TRUE, NULL);
  GtkWindow *window = hs_test_show(g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, NULL),
                                   gtk_widget_get_width(ours), gtk_widget_get_height(ours));
  GtkTextIter place;
  gtk_text_buffer_get_iter_at_line_offset(buffer, &place, 2, 9);
  gtk_text_buffer_place_cursor(buffer, &place);
  gtk_widget_grab_focus(view);
  watch(window);
  Time time = time_key("x");
  gtk_window_destroy(window);
  return time;
}

static double megabytes_in_use(void) {
  wait_for_quiet();
  struct mallinfo2 info = mallinfo2();
  return (info.uordblks + info.hblkhd) / 1e6;
}

static HsPage *open_program(HsWindow *window, guint lines, double *megabytes) {
  g_autofree char *text = write_program(lines), *name = g_strdup_printf("%u/Large.hpl", lines);
  double before = megabytes_in_use();
  HsPage *page = hs_test_app_open(window, name, text);
  g_assert_cmpuint(hs_page_get_analysis(page)->diagnostics.errors, ==, 0);
  *megabytes = megabytes_in_use() - before;
  return page;
}

/* Five keys a second, and an analysis after each ten. Undo keeps every edit. */
static double edit_for_an_hour(HsPage *page, guint edits) {
  for (guint i = 0; i < edits; i++) {
    guint at = strlen("collection Large\n\n  // ");
    hs_document_apply(hs_page_get_document(page), &(HsEdit){at, at + 1, i % 2 ? "h" : "t"}, 1);
    if (i % 10 == 9)
      hs_test_app_wait(page);
  }
  return megabytes_in_use();
}

int main(int argc, char **argv) {
  hs_test_app_init(&argc, &argv);
  g_set_print_handler(NULL);
  HsWindow *window = hs_test_app_start();
  watch(GTK_WINDOW(window));
  double small, large;
  HsPage *page = open_program(window, 500, &small);
  double warm = edit_for_an_hour(page, EDITS_IN_AN_HOUR / 20);
  g_print("memory: %.1f MB, and %.1f MB after an hour's edits\n", warm,
          edit_for_an_hour(page, EDITS_IN_AN_HOUR));
  open_program(window, LINES / 10, &small);
  page = open_program(window, LINES, &large);
  g_print("memory: %.0f MB for %d lines, %.0f MB for %d: ratio %.1f\n", small, LINES / 10, large,
          LINES, large / small);

  Time bare = time_bare(page);
  hs_test_focus(GTK_WINDOW(window));
  hs_test_app_go_after(page, "// here");
  Time open = time_key("x");
  hs_test_app_go_after(page, "first half");
  hs_test_keys("alt+Left");
  Time toggle = time_key("ctrl+slash");
  hs_test_keys("ctrl+slash");
  hs_test_app_go_after(page, "// beside");
  Time beside = time_key("x");
  gboolean met = meets("a keystroke", open, bare, 1.5);
  met &= meets("beside a closed fold", beside, bare, 1.5);
  met &= meets("toggling that fold, against a keystroke", toggle, beside, 3);
  hs_test_app_end(window);
  return !met;
}
