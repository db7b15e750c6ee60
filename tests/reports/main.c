#include "tests/reports/topics.h"

void add_tests(TCase *tests) {
    add_escape_tests(tests);
    add_folder_tests(tests);
    add_plot_tests(tests);
    add_table_tests(tests);
}
