/* Whether the guards of an `if` are distinct, and whether one of them is sure to succeed.
 *
 * Each test that is understood covers some ordinals of a subject. Two values that are compared
 * make a subject of their own, with the ordinals less, equal and greater. */
#include "compiler-core/languages/honeysuckle/check/case.h"
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"

typedef struct {
  HsWhole low, high;
} Interval;

typedef struct {
  const HsTerm *term;
  Interval domain;
  GArray *covered;    /* Interval */
  GPtrArray *members; /* Of a union: a Cover, or NULL, for what is tested at each variant. */
} Subject;

typedef struct {
  HsChecker *checker;
  GHashTable *by_term;
  GPtrArray *subjects;
  gboolean sure;
} Cover;

static void free_subject(gpointer data) {
  Subject *subject = data;
  g_array_unref(subject->covered);
  g_clear_pointer(&subject->members, g_ptr_array_unref);
  g_free(subject);
}

static GHashTable *new_term_table(void) {
  return g_hash_table_new((GHashFunc)hs_term_hash, (GEqualFunc)hs_term_equal);
}

static Cover *new_cover(HsChecker *checker) {
  Cover cover = {checker, new_term_table(), g_ptr_array_new_with_free_func(free_subject), FALSE};
  return g_memdup2(&cover, sizeof cover);
}

static void free_cover(gpointer data) {
  Cover *cover = data;
  if (!cover)
    return;
  g_hash_table_unref(cover->by_term);
  g_ptr_array_unref(cover->subjects);
  g_free(cover);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Cover, free_cover)

static Subject *subject_of(Cover *cover, const HsTerm *term, Interval domain) {
  Subject *subject = g_hash_table_lookup(cover->by_term, term);
  if (!subject) {
    subject = g_new(Subject, 1);
    *subject = (Subject){term, domain, g_array_new(FALSE, FALSE, sizeof(Interval)), NULL};
    g_hash_table_insert(cover->by_term, (gpointer)term, subject);
    g_ptr_array_add(cover->subjects, subject);
  }
  return subject;
}

static Interval domain_of(const HsClass *class) {
  return class->kind == HS_CLASS_UNION ? (Interval){0, (HsWhole) class->root->variants.length - 1}
                                       : (Interval){class->low, class->high};
}

static void add(Subject *subject, Interval interval, gboolean holds) {
  Interval outside[] = {{subject->domain.low, interval.low - 1},
                        {interval.high + 1, subject->domain.high}};
  g_array_append_vals(subject->covered, holds ? &interval : outside, holds ? 1 : 2);
}

static gboolean is_relation(const HsTerm *test) {
  return test->kind == HS_TERM_OPERATION && test->op >= HS_OP_EQUAL && test->op <= HS_OP_AT_LEAST;
}

/* Where a relation to `pivot` holds; for UNEQUAL, where it fails. */
static Interval interval_of(HsOperator op, HsWhole pivot, Interval domain) {
  if (op == HS_OP_LESS || op == HS_OP_AT_MOST)
    return (Interval){domain.low, pivot - (op == HS_OP_LESS)};
  if (op == HS_OP_GREATER || op == HS_OP_AT_LEAST)
    return (Interval){pivot + (op == HS_OP_GREATER), domain.high};
  return (Interval){pivot, pivot};
}

static gboolean has_pivot(const HsTerm *test) {
  return is_relation(test) && test->operands[1]->kind == HS_TERM_CONSTANT &&
         hs_class_is_discrete(test->operands[1]->class);
}

static void add_relation(Cover *cover, const HsTerm *test, gboolean holds) {
  HsTerm *left = test->operands[0], *right = test->operands[1];
  holds ^= test->op == HS_OP_UNEQUAL;
  if (has_pivot(test)) {
    Subject *subject = subject_of(cover, left, domain_of(left->class));
    add(subject, interval_of(test->op, right->whole, subject->domain), holds);
    return;
  }
  Interval order = {-1, 1}, interval = interval_of(test->op, 0, order);
  HsTerm *pair =
      HS_TERM(cover->checker, HS_TERM_ARRAY, cover->checker->open, test->span, left, right);
  HsTerm *reverse = HS_TERM(cover->checker, HS_TERM_ARRAY, pair->class, test->span, right, left);
  add(subject_of(cover, pair, order), interval, holds);
  add(subject_of(cover, reverse, order), (Interval){-interval.high, -interval.low}, holds);
}

static void add_test(Cover *cover, const HsTerm *test, gboolean holds);

/* What is tested only at one variant can complete that variant, and nothing else. */
static void add_member_test(Cover *cover, const HsTerm *selection, const HsTerm *test) {
  HsTerm *whole = selection->operands[0];
  Subject *outer = subject_of(cover, whole, domain_of(whole->class));
  if (!outer->members)
    outer->members = g_ptr_array_new_full(outer->domain.high + 1, free_cover);
  g_ptr_array_set_size(outer->members, outer->domain.high + 1);
  gpointer *inner = &outer->members->pdata[selection->variant->index];
  if (!*inner)
    *inner = new_cover(cover->checker);
  add_test(*inner, test, TRUE);
}

static void add_conjunction(Cover *cover, const HsTerm *first, const HsTerm *second) {
  if (first->kind == HS_TERM_BIND) {
    add_test(cover, second, TRUE);
  } else if (first->kind == HS_TERM_IS_VARIANT) {
    add_member_test(cover, first, second);
  } else if (has_pivot(first) && has_pivot(second) && first->op != HS_OP_UNEQUAL &&
             second->op != HS_OP_UNEQUAL &&
             hs_term_equal(first->operands[0], second->operands[0])) {
    Subject *subject = subject_of(cover, first->operands[0], domain_of(first->operands[0]->class));
    Interval one = interval_of(first->op, first->operands[1]->whole, subject->domain);
    Interval other = interval_of(second->op, second->operands[1]->whole, subject->domain);
    add(subject, (Interval){MAX(one.low, other.low), MIN(one.high, other.high)}, TRUE);
  }
}

static void add_test(Cover *cover, const HsTerm *test, gboolean holds) {
  gboolean is_operation = test->kind == HS_TERM_OPERATION;
  if (hs_failed(test) || test->kind == HS_TERM_CONSTANT) {
    cover->sure |= hs_failed(test) || (test->whole != 0) == holds;
  } else if (is_operation && test->op == HS_OP_NOT) {
    add_test(cover, test->operands[0], !holds);
  } else if (test->kind == HS_TERM_IS_VARIANT) {
    add(subject_of(cover, test->operands[0], domain_of(test->operands[0]->class)),
        (Interval){test->variant->index, test->variant->index}, holds);
  } else if (is_relation(test)) {
    add_relation(cover, test, holds);
  } else {
    if (is_operation && test->op == (holds ? HS_OP_OR : HS_OP_AND))
      for (guint i = 0; i < test->count; i++)
        add_test(cover, test->operands[i], holds);
    if (is_operation && test->op == HS_OP_AND && holds && test->count == 2)
      add_conjunction(cover, test->operands[0], test->operands[1]);
    add(subject_of(cover, test, (Interval){0, 1}), (Interval){1, 1}, holds);
  }
}

static int compare_intervals(gconstpointer left, gconstpointer right) {
  const Interval *one = left, *other = right;
  return (one->low > other->low) - (one->low < other->low);
}

/* The first ordinal that is not covered; past the domain if there is none. */
static HsWhole first_gap(const Subject *subject) {
  HsWhole next = subject->domain.low;
  g_array_sort(subject->covered, compare_intervals);
  for (guint i = 0; i < subject->covered->len; i++) {
    const Interval *interval = &g_array_index(subject->covered, Interval, i);
    if (interval->low <= next)
      next = MAX(next, interval->high + 1);
  }
  return next;
}

static gboolean is_complete(const Cover *cover) {
  for (guint i = 0; i < cover->subjects->len && !cover->sure; i++) {
    Subject *subject = cover->subjects->pdata[i];
    for (guint j = 0; subject->members && j < subject->members->len; j++)
      if (subject->members->pdata[j] && is_complete(subject->members->pdata[j]))
        add(subject, (Interval){j, j}, TRUE);
    if (first_gap(subject) > subject->domain.high)
      return TRUE;
  }
  return cover->sure;
}

static void add_clauses(Cover *cover, HsList clauses) {
  HS_FOREACH (HsClause, clause, clauses) {
    if (clause->kind == HS_CLAUSE_CASES)
      add_clauses(cover, clause->clauses);
    else if (clause->checked->test)
      add_test(cover, clause->checked->test, TRUE);
  }
}

static void offer_otherwise(HsChecker *checker, HsDiagnostic *error, const HsClause *last) {
  const HsClause *leaf = last->clauses.length > 0 ? last->clauses.items[0] : last;
  const HsSource *source = last->span.source;
  if (!leaf->body || last->kind == HS_CLAUSE_REPLICATION ||
      hs_span_line(last->span) == hs_span_line(error->span))
    return;
  const char *insets[2];
  HsSpan starts[] = {last->span, leaf->body->span};
  for (guint i = 0; i < G_N_ELEMENTS(starts); i++)
    insets[i] = hs_span_text(
        checker->arena,
        (HsSpan){source, source->line_starts[hs_span_line(starts[i]) - 1], starts[i].start});
  guint32 end = hs_source_line(source, hs_source_line_at(source, last->extent.end)).end;
  hs_fix_replace(error, (HsSpan){source, end, end},
                 hs_arena_printf(checker->arena, "\n%sotherwise\n%sskip", insets[0], insets[1]),
                 _("add “otherwise”, with “skip”"));
}

static void check_complete(HsChecker *checker, HsList clauses, HsSpan span) {
  g_autoptr(Cover) cover = new_cover(checker);
  add_clauses(cover, clauses);
  if (is_complete(cover))
    return;
  HsDiagnostic *error =
      hs_error(checker->sink, span, "construct.incomplete",
               _("it may be that no guard of this “if” succeeds; cover every case, or add "
                 "“otherwise”"));
  const HsClause *first = clauses.items[0];
  const HsTerm *term = first->checked->subject;
  const Subject *subject = term ? g_hash_table_lookup(cover->by_term, term) : NULL;
  if (subject) {
    HsWhole gap = first_gap(subject);
    const HsVariant *variant =
        term->class->kind == HS_CLASS_UNION ? term->class->root->variants.items[gap] : NULL;
    hs_note(error, term->span, _("no case covers %s"),
            variant && variant->member ? variant->member->name
                                       : hs_ordinal_text(checker, term->class, gap));
  }
  offer_otherwise(checker, error, clauses.items[clauses.length - 1]);
}

typedef struct {
  HsChecker *checker;
  GHashTable *seen; /* A guard, as a term → HsClause */
  const HsClause *otherwise;
} Guards;

/* A term that is equal for two guards only if they are alike; or NULL. */
static HsTerm *guard_as_term(HsChecker *checker, const HsClause *clause) {
  const HsCheckedProcess *guard = clause->guard ? clause->guard->checked : NULL;
  if (clause->checked->delay && !clause->timing->before) {
    HsTerm *timing =
        HS_TERM(checker, HS_TERM_FILL, checker->open, clause->span, clause->checked->delay);
    timing->symbol = clause->checked->mark;
    return timing;
  }
  if (!guard)
    return clause->checked->test && clause->checked->test->kind != HS_TERM_CONSTANT
               ? clause->checked->test
               : NULL;
  if (!guard->port)
    return NULL;
  HsClass *natural = checker->program->natural;
  HsTerm *none = hs_term_constant(checker, natural, -1, clause->span);
  /* A partner cannot tell apart two guards that differ only in where a message is kept. */
  HsTerm *message =
      guard->written && guard->target && !hs_failed(guard->written)
          ? hs_term_constant(checker, natural, guard->written->class->id, clause->span)
          : guard->written;
  return HS_TERM(checker, HS_TERM_ARRAY, checker->open, clause->span,
                 hs_term_constant(checker, natural, guard->port->id, clause->span),
                 hs_term_constant(checker, natural, clause->guard->kind, clause->span),
                 guard->instance ? guard->instance : none, message ? message : none);
}

static void check_guards(Guards *guards, HsList clauses, gboolean is_replicated) {
  HsDiagnostics *sink = guards->checker->sink;
  HS_FOREACH (HsClause, clause, clauses) {
    gboolean is_otherwise = clause->kind == HS_CLAUSE_OTHERWISE;
    if (guards->otherwise)
      hs_note(hs_error(sink, clause->span, "construct.otherwise",
                       _("this clause follows “otherwise”, so it can never be chosen")),
              guards->otherwise->span, _("this always succeeds"));
    else if (is_otherwise && is_replicated)
      hs_error(sink, clause->span, "construct.otherwise",
               _("“otherwise” stands level with “for any”, not beneath it"));
    if (guards->otherwise)
      return;
    if (is_otherwise && !is_replicated)
      guards->otherwise = clause;
    check_guards(guards, clause->clauses, is_replicated || clause->kind == HS_CLAUSE_REPLICATION);
    HsTerm *guard = guard_as_term(guards->checker, clause);
    const HsClause *earlier = guard ? g_hash_table_lookup(guards->seen, guard) : NULL;
    if (earlier)
      hs_note(hs_error(sink, clause->span, "construct.guard-twice",
                       _("an earlier clause has the same guard, so this one can never be chosen")),
              earlier->span, _("the other is here"));
    else if (guard)
      g_hash_table_insert(guards->seen, guard, clause);
  }
}

/* Whether some guard succeeds in time, whatever the conditions say. `before` may be past already,
 * and a range that is not static may be empty; but a replicated port has at least one instance. */
static gboolean can_wait(HsList clauses, gboolean may_be_empty) {
  HS_FOREACH (HsClause, clause, clauses) {
    const HsCheckedRange *range = clause->range ? clause->range->checked : NULL;
    if (clause->kind == HS_CLAUSE_OTHERWISE || clause->guard ||
        (clause->timing && !clause->timing->before && !may_be_empty))
      return TRUE;
    if (range && !(range->is_static && range->count->whole == 0) &&
        can_wait(clause->clauses, may_be_empty || !range->is_static))
      return TRUE;
  }
  return FALSE;
}

void hs_check_cover(HsChecker *checker, HsList clauses, HsSpan span, gboolean broken) {
  g_autoptr(GHashTable) seen = new_term_table();
  Guards guards = {checker, seen, NULL};
  check_guards(&guards, clauses, FALSE);
  if (!can_wait(clauses, FALSE) && !broken && clauses.length > 0)
    check_complete(checker, clauses, span);
}
