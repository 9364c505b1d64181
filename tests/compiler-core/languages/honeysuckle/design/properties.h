#pragma once

/* Adds the tests on random designs. HS_DESIGNS in the environment says how many each tries, and
 * HS_SEED which. */
void add_property_tests(void);
