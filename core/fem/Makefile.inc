libafc_a_SOURCES += \
	%D%/assemble.c %D%/assemble.h \
	%D%/batch.c %D%/batch.h \
	%D%/boundary.c %D%/boundary.h \
	%D%/determine.c %D%/determine.h \
	%D%/dirichlet.c %D%/dirichlet.h \
	%D%/downwind.c %D%/downwind.h \
	%D%/element.c %D%/element.h \
	%D%/errors.c \
	%D%/graph.c %D%/graph.h \
	%D%/matrix.c %D%/matrix.h \
	%D%/norms.c %D%/norms.h \
	%D%/residual.c %D%/residual.h \
	%D%/rows.h \
	%D%/sampling.c %D%/sampling.h \
	%D%/system.c %D%/system.h
