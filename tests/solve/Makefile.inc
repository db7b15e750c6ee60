check_PROGRAMS += test-solve test-incomplete test-tracking
TESTS += test-solve test-incomplete test-tracking
test_solve_SOURCES = %D%/nonlinear.c
test_solve_LDADD = $(TEST_LDADD)
test_incomplete_SOURCES = %D%/incomplete.c
test_incomplete_LDADD = $(TEST_LDADD)
test_tracking_SOURCES = %D%/tracking.c
test_tracking_LDADD = $(TEST_LDADD)
