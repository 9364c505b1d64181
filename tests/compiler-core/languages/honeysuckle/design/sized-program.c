#include "tests/compiler-core/languages/honeysuckle/design/sized-program.h"

#include "compiler-core/base/arena.h"

enum { LEVELS = 3 };

/* The ports of a level, and so which process with code it can stand in for. */
typedef enum { CLOSED, CLIENT, PROVIDER, STAGE, SHAPES } Shape;

/* A service that later pieces may consume. */
typedef struct {
  const char *name;
  const char *counts[2]; /* NULL where it has no such dimension. */
} Target;

/* Lines for each section of one level. */
typedef struct {
  guint level;
  const char *names, *lines, *parts;
  Target target;   /* Its name is NULL if there is none. */
  gboolean nested; /* The next level is one of its parts. */
} Piece;

struct SizedProgram {
  GRand *random;
  HsArena *arena;
  GArray *pieces; /* Piece */
  Shape shapes[LEVELS];
  guint unknowns;
  /* These two keep the proof short, since it multiplies the sizes that it tries. */
  guint largest;    /* Of the constants. */
  guint replicated; /* The one level that may stand under a `for each`. */
  gboolean bounded; /* The sizes are read into a class that ends at SIZED_LARGEST. */
  Piece next;       /* The one that is being made. */
};

#define TEXT(...) hs_arena_printf(program->arena, __VA_ARGS__)
#define NAME(name) (program->next.names = TEXT("%s        Step : %s\n", program->next.names, name))
#define LINE(...)                                                                                  \
  (program->next.lines = TEXT("%s      %s\n", program->next.lines, TEXT(__VA_ARGS__)))
#define PART(...)                                                                                  \
  (program->next.parts = TEXT("%s      %s\n", program->next.parts, TEXT(__VA_ARGS__)))

static guint pick(SizedProgram *program, guint count) {
  return g_rand_int_range(program->random, 0, (gint32)count);
}

static guint constant(SizedProgram *program) {
  return 1 + pick(program, pick(program, 2) == 0 ? 3 : program->largest);
}

static char unknown(SizedProgram *program) {
  return (char)('A' + pick(program, program->next.level == 0 ? program->unknowns : SIZED_UNKNOWNS));
}

static const char *size(SizedProgram *program) {
  char one = unknown(program), other = unknown(program);
  guint some = constant(program), few = 1 + pick(program, 3);
  const char *const forms[] = {
      TEXT("%c", one),
      TEXT("%c", one),
      TEXT("%u", some),
      TEXT("%u", program->largest),
      TEXT("(%c + %u)", one, some),
      TEXT("(%c + %u)", one, few),
      TEXT("(%c - %u)", one, some),
      TEXT("(%u * %c)", few + 1, one),
      TEXT("((2 * %c) + %u)", one, some),
      TEXT("(%c + %c)", one, other),
      TEXT("(%c - %c)", one, other),
      TEXT("(%u - %c)", SIZED_LARGEST + few, one),
      TEXT("((%c * %c) \\ %u)", one, other, some),
      TEXT("(%c / %u)", one, few + 1),
      TEXT("((%c \\ %u) + 1)", one, some),
  };
  return forms[pick(program, pick(program, 4) > 0 ? 6 : G_N_ELEMENTS(forms))];
}

/* An index that is often from 1 to `count`. */
static const char *still_index(SizedProgram *program, const char *count) {
  const char *value = size(program);
  guint some = constant(program);
  const char *const forms[] = {
      TEXT("%u", some),
      TEXT("%u", some),
      count,
      TEXT("(%s - %u)", count, some),
      value,
      TEXT("%c", unknown(program)),
      TEXT("((%s \\ %s) + 1)", value, count),
  };
  return forms[pick(program, G_N_ELEMENTS(forms))];
}

/* The same, made from the index of a `for each`. */
static const char *moving_index(SizedProgram *program, const char *index, const char *count) {
  guint some = constant(program);
  char value = unknown(program);
  const char *const forms[] = {
      index,
      index,
      TEXT("(%s + 1)", index),
      TEXT("(%s + %u)", index, some),
      TEXT("(%s + %c)", index, value),
      TEXT("((%s + 1) - %s)", count, index),
      TEXT("((%s \\ %s) + 1)", index, count),
      TEXT("(((%s + %c) \\ %s) + 1)", index, value, count),
      TEXT("(2 * %s)", index),
      TEXT("(%s + (%s \\ %u))", index, index, some),
      TEXT("(%s + (%s / %u))", index, index, some),
      TEXT("((%s / %u) + 1)", index, some),
  };
  return forms[pick(program, G_N_ELEMENTS(forms))];
}

/* `index` is that of the `for each` around it, or NULL. */
static const char *instance(SizedProgram *program, Target target, const char *index) {
  const char *text = target.name;
  for (guint i = 0; i < 2 && target.counts[i] != NULL && pick(program, 12) > 0; i++)
    text =
        TEXT("%s:%s", text,
             index != NULL && pick(program, 4) > 0 ? moving_index(program, index, target.counts[i])
                                                   : still_index(program, target.counts[i]));
  return text;
}

/* Its name is NULL if the level has no service yet. */
static Target any_target(SizedProgram *program) {
  Target chosen = {program->shapes[program->next.level] % 2 == CLIENT ? "Out" : NULL, {NULL}};
  guint seen = chosen.name != NULL;
  for (guint i = 0; i < program->pieces->len; i++) {
    const Piece *piece = &g_array_index(program->pieces, Piece, i);
    if (piece->level == program->next.level && piece->target.name != NULL &&
        pick(program, ++seen) == 0)
      chosen = piece->target;
  }
  return chosen;
}

/* A reference to `code`, or to the next level if that has the same ports. */
static const char *part(SizedProgram *program, Shape shape, const char *code, const char *ports,
                        const char *index) {
  guint inner = program->next.level + 1;
  if (inner == LEVELS || program->shapes[inner] != shape || pick(program, 4) == 0 ||
      (index != NULL && inner != program->replicated))
    return *ports != '\0' ? TEXT("%s ; %s", code, ports) : code;
  const char *text = TEXT("level%u ; %s ;", inner, ports);
  for (guint i = 0; i < SIZED_UNKNOWNS; i++)
    text = TEXT("%s%s %s", text, i > 0 ? "," : "",
                index != NULL && pick(program, 4) == 0 ? index : size(program));
  program->next.nested = TRUE;
  return text;
}

static void add_copies(SizedProgram *program, const char *count, Shape shape, const char *code,
                       const char *ports) {
  if (g_str_equal(count, "1")) {
    PART("%s", part(program, shape, code, ports, NULL));
    return;
  }
  if (pick(program, 4) == 0) {
    const char *first = still_index(program, count);
    PART("for each Natural from 1 for %s\n        %s", first,
         part(program, shape, code, ports, "Natural"));
    count = TEXT("(%s - %s)", count, first);
  }
  PART("for each Natural from 1 for %s\n        %s", count,
       part(program, shape, code, ports, "Natural"));
}

static const char *add_service(SizedProgram *program, const char *count) {
  program->next.target = (Target){TEXT("S%u", program->pieces->len), {count}};
  NAME(program->next.target.name);
  return program->next.target.name;
}

/* A static row must be longer than the checker's sample, for an unknown to be an index of it. */
static void add_row(SizedProgram *program) {
  const char *count = pick(program, program->bounded ? 2 : 6) == 0 ? "90" : size(program);
  const char *name = add_service(program, count);
  LINE("repeat for %s\n        %s", count, name);
  add_copies(program, count, PROVIDER, "last", name);
}

static void add_chain(SizedProgram *program) {
  const char *count = size(program);
  const char *name = add_service(program, count);
  const char *ports = TEXT("%s, %s", name, name);
  LINE("repeat for %s\n        %s > %s", count, name, name);
  if (pick(program, 3) == 0) {
    PART("for each Natural from 1 for %s\n        stage (Natural %s %s) ; %s", count,
         pick(program, 2) == 0 ? "=" : ">=", pick(program, 2) == 0 ? count : size(program), ports);
  } else if (pick(program, 4) == 0) {
    add_copies(program, count, STAGE, "relay", ports);
  } else {
    add_copies(program, TEXT("(%s - 1)", count), STAGE, "relay", ports);
    PART("%s", part(program, PROVIDER, "last", name, NULL));
  }
}

/* Each instance of one replication has its own copy of another. */
static void add_grid(SizedProgram *program) {
  gboolean is_tall = pick(program, 2) == 0;
  const char *rows = is_tall ? size(program) : "2", *columns = is_tall ? "2" : size(program);
  const char *cell = add_service(program, rows), *row = TEXT("%sRow", cell);
  program->next.target.counts[1] = columns;
  NAME(row);
  LINE("repeat for %s\n        %s > %s", rows, row, cell);
  LINE("repeat for %s\n        %s", columns, cell);
  add_copies(program, rows, STAGE, "relay", TEXT("%s, %s", row, cell));
  add_copies(program, TEXT("(%s * %s)", rows, columns), PROVIDER, "last", cell);
}

/* Its provider has an array of ports, and perhaps another for the private copies of a service. */
static void add_alternation(SizedProgram *program) {
  const char *count = size(program);
  const char *name = add_service(program, count), *own = TEXT("%sOwn", name);
  const char *guards = pick(program, 6) == 0 ? size(program) : count;
  if (pick(program, 2) == 0) {
    LINE("alternate for %s\n        %s", count, name);
    PART("ranked %s ; %s", guards, name);
    return;
  }
  NAME(own);
  LINE("alternate for %s\n        %s > %s", count, name, own);
  PART("rankedRelay %s ; %s, %s", guards, name, own);
  add_copies(program, count, PROVIDER, "last", own);
  program->next.target.name = pick(program, 2) == 0 ? name : own;
}

/* A service that is not replicated, and may depend on an earlier one. */
static void add_single(SizedProgram *program) {
  static const char *const sharings[] = {"shared", "synchronized", "distributed"};
  Target target = any_target(program);
  guint sharing = pick(program, G_N_ELEMENTS(sharings));
  const char *name = add_service(program, NULL);
  const char *count = sharing == 2 ? size(program) : "1";
  if (target.name == NULL || pick(program, 3) == 0) {
    LINE("%s %s", sharings[sharing], name);
    add_copies(program, count, PROVIDER, "last", name);
    return;
  }
  LINE("%s %s > %s", sharings[sharing], name, instance(program, target, NULL));
  add_copies(program, count, STAGE, "relay", TEXT("%s, %s", name, target.name));
}

/* A dependency of one instance, which may lead back up a chain. */
static void add_line(SizedProgram *program, Target from) {
  const char *start = instance(program, from, NULL);
  LINE("%s > %s", start, instance(program, any_target(program), NULL));
}

static const char *range(SizedProgram *program, const char *count) {
  guint some = constant(program);
  const char *value = size(program);
  const char *const forms[] = {
      TEXT("1 for %s", count),        TEXT("1 for (%s - %u)", count, some),
      TEXT("%u to %s", some, count),  TEXT("1 for %u", some),
      TEXT("1 for %s", value),        TEXT("%s for %u", value, some),
      TEXT("%s to %s", value, count),
  };
  return forms[pick(program, G_N_ELEMENTS(forms))];
}

/* Clients under no `for each`, one or two. A `pair` holds two services open together. */
static void add_clients(SizedProgram *program, Target target) {
  const char *count = target.counts[0] != NULL ? target.counts[0] : size(program);
  const char *heading = "", *index = NULL;
  if (pick(program, 2) == 0) {
    heading = TEXT("for each Natural from %s\n        ", range(program, count));
    index = "Natural";
  }
  if (index != NULL && pick(program, 5) == 0) {
    const char *inner = pick(program, 2) == 0 ? moving_index(program, index, count) : count;
    heading = pick(program, 2) == 0
                  ? TEXT("%sfor each Row from 1 for 2\n          ", heading)
                  : TEXT("for each Natural from 1 for 2\n        for each Row from %s\n          ",
                         range(program, inner));
    index = pick(program, 2) == 0 ? index : "Row";
  }
  const char *first = target.name != NULL ? instance(program, target, index) : NULL;
  gboolean has_closed =
      program->next.level + 1 < LEVELS && program->shapes[program->next.level + 1] == CLOSED;
  if (first == NULL || (has_closed && pick(program, 4) == 0))
    PART("%s%s", heading, part(program, CLOSED, "skip", "", index));
  else if (pick(program, 5) == 0)
    PART("%s%s", heading, part(program, CLIENT, "user", first, index));
  else
    PART("%spair ; %s, %s", heading, first, instance(program, any_target(program), index));
}

static guint levels_in_use(const SizedProgram *program) {
  guint levels = 1;
  for (guint i = 0; i < program->pieces->len; i++) {
    const Piece *piece = &g_array_index(program->pieces, Piece, i);
    levels = MAX(levels, piece->level + 1 + piece->nested);
  }
  return levels;
}

void sized_program_grow(SizedProgram *program) {
  static void (*const services[])(SizedProgram *) = {
      add_row, add_row, add_row, add_chain, add_chain, add_grid, add_alternation, add_single};
  guint levels = levels_in_use(program);
  guint level = pick(program, 2) == 0 ? levels - 1 : pick(program, levels);
  program->next = (Piece){.level = level, .names = "", .lines = "", .parts = ""};
  Target target = any_target(program);
  if (pick(program, 6) < (target.name == NULL ? 4 : 1))
    services[pick(program, G_N_ELEMENTS(services))](program);
  else if (target.counts[0] != NULL && pick(program, 8) == 0)
    add_line(program, target);
  else
    add_clients(program, target);
  g_array_append_val(program->pieces, program->next);
}

/* The instance of Cell for one of the clients that cross. Its `for each`, if any, is static. */
static const char *crossing_index(SizedProgram *program, const char **heading) {
  guint some = 1 + pick(program, SIZED_LARGEST);
  const char *const forms[] = {TEXT("%u", some),
                               "(A + 1)",
                               "(A + 1)",
                               "((2 * A) + 1)",
                               TEXT("((A \\ %u) + 1)", some),
                               moving_index(program, "Natural", "150")};
  guint form = pick(program, G_N_ELEMENTS(forms));
  *heading =
      form + 1 < G_N_ELEMENTS(forms) ? "" : TEXT("for each Natural from %u for 2\n        ", some);
  return forms[form];
}

void sized_program_cross(SizedProgram *program) {
  program->unknowns = 1;
  program->largest = SIZED_LARGEST;
  program->bounded = TRUE;
  program->shapes[1] = CLOSED;
  program->next = (Piece){.names = "", .lines = "", .parts = ""};
  if (pick(program, 2) == 0) {
    const char *told = pick(program, 2) == 0 ? "Natural" : "A";
    PART("for each Natural from 1 for %s\n        level1 ; ; %s, 1, 1",
         pick(program, 4) == 0 ? "2" : "A", told);
    program->next.nested = TRUE;
    g_array_append_val(program->pieces, program->next);
    program->next = (Piece){.level = 1, .names = "", .lines = "", .parts = ""};
  }
  NAME("Cell");
  NAME("Lock");
  LINE("shared Lock\n      repeat for 150\n        Cell");
  PART("last ; Lock\n      for each Natural from 1 for 150\n        last ; Cell");
  const char *heading = NULL, *index = crossing_index(program, &heading);
  PART("%spair ; Cell:%s, Lock", heading, index);
  index = crossing_index(program, &heading);
  PART("%spair ; Lock, Cell:%s", heading, index);
  g_array_append_val(program->pieces, program->next);
}

void sized_program_undo(SizedProgram *program) {
  g_array_set_size(program->pieces, program->pieces->len - 1);
}

SizedProgram *sized_program_new(GRand *random) {
  SizedProgram *program = g_new(SizedProgram, 1);
  *program = (SizedProgram){.random = random,
                            .arena = hs_arena_new(),
                            .pieces = g_array_new(FALSE, FALSE, sizeof(Piece))};
  program->unknowns = pick(program, 3) == 0 ? 1 : 1 + pick(program, SIZED_UNKNOWNS);
  program->largest = SIZED_LARGEST / (program->unknowns * program->unknowns);
  program->replicated = 1 + pick(program, LEVELS - 1);
  program->bounded = pick(program, 2) == 0;
  for (guint level = 1; level < LEVELS; level++)
    program->shapes[level] = pick(program, SHAPES);
  return program;
}

void sized_program_free(SizedProgram *program) {
  hs_arena_free(program->arena);
  g_array_unref(program->pieces);
  g_free(program);
}

guint sized_program_unknowns(const SizedProgram *program) {
  return program->unknowns;
}

static void print_level(const SizedProgram *program, guint level, GString *text) {
  static const char *const interfaces[SHAPES] = {
      "", "    interface\n      client of Step alias Out\n",
      "    interface\n      provider of Step alias In\n",
      "    interface\n      provider of Step alias In\n      client of Step alias Out\n"};
  static const char *const first_lines[SHAPES] = {"", "      Out\n", "      In\n",
                                                  "      In > Out\n"};
  static const char *const first_parts[SHAPES] = {"skip", "user ; Out", "last ; In",
                                                  "relay ; In, Out"};
  Shape shape = program->shapes[level];
  g_autoptr(GString) names = g_string_new(NULL);
  g_autoptr(GString) lines = g_string_new(first_lines[shape]);
  g_autoptr(GString) parts = g_string_new(NULL);
  for (guint i = 0; i < program->pieces->len; i++) {
    const Piece *piece = &g_array_index(program->pieces, Piece, i);
    if (piece->level != level)
      continue;
    g_string_append(names, piece->names);
    g_string_append(lines, piece->lines);
    g_string_append(parts, piece->parts);
  }
  g_string_append_printf(text,
                         "process level%u is\n  {\n%s    network\n      received Natural A, B, C\n"
                         "%s%s%s    parallel\n      %s\n%s  }\n",
                         level, interfaces[shape], names->len > 0 ? "      named\n" : "",
                         names->str, lines->str, first_parts[shape], parts->str);
}

static void print_main(const SizedProgram *program, const guint *sizes, GString *text) {
  g_string_append(text, "process main is\n  {\n    interface\n      client of Keyboard\n"
                        "    named String line0, line1, line2\n    sequence\n");
  for (guint i = 0; i < SIZED_UNKNOWNS; i++)
    g_string_append_printf(text, "      receive line%u from Keyboard\n", i);
  g_string_append(text, "      level0 ; ;");
  for (guint i = 0; i < SIZED_UNKNOWNS; i++) {
    g_string_append(text, i > 0 ? ", " : " ");
    if (sizes != NULL)
      g_string_append_printf(text, "%u", sizes[i]);
    else
      g_string_append_printf(text, "Natural of ( %s of ( number of ( line%u ) ) )",
                             program->bounded ? "Small" : "Natural", i);
  }
  g_string_append(text, "\n  }\n");
}

#define PROVIDES "    interface\n      provider of Step alias input\n"
#define CONSUMES "      client of Step alias output\n"
#define FOR_EVER "    repeat always\n      sequence\n        receive signal from input\n"
#define RANKED "    when\n      for any Natural from 1 for n\n        receive signal from input\n"

/* The processes with code. */
static const char *const leaves =
    "process last is\n  {\n" PROVIDES FOR_EVER "        send signal to input\n  }\n"
    "process relay is\n  {\n" PROVIDES CONSUMES FOR_EVER "        send signal to output\n"
    "        receive signal from output\n        send signal to input\n  }\n"
    "process stage is\n  {\n    received Boolean ends\n" PROVIDES CONSUMES FOR_EVER
    "        if\n          is ends\n            skip\n          otherwise\n            sequence\n"
    "              send signal to output\n              receive signal from output\n"
    "        send signal to input\n  }\n"
    "process ranked is\n  {\n    received Natural n\n" PROVIDES RANKED
    "          send signal to input\n  }\n"
    "process rankedRelay is\n  {\n    received Natural n\n" PROVIDES CONSUMES RANKED
    "          sequence\n            send signal to output\n"
    "            receive signal from output\n            send signal to input\n  }\n"
    "process user is\n  {\n    interface\n" CONSUMES
    "    sequence\n      send signal to output\n      receive signal from output\n  }\n"
    "process pair is\n  {\n    interface\n      client of Step alias outer\n" CONSUMES
    "    sequence\n      send signal to outer\n      send signal to output\n"
    "      receive signal from output\n      receive signal from outer\n  }\n";

char *sized_program_text(const SizedProgram *program, const guint *sizes) {
  GString *text = g_string_new(NULL);
  g_string_printf(text,
                  "collection Sized\nimports\n  from Environment\n    service Keyboard\n"
                  "    value number\nservice Step is\n  sequence\n    receive signal\n"
                  "    send signal\nclass Small is a Natural from 0 to %u\n"
                  "class Row is a Natural from 0 to 1000000\n%s",
                  SIZED_LARGEST, leaves);
  for (guint level = levels_in_use(program); level-- > 0;)
    print_level(program, level, text);
  print_main(program, sizes, text);
  return g_string_free(text, FALSE);
}
