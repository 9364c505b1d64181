#include "app/window/application.h"
#include "compiler-core/base/i18n.h"
#include "compiler-core/base/path.h"
#include "compiler-core/base/replace.h"

/* With no graphics device GTK would draw through OpenGL in software, where even the blinking of the
 * caret takes a whole core. */
static void choose_renderer(void) {
  static const char *const devices[] = {"/dev/dri", "/dev/nvidiactl", "/dev/dxg"};
  for (gsize i = 0; i < G_N_ELEMENTS(devices); i++)
    if (g_file_test(devices[i], G_FILE_TEST_EXISTS))
      return;
  g_setenv("GSK_RENDERER", "cairo", FALSE);
}

int main(int argc, char **argv) {
  hs_path_ignore_relative_bases();
  hs_survive_file_size_limit();
  choose_renderer();
  hs_locale_init();
  g_set_prgname("honeysuckle");
  g_set_application_name("Honeysuckle");
  g_autoptr(HsApplication) application = hs_application_new();
  return g_application_run(G_APPLICATION(application), argc, argv);
}
