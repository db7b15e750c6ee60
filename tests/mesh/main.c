#include "tests/mesh/checks.h"

void add_tests(TCase *tests) {
    add_generate_tests(tests);
    add_refine_tests(tests);
    add_geometry_tests(tests);
    add_part_tests(tests);
    add_read_tests(tests);
}
