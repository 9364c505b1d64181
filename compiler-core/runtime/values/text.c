/* The text of a value, and the equality of two. A value may nest far deeper than the stack allows,
 * so both keep their own. */
#include "compiler-core/runtime/values/text.h"

#include "compiler-core/runtime/values/real.h"

#include <stdlib.h>
#include <string.h>

static const RtVariantInfo truths[] = {{"False", 0, NULL}, {"True", 0, NULL}};

const RtType rt_type_natural = {RT_SHAPE_NATURAL, NULL, NULL};
const RtType rt_type_integer = {RT_SHAPE_INTEGER, NULL, NULL};
const RtType rt_type_real = {RT_SHAPE_REAL, NULL, NULL};
const RtType rt_type_single = {RT_SHAPE_SINGLE, NULL, NULL};
const RtType rt_type_character = {RT_SHAPE_CHARACTER, NULL, NULL};
const RtType rt_type_string = {RT_SHAPE_STRING, NULL, NULL};
const RtType rt_type_boolean = {RT_SHAPE_ENUMERATION, truths, NULL};

static double real_of(RtWord word) {
  double real;
  memcpy(&real, &word, sizeof real);
  return real;
}

/* Writes backward from `end`, and returns the start. */
static char *spell_whole(char *end, RtWord value, bool is_signed) {
  bool negative = is_signed && (long long)value < 0;
  if (negative)
    value = -value;
  do
    *--end = (char)('0' + value % 10);
  while (value /= 10);
  if (negative)
    *--end = '-';
  return end;
}

static void add_escaped(RtBytes *bytes, unsigned character, char quote) {
  const char *escape = character == '\n'   ? "\\n"
                       : character == '\t' ? "\\t"
                       : character == '\r' ? "\\r"
                                           : NULL;
  if (escape) {
    rt_bytes_add_text(bytes, escape);
    return;
  }
  if (character == '\\' || character == (unsigned)quote)
    rt_bytes_add_text(bytes, "\\");
  rt_bytes_add_character(bytes, character);
}

static void add_quoted(RtBytes *bytes, RtWord string, size_t end) {
  rt_bytes_add_text(bytes, "\"");
  RtWord i = 0;
  for (; i < RT_LENGTH(string) && bytes->count < end; i++)
    add_escaped(bytes, RT_CHARACTER(string, i), '"');
  rt_bytes_add_text(bytes, i < RT_LENGTH(string) ? "…\"" : "\"");
}

static void add_simple(RtBytes *bytes, const RtType *type, RtWord value, bool quoted, size_t end) {
  char digits[24], *last = digits + sizeof digits;
  if (type->shape == RT_SHAPE_NATURAL || type->shape == RT_SHAPE_INTEGER) {
    char *first = spell_whole(last, value, type->shape == RT_SHAPE_INTEGER);
    rt_bytes_add(bytes, first, last - first);
  } else if (type->shape == RT_SHAPE_REAL || type->shape == RT_SHAPE_SINGLE) {
    char spelt[RT_REAL_ROOM];
    rt_spell_real(spelt, real_of(value), type->shape == RT_SHAPE_SINGLE);
    rt_bytes_add_text(bytes, spelt);
  } else if (type->shape == RT_SHAPE_ENUMERATION) {
    rt_bytes_add_text(bytes, type->variants[value].name);
  } else if (type->shape == RT_SHAPE_STRING && quoted) {
    add_quoted(bytes, value, end);
  } else if (type->shape == RT_SHAPE_STRING) {
    rt_bytes_add_string(bytes, value, 0, RT_LENGTH(value));
  } else if (quoted) {
    rt_bytes_add_text(bytes, "'");
    add_escaped(bytes, value, '\'');
    rt_bytes_add_text(bytes, "'");
  } else {
    rt_bytes_add_character(bytes, value);
  }
}

static bool is_composite(const RtType *type) {
  return type->shape >= RT_SHAPE_RECORD;
}

/* Null for an array. */
static const RtVariantInfo *variant_of(const RtType *type, RtWord value) {
  if (type->shape == RT_SHAPE_ARRAY)
    return NULL;
  return &type->variants[type->shape == RT_SHAPE_UNION ? RT_TAG_OF(value) : 0];
}

/* A composite value, or two of one variant, and how many of its parts have been visited. */
typedef struct {
  const RtType *type;
  RtWord value, other;
  RtWord visited;
} Visit;

typedef RT_VECTOR(Visit) Visits;

/* Finds the type and the word of the next part, unless all have been visited. */
static bool next_part(Visit *visit, RtFieldInfo *part) {
  const RtVariantInfo *variant = variant_of(visit->type, visit->value);
  if (visit->visited == (variant ? variant->count : RT_LENGTH(visit->value)))
    return false;
  *part = variant ? variant->fields[visit->visited]
                  : (RtFieldInfo){visit->type->element, visit->visited};
  visit->visited++;
  return true;
}

static void open_value(RtBytes *bytes, Visits *visits, const RtType *type, RtWord value,
                       bool quoted, size_t end) {
  for (const RtVariantInfo *variant;
       type->shape == RT_SHAPE_UNION && !(variant = variant_of(type, value))->name;) {
    type = variant->fields->type;
    value = RT_WORDS(value)[variant->fields->slot];
  }
  if (!is_composite(type)) {
    add_simple(bytes, type, value, quoted, end);
    return;
  }
  if (type->shape == RT_SHAPE_UNION) {
    rt_bytes_add_text(bytes, variant_of(type, value)->name);
    if (!variant_of(type, value)->count)
      return;
    rt_bytes_add_text(bytes, " of ");
  }
  rt_bytes_add_text(bytes, "(");
  RT_PUSH(*visits, (Visit){type, value, 0, 0});
}

void rt_bytes_add_value(RtBytes *bytes, const RtType *type, RtWord value, bool quoted,
                        size_t limit) {
  size_t end = limit > SIZE_MAX - bytes->count ? SIZE_MAX : bytes->count + limit;
  Visits visits = {0};
  open_value(bytes, &visits, type, value, quoted, end);
  while (visits.count && bytes->count < end) {
    Visit *visit = &visits.items[visits.count - 1];
    RtFieldInfo part;
    if (next_part(visit, &part)) {
      rt_bytes_add_text(bytes, visit->visited > 1 ? ", " : " ");
      open_value(bytes, &visits, part.type, RT_WORDS(visit->value)[part.slot], true, end);
    } else {
      rt_bytes_add_text(bytes, " )");
      visits.count--;
    }
  }
  if (visits.count)
    rt_bytes_add_text(bytes, "…");
  rt_free(visits.items);
}

RtWord rt_text(RtWorker *w, const RtType *type, RtWord value) {
  if (type->shape == RT_SHAPE_STRING) {
    rt_retain(w, value);
    return value;
  }
  if (type->shape == RT_SHAPE_NATURAL || type->shape == RT_SHAPE_INTEGER) {
    char digits[24], *last = digits + sizeof digits;
    char *first = spell_whole(last, value, type->shape == RT_SHAPE_INTEGER);
    return rt_string_from_utf8(w, first, last - first);
  }
  RtBytes bytes = {0};
  rt_bytes_add_value(&bytes, type, value, false, SIZE_MAX);
  RtWord text = rt_string_from_utf8(w, bytes.items, bytes.count);
  rt_free(bytes.items);
  return text;
}

/* Compares all but the parts, and leaves those to be visited. */
static bool match(Visits *visits, const RtType *type, RtWord a, RtWord b) {
  if (type->shape == RT_SHAPE_REAL || type->shape == RT_SHAPE_SINGLE)
    return real_of(a) == real_of(b);
  if (a == b)
    return true;
  if (type->shape == RT_SHAPE_STRING)
    return RT_LENGTH(a) == RT_LENGTH(b) && rt_string_compare(a, b) == 0;
  if (!is_composite(type) || variant_of(type, a) != variant_of(type, b) ||
      (type->shape == RT_SHAPE_ARRAY && RT_LENGTH(a) != RT_LENGTH(b)))
    return false;
  RT_PUSH(*visits, (Visit){type, a, b, 0});
  return true;
}

int rt_equal(const RtType *type, RtWord a, RtWord b) {
  Visits visits = {0};
  bool equal = match(&visits, type, a, b);
  while (equal && visits.count) {
    Visit *visit = &visits.items[visits.count - 1];
    RtFieldInfo part;
    if (next_part(visit, &part))
      equal = match(&visits, part.type, RT_WORDS(visit->value)[part.slot],
                    RT_WORDS(visit->other)[part.slot]);
    else
      visits.count--;
  }
  rt_free(visits.items);
  return equal;
}
