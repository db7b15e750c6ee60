check_PROGRAMS += test-operator
TESTS += test-operator %D%/survey.sh
EXTRA_DIST += %D%/survey.sh
test_operator_SOURCES = \
	tests/plugin/bench.c tests/plugin/bench.h \
	%D%/bgpv.c \
	%D%/definitions.c \
	%D%/equations.c \
	%D%/main.c %D%/topics.h \
	%D%/solutions.c
test_operator_LDADD = $(TEST_LDADD)
