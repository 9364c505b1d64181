/* Commands, references and constructions. */
#include "compiler-core/languages/honeysuckle/syntax/grammar.h"

#include <glib/gi18n-lib.h>
#include <string.h>

static HsProcess *new_process(HsParser *parser, HsProcessKind kind) {
  HsProcess *process = HS_NEW(parser->arena, HsProcess);
  process->kind = kind;
  process->span = process->extent = hs_line_span(parser, parser->line);
  return process;
}

/* timing → { after | before } value [ unit ] [ from name ] */
HsTiming *hs_read_timing(HsParser *parser) {
  HsTiming *timing = HS_NEW(parser->arena, HsTiming);
  timing->span = hs_here(parser);
  timing->before = hs_accept(parser, HS_TOKEN_BEFORE);
  if (!timing->before)
    hs_expect(parser, HS_TOKEN_AFTER);
  timing->delay = hs_read_value(parser);
  if (hs_at(parser, HS_TOKEN_NAME))
    timing->unit = hs_expect_name(parser);
  if (hs_accept(parser, HS_TOKEN_FROM))
    timing->mark = hs_expect_name(parser);
  timing->span = hs_since(parser, timing->span);
  return timing;
}

static HsProcessKind communication_at(const HsParser *parser) {
  switch (parser->token->kind) {
  case HS_TOKEN_SEND:
    return HS_PROCESS_SEND;
  case HS_TOKEN_RECEIVE:
    return HS_PROCESS_RECEIVE;
  case HS_TOKEN_TRANSFER:
    return HS_PROCESS_TRANSFER;
  case HS_TOKEN_ACQUIRE:
    return HS_PROCESS_ACQUIRE;
  default:
    return HS_PROCESS_ERROR;
  }
}

gboolean hs_at_communication(const HsParser *parser) {
  return communication_at(parser) != HS_PROCESS_ERROR;
}

/* communication → send value to name | transfer name to name
 *               | receive { signal | object | this } from name | acquire name from name */
HsProcess *hs_read_communication(HsParser *parser) {
  HsProcess *process = new_process(parser, communication_at(parser));
  hs_advance(parser);
  if (parser->in_service && hs_at_citation(parser))
    process->range = hs_read_citation(parser);
  else if (process->kind == HS_PROCESS_SEND || hs_at(parser, HS_TOKEN_SIGNAL))
    process->value = hs_read_value(parser);
  else
    process->value = hs_read_object(parser);
  if (parser->in_service)
    return process;
  gboolean outward = process->kind == HS_PROCESS_SEND || process->kind == HS_PROCESS_TRANSFER;
  hs_expect(parser, outward ? HS_TOKEN_TO : HS_TOKEN_FROM);
  process->name = hs_expect_name(parser);
  if (hs_at(parser, HS_TOKEN_OPEN_INDEX)) {
    parser->token->spacing |= HS_TIGHT_BEFORE;
    process->index = hs_read_index(parser);
  }
  return process;
}

/* A value on the rest of the line, or alone on the line beneath. */
static HsExpr *read_last_value(HsParser *parser) {
  HsSourceLine *line = parser->line;
  if (hs_at(parser, HS_TOKEN_END) && line->child && !line->child->next && !line->failed)
    hs_start(parser, line->child);
  HsExpr *value = hs_read_value(parser);
  line->failed |= !hs_expect_leaf(parser);
  return value;
}

/* create → create name : [ value ] */
static void read_create(HsParser *parser, HsProcess *process) {
  process->name = hs_expect_name(parser);
  if (!hs_at(parser, HS_TOKEN_END))
    hs_expect(parser, HS_TOKEN_COLON);
  if (!hs_at(parser, HS_TOKEN_END))
    process->value = hs_read_value(parser);
  hs_expect_leaf(parser);
}

/* assign → assign { object | this } [ : ] value */
static void read_assign(HsParser *parser, HsProcess *process) {
  process->target = hs_read_object(parser);
  hs_accept(parser, HS_TOKEN_COLON);
  if (hs_at_operator(parser, HS_OP_EQUAL))
    hs_fail(parser, hs_here(parser), "syntax.expected",
            _("the value follows the object directly, with no “=”"));
  process->value = read_last_value(parser);
}

/* disable → disable { this | name { , name }* }, perhaps in square brackets. */
static void read_disable(HsParser *parser, HsProcess *process) {
  if (hs_accept(parser, HS_TOKEN_THIS))
    return;
  gboolean bracketed = hs_at(parser, HS_TOKEN_OPEN_INDEX);
  if (bracketed)
    hs_advance_spaced(parser, HS_TIGHT_AFTER);
  do {
    HsName name = hs_expect_name(parser);
    hs_list_append(parser->arena, &process->items,
                   hs_arena_copy(parser->arena, &name, sizeof name));
  } while (hs_accept(parser, HS_TOKEN_COMMA));
  if (bracketed) {
    parser->token->spacing |= HS_TIGHT_BEFORE;
    hs_expect(parser, HS_TOKEN_CLOSE_INDEX);
  }
}

static gboolean at_list_end(const HsParser *parser) {
  return hs_at(parser, HS_TOKEN_END) || hs_at(parser, HS_TOKEN_SEMICOLON);
}

static void read_values(HsParser *parser, HsList *values) {
  if (at_list_end(parser))
    return;
  do
    hs_list_append(parser->arena, values, hs_read_value(parser));
  while (hs_accept(parser, HS_TOKEN_COMMA));
}

static void read_services(HsParser *parser, HsList *services) {
  gboolean bracketed = hs_accept(parser, HS_TOKEN_OPEN);
  if (!at_list_end(parser) && !hs_at(parser, HS_TOKEN_CLOSE)) {
    do {
      HsServiceName name = hs_read_service_name(parser);
      hs_list_append(parser->arena, services, hs_arena_copy(parser->arena, &name, sizeof name));
    } while (hs_accept(parser, HS_TOKEN_COMMA));
  }
  if (bracketed)
    hs_expect(parser, HS_TOKEN_CLOSE);
}

/* Reads on in list number `*list`, which each `;` raises. */
static gboolean read_parameters(HsParser *parser, HsProcess *process, guint *list) {
  for (;; ++*list) {
    if (*list == 1)
      read_services(parser, &process->services);
    else
      read_values(parser, *list == 0 ? &process->items : &process->configuration);
    if (*list == 2 || !hs_accept(parser, HS_TOKEN_SEMICOLON))
      return hs_expect_end(parser);
  }
}

/* Replaces one pair of parentheses round a whole list by its content, and returns the pair. */
static HsExpr *unwrap(HsList *values) {
  HsExpr *only = values->length == 1 ? values->items[0] : NULL;
  if (!only || only->kind != HS_EXPR_LIST)
    return NULL;
  *values = only->items;
  return only;
}

static gboolean could_be_parameter(const HsSourceLine *line) {
  HsTokenKind kind = line->tokens->kind;
  return !line->child && (!hs_token_is_keyword(kind) || kind == HS_TOKEN_NULL_ ||
                          kind == HS_TOKEN_NOT || kind == HS_TOKEN_THE);
}

/* p.reference → name list [ ; list [ ; list ] ], across or down. */
static void read_reference(HsParser *parser, HsProcess *process) {
  HsSourceLine *line = parser->line;
  guint list = 0;
  process->name = hs_expect_name(parser);
  if (hs_at(parser, HS_TOKEN_COLON) || hs_at_operator(parser, HS_OP_EQUAL))
    hs_fail(parser, process->span, "syntax.expected",
            _("to give “%s” a value, start the line with “assign”"), process->name.text);
  if (line->child && !could_be_parameter(line->child))
    hs_fail(parser, process->name.span, "syntax.expected",
            _("“%s” is not a construction: only its parameters can stand beneath it"),
            process->name.text);
  read_parameters(parser, process, &list);
  for (HsSourceLine *inner = line->child; inner && !line->failed; inner = inner->next) {
    hs_start(parser, inner);
    line->failed = !read_parameters(parser, process, &list) || !hs_expect_leaf(parser);
  }
  process->value = unwrap(&process->items);
  unwrap(&process->configuration);
}

static HsProcess *read_component(HsParser *parser, HsSourceLine *line);

static void read_items(HsParser *parser, HsProcess *process) {
  HsSourceLine *line = parser->line;
  hs_expect_children(parser);
  HS_EACH_LINE (inner, line)
    hs_list_append(parser->arena, &process->items,
                   process->kind == HS_PROCESS_SEQUENCE ? hs_read_process(parser, inner)
                                                        : read_component(parser, inner));
}

/* recursion → process name : ↵ composition */
static void read_recursion(HsParser *parser, HsProcess *process) {
  HsSourceLine *block = parser->line->child;
  process->name = hs_expect_name(parser);
  hs_expect(parser, HS_TOKEN_COLON);
  if (hs_expect_end(parser) && block && !block->next && block->tokens->kind == HS_TOKEN_OPEN_BRACE)
    process->composition = hs_read_composition(parser, block);
  else
    hs_fail(parser, process->span, "syntax.empty",
            _("a process defined in line is followed by one composition, in braces"));
}

static HsProcessKind kind_of(HsTokenKind keyword) {
  static const guint8 KINDS[HS_TOKEN_END + 1] = {
      [HS_TOKEN_SKIP] = HS_PROCESS_SKIP,           [HS_TOKEN_STOP] = HS_PROCESS_STOP,
      [HS_TOKEN_CREATE] = HS_PROCESS_CREATE,       [HS_TOKEN_DESTROY] = HS_PROCESS_DESTROY,
      [HS_TOKEN_ASSIGN] = HS_PROCESS_ASSIGN,       [HS_TOKEN_MARK] = HS_PROCESS_MARK,
      [HS_TOKEN_WAIT] = HS_PROCESS_WAIT,           [HS_TOKEN_DISABLE] = HS_PROCESS_DISABLE,
      [HS_TOKEN_TERMINATE] = HS_PROCESS_TERMINATE, [HS_TOKEN_SEQUENCE] = HS_PROCESS_SEQUENCE,
      [HS_TOKEN_PARALLEL] = HS_PROCESS_PARALLEL,   [HS_TOKEN_IF] = HS_PROCESS_IF,
      [HS_TOKEN_WHEN] = HS_PROCESS_WHEN,           [HS_TOKEN_REPEAT] = HS_PROCESS_REPEAT,
      [HS_TOKEN_PROCESS] = HS_PROCESS_RECURSION,
  };
  return KINDS[keyword];
}

static void read_simple_command(HsParser *parser, HsProcess *process) {
  if (process->kind == HS_PROCESS_DESTROY || process->kind == HS_PROCESS_MARK) {
    process->name = hs_expect_name(parser);
  } else if (process->kind == HS_PROCESS_WAIT) {
    hs_expect(parser, HS_TOKEN_UNTIL);
    process->timing = hs_read_timing(parser);
  } else if (process->kind == HS_PROCESS_DISABLE) {
    read_disable(parser, process);
  }
  hs_expect_leaf(parser);
}

static void read_after_keyword(HsParser *parser, HsProcess *process) {
  switch (process->kind) {
  case HS_PROCESS_CREATE:
    read_create(parser, process);
    break;
  case HS_PROCESS_ASSIGN:
    read_assign(parser, process);
    break;
  case HS_PROCESS_SEQUENCE:
  case HS_PROCESS_PARALLEL:
    read_items(parser, process);
    break;
  case HS_PROCESS_IF:
    hs_read_selection(parser, &process->items, FALSE, &process->broken);
    break;
  case HS_PROCESS_WHEN:
    hs_read_alternation(parser, &process->items, &process->broken);
    break;
  case HS_PROCESS_REPEAT:
    hs_read_repetition(parser, &process->items, &process->broken);
    break;
  case HS_PROCESS_RECURSION:
    read_recursion(parser, process);
    break;
  default:
    read_simple_command(parser, process);
  }
}

static void refuse_process(HsParser *parser) {
  gboolean is_loop = hs_at(parser, HS_TOKEN_WHILE) || hs_at(parser, HS_TOKEN_FOR) ||
                     hs_at(parser, HS_TOKEN_ALWAYS);
  HsDiagnostic *error = hs_fail_expected(parser, _("a process"));
  if (is_loop)
    hs_note(error, (HsSpan){0}, _("“always”, “while” and “for each” stand beneath “repeat”"));
}

static HsProcess *finish(HsParser *parser, HsSourceLine *line, HsProcess *process) {
  process->extent = hs_line_extent(parser, line);
  if (line->failed)
    *process = (HsProcess){HS_PROCESS_ERROR, .span = process->span, .extent = process->extent};
  return process;
}

/* process → command | composition | construction | recursion | p.reference */
HsProcess *hs_read_process(HsParser *parser, HsSourceLine *line) {
  hs_start(parser, line);
  if (hs_at_communication(parser)) {
    HsProcess *communication = hs_read_communication(parser);
    hs_expect_leaf(parser);
    return finish(parser, line, communication);
  }
  HsProcess *process = new_process(parser, kind_of(parser->token->kind));
  if (hs_at(parser, HS_TOKEN_OPEN_BRACE)) {
    process->kind = HS_PROCESS_COMPOSITION;
    process->composition = hs_read_composition(parser, line);
    process->extent = process->composition->extent;
    return process;
  }
  if (hs_at(parser, HS_TOKEN_NAME)) {
    process->kind = HS_PROCESS_REFERENCE;
    read_reference(parser, process);
  } else if (process->kind == HS_PROCESS_ERROR) {
    refuse_process(parser);
  } else {
    hs_advance(parser);
    read_after_keyword(parser, process);
  }
  return finish(parser, line, process);
}

/* A process in a parallel, or `for each range` with components beneath it. */
static HsProcess *read_component(HsParser *parser, HsSourceLine *line) {
  if (line->tokens->kind != HS_TOKEN_FOR)
    return hs_read_process(parser, line);
  hs_start(parser, line);
  HsProcess *process = new_process(parser, HS_PROCESS_REPLICATION);
  hs_advance(parser);
  hs_expect(parser, HS_TOKEN_EACH);
  process->range = hs_read_range(parser);
  read_items(parser, process);
  return finish(parser, line, process);
}

static void offer_sequence(HsParser *parser, HsDiagnostic *error, HsSpan extent) {
  const HsSource *source = parser->source;
  guint first = hs_span_line(extent);
  HsSpan inset = {source, source->line_starts[first - 1], extent.start};
  const char *step =
      memchr(source->text + inset.start, '\t', inset.end - inset.start) ? "\t" : "  ";
  const char *heading =
      hs_arena_printf(parser->arena, "%ssequence\n", hs_span_text(parser->arena, inset));
  g_autoptr(GArray) edits = g_array_new(FALSE, FALSE, sizeof(HsEdit));
  g_array_append_vals(edits, &(HsEdit){inset.start, inset.start, heading}, 1);
  for (guint number = first; number <= hs_source_line_at(source, extent.end); number++) {
    HsSpan line = hs_source_line(source, number);
    if (line.end > line.start)
      g_array_append_vals(edits, &(HsEdit){line.start, line.start, step}, 1);
  }
  hs_fix(error, source, (HsEdit *)edits->data, edits->len, _("put them under “sequence”"));
}

HsProcess *hs_read_body(HsParser *parser, HsSourceLine *first) {
  if (!first || !first->next)
    return first ? hs_read_process(parser, first) : NULL;
  HsProcess *sequence = HS_NEW(parser->arena, HsProcess);
  sequence->kind = HS_PROCESS_SEQUENCE;
  sequence->span = hs_line_span(parser, first);
  for (HsSourceLine *line = first; line; line = line->next) {
    hs_list_append(parser->arena, &sequence->items, hs_read_process(parser, line));
    sequence->extent = hs_span_join(sequence->span, hs_line_extent(parser, line));
  }
  if (!first->failed && !first->next->failed) {
    HsDiagnostic *error =
        hs_error(parser->sink, hs_line_span(parser, first->next), "syntax.sequence",
                 _("only one process can stand here; several need a “sequence” or a “parallel”"));
    offer_sequence(parser, error, sequence->extent);
    parser->failures++;
  }
  return sequence;
}
