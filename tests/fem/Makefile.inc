check_PROGRAMS += test-fem
TESTS += test-fem
test_fem_SOURCES = %D%/assembly.c
test_fem_LDADD = $(TEST_LDADD)
