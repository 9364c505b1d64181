/* A program in the form that the compiler emits: a source feeds a chain of relays, whose last is a
 * `when` that adds up what comes until the chain closes, and shows the sum. */
#include "compiler-core/runtime/abi.h"

static const HsPlace places[] = {{"sample.hpl", 1, 1, 0},
                                 {"sample.hpl", 2, 1, 0},
                                 {"sample.hpl", 3, 1, 0},
                                 {"sample.hpl", 4, 1, 0}};
HS_NARROW_STRING(line_end, 1, '\n');

typedef struct {
  HsProcess head;
  HsPort *input, *output;
  HsWord n;
} Stage;

static void source_step(HsWorker *w, HsProcess *self) {
  Stage *f = (Stage *)self;
  switch (self->pc) {
  default:
    for (f->n = 1; f->n <= 100; f->n++) {
      HS_SEND(1, f->output, HS_FIRST | HS_LAST, f->n);
      HS_TURN(2);
    }
  }
  HS_END();
}

static void relay_step(HsWorker *w, HsProcess *self) {
  Stage *f = (Stage *)self;
  switch (self->pc) {
  default:
    for (;;) {
      HS_RECEIVE(1, f->input, HS_FIRST | HS_LAST);
      if (self->unwinding)
        HS_END();
      HS_SEND(2, f->output, HS_FIRST | HS_LAST, self->word + 1);
      HS_TURN(3);
    }
  }
}

typedef struct {
  HsProcess head;
  Stage *outer;
} Clause;

static void add_step(HsWorker *w, HsProcess *self) {
  Stage *outer = ((Clause *)self)->outer;
  switch (self->pc) {
  default:
    HS_RECEIVE(1, outer->input, HS_FIRST | HS_LAST);
    outer->n += self->word;
  }
  HS_END();
}

static const HsProcessKind add = {"sink", add_step, sizeof(Clause), places, 0};

static void sink_step(HsWorker *w, HsProcess *self) {
  Stage *f = (Stage *)self;
  switch (self->pc) {
  default:
    hs_when(w, self);
    ((Clause *)hs_clause(w, self, &add, 1, f->input, HS_FIRST | HS_LAST))->outer = f;
    HS_WHEN(1);
    if (self->unwinding)
      HS_END();
    HS_SEND(2, hs_console(), HS_FIRST | HS_LAST,
            hs_string_join(w, hs_text(w, &hs_type_natural, f->n), (HsWord)&line_end));
  }
  HS_END();
}

static const HsProcessKind source = {"source", source_step, sizeof(Stage), places, 0};
static const HsProcessKind relay = {"relay", relay_step, sizeof(Stage), places, 0};
static const HsProcessKind sink = {"sink", sink_step, sizeof(Stage), places, 0};
static const HsServiceInfo stream = {"Stream", {"sample.hpl", 1, 1, 0}};

static void wire(HsWorker *w, HsProcess *self) {
  hs_parallel(w, self);
  HsServices *streams = hs_services(w, self, &stream, 10, 0);
  Stage *stage = hs_component(w, self, &source);
  stage->output = hs_attach(w, stage, streams, 0, HS_CLIENT);
  for (int copy = 0; copy < 9; copy++) {
    HsWord instance = hs_in_turn(streams, HS_PROVIDER);
    stage = hs_component(w, self, &relay);
    stage->input = hs_attach(w, stage, streams, instance, HS_PROVIDER);
    stage->output = hs_attach(w, stage, streams, instance + 1, HS_CLIENT);
  }
  stage = hs_component(w, self, &sink);
  stage->input = hs_attach(w, stage, streams, hs_in_turn(streams, HS_PROVIDER), HS_PROVIDER);
}

static void main_step(HsWorker *w, HsProcess *self) {
  switch (self->pc) {
  default:
    wire(w, self);
    HS_PARALLEL(1);
  }
  HS_END();
}

int main(void) {
  static const HsProcessKind entry = {"main", main_step, sizeof(HsProcess), places, 0};
  static const HsProgram program = {&entry, 0};
  return hs_main(&program);
}
