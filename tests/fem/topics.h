#ifndef AFC_TESTS_FEM_TOPICS_H
#define AFC_TESTS_FEM_TOPICS_H

#include "tests/support/discrete.h"
#include "tests/support/support.h"

void add_condition_tests(TCase *tests);
void add_rough_data_tests(TCase *tests);

#endif
