libafc_a_SOURCES += \
	%D%/cells.c %D%/cells.h \
	%D%/operator.c %D%/operator.h \
	%D%/steady.c
