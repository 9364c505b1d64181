/* The text of a value, and the equality of two. A value may nest far deeper than the stack allows,
 * so both keep their own. */
#include "compiler-core/runtime/values/text.h"

#include "compiler-core/runtime/values/real.h"

#include <stdlib.h>
#include <string.h>

static const HsVariantInfo truths[] = {{"False", 0, NULL}, {"True", 0, NULL}};

const HsType hs_type_natural = {HS_SHAPE_NATURAL, NULL, NULL};
const HsType hs_type_integer = {HS_SHAPE_INTEGER, NULL, NULL};
const HsType hs_type_real = {HS_SHAPE_REAL, NULL, NULL};
const HsType hs_type_single = {HS_SHAPE_SINGLE, NULL, NULL};
const HsType hs_type_character = {HS_SHAPE_CHARACTER, NULL, NULL};
const HsType hs_type_string = {HS_SHAPE_STRING, NULL, NULL};
const HsType hs_type_boolean = {HS_SHAPE_ENUMERATION, truths, NULL};

static double real_of(HsWord word) {
  double real;
  memcpy(&real, &word, sizeof real);
  return real;
}

/* Writes backward from `end`, and returns the start. */
static char *spell_whole(char *end, HsWord value, bool is_signed) {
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

static void add_escaped(HsBytes *bytes, unsigned character, char quote) {
  const char *escape = character == '\n'   ? "\\n"
                       : character == '\t' ? "\\t"
                       : character == '\r' ? "\\r"
                                           : NULL;
  if (escape) {
    hs_bytes_add_text(bytes, escape);
    return;
  }
  if (character == '\\' || character == (unsigned)quote)
    hs_bytes_add_text(bytes, "\\");
  hs_bytes_add_character(bytes, character);
}

static void add_quoted(HsBytes *bytes, HsWord string, size_t end) {
  hs_bytes_add_text(bytes, "\"");
  HsWord i = 0;
  for (; i < HS_LENGTH(string) && bytes->count < end; i++)
    add_escaped(bytes, HS_CHARACTER(string, i), '"');
  hs_bytes_add_text(bytes, i < HS_LENGTH(string) ? "…\"" : "\"");
}

static void add_simple(HsBytes *bytes, const HsType *type, HsWord value, bool quoted, size_t end) {
  char digits[24], *last = digits + sizeof digits;
  if (type->shape == HS_SHAPE_NATURAL || type->shape == HS_SHAPE_INTEGER) {
    char *first = spell_whole(last, value, type->shape == HS_SHAPE_INTEGER);
    hs_bytes_add(bytes, first, last - first);
  } else if (type->shape == HS_SHAPE_REAL || type->shape == HS_SHAPE_SINGLE) {
    char spelt[HS_REAL_ROOM];
    hs_spell_real(spelt, real_of(value), type->shape == HS_SHAPE_SINGLE);
    hs_bytes_add_text(bytes, spelt);
  } else if (type->shape == HS_SHAPE_ENUMERATION) {
    hs_bytes_add_text(bytes, type->variants[value].name);
  } else if (type->shape == HS_SHAPE_STRING && quoted) {
    add_quoted(bytes, value, end);
  } else if (type->shape == HS_SHAPE_STRING) {
    hs_bytes_add_string(bytes, value, 0, HS_LENGTH(value));
  } else if (quoted) {
    hs_bytes_add_text(bytes, "'");
    add_escaped(bytes, value, '\'');
    hs_bytes_add_text(bytes, "'");
  } else {
    hs_bytes_add_character(bytes, value);
  }
}

static bool is_composite(const HsType *type) {
  return type->shape >= HS_SHAPE_RECORD;
}

/* Null for an array. */
static const HsVariantInfo *variant_of(const HsType *type, HsWord value) {
  if (type->shape == HS_SHAPE_ARRAY)
    return NULL;
  return &type->variants[type->shape == HS_SHAPE_UNION ? HS_TAG_OF(value) : 0];
}

/* A composite value, or two of one variant, and how many of its parts have been visited. */
typedef struct {
  const HsType *type;
  HsWord value, other;
  HsWord visited;
} Visit;

typedef HS_VECTOR(Visit) Visits;

/* Finds the type and the word of the next part, unless all have been visited. */
static bool next_part(Visit *visit, HsFieldInfo *part) {
  const HsVariantInfo *variant = variant_of(visit->type, visit->value);
  if (visit->visited == (variant ? variant->count : HS_LENGTH(visit->value)))
    return false;
  *part = variant ? variant->fields[visit->visited]
                  : (HsFieldInfo){visit->type->element, visit->visited};
  visit->visited++;
  return true;
}

static void open_value(HsBytes *bytes, Visits *visits, const HsType *type, HsWord value,
                       bool quoted, size_t end) {
  for (const HsVariantInfo *variant;
       type->shape == HS_SHAPE_UNION && !(variant = variant_of(type, value))->name;) {
    type = variant->fields->type;
    value = HS_WORDS(value)[variant->fields->slot];
  }
  if (!is_composite(type)) {
    add_simple(bytes, type, value, quoted, end);
    return;
  }
  if (type->shape == HS_SHAPE_UNION) {
    hs_bytes_add_text(bytes, variant_of(type, value)->name);
    if (!variant_of(type, value)->count)
      return;
    hs_bytes_add_text(bytes, " of ");
  }
  hs_bytes_add_text(bytes, "(");
  HS_PUSH(*visits, (Visit){type, value, 0, 0});
}

void hs_bytes_add_value(HsBytes *bytes, const HsType *type, HsWord value, bool quoted,
                        size_t limit) {
  size_t end = limit > SIZE_MAX - bytes->count ? SIZE_MAX : bytes->count + limit;
  Visits visits = {0};
  open_value(bytes, &visits, type, value, quoted, end);
  while (visits.count && bytes->count < end) {
    Visit *visit = &visits.items[visits.count - 1];
    HsFieldInfo part;
    if (next_part(visit, &part)) {
      hs_bytes_add_text(bytes, visit->visited > 1 ? ", " : " ");
      open_value(bytes, &visits, part.type, HS_WORDS(visit->value)[part.slot], true, end);
    } else {
      hs_bytes_add_text(bytes, " )");
      visits.count--;
    }
  }
  if (visits.count)
    hs_bytes_add_text(bytes, "…");
  free(visits.items);
}

HsWord hs_text(HsWorker *w, const HsType *type, HsWord value) {
  if (type->shape == HS_SHAPE_STRING) {
    hs_retain(w, value);
    return value;
  }
  if (type->shape == HS_SHAPE_NATURAL || type->shape == HS_SHAPE_INTEGER) {
    char digits[24], *last = digits + sizeof digits;
    char *first = spell_whole(last, value, type->shape == HS_SHAPE_INTEGER);
    return hs_string_from_utf8(w, first, last - first);
  }
  HsBytes bytes = {0};
  hs_bytes_add_value(&bytes, type, value, false, SIZE_MAX);
  HsWord text = hs_string_from_utf8(w, bytes.items, bytes.count);
  free(bytes.items);
  return text;
}

/* Compares all but the parts, and leaves those to be visited. */
static bool match(Visits *visits, const HsType *type, HsWord a, HsWord b) {
  if (type->shape == HS_SHAPE_REAL || type->shape == HS_SHAPE_SINGLE)
    return real_of(a) == real_of(b);
  if (a == b)
    return true;
  if (type->shape == HS_SHAPE_STRING)
    return HS_LENGTH(a) == HS_LENGTH(b) && hs_string_compare(a, b) == 0;
  if (!is_composite(type) || variant_of(type, a) != variant_of(type, b) ||
      (type->shape == HS_SHAPE_ARRAY && HS_LENGTH(a) != HS_LENGTH(b)))
    return false;
  HS_PUSH(*visits, (Visit){type, a, b, 0});
  return true;
}

int hs_equal(const HsType *type, HsWord a, HsWord b) {
  Visits visits = {0};
  bool equal = match(&visits, type, a, b);
  while (equal && visits.count) {
    Visit *visit = &visits.items[visits.count - 1];
    HsFieldInfo part;
    if (next_part(visit, &part))
      equal = match(&visits, part.type, HS_WORDS(visit->value)[part.slot],
                    HS_WORDS(visit->other)[part.slot]);
    else
      visits.count--;
  }
  free(visits.items);
  return equal;
}
