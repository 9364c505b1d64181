/* Bytes on disk to UTF-8 and back. Line ends pass through untouched, so that encoding what was
 * decoded gives the same bytes. */
#pragma once

#include <glib.h>

typedef enum {
  HS_CHARSET_UTF8,
  HS_CHARSET_UTF16_LE,
  HS_CHARSET_UTF16_BE,
  HS_CHARSET_WINDOWS_1252,
} HsCharset;

typedef struct {
  HsCharset charset;
  gboolean bom;
} HsEncoding;

#define HS_TEXT_ERROR (hs_text_error_quark())
GQuark hs_text_error_quark(void);

typedef enum {
  HS_TEXT_ERROR_BINARY,
  HS_TEXT_ERROR_TOO_LARGE,
  HS_TEXT_ERROR_UNREPRESENTABLE,
} HsTextError;

/* "UTF-8", "UTF-16LE", "UTF-16BE" or "Windows-1252". */
const char *hs_charset_name(HsCharset charset);

/* Fails for a text of more bytes than the limit. */
gboolean hs_text_check_size(gsize size, GError **error);

/* Returns a new UTF-8 string with no BOM and no NUL inside, or NULL for binary data or a file past
 * the size limit. What is neither UTF-8 nor UTF-16 is read as Windows-1252. */
char *hs_text_decode(GBytes *bytes, HsEncoding *encoding, gsize *length, GError **error);

/* Fails, naming the character and its line, when the charset cannot hold the text. */
GBytes *hs_text_encode(const char *text, gsize length, HsEncoding encoding, GError **error);

/* Reads and decodes a file, without reading past the size limit. Messages do not name the file. */
char *hs_text_read(const char *path, HsEncoding *encoding, gsize *length, GError **error);
