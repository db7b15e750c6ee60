check_PROGRAMS += test-base test-system
TESTS += test-base test-system
test_base_SOURCES = %D%/base.c
test_base_LDADD = $(TEST_LDADD)
test_system_SOURCES = %D%/system.c
test_system_LDADD = $(TEST_LDADD)
