libafc_a_SOURCES += \
	%D%/cell_terms.c %D%/cell_terms.h \
	%D%/estimator.c %D%/estimator.h \
	%D%/forest.c %D%/forest.h \
	%D%/loop.c %D%/loop.h \
	%D%/marking.c %D%/marking.h \
	%D%/red_green.c %D%/red_green.h
