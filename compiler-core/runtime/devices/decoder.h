/* Turns standard input into UTF-8 with LF line ends, as base/encoding.c and base/source.c do for a
 * source file, but a line at a time, so that no line waits for the next.
 *
 * The encoding is therefore chosen from what has come so far. A byte order mark or UTF-16 shows by
 * the end of the first line. Otherwise the first line that is not ASCII decides between UTF-8 and
 * Windows-1252; if UTF-8, a later line that is not valid is read as Windows-1252 by itself. */
#pragma once

#include "compiler-core/runtime/values/text.h"

typedef enum {
  RT_CHARSET_UNKNOWN,
  RT_CHARSET_ASCII, /* So far. */
  RT_CHARSET_UTF8,
  RT_CHARSET_UTF16_LE,
  RT_CHARSET_UTF16_BE,
  RT_CHARSET_WINDOWS_1252,
} RtCharset;

/* It starts zeroed. */
typedef struct {
  RtCharset charset;
  RtBytes pending; /* What has come, and is not decoded yet. */
  bool after_cr;   /* An LF that comes next belongs to the last line end. */
} RtDecoder;

/* Takes the next bytes of the input, and adds to `text` at least each line that they complete. A
 * `length` of 0 means the end of the input. */
void rt_decode(RtDecoder *decoder, const char *bytes, size_t length, RtBytes *text);
