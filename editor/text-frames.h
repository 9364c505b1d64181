/* Keeps a text view from moving its scroll bars in the middle of a frame.
 *
 * GtkTextView measures changed lines, and makes any scroll that waited for them, in an idle. A
 * frame that follows an input event comes before that idle, and the view then does the work as it
 * is allocated or painted. By then the scroll bars' request for a new allocation is too late or is
 * lost, and GTK warns "Trying to snapshot … without a current allocation". */
#pragma once

#include <gtk/gtk.h>

/* From here on, the view does that work at the start of each frame. Call it once for each text view
 * that scrolls, before the view is mapped. */
void hs_text_view_measure_before_frames(GtkTextView *view);

/* GtkSourceView highlights lines as it paints them, and then measures them and makes any scroll
 * that is still waiting. That cannot be done sooner without parsing all the text above at once. So
 * call this at the end of the view's `snapshot`: it allocates the scroll bars, which are painted
 * next. */
void hs_text_view_place_sliders(GtkTextView *view);
