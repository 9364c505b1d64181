/* Code that depends on the world outside the program: the clock and the input. */
#include "tests/compiler-core/languages/honeysuckle/proof/model.h"

const char *timing(Process *process, const char *relation, guint delay) {
  Program *program = process->program;
  if (!wants(program, C_MARK))
    return spell(program, "%s %u milliseconds", relation, delay);
  const char *start = declare(process->generator, &process->scope, "Time");
  insert(process->generator, process->scope.creations, 0,
         line(process->generator, NULL, "mark %s", start));
  return spell(program, "%s %u milliseconds from %s", relation, delay, start);
}

/* Returns the name of the String that takes the line. */
static const char *add_reading(Process *process, Code *parent) {
  const char *typed = create_object(process, "String", "\"\"");
  record_use(process, port_for(process, process->program->keyboard));
  line(process->generator, parent, "receive %s from Keyboard", typed);
  return typed;
}

Code *add_keyboard_guard(Process *process, Code *parent) {
  add_reading(process, parent);
  return mark(parent->inset.items[parent->inset.length - 1], C_KEYBOARD);
}

const char *read_size(Process *process, Code *parent, guint value) {
  Program *program = process->program;
  program->input = extended(program, program->input, spell(program, "%u", value));
  const char *typed = add_reading(process, parent);
  const char *size = declare(process->generator, &process->scope, "Natural");
  mark(line(process->generator, parent, "create %s : Natural of ( number of ( %s ) )", size, typed),
       C_INPUT_SIZE);
  return size;
}

Code *add_uncertain(Process *process, Code *parent) {
  Program *program = process->program;
  Generator *generator = process->generator;
  const char *guard = NULL;
  if (wants(program, C_KEYBOARD)) {
    const char *typed = add_reading(process, mark(parent, C_KEYBOARD));
    if (one_in(generator, 2))
      return block(generator, line(generator, line(generator, parent, "repeat"),
                                   "for each Natural from 1 for length of ( %s )", typed));
    guard = spell(program, "is (%s = \"y\\n\")", typed);
  } else if (wants(program, C_BEFORE)) {
    guard = timing(process, "before", 2);
  } else {
    return NULL;
  }
  Code *selection = line(generator, parent, "if");
  Code *body = block(generator, line(generator, selection, "%s", guard));
  line(generator,
       line(generator, selection, "%s",
            one_in(generator, 2) ? "otherwise" : timing(process, "after", 2)),
       "skip");
  return body;
}
