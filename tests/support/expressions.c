/* The expressions come from a grammar. Each class has a letter, and in the text of a rule
 *
 *   $n  is any expression of class n, which is never a constant;
 *   #n  is a literal of that class, and ?n is either;
 *   @n  is a parameter of that class;
 *   $T  is an expression of the class that the rule is making, and $U of its other class;
 *   %   is an arithmetic operator, and ~ a relation.
 *
 * No operation has only constants as operands, since the checker would work it out, and compiled
 * code would not be tested. A value uses its few parameters again and again under a condition,
 * which gives the pass that drops checks something to go wrong with. */
#include "tests/support/expressions.h"

#include <string.h>

static const char DEFINITIONS[] =
    "collection Values\n"
    "  imports\n    from Environment\n      service Console\n      service Watchman\n"
    "      value length\n      value number\n      value text\n"
    "  class Suit is\n    Clubs\n    or Diamonds\n    or Hearts\n    or Spades\n"
    "  class Red is a Suit from Diamonds to Hearts\n"
    "  class Pips is a Natural from 1 for 10\n"
    "  class Tilt is an Integer from -5 to 5\n"
    "  class Letter is a Character from 'a' to 'z'\n"
    "  class Row has\n    for each Integer from -1 to 1\n      an Integer\n"
    "  class Names has\n    for each Suit\n      a String\n"
    "  class Item has\n    a Byte\n    and a String\n    and a Real\n    and a Row\n"
    "  class Series has\n    a Natural Size\n"
    "    and for each Natural from 1 for the Size\n      a Real\n"
    "  class Stack is\n    Bare\n    or push of\n      an Integer Top\n      and a Stack Rest\n"
    "  Integer value top of Stack stack is\n"
    "    if\n      stack is\n        Bare\n          0\n        push\n          stack[Top]\n";

/* `shown` spells out a NUL and a ¶, which would cut the output short or split it. */
static const char MAIN[] =
    "  String value spelt of Character c is\n    if\n"
    "      is ((¬c) ∨ (c = '¶'))\n        (\"U\" + text of ( Natural of ( c ) ))\n"
    "      otherwise\n        text of ( c )\n"
    "  String value shown of String s is\n    if\n      is (s = \"\")\n        s\n      otherwise\n"
    "        (spelt of ( s[1] ) + shown of ( s[from 2 to length of ( s )] ))\n"
    "  String value answer of Natural n is shown of ( result of ( n ) )\n"
    "  process main is\n    {\n"
    "      interface\n        client of Watchman\n        client of Console\n"
    "      named Fault cause\n"
    "      repeat\n        for each Natural from 1 for count\n          when\n"
    "            receive cause from Watchman\n              sequence\n"
    "                send (text of ( Natural ) + \" \" + text of ( cause ) + \"¶\") to Console\n"
    "                terminate\n"
    "            quiet\n              sequence\n"
    "                send (text of ( Natural ) + \" \" + answer of ( Natural ) + \"¶\") to "
    "Console\n"
    "                terminate\n    }\n";

/* Literals are separated by `|`. In them, N, M and L are the greatest Natural, and the greatest and
 * the least Integer, if they stand alone. */
typedef struct {
  char letter;
  const char *name;
  const char *usual;
  const char *edges; /* May be NULL. */
} Class;

static const Class CLASSES[] = {
    {'b', "Boolean", "False|True", NULL},
    {'n', "Natural", "0|1|1|2|2|3|4|7|10|97", "N|M|255|256|181|182|32767|16384|63|64"},
    {'i', "Integer", "-7|-2|-1|-1|0|1|1|2|3|12", "M|L|M|L|-128|255|-32767|181|-182|63"},
    {'r', "Real", "0.0|1.0|-1.0|0.5|-2.5|0.1|3.0|2.0|97.9|-0.9",
     "-0.0|1.0e30|-3.0e38|1.0e-38|255.5|32767.5|-32768.5|65536.0|55296.0|57344.0|1114111.0|"
     "1114112.0|16777217.0|2147483648.0|4294967295.5|9007199254740993.0|9223372036854775808.0|"
     "-9223372036854775808.0|18446744073709551616.0|18446744073709549568.0"},
    {'y', "Byte", "0|1|2|3|16|100", "127|128|254|255"},
    {'p', "Pips", "1|2|3|5", "9|10"},
    {'t', "Tilt", "-1|0|1|2", "-5|5"},
    {'m', "Time", "0|1|2|1000", "N"},
    {'c', "Character", "'a'|'z'|'A'|'0'|'7'|' '|'-'", "'é'|'€'|'😀'|'\\n'|'\\\\'|'\"'"},
    {'l', "Letter", "'a'|'m'|'z'", NULL},
    {'e', "Suit", "Clubs|Diamonds|Hearts|Spades", NULL},
    {'d', "Red", "Diamonds|Hearts", NULL},
    {'s', "String", "\"woodbine\"|\"wood\"|\"12\"|\"-3\"|\" 41 \"|\"né€😀!\"|\"007\"",
     "\"\"|\"+5\"|\"-\"|\"- 1\"|\"1 "
     "2\"|\"0x1\"|\"\\t8\\n\"|\"a\\\"b\\\\\"|\"32768\"|\"-2147483648\"|"
     "\"9223372036854775807\"|\"9223372036854775808\"|\"-9223372036854775808\""},
    {'w', "Row", "( #i, #i, #i )|( 1, 2, 3 )", "null"},
    {'a', "Names", "( #s, #s, #s, #s )", "null"},
    {'k', "Item", "( #y, #s, #r, #w )", "null"},
    {'v', "Series", "( 2, ( #r, #r ) )|( 3, ( #r, #r, #r ) )", "null"},
    {'u', "Stack", "Bare|push of ( #i, Bare )|push of ( 1, push of ( #i, Bare ) )", NULL},
};

/* Reals that only a double can hold. */
static const char DOUBLE_EDGES[] = "1.7976931348623157e308|-1.0e308|5.0e-324|1.0e-300|1.0e39";

#define SCALARS "bniryptmcled"
#define ALL SCALARS "swakvu"

/* Each class has an identity, such as `asByte`, which converts its argument without a word. `=T`
 * stands for its name, and `!T` for the name of the class. */
static const struct {
  const char *makes; /* The letters of the classes that it can make. */
  const char *other; /* Those that U may be. */
  const char *text;
} RULES[] = {
    {SCALARS, SCALARS, "!T of ( $U )"},
    {"nir", "", "($T % ?T)"},
    {"nir", "", "($T % $T)"},
    {"nir", "", "(#T % $T)"},
    {"nir", "", "($T + ?T + ?T)"},
    {"nir", "", "($T × ?T × ?T)"},
    {"yptm", "", "=T of ( ($T % ?T) )"},
    {"n", "yp", "asNatural of ( ($U % ?U) )"},
    {"i", "nyt", "asInteger of ( ($i % $U) )"},
    {"r", "niy", "($r % $U)"},
    {"r", "ni", "($U % $r)"},
    {"ir", "", "(-$T)"},
    {"i", "n", "asInteger of ( (-$U) )"},
    {"ypi", "n", "=T of ( $U )"},
    {"tr", "i", "=T of ( $U )"},
    {"l", "c", "=T of ( $U )"},
    {"d", "e", "=T of ( $U )"},
    {"b", SCALARS "s", "($U ~ ?U)"},
    {"b", "nir", "($U ~ $U)"},
    {"b", "nir", "(@U ~ #U)"},
    {"b", "nir", "($i ~ $U)"},
    {"b", "swakvu", "($U = $U)"},
    {"b", "swakvu", "(@U ≠ $U)"},
    {"b", "", "($b ∧ $b ∧ $b)"},
    {"b", "", "($b ∨ $b)"},
    {"b", ALL, "(¬$U)"},
    {"b", "niy", "($U is from 1 to 9)"},
    {"b", "", "($c is from 'a' to 'z')"},
    {"b", "", "($e is Hearts)"},
    {"b", "", "($u is Bare)"},
    {"n", "swa", "length of ( $U )"},
    {"n", "", "asNatural of ( @v[Size] )"},
    {"i", "", "number of ( $s )"},
    {"i", "", "top of ( $u )"},
    {"i", "", "@w[$t]"},
    {"i", "", "@k[Row][$i]"},
    {"r", "", "@v[Real][$n]"},
    {"yrsw", "", "@k[!T]"},
    {"c", "np", "@s[$U]"},
    {"s", "", "@a[?e]"},
    {"s", "sc", "($s + ?U)"},
    {"s", "sc", "(?U + $s + ?U)"},
    {"s", ALL, "text of ( $U )"},
    {"s", "", "@s[from $n for ?n]"},
    {"s", "", "@s[from $p to ?n]"},
    {"s", "", "text of ( @w[from $t for ?n] )"},
    {"w", "", "asRow of ( ( $i, ?i, ?i ) )"},
    {"w", "", "asRow of ( @w[from -1 for $p] )"},
    {"a", "", "asNames of ( ( $s, ?s, ?s, ?s ) )"},
    {"k", "", "asItem of ( ( ?y, $s, ?r, ?w ) )"},
    {"v", "", "asSeries of ( ( $n, ( ?r, ?r ) ) )"},
    {"u", "", "push of ( ?i, $u )"},
};

typedef struct {
  GRand *random;
  guint bits;
  gboolean used[G_N_ELEMENTS(CLASSES)]; /* The value in hand has a parameter of that class. */
} Generator;

static guint below(Generator *generator, gsize limit) {
  return (guint)g_rand_int_range(generator->random, 0, (gint32)limit);
}

static const Class *class_called(char letter) {
  return &CLASSES[strchr(ALL, letter) - ALL];
}

static const Class *any_of(Generator *generator, const char *letters) {
  return *letters ? class_called(letters[below(generator, strlen(letters))]) : NULL;
}

static char *choose(Generator *generator, const char *choices) {
  g_auto(GStrv) each = g_strsplit(choices, "|", -1);
  return g_strdup(each[below(generator, g_strv_length(each))]);
}

static void write_choice(Generator *generator, const char *choices, GString *out) {
  g_autofree char *chosen = choose(generator, choices);
  g_string_append(out, chosen);
}

static void write_literal(Generator *generator, const Class *class, GString *out) {
  const char *choices = class->edges && below(generator, 5) == 0 ? class->edges : class->usual;
  if (class->letter == 'r' && generator->bits == 64 && below(generator, 16) == 0)
    choices = DOUBLE_EDGES;
  g_autofree char *text = choose(generator, choices);
  guint64 greatest = G_MAXUINT64 >> (64 - generator->bits);
  if (!text[1] && strchr("NML", *text)) {
    guint64 edge = *text == 'N' ? greatest : greatest / 2 + (*text == 'L');
    g_string_append_printf(out, "%s%" G_GUINT64_FORMAT, *text == 'L' ? "-" : "",
                           edge - (below(generator, 3) == 0));
    return;
  }
  for (const char *at = text; *at; at++) {
    if (*at == '#')
      write_literal(generator, class_called(*++at), out);
    else
      g_string_append_c(out, *at);
  }
}

static void write_parameter(Generator *generator, const Class *class, GString *out) {
  generator->used[class - CLASSES] = TRUE;
  g_string_append_printf(out, "my%s", class->name);
}

static void write_expression(Generator *generator, const Class *class, guint depth, GString *out);

static void write_part(Generator *generator, char sign, const Class *class, guint depth,
                       GString *out) {
  if (sign == '=' || sign == '!')
    g_string_append_printf(out, "%s%s", sign == '=' ? "as" : "", class->name);
  else if (sign == '@')
    write_parameter(generator, class, out);
  else if (sign == '#' || (sign == '?' && below(generator, 2) == 0))
    write_literal(generator, class, out);
  else
    write_expression(generator, class, below(generator, depth), out);
}

static void write_expression(Generator *generator, const Class *class, guint depth, GString *out) {
  if (depth == 0 && below(generator, 3) > 0) {
    write_parameter(generator, class, out);
    return;
  }
  guint rule = 0;
  do
    rule = below(generator, G_N_ELEMENTS(RULES));
  while (!strchr(RULES[rule].makes, class->letter));
  const Class *other = any_of(generator, RULES[rule].other);
  for (const char *at = depth > 0 ? RULES[rule].text : "=T of ( #T )"; *at; at++) {
    if (*at == '%') {
      write_choice(generator, "+|-|×|÷|\\|^", out);
    } else if (*at == '~') {
      write_choice(generator, "=|≠|<|>|≤|≥", out);
    } else if (strchr("$#?@=!", *at) && at[1] != ' ') {
      const Class *part = at[1] == 'T' ? class : at[1] == 'U' ? other : class_called(at[1]);
      write_part(generator, *at++, part, depth, out);
    } else {
      g_string_append_c(out, *at);
    }
  }
}

/* Defines `caseN`, and appends a call of it to `call`. */
static void write_value(Generator *generator, guint number, GString *out, GString *call) {
  const Class *class = any_of(generator, ALL "nnniiirrrbss");
  g_autoptr(GString) body = g_string_new("      if\n        is ");
  memset(generator->used, 0, sizeof generator->used);
  write_expression(generator, class_called('b'), 1, body);
  write_expression(generator, class, 1 + below(generator, 4),
                   g_string_append(body, "\n          "));
  g_string_append(body, "\n        otherwise\n          ");
  write_expression(generator, class, 1 + below(generator, 2), body);

  g_string_append_printf(out, "  %s value case%u\n", class->name, number);
  g_string_append_printf(call, "case%u", number);
  guint parameters = 0;
  for (guint i = 0; i < G_N_ELEMENTS(CLASSES); i++) {
    if (!generator->used[i])
      continue;
    g_string_append_printf(out, "%s      %s my%s\n", parameters == 0 ? "    of\n" : "",
                           CLASSES[i].name, CLASSES[i].name);
    write_literal(generator, &CLASSES[i], g_string_append(call, parameters++ ? ", " : " of ( "));
  }
  g_string_append(call, parameters > 0 ? " )" : "");
  g_string_append_printf(out, "    is\n%s\n", body->str);
}

char *hs_test_random_values(GRand *random, guint count, guint bits) {
  Generator generator = {.random = random, .bits = bits};
  GString *out = g_string_new(DEFINITIONS);
  for (const Class *class = CLASSES; class < CLASSES + G_N_ELEMENTS(CLASSES); class ++)
    g_string_append_printf(out, "  %s value as%s of %s x is x\n", class->name, class->name,
                           class->name);
  g_string_append_printf(out, "  Natural value count is %u\n", count);
  g_autoptr(GString) answer =
      g_string_new("  String value result of Natural n is\n    if\n      n is\n");
  for (guint number = 1; number <= count; number++) {
    g_string_append_printf(answer, "        %u\n          text of ( ", number);
    write_value(&generator, number, out, answer);
    g_string_append(answer, " )\n");
  }
  g_string_append_printf(out, "%s      otherwise\n        \"\"\n%s", answer->str, MAIN);
  return g_string_free(out, FALSE);
}
