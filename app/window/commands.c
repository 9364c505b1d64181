#include "app/window/commands.h"

#include <glib/gi18n-lib.h>

#include "editor/editor.h"
#include "hvdl/widget/diagram.h"

#define COLUMN_HEIGHT 10
#define MAX_KEYS_SHOWN 4

#define FILES N_("Files")
#define PROGRAM N_("Program")
#define NAVIGATION N_("Navigation")
#define VIEW N_("View")
#define GENERAL N_("General")

/* A command with no action has keys that some widget binds for itself. */
static const HsEditorCommand commands[] = {
    {"win.new-program", "<Control>n", FILES, N_("New Program"), TRUE},
    {"win.new-design", "<Control><Shift>n", FILES, N_("New Design"), TRUE},
    {"win.open", "<Control>o", FILES, N_("Open"), TRUE},
    {"win.save", "<Control>s", FILES, N_("Save"), TRUE},
    {"win.save-as", "<Control><Shift>s", FILES, N_("Save As"), TRUE},
    {"win.save-all", "<Control><Alt>s", FILES, N_("Save All"), TRUE},
    {"win.close-page", "<Control>w", FILES, N_("Close"), TRUE},
    {NULL, "<Control>Page_Down", FILES, N_("Next Tab"), TRUE},
    {NULL, "<Control>Page_Up", FILES, N_("Previous Tab"), TRUE},
    {"win.run", "F5", PROGRAM, N_("Run"), TRUE},
    {"win.trace", "<Shift>F5", PROGRAM, N_("Run with Tracing"), TRUE},
    {"win.stop", "<Control>F5", PROGRAM, N_("Stop"), TRUE},
    {"win.pause", "F7", PROGRAM, N_("Pause or Continue"), TRUE},
    {"win.step", "<Shift>F7", PROGRAM, N_("Step One Communication"), TRUE},
    {"win.step-command", "<Control>F7", PROGRAM, N_("Step One Command"), TRUE},
    {"win.find-deadlock", "<Control><Shift>F5", PROGRAM, N_("Find a Deadlock"), TRUE},
    {"win.step-back", "<Control><Shift>F7", PROGRAM, N_("Step Back"), TRUE},
    {"win.build", "<Control><Shift>b", PROGRAM, N_("Build Executable"), TRUE},
    {"win.generate", "<Control><Alt>g", PROGRAM, N_("Generate Implementation"), TRUE},
    {"win.format", "<Control><Alt>f", PROGRAM, N_("Format"), TRUE},
    {"win.next-problem", "F8", NAVIGATION, N_("Next Problem"), TRUE},
    {"win.fix-problem", "<Shift>F8", NAVIGATION, N_("Fix the Nearest Problem"), TRUE},
    {"win.switch-view", "F6", NAVIGATION, N_("Switch Between Text and Diagram"), TRUE},
    {"win.panel::problems", "<Control><Shift>m", NAVIGATION, N_("Problems"), TRUE},
    {"win.panel::output", "<Control><Shift>o", NAVIGATION, N_("Output"), TRUE},
    {"win.panel::evaluate", "<Control><Alt>e", NAVIGATION, N_("Evaluate"), TRUE},
    {"win.show-sidebar", "<Control>b", VIEW, N_("Sidebar"), TRUE},
    {"win.show-diagram", "F4", VIEW, N_("Diagram"), TRUE},
    {"win.show-panel", "<Control>j", VIEW, N_("Bottom Panel"), TRUE},
    {NULL, "F10", GENERAL, N_("Main Menu"), TRUE},
    {"app.preferences", "<Control>comma", GENERAL, N_("Preferences"), TRUE},
    {"win.shortcuts", "<Control>question", GENERAL, N_("Keyboard Shortcuts"), TRUE},
    {"app.quit", "<Control>q", GENERAL, N_("Quit"), TRUE},
};

void hs_commands_bind_keys(GtkApplication *application) {
  for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
    g_auto(GStrv) keys = g_strsplit(commands[i].keys, " ", -1);
    if (commands[i].action)
      gtk_application_set_accels_for_action(application, commands[i].action,
                                            (const char *const *)keys);
  }
}

static void share_keys(GtkShortcutController *controller, const HsEditorCommand *command) {
  g_autofree char *name = NULL;
  g_autoptr(GVariant) target = NULL;
  g_action_parse_detailed_name(command->action, &name, &target, NULL);
  g_auto(GStrv) keys = g_strsplit(command->keys, " ", -1);
  for (char **key = keys; *key; key++) {
    GtkShortcut *shortcut =
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(*key), gtk_named_action_new(name));
    gtk_shortcut_set_arguments(shortcut, target);
    gtk_shortcut_controller_add_shortcut(controller, shortcut);
  }
}

void hs_commands_share_editor_keys(GtkWidget *window) {
  GtkEventController *controller = gtk_shortcut_controller_new();
  guint count;
  const HsEditorCommand *editing = hs_editor_list_commands(&count);
  for (guint i = 0; i < count; i++)
    if (editing[i].everywhere && editing[i].keys)
      share_keys(GTK_SHORTCUT_CONTROLLER(controller), &editing[i]);
  gtk_widget_add_controller(window, controller);
}

static void append_property(GString *ui, const char *name, const char *value) {
  g_autofree char *escaped = g_markup_escape_text(value, -1);
  g_string_append_printf(ui, "<property name='%s'>%s</property>", name, escaped);
}

static void open_child(GString *ui, const char *class, const char *title) {
  g_string_append_printf(ui, "<child><object class='%s'>", class);
  append_property(ui, "title", title);
}

static void close_child(GString *ui) {
  g_string_append(ui, "</object></child>");
}

static void append_shortcut(GString *ui, const char *title, const char *keys) {
  g_auto(GStrv) all = g_strsplit(keys, " ", -1);
  g_autoptr(GString) shown = g_string_new(NULL);
  for (guint i = 0; all[i] && i < MAX_KEYS_SHOWN; i++)
    if (!strstr(all[i], "KP_"))
      g_string_append_printf(shown, i > 0 ? " %s" : "%s", all[i]);
  open_child(ui, "GtkShortcutsShortcut", _(title));
  append_property(ui, "accelerator", shown->str);
  close_child(ui);
}

static void append_group(GString *ui, const HsEditorCommand *list, guint count) {
  open_child(ui, "GtkShortcutsGroup", _(list->group));
  for (guint i = 0; i < count; i++)
    if (g_str_equal(list[i].group, list->group) && list[i].keys && *list[i].keys)
      append_shortcut(ui, list[i].title, list[i].keys);
  close_child(ui);
}

static void open_section(GString *ui, const char *title) {
  open_child(ui, "GtkShortcutsSection", title);
  append_property(ui, "section-name", title);
  append_property(ui, "max-height", G_STRINGIFY(COLUMN_HEIGHT));
}

static void append_section(GString *ui, const char *title, const HsEditorCommand *list,
                           guint count) {
  g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
  open_section(ui, title);
  for (guint i = 0; i < count; i++)
    if (g_hash_table_add(seen, (char *)list[i].group))
      append_group(ui, list + i, count - i);
  close_child(ui);
}

/* The diagram's table has no groups, so it is dealt into columns. */
static void append_diagram_section(GString *ui) {
  guint count, shown = 0;
  const HsDiagramCommand *list = hs_diagram_list_commands(&count);
  open_section(ui, _("Diagram"));
  open_child(ui, "GtkShortcutsGroup", "");
  for (guint i = 0; i < count; i++) {
    if (!list[i].keys)
      continue;
    if (shown > 0 && shown % COLUMN_HEIGHT == 0) {
      close_child(ui);
      open_child(ui, "GtkShortcutsGroup", "");
    }
    append_shortcut(ui, list[i].title, list[i].keys);
    shown++;
  }
  close_child(ui);
  close_child(ui);
}

/* GTK 4.8 can fill a shortcuts window only from a description. */
void hs_commands_present(GtkWindow *parent) {
  g_autoptr(GString) ui = g_string_new("<interface><object class='GtkShortcutsWindow' id='keys'>");
  guint count;
  const HsEditorCommand *editing = hs_editor_list_commands(&count);
  append_section(ui, _("Window"), commands, G_N_ELEMENTS(commands));
  append_section(ui, _("Text"), editing, count);
  append_diagram_section(ui);
  g_string_append(ui, "</object></interface>");
  g_autoptr(GtkBuilder) builder = gtk_builder_new_from_string(ui->str, -1);
  GObject *window = gtk_builder_get_object(builder, "keys");
  g_object_set(window, "transient-for", parent, "modal", TRUE, "destroy-with-parent", TRUE,
               "section-name", _("Window"), NULL);
  gtk_window_present(GTK_WINDOW(window));
}
