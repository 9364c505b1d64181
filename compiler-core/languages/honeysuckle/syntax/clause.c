/* The clauses of `if`, `when` and `repeat`. A clause whose own line fails is left out. */
#include "compiler-core/languages/honeysuckle/syntax/grammar.h"

#include <glib/gi18n-lib.h>

/* The clauses of one construction, as they are gathered. */
typedef struct {
  HsParser *parser;
  HsList *clauses;
  gboolean of_values;
  gboolean *broken;
} Clauses;

typedef void ReadClause(Clauses into);

static HsClause *new_clause(HsParser *parser, HsClauseKind kind) {
  HsClause *clause = HS_NEW(parser->arena, HsClause);
  clause->kind = kind;
  clause->span = hs_line_span(parser, parser->line);
  clause->span.start = parser->token->start;
  clause->extent = clause->span;
  clause->extent.end = parser->line->end;
  return clause;
}

static void add(Clauses into, const HsSourceLine *line, HsClause *clause) {
  if (line->failed)
    *into.broken = TRUE;
  else
    hs_list_append(into.parser->arena, into.clauses, clause);
}

static void read_beneath(Clauses into, HsSourceLine *line, ReadClause *read) {
  HS_EACH_LINE (inner, line) {
    hs_start(into.parser, inner);
    read(into);
  }
}

/* The clauses beneath a keyword, or the one clause that follows it on its line. */
static void read_all(Clauses into, ReadClause *read) {
  HsSourceLine *line = into.parser->line;
  if (!hs_at(into.parser, HS_TOKEN_END))
    read(into);
  else if (hs_expect_children(into.parser))
    read_beneath(into, line, read);
}

/* evaluation → value | v.selection */
HsExpr *hs_read_evaluation(HsParser *parser) {
  HsSourceLine *line = parser->line;
  if (hs_at(parser, HS_TOKEN_END) && line->child && !line->failed) {
    if (line->child->next) {
      hs_start(parser, line->child->next);
      hs_fail(parser, hs_line_span(parser, parser->line), "syntax.sequence",
              _("only one value can stand here"));
    }
    hs_start(parser, line = line->child);
  }
  if (!hs_at(parser, HS_TOKEN_IF)) {
    HsExpr *value = hs_read_value(parser);
    hs_expect_leaf(parser);
    return value;
  }
  HsExpr *selection = hs_new_expr(parser, HS_EXPR_IF, hs_advance(parser));
  gboolean broken = FALSE;
  selection->span.end = line->end;
  hs_read_selection(parser, &selection->items, TRUE, &broken);
  return broken || line->failed ? hs_new_expr(parser, HS_EXPR_ERROR, selection->span) : selection;
}

static void finish_guarded(Clauses into, HsClause *clause) {
  HsParser *parser = into.parser;
  HsSourceLine *line = parser->line;
  if (hs_expect_children(parser)) {
    if (into.of_values)
      clause->result = hs_read_evaluation(parser);
    else
      clause->body = hs_read_body(parser, line->child);
  }
  add(into, line, clause);
}

static void read_replication(Clauses into, HsTokenKind keyword, ReadClause *read) {
  HsParser *parser = into.parser;
  HsSourceLine *line = parser->line;
  HsClause *clause = new_clause(parser, HS_CLAUSE_REPLICATION);
  hs_advance(parser);
  hs_expect(parser, keyword);
  clause->range = hs_read_range(parser);
  if (hs_expect_children(parser))
    read_beneath((Clauses){parser, &clause->clauses, into.of_values, into.broken}, line, read);
  add(into, line, clause);
}

/* communication | timing; returns FALSE at anything else. */
static gboolean read_event(Clauses into) {
  HsParser *parser = into.parser;
  gboolean is_timing = hs_at(parser, HS_TOKEN_AFTER) || hs_at(parser, HS_TOKEN_BEFORE);
  if (into.of_values || (!is_timing && !hs_at_communication(parser)))
    return FALSE;
  HsClause *clause = new_clause(parser, is_timing ? HS_CLAUSE_TIMING : HS_CLAUSE_COMMUNICATION);
  if (is_timing)
    clause->timing = hs_read_timing(parser);
  else
    clause->guard = hs_read_communication(parser);
  finish_guarded(into, clause);
  return TRUE;
}

static void read_bare_guard(Clauses into, HsClauseKind kind) {
  HsClause *clause = new_clause(into.parser, kind);
  hs_advance(into.parser);
  finish_guarded(into, clause);
}

/* p.set.item → set ↵ → process ← */
static void read_case(Clauses into) {
  HsClause *clause = new_clause(into.parser, HS_CLAUSE_CASE);
  hs_read_set(into.parser, &clause->cases);
  finish_guarded(into, clause);
}

static void refuse_bare_condition(HsParser *parser, HsSpan span) {
  HsDiagnostic *error = hs_fail(parser, span, "syntax.expected",
                                _("a condition starts with “is”, and a subject ends with it"));
  hs_fix_replace(error, (HsSpan){span.source, span.start, span.start}, "is ",
                 _("make it a condition"));
}

/* p.cases → value is { p.set.item | ↵ → p.set.item+ ← } */
static void read_cases(Clauses into) {
  HsParser *parser = into.parser;
  HsSourceLine *line = parser->line;
  HsClause *clause = new_clause(parser, HS_CLAUSE_CASES);
  Clauses cases = {parser, &clause->clauses, into.of_values, into.broken};
  clause->value = hs_read_value(parser);
  if (hs_at(parser, HS_TOKEN_END))
    refuse_bare_condition(parser, clause->value->span);
  hs_expect(parser, HS_TOKEN_IS);
  if (!hs_at(parser, HS_TOKEN_END)) {
    read_case(cases);
    add(into, line, clause);
    return;
  }
  hs_expect_children(parser);
  add(into, line, clause);
  for (HsSourceLine *inner = line->child; inner && !line->failed; inner = inner->next) {
    hs_start(parser, inner);
    if (!hs_at(parser, HS_TOKEN_OTHERWISE)) {
      read_case(cases);
      continue;
    }
    if (inner->next)
      hs_fail(parser, hs_here(parser), "syntax.expected", _("“otherwise” comes after every case"));
    read_bare_guard(into, HS_CLAUSE_OTHERWISE);
  }
}

/* p.sn.clause → { criterion | otherwise } ↵ → process ← | p.cases | p.sn.replication */
static void read_selection_clause(Clauses into) {
  HsParser *parser = into.parser;
  if (hs_at(parser, HS_TOKEN_IS)) {
    HsClause *clause = new_clause(parser, HS_CLAUSE_CONDITION);
    hs_advance(parser);
    clause->value = hs_read_value(parser);
    finish_guarded(into, clause);
  } else if (hs_at(parser, HS_TOKEN_OTHERWISE)) {
    read_bare_guard(into, HS_CLAUSE_OTHERWISE);
  } else if (hs_at(parser, HS_TOKEN_FOR)) {
    read_replication(into, HS_TOKEN_ANY, read_selection_clause);
  } else if (!read_event(into)) {
    if (hs_token_is_keyword(parser->token->kind) && !hs_at(parser, HS_TOKEN_THE) &&
        !hs_at(parser, HS_TOKEN_NOT) && hs_peek(parser) != HS_TOKEN_IS)
      hs_fail_expected(parser, _("a guard"));
    read_cases(into);
  }
}

void hs_read_selection(HsParser *parser, HsList *clauses, gboolean of_values, gboolean *broken) {
  HsSourceLine *line = parser->line;
  Clauses into = {parser, clauses, of_values, broken};
  read_all(into, read_selection_clause);
  if (line->close) {
    hs_start(parser, line->close);
    read_selection_clause(into);
  }
}

static void read_alternation_clause(Clauses into);

/* a.named.clause → name ↵ → a.unnamed.clause ← */
static void read_named_clause(Clauses into) {
  HsParser *parser = into.parser;
  HsSourceLine *line = parser->line;
  HsName label = hs_expect_name(parser);
  if (hs_expect_children(parser) &&
      (line->child->next || line->child->tokens->kind == HS_TOKEN_NAME))
    hs_fail(parser, label.span, "syntax.expected",
            _("beneath the name of a clause stands exactly one guard"));
  if (line->failed) {
    *into.broken = TRUE;
    return;
  }
  guint index = into.clauses->length;
  read_beneath(into, line, read_alternation_clause);
  if (index < into.clauses->length) {
    HsClause *clause = into.clauses->items[index];
    clause->label = label;
    clause->extent = hs_line_extent(parser, line);
  }
}

/* a.clause → a.named.clause | a.guard ↵ → process ← | a.replication */
static void read_alternation_clause(Clauses into) {
  HsParser *parser = into.parser;
  if (hs_at(parser, HS_TOKEN_QUIET)) {
    read_bare_guard(into, HS_CLAUSE_QUIET);
  } else if (hs_at(parser, HS_TOKEN_FOR)) {
    read_replication(into, HS_TOKEN_ANY, read_alternation_clause);
  } else if (hs_at(parser, HS_TOKEN_NAME)) {
    read_named_clause(into);
  } else if (!read_event(into)) {
    hs_fail_expected(parser, _("a communication, “after” or “quiet”"));
    *into.broken = TRUE;
  }
}

void hs_read_alternation(HsParser *parser, HsList *clauses, gboolean *broken) {
  read_all((Clauses){parser, clauses, FALSE, broken}, read_alternation_clause);
}

static gboolean at_repetition_guard(const HsParser *parser) {
  return hs_at(parser, HS_TOKEN_ALWAYS) || hs_at(parser, HS_TOKEN_WHILE) ||
         hs_at(parser, HS_TOKEN_FOR);
}

static void read_repetition_clause(Clauses into);

static void read_replicated_clause(Clauses into) {
  HsParser *parser = into.parser;
  if (at_repetition_guard(parser)) {
    read_repetition_clause(into);
    return;
  }
  HsClause *clause = new_clause(parser, HS_CLAUSE_ALWAYS);
  clause->body = hs_read_process(parser, parser->line);
  hs_list_append(parser->arena, into.clauses, clause);
}

/* r.clause → { always | while value } [ ↵ → process ← ]      r.replication → for each range … */
static void read_repetition_clause(Clauses into) {
  HsParser *parser = into.parser;
  HsSourceLine *line = parser->line;
  if (hs_at(parser, HS_TOKEN_FOR)) {
    read_replication(into, HS_TOKEN_EACH, read_replicated_clause);
    return;
  }
  if (!at_repetition_guard(parser))
    hs_fail_expected(parser, _("“always”, “while” or “for each”"));
  HsClause *clause =
      new_clause(parser, hs_at(parser, HS_TOKEN_WHILE) ? HS_CLAUSE_WHILE : HS_CLAUSE_ALWAYS);
  hs_advance(parser);
  if (clause->kind == HS_CLAUSE_WHILE) {
    hs_accept(parser, HS_TOKEN_IS);
    clause->value = hs_read_value(parser);
  }
  if (hs_expect_end(parser))
    clause->body = hs_read_body(parser, line->child);
  add(into, line, clause);
}

void hs_read_repetition(HsParser *parser, HsList *clauses, gboolean *broken) {
  read_all((Clauses){parser, clauses, FALSE, broken}, read_repetition_clause);
}
