/* A GtkPaned does not say who moved its divider. A move while the paned keeps its size is taken to
 * be the user's, and is stored; on any change of size the stored place is put back. */
#include "app/window/divider.h"

#include "app/window/settings.h"

#define STORE_DELAY_MILLISECONDS 300

typedef struct {
  GtkPaned *paned;
  const char *key;
  HsDividerKind kind;
  int size; /* of the paned when the divider was last placed */
  int position;
  guint store_timer;
} Divider;

static int size_of(const Divider *divider) {
  return gtk_widget_get_size(GTK_WIDGET(divider->paned),
                             gtk_orientable_get_orientation(GTK_ORIENTABLE(divider->paned)));
}

static gboolean store(gpointer data) {
  Divider *divider = data;
  divider->store_timer = 0;
  if (divider->kind == HS_DIVIDER_SHARE)
    g_settings_set_double(hs_settings(), divider->key,
                          CLAMP((double)divider->position / divider->size, 0, 1));
  else
    g_settings_set_int(hs_settings(), divider->key,
                       divider->kind == HS_DIVIDER_START ? divider->position
                                                         : divider->size - divider->position);
  return G_SOURCE_REMOVE;
}

static void store_now(Divider *divider) {
  if (divider->store_timer) {
    g_source_remove(divider->store_timer);
    store(divider);
  }
}

static int stored_position(const Divider *divider, int size) {
  if (divider->kind == HS_DIVIDER_SHARE)
    return (int)(g_settings_get_double(hs_settings(), divider->key) * size + 0.5);
  int stored = CLAMP(g_settings_get_int(hs_settings(), divider->key), 0, size * 4 / 5);
  return divider->kind == HS_DIVIDER_START ? stored : size - stored;
}

static void place(Divider *divider) {
  store_now(divider);
  int size = size_of(divider);
  if (size <= 0)
    return;
  divider->size = 0;
  gtk_paned_set_position(divider->paned, stored_position(divider, size));
  divider->size = size;
  divider->position = gtk_paned_get_position(divider->paned);
}

static void on_moved(Divider *divider) {
  int position = gtk_paned_get_position(divider->paned);
  if (divider->size <= 0 || divider->size != size_of(divider) || position == divider->position)
    return;
  divider->position = position;
  g_clear_handle_id(&divider->store_timer, g_source_remove);
  divider->store_timer = g_timeout_add(STORE_DELAY_MILLISECONDS, store, divider);
}

static void divider_free(gpointer divider) {
  store_now(divider);
  g_free(divider);
}

void hs_divider_remember(GtkPaned *paned, const char *key, HsDividerKind kind) {
  Divider *divider = g_new(Divider, 1);
  *divider = (Divider){.paned = paned, .key = key, .kind = kind};
  g_object_set_data_full(G_OBJECT(paned), "divider", divider, divider_free);
  g_signal_connect_swapped(paned, "notify::max-position", G_CALLBACK(place), divider);
  g_signal_connect_swapped(paned, "map", G_CALLBACK(place), divider);
  g_signal_connect_swapped(paned, "unmap", G_CALLBACK(store_now), divider);
  g_signal_connect_swapped(paned, "notify::position", G_CALLBACK(on_moved), divider);
}
