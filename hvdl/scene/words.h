/* The diagram's lettering. Text is never hinted, so it has one width at every zoom. */
#pragma once

#include <pango/pangocairo.h>

#define HS_LABEL_SIZE 13.0
#define HS_CAPTION_SIZE 11.0
#define HS_MARK_SIZE 10.0

/* The height of the room that a line of text needs, as a multiple of its size. */
#define HS_LINE_HEIGHT 1.2

/* The sum of the characters' own widths. It is quick, and may be called on any thread. */
double hs_words_width(const char *text, double size);

/* Draws text centred on (x, y) in the current colour, made smaller and then shortened if it is
 * wider than `room`. */
void hs_words_paint(cairo_t *cr, const char *text, double size, double x, double y, double room);
