check_PROGRAMS += test-solve test-incomplete test-probed
TESTS += test-solve test-incomplete test-probed
test_solve_SOURCES = %D%/nonlinear.c
test_solve_LDADD = $(TEST_LDADD)
test_incomplete_SOURCES = %D%/incomplete.c
test_incomplete_LDADD = $(TEST_LDADD)
test_probed_SOURCES = %D%/probed.c
test_probed_LDADD = $(TEST_LDADD)
