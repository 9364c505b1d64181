#include "tests/support/seed.h"

guint hs_test_setting(const char *name, guint usual) {
  const char *text = g_getenv(name);
  g_autoptr(GError) error = NULL;
  guint64 number = usual;
  if (text && !g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT32, &number, &error))
    g_error("%s: %s", name, error->message);
  return (guint)number;
}

guint hs_test_seed(guint usual) {
  guint seed = hs_test_setting("HS_SEED", usual);
  g_test_message("HS_SEED=%u", seed);
  return seed;
}

GRand *hs_test_random(guint usual) {
  return g_rand_new_with_seed(hs_test_seed(usual));
}
