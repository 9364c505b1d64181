/* Generated files for `hplc check`. Each function appends a whole file of the given size. */
#pragma once

#include <glib.h>

/* Designs. */
void write_chain(GString *text, guint services);
void write_tree(GString *text, guint services);
/* A chain, with a leaf beside each link. */
void write_spine(GString *text, guint services);
/* All but one of the services depend on that one. */
void write_clients(GString *text, guint services);
/* Two chains, whose services alternate in pairs. */
void write_ladder(GString *text, guint services);
/* A chain, as one `repeat`. */
void write_replication(GString *text, guint services);
/* One service, with all its dependencies on one line. */
void write_dependencies(GString *text, guint dependencies);
/* A hierarchy that expands to 2^levels copies of one service. */
void write_doubled_service(GString *text, guint levels);
/* A hierarchy that expands to 2^levels copies of a network with 915 dependencies. */
void write_doubled_network(GString *text, guint levels);

/* Programs. */
void write_sum(GString *text, guint terms);
void write_commands(GString *text, guint commands);
void write_objects(GString *text, guint objects);
void write_processes(GString *text, guint processes);
