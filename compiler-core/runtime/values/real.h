/* How a Real is written. The evaluator shares this with the run time, so that they agree. */
#pragma once

#include <stdbool.h>

enum { RT_REAL_ROOM = 64 };

/* The shortest text that reads back as `real`, with a decimal point whatever the locale. */
void rt_spell_real(char text[static RT_REAL_ROOM], double real, bool single);
