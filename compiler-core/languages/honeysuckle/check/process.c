/* The way to each kind of process; sequences and parallels. */
#include "compiler-core/languages/honeysuckle/check/process.h"
#include "compiler-core/languages/honeysuckle/check/composition.h"
#include "compiler-core/languages/honeysuckle/check/flow.h"
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"

HsCheckedProcess *hs_annotate(HsChecker *checker, HsProcess *process) {
  if (!process->checked)
    process->checked = HS_NEW(checker->arena, HsCheckedProcess);
  return process->checked;
}

static gboolean awaits_value(const HsProcess *process) {
  return process->kind == HS_PROCESS_CREATE && !process->value;
}

/* The manual writes `this`; to repeat the name is as clear. */
static gboolean gives_value(const HsProcess *next, const HsProcess *create) {
  const HsExpr *target = next->kind == HS_PROCESS_ASSIGN ? next->target : next->value;
  if (next->kind != HS_PROCESS_ASSIGN && next->kind != HS_PROCESS_RECEIVE &&
      next->kind != HS_PROCESS_ACQUIRE)
    return next->kind == HS_PROCESS_ERROR;
  return target->kind == HS_EXPR_THIS ||
         (target->kind == HS_EXPR_NAME && g_str_equal(target->name.text, create->name.text));
}

static void refuse_bare_creation(HsChecker *checker, const HsProcess *create) {
  checker->muddled = TRUE;
  hs_error(checker->sink, create->span, "object.create",
           _("%s needs a value as soon as it is created: follow this line with “assign this” or "
             "“receive this”"),
           create->name.text);
}

static void check_kind(HsChecker *checker, HsProcess *process);

static void check_sequence(HsChecker *checker, const HsProcess *sequence) {
  const HsProcess *create = NULL;
  HS_FOREACH (HsProcess, item, sequence->items) {
    if (create && !gives_value(item, create))
      refuse_bare_creation(checker, create);
    else if (create)
      hs_annotate(checker, item)->completes_creation = TRUE;
    checker->created = create ? create->checked->symbol : NULL;
    check_kind(checker, item);
    create = awaits_value(item) && !checker->at.in_service ? item : NULL;
  }
  if (create)
    refuse_bare_creation(checker, create);
}

static void check_component(HsChecker *checker, HsProcess *component) {
  HsCheckContext left = checker->at;
  guint first_symbol = checker->program->symbol_count;
  hs_annotate(checker, component);
  checker->at.response = NULL;
  if (component->kind == HS_PROCESS_REPLICATION) {
    hs_enter_range(checker, component->range, component->extent, HS_BOUNDS_STEADY);
    HS_FOREACH (HsProcess, inner, component->items)
      check_component(checker, inner);
  } else if (component->kind == HS_PROCESS_REFERENCE) {
    hs_check_reference(checker, component, TRUE);
  } else {
    checker->at.in_component = TRUE;
    checker->at.component_start = first_symbol;
    if (!component->composition || !component->composition->interface)
      hs_scope_enter(checker, component->extent)->heir = component;
    if (component->composition)
      hs_check_in_line(checker, component, TRUE);
    else
      hs_check_process(checker, component);
  }
  hs_find_captures(checker, component, first_symbol);
  checker->at = left;
}

static gboolean belongs_in_service(const HsProcess *process) {
  const guint32 allowed =
      HS_KIND(HS_PROCESS_ERROR) | HS_KIND(HS_PROCESS_SKIP) | HS_KIND(HS_PROCESS_SEND) |
      HS_KIND(HS_PROCESS_RECEIVE) | HS_KIND(HS_PROCESS_TRANSFER) | HS_KIND(HS_PROCESS_ACQUIRE) |
      HS_KIND(HS_PROCESS_SEQUENCE) | HS_KIND(HS_PROCESS_IF) | HS_KIND(HS_PROCESS_REPEAT) |
      HS_KIND(HS_PROCESS_COMPOSITION) | HS_KIND(HS_PROCESS_REFERENCE);
  return (allowed & HS_KIND(process->kind)) != 0;
}

static void check_kind(HsChecker *checker, HsProcess *process) {
  if (checker->at.in_service && !belongs_in_service(process)) {
    checker->muddled = checker->at.unsure = TRUE;
    hs_error(checker->sink, process->span, "construct.service",
             _("a service only says what is communicated, and in what order; this belongs in a "
               "process"));
    process->checked = NULL;
    return;
  }
  hs_annotate(checker, process);
  switch (process->kind) {
  case HS_PROCESS_SEND:
  case HS_PROCESS_RECEIVE:
  case HS_PROCESS_TRANSFER:
  case HS_PROCESS_ACQUIRE:
    (checker->at.in_service ? hs_check_message : hs_check_communication)(checker, process);
    break;
  case HS_PROCESS_DISABLE:
  case HS_PROCESS_TERMINATE:
    hs_check_disable(checker, process);
    break;
  case HS_PROCESS_SEQUENCE:
    check_sequence(checker, process);
    break;
  case HS_PROCESS_PARALLEL:
    HS_FOREACH (HsProcess, component, process->items)
      check_component(checker, component);
    hs_check_sharing(checker, process);
    break;
  case HS_PROCESS_IF:
  case HS_PROCESS_WHEN:
  case HS_PROCESS_REPEAT:
    hs_check_construction(checker, process);
    break;
  case HS_PROCESS_COMPOSITION:
  case HS_PROCESS_RECURSION:
    hs_check_in_line(checker, process, FALSE);
    break;
  case HS_PROCESS_REFERENCE:
    hs_check_reference(checker, process, FALSE);
    break;
  default:
    hs_check_command(checker, process);
  }
}

void hs_check_process(HsChecker *checker, HsProcess *process) {
  if (!process)
    return;
  check_kind(checker, process);
  if (awaits_value(process) && !checker->at.in_service)
    refuse_bare_creation(checker, process);
}
