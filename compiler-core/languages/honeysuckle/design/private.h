/* What the files of this folder share, and nothing else sees. */
#pragma once

#include "compiler-core/languages/honeysuckle/check/check.h"
#include "compiler-core/languages/honeysuckle/design/design.h"
#include "compiler-core/languages/honeysuckle/design/linear.h"

#include <glib/gi18n-lib.h>

typedef struct HsCopyUnit HsCopyUnit;
typedef struct HsFamily HsFamily;

/* What replication copies as one: a component, or all the lines of a chain. See copies.c. */
struct HsCopyUnit {
  const HsNetReplication *replication; /* The one that the unit stands under, or NULL. */
  HsList components;                   /* HsNetComponent */
  HsList services;                     /* HsNetService */
  HsList families;                     /* HsFamily */
  gboolean singleton; /* Never copied for a client: shared, say, or in the interface. */
  gboolean reached;   /* A link from another unit ends in this one. */
};

/* An array of copies of one unit, with up to two dimensions: either the unit as it is written (the
 * "original"), or the private copies that the instances of another family own. */
struct HsFamily {
  guint index; /* In the level's `families`. */
  HsCopyUnit *unit;
  HsFamily *owner; /* A family of a replicated unit; NULL for the original. */
  const HsNetReplication *dimensions[2];
  guint n_dimensions;
};

/* Where a link of a family ends. */
typedef struct {
  const HsFamily *family;
  guint common; /* How many leading dimensions have the same index at both ends of the link. */
} HsFamilyTarget;

/* Where a service stands in its copy unit. */
typedef struct {
  HsCopyUnit *unit;
  guint position;           /* In unit->services. */
  guint component_position; /* In unit->components. */
  HsDesignOrigin origin;
} HsServiceInfo;

/* How many of the processes in a level have code. */
typedef enum { HS_CODE_UNKNOWN, HS_CODE_NONE, HS_CODE_SOME, HS_CODE_ALL } HsCodeExtent;

/* A reference to a process that is not a member of a `parallel`. */
typedef struct {
  const HsProcess *reference;
  const HsNetwork *level; /* In whose code it stands. */
} HsProcessCall;

struct HsNetworkPrivate {
  const HsDesign *design;
  HsCodeExtent code;            /* Kept by hs_level_code. */
  GHashTable *by_name;          /* HsNetService */
  HsServiceInfo *services;      /* By index of a service. */
  HsDesignOrigin *link_origins; /* By index of a link. */
  HsList families;              /* HsFamily */
  HsList calls; /* HsList of HsNetNumber: the third list of each reference outside a parallel. */
  gboolean malformed;    /* The errors are in the interface or network, not just the parts. */
  gboolean flattenable;  /* Neither this level nor any beneath it is broken. */
  guint parts_pending;   /* Parts whose `flattenable` is not yet decided. */
  guint64 largest_index; /* Of the static indices in the network. */
  HsList callers;        /* HsProcessCall */
  HsList ways;           /* Kept by callers.c. */
  gboolean sampled;      /* Its network has a count or an index that is not static. */
  gboolean has_breach;   /* Its network breaks a rule by itself. */
  const HsSizes *sizes;  /* Those at which sizes.c has found a breach, or NULL. */
};

typedef struct HsNetworkPrivate HsNetworkPrivate;

/* How many `quiet` and timing clauses of a provider get priority levels of their own. */
enum { HS_MOST_CLAUSES = 31 };

/* An implicit client, with the origins that its node and its links point to in a digraph. */
typedef struct {
  HsImplicitClient client; /* First, so that this struct can be read as one. */
  HsDesignOrigin origin;
  HsDesignOrigin *use_origins;
} HsStoredClient;

struct HsDesignState {
  HsAnalysis *analysis;
  GHashTable *by_node;           /* From a syntax node to its HsNetwork. */
  HsList verifications;          /* HsVerification: see verify.c. */
  gboolean unverified;           /* Some level or system could not be verified. */
  gboolean incomplete;           /* Some process is only specified. */
  gboolean has_replicated_guard; /* Some communication is a guard under `for any`. */
  HsUnknowns unknowns;
  gboolean code_searched; /* Whether the next is known: see schedule.c. */
  gboolean code_is_safe;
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

static inline const HsNetReplication *hs_last_dimension(const HsNetService *service) {
  return service->n_dimensions > 0 ? service->dimensions[service->n_dimensions - 1] : NULL;
}

/* clients.c */
HsCodeExtent hs_level_code(const HsNetwork *network);
/* A part that consumes the service, in its own level or in one around it; or NULL. */
const HsPart *hs_service_real_client(const HsNetService *service);

/* seats.c: whether the level says that a service is synchronized. */
gboolean hs_level_has_turns(const HsNetwork *network);

/* Whether the level has a network or a `parallel`. If so, the rules look inside the level, rather
 * than at what the network around it declares. */
static inline gboolean hs_level_is_designed(const HsNetwork *network) {
  return network->stage == HS_NET_DESIGNED || network->stage == HS_NET_COMPOSED;
}

/* resolve.c: what the checker knows. */
const HsDefinition *hs_design_resolve_service(HsAnalysis *analysis, const HsFileSyntax *file,
                                              const char *name, gboolean *environment);
HsNetNumber hs_design_number(HsAnalysis *analysis, const HsExpr *expression);
HsNetNumber hs_design_range_count(HsAnalysis *analysis, const HsRange *range);

/* The environment in which counts and indices are evaluated. A variable that has no value here is
 * known only at run time, and the one number `sample` stands in for every such variable. But if
 * `scope` has sizes, the values are those of linear forms, and nothing is sampled. */
typedef struct {
  GArray *known; /* HsKnown */
  guint64 sample;
  gboolean sampled; /* `sample` has been used. */
  /* The usual guesses do not fit the network. So a difference of unknowns is taken to be large, and
   * a term of an index keeps its own value. */
  gboolean lenient;
  gboolean exact;   /* For a moment: a term that does not grow keeps its own value too. */
  gboolean literal; /* Every term that can be worked out keeps its own value. */
  HsLinearScope scope;
  /* With sizes: the set of terms that were evaluated and are not constant. See cut-off.c. */
  GHashTable *evaluated;
} HsValues;

void hs_values_set_index(HsValues *values, const HsCheckedRange *range, HsWhole value);
void hs_values_configure(HsValues *values, const HsNetwork *network, guint position, guint64 value);
/* These give FALSE if the result is not a Natural. */
gboolean hs_values_number(HsValues *values, const HsNetNumber *number, guint64 *result);
/* Also FALSE unless it is from 1 to `count`. */
gboolean hs_values_index(HsValues *values, const HsNetNumber *index, guint64 count,
                         guint64 *result);
gboolean hs_values_range(HsValues *values, const HsRange *range, HsWhole *first, guint64 *count);
gboolean hs_number_uses_index(const HsNetNumber *number);
/* Whether the part gives the index of a `for each` to a process whose sizes may depend on it. */
gboolean hs_part_passes_index(const HsPart *part);

/* callers.c: a GArray of HsBound for each way in which the level may be started as a root. */
HsList hs_level_ways_to_call(const HsDesign *design, const HsNetwork *root);

/* network.c */
HsNetService *hs_level_add_service(HsAnalysis *analysis, HsNetwork *network, const char *name,
                                   const char *definition_name, HsSpan span);
/* Makes it a service of the Environment, whatever its name means in the level's file. */
void hs_service_set_environment(HsNetService *service, const HsDefinition *definition);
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
/* Gives each port of the interface its service in the same level, adding one if need be. */
void hs_level_connect_ports(HsAnalysis *analysis, HsNetwork *network);

/* copies.c */
void hs_level_find_copies(HsAnalysis *analysis, HsNetwork *network);
HsFamilyTarget hs_family_follow(const HsFamily *family, const HsNetLink *link);
/* HsFamilyTarget.common, for a link from the first family of `from`. */
guint hs_common_dimensions(const HsNetService *from, const HsNetLink *link);

/* instance.c: sets the binding's `instance` and `chain_goes_on`, from its rule. */
void hs_binding_spell_out(HsArena *arena, HsBinding *binding);

/* wiring.c */
void hs_level_bind_ports(HsAnalysis *analysis, HsNetwork *network);
void hs_level_choose_attach_rules(HsAnalysis *analysis, HsNetwork *network);

/* interfaces.c */
void hs_level_check_interface(HsAnalysis *analysis, HsNetwork *network);
void hs_level_check_parts(HsAnalysis *analysis, HsNetwork *network);

/* verify.c: applies the rules to one level as it is written, and judges its feedback marks. */
void hs_level_verify(HsDesign *design, HsNetwork *network);

/* feedback.c */
void hs_level_check_feedback(HsAnalysis *analysis, HsNetwork *network);
