/* What the files of this folder share, and nothing else sees. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/design/design.h"

#include <glib/gi18n-lib.h>

typedef struct HsCopyUnit HsCopyUnit;
typedef struct HsFamily HsFamily;

/* What is copied as one: a component, or all the lines of a chain. */
struct HsCopyUnit {
  const HsNetReplication *replication;
  HsList components;  /* HsNetComponent */
  HsList services;    /* HsNetService */
  HsList families;    /* HsFamily */
  gboolean singleton; /* There is one of it, however many instances reach it. */
  gboolean reached;   /* Another unit leads to it by an unindexed name. */
};

/* The copies of a unit that the instances of one replication own, or the original. */
struct HsFamily {
  guint index;
  HsCopyUnit *unit;
  HsFamily *owner; /* Of a replicated unit; NULL for the original. */
  const HsNetReplication *dimensions[2];
  guint n_dimensions;
};

/* Where a link of a family ends. */
typedef struct {
  const HsFamily *family;
  guint common; /* How many dimensions of it take the same index as the link's start. */
} HsFamilyTarget;

typedef struct {
  HsCopyUnit *unit;
  guint position; /* In unit->services. */
  guint component_position;
  HsDesignOrigin origin;
} HsServiceInfo;

struct HsNetworkPrivate {
  GHashTable *by_name; /* HsNetService */
  HsServiceInfo *services;
  HsDesignOrigin *link_origins;
  HsList families;
  HsList calls; /* HsList of HsNetNumber: the third list of each reference outside a parallel. */
  gboolean malformed;    /* Its own interface or network has errors, whatever its parts have. */
  gboolean flattenable;  /* Neither it nor any level beneath it is broken. */
  guint parts_pending;   /* How many of its parts are not yet known to be sound or not. */
  guint64 largest_index; /* Of those written as numbers. */
};

typedef struct HsNetworkPrivate HsNetworkPrivate;

typedef struct {
  HsImplicitClient client; /* First, so that a part's `conducts` can be read as these. */
  HsDesignOrigin origin;
  HsDesignOrigin *use_origins;
} HsStoredClient;

struct HsDesignState {
  HsAnalysis *analysis;
  GHashTable *by_node;  /* HsNetwork */
  HsList verifications; /* HsVerification: see verify.c. */
  gboolean unverified;  /* Some level or whole could not be verified. */
  gboolean incomplete;
};

static inline HsServiceInfo *hs_service_info(const HsNetService *service) {
  return &service->network->private->services[service->index];
}

static inline HsNetComponent *hs_component_of(const HsNetService *service) {
  return service->bunch->component;
}

/* The `alternate for` that a service stands under, or NULL. */
static inline const HsNetReplication *hs_replicated_alternation(const HsNetService *service) {
  const HsNetReplication *own = hs_component_of(service)->replication;
  return own != NULL && !own->is_chain ? own : NULL;
}

/* Whether the rules look inside it, rather than at what the network around it declares. */
static inline gboolean hs_level_is_designed(const HsNetwork *network) {
  return network->stage == HS_NET_DESIGNED || network->stage == HS_NET_COMPOSED;
}

/* resolve.c: what the checker knows. */
const HsDefinition *hs_design_resolve_service(HsAnalysis *analysis, const HsFileSyntax *file,
                                              const char *name, gboolean *environment);
/* What a service's definition comes to, through any references; or NULL. */
const HsProcess *hs_design_protocol(const HsDefinition *definition);
HsNetNumber hs_design_number(HsAnalysis *analysis, const HsExpr *expression);
HsNetNumber hs_design_range_count(HsAnalysis *analysis, const HsRange *range);

/* Values for the variables that counts and indices may use. Any other stands for `sample`. */
typedef struct {
  GArray *known; /* HsKnown */
  guint64 sample;
  gboolean sampled; /* `sample` has been used. */
} HsValues;

void hs_values_set(HsValues *values, const HsSymbol *symbol, HsWhole value);
void hs_values_configure(HsValues *values, const HsNetwork *network, guint position, guint64 value);
/* These give FALSE if the result is not a Natural. */
gboolean hs_values_number(HsValues *values, const HsNetNumber *number, guint64 *result);
gboolean hs_values_range(HsValues *values, const HsRange *range, HsWhole *first, guint64 *count);
gboolean hs_number_uses_index(const HsNetNumber *number);

/* network.c */
HsNetService *hs_level_add_service(HsAnalysis *analysis, HsNetwork *network, const char *name,
                                   const char *definition_name, HsSpan span);
void hs_level_add_lone_component(HsArena *arena, HsNetService *service);
/* Reports an error that keeps the rules from being applied to the level. */
HsDiagnostic *hs_level_error(HsAnalysis *analysis, HsNetwork *network, HsSpan span,
                             const char *code, const char *format, ...) G_GNUC_PRINTF(5, 6);
guint64 hs_level_read_degree(HsAnalysis *analysis, const HsExpr *degree);

/* elements.c */
void hs_level_read_network(HsAnalysis *analysis, HsNetwork *network, const HsNetworkSyntax *syntax);

/* ports.c */
void hs_level_read_interface(HsAnalysis *analysis, HsNetwork *network,
                             const HsInterfaceSyntax *syntax);
/* For a process in line with no interface: the ports that its code uses, or that its parts do. */
void hs_level_inherit_used_ports(HsAnalysis *analysis, HsNetwork *network);
void hs_level_inherit_wired_ports(HsAnalysis *analysis, HsNetwork *network);
/* The service of this name that a level with no interface can inherit, or NULL. */
const HsNetService *hs_level_inheritable(const HsNetwork *network, const char *name);
void hs_level_connect_ports(HsAnalysis *analysis, HsNetwork *network);

/* copies.c */
void hs_level_find_copies(HsAnalysis *analysis, HsNetwork *network);
HsFamilyTarget hs_family_follow(const HsFamily *family, const HsNetLink *link);

/* wiring.c */
void hs_level_bind_ports(HsAnalysis *analysis, HsNetwork *network);
void hs_level_choose_attach_rules(HsAnalysis *analysis, HsNetwork *network);

/* fit.c */
void hs_level_check_interface(HsAnalysis *analysis, HsNetwork *network);
void hs_level_check_parts(HsAnalysis *analysis, HsNetwork *network);

/* verify.c: applies the rules to one level as it is written, and judges its feedback marks. */
void hs_level_verify(HsDesign *design, HsNetwork *network);

/* marks.c */
void hs_level_check_feedback(HsAnalysis *analysis, HsNetwork *network);
