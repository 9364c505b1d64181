/* Precompiled, to shorten the build. */
#include <adwaita.h>
