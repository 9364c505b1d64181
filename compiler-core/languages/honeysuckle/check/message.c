/* The communications in the definition of a service. */
#include "compiler-core/languages/honeysuckle/check/classes.h"
#include "compiler-core/languages/honeysuckle/check/expect.h"
#include "compiler-core/languages/honeysuckle/check/process.h"
#include "compiler-core/languages/honeysuckle/check/scope.h"
#include "compiler-core/languages/honeysuckle/check/value.h"

HsProcessKind hs_other_side(HsProcessKind kind) {
  return kind == HS_PROCESS_SEND       ? HS_PROCESS_RECEIVE
         : kind == HS_PROCESS_RECEIVE  ? HS_PROCESS_SEND
         : kind == HS_PROCESS_TRANSFER ? HS_PROCESS_ACQUIRE
                                       : HS_PROCESS_TRANSFER;
}

const char *hs_communication_verb(HsProcessKind kind) {
  return kind == HS_PROCESS_SEND       ? "send"
         : kind == HS_PROCESS_RECEIVE  ? "receive"
         : kind == HS_PROCESS_TRANSFER ? "transfer"
                                       : "acquire";
}

static void check_named_message(HsChecker *checker, HsProcess *process) {
  HsCheckedProcess *checked = process->checked;
  HsExpr *value = process->value;
  const char *name = value->kind == HS_EXPR_NAME ? value->name.text : NULL;
  HsSymbol *meant = name ? hs_peek_name(checker, name, HS_VALUES) : NULL;
  HsSymbol *class =
      name && !meant ? hs_find(checker, &value->name, HS_KIND(HS_SYMBOL_CLASS)) : NULL;
  if (class) {
    HsSpan start = {value->span.source, value->span.start, value->span.start};
    hs_fix_replace(hs_error(checker->sink, value->span, "name.kind",
                            _("%s is a class, so it needs “a” or “an” before it"), name),
                   start, "a ", _("write %s"), hs_arena_printf(checker->arena, "a %s", name));
  } else if (process->kind == HS_PROCESS_SEND && !hs_symbol_is(meant, HS_OBJECTS)) {
    checked->value = hs_close(checker, hs_check_value(checker, value));
    checked->message = checked->value->class;
  } else if (!name) {
    hs_error(checker->sink, value->span, "construct.service",
             _("a service names a whole object here, or cites a class"));
  } else if ((checked->symbol = hs_check_object(checker, &value->name))) {
    checked->message = checked->symbol->class;
  }
}

static gboolean is_signal(const HsProcess *process) {
  return process->value && process->value->kind == HS_EXPR_SIGNAL;
}

void hs_check_message(HsChecker *checker, HsProcess *process) {
  HsCheckedProcess *checked = hs_annotate(checker, process);
  checked->message = is_signal(process) ? NULL : checker->error;
  if (process->range)
    checked->message = hs_class_cited(checker, process->range);
  else if (!is_signal(process))
    check_named_message(checker, process);
  else if (process->kind == HS_PROCESS_TRANSFER || process->kind == HS_PROCESS_ACQUIRE)
    hs_error(checker->sink, process->value->span, "class.mismatch",
             _("a signal is not a value: it can only be sent or received"));
  HsMessage message = {process->kind, checked->message};
  hs_list_append(checker->arena, &checker->at.item->detail->messages,
                 hs_arena_copy(checker->arena, &message, sizeof message));
}

static void add_new(HsArena *arena, HsList *all, HsList messages, GHashTable *seen) {
  HS_FOREACH (HsMessage, message, messages)
    if (g_hash_table_add(seen, GUINT_TO_POINTER((message->class ? message->class->id + 1 : 0) * 32 +
                                                message->kind)))
      hs_list_append(arena, all, message);
}

HsList hs_service_messages(HsChecker *checker, HsSymbol *service) {
  HsList *all = &service->detail->all_messages;
  if (all->length > 0)
    return *all;
  g_autoptr(GPtrArray) services = g_ptr_array_new();
  g_autoptr(GHashTable) visited = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
  g_ptr_array_add(services, service);
  for (guint i = 0; i < services->len; i++) {
    HsSymbol *next = services->pdata[i];
    if (!g_hash_table_add(visited, next))
      continue;
    service->faulty |= next->faulty || next->detail->broken;
    add_new(checker->arena, all, next->detail->messages, seen);
    HS_FOREACH (HsSymbol, callee, next->detail->callees)
      g_ptr_array_add(services, callee);
  }
  return *all;
}
