#include "compiler-core/base/i18n.h"

#include <glib/gi18n-lib.h>
#include <locale.h>

void hs_locale_init(void) {
  static const char *const FOLDERS[] = {"../share/locale", "../po"};
  setlocale(LC_ALL, "");
  g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
  g_autofree char *beside = program ? g_path_get_dirname(program) : NULL;
  for (guint i = 0; beside && i < G_N_ELEMENTS(FOLDERS); i++) {
    g_autofree char *folder = g_canonicalize_filename(FOLDERS[i], beside);
    if (g_file_test(folder, G_FILE_TEST_IS_DIR)) {
      bindtextdomain(GETTEXT_PACKAGE, folder);
      break;
    }
  }
  bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
  textdomain(GETTEXT_PACKAGE);
}
