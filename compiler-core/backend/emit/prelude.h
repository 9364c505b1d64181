/* What generated code needs beside runtime/abi.h. tcc has no overflow builtins and does not inline,
 * so each check is a macro with a form for either compiler.
 *
 * An arithmetic macro sets `r`, which is neither operand, and is true if that has overflowed. The
 * suffix is U for HsWord and S for HsSigned. */

typedef long long HsSigned;
typedef union {
  HsWord word;
  double real;
} HsBits;

double pow(double base, double exponent);
double fmod(double dividend, double divisor);

#define HS_LEAST ((HsSigned)0x8000000000000000ULL)
#define HS_LARGEST_REAL 1.7976931348623157e308

#ifdef __TINYC__
#define HS_ADD_U(r, a, b) ((r = (a) + (b)) < (a))
#define HS_SUBTRACT_U(r, a, b) (r = (a) - (b), (a) < (b))
#define HS_MULTIPLY_U(r, a, b) (r = (a) * (b), ((a) | (b)) >> 32 && (a) && r / hs_id(a) != (b))
#define HS_ADD_S(r, a, b) (r = (HsWord)(a) + (HsWord)(b), (((a) ^ r) & ((b) ^ r)) < 0)
#define HS_SUBTRACT_S(r, a, b) (r = (HsWord)(a) - (HsWord)(b), (((a) ^ (b)) & ((a) ^ r)) < 0)
#define HS_MULTIPLY_S(r, a, b)                                                                     \
  (r = (HsWord)(a) * (HsWord)(b),                                                                  \
   (((HsWord)(a) + 0x80000000ULL) | ((HsWord)(b) + 0x80000000ULL)) >> 32 &&                        \
       ((a) == -1 ? (b) == HS_LEAST : (a) && r / (HsSigned)hs_id(a) != (b)))
/* Hides a constant, since tcc refuses a division by zero even where it cannot be reached. */
static HsWord hs_id(HsWord word) {
  return word;
}
#else
#define HS_ADD_U(r, a, b) __builtin_add_overflow(a, b, &(r))
#define HS_SUBTRACT_U(r, a, b) __builtin_sub_overflow(a, b, &(r))
/* A comparison and a few shifts are quicker than the widening multiplication that cc would use. */
#define HS_SCALE_(r, factor, a) (r = (factor) * (a), (a) > ~0ULL / (factor))
#define HS_MULTIPLY_U(r, a, b)                                                                     \
  (__builtin_constant_p(a) && (a)   ? HS_SCALE_(r, a, b)                                           \
   : __builtin_constant_p(b) && (b) ? HS_SCALE_(r, b, a)                                           \
                                    : __builtin_mul_overflow(a, b, &(r)))
/* Has both worked out by this point, so that to choose between them needs no branch. */
#define HS_SETTLE(a, b) __asm__("" : "+r"(a), "+r"(b))
#define HS_ADD_S HS_ADD_U
#define HS_SUBTRACT_S HS_SUBTRACT_U
#define HS_MULTIPLY_S(r, a, b) __builtin_mul_overflow(a, b, &(r))
#endif

#define HS_DIVIDE_S(r, a, b) ((a) == HS_LEAST && (b) == -1 ? 1 : (r = (a) / (b), 0))
#define HS_POWER_U(r, a, b) (r = hs_power_u(a, b), (a) != 0 && r == 0)
#define HS_POWER_S(r, a, b) (r = hs_power_s(a, b), (a) != 0 && r == 0)

/* Each gives 0 if it overflows. */
#define HS_DEFINE_POWER(name, Type, MULTIPLY)                                                      \
  static inline Type name(Type base, HsWord exponent) {                                            \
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
HS_DEFINE_POWER(hs_power_u, HsWord, HS_MULTIPLY_U)
HS_DEFINE_POWER(hs_power_s, HsSigned, HS_MULTIPLY_S)

#define HS_TRUNCATE_U(r, a) ((a) > -1.0 && (a) < 0x1p64 ? (r = (a) < 1.0 ? 0 : (HsWord)(a), 0) : 1)
#define HS_TRUNCATE_S(r, a) ((a) >= -0x1p63 && (a) < 0x1p63 ? (r = (HsSigned)(a), 0) : 1)

static inline HsWord hs_word_of(double real) {
  HsBits bits;
  bits.real = real;
  return bits.word;
}

static inline double hs_real_of(HsWord word) {
  HsBits bits;
  bits.word = word;
  return bits.real;
}

/* An array of `length` copies of a word, which is a reference if `counted`. */
static inline HsWord hs_fill(HsWorker *w, HsWord length, HsWord element, int counted) {
  HsWord array = hs_block(w, 0, length, counted ? length : 0);
  for (HsWord i = 0; i < length; i++) {
    if (counted)
      HS_RETAIN(element);
    HS_WORDS(array)[i] = element;
  }
  return array;
}

#define HS_UNIQUE(block) (HS_IS_UNIQUE(block) ? (block) : hs_unique(w, block))

/* Gives a place that holds a reference another, which it takes. */
#define HS_REPLACE(place, reference)                                                               \
  do {                                                                                             \
    HsWord hs_old_ = (place);                                                                      \
    (place) = (reference);                                                                         \
    HS_RELEASE(hs_old_);                                                                           \
  } while (0)

/* At the start of a function that calls others. */
#define HS_DESCEND(place)                                                                          \
  if (HS_RARELY(depth > HS_RECURSION_LIMIT ||                                                      \
                (char *)__builtin_frame_address(0) < w->stack_limit))                              \
    hs_fault(w, place, HS_FAULT_RECURSION);                                                        \
  HS_POLL()

#define HS_OFFSET(Type, member) ((unsigned)(HsWord) & ((Type *)0)->member)
