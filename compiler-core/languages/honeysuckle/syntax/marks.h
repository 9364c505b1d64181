/* What base/fold.h is told about Honeysuckle's lines. */
#pragma once

/* Starts a comment that runs to the end of its line. */
#define HS_COMMENT "//"
/* What starts a line that may stand left of its fold: a feedback mark, or a comment. */
#define HS_UNBOUND "-/"
