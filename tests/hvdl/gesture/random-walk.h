#pragma once

/* Applies random gestures to some designs, and checks what each does. HS_SEED and HS_WALKS in the
 * environment choose other walks, and more. */
void test_random_walks(void);
