/* Strings. Each has one byte a character if it can, else four, so that indexing is immediate. */
#include "compiler-core/runtime/scheduler/scheduler.h"
#include "compiler-core/runtime/values/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { NARROW = 1, WIDE = 4, REPLACEMENT = 0xFFFD };

static unsigned width_of(HsWord string) {
  return HS_BLOCK(string)->tag;
}

static unsigned width_for(HsWord character) {
  return character > 0xFF ? WIDE : NARROW;
}

static HsWord string_new(HsWorker *w, HsWord length, unsigned width) {
  if (length > UINT32_MAX)
    hs_out_of_memory();
  HsWord string = hs_block(w, width, (length * width + 7) / 8, 0);
  HS_BLOCK(string)->length = length;
  return string;
}

static void put(HsWord string, HsWord index, unsigned character) {
  if (width_of(string) == NARROW)
    ((unsigned char *)HS_WORDS(string))[index] = character;
  else
    ((unsigned *)HS_WORDS(string))[index] = character;
}

static void copy(HsWord target, HsWord at, HsWord source, HsWord first, HsWord count) {
  unsigned width = width_of(target);
  if (width == width_of(source)) {
    memmove((char *)HS_WORDS(target) + at * width, (char *)HS_WORDS(source) + first * width,
            count * width);
    return;
  }
  for (HsWord i = 0; i < count; i++)
    put(target, at + i, HS_CHARACTER(source, first + i));
}

/* The string itself if it can be changed to that length and width, else a copy that can. */
static HsWord editable(HsWorker *w, HsWord string, HsWord length, unsigned width) {
  if (width < width_of(string))
    width = width_of(string);
  if (hs_is_unique(string) && width == width_of(string) && length <= UINT32_MAX &&
      sizeof(HsBlock) + length * width <= hs_size_bytes(HS_BLOCK(string)->room)) {
    HS_BLOCK(string)->length = length;
    return string;
  }
  HsWord result = string_new(w, length, width);
  copy(result, 0, string, 0, HS_LENGTH(string));
  return result;
}

static HsWord replacing(HsWorker *w, HsWord old, HsWord result) {
  if (result != old)
    hs_release(w, old);
  return result;
}

HsWord hs_string_slice(HsWorker *w, HsWord string, HsWord first, HsWord count) {
  HsWord slice = string_new(w, count, width_of(string));
  copy(slice, 0, string, first, count);
  return slice;
}

HsWord hs_string_join(HsWorker *w, HsWord string, HsWord more) {
  HsWord had = HS_LENGTH(string), added = HS_LENGTH(more);
  HsWord result = editable(w, string, had + added, width_of(more));
  copy(result, had, more, 0, added);
  return replacing(w, string, result);
}

HsWord hs_string_append(HsWorker *w, HsWord string, HsWord character) {
  HsWord had = HS_LENGTH(string);
  HsWord result = editable(w, string, had + 1, width_for(character));
  put(result, had, character);
  return replacing(w, string, result);
}

HsWord hs_string_set(HsWorker *w, HsWord string, HsWord index, HsWord character) {
  HsWord result = editable(w, string, HS_LENGTH(string), width_for(character));
  put(result, index, character);
  return replacing(w, string, result);
}

HsWord hs_string_replace(HsWorker *w, HsWord string, HsWord first, HsWord characters) {
  HsWord result = editable(w, string, HS_LENGTH(string), width_of(characters));
  copy(result, first, characters, 0, HS_LENGTH(characters));
  return replacing(w, string, result);
}

HsWord hs_string_of_character(HsWorker *w, HsWord character) {
  HsWord string = string_new(w, 1, width_for(character));
  put(string, 0, character);
  return string;
}

int hs_string_compare(HsWord a, HsWord b) {
  HsWord common = HS_LENGTH(a) < HS_LENGTH(b) ? HS_LENGTH(a) : HS_LENGTH(b);
  if (width_of(a) == NARROW && width_of(b) == NARROW) {
    int order = memcmp(HS_WORDS(a), HS_WORDS(b), common);
    if (order)
      return order;
  } else {
    for (HsWord i = 0; i < common; i++) {
      if (HS_CHARACTER(a, i) != HS_CHARACTER(b, i))
        return HS_CHARACTER(a, i) < HS_CHARACTER(b, i) ? -1 : 1;
    }
  }
  return (HS_LENGTH(a) > common) - (HS_LENGTH(b) > common);
}

/* Unicode's White_Space. */
static bool is_space(unsigned c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || c == 0x85 || c == 0xA0 || c == 0x1680 ||
         (c >= 0x2000 && c <= 0x200A) || c == 0x2028 || c == 0x2029 || c == 0x202F || c == 0x205F ||
         c == 0x3000;
}

int hs_number(HsWord string, long long *number) {
  HsWord at = 0, end = HS_LENGTH(string);
  while (at < end && is_space(HS_CHARACTER(string, at)))
    at++;
  while (at < end && is_space(HS_CHARACTER(string, end - 1)))
    end--;
  unsigned sign = at < end ? HS_CHARACTER(string, at) : 0;
  if (sign == '-' || sign == '+')
    at++;
  if (at == end)
    return false;
  long long value = 0;
  for (; at < end; at++) {
    long long digit = (long long)HS_CHARACTER(string, at) - '0';
    if (digit < 0 || digit > 9 || __builtin_mul_overflow(value, 10, &value) ||
        __builtin_add_overflow(value, sign == '-' ? -digit : digit, &value))
      return false;
  }
  *number = value;
  return true;
}

static char *reserve(HsBytes *bytes, size_t length) {
  if (bytes->count + length >= bytes->room) {
    bytes->room = (bytes->count + length) * 2 + 64;
    bytes->items = hs_resize(bytes->items, bytes->room);
  }
  return bytes->items + bytes->count;
}

void hs_bytes_add(HsBytes *bytes, const char *text, size_t length) {
  memcpy(reserve(bytes, length), text, length);
  bytes->count += length;
}

void hs_bytes_add_text(HsBytes *bytes, const char *text) {
  hs_bytes_add(bytes, text, strlen(text));
}

void hs_bytes_print(HsBytes *bytes, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  size_t length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  va_start(arguments, format);
  bytes->count += vsnprintf(reserve(bytes, length), length + 1, format, arguments);
  va_end(arguments);
}

static char *encode(char *out, unsigned character) {
  if (character < 0x80) {
    *out = (char)character;
    return out + 1;
  }
  if (character > 0x10FFFF || (character >= 0xD800 && character <= 0xDFFF))
    character = REPLACEMENT;
  unsigned more = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
  *out++ = (char)(0xFF80 >> more | character >> 6 * more);
  while (more--)
    *out++ = (char)(0x80 | (character >> 6 * more & 0x3F));
  return out;
}

void hs_bytes_add_character(HsBytes *bytes, unsigned character) {
  char *end = encode(reserve(bytes, 4), character);
  bytes->count = end - bytes->items;
}

void hs_bytes_add_string(HsBytes *bytes, HsWord string, HsWord first, HsWord count) {
  char *out = reserve(bytes, count * (width_of(string) == NARROW ? 2 : 4));
  for (HsWord i = first; i < first + count; i++)
    out = encode(out, HS_CHARACTER(string, i));
  bytes->count = out - bytes->items;
}

static unsigned decode(const unsigned char **text, const unsigned char *end) {
  static const unsigned least[] = {0, 0x80, 0x800, 0x10000};
  unsigned lead = *(*text)++;
  if (lead < 0x80)
    return lead;
  unsigned more = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3, character = lead & 0x3F >> more;
  if (lead < 0xC0 || lead > 0xF4 || end - *text < more)
    return REPLACEMENT;
  for (unsigned i = 0; i < more; i++) {
    if (((*text)[i] & 0xC0) != 0x80)
      return REPLACEMENT;
    character = character << 6 | ((*text)[i] & 0x3F);
  }
  if (character < least[more] || character > 0x10FFFF || (character >> 11) == (0xD800 >> 11))
    return REPLACEMENT;
  *text += more;
  return character;
}

HsWord hs_string_from_utf8(HsWorker *w, const char *text, size_t length) {
  const unsigned char *start = (const unsigned char *)text, *end = start + length;
  HsWord count = 0;
  unsigned all = 0;
  for (const unsigned char *at = start; at < end; count++)
    all |= decode(&at, end);
  HsWord string = string_new(w, count, width_for(all));
  for (HsWord i = 0; i < count; i++)
    put(string, i, decode(&start, end));
  return string;
}
