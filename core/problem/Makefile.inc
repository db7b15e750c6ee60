libafc_a_SOURCES += \
	%D%/boundary.c \
	%D%/equation.c \
	%D%/formula.c \
	%D%/function.c %D%/function.h \
	%D%/internal.h \
	%D%/match.c \
	%D%/problem.c %D%/problem.h \
	%D%/review.c \
	%D%/scope.c %D%/scope.h \
	%D%/solvable.c \
	%D%/expression/compile.c \
	%D%/expression/derivative.c %D%/expression/derivative.h \
	%D%/expression/functions.c %D%/expression/functions.h \
	%D%/expression/interpret.c \
	%D%/expression/lexer.c %D%/expression/lexer.h \
	%D%/expression/parse.c %D%/expression/parse.h \
	%D%/expression/program.h \
	%D%/expression/terms.c %D%/expression/terms.h \
	%D%/expression/walk.c
