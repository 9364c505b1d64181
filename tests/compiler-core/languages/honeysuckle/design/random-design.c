#include "tests/compiler-core/languages/honeysuckle/design/random-design.h"

enum { MOST_SERVICES = 8, MOST_LINKS = 3, PARTS = 3 };

typedef enum { LONE, SELECT, ALTERNATE, CHAIN } Kind;

typedef struct {
  guint to;
  guint index; /* 0 for none. */
  gboolean interleaved;
  gboolean overlaps;
} Link;

typedef struct {
  Kind kind;
  guint count; /* Of instances; 0 if it is not replicated. */
  guint part;  /* 0 is the outermost level. */
  guint first;
  guint end;
} Component;

typedef struct {
  const Component *component;
  gboolean joins_bunch; /* In an alternation: it is level with the one before. */
  gboolean momentary;
  gboolean starts_with_choice;
  const char *qualifier;
  Link links[MOST_LINKS];
  guint n_links;
} Service;

struct RandomDesign {
  Service services[MOST_SERVICES];
  Component components[MOST_SERVICES];
  guint n_services;
  guint n_components;
  guint parents[PARTS];
};

static guint pick(GRand *random, guint count) {
  return g_rand_int_range(random, 0, (gint32)count);
}

static void add_component(RandomDesign *design, GRand *random, guint first, guint most_instances) {
  static const Kind kinds[] = {LONE, LONE, LONE, SELECT, ALTERNATE, ALTERNATE, CHAIN};
  static const char *const qualifiers[] = {"shared ", "synchronized [2] ", "distributed [2] "};
  Component *component = &design->components[design->n_components++];
  Kind kind = kinds[pick(random, G_N_ELEMENTS(kinds))];
  guint size = kind == LONE ? 1 : kind == CHAIN ? 1 + pick(random, 3) : 2 + pick(random, 2);
  *component = (Component){kind, 0, pick(random, PARTS), first, first + size};
  component->end = MIN(component->end, design->n_services);
  if (kind == CHAIN || (kind == ALTERNATE && pick(random, 4) == 0))
    component->count = 2 + pick(random, most_instances - 1);
  if (kind == ALTERNATE && component->count > 0)
    component->part = 0;
  guint sharing = pick(random, 10);
  for (guint i = first; i < component->end; i++) {
    design->services[i] = (Service){
        .component = component,
        .joins_bunch = i > first && pick(random, 4) == 0,
        .momentary = pick(random, 6) == 0,
        .qualifier = sharing < (kind < ALTERNATE ? 3 : 1) ? qualifiers[sharing] : "",
    };
  }
}

static void add_link(RandomDesign *design, GRand *random, guint from) {
  Service *service = &design->services[from];
  const Component *own = service->component;
  guint to = pick(random, design->n_services);
  if (own->kind >= ALTERNATE && pick(random, 3) == 0)
    to = own->first + pick(random, from - own->first + (own->kind == CHAIN || from == own->first));
  else if (own->end < design->n_services && pick(random, 8) > 0)
    to = own->end + pick(random, design->n_services - own->end);
  else if (pick(random, 3) > 0)
    return;
  const Component *target = design->services[to].component;
  Link link = {to, 0, pick(random, 3) == 0, pick(random, 2) == 0};
  /* With no index, the instance of an `alternate for` would depend on the order of lines. */
  gboolean needs_index = target != own && target->kind == ALTERNATE && target->count > 0;
  if (target != own && target->count > 0 && target->part == own->part &&
      (needs_index || pick(random, 3) == 0))
    link.index = 1 + pick(random, target->count);
  for (guint i = 0; i < service->n_links; i++) {
    if (service->links[i].to == to)
      return;
  }
  if ((link.index > 0 || !needs_index) && (to != from || own->kind == CHAIN))
    service->links[service->n_links++] = link;
}

RandomDesign *random_design_new(GRand *random, guint most_instances) {
  RandomDesign *design = g_new0(RandomDesign, 1);
  design->n_services = 3 + pick(random, MOST_SERVICES - 3);
  design->parents[2] = pick(random, 2);
  for (guint first = 0; first < design->n_services;
       first = design->components[design->n_components - 1].end)
    add_component(design, random, first, most_instances);
  for (guint from = 0; from < design->n_services; from++) {
    for (guint i = pick(random, MOST_LINKS) + pick(random, 2); i > 0; i--)
      add_link(design, random, from);
  }
  return design;
}

void random_design_add_barriers(RandomDesign *design, GRand *random) {
  static const char *const qualifiers[] = {"synchronized ", "synchronized [2] ",
                                           "synchronized [3] "};
  gboolean has_one = FALSE;
  for (guint i = design->n_services; i-- > 0;) {
    Service *service = &design->services[i];
    service->starts_with_choice = !service->momentary && pick(random, 5) == 0;
    if (service->component->kind == ALTERNATE ||
        g_str_has_prefix(service->qualifier, "distributed") || (has_one && pick(random, 3) > 0))
      continue;
    service->qualifier = qualifiers[pick(random, G_N_ELEMENTS(qualifiers))];
    has_one = TRUE;
  }
}

typedef struct {
  const RandomDesign *design;
  gboolean nested;
  GRand *shuffle;
  GString *text;
  guint names[MOST_SERVICES];
} Printer;

static void arrange(Printer *printer, guint *order, guint first, guint count) {
  for (guint i = 0; i < count; i++) {
    guint other = printer->shuffle != NULL ? pick(printer->shuffle, i + 1) : i;
    order[i] = other < i ? order[other] : 0;
    order[other] = first + i;
  }
}

static gboolean is_within(const RandomDesign *design, guint service, guint part) {
  guint own = design->services[service].component->part;
  return part == 0 || own == part || design->parents[own] == part;
}

/* Whether a link to the service crosses the edge of the part: inward, or outward. */
static gboolean is_port(const RandomDesign *design, guint service, guint part, gboolean provider) {
  for (guint from = 0; from < design->n_services; from++) {
    for (guint i = 0; i < design->services[from].n_links; i++) {
      if (design->services[from].links[i].to == service &&
          is_within(design, from, part) != provider && is_within(design, service, part) == provider)
        return TRUE;
    }
  }
  return FALSE;
}

/* What is in an interface is never copied, so it says `shared` when there is no interface too. */
static const char *qualifier_of(const RandomDesign *design, guint service) {
  const char *qualifier = design->services[service].qualifier;
  for (guint part = 1; part < PARTS && *qualifier == '\0'; part++) {
    if (is_port(design, service, part, TRUE) || is_port(design, service, part, FALSE))
      qualifier = "shared ";
  }
  return qualifier;
}

static void print_line(Printer *printer, guint index, int inset, gboolean with_links) {
  const Service *service = &printer->design->services[index];
  g_string_append_printf(printer->text, "%*s%sS%u", inset, "", qualifier_of(printer->design, index),
                         printer->names[index]);
  for (guint i = 0; with_links && i < service->n_links; i++) {
    const Link *link = &service->links[i];
    g_string_append_printf(printer->text, "%s %sS%u",
                           i == 0           ? " >"
                           : link->overlaps ? ","
                                            : ";",
                           link->interleaved ? "|" : "", printer->names[link->to]);
    if (link->index > 0)
      g_string_append_printf(printer->text, ":%u", link->index);
  }
  g_string_append_c(printer->text, '\n');
}

static void print_bunch(Printer *printer, guint first, guint end, int inset) {
  guint order[MOST_SERVICES];
  arrange(printer, order, first, end - first);
  if (end - first > 1)
    g_string_append_printf(printer->text, "%*sselect\n", inset, "");
  for (guint i = 0; i < end - first; i++)
    print_line(printer, order[i], end - first > 1 ? inset + 2 : inset, TRUE);
}

static void print_component(Printer *printer, const Component *component) {
  if (component->kind < ALTERNATE) {
    print_bunch(printer, component->first, component->end, 6);
    return;
  }
  g_string_append(printer->text, component->kind == CHAIN ? "      repeat" : "      alternate");
  if (component->count > 0)
    g_string_append_printf(printer->text, " for %u", component->count);
  g_string_append_c(printer->text, '\n');
  for (guint first = component->first, end; first < component->end; first = end) {
    for (end = first + 1; end < component->end && component->kind == ALTERNATE &&
                          printer->design->services[end].joins_bunch;)
      end++;
    print_bunch(printer, first, end, 8);
  }
}

static void print_interface(Printer *printer, guint part) {
  g_string_append(printer->text, "    interface\n");
  for (guint i = 0; i < printer->design->n_services; i++) {
    if (is_port(printer->design, i, part, TRUE))
      g_string_append_printf(printer->text, "      provider of S%u\n", printer->names[i]);
    if (is_port(printer->design, i, part, FALSE))
      g_string_append_printf(printer->text, "      client of S%u\n", printer->names[i]);
  }
}

static void print_members(Printer *printer, guint part) {
  const RandomDesign *design = printer->design;
  g_autoptr(GString) parallel = g_string_new(NULL);
  for (guint inner = 1; inner < PARTS; inner++) {
    if (design->parents[inner] != part)
      continue;
    g_autofree char *member = g_strdup_printf("      part%u\n", inner);
    g_string_insert(parallel, printer->shuffle != NULL ? 0 : -1, member);
    for (guint i = 0; i < design->n_services; i++) {
      if (is_port(design, i, inner, TRUE))
        print_line(printer, i, 6, FALSE);
    }
  }
  if (parallel->len > 0)
    g_string_append_printf(printer->text, "    parallel\n%s", parallel->str);
}

static void print_process(Printer *printer, guint part) {
  const RandomDesign *design = printer->design;
  guint order[MOST_SERVICES];
  if (part == 0) {
    g_string_append(printer->text, "process main is\n  {\n");
  } else {
    g_string_append_printf(printer->text, "process part%u is\n  {\n", part);
    print_interface(printer, part);
  }
  g_string_append(printer->text, "    network\n");
  arrange(printer, order, 0, design->n_components);
  for (guint i = 0; i < design->n_components; i++) {
    if (!printer->nested || design->components[order[i]].part == part)
      print_component(printer, &design->components[order[i]]);
  }
  if (printer->nested)
    print_members(printer, part);
  g_string_append(printer->text, "  }\n");
}

char *random_design_text(const RandomDesign *design, gboolean nested, GRand *shuffle) {
  Printer printer = {design, nested, shuffle, g_string_new("collection Random\n"), {0}};
  arrange(&printer, printer.names, 1, design->n_services);
  for (guint i = 0; i < design->n_services; i++) {
    if (design->services[i].momentary)
      g_string_append_printf(printer.text, "service S%u is\n  receive signal\n", printer.names[i]);
    if (design->services[i].starts_with_choice)
      g_string_append_printf(printer.text,
                             "service S%u is\n  if\n    receive signal\n      send signal\n    "
                             "receive a Natural\n      skip\n",
                             printer.names[i]);
  }
  for (guint part = 0; part < (nested ? PARTS : 1); part++)
    print_process(&printer, part);
  return g_string_free(printer.text, FALSE);
}
