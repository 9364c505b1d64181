/* One level of a design as it is written: an interface, a network, and the members of the
 * `parallel` beneath them, which are its parts. Nothing is expanded: a replication appears once,
 * with its count. design.h defines the terms.
 *
 *   network                  HsNetwork
 *     alternate                HsNetComponent: one provider
 *       Alarm > Bell             HsNetBunch at priority level 0, of one HsNetService
 *       select                   HsNetBunch at priority level 1, of two
 *         Order > Stock; Log       HsNetLine, with an HsNetLink in group 0 and one in group 1
 *         Query
 *
 * Bell, Stock and Log have no line, and each is given a component and a bunch of its own.
 *
 * Everything belongs to the analysis's arena, and is read-only outside this folder. A line's span
 * runs from its first character to its last, without inset, comment or line end. */
#pragma once

#include "compiler-core/languages/honeysuckle/syntax/tree.h"

typedef struct HsNetwork HsNetwork;
typedef struct HsNetPort HsNetPort;
typedef struct HsNetService HsNetService;
typedef struct HsNetBunch HsNetBunch;
typedef struct HsNetComponent HsNetComponent;
typedef struct HsPart HsPart;

/* A count or an index. */
typedef struct {
  const HsExpr *node; /* The expression; NULL if none is written. */
  const char *text;   /* As written: "1000", "Length". */
  gboolean known;     /* FALSE if it depends on a configuration value. */
  guint64 value;
} HsNetNumber;

typedef enum { HS_NET_PLAIN, HS_NET_SHARED, HS_NET_SYNCHRONIZED, HS_NET_DISTRIBUTED } HsNetSharing;

/* `repeat for N` or `alternate for N`. */
typedef struct {
  guint index; /* In network->replications. */
  gboolean is_chain;
  HsNetNumber count;
  HsList components; /* HsNetComponent: one for each line of a chain, or the one alternation. */
  const HsElement *node;
  HsSpan span; /* The heading. */
} HsNetReplication;

/* A line that provides a service. A service has one without an index, and any number with. */
typedef struct {
  HsNetService *service;
  HsNetNumber indices[2];
  guint n_indices;
  HsList links; /* HsNetLink */
  const HsElement *node;
  HsSpan span; /* With a leading feedback mark and any qualifier. */
  HsSpan name_span;
} HsNetLine;

typedef struct {
  guint index; /* In network->links. */
  HsNetService *from;
  HsNetService *to;
  HsNetLine *line; /* Has indices if the link concerns one instance of `from`. */
  guint group;     /* How many `;` stand before it. Links of one group overlap. */
  gboolean interleaved;
  gboolean marked;        /* Written with a trailing `-`. */
  gboolean feedback;      /* The verifier found the link to be feedback, marked or not. */
  gboolean next_instance; /* In a chain: it goes to the next instance. */
  HsNetNumber indices[2]; /* Of `to`. */
  guint n_indices;
  const HsConsumption *node;
  HsSpan span; /* With its `|`, indices and `-`. */
  HsSpan name_span;
  HsSpan separator; /* The `>`, `,` or `;` before it. */
  guint breaches;   /* The number of the first rule whose breach uses it, or 0. */
} HsNetLink;

struct HsNetService {
  HsNetwork *network;
  guint index; /* In network->services. */
  const char *name;
  const char *definition_name;    /* Differs from `name` for an alias (`named Fork : North`). */
  const HsDefinition *definition; /* The service item, or NULL if there is none. */
  gboolean momentary;
  gboolean environment; /* Console, Keyboard or Watchman, provided by the run time. */

  HsNetBunch *bunch;    /* Never NULL. */
  HsNetLine *line;      /* NULL if it is only consumed, or only in the interface. */
  HsList lines;         /* HsNetLine: `line` and the indexed ones, in the order written. */
  HsList links;         /* HsNetLink: those of all its lines. */
  HsList clients;       /* HsNetLink: those that end here. */
  HsList mentions;      /* HsSpan: each place where this level names it. */
  HsSpan span;          /* Its name on its line, else its first mention. */
  gboolean marked;      /* Written with a leading `-`, on itself or on its `select`. */
  gboolean fed_back;    /* A feedback link ends here. */
  HsNetSharing sharing; /* As declared. A plain service with several clients is shared too. */
  guint64 degree;       /* 0 if none is given. */

  HsNetPort *provided_port; /* `provider of` in the interface: a client may be outside. */
  HsNetPort *consumed_port; /* `client of` in the interface: its provider is outside. */

  /* The instances of a service form an array, with one dimension for each replication that
   * multiplies the service. A replication whose instances each own a copy of the service comes
   * first, and the one that the service stands under comes last. If the service is copied in
   * several ways (see copies.c), these describe the first. */
  const HsNetReplication *dimensions[2];
  guint n_dimensions;

  HsList providers; /* HsBinding: the ports of parts that provide it, in the order written. */
  HsList consumers; /* HsBinding: those that consume it. */
  guint breaches;   /* The number of the first rule whose breach involves it, or 0. */
};

struct HsNetBunch {
  HsNetComponent *component;
  guint level;           /* In component->bunches: 0 is the highest priority. */
  HsList services;       /* HsNetService */
  const HsElement *node; /* The `select`; NULL if it is one service on its own. */
  HsSpan span;           /* From its first line to its last. */
};

typedef enum { HS_NET_LONE, HS_NET_SELECT, HS_NET_ALTERNATE } HsNetComponentKind;

/* One provider. */
struct HsNetComponent {
  HsNetComponentKind kind;
  guint index;                   /* In network->components. */
  HsList bunches;                /* HsNetBunch, highest priority first. */
  HsNetReplication *replication; /* The chain that it stands in, or its own `for`; or NULL. */
  const HsElement *node;         /* NULL for a service with no line. */
  HsSpan span;                   /* From its first line to its last. */
};

typedef enum { HS_NET_PORT_PLAIN, HS_NET_PORT_SYNCHRONIZED, HS_NET_PORT_PRIORITIZED } HsNetPortKind;

struct HsNetPort {
  guint index; /* In network->ports. */
  gboolean provider;
  const char *name; /* What the body calls it: its alias if that is a name, else its service. */
  const char *definition_name;
  const HsDefinition *definition;
  gboolean has_alias; /* A name or `?`. */
  gboolean only_lent; /* Inherited only so that a `parallel` within the process can have it. */
  HsNetPortKind kind;
  guint group;    /* Ports under one `synchronized` or `prioritized` have one number, from 1. */
  guint64 degree; /* 0 if none is given. On a plain provider, the degree of distribution. */
  HsNetService *service;        /* Its service at this level. Never NULL. */
  const HsPortSyntax *node;     /* NULL for a port that an in-line process inherits. */
  const struct HsPort *checked; /* The same port to the checker; may be NULL. */
  HsSpan span;
};

typedef enum {
  HS_NET_SPECIFIED,   /* An interface alone. */
  HS_NET_DESIGNED,    /* A network, with no `parallel`. */
  HS_NET_COMPOSED,    /* A `parallel`: see `parts`. */
  HS_NET_IMPLEMENTED, /* Any other body. */
} HsNetStage;

/* Every process item has one, as does each member of a `parallel` that is written in line, each
 * other composition with a `parallel`, and a bare network. */
struct HsNetwork {
  const char *name; /* The process, or the one around it; "" for a bare network. */
  HsNetStage stage;
  const HsFileSyntax *file;
  gboolean imported;    /* Not in the file that was analysed. */
  HsNetwork *enclosing; /* For one written in line. */
  gboolean broken;      /* The level has errors of its own, so no system with it is verified. */

  const HsDefinition *item;         /* NULL if in line or bare. */
  const HsProcess *process;         /* NULL for a bare network, and for an item with no body. */
  const HsComposition *composition; /* NULL if `process` is not one. */
  const HsProcess *parallel;        /* NULL unless it is composed. */
  HsSpan span;
  HsSpan name_span;

  HsList ports;         /* HsNetPort, in the order written. */
  HsList configuration; /* HsDeclaration: the configuration values, in order. */
  HsList services;      /* HsNetService, with those that are only in the interface. */
  HsList links;         /* HsNetLink, in the order written. */
  HsList components;    /* HsNetComponent, in the order written; then those with no line. */
  HsList replications;  /* HsNetReplication */
  HsList parts;         /* HsPart, in the order written. */
  HsList users;         /* HsPart: the parts, in other levels, that run this level's process. */
  HsList breaches;      /* HsDesignBreach: those that touch this level. */
  struct HsNetworkPrivate *private;
};

/* NULL if there is none. */
HsNetService *hs_network_find_service(const HsNetwork *network, const char *name);
HsNetLink *hs_network_find_link(const HsNetwork *network, const char *from, const char *to);

/* How many clients a synchronized service is declared to have, or providers a distributed one; 1
 * for any other. */
guint64 hs_service_degree(const HsNetService *service);
/* How many more clients a service needs in its own level, to have one, or as many as its degree. */
guint64 hs_service_missing_clients(const HsNetService *service);

/* The link, or else the service, written at a byte offset. Sets both; FALSE if there is neither. */
gboolean hs_network_element_at(const HsNetwork *network, guint offset, HsNetService **service,
                               HsNetLink **link);

/* The interface as HDL, a port a line, with no heading. Free it. */
char *hs_network_describe_interface(const HsNetwork *network);

/* Whether the feedback mark before a line stands left of the line's proper inset. */
gboolean hs_network_mark_hangs(const HsNetwork *network, const HsElement *element);
