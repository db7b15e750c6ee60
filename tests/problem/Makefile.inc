check_PROGRAMS += test-problem
TESTS += test-problem %D%/applied.sh %D%/files.sh
test_problem_SOURCES = \
	%D%/boundary.c \
	%D%/derivatives.c \
	%D%/enclosures.c \
	%D%/equation.c \
	%D%/expressions.c \
	%D%/limits.c \
	%D%/main.c \
	%D%/review.c \
	%D%/topics.h
test_problem_LDADD = $(TEST_LDADD)
EXTRA_DIST += %D%/applied.sh %D%/files.sh
