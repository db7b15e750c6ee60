libafc_a_SOURCES += \
	%D%/edges.c \
	%D%/operator.c \
	%D%/operator_cells.c %D%/operator_cells.h \
	%D%/scheme.c %D%/scheme.h
