#ifndef AFC_TESTS_REPORTS_TOPICS_H
#define AFC_TESTS_REPORTS_TOPICS_H

#include "tests/support/support.h"

void add_escape_tests(TCase *tests);
void add_folder_tests(TCase *tests);
void add_plot_tests(TCase *tests);
void add_table_tests(TCase *tests);

#endif
