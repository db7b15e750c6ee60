check_PROGRAMS += test-base test-system
TESTS += test-base test-system %D%/dev.sh %D%/limits.sh
EXTRA_DIST += %D%/dev.sh %D%/limits.sh
test_base_SOURCES = %D%/base.c
test_base_LDADD = $(TEST_LDADD)
test_system_SOURCES = %D%/system.c
test_system_LDADD = $(TEST_LDADD)
