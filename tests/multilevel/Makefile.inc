check_PROGRAMS += test-multilevel
TESTS += test-multilevel
test_multilevel_SOURCES = %D%/blocks.c %D%/parts.c %D%/topics.h
test_multilevel_LDADD = $(TEST_LDADD)
