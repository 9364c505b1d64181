#include "compiler-core/languages/honeysuckle/term/datum.h"

#include "compiler-core/runtime/values/real.h"

static _Thread_local gsize memory;

gsize hs_datum_memory(void) {
  return memory;
}

static gsize size_for(gsize length) {
  return sizeof(HsDatumBlock) + length * sizeof(HsDatum);
}

HsDatum hs_datum_new(const HsVariant *variant, gsize length) {
  HsDatumBlock *block = g_malloc0(size_for(length));
  block->references = 1;
  block->variant = variant;
  block->length = length;
  memory += size_for(length);
  return (HsDatum){.block = block};
}

HsDatum hs_datum_from_utf8(const char *text, gsize length) {
  gsize count = 0;
  for (const char *at = text; at < text + length; at = g_utf8_next_char(at))
    count++;
  HsDatum string = hs_datum_new(NULL, count);
  for (gsize i = 0; i < count; i++, text = g_utf8_next_char(text))
    string.block->parts[i].whole = g_utf8_get_char(text);
  return string;
}

HsDatum hs_datum_share(HsDatum datum) {
  if (datum.block)
    datum.block->references++;
  return datum;
}

static void release(HsDatumBlock *block, HsDatumBlock **doomed) {
  if (block && --block->references == 0) {
    block->next_to_free = *doomed;
    *doomed = block;
  }
}

void hs_datum_clear(HsDatum *datum) {
  HsDatumBlock *doomed = NULL;
  release(g_steal_pointer(&datum->block), &doomed);
  while (doomed) {
    HsDatumBlock *block = doomed;
    doomed = block->next_to_free;
    for (gsize i = 0; i < block->length; i++)
      release(block->parts[i].block, &doomed);
    memory -= size_for(block->length);
    g_free(block);
  }
}

/* A block, or two of one shape, and how many of its parts have been visited. */
typedef struct {
  const HsClass *class;
  const HsDatumBlock *block, *other;
  gsize visited;
} Visit;

static const HsClass *class_of_part(const Visit *visit, gsize index) {
  const HsVariant *variant = visit->block->variant;
  if (variant)
    return ((const HsField *)variant->fields.items[index])->class;
  return visit->class->kind == HS_CLASS_ARRAY ? visit->class->root->element : visit->class;
}

/* Compares all but the parts, and leaves those to be visited. */
static gboolean match(GArray *visits, const HsClass *class, HsDatum left, HsDatum right) {
  if (!left.block || !right.block)
    return class->kind == HS_CLASS_REAL ? left.real == right.real : left.whole == right.whole;
  if (left.block != right.block)
    g_array_append_vals(visits, &(Visit){class, left.block, right.block, 0}, 1);
  return left.block->variant == right.block->variant && left.block->length == right.block->length;
}

gboolean hs_datum_equal(const HsClass *class, HsDatum left, HsDatum right, gint64 *effort) {
  g_autoptr(GArray) visits = g_array_new(FALSE, FALSE, sizeof(Visit));
  gboolean equal = match(visits, class, left, right);
  while (equal && visits->len > 0 && --*effort > 0) {
    Visit *visit = &g_array_index(visits, Visit, visits->len - 1);
    gsize i = visit->visited++;
    if (i == visit->block->length)
      g_array_set_size(visits, visits->len - 1);
    else
      equal =
          match(visits, class_of_part(visit, i), visit->block->parts[i], visit->other->parts[i]);
  }
  return equal;
}

static void append_characters(GString *out, const HsDatum *characters, gsize count, char quote,
                              gint64 *effort) {
  g_string_append_len(out, &quote, quote != 0);
  for (gsize i = 0; i < count && --*effort > 0; i++) {
    gunichar c = (gunichar)characters[i].whole;
    const char *escape = c == '\n' ? "\\n" : c == '\t' ? "\\t" : c == '\r' ? "\\r" : NULL;
    if (quote && (c == '\\' || c == (gunichar)quote))
      g_string_append_c(out, '\\');
    if (quote && escape)
      g_string_append(out, escape);
    else
      g_string_append_unichar(out, c);
  }
  g_string_append_len(out, &quote, quote != 0 && *effort > 0);
}

static void open_composite(GString *out, GArray *visits, const HsClass *class,
                           const HsDatumBlock *block) {
  if (class->kind == HS_CLASS_UNION) {
    g_string_append(out, block->variant->name);
    if (block->length == 0)
      return;
    g_string_append(out, " of ");
  }
  g_string_append_c(out, '(');
  g_array_append_vals(visits, &(Visit){class, block, NULL, 0}, 1);
}

static void open_datum(GString *out, GArray *visits, const HsClass *class, HsDatum datum,
                       gboolean quoted, gint64 *effort) {
  char spelt[RT_REAL_ROOM];
  while (class->kind == HS_CLASS_UNION && datum.block->variant->member) {
    class = datum.block->variant->member;
    datum = datum.block->parts[0];
  }
  if (class->kind == HS_CLASS_REAL) {
    rt_spell_real(spelt, datum.real, class->root->bits == 32);
    g_string_append(out, spelt);
  } else if (class->kind == HS_CLASS_CHARACTER) {
    append_characters(out, &datum, 1, quoted ? '\'' : 0, effort);
  } else if (hs_class_is_discrete(class)) {
    hs_class_append_ordinal(out, class, datum.whole);
  } else if (class->kind == HS_CLASS_STRING) {
    append_characters(out, datum.block->parts, datum.block->length, quoted ? '"' : 0, effort);
  } else {
    open_composite(out, visits, class, datum.block);
  }
}

void hs_datum_append(GString *out, const HsClass *class, HsDatum datum, gboolean quoted,
                     gint64 *effort) {
  g_autoptr(GArray) visits = g_array_new(FALSE, FALSE, sizeof(Visit));
  open_datum(out, visits, class, datum, quoted, effort);
  while (visits->len > 0 && --*effort > 0) {
    Visit *visit = &g_array_index(visits, Visit, visits->len - 1);
    gsize i = visit->visited++;
    if (i == visit->block->length) {
      g_string_append(out, " )");
      g_array_set_size(visits, visits->len - 1);
    } else {
      g_string_append(out, i > 0 ? ", " : " ");
      open_datum(out, visits, class_of_part(visit, i), visit->block->parts[i], TRUE, effort);
    }
  }
  if (*effort <= 0)
    g_string_append(out, "…");
}
