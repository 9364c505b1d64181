#include "app/window/application.h"

#include <glib/gi18n-lib.h>
#include <signal.h>

#include "app/window/commands.h"
#include "app/window/examples.h"
#include "app/window/preferences.h"
#include "app/window/settings.h"
#include "app/window/widgets.h"
#include "app/window/window.h"

#define USAGE_STATUS 2

struct _HsApplication {
  AdwApplication parent_instance;
};

G_DEFINE_FINAL_TYPE(HsApplication, hs_application, ADW_TYPE_APPLICATION)

static void show_preferences(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                             gpointer self) {
  gtk_window_present(g_object_new(HS_TYPE_PREFERENCES, "transient-for",
                                  gtk_application_get_active_window(self), NULL));
}

static void show_about(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                       gpointer self) {
  AdwAboutWindow *about = ADW_ABOUT_WINDOW(adw_about_window_new());
  adw_about_window_set_application_name(about, "Honeysuckle");
  adw_about_window_set_application_icon(about, HS_APPLICATION_ID);
  adw_about_window_set_version(about, HS_VERSION);
  adw_about_window_set_developer_name(about, _("For the language designed by Ian East"));
  adw_about_window_set_comments(
      about, _("Design, verify and run concurrent systems that cannot deadlock.\n\n"
               "The Honeysuckle language, its design rules and its visual notation are the work of "
               "Ian East. This program is an independent implementation of them."));
  adw_about_window_add_credit_section(about, _("Language by"), (const char *[]){"Ian East", NULL});
  adw_about_window_set_translator_credits(about, _("translator-credits"));
  gtk_window_set_transient_for(GTK_WINDOW(about), gtk_application_get_active_window(self));
  gtk_window_set_destroy_with_parent(GTK_WINDOW(about), TRUE);
  gtk_window_present(GTK_WINDOW(about));
}

static void quit(G_GNUC_UNUSED GSimpleAction *action, G_GNUC_UNUSED GVariant *parameter,
                 gpointer self) {
  GtkWindow *window = gtk_application_get_active_window(self);
  if (window)
    gtk_window_close(window);
}

static void apply_style(HsApplication *self) {
  g_autofree char *style = g_settings_get_string(hs_settings(), "style");
  adw_style_manager_set_color_scheme(adw_application_get_style_manager(ADW_APPLICATION(self)),
                                     g_str_equal(style, "dark")    ? ADW_COLOR_SCHEME_FORCE_DARK
                                     : g_str_equal(style, "light") ? ADW_COLOR_SCHEME_FORCE_LIGHT
                                                                   : ADW_COLOR_SCHEME_DEFAULT);
}

/* With no compositor, what is transparent around a popover would be black. */
static void square_popovers(GdkDisplay *display) {
  g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(provider, HS_RESOURCES "/opaque.css");
  gtk_style_context_add_provider_for_display(display, GTK_STYLE_PROVIDER(provider),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void hs_application_startup(GApplication *application) {
  static const GActionEntry actions[] = {
      {.name = "preferences", .activate = show_preferences},
      {.name = "about", .activate = show_about},
      {.name = "quit", .activate = quit},
  };
  HsApplication *self = HS_APPLICATION(application);
  G_APPLICATION_CLASS(hs_application_parent_class)->startup(application);
  /* A program may end before it has read its input. */
  signal(SIGPIPE, SIG_IGN);
  gtk_source_init();
  if (!gdk_display_is_composited(gdk_display_get_default()))
    square_popovers(gdk_display_get_default());
  gtk_window_set_default_icon_name(HS_APPLICATION_ID);
  g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
  hs_commands_bind_keys(GTK_APPLICATION(self));
  HS_LISTEN(self, hs_settings(), "changed::style", apply_style);
  apply_style(self);
}

static void hs_application_shutdown(GApplication *application) {
  g_settings_sync();
  G_APPLICATION_CLASS(hs_application_parent_class)->shutdown(application);
}

static HsWindow *present_window(GApplication *application, gboolean restore) {
  GtkWindow *window = gtk_application_get_active_window(GTK_APPLICATION(application));
  if (!window) {
    window = GTK_WINDOW(hs_window_new(GTK_APPLICATION(application)));
    if (restore)
      hs_window_restore(HS_WINDOW(window));
  }
  gtk_window_present(window);
  return HS_WINDOW(window);
}

static void hs_application_activate(GApplication *application) {
  present_window(application, TRUE);
}

static gboolean read_line_number(const char *argument, guint *line) {
  guint64 number;
  if (argument[0] != '+' ||
      !g_ascii_string_to_unsigned(argument + 1, 10, 0, G_MAXUINT64, &number, NULL))
    return FALSE;
  *line = CLAMP(number, 1, G_MAXINT);
  return TRUE;
}

/* A +LINE goes with the file after it, or if it comes last, with the file before. */
static void open_arguments(HsWindow *window, GApplicationCommandLine *command,
                           const char *const *arguments, GFile *example) {
  g_autoptr(GFile) last = example ? g_object_ref(example) : NULL;
  guint line = 0;
  if (example)
    hs_window_open(window, example, 0);
  for (; arguments && *arguments; arguments++) {
    if (read_line_number(*arguments, &line))
      continue;
    g_clear_object(&last);
    last = g_application_command_line_create_file_for_arg(command, *arguments);
    hs_window_open(window, last, line);
    line = 0;
  }
  if (last && line > 0)
    hs_window_open(window, last, line);
}

static int hs_application_command_line(GApplication *application,
                                       GApplicationCommandLine *command) {
  GVariantDict *options = g_application_command_line_get_options_dict(command);
  g_autofree const char **arguments = NULL;
  const char *name = NULL;
  g_variant_dict_lookup(options, G_OPTION_REMAINING, "^a&ay", &arguments);
  g_variant_dict_lookup(options, "example", "&s", &name);
  g_autoptr(GError) error = NULL;
  g_autoptr(GFile) example = name ? hs_examples_unpack(name, &error) : NULL;
  if (error) {
    g_application_command_line_printerr(command, "honeysuckle: %s\n", error->message);
    return USAGE_STATUS;
  }
  open_arguments(present_window(application, !arguments && !example), command, arguments, example);
  return 0;
}

static int hs_application_handle_local_options(G_GNUC_UNUSED GApplication *application,
                                               GVariantDict *options) {
  if (!g_variant_dict_contains(options, "version"))
    return -1;
  g_print("honeysuckle %s\n", HS_VERSION);
  return 0;
}

HsApplication *hs_application_new(void) {
  HsApplication *self = g_object_new(HS_TYPE_APPLICATION, "application-id", HS_APPLICATION_ID,
                                     "flags", G_APPLICATION_HANDLES_COMMAND_LINE, NULL);
  g_application_set_resource_base_path(G_APPLICATION(self), HS_RESOURCES);
  return self;
}

static void hs_application_class_init(HsApplicationClass *klass) {
  GApplicationClass *application_class = G_APPLICATION_CLASS(klass);
  application_class->startup = hs_application_startup;
  application_class->shutdown = hs_application_shutdown;
  application_class->activate = hs_application_activate;
  application_class->command_line = hs_application_command_line;
  application_class->handle_local_options = hs_application_handle_local_options;
}

static void hs_application_init(HsApplication *self) {
  GApplication *application = G_APPLICATION(self);
  g_application_set_option_context_summary(
      application, _("Design, verify and run concurrent systems that cannot deadlock."));
  g_application_add_main_option(application, "example", 0, 0, G_OPTION_ARG_STRING,
                                _("Open a bundled example, such as bakery.hpl"), _("NAME"));
  g_application_add_main_option(application, "version", 0, 0, G_OPTION_ARG_NONE,
                                _("Show the version and exit"), NULL);
  g_application_add_main_option(application, G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY,
                                "", _("[[+LINE] FILE…]"));
}
