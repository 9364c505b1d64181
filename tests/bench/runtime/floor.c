/* The floor: four of the programs on a bare stackless scheduler. It has one thread, and no checks,
 * fairness, selection, timers or termination. The argument names the program. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct Process Process;

typedef struct {
  Process *head, *tail;
} Queue;

/* Senders and receivers wait apart, so that it can be shared. */
typedef struct {
  Queue senders;
  Process *receiver;
} Channel;

struct Process {
  void (*step)(Process *self);
  Process *next;
  int pc;
  uint64_t word, n, limit;
  Channel *input, *output;
};

static Queue ready;
static uint64_t result;

static void push(Queue *queue, Process *process) {
  process->next = NULL;
  *(queue->head ? &queue->tail->next : &queue->head) = process;
  queue->tail = process;
}

static Process *pop(Queue *queue) {
  Process *process = queue->head;
  if (process)
    queue->head = process->next;
  return process;
}

static inline bool put(Process *self, Channel *channel, uint64_t word) {
  Process *receiver = channel->receiver;
  if (!receiver) {
    self->word = word;
    push(&channel->senders, self);
    return false;
  }
  receiver->word = word;
  channel->receiver = NULL;
  push(&ready, receiver);
  return true;
}

static inline bool get(Process *self, Channel *channel) {
  Process *sender = pop(&channel->senders);
  if (!sender) {
    channel->receiver = self;
    return false;
  }
  self->word = sender->word;
  push(&ready, sender);
  return true;
}

#define WAIT(n, done)                                                                              \
  self->pc = (n);                                                                                  \
  if (!(done))                                                                                     \
    return;                                                                                        \
  __attribute__((fallthrough));                                                                    \
  case (n):

static void relay(Process *self) {
  switch (self->pc) {
  default:
    for (;;) {
      WAIT(1, get(self, self->input));
      WAIT(2, put(self, self->output, self->word + 1));
    }
  }
}

static void walker(Process *self) {
  switch (self->pc) {
  default:
    while (self->n++ < self->limit) {
      WAIT(1, put(self, self->output, result));
      WAIT(2, get(self, self->input));
      result = self->word;
    }
  }
}

static void source(Process *self) {
  switch (self->pc) {
  default:
    while (self->n++ < self->limit) {
      WAIT(1, put(self, self->output, self->n));
    }
  }
}

static void sink(Process *self) {
  switch (self->pc) {
  default:
    for (;;) {
      WAIT(1, get(self, self->input));
      result += self->word;
    }
  }
}

/* A request to the counter is the caller's own channel for the reply. */
static void caller(Process *self) {
  switch (self->pc) {
  default:
    while (self->n++ < self->limit) {
      WAIT(1, put(self, self->output, (uintptr_t)self->input));
      WAIT(2, get(self, self->input));
    }
  }
}

static void counter(Process *self) {
  switch (self->pc) {
  default:
    for (;;) {
      WAIT(1, get(self, self->input));
      WAIT(2, put(self, (Channel *)(uintptr_t)self->word, ++result));
    }
  }
}

enum { MOST = 1000001 };
static Process processes[MOST];
static Channel channels[MOST];

static void start(void (*step)(Process *self), size_t input, size_t output, uint64_t limit) {
  static size_t count;
  processes[count] = (Process){
      .step = step, .limit = limit, .input = &channels[input], .output = &channels[output]};
  push(&ready, &processes[count++]);
}

static void chain(size_t services, uint64_t values) {
  start(source, 0, 0, values);
  for (size_t i = 1; i < services; i++)
    start(relay, i - 1, i, 0);
  start(sink, services - 1, 0, 0);
}

int main(int argc, char **argv) {
  const char *name = argc == 2 ? argv[1] : "";
  if (strcmp(name, "call") == 0) {
    start(relay, 0, 1, 0);
    start(walker, 1, 0, 2000000);
  } else if (strcmp(name, "shared") == 0) {
    start(counter, 0, 0, 0);
    for (size_t i = 1; i <= 100; i++)
      start(caller, i, 0, 20000);
  } else if (strcmp(name, "chain") == 0) {
    chain(1000, 5000);
  } else if (strcmp(name, "million") == 0) {
    chain(1000000, 3);
  } else {
    fputs("usage: floor call|shared|chain|million\n", stderr);
    return EXIT_FAILURE;
  }
  for (Process *process; (process = pop(&ready));)
    process->step(process);
  printf("%llu\n", (unsigned long long)result);
  return EXIT_SUCCESS;
}
