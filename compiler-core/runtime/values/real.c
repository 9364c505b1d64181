#include "compiler-core/runtime/values/real.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* The fewest digits that read back as the magnitude, and the power of ten of the first. */
static int shortest_digits(double magnitude, bool single, char digits[static 20], int *count) {
  char printed[40];
  for (int places = 0; places <= 16; places++) {
    snprintf(printed, sizeof printed, "%.*e", places, magnitude);
    if (single ? strtof(printed, NULL) == (float)magnitude : strtod(printed, NULL) == magnitude)
      break;
  }
  const char *at = printed;
  for (*count = 0; *at != 'e'; at++)
    if (*at >= '0' && *at <= '9')
      digits[(*count)++] = *at;
  digits[*count] = '\0';
  return (int)strtol(at + 1, NULL, 10);
}

void rt_spell_real(char text[static RT_REAL_ROOM], double real, bool single) {
  static const char zeros[] = "000000000000000000000";
  const char *sign = signbit(real) && !isnan(real) ? "-" : "";
  if (!isfinite(real)) {
    snprintf(text, RT_REAL_ROOM, "%s%s", sign, isnan(real) ? "NaN" : "Infinity");
    return;
  }
  char digits[20] = "";
  int count = 0, power = shortest_digits(*sign ? -real : real, single, digits, &count);
  if (power >= 21 || power < -6)
    snprintf(text, RT_REAL_ROOM, "%s%c.%se%d", sign, digits[0], count > 1 ? digits + 1 : "0",
             power);
  else if (power < 0)
    snprintf(text, RT_REAL_ROOM, "%s0.%.*s%s", sign, -power - 1, zeros, digits);
  else if (count <= power + 1)
    snprintf(text, RT_REAL_ROOM, "%s%s%.*s.0", sign, digits, power + 1 - count, zeros);
  else
    snprintf(text, RT_REAL_ROOM, "%s%.*s.%s", sign, power + 1, digits, digits + power + 1);
}
