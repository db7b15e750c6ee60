check_PROGRAMS += test-base
TESTS += test-base
test_base_SOURCES = %D%/base.c
test_base_LDADD = $(TEST_LDADD)
