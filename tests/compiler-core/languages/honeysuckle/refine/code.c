/* Code as a tree of lines, and blind changes to it. */
#include "tests/compiler-core/languages/honeysuckle/refine/generator.h"

#include <string.h>

guint below(Generator *generator, guint bound) {
  return (guint)g_rand_int_range(generator->random, 0, (gint32)bound);
}

gboolean one_in(Generator *generator, guint odds) {
  return below(generator, odds) == 0;
}

void add(Generator *generator, Code *parent, Code *code) {
  if (parent)
    hs_list_append(generator->arena, &parent->inset, code);
}

Code *line(Generator *generator, Code *parent, const char *format, ...) {
  Code *code = HS_NEW(generator->arena, Code);
  va_list arguments;
  va_start(arguments, format);
  code->text = hs_arena_adopt(generator->arena, g_strdup_vprintf(format, arguments), g_free);
  va_end(arguments);
  add(generator, parent, code);
  return code;
}

Code *block(Generator *generator, Code *parent) {
  Code *code = line(generator, parent, "sequence");
  hs_list_append(generator->arena, &generator->blocks, code);
  return code;
}

void insert(Generator *generator, Code *parent, guint index, Code *code) {
  add(generator, parent, code);
  for (guint i = parent->inset.length - 1; i > index; i--)
    parent->inset.items[i] = parent->inset.items[i - 1];
  parent->inset.items[index] = code;
}

void riffle(Generator *generator, Code *into, guint first, const Code *from) {
  HS_FOREACH (Code, item, from->inset) {
    first += below(generator, MIN(into->inset.length - first, 2) + 1);
    insert(generator, into, first++, item);
  }
}

Scope scope_new(Generator *generator) {
  return (Scope){.named = line(generator, NULL, "named"),
                 .creations = line(generator, NULL, "sequence")};
}

const char *declare(Generator *generator, Scope *scope, const char *class) {
  const char *text = line(generator, scope->named, "%s v%u", class, ++generator->names)->text;
  return strchr(text, ' ') + 1;
}

static Code *take_out(Code *parent, guint index) {
  Code *code = parent->inset.items[index];
  for (guint i = index + 1; i < parent->inset.length; i++)
    parent->inset.items[i - 1] = parent->inset.items[i];
  parent->inset.length--;
  return code;
}

/* Changes a test, a count or a constant, in the first line within `code` that has one. */
static gboolean misspell(Generator *generator, Code *code) {
  static const char *const slips[][2] = {{"send True", "send False"},
                                         {"send False", "send True"},
                                         {"is v", "is not v"},
                                         {" < v", " ≤ v"},
                                         {" > 0)", " > 1)"},
                                         {"from 1 to", "from 2 to"},
                                         {"from 1 for v", "from 0 to v"},
                                         {"= 0) to", "= 1) to"}};
  for (guint i = 0; i < G_N_ELEMENTS(slips); i++) {
    const char *at = strstr(code->text, slips[i][0]);
    if (!at)
      continue;
    code->text = hs_arena_printf(generator->arena, "%.*s%s%s", (int)(at - code->text), code->text,
                                 slips[i][1], at + strlen(slips[i][0]));
    return TRUE;
  }
  HS_FOREACH (Code, inner, code->inset)
    if (misspell(generator, inner))
      return TRUE;
  return FALSE;
}

/* Drops, repeats, misspells or moves one item of a block. */
void mutate_code(Generator *generator) {
  Code *chosen = generator->blocks.items[below(generator, generator->blocks.length)];
  guint count = chosen->inset.length;
  if (count == 0)
    return;
  guint index = below(generator, count), place = below(generator, count), how = below(generator, 6);
  if (how == 0)
    take_out(chosen, index);
  else if (how == 1)
    insert(generator, chosen, place, chosen->inset.items[index]);
  else if (how > 3 || !misspell(generator, chosen->inset.items[index]))
    insert(generator, chosen, place, take_out(chosen, index));
}

void write_code(const Code *code, guint depth, GString *out) {
  gboolean is_sequence = g_str_equal(code->text, "sequence");
  if (is_sequence && code->inset.length == 1) {
    write_code(code->inset.items[0], depth, out);
    return;
  }
  if (code->inset.length == 0 &&
      (g_str_equal(code->text, "named") || g_str_equal(code->text, "interface")))
    return;
  g_string_append_printf(out, "%*s%s\n", (int)depth * 2, "",
                         is_sequence && code->inset.length == 0 ? "skip" : code->text);
  HS_FOREACH (Code, item, code->inset)
    write_code(item, depth + 1, out);
  if (g_str_equal(code->text, "{"))
    g_string_append_printf(out, "%*s}\n", (int)depth * 2, "");
}
