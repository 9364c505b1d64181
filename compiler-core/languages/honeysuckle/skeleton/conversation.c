/* Writes one end of a service by following its protocol. Whatever has to be sent is the first value
 * of its class, and where the client has a choice it takes the first. */
#include "compiler-core/languages/honeysuckle/skeleton/writer.h"

enum { MOST_DEPTH = 16, MOST_ELEMENTS = 64 };

typedef struct {
  HsCode *code;
  HsSkeletonWriter *writer;
  const HsNetService *service;
  const char *port;
  gboolean provider;
  const char *remark;
  GHashTable *objects; /* From an object of the protocol to its name in the process. */
  GHashTable *created; /* Names. */
  guint depth;
} Talk;

static void follow(Talk *talk, const HsProcess *step, HsCommands *commands);

static const char *first_value(const Talk *talk, const HsClass *class, guint depth);

static const char *list_of_fields(const Talk *talk, const HsVariant *variant, guint depth) {
  const char *list = "";
  HS_FOREACH (HsField, field, variant->fields) {
    list = HS_WRITE(talk->writer, "%s%s%s", list, *list != '\0' ? ", " : "",
                    first_value(talk, field->class, depth + 1));
  }
  return list;
}

static const char *first_variant(const Talk *talk, const HsClass *class, guint depth) {
  const HsVariant *simplest = class->root->variants.items[0];
  HS_FOREACH (HsVariant, variant, class->root->variants) {
    simplest = variant->fields.length < simplest->fields.length ? variant : simplest;
  }
  if (simplest->fields.length == 0)
    return simplest->name;
  const char *fields = list_of_fields(talk, simplest, depth);
  if (simplest->member != NULL)
    return fields;
  return simplest->is_generator && simplest->name != NULL
             ? HS_WRITE(talk->writer, "%s of ( %s )", simplest->name, fields)
             : HS_WRITE(talk->writer, "( %s )", fields);
}

static const char *first_array(const Talk *talk, const HsClass *class, guint depth) {
  const char *element = first_value(talk, class->root->element, depth + 1);
  const char *list = element;
  if (class->root->dynamic || class->root->length > MOST_ELEMENTS)
    return "null";
  for (guint64 i = 1; i < class->root->length; i++)
    list = HS_WRITE(talk->writer, "%s, %s", list, element);
  return HS_WRITE(talk->writer, "( %s )", list);
}

static const char *first_value(const Talk *talk, const HsClass *class, guint depth) {
  if (depth > MOST_DEPTH)
    return "null";
  if (class->kind == HS_CLASS_STRING)
    return HS_WRITE(talk->writer, "\"%s\\n\"", talk->remark);
  if (class->kind == HS_CLASS_REAL)
    return "0.0";
  if (class->kind == HS_CLASS_ARRAY)
    return first_array(talk, class, depth);
  if (!hs_class_is_discrete(class))
    return first_variant(talk, class, depth);
  g_autoptr(GString) text = g_string_new(NULL);
  gboolean is_character = class->kind == HS_CLASS_CHARACTER;
  hs_class_append_ordinal(text, class, CLAMP(is_character ? 'A' : 0, class->low, class->high));
  return HS_WRITE(talk->writer, is_character ? "'%s'" : "%s", text->str);
}

static const char *declare(Talk *talk, const char *stem, const HsClass *class) {
  const char *name = stem;
  for (guint number = 2; g_hash_table_contains(talk->code->names, name); number++)
    name = HS_WRITE(talk->writer, "%s%u", stem, number);
  g_hash_table_add(talk->code->names, (gpointer)name);
  g_string_append_printf(talk->code->objects, "%s %s\n", class->name, name);
  return name;
}

static const char *object_for(Talk *talk, const HsProcess *step) {
  const HsSymbol *symbol = step->checked->symbol;
  const char *name = symbol != NULL ? g_hash_table_lookup(talk->objects, symbol) : NULL;
  if (name != NULL)
    return name;
  if (symbol == NULL)
    return declare(talk, HS_WRITE(talk->writer, "%s-message", talk->service->name),
                   step->checked->message);
  name = declare(talk, HS_WRITE(talk->writer, "%s-%s", talk->service->name, symbol->name),
                 symbol->class);
  g_hash_table_insert(talk->objects, (gpointer)symbol, (gpointer)name);
  return name;
}

/* A value or a heading of the protocol, with the process's names for the protocol's objects. */
static const char *quote(Talk *talk, HsSpan span) {
  const HsFileSyntax *file = hs_analysis_find_file(talk->writer->analysis, span.source->path);
  g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  for (guint i = 0; file != NULL && i < file->checked->references->len; i++) {
    const HsReference *reference = &g_array_index(file->checked->references, HsReference, i);
    HsEdit edit = {reference->span.start - span.start, reference->span.end - span.start,
                   g_hash_table_lookup(talk->objects, reference->symbol)};
    if (edit.text != NULL && reference->span.start >= span.start && reference->span.end <= span.end)
      g_array_append_val(edits, edit);
  }
  return hs_arena_adopt(talk->writer->arena,
                        hs_edits_apply(span.source->text + span.start, span.end - span.start,
                                       (const HsEdit *)(gpointer)edits->data, edits->len),
                        g_free);
}

static void add(const Talk *talk, HsCommands *commands, const char *command) {
  hs_list_append(talk->writer->arena, commands, (gpointer)command);
}

static void give(Talk *talk, const HsProcess *step, gboolean moves, HsCommands *commands) {
  const HsClass *class = step->checked->message;
  gboolean is_fixed = step->checked->symbol == NULL && step->range == NULL;
  const char *value = class == NULL ? "signal"
                      : is_fixed    ? quote(talk, step->value->span)
                                    : first_value(talk, class, 0);
  const char *creation = NULL;
  if (class != NULL && (moves || step->checked->symbol != NULL)) {
    const char *object = object_for(talk, step);
    creation = HS_WRITE(talk->writer, "create %s : %s\n", object, value);
    if (g_hash_table_add(talk->created, (gpointer)object))
      g_string_append(talk->code->creations, creation);
    value = object;
  }
  add(talk, commands,
      HS_WRITE(talk->writer, "%s %s to %s\n", moves ? "transfer" : "send", value, talk->port));
  if (moves && creation != NULL)
    add(talk, commands, creation);
}

static void communicate(Talk *talk, const HsProcess *step, HsCommands *commands) {
  gboolean moves = step->kind == HS_PROCESS_TRANSFER || step->kind == HS_PROCESS_ACQUIRE;
  gboolean from_provider = step->kind == HS_PROCESS_SEND || step->kind == HS_PROCESS_TRANSFER;
  if (from_provider == talk->provider)
    give(talk, step, moves, commands);
  else
    add(talk, commands,
        HS_WRITE(talk->writer, "%s %s from %s\n", moves ? "acquire" : "receive",
                 step->checked->message != NULL ? object_for(talk, step) : "signal", talk->port));
}

const char *hs_commands_text(HsSkeletonWriter *writer, const HsCommands *commands, guint first) {
  if (commands->length <= first + 1)
    return commands->length > first ? commands->items[first] : "skip\n";
  g_autoptr(GString) text = g_string_new("sequence\n");
  for (guint i = first; i < commands->length; i++)
    g_string_append(text, hs_writer_inset(writer, "  ", commands->items[i]));
  return hs_arena_strdup(writer->arena, text->str);
}

static const char *clauses_text(Talk *talk, const HsList *clauses) {
  const char *text = "";
  HS_FOREACH (HsClause, clause, *clauses) {
    HsCommands commands = {0};
    gboolean is_implied = clause->kind == HS_CLAUSE_ALWAYS;
    if (clause->kind == HS_CLAUSE_COMMUNICATION)
      communicate(talk, clause->guard, &commands);
    else if (clause->kind == HS_CLAUSE_CASES)
      add(talk, &commands, HS_WRITE(talk->writer, "%s is\n", quote(talk, clause->value->span)));
    else
      add(talk, &commands,
          HS_WRITE(talk->writer, "%s\n", is_implied ? "always" : quote(talk, clause->span)));
    follow(talk, clause->body, &commands);
    const char *body = clause->clauses.length > 0 ? clauses_text(talk, &clause->clauses)
                                                  : hs_commands_text(talk->writer, &commands, 1);
    text = HS_WRITE(talk->writer, "%s%s%s", text, (const char *)commands.items[0],
                    hs_writer_inset(talk->writer, "  ", body));
  }
  return text;
}

static gboolean is_choice(const HsProcess *step) {
  return step->kind == HS_PROCESS_IF &&
         ((const HsClause *)step->items.items[0])->kind == HS_CLAUSE_COMMUNICATION;
}

static void follow_choice(Talk *talk, const HsClause *clause, HsCommands *commands) {
  communicate(talk, clause->guard, commands);
  follow(talk, clause->body, commands);
}

/* What stands for the step: the body of a composition, or the protocol of a reference. */
static const HsProcess *look_through(Talk *talk, const HsProcess *step) {
  while (step != NULL &&
         (step->kind == HS_PROCESS_COMPOSITION || step->kind == HS_PROCESS_REFERENCE)) {
    if (step->kind == HS_PROCESS_REFERENCE && ++talk->depth > MOST_DEPTH) {
      talk->writer->failure = HS_WRITE(
          talk->writer, _("the protocol of %s is recursive, so its code must be written by hand"),
          talk->service->definition_name);
      return NULL;
    }
    step = step->kind == HS_PROCESS_REFERENCE ? step->checked->symbol->process
                                              : step->composition->body;
  }
  return step;
}

static void follow(Talk *talk, const HsProcess *step, HsCommands *commands) {
  guint depth = talk->depth;
  step = talk->writer->failure == NULL ? look_through(talk, step) : NULL;
  HsProcessKind kind = step != NULL ? step->kind : HS_PROCESS_SKIP;
  if (kind >= HS_PROCESS_SEND && kind <= HS_PROCESS_ACQUIRE) {
    communicate(talk, step, commands);
  } else if (kind == HS_PROCESS_SEQUENCE) {
    HS_FOREACH (HsProcess, item, step->items) {
      follow(talk, item, commands);
    }
  } else if (kind == HS_PROCESS_IF && is_choice(step) && !talk->provider) {
    follow_choice(talk, step->items.items[0], commands);
  } else if (kind == HS_PROCESS_IF || kind == HS_PROCESS_REPEAT) {
    add(talk, commands,
        HS_WRITE(talk->writer, "%s\n%s", kind == HS_PROCESS_IF ? "if" : "repeat",
                 hs_writer_inset(talk->writer, "  ", clauses_text(talk, &step->items))));
  }
  talk->depth = depth;
}

static Talk start_talk(HsCode *code, const HsNetService *service, const char *port) {
  HsArena *arena = code->writer->arena;
  GDestroyNotify unref = (GDestroyNotify)g_hash_table_unref;
  return (Talk){.code = code,
                .writer = code->writer,
                .service = service,
                .port = port,
                .remark = service->name,
                .objects = hs_arena_adopt(arena, g_hash_table_new(NULL, NULL), unref),
                .created = hs_arena_adopt(arena, g_hash_table_new(NULL, NULL), unref)};
}

HsCommands hs_conversation_consume(HsCode *code, const HsNetService *service, const char *port,
                                   const char *remark) {
  Talk talk = start_talk(code, service, port);
  HsCommands commands = {0};
  talk.remark = remark;
  /* A device that takes faults answers only when there is a fault. */
  if (!service->environment ||
      !(hs_device_traits(service->definition_name) & RT_DEVICE_TAKES_FAULTS))
    follow(&talk, service->definition->body, &commands);
  return commands;
}

static void find_ways(Talk *talk, const HsProcess *step, HsList *ways) {
  HsArena *arena = talk->writer->arena;
  step = look_through(talk, step);
  if (step != NULL && step->kind == HS_PROCESS_SEQUENCE) {
    find_ways(talk, step->items.items[0], ways);
    HS_FOREACH (HsCommands, way, *ways) {
      for (guint i = 1; i < step->items.length; i++)
        follow(talk, step->items.items[i], way);
    }
  } else if (step != NULL && is_choice(step)) {
    HS_FOREACH (HsClause, clause, step->items) {
      if (clause->kind != HS_CLAUSE_COMMUNICATION)
        continue;
      hs_list_append(arena, ways, HS_NEW(arena, HsCommands));
      follow_choice(talk, clause, ways->items[ways->length - 1]);
    }
  } else {
    hs_list_append(arena, ways, HS_NEW(arena, HsCommands));
    follow(talk, step, ways->items[0]);
  }
}

HsList hs_conversation_provide(HsCode *code, const HsNetService *service, const char *port) {
  Talk talk = start_talk(code, service, port);
  HsList ways = {0};
  talk.provider = TRUE;
  find_ways(&talk, service->definition->body, &ways);
  return ways;
}
