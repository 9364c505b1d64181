#include "compiler-core/languages/registry.h"

#include "compiler-core/languages/honeysuckle/honeysuckle.h"

static const HsLanguage *const BUILT_IN[] = {&hs_honeysuckle};

static GSList *registered;

const HsLanguage *hs_language_at(guint index) {
  guint count = G_N_ELEMENTS(BUILT_IN);
  return index < count ? BUILT_IN[index] : g_slist_nth_data(registered, index - count);
}

const HsLanguage *hs_language_for_path(const char *path) {
  for (guint i = 0; path && hs_language_at(i); i++)
    for (const char *const *suffix = hs_language_at(i)->suffixes; *suffix; suffix++)
      if (g_str_has_suffix(path, *suffix))
        return hs_language_at(i);
  return &hs_honeysuckle;
}

void hs_language_register(const HsLanguage *language) {
  registered = g_slist_append(registered, (gpointer)language);
}
