/* Random services that branch or count on the values that they carry: see services.h.
 *
 * The provider follows the service to the letter. The client computes, tests and loops at random,
 * sends two values, and then goes on as if it knew what they imply. Mostly it does not, and is
 * refused. It is run on every pair of small inputs, so a wrong inference shows as a failure. */
#include "tests/compiler-core/languages/honeysuckle/proof/services.h"

#define ANY_OF(generator, choices) ((choices)[below(generator, G_N_ELEMENTS(choices))])

/* The Integers that a term may mention. */
typedef struct {
  const char *const *names;
  guint count;
} Operands;

static const char *const carried[] = {"x", "y"};
static const char *const objects[] = {"x", "y", "x", "y", "z", "pair[1]", "pair[2]"};
static const Operands of_service = {carried, G_N_ELEMENTS(carried)};
static const Operands of_client = {objects, G_N_ELEMENTS(objects)};

static const char *constant(Generator *generator) {
  static const char *const constants[] = {"0", "0", "1", "1", "2", "3", "(-1)", "(-2)"};
  return ANY_OF(generator, constants);
}

/* No term can fault, since that would end the run before it had tried the other inputs. */
static const char *term(Generator *generator, Operands operands, guint depth) {
  static const char *const operators[] = {"+", "+", "-", "-", "×"};
  static const char *const divisions[] = {"÷ 2", "\\ 2", "\\ 3", "÷ (-2)"};
  if (depth == 0 || !one_in(generator, 3))
    return operands.names[below(generator, operands.count)];
  const char *left = term(generator, operands, depth - 1);
  if (one_in(generator, 8))
    return hs_arena_printf(generator->arena, "(-%s)", left);
  if (one_in(generator, 5))
    return hs_arena_printf(generator->arena, "(%s %s)", left, ANY_OF(generator, divisions));
  const char *right = one_in(generator, 4) ? term(generator, operands, 0) : constant(generator);
  return hs_arena_printf(generator->arena, "(%s %s %s)", left, ANY_OF(generator, operators), right);
}

static const char *term_or_constant(Generator *generator, Operands operands) {
  return one_in(generator, 2) ? constant(generator) : term(generator, operands, 1);
}

static const char *condition(Generator *generator, Operands operands, guint depth) {
  static const char *const relations[] = {"=", "≠", "<", ">", "≤", "≥"};
  gboolean is_compound = depth > 0 && one_in(generator, 3);
  const char *left =
      is_compound ? condition(generator, operands, depth - 1) : term(generator, operands, 2);
  if (is_compound && one_in(generator, 5))
    return hs_arena_printf(generator->arena, "(¬%s)", left);
  const char *infix = !is_compound           ? ANY_OF(generator, relations)
                      : one_in(generator, 2) ? "∧"
                                             : "∨";
  return hs_arena_printf(generator->arena, "(%s %s %s)", left, infix,
                         is_compound ? condition(generator, operands, depth - 1)
                                     : term_or_constant(generator, operands));
}

static const char *client_test(Generator *generator) {
  return one_in(generator, 6) ? "flag" : condition(generator, of_client, 2);
}

static void compute(Generator *generator, Code *sequence, guint depth);

static void compute_beneath(Generator *generator, Code *clause, guint depth) {
  Code *body = line(generator, clause, "sequence");
  for (guint count = below(generator, 3); count > 0; count--)
    compute(generator, body, depth);
}

static void compute(Generator *generator, Code *sequence, guint depth) {
  guint way = below(generator, depth > 0 ? 10 : 6);
  if (way < 5) {
    const char *target = ANY_OF(generator, objects);
    line(generator, sequence, "assign %s %s", target,
         way == 0   ? constant(generator)
         : way == 1 ? hs_arena_printf(generator->arena, "(%s + 1)", target)
                    : term(generator, of_client, 1));
  } else if (way == 5) {
    line(generator, sequence, "assign flag %s", condition(generator, of_client, 1));
  } else if (way < 8) {
    Code *selection = line(generator, sequence, "if");
    compute_beneath(generator, line(generator, selection, "is %s", client_test(generator)),
                    depth - 1);
    compute_beneath(generator, line(generator, selection, "otherwise"), depth - 1);
  } else if (way == 8) {
    Code *loop = line(generator, sequence, "repeat");
    compute_beneath(
        generator, line(generator, loop, "for each Natural from 1 for %u", below(generator, 3)), 0);
  } else {
    Code *loop = line(generator, sequence, "repeat");
    Code *body =
        line(generator, line(generator, loop, "while (x < %s)", constant(generator)), "sequence");
    line(generator, body, "assign x (x + %u)", 1 + below(generator, 2));
    line(generator, body, "assign %s", one_in(generator, 2) ? "y (y + 1)" : "z x");
  }
}

/* What follows the two values. `test` is a range if the service counts, and else a condition. */
static void reply(Generator *generator, Code *sequence, gboolean counts, const char *test,
                  const char *const steps[2]) {
  Code *construction = line(generator, sequence, counts ? "repeat" : "if");
  line(generator, line(generator, construction, counts ? "for each Integer %s" : "is %s", test),
       "%s", steps[0]);
  line(generator, counts ? sequence : line(generator, construction, "otherwise"), "%s", steps[1]);
}

static Code *begin_item(Generator *generator, Code *collection, const char *heading,
                        const char *role) {
  Code *composition = line(generator, line(generator, collection, "%s is", heading), "{");
  if (g_strcmp0(role, "client") == 0) {
    Code *received = line(generator, composition, "received");
    line(generator, received, "Integer first");
    line(generator, received, "Integer second");
  }
  if (role)
    line(generator, line(generator, composition, "interface"), "%s of Talk", role);
  Code *named = line(generator, composition, "named");
  line(generator, named, "Integer x");
  line(generator, named, "Integer y");
  return composition;
}

static void write_client(Generator *generator, Code *collection, gboolean counts,
                         const char *test) {
  static const char *const steps[] = {"receive signal from Talk", "send signal to Talk"};
  Code *composition = begin_item(generator, collection, "process ask", "client");
  Code *named = composition->inset.items[composition->inset.length - 1];
  Code *body = line(generator, composition, "sequence");
  static const char *const more[][2] = {{"Integer z", "z : 0"},
                                        {"Boolean flag", "flag : (first < second)"},
                                        {"Pair pair", "pair : ( first, second )"}};
  line(generator, body, "create x : first");
  line(generator, body, "create y : second");
  for (guint i = 0; i < G_N_ELEMENTS(more); i++) {
    line(generator, named, "%s", more[i][0]);
    line(generator, body, "create %s", more[i][1]);
  }
  for (guint rounds = 1 + below(generator, 3); rounds > 0; rounds--) {
    if (one_in(generator, 2))
      compute(generator, body, 2);
    Code *selection = line(generator, body, "if");
    Code *holds = line(generator, selection, "is %s",
                       !counts && one_in(generator, 3) ? test : client_test(generator));
    Code *fails = line(generator, selection, "otherwise");
    gboolean negated = one_in(generator, 3);
    line(generator, negated ? holds : fails, "skip");
    body = line(generator, negated ? fails : holds, "sequence");
  }
  gboolean is_faithful = one_in(generator, 3);
  for (guint i = 0; i < G_N_ELEMENTS(carried); i++) {
    line(generator, body, "send %s to Talk",
         one_in(generator, 4) ? term(generator, of_client, 1) : carried[i]);
    if (one_in(generator, is_faithful ? 2 : 5))
      compute(generator, body, 1);
  }
  if (is_faithful) {
    reply(generator, body, counts, test, steps);
    return;
  }
  for (guint turns = counts ? below(generator, 3) : 0; turns > 0; turns--)
    line(generator, body, "%s", steps[0]);
  line(generator, body, "%s", steps[counts || one_in(generator, 2)]);
}

static const char main_text[] = "  process user is\n"
                                "    {\n"
                                "      interface\n"
                                "        client of Talk\n"
                                "      repeat\n"
                                "        for each Integer from 0 for 49\n"
                                "          ask ((Integer ÷ 7) - 3), ((Integer \\ 7) - 3)\n"
                                "    }\n"
                                "  process main is\n"
                                "    {\n"
                                "      network\n"
                                "        Talk\n"
                                "      parallel\n"
                                "        server\n"
                                "        user\n"
                                "    }\n";

char *random_value_program(guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(HsArena) arena = hs_arena_new();
  Generator *generator = &(Generator){.random = random, .arena = arena};
  Code *collection = line(generator, NULL, "collection Generated");
  Code *pair = line(generator, collection, "class Pair has");
  line(generator, line(generator, pair, "for each Natural from 1 for 2"), "an Integer");
  gboolean counts = one_in(generator, 4);
  const char *from = term_or_constant(generator, of_service);
  const char *test =
      counts ? hs_arena_printf(arena, "from %s to %s", from, term(generator, of_service, 1))
             : condition(generator, of_service, 1);

  Code *body = line(generator, begin_item(generator, collection, "service Talk", NULL), "sequence");
  line(generator, body, "receive x");
  line(generator, body, "receive y");
  reply(generator, body, counts, test, (const char *[]){"send signal", "receive signal"});

  body = line(generator, begin_item(generator, collection, "process server", "provider"), "repeat");
  body = line(generator, line(generator, body, "always"), "sequence");
  line(generator, body, "receive x from Talk");
  line(generator, body, "receive y from Talk");
  reply(generator, body, counts, test,
        (const char *[]){"send signal to Talk", "receive signal from Talk"});

  write_client(generator, collection, counts, test);
  GString *text = g_string_new(NULL);
  write_code(collection, 0, text);
  return g_string_free(g_string_append(text, main_text), FALSE);
}
