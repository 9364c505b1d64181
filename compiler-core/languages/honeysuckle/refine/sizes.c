/* The sizes of ranges: see sizes.h. */
#include "compiler-core/languages/honeysuckle/refine/sizes.h"
#include "compiler-core/languages/honeysuckle/refine/values.h"

HsTurnCounts hs_turn_counts_new(void) {
  return (HsTurnCounts){g_array_new(FALSE, FALSE, sizeof(HsKnown)), g_hash_table_new(NULL, NULL)};
}

void hs_turn_counts_clear(HsTurnCounts *sizes) {
  g_array_unref(sizes->known);
  g_hash_table_unref(sizes->origins);
}

static gboolean evaluate(const HsTurnCounts *sizes, const HsTerm *term, HsWhole *value) {
  return hs_term_whole(term, (const HsKnown *)sizes->known->data, sizes->known->len, value);
}

static guint64 size_of(const HsTurnCounts *sizes, const HsRange *syntax) {
  const HsCheckedRange *range = syntax->checked;
  HsWhole count = 0, from = 0, to = 0;
  if (evaluate(sizes, range->count, &count))
    return (guint64)CLAMP(count, 0, (HsWhole)HS_UNBOUNDED);
  if (evaluate(sizes, range->from, &from) && evaluate(sizes, range->to, &to))
    return (guint64)CLAMP(to - from + 1, 0, (HsWhole)HS_UNBOUNDED);
  return HS_UNBOUNDED;
}

/* The outermost received value that the term is sure to equal, or NULL. */
static const HsSymbol *origin_of(const HsTurnCounts *sizes, const HsTerm *term) {
  term = term ? hs_term_unconverted(term) : NULL;
  if (!term || term->kind != HS_TERM_VARIABLE || term->symbol->kind != HS_SYMBOL_RECEIVED)
    return NULL;
  return g_hash_table_contains(sizes->origins, term->symbol)
             ? g_hash_table_lookup(sizes->origins, term->symbol)
             : term->symbol;
}

HsRequests hs_requests_replicated(const HsTurnCounts *sizes, HsRequests once,
                                  const HsRange *syntax) {
  const HsCheckedRange *range = syntax->checked;
  if (hs_range_may_span_surrogates(range))
    return hs_requests_repeated(once, HS_UNBOUNDED);
  guint64 size = size_of(sizes, syntax);
  HsRequests all = hs_requests_repeated(once, size);
  HsWhole from = 0;
  gboolean starts_at_one = evaluate(sizes, range->from, &from) && from == 1;
  const HsSymbol *factor = origin_of(sizes, range->count    ? range->count
                                            : starts_at_one ? range->to
                                                            : NULL);
  if (size == HS_UNBOUNDED && factor && !once.factor && !once.may_end) {
    all.least = once.least;
    all.most = once.most;
    all.factor = factor;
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
    g_hash_table_insert(sizes->origins, parameters.items[i],
                        (gpointer)origin_of(sizes, arguments.items[i]));
    if (known.symbol->kind == HS_SYMBOL_RECEIVED &&
        evaluate(sizes, arguments.items[i], &known.value))
      g_array_append_val(sizes->known, known);
  }
}
