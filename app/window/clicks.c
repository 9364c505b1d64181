#include "app/window/clicks.h"

enum { ANY_BUTTON = GDK_BUTTON1_MASK | GDK_BUTTON2_MASK | GDK_BUTTON3_MASK };

/* `held` is whether a button is down, according to the real events so far. */
static gboolean on_event(gboolean *held, GdkEvent *event) {
  GdkEventType type = gdk_event_get_event_type(event);
  if (type == GDK_BUTTON_PRESS || type == GDK_BUTTON_RELEASE)
    *held = type == GDK_BUTTON_PRESS;
  if (type != GDK_MOTION_NOTIFY)
    return GDK_EVENT_PROPAGATE;
  gboolean has_button = (gdk_event_get_modifier_state(event) & ANY_BUTTON) != 0;
  gboolean is_made_up = gdk_event_get_time(event) == GDK_CURRENT_TIME;
  if (!is_made_up)
    *held = has_button;
  return *held && !has_button ? GDK_EVENT_STOP : GDK_EVENT_PROPAGATE;
}

void hs_window_keep_clicks(GtkWindow *window) {
  GtkEventController *events = gtk_event_controller_legacy_new();
  gboolean *held = g_new0(gboolean, 1);
  g_object_set_data_full(G_OBJECT(events), "held", held, g_free);
  g_signal_connect_swapped(events, "event", G_CALLBACK(on_event), held);
  gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller(GTK_WIDGET(window), events);
}
