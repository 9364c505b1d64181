/* What the tests of the picture share. */
#pragma once

#include "hvdl/paint/export.h"
#include "tests/support/support.h"

/* The main network of a design that parses. `earlier` may be NULL. */
HsScene *hs_test_scene(const char *text, HsDetail detail, const HsScene *earlier);

/* Fails if there is none. */
const HsSceneElement *hs_test_element(const HsScene *scene, const char *key);

/* A flat design with groups, sharing and every kind of link; often in breach. Free it. */
char *hs_test_random_design(GRand *random, guint n_services);

/* The text of forms.hdl, which has every construct and each form of interface. Free it. */
char *hs_test_forms(void);

void hs_test_add_calm(void);
void hs_test_add_export(void);
void hs_test_add_legible(void);
void hs_test_add_notation(void);
