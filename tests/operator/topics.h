#ifndef AFC_TESTS_OPERATOR_TOPICS_H
#define AFC_TESTS_OPERATOR_TOPICS_H

#include "tests/plugin/bench.h"
#include "tests/support/support.h"

void add_definition_tests(TCase *tests);
void add_equation_tests(TCase *tests);
void add_bgpv_tests(TCase *tests);
void add_solution_tests(TCase *tests);

#endif
