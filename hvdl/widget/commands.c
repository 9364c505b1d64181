/* One table gives the keys, the palette and the menus. */
#include "hvdl/widget/diagram-private.h"

static const HsDiagramCommand commands[] = {
    {"add-service", "a Insert", N_("Add a Service"), "hvdl-service"},
    {"add-component", "p", N_("Add a Specified Component"), "hvdl-specified"},
    {"depend", "d", N_("Add a Dependency"), "hvdl-depend"},
    {"rename", "F2", N_("Rename"), NULL},
    {"delete", "Delete", N_("Delete"), "user-trash"},
    {"interleaved", "i", N_("Interleaved"), "hvdl-interleaved"},
    {"together", "t", N_("Consumed Together"), "hvdl-together"},
    {"move-up", "<Alt>Up", N_("Move Up"), NULL},
    {"move-down", "<Alt>Down", N_("Move Down"), NULL},
    {"bunch", "b", N_("Group into a Bunch"), "hvdl-bunch"},
    {"alternate", "l", N_("Group into an Alternation"), "hvdl-alternate"},
    {"ungroup", "u", N_("Ungroup"), "hvdl-ungroup"},
    {"replicate", "r", N_("Replicate"), "hvdl-replicate"},
    {"make-component", "m", N_("Make a Component"), "hvdl-component"},
    {"sharing", NULL, N_("Sharing"), "hvdl-sharing"},
    {"sharing::plain", "1", N_("Not Declared Shared"), NULL},
    {"sharing::shared", "2", N_("Shared"), NULL},
    {"sharing::synchronized", "3", N_("Synchronized"), NULL},
    {"sharing::distributed", "4", N_("Distributed"), NULL},
    {"degree", "g", N_("Set the Degree"), NULL},
    {"role", NULL, N_("Interface"), "hvdl-interface"},
    {"role::internal", "5", N_("Internal"), NULL},
    {"role::provided", "6", N_("Provided to the Outside"), NULL},
    {"role::consumed", "7", N_("Consumed from the Outside"), NULL},
    {"accept-offer", "<Control>Return", N_("Draw the Legal Form Instead"), NULL},
    {"expand", "e", N_("Expand in Place"), NULL},
    {"collapse", "c", N_("Collapse to Its Interface"), NULL},
    {"enter", "<Alt>Right", N_("Enter the Component"), NULL},
    {"leave", "<Alt>Left BackSpace", N_("Leave the Component"), NULL},
    {"open", "Return KP_Enter", N_("Enter a Component, or Go to the Text"), NULL},
    {"reveal", "<Shift>Return", N_("Go to the Text"), NULL},
    {"breakpoint", "F9", N_("Breakpoint"), NULL},
    {"isolate", "x", N_("Isolate the Next Breach"), NULL},
    {"step-forward", "period", N_("Step Forward"), NULL},
    {"step-back", "comma", N_("Step Back"), NULL},
    {"dismiss", "Escape", N_("Cancel, or Select Nothing"), NULL},
    {"menu", "Menu <Shift>F10", N_("Context Menu"), NULL},
    {"select-all", "<Control>a", N_("Select All"), NULL},
    {"find", "<Control>f", N_("Find a Service"), NULL},
    {"zoom-in", "plus equal KP_Add <Control>plus <Control>equal", N_("Zoom In"), NULL},
    {"zoom-out", "minus KP_Subtract <Control>minus", N_("Zoom Out"), NULL},
    {"zoom-fit", "0 <Control>0", N_("Fit the Picture"), NULL},
    {"export", "<Control>e", N_("Export a Picture"), NULL},
    {"copy-image", "<Control>c", N_("Copy as Image"), NULL},
    {NULL, "Left Right Up Down", N_("Select the Next Element That Way"), NULL},
    {NULL, "Page_Up Page_Down", N_("Select Each Element in Turn"), NULL},
    {NULL, "<Control>Left <Control>Right", N_("Move Without Selecting"), NULL},
    {NULL, "space", N_("Add to the Selection, or Take from It"), NULL},
};

/* Names of actions, in groups. A choice stands for all that it offers. */
#define PALETTE                                                                                    \
  "add-service depend add-component|interleaved together|bunch alternate ungroup|"                 \
  "sharing role replicate make-component|delete"
#define CONTEXT_MENU                                                                               \
  "add-service add-component depend rename|interleaved together move-up move-down|"                \
  "bunch alternate ungroup sharing role replicate make-component|"                                 \
  "expand collapse enter leave|isolate breakpoint reveal|delete"
#define PANE_MENU "find select-all isolate|zoom-in zoom-out zoom-fit|export copy-image"

const HsDiagramCommand *hs_diagram_list_commands(guint *count) {
  *count = G_N_ELEMENTS(commands);
  return commands;
}

static const HsDiagramCommand *find_command(const char *action) {
  const HsDiagramCommand *command = commands;
  while (strcmp(command->action, action) != 0)
    command++;
  return command;
}

static char *first_key(const HsDiagramCommand *command) {
  return g_strndup(command->keys, strcspn(command->keys, " "));
}

static void append_item(GMenu *menu, const HsDiagramCommand *command) {
  g_autofree char *action = g_strconcat("diagram.", command->action, NULL);
  g_autofree char *key = first_key(command);
  g_autoptr(GMenuItem) item = g_menu_item_new(_(command->title), action);
  g_menu_item_set_attribute(item, "accel", "s", key);
  g_menu_append_item(menu, item);
}

/* A choice has no keys of its own. What it offers follows it in the table. */
static gboolean is_choice(const HsDiagramCommand *command) {
  return command->keys == NULL;
}

static GMenuModel *new_choices(const HsDiagramCommand *choice) {
  GMenu *menu = g_menu_new();
  for (const HsDiagramCommand *command = choice + 1;
       g_str_has_prefix(command->action, choice->action) || g_str_equal(command->action, "degree");
       command++)
    append_item(menu, command);
  return G_MENU_MODEL(menu);
}

/* With `actions`, those that are disabled are left out. */
static GMenuModel *new_menu(const char *plan, GActionGroup *actions) {
  GMenu *menu = g_menu_new();
  g_auto(GStrv) groups = g_strsplit(plan, "|", -1);
  for (char **group = groups; *group != NULL; group++) {
    g_autoptr(GMenu) section = g_menu_new();
    g_auto(GStrv) names = g_strsplit(*group, " ", -1);
    for (char **name = names; *name != NULL; name++) {
      const HsDiagramCommand *command = find_command(*name);
      if (actions != NULL && !g_action_group_get_action_enabled(actions, *name))
        continue;
      g_autoptr(GMenuModel) choices = is_choice(command) ? new_choices(command) : NULL;
      if (choices != NULL)
        g_menu_append_submenu(section, _(command->title), choices);
      else
        append_item(section, command);
    }
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
  }
  return G_MENU_MODEL(menu);
}

void hs_commands_show_menu(HsDiagram *self, HsPoint point) {
  gboolean selected = g_hash_table_size(self->selection) > 0;
  g_autoptr(GMenuModel) model =
      new_menu(selected ? CONTEXT_MENU : "add-service add-component|leave|" PANE_MENU,
               G_ACTION_GROUP(self->actions));
  gtk_widget_translate_coordinates(GTK_WIDGET(self->canvas), GTK_WIDGET(self), point.x, point.y,
                                   &point.x, &point.y);
  g_clear_pointer(&self->menu, gtk_widget_unparent);
  self->menu = gtk_popover_menu_new_from_model(model);
  g_object_set(self->menu, "has-arrow", FALSE, "halign", GTK_ALIGN_START, NULL);
  gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
  gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &(GdkRectangle){point.x, point.y, 1, 1});
  gtk_popover_popup(GTK_POPOVER(self->menu));
}

static char *new_tooltip(const HsDiagramCommand *command) {
  if (is_choice(command))
    return g_strdup(_(command->title));
  g_autofree char *key = first_key(command);
  guint value = 0;
  GdkModifierType modifiers = 0;
  gtk_accelerator_parse(key, &value, &modifiers);
  g_autofree char *label = gtk_accelerator_get_label(value, modifiers);
  return g_strdup_printf("%s (%s)", _(command->title), label);
}

static GtkWidget *new_tool(HsDiagram *self, const HsDiagramCommand *command) {
  GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self->actions), command->action);
  g_autofree char *icon = g_strconcat(command->icon, "-symbolic", NULL);
  g_autofree char *tooltip = new_tooltip(command);
  GtkWidget *tool;
  if (is_choice(command)) {
    g_autoptr(GMenuModel) choices = new_choices(command);
    tool =
        g_object_new(GTK_TYPE_MENU_BUTTON, "menu-model", choices, "direction", GTK_ARROW_UP, NULL);
    g_object_bind_property(action, "enabled", tool, "sensitive", G_BINDING_SYNC_CREATE);
  } else {
    g_autofree char *name = g_strconcat("diagram.", command->action, NULL);
    gboolean toggles = g_action_get_state_type(action) != NULL;
    tool =
        g_object_new(toggles ? GTK_TYPE_TOGGLE_BUTTON : GTK_TYPE_BUTTON, "action-name", name, NULL);
    g_signal_connect_swapped(tool, "clicked", G_CALLBACK(gtk_widget_grab_focus), self);
  }
  g_object_set(tool, "icon-name", icon, "has-frame", FALSE, "tooltip-text", tooltip,
               "focus-on-click", FALSE, NULL);
  gtk_accessible_update_property(GTK_ACCESSIBLE(tool), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 _(command->title), -1);
  return tool;
}

static void fill_palette(HsDiagram *self) {
  g_auto(GStrv) groups = g_strsplit(PALETTE, "|", -1);
  for (char **group = groups; *group != NULL; group++) {
    if (group != groups)
      gtk_box_append(self->palette, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    g_auto(GStrv) names = g_strsplit(*group, " ", -1);
    for (char **name = names; *name != NULL; name++)
      gtk_box_append(self->palette, new_tool(self, find_command(*name)));
  }
}

static void bind_keys(GtkShortcutController *controller, const HsDiagramCommand *command) {
  g_autofree char *detailed = g_strconcat("diagram.", command->action, NULL), *name = NULL;
  g_autoptr(GVariant) target = NULL;
  g_action_parse_detailed_name(detailed, &name, &target, NULL);
  g_autofree char *keys = g_strdelimit(g_strdup(command->keys), " ", '|');
  GtkShortcut *shortcut =
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), gtk_named_action_new(name));
  gtk_shortcut_set_arguments(shortcut, target);
  gtk_shortcut_controller_add_shortcut(controller, shortcut);
}

void hs_commands_init(HsDiagram *self) {
  GtkEventController *controller = gtk_shortcut_controller_new();
  for (guint i = 0; i < G_N_ELEMENTS(commands); i++) {
    if (commands[i].action != NULL && commands[i].keys != NULL)
      bind_keys(GTK_SHORTCUT_CONTROLLER(controller), &commands[i]);
  }
  gtk_widget_add_controller(GTK_WIDGET(self->canvas), controller);
  g_autoptr(GMenuModel) menu = new_menu(PANE_MENU, NULL);
  gtk_menu_button_set_menu_model(self->menu_button, menu);
  fill_palette(self);
}
