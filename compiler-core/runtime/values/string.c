/* Strings. Each has one byte a character if it can, else four, so that indexing is immediate. */
#include "compiler-core/runtime/scheduler/scheduler.h"
#include "compiler-core/runtime/values/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { NARROW = 1, WIDE = 4, REPLACEMENT = 0xFFFD };

static unsigned width_of(RtWord string) {
  return RT_BLOCK(string)->tag;
}

static unsigned width_for(RtWord character) {
  return character > 0xFF ? WIDE : NARROW;
}

static RtWord string_new(RtWorker *w, RtWord length, unsigned width) {
  if (length > UINT32_MAX)
    rt_out_of_memory();
  RtWord string = rt_block(w, width, (length * width + 7) / 8, 0);
  RT_BLOCK(string)->length = length;
  return string;
}

static void put(RtWord string, RtWord index, unsigned character) {
  if (width_of(string) == NARROW)
    ((unsigned char *)RT_WORDS(string))[index] = character;
  else
    ((unsigned *)RT_WORDS(string))[index] = character;
}

static void copy(RtWord target, RtWord at, RtWord source, RtWord first, RtWord count) {
  unsigned width = width_of(target);
  if (width == width_of(source)) {
    memmove((char *)RT_WORDS(target) + at * width, (char *)RT_WORDS(source) + first * width,
            count * width);
    return;
  }
  for (RtWord i = 0; i < count; i++)
    put(target, at + i, RT_CHARACTER(source, first + i));
}

/* The string itself if it can be changed to that length and width, else a copy that can. */
static RtWord editable(RtWorker *w, RtWord string, RtWord length, unsigned width) {
  if (width < width_of(string))
    width = width_of(string);
  if (rt_is_unique(string) && width == width_of(string) && length <= UINT32_MAX &&
      sizeof(RtBlock) + length * width <= rt_size_bytes(RT_BLOCK(string)->size_class)) {
    RT_BLOCK(string)->length = length;
    return string;
  }
  RtWord result = string_new(w, length, width);
  copy(result, 0, string, 0, RT_LENGTH(string));
  return result;
}

static RtWord replacing(RtWorker *w, RtWord old, RtWord result) {
  if (result != old)
    rt_release(w, old);
  return result;
}

RtWord rt_string_slice(RtWorker *w, RtWord string, RtWord first, RtWord count) {
  RtWord slice = string_new(w, count, width_of(string));
  copy(slice, 0, string, first, count);
  return slice;
}

RtWord rt_string_join(RtWorker *w, RtWord string, RtWord more) {
  RtWord had = RT_LENGTH(string), added = RT_LENGTH(more);
  RtWord result = editable(w, string, had + added, width_of(more));
  copy(result, had, more, 0, added);
  return replacing(w, string, result);
}

RtWord rt_string_append(RtWorker *w, RtWord string, RtWord character) {
  RtWord had = RT_LENGTH(string);
  RtWord result = editable(w, string, had + 1, width_for(character));
  put(result, had, character);
  return replacing(w, string, result);
}

RtWord rt_string_set(RtWorker *w, RtWord string, RtWord index, RtWord character) {
  RtWord result = editable(w, string, RT_LENGTH(string), width_for(character));
  put(result, index, character);
  return replacing(w, string, result);
}

RtWord rt_string_replace(RtWorker *w, RtWord string, RtWord first, RtWord characters) {
  RtWord result = editable(w, string, RT_LENGTH(string), width_of(characters));
  copy(result, first, characters, 0, RT_LENGTH(characters));
  return replacing(w, string, result);
}

RtWord rt_string_of_character(RtWorker *w, RtWord character) {
  RtWord string = string_new(w, 1, width_for(character));
  put(string, 0, character);
  return string;
}

int rt_string_compare(RtWord a, RtWord b) {
  RtWord common = RT_LENGTH(a) < RT_LENGTH(b) ? RT_LENGTH(a) : RT_LENGTH(b);
  if (width_of(a) == NARROW && width_of(b) == NARROW) {
    int order = memcmp(RT_WORDS(a), RT_WORDS(b), common);
    if (order)
      return order;
  } else {
    for (RtWord i = 0; i < common; i++) {
      if (RT_CHARACTER(a, i) != RT_CHARACTER(b, i))
        return RT_CHARACTER(a, i) < RT_CHARACTER(b, i) ? -1 : 1;
    }
  }
  return (RT_LENGTH(a) > common) - (RT_LENGTH(b) > common);
}

/* Unicode's White_Space. */
static bool is_space(unsigned c) {
  return c == ' ' || (c >= '\t' && c <= '\r') || c == 0x85 || c == 0xA0 || c == 0x1680 ||
         (c >= 0x2000 && c <= 0x200A) || c == 0x2028 || c == 0x2029 || c == 0x202F || c == 0x205F ||
         c == 0x3000;
}

int rt_number(RtWord string, long long *number) {
  RtWord at = 0, end = RT_LENGTH(string);
  while (at < end && is_space(RT_CHARACTER(string, at)))
    at++;
  while (at < end && is_space(RT_CHARACTER(string, end - 1)))
    end--;
  unsigned sign = at < end ? RT_CHARACTER(string, at) : 0;
  if (sign == '-' || sign == '+')
    at++;
  if (at == end)
    return false;
  long long value = 0;
  for (; at < end; at++) {
    long long digit = (long long)RT_CHARACTER(string, at) - '0';
    if (digit < 0 || digit > 9 || __builtin_mul_overflow(value, 10, &value) ||
        __builtin_add_overflow(value, sign == '-' ? -digit : digit, &value))
      return false;
  }
  *number = value;
  return true;
}

static char *reserve(RtBytes *bytes, size_t length) {
  if (bytes->count + length >= bytes->capacity) {
    bytes->capacity = (bytes->count + length) * 2 + 64;
    bytes->items = rt_resize(bytes->items, bytes->capacity);
  }
  return bytes->items + bytes->count;
}

void rt_bytes_add(RtBytes *bytes, const char *text, size_t length) {
  memcpy(reserve(bytes, length), text, length);
  bytes->count += length;
}

void rt_bytes_add_text(RtBytes *bytes, const char *text) {
  rt_bytes_add(bytes, text, strlen(text));
}

void rt_bytes_print(RtBytes *bytes, const char *format, ...) {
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

void rt_bytes_add_character(RtBytes *bytes, unsigned character) {
  char *end = encode(reserve(bytes, 4), character);
  bytes->count = end - bytes->items;
}

void rt_bytes_add_string(RtBytes *bytes, RtWord string, RtWord first, RtWord count) {
  char *out = reserve(bytes, count * (width_of(string) == NARROW ? 2 : 4));
  for (RtWord i = first; i < first + count; i++)
    out = encode(out, RT_CHARACTER(string, i));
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

bool rt_is_utf8(const char *text, size_t length) {
  const unsigned char *at = (const unsigned char *)text, *end = at + length;
  while (at < end) {
    const unsigned char *start = at;
    if (decode(&at, end) == REPLACEMENT && at == start + 1)
      return false;
  }
  return true;
}

RtWord rt_string_from_utf8(RtWorker *w, const char *text, size_t length) {
  const unsigned char *start = (const unsigned char *)text, *end = start + length;
  RtWord count = 0;
  unsigned all = 0;
  for (const unsigned char *at = start; at < end; count++)
    all |= decode(&at, end);
  RtWord string = string_new(w, count, width_for(all));
  for (RtWord i = 0; i < count; i++)
    put(string, i, decode(&start, end));
  return string;
}
