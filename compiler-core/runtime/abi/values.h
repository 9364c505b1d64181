/* Values: reference-counted blocks, and the strings and arrays that are made of them.
 *
 * A reference is 0 (nothing), an odd word (a constant of a union) or the address of a block. The
 * functions borrow their arguments and return a new reference, unless they say that they take one.
 */
#pragma once

#include "compiler-core/runtime/abi/worker.h"

typedef struct {
  unsigned count;      /* Of references to it; 0 for a static block, which is never freed. */
  unsigned length;     /* In words, or for a string in characters. */
  unsigned references; /* So many of its first words are references. */
  /* A union's generator, of which no program has room to name more; or a string's bytes a
   * character, 1 (Latin-1) or 4. */
  unsigned tag : 24;
  unsigned size_class : 8; /* Of its memory: see values/heap.h. */
} RtBlock;

#define RT_BLOCK(word) ((RtBlock *)(word))
#define RT_WORDS(word) ((RtWord *)(word) + 2)
#define RT_LENGTH(word) ((RtWord)RT_BLOCK(word)->length)
#define RT_IS_BLOCK(word) ((word) && !((word)&1))
#define RT_IS_UNIQUE(word) (w->single_threaded ? RT_BLOCK(word)->count == 1 : rt_is_unique(word))
#define RT_CONSTANT(tag) ((RtWord)(tag)*2 + 1)
#define RT_TAG_OF(word) ((word)&1 ? (word) >> 1 : RT_BLOCK(word)->tag)
/* Counted from 0, and unchecked. */
#define RT_CHARACTER(word, i)                                                                      \
  (RT_BLOCK(word)->tag == 1 ? ((unsigned char *)RT_WORDS(word))[i]                                 \
                            : ((unsigned *)RT_WORDS(word))[i])

/* Defines a literal, whose value is `(RtWord)&name`. RT_NARROW_STRING(s, 2, 'h', 'i'); the empty
 * string is given one 0. */
#define RT_NARROW_STRING(name, length, ...) RT_STRING_(name, unsigned char, length, __VA_ARGS__)
#define RT_WIDE_STRING(name, length, ...) RT_STRING_(name, unsigned, length, __VA_ARGS__)
#define RT_STRING_(name, unit, length, ...)                                                        \
  static const struct {                                                                            \
    RtBlock head;                                                                                  \
    unit text[(length) + 1];                                                                       \
  } name __attribute__((aligned(8))) = {{0, length, 0, sizeof(unit), 0}, {__VA_ARGS__}}

int rt_is_unique(RtWord block);
void rt_retain(RtWorker *w, RtWord reference);
void rt_release(RtWorker *w, RtWord reference);

/* The same, with the usual cases in line. They evaluate their argument once. */
#define RT_RETAIN(reference)                                                                       \
  do {                                                                                             \
    RtWord rt_r_ = (reference);                                                                    \
    if (!RT_IS_BLOCK(rt_r_))                                                                       \
      break;                                                                                       \
    if (!RT_RARELY(!w->single_threaded || RT_BLOCK(rt_r_)->count == 0))                            \
      RT_BLOCK(rt_r_)->count++;                                                                    \
    else                                                                                           \
      rt_retain(w, rt_r_);                                                                         \
  } while (0)
#define RT_RELEASE(reference)                                                                      \
  do {                                                                                             \
    RtWord rt_r_ = (reference);                                                                    \
    if (!RT_IS_BLOCK(rt_r_))                                                                       \
      break;                                                                                       \
    if (w->single_threaded && RT_BLOCK(rt_r_)->count > 1)                                          \
      RT_BLOCK(rt_r_)->count--;                                                                    \
    else                                                                                           \
      rt_release(w, rt_r_);                                                                        \
  } while (0)

/* A block whose words the caller fills. To run out of memory stops the program. */
RtWord rt_block(RtWorker *w, unsigned tag, RtWord length, RtWord references);
/* Takes a reference, and returns one to a block of equal value that nothing else can see. */
RtWord rt_unique(RtWorker *w, RtWord block);
/* Part of an array, or of a string: `count` elements from `first`, counted from 0 and unchecked. */
RtWord rt_array_slice(RtWorker *w, RtWord array, RtWord first, RtWord count);
RtWord rt_string_slice(RtWorker *w, RtWord string, RtWord first, RtWord count);
/* These take the reference to their first operand, and work in place if it is the only one. */
RtWord rt_array_join(RtWorker *w, RtWord array, RtWord more);
RtWord rt_array_replace(RtWorker *w, RtWord array, RtWord first, RtWord elements);
RtWord rt_string_join(RtWorker *w, RtWord string, RtWord more);
RtWord rt_string_append(RtWorker *w, RtWord string, RtWord character);
RtWord rt_string_set(RtWorker *w, RtWord string, RtWord index, RtWord character);
RtWord rt_string_replace(RtWorker *w, RtWord string, RtWord first, RtWord characters);
RtWord rt_string_of_character(RtWorker *w, RtWord character);
/* Negative, 0 or positive, by code points. */
int rt_string_compare(RtWord a, RtWord b);

/* Returns 0 unless the string spells a 64-bit Integer. */
int rt_number(RtWord string, long long *number);
