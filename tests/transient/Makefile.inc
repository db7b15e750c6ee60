check_PROGRAMS += test-transient
TESTS += test-transient %D%/cli.sh
EXTRA_DIST += %D%/cli.sh
test_transient_SOURCES = %D%/harness.c %D%/harness.h \
	%D%/bounds.c %D%/checks.c %D%/laws.c %D%/published.c %D%/schemes.c
test_transient_LDADD = $(TEST_LDADD)
EXTRA_test_transient_DEPENDENCIES = %D%/faulty.la

check_LTLIBRARIES += %D%/faulty.la
tests_transient_faulty_la_SOURCES = %D%/faulty.c
tests_transient_faulty_la_CPPFLAGS = $(PLUGIN_CPPFLAGS)
tests_transient_faulty_la_CFLAGS = $(PLUGIN_CFLAGS)
tests_transient_faulty_la_LDFLAGS = $(TEST_PLUGIN_LDFLAGS)
