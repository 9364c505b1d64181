#include "app/window/application.h"
#include "compiler-core/text/locale.h"

int main(int argc, char **argv) {
  hs_locale_init();
  g_set_prgname("honeysuckle");
  g_set_application_name("Honeysuckle");
  g_autoptr(HsApplication) application = hs_application_new();
  return g_application_run(G_APPLICATION(application), argc, argv);
}
