/* What generated code needs beside runtime/abi/. tcc has no overflow builtins and does not inline,
 * so each check is a macro with a form for either compiler.
 *
 * An arithmetic macro sets `r`, which is neither operand, and is true if that has overflowed. The
 * suffix is U for RtWord and S for RtSigned. */

typedef long long RtSigned;
typedef union {
  RtWord word;
  double real;
} RtBits;

double pow(double base, double exponent);
double fmod(double dividend, double divisor);

#define RT_LEAST ((RtSigned)0x8000000000000000ULL)
#define RT_LARGEST_REAL 1.7976931348623157e308

#ifdef __TINYC__
#define RT_ADD_U(r, a, b) ((r = (a) + (b)) < (a))
#define RT_SUBTRACT_U(r, a, b) (r = (a) - (b), (a) < (b))
#define RT_MULTIPLY_U(r, a, b) (r = (a) * (b), ((a) | (b)) >> 32 && (a) && r / rt_id(a) != (b))
#define RT_ADD_S(r, a, b) (r = (RtWord)(a) + (RtWord)(b), (((a) ^ r) & ((b) ^ r)) < 0)
#define RT_SUBTRACT_S(r, a, b) (r = (RtWord)(a) - (RtWord)(b), (((a) ^ (b)) & ((a) ^ r)) < 0)
#define RT_MULTIPLY_S(r, a, b)                                                                     \
  (r = (RtWord)(a) * (RtWord)(b),                                                                  \
   (((RtWord)(a) + 0x80000000ULL) | ((RtWord)(b) + 0x80000000ULL)) >> 32 &&                        \
       ((a) == -1 ? (b) == RT_LEAST : (a) && r / (RtSigned)rt_id(a) != (b)))
/* Hides a constant, since tcc refuses a division by zero even where it cannot be reached. */
static RtWord rt_id(RtWord word) {
  return word;
}
#else
#define RT_ADD_U(r, a, b) __builtin_add_overflow(a, b, &(r))
#define RT_SUBTRACT_U(r, a, b) __builtin_sub_overflow(a, b, &(r))
/* A comparison and a few shifts are quicker than the widening multiplication that cc would use. */
#define RT_SCALE_(r, factor, a) (r = (factor) * (a), (a) > ~0ULL / (factor))
#define RT_MULTIPLY_U(r, a, b)                                                                     \
  (__builtin_constant_p(a) && (a)   ? RT_SCALE_(r, a, b)                                           \
   : __builtin_constant_p(b) && (b) ? RT_SCALE_(r, b, a)                                           \
                                    : __builtin_mul_overflow(a, b, &(r)))
/* Has both worked out by this point, so that to choose between them needs no branch. */
#define RT_SETTLE(a, b) __asm__("" : "+r"(a), "+r"(b))
#define RT_ADD_S RT_ADD_U
#define RT_SUBTRACT_S RT_SUBTRACT_U
#define RT_MULTIPLY_S(r, a, b) __builtin_mul_overflow(a, b, &(r))
#endif

#define RT_DIVIDE_S(r, a, b) ((a) == RT_LEAST && (b) == -1 ? 1 : (r = (a) / (b), 0))
#define RT_POWER_U(r, a, b) (r = rt_power_u(a, b), (a) != 0 && r == 0)
#define RT_POWER_S(r, a, b) (r = rt_power_s(a, b), (a) != 0 && r == 0)

/* Each gives 0 if it overflows. */
#define RT_DEFINE_POWER(name, Type, MULTIPLY)                                                      \
  static inline Type name(Type base, RtWord exponent) {                                            \
    Type result = 1, product;                                                                      \
    for (;;) {                                                                                     \
      if (exponent & 1) {                                                                          \
        if (MULTIPLY(product, result, base))                                                       \
          return 0;                                                                                \
        result = product;                                                                          \
      }                                                                                            \
      if (!(exponent >>= 1))                                                                       \
        return result;                                                                             \
      if (MULTIPLY(product, base, base))                                                           \
        return 0;                                                                                  \
      base = product;                                                                              \
    }                                                                                              \
  }
RT_DEFINE_POWER(rt_power_u, RtWord, RT_MULTIPLY_U)
RT_DEFINE_POWER(rt_power_s, RtSigned, RT_MULTIPLY_S)

#define RT_TRUNCATE_U(r, a) ((a) > -1.0 && (a) < 0x1p64 ? (r = (a) < 1.0 ? 0 : (RtWord)(a), 0) : 1)
#define RT_TRUNCATE_S(r, a) ((a) >= -0x1p63 && (a) < 0x1p63 ? (r = (RtSigned)(a), 0) : 1)

static inline RtWord rt_word_of(double real) {
  RtBits bits;
  bits.real = real;
  return bits.word;
}

static inline double rt_real_of(RtWord word) {
  RtBits bits;
  bits.word = word;
  return bits.real;
}

/* An array of `length` copies of a word, which is a reference if `counted`. */
static inline RtWord rt_fill(RtWorker *w, RtWord length, RtWord element, int counted) {
  RtWord array = rt_block(w, 0, length, counted ? length : 0);
  for (RtWord i = 0; i < length; i++) {
    if (counted)
      RT_RETAIN(element);
    RT_WORDS(array)[i] = element;
  }
  return array;
}

#define RT_UNIQUE(block) (RT_IS_UNIQUE(block) ? (block) : rt_unique(w, block))

/* Gives a place that holds a reference another, which it takes. */
#define RT_REPLACE(place, reference)                                                               \
  do {                                                                                             \
    RtWord rt_old_ = (place);                                                                      \
    (place) = (reference);                                                                         \
    RT_RELEASE(rt_old_);                                                                           \
  } while (0)

/* At the start of a function that calls others. */
#define RT_DESCEND(place)                                                                          \
  if (RT_RARELY(depth > RT_RECURSION_LIMIT ||                                                      \
                (char *)__builtin_frame_address(0) < w->stack_limit))                              \
    rt_fault(w, place, RT_FAULT_RECURSION);                                                        \
  RT_POLL()

#define RT_OFFSET(Type, member) ((unsigned)(RtWord) & ((Type *)0)->member)
