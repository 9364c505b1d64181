/* Random programs, for the proof by execution.
 *
 * A response keeps nothing from the one before: all that it sends is worked out from a sum of what
 * it has received. So a program's output depends on no schedule, and no mutation changes that. */
#pragma once

#include "compiler-core/base/arena.h"

typedef struct {
  GRand *random;
  HsArena *arena;
  HsList blocks; /* Code: the sequences that a mutation may change. */
  guint names;
  gboolean by_hand; /* Some loops keep their own count, which the checker cannot always follow. */
} Generator;

/* A line, and what is inset beneath it. */
typedef struct {
  const char *text;
  HsList inset;       /* Code */
  guint64 constructs; /* What the line is an instance of: see ../proof/generate.h. */
} Code;

/* The objects of one process, and the sum of the response or clause in hand. */
typedef struct {
  Code *named;
  Code *creations;
  const char *sum;
  HsList holes; /* Code: the sequences of that response into which a whole conversation can go. */
  /* If they are set: a Boolean on which to branch, and a String to transfer, which other code uses
   * too. */
  const char *flag, *parcel;
  HsList gaps; /* Code: sequences between a test of `flag` and its communication. */
} Scope;

typedef struct Protocol Protocol;

/* code.c */

guint below(Generator *generator, guint bound);
gboolean one_in(Generator *generator, guint odds);
Code *line(Generator *generator, Code *parent, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* A sequence that mutations may change. `parent` may be NULL, here and above. */
Code *block(Generator *generator, Code *parent);
void add(Generator *generator, Code *parent, Code *code);
void insert(Generator *generator, Code *parent, guint index, Code *code);
/* Shuffles the items of `from` into those of `into` from `first` on, keeping the order of each. */
void riffle(Generator *generator, Code *into, guint first, const Code *from);
Scope scope_new(Generator *generator);
const char *declare(Generator *generator, Scope *scope, const char *class);
void mutate_code(Generator *generator);
void write_code(const Code *code, guint depth, GString *out);

/* protocol.c */

Protocol *protocol_new(Generator *generator);
/* Just so many communications, one after another. In a conversation, each is one item of the block:
 * a sequence that starts with the communication. */
Protocol *protocol_new_straight(Generator *generator, guint steps, gboolean transfers);
/* A communication, and then a branch on a value or else a choice. */
Protocol *protocol_new_forked(Generator *generator, gboolean on_value);
Code *protocol_define(Generator *generator, const Protocol *protocol, const char *name);
/* A client's side of one conversation, as a block. */
Code *protocol_consume(Generator *generator, Scope *scope, const Protocol *protocol,
                       const char *port);
/* How many guards a provider needs to offer the service. */
guint protocol_openings(const Protocol *protocol);
/* Adds one of those guards to a selection or an alternation, and returns its response. */
Code *protocol_provide(Generator *generator, Scope *scope, const Protocol *protocol, guint opening,
                       const char *port, Code *construction);

/* random-program.c */

/* The same seed gives the same program. If it is not `*mutated`, it is faithful to its design,
 * though the design may break a rule. */
char *random_program(guint32 seed, gboolean *mutated);
