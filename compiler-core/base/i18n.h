#pragma once

/* Call this first in a program. It sets the user's locale, and finds the translations relative to
 * the executable, whether that is installed or in its build folder. */
void hs_locale_init(void);
