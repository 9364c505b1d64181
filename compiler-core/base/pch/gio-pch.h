/* Precompiled, to shorten the build. */
#include <gio/gio.h>
