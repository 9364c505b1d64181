/* A whole program around a random protocol: see services.h. */
#include "tests/compiler-core/languages/honeysuckle/proof/services.h"

/* Adds the guards that start a session to `construction`, as offer_branches() does. */
static void offer_start(Writer *writer, Code *construction, Form *protocol, const char *first) {
  Form *opening = protocol->parts.items[0];
  Form one = {.kind = FORM_CHOICE};
  hs_list_append(writer->generator->arena, &one.parts, protocol);
  offer_branches(writer, writer->body, construction, opening->kind == FORM_STEP ? &one : opening,
                 first);
}

static gboolean can_start_by_guard(const Writer *writer, const Form *protocol) {
  const Form *opening = protocol->parts.items[0];
  if (opening->kind == FORM_CHOICE)
    return writer->end == PROVIDER && protocol->parts.length == 1;
  return opening->kind == FORM_STEP && opening->guarding == writer->end;
}

static gboolean has_aside(Setting setting) {
  return setting == BESIDE || setting == ABOVE || setting == BELOW;
}

static void provide_by_guards(Writer *writer, Form *protocol) {
  Generator *generator = writer->generator;
  Setting setting = writer->setting;
  if (setting == BESIDE)
    writer->body = add_clause(writer, line(generator, writer->body, "repeat"), "always");
  Code *construction = line(generator, NULL, setting == BESIDE ? "if" : "when");
  if (has_aside(setting))
    line(generator, writer->interface, "provider of Aside");
  if (setting == BELOW)
    add_clause(writer, construction, "receive signal from Aside");
  offer_start(writer,
              setting == ARRAY ? line(generator, construction, "for any Natural from 1 for 2")
                               : construction,
              protocol, NULL);
  if (setting == BESIDE || setting == ABOVE)
    add_clause(writer, construction, "receive signal from Aside");
  if (setting == FED_BACK) {
    Writer client = *writer;
    client.end = CLIENT;
    writer->interface->inset.length = 0;
    Code *response = add_clause(writer, construction, "after 0 milliseconds");
    for (guint sessions = 1 + below(generator, 2); sessions > 0; sessions--)
      line(generator, response, "%s %u", callee_for(&client, protocol), below(generator, 6));
    line(generator, response, "terminate");
  }
  add(generator, writer->body, construction);
}

/* The number of sessions agrees with that of the clients only by chance. */
static void serve_and_end(Writer *writer, Form *protocol) {
  Generator *generator = writer->generator;
  for (guint stretches = 1 + below(generator, 2); stretches > 0; stretches--)
    follow(writer,
           one_in(generator, 2) ? writer->body
                                : add_clause(writer, line(generator, writer->body, "repeat"),
                                             "for each Natural from 1 for 2"),
           protocol);
}

static void write_provider(const Writer *outer, Form *protocol) {
  Generator *generator = outer->generator;
  Writer writer = writer_begin(outer, "server");
  guint way = below(generator, 9);
  if (writer.setting >= BESIDE || (way < 2 && can_start_by_guard(&writer, protocol))) {
    provide_by_guards(&writer, protocol);
  } else if (way == 2) {
    follow(&writer, writer.body, protocol);
    line(generator, writer.body, "server ((luck + 1) \\ 6)");
  } else if (way == 6 || way == 7) {
    serve_and_end(&writer, protocol);
  } else if (way == 8) {
    Code *when = line(generator, writer.body, "when");
    line(generator, add_clause(&writer, when, "after 1 milliseconds"), "disable this");
    Code *quiet = add_clause(&writer, when, "quiet");
    follow(&writer, quiet, protocol);
    line(generator, quiet, "assign tick ((tick + 1) \\ 6)");
  } else if (way == 4 && one_in(generator, 2)) {
    Code *turn = add_clause(&writer, line(generator, writer.body, "repeat"), "always");
    line(generator, line(generator, line(generator, turn, "{"), "parallel"), "%s 1",
         callee_for(&writer, protocol));
  } else {
    Code *body = add_clause(&writer, line(generator, writer.body, "repeat"), "always");
    for (guint sessions = 1 + (way == 3); sessions > 0; sessions--)
      follow(&writer, body, protocol);
    line(generator, body, "assign tick ((tick + 1) \\ 6)");
  }
  writer_end(&writer);
}

static void write_session(Writer *writer, Form *protocol) {
  Generator *generator = writer->generator;
  Code *body = writer->body;
  guint way = below(generator, 10);
  if (way == 0 && can_start_by_guard(writer, protocol)) {
    Code *when = line(generator, NULL, "when");
    offer_start(writer, when, protocol, "terminate");
    add(generator, body, when);
  } else if (way == 1) {
    Code *when = line(generator, body, "when");
    if (one_in(generator, 2))
      line(generator, add_clause(writer, when, "after 0 milliseconds"), "disable this");
    body = add_clause(writer, when, "after 1 milliseconds");
    follow(writer, body, protocol);
    line(generator, body, "terminate");
  } else if (way == 2 || way == 3) {
    Code *composition = line(generator, body, "{");
    Code *parallel = line(generator, composition, "parallel");
    for (guint copies = 1 + below(generator, 2); copies > 0; copies--)
      line(generator, parallel, "%s %u", callee_for(writer, protocol), below(generator, 6));
  } else if (way < 6) {
    body = add_clause(writer, line(generator, body, "repeat"), "for each Natural from 1 for 2");
    follow(writer, body, protocol);
    if (one_in(generator, 2))
      line(generator, body, "assign tick (tick + 1)");
  } else if (way == 6) {
    Code *selection = line(generator, body, "if");
    follow(writer, add_occasional_clause(writer, selection), protocol);
    add_otherwise(writer, selection);
  } else {
    follow(writer, body, protocol);
  }
  if (has_aside(writer->setting) && one_in(generator, 2))
    line(generator, one_in(generator, 2) ? body : writer->body, "send signal to Aside");
}

static void write_client(const Writer *outer, guint number, Form *protocol) {
  Generator *generator = outer->generator;
  Writer writer = writer_begin(outer, hs_arena_printf(generator->arena, "user%u", number));
  if (has_aside(writer.setting))
    line(generator, writer.interface, "client of Aside");
  for (guint sessions = 1 + below(generator, 2); sessions > 0; sessions--)
    write_session(&writer, protocol);
  writer_end(&writer);
}

static void write_main(Generator *generator, Code *collection, Setting setting, guint clients) {
  static const char *const networks[N_SETTINGS][3] = {
      [ALONE] = {"Talk"},
      [SYNCHRONIZED] = {"synchronized [2] Talk"},
      [DISTRIBUTED] = {"distributed [2] Talk"},
      [BESIDE] = {"select", "Talk", "Aside"},
      [ABOVE] = {"alternate", "Talk", "Aside"},
      [BELOW] = {"alternate", "Aside", "Talk"},
      [ARRAY] = {"alternate for 2", "Talk"},
  };
  Code *composition = line(generator, line(generator, collection, "process main is"), "{");
  if (setting == FED_BACK) {
    line(generator, composition, "server %u", below(generator, 6));
    return;
  }
  Code *network =
      line(generator, line(generator, composition, "network"), "%s", networks[setting][0]);
  for (guint i = 1; i < 3 && networks[setting][i]; i++)
    line(generator, network, "%s", networks[setting][i]);
  Code *parallel = line(generator, composition, "parallel");
  for (guint i = 0; i <= (setting == DISTRIBUTED); i++)
    line(generator, parallel, "server %u", below(generator, 6));
  for (guint i = 0; i < clients; i++)
    line(generator, parallel, "user%u %u", i, below(generator, 6));
}

static guint count_clients(Generator *generator, Setting setting) {
  if (setting == FED_BACK)
    return 0;
  return setting == ALONE || has_aside(setting) ? 1 + below(generator, 2) : 2;
}

char *random_service_program(guint32 seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(seed);
  g_autoptr(HsArena) arena = hs_arena_new();
  Generator generator = {.random = random, .arena = arena};
  Code *collection = line(&generator, NULL, "collection Generated");
  Form *protocol = random_protocol(&generator);
  define_protocol(&generator, collection, protocol);
  line(&generator, line(&generator, collection, "service Aside is"), "receive signal");
  Writer outer = {&generator, collection, PROVIDER, .plainness = 2 + below(&generator, 10)};
  outer.setting = one_in(&generator, 3) ? ALONE : below(&generator, N_SETTINGS);
  if (outer.setting >= BESIDE && !can_start_by_guard(&outer, protocol))
    outer.setting = ALONE;
  write_provider(&outer, protocol);
  outer.end = CLIENT;
  guint clients = count_clients(&generator, outer.setting);
  for (guint i = 0; i < clients; i++)
    write_client(&outer, i, protocol);
  write_main(&generator, collection, outer.setting, clients);
  if (one_in(&generator, 3))
    mutate_code(&generator);
  GString *text = g_string_new(NULL);
  write_code(collection, 0, text);
  return g_string_free(text, FALSE);
}
