check_PROGRAMS += test-fem
TESTS += test-fem
test_fem_SOURCES = %D%/assembly.c %D%/conditions.c %D%/rough_data.c %D%/topics.h
test_fem_LDADD = $(TEST_LDADD)
