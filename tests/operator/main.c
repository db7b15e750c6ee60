#include "tests/operator/topics.h"

void add_tests(TCase *tests) {
    add_definition_tests(tests);
    add_equation_tests(tests);
    add_bgpv_tests(tests);
    add_solution_tests(tests);
}
