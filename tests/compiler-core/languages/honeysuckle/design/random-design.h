/* Random designs with bunches, alternations, replication, sharing and hierarchy, as text. */
#pragma once

#include <glib.h>

typedef struct RandomDesign RandomDesign;

/* Replications have up to `most_instances` instances. Free it with g_free. */
RandomDesign *random_design_new(GRand *random, guint most_instances);

/* Synchronizes about one in three of the services that can be, and at least one if there is any.
 * Some services get a protocol that starts with a choice, which puts their providers out of step.
 */
void random_design_add_barriers(RandomDesign *design, GRand *random);

/* With `nested`, its parts are processes; otherwise it is one network. With `shuffle`, the services
 * get other names, and all that has no order of its own another order. */
char *random_design_text(const RandomDesign *design, gboolean nested, GRand *shuffle);
