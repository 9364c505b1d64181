/* The parts of rule 4 that are about the text: that the `-` marks agree with the feedback which the
 * verifier found, and that no fed-back service is in the interface.
 *
 * A leading mark "hangs" when it stands in the inset, so that the name after it stays in line with
 * its neighbours. The fixes here keep that alignment. */
#include "compiler-core/languages/honeysuckle/design/private.h"

static guint32 column_of(HsSpan span) {
  return span.start - span.source->line_starts[hs_span_line(span) - 1];
}

/* The list that holds `element`, and the heading above it. */
static const HsList *find_siblings(const HsList *elements, const HsElement *element,
                                   HsSpan *heading) {
  guint low = 0;
  guint high = elements->length;
  while (high - low > 1) {
    guint middle = low + (high - low) / 2;
    if (((const HsElement *)elements->items[middle])->span.start <= element->span.start)
      low = middle;
    else
      high = middle;
  }
  const HsElement *around = elements->length > 0 ? elements->items[low] : element;
  if (around == element)
    return elements;
  *heading = around->span;
  return find_siblings(&around->elements, element, heading);
}

static const HsElement *unmarked_sibling(const HsNetwork *network, const HsElement *element) {
  const HsNetworkSyntax *syntax = network->composition->network;
  HsSpan heading = syntax->span;
  const HsList *siblings = find_siblings(&syntax->elements, element, &heading);
  HS_FOREACH (HsElement, sibling, *siblings) {
    if (sibling->feedback.source == NULL)
      return sibling;
  }
  return NULL;
}

gboolean hs_network_mark_hangs(const HsNetwork *network, const HsElement *element) {
  const HsElement *sibling = unmarked_sibling(network, element);
  if (sibling != NULL)
    return column_of(element->feedback) < column_of(sibling->span);
  guint32 start = element->feedback.start;
  return start > 0 && element->span.source->text[start - 1] != '\t';
}

/* The service ends level with its neighbours, however far its mark hung. */
static HsEdit unmark_edit(HsArena *arena, const HsNetwork *network, const HsElement *element) {
  HsSpan mark = element->feedback;
  const HsElement *sibling = unmarked_sibling(network, element);
  if (sibling == NULL)
    return (HsEdit){mark.start, mark.end, hs_network_mark_hangs(network, element) ? " " : ""};
  HsSpan inset = {mark.source, sibling->span.start - column_of(sibling->span), sibling->span.start};
  return (HsEdit){mark.start - column_of(mark),
                  mark.end + strspn(mark.source->text + mark.end, " \t"),
                  hs_span_text(arena, inset)};
}

static HsEdit mark_edit(const HsNetwork *network, const HsElement *element) {
  const HsNetworkSyntax *syntax = network->composition->network;
  HsSpan heading = syntax->span;
  find_siblings(&syntax->elements, element, &heading);
  guint32 start = element->span.start;
  gboolean can_hang = column_of(element->span) > column_of(heading) + 1 &&
                      element->span.source->text[start - 1] == ' ' &&
                      (element->span.source->text[heading.start] != '-' ||
                       column_of(element->span) > column_of(heading) + 2);
  return (HsEdit){can_hang ? start - 1 : start, start, "-"};
}

static HsDiagnostic *report(HsAnalysis *analysis, HsNetService *service, HsNetLink *link,
                            HsSpan span, const char *code, const char *message) {
  HsArena *arena = analysis->arena;
  HsDesignBreach *breach = HS_NEW(arena, HsDesignBreach);
  HsDiagnostic *diagnostic = hs_error(&analysis->diagnostics, span, code, "%s", message);
  HsDesignStep *step = HS_NEW(arena, HsDesignStep);
  *step = (HsDesignStep){.sentence = message,
                         .network = service->network,
                         .service = service,
                         .link = link,
                         .span = span};
  *breach = (HsDesignBreach){.rule = 4,
                             .message = message,
                             .network = service->network,
                             .span = span,
                             .diagnostic = diagnostic};
  hs_list_append(arena, &breach->steps, step);
  hs_list_append(arena, &breach->services, service);
  service->breaches = 4;
  if (link != NULL) {
    hs_list_append(arena, &breach->links, link);
    link->breaches = 4;
  }
  hs_list_append(arena, &service->network->breaches, breach);
  hs_list_append(arena, &analysis->design->breaches, breach);
  return diagnostic;
}

static void check_leading_mark(HsAnalysis *analysis, const HsElement *element,
                               HsNetService *service, gboolean fed_back) {
  HsSpan mark = element->feedback;
  if (mark.source == NULL || fed_back)
    return;
  const char *message = hs_arena_printf(
      analysis->arena, _("%s is marked as fed back, but no feedback ends there"), service->name);
  HsEdit edit = unmark_edit(analysis->arena, service->network, element);
  hs_fix(report(analysis, service, NULL, element->span, "rule-4.mark", message), mark.source, &edit,
         1, _("remove the mark"));
}

static void check_bunch(HsAnalysis *analysis, const HsNetBunch *bunch) {
  gboolean any = FALSE;
  HS_FOREACH (HsNetService, service, bunch->services) {
    any |= service->fed_back;
    HS_FOREACH (HsNetLine, line, service->lines) {
      check_leading_mark(analysis, line->node, service, service->fed_back);
    }
    if (!service->fed_back || service->provided_port == NULL ||
        service->provided_port->node == NULL)
      continue;
    const char *message = hs_arena_printf(
        analysis->arena, _("%s is fed back in this network, so it cannot be in its interface"),
        service->name);
    hs_note(
        report(analysis, service, NULL, service->provided_port->span, "rule-4.interface", message),
        service->span, _("%s is provided here"), service->name);
  }
  if (bunch->node != NULL)
    check_leading_mark(analysis, bunch->node, bunch->services.items[0], any);
}

static void warn_unmarked(HsAnalysis *analysis, const HsNetLink *link) {
  HsEdit edits[2];
  guint count = 0;
  if (!link->to->marked)
    edits[count++] = mark_edit(link->to->network, link->to->line->node);
  if (!link->marked)
    edits[count++] = (HsEdit){link->span.end, link->span.end, "-"};
  hs_fix(hs_warning(&analysis->diagnostics, link->span, "rule-4.unmarked",
                    _("the dependency of %s on %s is feedback, but is not marked at both ends"),
                    link->from->name, link->to->name),
         link->span.source, edits, count, _("add the feedback marks"));
}

static void check_link(HsAnalysis *analysis, HsNetLink *link) {
  if (link->marked && !link->feedback) {
    const char *message = hs_arena_printf(
        analysis->arena, _("the dependency of %s on %s is marked as feedback, but is not"),
        link->from->name, link->to->name);
    hs_fix_replace(report(analysis, link->from, link, link->span, "rule-4.mark", message),
                   link->node->feedback, "", _("remove the mark"));
  }
  if (link->feedback && hs_component_of(link->from) == hs_component_of(link->to) &&
      link->to->bunch->level < link->from->bunch->level && !(link->marked && link->to->marked))
    warn_unmarked(analysis, link);
}

void hs_level_check_feedback(HsAnalysis *analysis, HsNetwork *network) {
  HS_FOREACH (HsNetComponent, component, network->components) {
    HS_FOREACH (HsNetBunch, bunch, component->bunches) {
      check_bunch(analysis, bunch);
    }
  }
  HS_FOREACH (HsNetLink, link, network->links) {
    check_link(analysis, link);
  }
}
