/* One table of commands gives the actions, the keys, the menus and the list of shortcuts. */
#include "editor/editor-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static void undo(HsEditor *self) {
  hs_view_step_history(self->view, TRUE);
}

static void redo(HsEditor *self) {
  hs_view_step_history(self->view, FALSE);
}

static void cut(HsEditor *self) {
  g_signal_emit_by_name(self->view, "cut-clipboard");
}

static void copy(HsEditor *self) {
  g_signal_emit_by_name(self->view, "copy-clipboard");
}

static void paste(HsEditor *self) {
  g_signal_emit_by_name(self->view, "paste-clipboard");
}

static void paste_unchanged(HsEditor *self) {
  hs_view_paste(self->view, gtk_widget_get_clipboard(GTK_WIDGET(self)), TRUE);
}

static void find(HsEditor *self) {
  hs_search_bar_open(self->search_bar, FALSE);
}

static void replace(HsEditor *self) {
  hs_search_bar_open(self->search_bar, TRUE);
}

static void find_next(HsEditor *self) {
  hs_search_bar_step(self->search_bar, TRUE);
}

static void find_previous(HsEditor *self) {
  hs_search_bar_step(self->search_bar, FALSE);
}

/* The answer is LINE or LINE:COLUMN. */
static gboolean on_line_given(HsEditor *self, const char *answer) {
  g_auto(GStrv) parts = g_strsplit(answer, ":", 2);
  guint64 numbers[] = {0, 1};
  for (guint i = 0; parts[i]; i++)
    if (!g_ascii_string_to_unsigned(g_strstrip(parts[i]), 10, 1, G_MAXUINT, &numbers[i], NULL))
      return FALSE;
  if (numbers[0] > 0)
    hs_editor_go_to_line(self, numbers[0], numbers[1]);
  return numbers[0] > 0;
}

static void go_to_line(HsEditor *self) {
  hs_prompt_ask(self, _("Line, or line:column"), _("Go"), on_line_given);
}

static gboolean on_title_given(HsEditor *self, const char *title) {
  hs_cursor_add_fold(hs_view_begin(self->view), title);
  hs_view_end(self->view, TRUE);
  return TRUE;
}

static void add_fold(HsEditor *self) {
  hs_prompt_ask(self, _("Title of the fold"), _("Add"), on_title_given);
}

static guint caret_line(HsEditor *self) {
  return hs_document_line_at(self->view->document, hs_editor_get_caret(self));
}

static gboolean is_on_fold_mark(HsEditor *self) {
  return hs_outline_is_marked(&self->view->document->lines, caret_line(self));
}

static void go_to_definition(HsEditor *self) {
  if (is_on_fold_mark(self))
    hs_view_run(self->view, hs_cursor_enter_fold);
  else
    g_signal_emit_by_name(self, "go-to-definition", hs_editor_get_caret(self));
}

static void find_uses(HsEditor *self) {
  g_signal_emit_by_name(self, "find-uses", hs_editor_get_caret(self));
}

static void rename_here(HsEditor *self) {
  if (is_on_fold_mark(self))
    hs_view_run(self->view, hs_cursor_select_title);
  else
    g_signal_emit_by_name(self, "rename", hs_editor_get_caret(self));
}

static void complete(HsEditor *self) {
  hs_completion_request(self->completion);
}

static void show_symbols(HsEditor *self) {
  hs_fold_bar_show_symbols(self->fold_bar);
}

static void toggle_breakpoint(HsEditor *self) {
  hs_document_toggle_breakpoint(self->view->document, caret_line(self));
}

static const char *type_no_break_space(HsCursor *cursor) {
  hs_cursor_type(cursor, "\u00A0", FALSE);
  return NULL;
}

typedef struct {
  HsEditorCommand about;
  HsCursorCommand on_cursor;
  void (*on_editor)(HsEditor *self);
} Command;

#define EDITING N_("Editing")
#define LINES N_("Lines")
#define FOLDS N_("Folds")
#define FINDING N_("Finding")
#define NAMES N_("Names")
#define CURSOR(name, keys, group, title, run)                                                      \
  { {"editor." name, keys, group, title, FALSE}, run, NULL }
#define EDITOR(name, keys, group, title, run)                                                      \
  { {"editor." name, keys, group, title, FALSE}, NULL, run }
#define SHARED(name, keys, group, title, run)                                                      \
  { {"editor." name, keys, group, title, TRUE}, NULL, run }

static const Command COMMANDS[] = {
    SHARED("undo", "<Control>z", EDITING, N_("Undo"), undo),
    SHARED("redo", "<Control><Shift>z <Control>y", EDITING, N_("Redo"), redo),
    EDITOR("cut", "<Control>x", EDITING, N_("Cut"), cut),
    EDITOR("copy", "<Control>c", EDITING, N_("Copy"), copy),
    EDITOR("paste", "<Control>v", EDITING, N_("Paste"), paste),
    EDITOR("paste-unchanged", "<Control><Shift>v", EDITING, N_("Paste With Its Own Inset"),
           paste_unchanged),
    EDITOR("symbols", "<Control>period", EDITING, N_("Insert Symbol"), show_symbols),
    CURSOR("no-break-space", "<Control><Shift>space", EDITING, N_("Insert No-Break Space"),
           type_no_break_space),
    CURSOR("indent", "Tab", LINES, N_("Indent"), hs_cursor_indent),
    CURSOR("outdent", "<Shift>Tab", LINES, N_("Outdent"), hs_cursor_outdent),
    CURSOR("move-up", "<Alt>Up", LINES, N_("Move Up"), hs_cursor_move_up),
    CURSOR("move-down", "<Alt>Down", LINES, N_("Move Down"), hs_cursor_move_down),
    CURSOR("duplicate", "<Control>d", LINES, N_("Duplicate"), hs_cursor_duplicate),
    CURSOR("delete-lines", "<Control><Shift>d", LINES, N_("Delete Line"), hs_cursor_delete_lines),
    EDITOR("toggle-breakpoint", "F9", LINES, N_("Set or Clear Breakpoint"), toggle_breakpoint),
    CURSOR("toggle-comment", "<Control>slash <Control>KP_Divide", FOLDS, N_("Toggle Comment"),
           hs_cursor_toggle_comment),
    EDITOR("add-fold", "<Control>k", FOLDS, N_("Add Fold…"), add_fold),
    CURSOR("remove-fold", "<Control><Shift>k", FOLDS, N_("Remove Fold"), hs_cursor_remove_fold),
    CURSOR("edit-title", "", FOLDS, N_("Edit Title"), hs_cursor_select_title),
    CURSOR("open-fold", "<Alt>Right", FOLDS, N_("Open Fold"), hs_cursor_open_fold),
    CURSOR("close-fold", "<Alt>Left", FOLDS, N_("Close Fold"), hs_cursor_close_fold),
    CURSOR("toggle-fold", "<Control>Return", FOLDS, N_("Open or Close Fold"),
           hs_cursor_toggle_fold),
    CURSOR("enter-fold", "<Alt>Return", FOLDS, N_("Enter Fold"), hs_cursor_enter_fold),
    CURSOR("exit-fold", "<Alt>BackSpace", FOLDS, N_("Exit Fold"), hs_cursor_exit_fold),
    CURSOR("open-level", "<Alt>Page_Down", FOLDS, N_("Open One Level"), hs_cursor_open_level),
    CURSOR("close-level", "<Alt>Page_Up", FOLDS, N_("Close One Level"), hs_cursor_close_level),
    CURSOR("open-all", "<Alt>End", FOLDS, N_("Open All Folds"), hs_cursor_open_all),
    CURSOR("close-all", "<Alt>Home", FOLDS, N_("Close All Folds"), hs_cursor_close_all),
    SHARED("find", "<Control>f", FINDING, N_("Find…"), find),
    SHARED("replace", "<Control>h", FINDING, N_("Replace…"), replace),
    SHARED("find-next", "<Control>g F3", FINDING, N_("Find Next"), find_next),
    SHARED("find-previous", "<Control><Shift>g <Shift>F3", FINDING, N_("Find Previous"),
           find_previous),
    SHARED("go-to-line", "<Control>i <Control>l", FINDING, N_("Go to Line…"), go_to_line),
    EDITOR("complete", "<Control>space", NAMES, N_("Complete"), complete),
    EDITOR("describe", "<Control>e", NAMES, N_("Describe"), hs_hover_show_at_caret),
    EDITOR("go-to-definition", "F12", NAMES, N_("Go to Definition"), go_to_definition),
    EDITOR("find-uses", "<Shift>F12", NAMES, N_("Find Uses"), find_uses),
    EDITOR("rename", "F2", NAMES, N_("Rename…"), rename_here),
};

const HsEditorCommand *hs_editor_list_commands(guint *count) {
  static HsEditorCommand list[G_N_ELEMENTS(COMMANDS)];
  *count = G_N_ELEMENTS(COMMANDS);
  for (guint i = 0; i < *count; i++)
    list[i] = COMMANDS[i].about;
  return list;
}

static const char *name_of(const Command *command) {
  return command->about.action + strlen("editor.");
}

static const Command *find_command(const char *name) {
  const Command *command = COMMANDS;
  while (!g_str_equal(name_of(command), name))
    command++;
  return command;
}

static void run(HsEditor *self, const Command *command) {
  hs_completion_cancel(self->completion);
  if (command->on_cursor) {
    gtk_widget_grab_focus(GTK_WIDGET(self));
    hs_view_run(self->view, command->on_cursor);
  } else {
    command->on_editor(self);
  }
}

static void on_activate(GAction *action, G_GNUC_UNUSED GVariant *parameter, HsEditor *self) {
  run(self, find_command(g_action_get_name(action)));
}

/* Keys are captured, to come before the text view's own. Only those for finding also work in the
 * bars, whose entries have their own undo and clipboard. */
static gboolean on_key(GtkWidget *widget, G_GNUC_UNUSED GVariant *arguments, gpointer data) {
  HsEditor *self = HS_EDITOR(widget);
  const Command *command = data;
  if (!gtk_widget_is_focus(GTK_WIDGET(self->view)) && !g_str_equal(command->about.group, FINDING))
    return FALSE;
  run(self, command);
  return TRUE;
}

static gboolean on_escape(GtkWidget *widget, G_GNUC_UNUSED GVariant *arguments,
                          G_GNUC_UNUSED gpointer data) {
  return hs_search_bar_close(HS_EDITOR(widget)->search_bar);
}

static void bind_key(GtkEventController *controller, const char *key, GtkShortcutFunc callback,
                     gconstpointer data) {
  gtk_shortcut_controller_add_shortcut(
      GTK_SHORTCUT_CONTROLLER(controller),
      gtk_shortcut_new(gtk_shortcut_trigger_parse_string(key),
                       gtk_callback_action_new(callback, (gpointer)data, NULL)));
}

static void enable(HsEditor *self, const char *name, gboolean enabled) {
  GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self->actions), name);
  g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

static void update_actions(HsEditor *self) {
  enable(self, "undo", hs_document_can_undo(self->view->document));
  enable(self, "redo", hs_document_can_redo(self->view->document));
  enable(self, "exit-fold", self->view->projection->entered->len > 1);
}

void hs_editor_init_commands(HsEditor *self) {
  GtkEventController *early = gtk_shortcut_controller_new(), *late = gtk_shortcut_controller_new();
  self->actions = g_simple_action_group_new();
  for (const Command *command = COMMANDS; command < COMMANDS + G_N_ELEMENTS(COMMANDS); command++) {
    g_autoptr(GSimpleAction) action = g_simple_action_new(name_of(command), NULL);
    g_signal_connect_object(action, "activate", G_CALLBACK(on_activate), self, 0);
    g_action_map_add_action(G_ACTION_MAP(self->actions), G_ACTION(action));
    g_auto(GStrv) keys = g_strsplit(command->about.keys, " ", -1);
    /* Tab goes the way of typing, since it may belong to an input method or to completion. */
    for (char **key = keys; *key && command->on_cursor != hs_cursor_indent; key++)
      bind_key(early, *key, on_key, command);
  }
  bind_key(late, "Escape", on_escape, NULL);
  gtk_event_controller_set_propagation_phase(early, GTK_PHASE_CAPTURE);
  gtk_widget_add_controller(GTK_WIDGET(self), early);
  gtk_widget_add_controller(GTK_WIDGET(self), late);
  gtk_widget_insert_action_group(GTK_WIDGET(self), "editor", G_ACTION_GROUP(self->actions));
  g_signal_connect_object(self->view->document, "state-changed", G_CALLBACK(update_actions), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(self->view, "projected", G_CALLBACK(update_actions), self,
                          G_CONNECT_SWAPPED);
  update_actions(self);
}

/* Menus. */

static void append_item(GMenu *menu, const Command *command) {
  g_autoptr(GMenuItem) item = g_menu_item_new(_(command->about.title), command->about.action);
  g_autofree char *key = g_strndup(command->about.keys, strcspn(command->about.keys, " "));
  if (*key)
    g_menu_item_set_attribute(item, "accel", "s", key);
  g_menu_append_item(menu, item);
}

/* `layout` names commands, with a space between them and a bar between sections. */
static GMenuModel *new_menu(const char *layout) {
  GMenu *menu = g_menu_new();
  g_auto(GStrv) sections = g_strsplit(layout, "|", -1);
  for (char **names = sections; *names; names++) {
    g_autoptr(GMenu) section = g_menu_new();
    g_auto(GStrv) items = g_strsplit(*names, " ", -1);
    for (char **name = items; *name; name++)
      append_item(section, find_command(*name));
    g_menu_append_section(menu, NULL, G_MENU_MODEL(section));
  }
  return G_MENU_MODEL(menu);
}

static void append_submenu(GMenuModel *menu, const char *title, GMenuModel *owned) {
  g_autoptr(GMenuModel) submenu = owned;
  g_menu_append_submenu(G_MENU(menu), title, submenu);
}

#define LINE_MENU "indent outdent move-up move-down duplicate delete-lines|toggle-breakpoint"
#define NAME_MENU "go-to-definition find-uses rename"

GMenuModel *hs_editor_new_edit_menu(void) {
  GMenuModel *menu = new_menu("undo redo|cut copy paste paste-unchanged|find replace go-to-line"
                              "|symbols no-break-space");
  append_submenu(menu, _(LINES), new_menu(LINE_MENU));
  append_submenu(menu, _(NAMES), new_menu("complete describe|" NAME_MENU));
  return menu;
}

GMenuModel *hs_editor_new_fold_menu(void) {
  return new_menu("toggle-comment|add-fold remove-fold edit-title|open-fold close-fold enter-fold "
                  "exit-fold|open-all close-all");
}

GMenuModel *hs_editor_new_context_menu(void) {
  GMenuModel *menu = new_menu(NAME_MENU);
  append_submenu(menu, _(FOLDS), hs_editor_new_fold_menu());
  append_submenu(menu, _(LINES), new_menu(LINE_MENU));
  return menu;
}
