/* The checker's stage of the analysis, and the entry point. */
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/item.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/value.h"
#include "compiler-core/languages/honeysuckle/syntax/limits.h"

static HsClass *new_marker(HsArena *arena, HsClassKind kind) {
  HsClass *class = HS_NEW(arena, HsClass);
  class->kind = kind;
  class->name = "?";
  class->detail = HS_NEW(arena, HsClassDetail);
  class->detail->progress = HS_CHECKED;
  return class->root = class->detail->nominal = class->detail->wide = class;
}

static HsSpan start_of(const HsFileSyntax *file) {
  return (HsSpan){file->source, 0, 0};
}

static gboolean needs_partner(const HsPort *port) {
  return port->service && !port->service->detail->broken &&
         (port->role == HS_ROLE_PROVIDER || !port->service->builtin);
}

static gboolean takes_parameters(const HsSymbol *process) {
  return process->parameters.length > 0 ||
         (process->composition && process->composition->checked->configuration.length > 0);
}

gboolean hs_program_has_start(const HsAnalysis *analysis) {
  const HsSymbol *entry = analysis->program->entry;
  if (!entry || analysis->entry->is_design)
    return FALSE;
  HS_FOREACH (HsPort, port, entry->ports)
    if (needs_partner(port))
      return FALSE;
  return !takes_parameters(entry);
}

static gboolean check_entry_interface(const HsSymbol *entry, HsDiagnostics *sink) {
  guint errors = sink->errors;
  HS_FOREACH (HsPort, port, entry->ports)
    if (needs_partner(port))
      hs_error(sink, port->span, "interface.entry",
               _("the program starts at %s, which can only be a client of the Environment; nothing "
                 "is at the other end of %s"),
               entry->name, port->name);
  if (takes_parameters(entry))
    hs_error(sink, entry->span, "interface.entry",
             _("the program starts at %s, so nothing can pass it parameters"), entry->name);
  return sink->errors == errors;
}

/* A file's last process may be meant for importers, so it is judged only when it is run. */
static void choose_entry(HsChecker *checker) {
  const HsFileSyntax *file = checker->analysis->entry;
  const char *asked = checker->analysis->request.process;
  HsProgram *program = checker->program;
  const HsEntry *named = hs_scope_entry(checker, file->checked->scope, asked ? asked : "main",
                                        HS_KIND(HS_SYMBOL_PROCESS));
  if (named && named->symbol->definition) {
    program->entry = named->symbol;
    if (!file->is_design)
      check_entry_interface(program->entry, checker->sink);
  } else if (asked) {
    g_autofree char *shown = g_utf8_make_valid(asked, -1);
    hs_error(checker->sink, start_of(file), "name.unknown", _("there is no process called %s"),
             shown);
  } else {
    HS_FOREACH (HsSymbol, item, file->checked->items)
      if (item->kind == HS_SYMBOL_PROCESS)
        program->entry = item;
  }
}

void hs_check(HsAnalysis *analysis) {
  HsArena *arena = analysis->arena;
  HsChecker *checker = HS_NEW(arena, HsChecker);
  *checker = (HsChecker){.analysis = analysis,
                         .arena = arena,
                         .sink = &analysis->diagnostics,
                         .program = HS_NEW(arena, HsProgram),
                         .table = hs_table_new(arena),
                         .predefined = HS_NEW(arena, HsScope),
                         .error = new_marker(arena, HS_CLASS_ERROR),
                         .open = new_marker(arena, HS_CLASS_OPEN),
                         .steps = HS_LIMIT_STATIC_STEPS};
  checker->program->checker = checker;
  analysis->program = checker->program;
  hs_load_environment(checker);
  hs_check_file(checker, analysis->entry);
  choose_entry(checker);
}

HsTerm *hs_check_query(HsAnalysis *analysis, const HsScope *scope, HsExpr *value,
                       HsDiagnostics *sink) {
  HsChecker *checker = analysis->program->checker;
  checker->sink = sink;
  checker->steps = HS_LIMIT_STATIC_STEPS;
  checker->at = (HsCheckContext){.file = analysis->entry, .scope = (HsScope *)scope};
  checker->is_query = TRUE;
  HsTerm *term = hs_close(checker, hs_check_value(checker, value));
  checker->is_query = FALSE;
  checker->sink = &analysis->diagnostics;
  return term;
}

gboolean hs_program_runnable(const HsAnalysis *analysis, HsDiagnostics *sink) {
  const HsSymbol *entry = analysis->program->entry;
  if (!entry) {
    hs_error(sink, start_of(analysis->entry), "construct.entry",
             _("there is no process to run in this file"));
    return FALSE;
  }
  if (!check_entry_interface(entry, sink))
    return FALSE;
  if (analysis->entry->is_design || analysis->verdict == HS_VERDICT_INCOMPLETE) {
    hs_error(sink, entry->span, "construct.entry",
             _("this is a design, which cannot be run until it is implemented in a .hpl file"));
    return FALSE;
  }
  return TRUE;
}
