/* A picture of the tree of processes and of their ports, as flat arrays. It serves to find idle
 * groups, to report a stall, and to show a run to a debugger. Only a single-threaded worker may
 * build one. */
#pragma once

#include "compiler-core/runtime/services/service.h"
#include "compiler-core/runtime/values/text.h"

typedef struct {
  RtProcess *process;
  size_t parent; /* An index of `nodes`; the entry process is its own. */
  size_t copy;   /* Which of several components of one name, from 1; else 0. A callee has its
                    caller's. */
  size_t first_child, n_children; /* Its children stand together in `nodes`. */
  bool leaf;                      /* It is running or waiting itself. A `when` always is. */
} RtProcessNode;

typedef struct {
  RtPort *port;
  size_t owner; /* An index of `nodes`. */
  size_t rank;  /* Orders the ports of one owner, as addresses would differ from run to run. */
} RtOwnedPort;

typedef struct {
  RT_VECTOR(RtProcessNode) nodes; /* Each after its parent, and in the order written. */
  RT_VECTOR(RtOwnedPort) ports;   /* Those of one service together. */
  RtOwnedPort *waits; /* The ports that are waited at, by process; `owner` is the waiter. */
  size_t wait_count;
} RtProcessTree;

void rt_tree_build(RtProcessTree *tree);
/* Adds to `nodes` the components that have not ended. */
void rt_tree_add_components(RtProcessTree *tree, size_t parent, const RtParallel *parallel);
void rt_tree_clear(RtProcessTree *tree);
/* The index of the first port of a service. */
size_t rt_tree_ports_of(const RtProcessTree *tree, const RtService *service);
/* The index of the first wait of a node, or of a later one if it has none. */
size_t rt_tree_waits_of(const RtProcessTree *tree, size_t node);

/* The `copy` of the component that the process belongs to. */
size_t rt_copy_of(RtProcess *process);
/* These add a name as messages give it, such as `relay 3` and `Stream:3`. */
void rt_add_process_name(RtBytes *bytes, const RtProcess *process, size_t copy);
void rt_add_service_name(RtBytes *bytes, const RtService *service);
