check_PROGRAMS += test-solve
TESTS += test-solve
test_solve_SOURCES = %D%/nonlinear.c
test_solve_LDADD = $(TEST_LDADD)
