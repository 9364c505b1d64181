/* From a seed to the text of a program. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

static const struct {
  const char *name, *pattern;
} constructs[] = {
#define CONSTRUCT_ROW(constant, name, pattern) {name, pattern},
    CONSTRUCTS(CONSTRUCT_ROW)
#undef CONSTRUCT_ROW
};

/* What a program needs if the slip is to have a place, and to matter. */
static const Constructs settings[N_SLIPS] = {
    [SLIP_BLIND] = ONLY(C_BRANCH) | ONLY(C_CHOICE),
    [SLIP_LINK] = ONLY(C_OVERLAP),
    [SLIP_OVERLAP] = ONLY(C_OVERLAP),
    [SLIP_INTERLEAVING] = ONLY(C_INTERLEAVING) | ONLY(C_FEEDBACK),
    [SLIP_INDEX] = ONLY(C_INDEX) | ONLY(C_SECOND_LIST),
    [SLIP_HOLDING] = ONLY(C_OVERLAP),
    [SLIP_TURN] = ONLY(C_SYNCHRONIZED),
    [SLIP_RING] = ONLY(C_CHAIN) | ONLY(C_SECOND_LIST) | ONLY(C_REPLICATED_PART) | ONLY(C_OVERLAP),
    [SLIP_MEETING] = ONLY(C_ALTERNATION) | ONLY(C_TIMER),
    [SLIP_PRIORITY] = ONLY(C_ALTERNATION),
    [SLIP_FEEDBACK] =
        ONLY(C_FEEDBACK) | ONLY(C_CLIENT_FEEDBACK) | ONLY(C_INTERLEAVING) | ONLY(C_OVERLAP),
    [SLIP_CHAIN_END] = ONLY(C_CHAIN),
    [SLIP_COUNT] = ONLY(C_CHAIN) | ONLY(C_RANKS),
    [SLIP_RANGE] = ONLY(C_SECOND_LIST),
    [SLIP_SIZE] = ONLY(C_CHAIN) | ONLY(C_RUN_TIME_SIZE) | ONLY(C_SEVERAL_SIZES),
    [SLIP_FOR_ANY] = ONLY(C_RANKS) | ONLY(C_FOR_ANY),
    [SLIP_DISABLE] = ONLY(C_ALTERNATION) | ONLY(C_DISABLE) | ONLY(C_CLIENT_FEEDBACK),
    [SLIP_TERMINATE] = ONLY(C_FEEDBACK) | ONLY(C_CLIENT_FEEDBACK) | ONLY(C_TERMINATE),
    [SLIP_RESET] = ONLY(C_ALTERNATION) | ONLY(C_OVERLAP) | ONLY(C_TERMINATE),
    [SLIP_EPILOGUE] = ONLY(C_EPILOGUE) | ONLY(C_OVERLAP),
    [SLIP_UNMADE] = ONLY(C_RETURNED),
    [SLIP_BUSY] = ONLY(C_OVERLAP),
    [SLIP_AGAIN] = ONLY(C_ENDING_PROVIDER),
    [SLIP_SEAT] = ONLY(C_SYNCHRONIZED),
    [SLIP_DEGREE] = ONLY(C_SYNCHRONIZED),
    [SLIP_IDLE] = ONLY(C_PORTLESS_FEEDBACK) | ONLY(C_CLIENT_FEEDBACK),
    [SLIP_OFFER] = ONLY(C_BUNCH),
    [SLIP_GUARDS] = ONLY(C_CLIENT_GUARD),
    [SLIP_STALE] = ONLY(C_SHARED_OBJECT) | ONLY(C_BRANCH) | ONLY(C_TIMER),
    [SLIP_ABSENT] = ONLY(C_SHARED_OBJECT) | ONLY(C_TRANSFER) | ONLY(C_BORROWED),
    [SLIP_CHOICE] = ONLY(C_CHOICE),
    [SLIP_SPLIT] = ONLY(C_BUNCH),
    [SLIP_PROLOGUE] = ONLY(C_PROLOGUE),
    [SLIP_INSTANCE] = ONLY(C_RANKS) | ONLY(C_CLIENT_FEEDBACK) | ONLY(C_FOR_ANY),
    [SLIP_VALUE] = ONLY(C_BRANCH),
    [SLIP_ABANDONED] = ONLY(C_WATCHMAN) | ONLY(C_CLIENT_GUARD),
    [SLIP_BEFORE] = ONLY(C_BEFORE) | ONLY(C_ALTERNATION),
    [SLIP_UNSURE] = ONLY(C_BEFORE) | ONLY(C_KEYBOARD) | ONLY(C_POLL),
    [SLIP_ALIAS] = ONLY(C_NAMED) | ONLY(C_OVERLAP),
    [SLIP_INHERITED] = ONLY(C_INHERITED_PORTS),
    [SLIP_REENTRY] = ONLY(C_RECURSIVE_CLIENT) | ONLY(C_RECURSIVE_PROVIDER),
    [SLIP_GROUP] = ONLY(C_GROUP),
    [SLIP_GRID] = ONLY(C_GRID) | ONLY(C_OVERLAP),
    [SLIP_LINK_BACK] = ONLY(C_LONG_LINK),
    [SLIP_COPIES] = ONLY(C_NESTED_COPIES) | ONLY(C_OVERLAP),
    [SLIP_EMPTY] = ONLY(C_SIZE_0) | ONLY(C_POOL) | ONLY(C_RUN_TIME_SIZE) | ONLY(C_CLIENT_GUARD),
    [SLIP_QUOTA] = ONLY(C_QUOTA) | ONLY(C_LAST_REQUEST),
    [SLIP_OUTLET] = ONLY(C_OUTLET),
    [SLIP_SWITCH] = ONLY(C_ALTERNATION) | ONLY(C_REPLICATED_EVENT),
    [SLIP_SENTINEL] = ONLY(C_SENTINEL),
    [SLIP_STRANGER] = ONLY(C_QUOTA) | ONLY(C_SENTINEL) | ONLY(C_LAST_REQUEST),
};

const char *construct_name(Construct construct) {
  return constructs[construct].name;
}

gboolean favours(const Program *program, Construct construct) {
  return (program->favoured & ONLY(construct)) != 0;
}

gboolean wants(Program *program, Construct construct) {
  if (favours(program, construct))
    return one_in(&program->generator, 2);
  return construct < FIRST_VARIATION && one_in(&program->generator, 40);
}

gboolean wants_any(Program *program, Constructs wanted) {
  return one_in(&program->generator, program->favoured & wanted ? 2 : 16);
}

gboolean slips(Program *program, Slip slip) {
  if (!(program->slips & ONLY(slip)) || one_in(&program->generator, 3))
    return FALSE;
  program->slips &= ~(ONLY(slip));
  program->slipped = TRUE;
  return TRUE;
}

gboolean risks(Program *program, Slip slip) {
  gboolean tries = (program->hazards & ONLY(slip)) != 0;
  program->slipped |= tries;
  return tries;
}

Code *mark(Code *code, Construct construct) {
  code->constructs |= ONLY(construct);
  return code;
}

const char *spell(Program *program, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = hs_arena_vprintf(program->generator.arena, format, arguments);
  va_end(arguments);
  return text;
}

const char *fresh(Program *program, const char *prefix) {
  return spell(program, "%s%u", prefix, ++program->generator.names);
}

gpointer pick(Program *program, HsList list) {
  return list.length > 0 ? list.items[below(&program->generator, list.length)] : NULL;
}

HsList extended(Program *program, HsList list, gconstpointer item) {
  HsList copy = {0};
  HS_FOREACH (void, earlier, list)
    hs_list_append(program->generator.arena, &copy, earlier);
  hs_list_append(program->generator.arena, &copy, (gpointer)item);
  return copy;
}

static void choose_character(Program *program, guint32 seed) {
  Generator *generator = &program->generator;
  for (guint count = 1 + below(generator, 6); count > 0; count--)
    program->favoured |= ONLY(below(generator, FIRST_VARIATION));
  /* The remainders beyond the slips give blind changes, and programs with no slip. */
  guint first = seed % SEED_PERIOD;
  if (first >= N_PLAIN_SLIPS + 4)
    return;
  Slip chosen[] = {first < N_PLAIN_SLIPS ? first : SLIP_BLIND, below(generator, N_PLAIN_SLIPS)};
  for (guint i = 0, count = one_in(generator, 3) ? 2 : 1; i < count; i++) {
    program->slips |= ONLY(chosen[i]);
    program->favoured |= settings[chosen[i]];
  }
  /* A network that misleads does harm only if it hides a circuit or a crossing. */
  if (first == SLIP_INDEX || first == SLIP_PRIORITY)
    program->slips |= ONLY(SLIP_CIRCUIT);
  else if (first == SLIP_LINK || first == SLIP_INTERLEAVING || first == SLIP_SPLIT)
    program->slips |= ONLY(one_in(generator, 2) ? SLIP_CIRCUIT : SLIP_HOLDING);
  if (first == SLIP_TURN && one_in(generator, 2))
    program->favoured |= ONLY(C_OVERLAP);
  program->hazards = program->slips;
}

/* Most programs have a few. One in three that tries a slip tries one of theirs, instead or too. */
static void choose_variations(Program *program) {
  Generator *generator = &program->generator;
  if (one_in(generator, 6))
    return;
  for (guint count = 1 + below(generator, 4); count > 0; count--)
    program->favoured |= ONLY(FIRST_VARIATION + below(generator, N_CONSTRUCTS - FIRST_VARIATION));
  if (!program->slips || !one_in(generator, 3))
    return;
  Slip slip = N_PLAIN_SLIPS + below(generator, N_SLIPS - N_PLAIN_SLIPS);
  program->hazards = program->slips = ONLY(slip) | (one_in(generator, 3) ? program->slips : 0);
  program->favoured |= settings[slip];
}

static Service *import_service(Program *program, Code *imports, const char *name) {
  Service *service = HS_NEW(program->generator.arena, Service);
  service->name = service->definition = name;
  line(&program->generator, imports, "service %s", name);
  return service;
}

static void add_preamble(Program *program) {
  Generator *generator = &program->generator;
  Code *imports =
      line(generator, line(generator, program->collection, "imports"), "from Environment");
  program->console = import_service(program, imports, "Console");
  program->watchman = import_service(program, imports, "Watchman");
  line(generator, imports, "value text");
  line(generator, imports, "value length");
  if (favours(program, C_KEYBOARD) || favours(program, C_INPUT_SIZE)) {
    program->keyboard = import_service(program, imports, "Keyboard");
    line(generator, imports, "value number");
  }
  if (favours(program, C_GRID))
    line(generator, program->collection, "class Row is a Natural from 0 to 9");
  for (guint size = 1; size <= 4; size++)
    line(generator, program->collection, "class Rank%u is a Natural from 1 to %u", size, size);
  /* It is recursive so that a clause can be pre-empted in the middle of a condition. */
  Code *odd = line(generator,
                   line(generator, program->collection, "Boolean value odd of Natural n is"), "if");
  line(generator, line(generator, odd, "is (n = 0)"), "False");
  line(generator, line(generator, odd, "otherwise"), "¬odd of ( (n - 1) )");
}

/* If the process that runs the network ends in silence, main comes to `stop`. */
static void add_main(Program *program) {
  Generator *generator = &program->generator;
  Process *main = process_new(program, NULL, NULL), *work = callee_new(main);
  main->name = "main";
  port_for(work, program->console);
  line(generator, work->borrowed, "Boolean " WITNESS);
  if (program->keyboard) {
    port_for(main, program->keyboard);
    port_for(work, program->keyboard);
  }
  add_system(work, work->scope.creations);
  process_finish(work, NULL);

  Code *body = main->scope.creations;
  line(generator, main->scope.named, "Boolean " WITNESS);
  line(generator, body, "create " WITNESS " : False");
  Code *parallel = line(generator, body, "parallel"), *selection = line(generator, body, "if");
  line(generator, parallel, "%s " WITNESS, work->name);
  line(generator, parallel, "skip");
  line(generator, line(generator, selection, "is " WITNESS), "send \"done\\n\" to Console");
  line(generator, line(generator, selection, "otherwise"), "stop");
  process_finish(main, NULL);
}

static Constructs find_constructs(const Code *code) {
  static GPatternSpec *patterns[N_CONSTRUCTS];
  Constructs found = code->constructs;
  for (Construct each = 0; each < N_CONSTRUCTS; each++) {
    if (!constructs[each].pattern)
      continue;
    if (!patterns[each])
      patterns[each] = g_pattern_spec_new(constructs[each].pattern);
    if (g_pattern_spec_match_string(patterns[each], code->text))
      found |= ONLY(each);
  }
  HS_FOREACH (Code, inner, code->inset)
    found |= find_constructs(inner);
  return found;
}

static Generated write_program(guint32 seed, Constructs favoured, gboolean varies) {
  g_autoptr(HsArena) arena = hs_arena_new();
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  Program program = {.generator = {.random = random, .arena = arena}, .favoured = favoured};
  Generator *generator = &program.generator;
  if (!favoured)
    choose_character(&program, seed);
  if (varies)
    choose_variations(&program);
  /* These two make the outermost sizes run-time ones. */
  if (favours(&program, C_STATIC_SIZE) &&
      (favours(&program, C_SIZE_0) || favours(&program, C_INPUT_SIZE)))
    program.favoured |= ONLY(C_NESTED_NETWORK) | ONLY(C_HIERARCHY);
  program.density =
      1 + below(generator, 3) + ((program.hazards & (ONLY(SLIP_TURN) | ONLY(SLIP_PRIORITY))) != 0);

  program.collection = line(generator, NULL, "collection Generated");
  add_preamble(&program);
  add_main(&program);

  gboolean blind = risks(&program, SLIP_BLIND) && generator->blocks.length > 0;
  for (guint count = blind ? 1 + below(generator, 2) : 0; count > 0; count--)
    mutate_code(generator);
  GString *text = g_string_new(NULL);
  for (guint count = favours(&program, C_KEYBOARD) ? below(generator, 4) : 0; count > 0; count--)
    program.input = extended(&program, program.input, one_in(generator, 2) ? "y" : "no");
  HS_FOREACH (char, typed, program.input)
    g_string_append_printf(text, "// in: %s\n", typed);
  write_code(program.collection, 0, text);
  return (Generated){g_string_free(text, FALSE), blind ? 0 : find_constructs(program.collection),
                     program.slipped};
}

Generated generate(guint32 seed, Constructs favoured) {
  return write_program(seed, favoured, !favoured);
}

Generated generate_plain(guint32 seed) {
  return write_program(seed, 0, FALSE);
}

void generated_clear(Generated *generated) {
  g_free(generated->text);
}
