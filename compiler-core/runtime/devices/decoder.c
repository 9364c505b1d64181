#include "compiler-core/runtime/devices/decoder.h"

#include <string.h>

/* From 0x80, as in base/encoding.c. A test compares the two. */
static const unsigned short WINDOWS_1252[32] = {
    0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x8D,   0x017D, 0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178,
};

enum { HIGH_SURROGATES = 0xD800, LOW_SURROGATES = 0xDC00, SURROGATE_BITS = 10 };

static bool ends_line(unsigned character) {
  return character == '\n' || character == '\r';
}

static bool has_line_end(const char *bytes, size_t length) {
  return memchr(bytes, '\n', length) || memchr(bytes, '\r', length);
}

static unsigned unit_at(const char *bytes, RtCharset charset) {
  bool little = charset == RT_CHARSET_UTF16_LE;
  return (unsigned char)bytes[little] << 8 | (unsigned char)bytes[!little];
}

/* Without a mark, UTF-16 shows in its zero bytes. Other input may hold a NUL too, so unless they
 * are many, a line end has to be a unit of UTF-16, or the start of one. */
static RtCharset guess_charset(const char *bytes, size_t length) {
  size_t zeros[2] = {0, 0};
  for (size_t i = 0; i < length; i++)
    zeros[i % 2] += bytes[i] == 0;
  size_t most = zeros[zeros[0] <= zeros[1]];
  if (most == 0 || most < length / 16)
    return RT_CHARSET_ASCII;
  RtCharset wide = zeros[0] > zeros[1] ? RT_CHARSET_UTF16_BE : RT_CHARSET_UTF16_LE;
  if (most > 1 && most >= length / 4)
    return wide;
  for (size_t i = 0; i < length; i += 2)
    if (i + 1 < length ? ends_line(unit_at(bytes + i, wide))
                       : wide == RT_CHARSET_UTF16_LE && ends_line(bytes[i]))
      return wide;
  return length % 2 == 0 && !has_line_end(bytes, length) ? wide : RT_CHARSET_ASCII;
}

/* Returns the length of the byte order mark. */
static size_t choose_charset(RtDecoder *decoder) {
  static const char *const MARKS[] = {[RT_CHARSET_UTF8] = "\xEF\xBB\xBF",
                                      [RT_CHARSET_UTF16_LE] = "\xFF\xFE",
                                      [RT_CHARSET_UTF16_BE] = "\xFE\xFF"};
  for (RtCharset charset = RT_CHARSET_UTF8; charset <= RT_CHARSET_UTF16_BE; charset++) {
    size_t length = strlen(MARKS[charset]);
    if (decoder->pending.count >= length &&
        !memcmp(decoder->pending.items, MARKS[charset], length)) {
      decoder->charset = charset;
      return length;
    }
  }
  decoder->charset = guess_charset(decoder->pending.items, decoder->pending.count);
  return 0;
}

static void add_character(RtDecoder *decoder, unsigned character, RtBytes *text) {
  if (character != '\n' || !decoder->after_cr)
    rt_bytes_add_character(text, character == '\r' ? '\n' : character);
  decoder->after_cr = character == '\r';
}

/* The decoders return how far they have got in the pending bytes. */

static size_t decode_utf16(RtDecoder *decoder, size_t at, bool at_end, RtBytes *text) {
  const char *bytes = decoder->pending.items;
  size_t length = decoder->pending.count;
  for (; at + 2 <= length; at += 2) {
    unsigned unit = unit_at(bytes + at, decoder->charset);
    bool high = unit >> SURROGATE_BITS == HIGH_SURROGATES >> SURROGATE_BITS;
    if (high && at + 4 > length && !at_end)
      return at;
    unsigned next = high && at + 4 <= length ? unit_at(bytes + at + 2, decoder->charset) : 0;
    if (next >> SURROGATE_BITS == LOW_SURROGATES >> SURROGATE_BITS) {
      unit = 0x10000 + ((unit - HIGH_SURROGATES) << SURROGATE_BITS) + next - LOW_SURROGATES;
      at += 2;
    } else if (high || unit >> SURROGATE_BITS == LOW_SURROGATES >> SURROGATE_BITS) {
      unit = 0xFFFD;
    }
    add_character(decoder, unit, text);
  }
  if (at_end && at < length)
    add_character(decoder, 0xFFFD, text);
  return at_end ? length : at;
}

static void add_line(RtDecoder *decoder, const char *line, size_t length, bool ascii,
                     RtBytes *text) {
  bool as_it_is =
      ascii || (decoder->charset != RT_CHARSET_WINDOWS_1252 && rt_is_utf8(line, length));
  if (!ascii && decoder->charset == RT_CHARSET_ASCII)
    decoder->charset = as_it_is ? RT_CHARSET_UTF8 : RT_CHARSET_WINDOWS_1252;
  if (as_it_is)
    rt_bytes_add(text, line, length);
  for (size_t i = 0; !as_it_is && i < length; i++) {
    unsigned char byte = line[i];
    rt_bytes_add_character(text, byte >= 0x80 && byte < 0xA0 ? WINDOWS_1252[byte - 0x80] : byte);
  }
  decoder->after_cr &= length == 0;
}

static size_t decode_lines(RtDecoder *decoder, size_t start, bool at_end, RtBytes *text) {
  const char *bytes = decoder->pending.items;
  size_t length = decoder->pending.count;
  bool ascii = true;
  for (size_t at = start; at < length; at++) {
    ascii &= (unsigned char)bytes[at] < 0x80;
    if (ends_line(bytes[at])) {
      add_line(decoder, bytes + start, at - start, ascii, text);
      add_character(decoder, bytes[at], text);
      start = at + 1;
      ascii = true;
    }
  }
  if (at_end)
    add_line(decoder, bytes + start, length - start, ascii, text);
  return at_end ? length : start;
}

static bool is_utf16(const RtDecoder *decoder) {
  return decoder->charset == RT_CHARSET_UTF16_LE || decoder->charset == RT_CHARSET_UTF16_BE;
}

void rt_decode(RtDecoder *decoder, const char *bytes, size_t length, RtBytes *text) {
  RtBytes *pending = &decoder->pending;
  bool at_end = length == 0;
  rt_bytes_add(pending, bytes, length);
  if (!at_end && !is_utf16(decoder) && !has_line_end(bytes, length))
    return;
  size_t done = decoder->charset == RT_CHARSET_UNKNOWN ? choose_charset(decoder) : 0;
  done = (is_utf16(decoder) ? decode_utf16 : decode_lines)(decoder, done, at_end, text);
  pending->count -= done;
  memmove(pending->items, pending->items + done, pending->count);
}
