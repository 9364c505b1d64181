#include "compiler-core/base/encoding.h"

#include "compiler-core/base/limits.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <string.h>

G_DEFINE_QUARK(hs_text_error, hs_text_error)

static const struct {
  const char *name;
  const char *bom;
} CHARSETS[] = {
    [HS_CHARSET_UTF8] = {"UTF-8", "\xEF\xBB\xBF"},
    [HS_CHARSET_UTF16_LE] = {"UTF-16LE", "\xFF\xFE"},
    [HS_CHARSET_UTF16_BE] = {"UTF-16BE", "\xFE\xFF"},
    [HS_CHARSET_WINDOWS_1252] = {"Windows-1252", ""},
};

/* Windows-1252 from 0x80. Its five unassigned bytes stand for themselves, as they do on Windows;
 * iconv refuses them, and a file that holds one could then not be opened. */
static const gunichar WINDOWS_1252[32] = {
    0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x8D,   0x017D, 0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178,
};

const char *hs_charset_name(HsCharset charset) {
  return CHARSETS[charset].name;
}

static gunichar from_windows_1252(guchar byte) {
  return byte >= 0x80 && byte < 0xA0 ? WINDOWS_1252[byte - 0x80] : byte;
}

/* Without a BOM, UTF-16 shows in the zero halves of its spaces, line ends and ASCII letters. */
static HsEncoding detect(const char *data, gsize size) {
  for (HsCharset charset = HS_CHARSET_UTF8; charset <= HS_CHARSET_UTF16_BE; charset++) {
    gsize length = strlen(CHARSETS[charset].bom);
    if (size >= length && memcmp(data, CHARSETS[charset].bom, length) == 0)
      return (HsEncoding){charset, TRUE};
  }
  if (!memchr(data, 0, size))
    return (HsEncoding){HS_CHARSET_UTF8, FALSE};
  gsize zeros[2] = {0, 0};
  for (gsize i = 0; i < size; i++)
    zeros[i % 2] += data[i] == 0;
  if (MAX(zeros[0], zeros[1]) < size / 16)
    return (HsEncoding){HS_CHARSET_UTF8, FALSE};
  return (HsEncoding){zeros[0] > zeros[1] ? HS_CHARSET_UTF16_BE : HS_CHARSET_UTF16_LE, FALSE};
}

static char *decode_windows_1252(const char *data, gsize size, gsize *length) {
  GString *text = g_string_sized_new(size);
  for (gsize i = 0; i < size; i++)
    g_string_append_unichar(text, from_windows_1252(data[i]));
  *length = text->len;
  return g_string_free(text, FALSE);
}

static char *decode(const char *data, gsize size, HsEncoding *encoding, gsize *length) {
  gsize skip = encoding->bom ? strlen(CHARSETS[encoding->charset].bom) : 0;
  if (encoding->charset != HS_CHARSET_UTF8) {
    char *text = g_convert(data + skip, size - skip, "UTF-8", hs_charset_name(encoding->charset),
                           NULL, length, NULL);
    if (text)
      return text;
  } else if (g_utf8_validate_len(data + skip, size - skip, NULL)) {
    *length = size - skip;
    return g_strndup(data + skip, *length);
  }
  *encoding = (HsEncoding){HS_CHARSET_WINDOWS_1252, FALSE};
  return decode_windows_1252(data, size, length);
}

/* A stray control character is the lexer's to name; a NUL, or many of them, is not text. */
static gboolean is_binary(const char *text, gsize length) {
  gsize controls = 0;
  for (gsize i = 0; i < length; i++)
    controls += (guchar)text[i] < ' ' && !g_ascii_isspace(text[i]);
  return memchr(text, 0, length) || controls > 8 + length / 20;
}

gboolean hs_text_check_size(gsize size, GError **error) {
  if (size > HS_LIMIT_FILE_BYTES)
    g_set_error(error, HS_TEXT_ERROR, HS_TEXT_ERROR_TOO_LARGE,
                _("this file is larger than the limit of %d MiB"), HS_LIMIT_FILE_BYTES >> 20);
  return size <= HS_LIMIT_FILE_BYTES;
}

char *hs_text_decode(GBytes *bytes, HsEncoding *encoding, gsize *length, GError **error) {
  gsize size;
  const char *data = g_bytes_get_data(bytes, &size);
  if (!hs_text_check_size(size, error))
    return NULL;
  data = size > 0 ? data : "";
  *encoding = detect(data, size);
  g_autofree char *text = decode(data, size, encoding, length);
  if (is_binary(text, *length)) {
    g_set_error_literal(error, HS_TEXT_ERROR, HS_TEXT_ERROR_BINARY,
                        _("this file holds binary data, not text"));
    return NULL;
  }
  return g_steal_pointer(&text);
}

static int to_windows_1252(gunichar character) {
  if (character < 0x80 || (character >= 0xA0 && character <= 0xFF))
    return (int)character;
  for (guint i = 0; i < G_N_ELEMENTS(WINDOWS_1252); i++)
    if (WINDOWS_1252[i] == character)
      return 0x80 + (int)i;
  return -1;
}

static gboolean append_windows_1252(GString *bytes, const char *text, gsize length,
                                    GError **error) {
  guint line = 1;
  for (const char *at = text; at < text + length; at = g_utf8_next_char(at)) {
    int byte = to_windows_1252(g_utf8_get_char(at));
    if (byte < 0) {
      g_autofree char *character = g_utf8_substring(at, 0, 1);
      g_set_error(error, HS_TEXT_ERROR, HS_TEXT_ERROR_UNREPRESENTABLE,
                  _("Windows-1252 cannot hold “%s” on line %u; UTF-8 can"), character, line);
      return FALSE;
    }
    line += *at == '\n' || (*at == '\r' && (at + 1 == text + length || at[1] != '\n'));
    g_string_append_c(bytes, byte);
  }
  return TRUE;
}

GBytes *hs_text_encode(const char *text, gsize length, HsEncoding encoding, GError **error) {
  g_autoptr(GString) bytes = g_string_new(encoding.bom ? CHARSETS[encoding.charset].bom : "");
  if (encoding.charset == HS_CHARSET_UTF8) {
    g_string_append_len(bytes, text, length);
  } else if (encoding.charset == HS_CHARSET_WINDOWS_1252) {
    if (!append_windows_1252(bytes, text, length, error))
      return NULL;
  } else {
    gsize size;
    g_autofree char *wide =
        g_convert(text, length, hs_charset_name(encoding.charset), "UTF-8", NULL, &size, error);
    if (!wide)
      return NULL;
    g_string_append_len(bytes, wide, size);
  }
  return g_string_free_to_bytes(g_steal_pointer(&bytes));
}

static char *fail_to_read(int code, GError **error) {
  g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code),
                      code == EISDIR ? _("this is a folder, not a file") : g_strerror(code));
  return NULL;
}

char *hs_text_read(const char *path, HsEncoding *encoding, gsize *length, GError **error) {
  FILE *file = fopen(path, "rbe");
  if (!file)
    return fail_to_read(errno, error);
  GByteArray *read = g_byte_array_new();
  guint8 chunk[16384];
  gsize count;
  while (read->len <= HS_LIMIT_FILE_BYTES && (count = fread(chunk, 1, sizeof chunk, file)) > 0)
    g_byte_array_append(read, chunk, count);
  int code = ferror(file) ? errno : 0;
  fclose(file);
  g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(read);
  return code ? fail_to_read(code, error) : hs_text_decode(bytes, encoding, length, error);
}
