/* The sizes of ranges: see sizes.h. */
#include "compiler-core/languages/honeysuckle/refine/sizes.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"

static const HsTurns UNKNOWN = {HS_UNBOUNDED, NULL};

HsTurnCounts hs_turn_counts_new(void) {
  return (HsTurnCounts){g_array_new(FALSE, FALSE, sizeof(HsKnown)),
                        g_hash_table_new_full(NULL, NULL, NULL, g_free)};
}

void hs_turn_counts_clear(HsTurnCounts *sizes) {
  g_array_unref(sizes->known);
  g_hash_table_unref(sizes->origins);
}

static gboolean evaluate(const HsTurnCounts *sizes, const HsTerm *term, HsWhole *value) {
  return hs_term_whole(term, (const HsKnown *)sizes->known->data, sizes->known->len, value);
}

static HsTurns constant_turns(HsWhole count) {
  return (HsTurns){(guint64)CLAMP(count, 0, (HsWhole)HS_UNBOUNDED), NULL};
}

/* The positive multiple of an outermost received value that the term is sure to equal. */
static HsTurns origin_of(const HsTurnCounts *sizes, const HsTerm *term) {
  term = hs_term_unconverted(term);
  if (!term || !hs_class_is_discrete(term->class))
    return UNKNOWN;
  if (term->kind == HS_TERM_VARIABLE && term->symbol->kind == HS_SYMBOL_RECEIVED) {
    const HsTurns *bound = g_hash_table_lookup(sizes->origins, term->symbol);
    return bound ? *bound : (HsTurns){1, term->symbol};
  }
  if (term->kind != HS_TERM_OPERATION || term->op != HS_OP_MULTIPLY || term->count != 2)
    return UNKNOWN;
  for (guint i = 0; i < 2; i++) {
    HsWhole times = 0;
    if (!evaluate(sizes, term->operands[i], &times) || times < 1 || times > G_MAXINT)
      continue;
    HsTurns other = origin_of(sizes, term->operands[1 - i]);
    return other.count <= G_MAXINT ? (HsTurns){other.count * (guint64)times, other.factor}
                                   : UNKNOWN;
  }
  return UNKNOWN;
}

/* The term less a constant that it adds or takes away, which is put in `*offset`. */
static const HsTerm *without_offset(const HsTurnCounts *sizes, const HsTerm *term,
                                    HsWhole *offset) {
  const HsTerm *sum = hs_term_unconverted(term);
  HsWhole amount = 0;
  if (!sum || sum->kind != HS_TERM_OPERATION || sum->count != 2 ||
      (sum->op != HS_OP_ADD && sum->op != HS_OP_SUBTRACT) || !hs_class_is_discrete(sum->class) ||
      !hs_class_is_number(sum->class) || !evaluate(sizes, sum->operands[1], &amount))
    return term;
  *offset = sum->op == HS_OP_ADD ? amount : -amount;
  return sum->operands[0];
}

/* How many whole numbers there are from `from` to `to`, less `left_out`. */
static HsTurns turns_between(const HsTurnCounts *sizes, const HsTerm *from, const HsTerm *to,
                             int left_out) {
  HsWhole first = 0, last = 0;
  if (!evaluate(sizes, from, &first))
    return UNKNOWN;
  if (evaluate(sizes, to, &last))
    return constant_turns(last - first + 1 - left_out);
  HsWhole offset = 0;
  const HsTerm *size = without_offset(sizes, to, &offset);
  return first + left_out - offset == 1 ? origin_of(sizes, size) : UNKNOWN;
}

HsTurns hs_turns_of_range(const HsTurnCounts *sizes, const HsRange *syntax) {
  const HsCheckedRange *range = syntax->checked;
  HsWhole count = 0;
  if (hs_range_may_span_surrogates(range))
    return UNKNOWN;
  if (evaluate(sizes, range->count, &count))
    return constant_turns(count);
  HsTurns between = turns_between(sizes, range->from, range->to, 0);
  return range->count && (between.factor || between.count == HS_UNBOUNDED)
             ? origin_of(sizes, range->count)
             : between;
}

HsTurns hs_turns_of_counter(const HsTurnCounts *sizes, const HsCounterLoop *loop) {
  gboolean rises = loop->step > 0;
  const HsTerm *low = rises ? loop->start : loop->bound, *high = rises ? loop->bound : loop->start;
  if (!hs_class_is_discrete(loop->bound->class))
    return UNKNOWN;
  if (loop->op == (rises ? HS_OP_AT_MOST : HS_OP_AT_LEAST))
    return turns_between(sizes, low, high, 0);
  HsTurns turns = turns_between(sizes, low, high, 1);
  /* A counter that starts past its bound never comes to equal it. */
  gboolean meets_bound = turns.factor ? turns.factor->class->low >= 0 : turns.count > 0;
  return loop->op == (rises ? HS_OP_LESS : HS_OP_GREATER) ||
                 (loop->op == HS_OP_UNEQUAL && meets_bound)
             ? turns
             : UNKNOWN;
}

HsRequests hs_requests_replicated(HsRequests once, HsTurns turns) {
  if (!turns.factor)
    return hs_requests_repeated(once, turns.count);
  HsRequests all = hs_requests_repeated(once, HS_UNBOUNDED);
  if (!once.factor && !once.may_end) {
    HsRequests multiple = hs_requests_repeated(once, turns.count);
    all.least = multiple.least;
    all.most = multiple.most;
    all.factor = turns.factor;
  }
  return all;
}

void hs_turn_counts_bind(HsTurnCounts *sizes, const HsProcess *process) {
  const HsSymbol *callee = process->kind == HS_PROCESS_REFERENCE ? process->checked->symbol : NULL;
  HsList parameters = callee ? callee->parameters
                      : process->kind == HS_PROCESS_COMPOSITION
                          ? process->composition->checked->parameters
                          : (HsList){0};
  HsList arguments = process->checked->arguments;
  for (guint i = 0; i < MIN(parameters.length, arguments.length); i++) {
    HsKnown known = {parameters.items[i], 0};
    HsTurns origin = origin_of(sizes, arguments.items[i]);
    g_hash_table_insert(sizes->origins, parameters.items[i], g_memdup2(&origin, sizeof origin));
    if (known.symbol->kind == HS_SYMBOL_RECEIVED &&
        evaluate(sizes, arguments.items[i], &known.value))
      g_array_append_val(sizes->known, known);
  }
}
