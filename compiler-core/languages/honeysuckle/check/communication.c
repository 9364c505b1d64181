/* The communications in a process, and the classes that they can carry. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/convert.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/network.h"
#include "compiler-core/languages/honeysuckle/check/process.h"
#include "compiler-core/languages/honeysuckle/check/range.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/terms.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

static gboolean is_outward(const HsProcess *process) {
  return process->kind == HS_PROCESS_SEND || process->kind == HS_PROCESS_TRANSFER;
}

/* The value that is sent or stored, or NULL if the message does not fit. */
static HsTerm *carry(HsChecker *checker, const HsProcess *process, HsClass *message,
                     HsTerm **target) {
  HsTerm *written = process->checked->written;
  if (is_outward(process))
    return hs_convert(checker, written, message);
  *target = written;
  return hs_convert_for(
      checker, hs_term_new(checker, HS_TERM_MESSAGE, message, written->span, 0, NULL), target);
}

static HsFit fit_of(HsChecker *checker, const HsProcess *process, HsClass *message) {
  const HsTerm *written = process->checked->written;
  HsTerm *target = NULL;
  if (!written || !message)
    return !written && !message ? HS_FITS_EXACTLY : HS_FITS_NOT;
  if (written->class == message && !written->is_literal)
    return HS_FITS_EXACTLY;
  if (!carry(checker, process, message, &target))
    return HS_FITS_NOT;
  return written->class == message                   ? HS_FITS_EXACTLY
         : hs_class_related(written->class, message) ? HS_FITS_RELATED
                                                     : HS_FITS_CONVERTED;
}

static void assume_message(HsChecker *checker, HsProcess *process, HsClass *message) {
  HsCheckedProcess *checked = process->checked;
  checked->message = message;
  if (message)
    checked->value = carry(checker, process, message, &checked->target);
}

HsFit hs_communication_fit(HsAnalysis *analysis, const HsProcess *communication, HsClass *message) {
  return fit_of(analysis->program->checker, communication, message);
}

gboolean hs_communication_settle(HsAnalysis *analysis, HsProcess *communication, HsClass *message) {
  HsCheckedProcess *checked = communication->checked;
  if (checked->message != message) {
    if (checked->settled || !hs_communication_fit(analysis, communication, message))
      return FALSE;
    assume_message(analysis->program->checker, communication, message);
  }
  return checked->settled = TRUE;
}

static void refuse_message(HsChecker *checker, const HsProcess *process, HsProcessKind kind,
                           const HsMessage *nearest) {
  const HsPort *port = process->checked->port;
  const HsTerm *written = process->checked->written;
  const char *verb = hs_communication_verb(process->kind);
  HsDiagnostic *error = NULL;
  if (!nearest)
    error = hs_error(checker->sink, process->span, "protocol.message",
                     port->role == HS_ROLE_CLIENT
                         ? _("a client of %s never has to “%s”: the service has no “%s”")
                         : _("a provider of %s never has to “%s”: the service has no “%s”"),
                     port->service->name, verb, hs_communication_verb(kind));
  else if (written && nearest->class && is_outward(process) &&
           (written->kind == HS_TERM_OPEN || written->class->root == nearest->class->root)) {
    hs_expect_class(checker, (HsTerm *)written, nearest->class);
    return;
  } else
    error = hs_error(checker->sink, process->value->span, "protocol.class",
                     _("%s carries %s this way, not %s"), port->service->name,
                     nearest->class ? nearest->class->name : "signal",
                     written ? written->class->name : "signal");
  if (!port->service->predefined)
    hs_note(error, port->service->span, _("the service is defined here"));
}

static void guess_message(HsChecker *checker, HsProcess *process) {
  const HsPort *port = process->checked->port;
  HsProcessKind kind =
      port->role == HS_ROLE_PROVIDER ? process->kind : hs_other_side(process->kind);
  const HsMessage *best = NULL;
  HsFit best_fit = HS_FITS_NOT;
  HsList messages = hs_service_messages(checker, port->service);
  HS_FOREACH (HsMessage, message, messages) {
    if (message->kind != kind)
      continue;
    HsFit fit = fit_of(checker, process, message->class);
    if (!best || fit > best_fit) {
      best = message;
      best_fit = fit;
    }
  }
  if (best && best_fit != HS_FITS_NOT)
    assume_message(checker, process, best->class);
  else if (port->service->faulty)
    checker->at.item->faulty = TRUE;
  else if (port->service->definition)
    refuse_message(checker, process, kind, best);
  else
    hs_error(checker->sink, process->name.span, "name.unknown",
             _("%s has no definition, so nothing can be communicated on it yet"),
             port->service->name);
}

static HsTerm *check_written(HsChecker *checker, HsProcess *process) {
  HsExpr *value = process->value;
  gboolean moves = process->kind == HS_PROCESS_TRANSFER || process->kind == HS_PROCESS_ACQUIRE;
  if (value->kind == HS_EXPR_SIGNAL && !moves)
    return NULL;
  if (process->kind == HS_PROCESS_SEND)
    return hs_check_value(checker, value);
  if (moves && value->kind != HS_EXPR_NAME && value->kind != HS_EXPR_THIS) {
    checker->muddled = TRUE;
    hs_error(
        checker->sink, value->span, "object.part",
        _("only a whole object can be transferred or acquired; a part can be sent or received"));
    return hs_term_error(checker, value->span);
  }
  HsTerm *place = hs_check_target(checker, process, value);
  if (moves)
    place->instead = NULL;
  return place;
}

/* An index of any class stands for its position in its range. */
static HsTerm *check_instance(HsChecker *checker, HsExpr *index) {
  for (const HsEnclosingRange *loop = checker->at.loops; loop; loop = loop->outer)
    if (index->kind == HS_EXPR_NAME && loop->range->index->class->kind != HS_CLASS_NATURAL &&
        hs_peek_name(checker, index->name.text, HS_VALUES) == loop->range->index) {
      hs_check_value(checker, index);
      return hs_range_position(checker, loop->range, NULL);
    }
  return hs_check_natural(checker, index);
}

void hs_check_communication(HsChecker *checker, HsProcess *process) {
  HsCheckedProcess *checked = hs_annotate(checker, process);
  const HsResponse *response = checker->at.response;
  gboolean is_event = response && response->clause->guard == process &&
                      response->construction->kind == HS_PROCESS_WHEN;
  checked->written = check_written(checker, process);
  *(is_outward(process) ? &checked->value : &checked->target) = checked->written;
  checked->port = hs_port_for_communication(checker, process, is_event);
  if (process->index)
    checked->instance = check_instance(checker, process->index);
  for (const HsResponse *around = response; around; around = around->outer) {
    const HsProcess *guard = around->clause->guard;
    checked->within_instance |= guard && guard != process && guard->checked->instance;
  }
  for (; response && !checked->instance; response = response->outer)
    if (response->clause->guard && response->clause->guard->checked->port == checked->port)
      checked->instance = response->clause->guard->checked->instance;
  if (checked->port && checked->port->service)
    guess_message(checker, process);
  else
    checker->at.item->faulty = TRUE;
}
