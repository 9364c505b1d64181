/* The menus, and the actions that choose what is on show. */
#include <glib/gi18n-lib.h>

#include "app/window/commands.h"
#include "app/window/examples.h"
#include "app/window/settings.h"
#include "app/window/window-private.h"

static void append_choice(GMenu *menu, const char *words, const char *action, const char *target) {
  g_autoptr(GString) label = g_string_new(words);
  g_string_replace(label, "_", "__", 0);
  g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
  g_menu_item_set_action_and_target(item, action, "s", target);
  g_menu_append_item(menu, item);
}

static void fill_recent(GMenu *menu) {
  g_auto(GStrv) uris = g_settings_get_strv(hs_settings(), "recent-files");
  g_menu_remove_all(menu);
  for (char **uri = uris; *uri; uri++) {
    g_autoptr(GFile) file = g_file_new_for_uri(*uri);
    g_autofree char *name = hs_describe_file(file);
    g_autofree char *folder = hs_describe_folder(file);
    g_autofree char *words = g_strdup_printf("%s – %s", name, folder);
    append_choice(menu, words, "win.open-recent", *uri);
  }
  if (!*uris)
    g_menu_append(menu, _("No Recent Files"), "win.none");
}

static void fill_examples(GMenu *menu) {
  g_autoptr(GKeyFile) index = hs_examples_load_index();
  g_auto(GStrv) names = g_key_file_get_groups(index, NULL);
  for (char **name = names; *name; name++) {
    g_autofree char *title = hs_examples_describe(index, *name, "Title");
    append_choice(menu, title, "win.open-example", *name);
  }
}

static void build_menus(HsWindow *self) {
  g_autoptr(GtkBuilder) menus = gtk_builder_new_from_resource(HS_RESOURCES "/menus.ui");
  g_autoptr(GMenuModel) editing = hs_editor_new_edit_menu();
  g_autoptr(GMenuModel) folding = hs_editor_new_fold_menu();
  g_autoptr(GMenu) recent = g_menu_new();
  GMenu *topics = G_MENU(gtk_builder_get_object(menus, "topics"));
  g_menu_prepend_submenu(topics, _("_Folds"), folding);
  g_menu_prepend_submenu(topics, _("_Edit"), editing);
  fill_examples(G_MENU(gtk_builder_get_object(menus, "examples")));
  fill_recent(recent);
  HS_LISTEN(recent, hs_settings(), "changed::recent-files", fill_recent);
  adw_split_button_set_menu_model(self->open_button, G_MENU_MODEL(recent));
  g_object_set(self->menu_button, "menu-model", gtk_builder_get_object(menus, "main_menu"), NULL);
  g_object_set(self->new_button, "menu-model", gtk_builder_get_object(menus, "new_menu"), NULL);
  self->context_menu = g_object_ref(G_MENU_MODEL(gtk_builder_get_object(menus, "context_menu")));
}

void hs_window_show_diagram(HsWindow *self) {
  if (!hs_page_get_diagram(self->page))
    return;
  g_settings_set_boolean(hs_settings(), "show-diagram", TRUE);
  gtk_widget_show(GTK_WIDGET(hs_page_get_diagram(self->page)));
}

static void enter(GtkWidget *widget) {
  if (!gtk_widget_grab_focus(widget))
    gtk_widget_child_focus(widget, GTK_DIR_TAB_FORWARD);
}

HS_ACTION(switch_view) {
  GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
  if (hs_page_get_diagram(self->page) && focus && gtk_widget_get_ancestor(focus, HS_TYPE_EDITOR)) {
    hs_window_show_diagram(self);
    enter(GTK_WIDGET(hs_page_get_diagram(self->page)));
  } else {
    enter(GTK_WIDGET(self->page));
  }
}

HS_ACTION(go_to_pane) {
  GtkWidget *pane = gtk_stack_get_child_by_name(self->panes, g_variant_get_string(parameter, NULL));
  if (!pane)
    return;
  hs_window_show_pane(self, pane);
  enter(pane);
}

HS_ACTION(show_shortcuts) {
  hs_commands_present(GTK_WINDOW(self));
}

static const char *const toggles[] = {"show-sidebar", "show-diagram", "show-panel"};

/* A setting's action cannot be disabled, so it is taken away. */
void hs_window_offer_toggle(HsWindow *self, const char *setting, gboolean offered) {
  if (!offered) {
    g_action_map_remove_action(G_ACTION_MAP(self), setting);
  } else if (!g_action_map_lookup_action(G_ACTION_MAP(self), setting)) {
    g_autoptr(GAction) toggle = g_settings_create_action(hs_settings(), setting);
    g_action_map_add_action(G_ACTION_MAP(self), toggle);
  }
}

/* GTK 4.8 can keep a window's actions after the window, and the settings would still call them. */
void hs_window_end_menus(HsWindow *self) {
  for (gsize i = 0; i < G_N_ELEMENTS(toggles); i++)
    g_action_map_remove_action(G_ACTION_MAP(self), toggles[i]);
  g_clear_object(&self->context_menu);
}

void hs_window_init_menus(HsWindow *self) {
  static const GActionEntry actions[] = {
      {.name = "switch-view", .activate = switch_view},
      {.name = "panel", .activate = go_to_pane, .parameter_type = "s"},
      {.name = "shortcuts", .activate = show_shortcuts},
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  for (gsize i = 0; i < G_N_ELEMENTS(toggles); i++)
    hs_window_offer_toggle(self, toggles[i], TRUE);
  hs_commands_share_editor_keys(GTK_WIDGET(self));
  build_menus(self);
}
