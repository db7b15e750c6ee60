check_PROGRAMS += test-adaptive-refinement
TESTS += test-adaptive-refinement
test_adaptive_refinement_SOURCES = %D%/refinement.c
test_adaptive_refinement_LDADD = $(TEST_LDADD)
