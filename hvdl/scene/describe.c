/* Elements in words: whole sentences, a line each. */
#include <glib/gi18n-lib.h>

#include "hvdl/scene/scene.h"

G_GNUC_PRINTF(2, 3) static void say(GString *text, const char *format, ...) {
  if (text->len > 0)
    g_string_append_c(text, '\n');
  va_list arguments;
  va_start(arguments, format);
  g_string_append_vprintf(text, format, arguments);
  va_end(arguments);
}

static void describe_breach(GString *text, guint rule, gboolean suspected) {
  say(text,
      suspected ? _("It may be part of a breach of rule %u.")
                : _("It is part of a breach of rule %u."),
      rule);
}

static void describe_service(GString *text, const HsServiceRow *row) {
  const HsNetService *service = row->service;
  say(text, _("Service %s"), row->label);
  if (row->sharing == HS_NET_SYNCHRONIZED)
    say(text, _("Synchronized: each client is served once in each cycle."));
  else if (row->sharing == HS_NET_DISTRIBUTED)
    say(text, _("Distributed: it has several providers."));
  else if (row->sharing == HS_NET_SHARED || row->clients.length > 1)
    say(text, _("Shared: its clients queue for it."));
  if (service->bunch->component->kind == HS_NET_ALTERNATE)
    say(text, _("Its priority is %u of %u, where 1 is highest."), service->bunch->level + 1,
        service->bunch->component->bunches.length);
  if (row->exported)
    say(text, _("It is provided through the interface."));
  if (row->imported)
    say(text, _("Its provider is outside."));
  if (service->breaches != 0)
    describe_breach(text, service->breaches, hs_is_only_suspected(service->network, service));
}

static void describe_link(GString *text, const HsWire *wire) {
  const HsNetLink *link = wire->link;
  if (link == NULL) {
    say(text, _("Process %s is a client of %s."), wire->part->name, wire->target->name);
  } else {
    say(text,
        link->interleaved ? _("%s depends on %s, interleaved.")
                          : _("%s depends on %s, interstitial."),
        link->from->name, link->to->name);
    if (link->feedback)
      say(text, _("This is feedback."));
    if (link->next_instance)
      say(text, _("It leads to the next instance."));
  }
  if (wire->breach != 0)
    describe_breach(text, wire->breach, wire->suspected);
}

static void describe_component(GString *text, const HsBlock *block) {
  guint count = block->rows.length;
  if (block->kind == HS_BLOCK_REPLICATION)
    say(text, _("A replication: there are %s instances of what it holds."),
        block->replication->count.text);
  else if (block->kind == HS_BLOCK_BUNCH)
    say(text,
        ngettext("A bunch of %u service.", "A bunch of %u services, provided one at a time.",
                 count),
        count);
  else
    say(text,
        ngettext("An alternation of %u service.",
                 "An alternation of %u services, with the highest priority on top.", count),
        count);
}

static void describe_part(GString *text, const HsBlock *block) {
  const HsPart *part = block->part;
  say(text, _("Process %s"), part != NULL ? part->name : block->caption);
  if (part == NULL || part->process == NULL)
    return;
  g_autofree char *interface = g_strchomp(hs_network_describe_interface(part->process));
  if (interface[0] != '\0')
    say(text, "%s", interface);
  if (part->process->stage == HS_NET_SPECIFIED)
    say(text, _("It is only specified."));
}

char *hs_scene_element_describe(const HsSceneElement *element) {
  GString *text = g_string_new(NULL);
  switch (element->kind) {
  case HS_SCENE_SERVICE:
    describe_service(text, element->row);
    break;
  case HS_SCENE_LINK:
    describe_link(text, element->wire);
    break;
  case HS_SCENE_COMPONENT:
    describe_component(text, element->block);
    break;
  case HS_SCENE_PART:
    describe_part(text, element->block);
    break;
  case HS_SCENE_BADGE:
    say(text, _("The design breaks rule %u."), element->rule);
    break;
  }
  return g_string_free(text, FALSE);
}
