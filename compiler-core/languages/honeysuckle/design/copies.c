/* Works out which services each replication multiplies, without evaluating any count.
 *
 * Each instance of a replication has a private copy of all that it reaches by links without an
 * index. The copying stops at a "singleton": a service that is declared shared, synchronized or
 * distributed, is in the interface, or is the Environment's. Services are copied in "units"
 * (HsCopyUnit), and each array of copies of a unit is a "family" (HsFamily):
 *
 *   network                          unit     families
 *     repeat for 4
 *       Stage > Cache; Log; Stage    Stage    the original, of 4 instances
 *     Report > Cache                 Report   the original
 *     shared Log                     Log      the original, which every Stage uses
 *                                    Cache    4 copies owned by Stage; the original, for Report
 *
 * The search is a worklist over families. It starts with the originals of the singletons and of the
 * units that no link reaches, and adds a family wherever a link leads to one that does not exist
 * yet. */
#include "compiler-core/languages/honeysuckle/design/private.h"

enum { MOST_FAMILIES = 2000000 };

typedef struct {
  HsAnalysis *analysis;
  HsNetwork *network;
  HsList units;
  guint followed; /* How many families have had their links followed. */
} Search;

static HsCopyUnit *unit_of(const HsNetService *service) {
  return hs_service_info(service)->unit;
}

static gboolean is_singleton(const HsNetService *service) {
  return service->sharing != HS_NET_PLAIN || service->provided_port != NULL ||
         service->consumed_port != NULL || service->environment;
}

static void add_to_unit(HsArena *arena, HsCopyUnit *unit, HsNetComponent *component) {
  HS_FOREACH (HsNetBunch, bunch, component->bunches) {
    HS_FOREACH (HsNetService, service, bunch->services) {
      *hs_service_info(service) = (HsServiceInfo){
          .unit = unit,
          .position = unit->services.length,
          .component_position = unit->components.length,
          .origin = {.network = service->network, .service = service, .span = service->span},
      };
      unit->singleton |= is_singleton(service);
      hs_list_append(arena, &unit->services, service);
    }
  }
  hs_list_append(arena, &unit->components, component);
}

static void make_units(Search *search) {
  HsArena *arena = search->analysis->arena;
  HsNetwork *network = search->network;
  network->private->services = HS_NEW_ARRAY(arena, HsServiceInfo, network->services.length);
  network->private->link_origins = HS_NEW_ARRAY(arena, HsDesignOrigin, network->links.length);
  HsCopyUnit *unit = NULL;
  HS_FOREACH (HsNetComponent, component, network->components) {
    if (unit == NULL || unit->replication == NULL || unit->replication != component->replication) {
      unit = HS_NEW(arena, HsCopyUnit);
      unit->replication = component->replication;
      hs_list_append(arena, &search->units, unit);
    }
    add_to_unit(arena, unit, component);
  }
  HS_FOREACH (HsNetLink, link, network->links) {
    network->private->link_origins[link->index] = (HsDesignOrigin){
        .network = network, .service = link->from, .link = link, .span = link->span};
    if (unit_of(link->from) != unit_of(link->to))
      unit_of(link->to)->reached = TRUE;
  }
}

static HsFamily *find_family(const HsCopyUnit *unit, const HsFamily *owner) {
  /* The family that is asked for is nearly always the newest. */
  for (guint i = unit->families.length; i-- > 0;) {
    HsFamily *family = unit->families.items[i];
    if (family->owner == owner)
      return family;
  }
  return NULL;
}

static void add_family(Search *search, HsCopyUnit *unit, HsFamily *owner, HsSpan cause) {
  HsList *families = &search->network->private->families;
  if (search->network->broken || find_family(unit, owner) != NULL)
    return;
  guint inherited = owner != NULL ? owner->n_dimensions : 0;
  if ((inherited == 2 && unit->replication != NULL) || families->length == MOST_FAMILIES) {
    const HsNetService *service = unit->services.items[0];
    hs_level_error(search->analysis, search->network, cause, "limit.replication",
                   _("%s would be copied by too many replications; declare it shared"),
                   service->name);
    return;
  }
  HsFamily *family = HS_NEW(search->analysis->arena, HsFamily);
  *family = (HsFamily){.index = families->length, .unit = unit, .owner = owner};
  for (; family->n_dimensions < inherited; family->n_dimensions++)
    family->dimensions[family->n_dimensions] = owner->dimensions[family->n_dimensions];
  if (unit->replication != NULL)
    family->dimensions[family->n_dimensions++] = unit->replication;
  hs_list_append(search->analysis->arena, families, family);
  hs_list_append(search->analysis->arena, &unit->families, family);
}

/* The family that owns the private copies which `family` reaches; NULL outside any replication. */
static HsFamily *owner_of_copies(const HsFamily *family) {
  return family->unit->replication != NULL ? (HsFamily *)family : family->owner;
}

/* Where `link` ends when it starts in `family`. The first of these that applies decides: the link
 * stays in `family` or returns to an owner of it; it has indices, which pick from the first family
 * with enough dimensions; it goes to a private copy or the original. The resulting family is NULL
 * if it does not exist yet. */
HsFamilyTarget hs_family_follow(const HsFamily *family, const HsNetLink *link) {
  const HsCopyUnit *unit = unit_of(link->to);
  for (const HsFamily *around = family; around != NULL; around = around->owner) {
    if (around->unit == unit && link->n_indices < 2)
      return (HsFamilyTarget){around,
                              around->n_dimensions - MIN(link->n_indices, around->n_dimensions)};
  }
  if (link->n_indices > 0) {
    HS_FOREACH (HsFamily, each, unit->families) {
      if (each->n_dimensions >= link->n_indices)
        return (HsFamilyTarget){each, 0};
    }
    return (HsFamilyTarget){NULL, 0};
  }
  const HsFamily *owner = unit->singleton ? NULL : owner_of_copies(family);
  const HsFamily *target = find_family(unit, owner);
  if (target == NULL && link->line->n_indices > 0)
    return (HsFamilyTarget){find_family(unit, NULL), 0};
  return (HsFamilyTarget){target, owner != NULL ? owner->n_dimensions : 0};
}

guint hs_common_dimensions(const HsNetService *from, const HsNetLink *link) {
  return hs_family_follow(unit_of(from)->families.items[0], link).common;
}

static gboolean is_unindexed(const HsNetLink *link) {
  return link->n_indices == 0 && link->line->n_indices == 0;
}

/* Empties the worklist. */
static void follow_links(Search *search) {
  const HsList *families = &search->network->private->families;
  for (; search->followed < families->length; search->followed++) {
    const HsFamily *family = families->items[search->followed];
    HS_FOREACH (HsNetService, service, family->unit->services) {
      HS_FOREACH (HsNetLink, link, service->links) {
        HsCopyUnit *unit = unit_of(link->to);
        if (is_unindexed(link) && hs_family_follow(family, link).family == NULL)
          add_family(search, unit, unit->singleton ? NULL : owner_of_copies(family), link->span);
      }
    }
  }
}

static void add_original(Search *search, HsCopyUnit *unit) {
  const HsNetService *service = unit->services.items[0];
  add_family(search, unit, NULL, service->span);
  follow_links(search);
}

/* A line for one instance makes no copies: it uses that instance's own, or else the original. */
static void follow_indexed_lines(Search *search) {
  const HsList *families = &search->network->private->families;
  for (guint i = 0; i < families->length; i++) {
    const HsFamily *family = families->items[i];
    HS_FOREACH (HsNetService, service, family->unit->services) {
      HS_FOREACH (HsNetLink, link, service->links) {
        if (link->line->n_indices > 0 && link->line->n_indices <= family->n_dimensions &&
            link->n_indices == 0 && hs_family_follow(family, link).family == NULL)
          add_original(search, unit_of(link->to));
      }
    }
  }
}

/* Gives an original to each unit that still has no family: one that is reached only by an index,
 * say, or only from a cycle. */
static void add_remaining(Search *search, gboolean only_replicated) {
  HS_FOREACH (HsCopyUnit, unit, search->units) {
    if (unit->families.length == 0 && (unit->replication != NULL || !only_replicated))
      add_original(search, unit);
  }
}

static void make_families(Search *search) {
  HS_FOREACH (HsCopyUnit, unit, search->units) {
    if (unit->singleton || !unit->reached)
      add_original(search, unit);
  }
  follow_indexed_lines(search);
  add_remaining(search, TRUE);
  follow_indexed_lines(search);
  add_remaining(search, FALSE);
  follow_indexed_lines(search);
}

static void check_indices(Search *search, const HsNetService *service, guint count, HsSpan span) {
  if (count == 0)
    return;
  HS_FOREACH (HsFamily, family, unit_of(service)->families) {
    if (family->n_dimensions >= count)
      return;
  }
  hs_level_error(search->analysis, search->network, span, "network.index",
                 count == 1 || service->n_dimensions == 0
                     ? _("%s is not replicated, so it takes no index")
                     : _("%s is replicated only once, so it takes one index"),
                 service->name);
}

void hs_level_find_copies(HsAnalysis *analysis, HsNetwork *network) {
  Search search = {analysis, network, {0}, 0};
  /* `broken` is cleared for a while, so that it shows only the errors of this search. */
  gboolean was_broken = network->broken;
  network->broken = FALSE;
  make_units(&search);
  make_families(&search);
  HS_FOREACH (HsNetService, service, network->services) {
    const HsList *families = &unit_of(service)->families;
    if (families->length == 0)
      continue;
    const HsFamily *first = families->items[0];
    service->n_dimensions = first->n_dimensions;
    memcpy(service->dimensions, first->dimensions, sizeof first->dimensions);
  }
  if (!network->broken && !network->private->malformed) {
    HS_FOREACH (HsNetService, service, network->services) {
      HS_FOREACH (HsNetLine, line, service->lines) {
        check_indices(&search, service, line->n_indices, line->node->service.span);
      }
    }
    HS_FOREACH (HsNetLink, link, network->links) {
      check_indices(&search, link->to, link->n_indices, link->span);
    }
  }
  network->private->malformed |= network->broken;
  network->broken |= was_broken;
}
