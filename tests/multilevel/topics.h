#ifndef AFC_TESTS_MULTILEVEL_TOPICS_H
#define AFC_TESTS_MULTILEVEL_TOPICS_H

#include "tests/support/support.h"

void add_block_tests(TCase *tests);

#endif
