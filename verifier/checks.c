/* Nothing else may stand in this file: see checks.h. */
#include "verifier/checks.h"

gboolean hs_check_is_on(HsProofCheck check G_GNUC_UNUSED) {
  return TRUE;
}
