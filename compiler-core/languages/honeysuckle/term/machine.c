#include "compiler-core/languages/honeysuckle/term/machine.h"

enum { DEEPEST_CALL = 1000 * 1000, DEEPEST_WATCHED = 200, MOST_EFFORT = 1 << 27 };

typedef struct {
  const HsTerm *term;
  guint step;       /* How far it has come; most often, how many operands it has asked for. */
  guint outer_base; /* Of a call whose body is being evaluated. */
} Frame;

typedef struct {
  const HsSymbol *symbol;
  HsDatum value;
} Binding;

static void clear_binding(gpointer binding) {
  hs_datum_clear(&((Binding *)binding)->value);
}

void hs_machine_clear(HsMachine *machine) {
  g_clear_pointer(&machine->frames, g_array_unref);
  g_clear_pointer(&machine->values, g_array_unref);
  g_clear_pointer(&machine->bindings, g_array_unref);
}

static HsDatum *top_values(const HsMachine *machine, guint count) {
  return &g_array_index(machine->values, HsDatum, machine->values->len - count);
}

static void drop_values(HsMachine *machine, guint count) {
  g_array_set_size(machine->values, machine->values->len - count);
}

static HsDatum take_value(HsMachine *machine) {
  HsDatum value = hs_datum_share(*top_values(machine, 1));
  drop_values(machine, 1);
  return value;
}

static HsHalt ask(HsMachine *machine, const HsTerm *term) {
  if (machine->watch && term->unfolded)
    term = term->unfolded->class->root == term->class->root ? term->unfolded : term;
  g_array_append_vals(machine->frames, &(Frame){term, 0, 0}, 1);
  return HS_HALT_DONE;
}

static void leave_frame(HsMachine *machine) {
  g_array_set_size(machine->frames, machine->frames->len - 1);
}

static HsHalt give(HsMachine *machine, HsDatum value) {
  leave_frame(machine);
  g_array_append_val(machine->values, value);
  return HS_HALT_DONE;
}

static HsHalt give_whole(HsMachine *machine, HsWhole whole) {
  return give(machine, (HsDatum){.whole = whole});
}

static Binding *find_binding(const HsMachine *machine, const HsSymbol *symbol) {
  for (guint i = machine->base; i < machine->bindings->len; i++)
    if (g_array_index(machine->bindings, Binding, i).symbol == symbol)
      return &g_array_index(machine->bindings, Binding, i);
  return NULL;
}

static void bind(HsMachine *machine, const HsSymbol *symbol, HsDatum value) {
  Binding *binding = find_binding(machine, symbol);
  if (binding) {
    hs_datum_clear(&binding->value);
    binding->value = value;
  } else {
    g_array_append_vals(machine->bindings, &(Binding){symbol, value}, 1);
  }
}

static HsHalt read_variable(HsMachine *machine, const HsSymbol *symbol) {
  const Binding *binding = find_binding(machine, symbol);
  if (binding)
    return give(machine, hs_datum_share(binding->value));
  for (guint i = 0; i < machine->known_count; i++)
    if (machine->known[i].symbol == symbol)
      return give_whole(machine, machine->known[i].value);
  return HS_HALT_UNKNOWN;
}

/* Whether all that is left of the innermost call is the term in hand. */
static gboolean in_tail_position(const HsMachine *machine) {
  if (machine->frames->len < 2 || (machine->watch && machine->depth < DEEPEST_WATCHED))
    return FALSE;
  const Frame *outer = &g_array_index(machine->frames, Frame, machine->frames->len - 2);
  return outer->term->kind == HS_TERM_CALL && outer->step > outer->term->count;
}

static HsHalt enter_call(HsMachine *machine, Frame *frame) {
  const HsTerm *call = frame->term;
  const HsSymbol *value = call->symbol;
  if (!value->body || value->parameters.length != call->count)
    return HS_HALT_UNKNOWN;
  if (in_tail_position(machine)) {
    leave_frame(machine);
    g_array_set_size(machine->bindings, machine->base);
  } else if (machine->depth++ == DEEPEST_CALL) {
    return HS_HALT_RECURSION;
  } else {
    frame->outer_base = machine->base;
    machine->base = machine->bindings->len;
  }
  const HsDatum *arguments = top_values(machine, call->count);
  for (guint i = 0; i < call->count; i++)
    g_array_append_vals(machine->bindings,
                        &(Binding){value->parameters.items[i], hs_datum_share(arguments[i])}, 1);
  drop_values(machine, call->count);
  return ask(machine, value->body);
}

static void report_call(const HsMachine *machine, const HsTerm *call) {
  g_autofree HsDatum *arguments = g_new(HsDatum, call->count + 1);
  for (guint i = 0; i < call->count; i++)
    arguments[i] = g_array_index(machine->bindings, Binding, machine->base + i).value;
  machine->watch(call, arguments, *top_values(machine, 1), machine->depth, machine->data);
}

static HsHalt leave_call(HsMachine *machine, const Frame *frame) {
  if (--machine->depth < DEEPEST_WATCHED - 1 && machine->watch)
    report_call(machine, frame->term);
  g_array_set_size(machine->bindings, machine->base);
  machine->base = frame->outer_base;
  leave_frame(machine);
  return HS_HALT_DONE;
}

static HsHalt connect(HsMachine *machine, const HsTerm *term, guint step) {
  gboolean decisive = term->op == HS_OP_OR;
  if (step > 0 && take_value(machine).whole == decisive)
    return give_whole(machine, decisive);
  return step < term->count ? ask(machine, term->operands[step]) : give_whole(machine, !decisive);
}

/* A result takes the place of the choice, and so stays in tail position. */
static HsHalt choose(HsMachine *machine, const HsTerm *term, guint step) {
  guint next = step > 0 && take_value(machine).whole ? 2 * step - 1 : 2 * step;
  if (next >= term->count)
    return HS_HALT_DOMAIN;
  if (next % 2 == 1 || next + 1 == term->count)
    leave_frame(machine);
  return ask(machine, term->operands[next]);
}

/* Its first two values are the index to try next, and the last index. */
static HsHalt search(HsMachine *machine, Frame *frame, guint step) {
  const HsCheckedRange *range = frame->term->range;
  if (step < 2)
    return ask(machine, step == 0 ? range->from : range->to ? range->to : range->count);
  gboolean found = step > 2 && take_value(machine).whole;
  HsDatum *bounds = top_values(machine, 2);
  if (step == 2 && !range->to) {
    bounds[1].whole += bounds[0].whole - 1;
    if (bounds[1].whole > range->index->class->high)
      return HS_HALT_DOMAIN;
  }
  if (found || bounds[0].whole > bounds[1].whole) {
    drop_values(machine, 2);
    return give_whole(machine, found);
  }
  frame->step = 3;
  bind(machine, range->index, (HsDatum){.whole = bounds[0].whole++});
  return ask(machine, frame->term->operands[0]);
}

static HsHalt apply(HsMachine *machine, const HsTerm *term) {
  gint64 allowed = (gint64)MIN(machine->steps, MOST_EFFORT), effort = allowed;
  g_auto(HsDatum) result = {0};
  HsHalt halt = hs_apply_primitive(term, top_values(machine, term->count), &result, &effort);
  machine->steps -= allowed - MAX(effort, 0);
  if (effort <= 0)
    return machine->steps == 0 ? HS_HALT_STOPPED : HS_HALT_MEMORY;
  if (halt != HS_HALT_DONE)
    return halt;
  drop_values(machine, term->count);
  return give(machine, hs_datum_share(result));
}

/* In (a + b + c), a and b are added before c is evaluated, so an overflow there is the fault that
 * is raised even if c has one too. The sum so far takes the place of its two operands. */
static HsHalt accumulate(HsMachine *machine, const HsTerm *term, guint step) {
  if (step >= 2) {
    HsDatum *pair = top_values(machine, 2);
    HsHalt halt = hs_compute(term, pair[0], pair[1], &pair[0]);
    if (halt != HS_HALT_DONE)
      return halt;
    drop_values(machine, 1);
  }
  if (step < term->count)
    return ask(machine, term->operands[step]);
  leave_frame(machine);
  return HS_HALT_DONE;
}

static HsHalt advance(HsMachine *machine, Frame *frame) {
  const HsTerm *term = frame->term;
  guint step = frame->step++;
  if (term->class->kind == HS_CLASS_ERROR)
    return HS_HALT_UNKNOWN;
  if (term->kind == HS_TERM_VARIABLE)
    return read_variable(machine, term->symbol);
  if (term->kind == HS_TERM_CHOOSE)
    return choose(machine, term, step);
  if (term->kind == HS_TERM_ANY)
    return search(machine, frame, step);
  if (term->kind == HS_TERM_OPERATION && (term->op == HS_OP_AND || term->op == HS_OP_OR))
    return connect(machine, term, step);
  if (term->kind == HS_TERM_OPERATION && term->count > 2)
    return accumulate(machine, term, step);
  if (step < term->count)
    return ask(machine, term->operands[step]);
  if (term->kind == HS_TERM_CALL)
    return step == term->count ? enter_call(machine, frame) : leave_call(machine, frame);
  if (term->kind != HS_TERM_BIND)
    return apply(machine, term);
  bind(machine, term->symbol, take_value(machine));
  return give_whole(machine, TRUE);
}

static void reset(HsMachine *machine) {
  hs_machine_clear(machine);
  machine->frames = g_array_sized_new(FALSE, FALSE, sizeof(Frame), 4);
  machine->values = g_array_sized_new(FALSE, FALSE, sizeof(HsDatum), 4);
  machine->bindings = g_array_new(FALSE, FALSE, sizeof(Binding));
  g_array_set_clear_func(machine->values, (GDestroyNotify)hs_datum_clear);
  g_array_set_clear_func(machine->bindings, clear_binding);
  machine->base = machine->depth = 0;
}

HsHalt hs_machine_run(HsMachine *machine, const HsTerm *term, HsDatum *result) {
  reset(machine);
  HsHalt halt = ask(machine, term);
  for (guint turn = 1; halt == HS_HALT_DONE && machine->frames->len > 0; turn++) {
    Frame *frame = &g_array_index(machine->frames, Frame, machine->frames->len - 1);
    machine->culprit = frame->term;
    if (machine->steps == 0 ||
        (turn % 256 == 0 && g_cancellable_is_cancelled(machine->cancellable)))
      return HS_HALT_STOPPED;
    machine->steps--;
    halt = advance(machine, frame);
  }
  if (halt == HS_HALT_DONE)
    *result = take_value(machine);
  return halt;
}

gboolean hs_machine_run_whole(HsMachine *machine, const HsTerm *term, HsWhole *result) {
  HsDatum datum = {0};
  if (!term || !hs_class_is_discrete(term->class))
    return FALSE;
  if (term->kind == HS_TERM_CONSTANT)
    datum.whole = term->whole;
  else if (hs_machine_run(machine, term, &datum) != HS_HALT_DONE)
    return FALSE;
  *result = datum.whole;
  return TRUE;
}

gboolean hs_term_whole(const HsTerm *term, const HsKnown *bindings, guint count, HsWhole *result) {
  g_auto(HsMachine) machine = {
      .steps = HS_STEPS_OF_ONE_VALUE, .known = bindings, .known_count = count};
  return hs_machine_run_whole(&machine, term, result);
}
