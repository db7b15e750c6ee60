libafc_a_SOURCES += \
	%D%/relaxation.c %D%/relaxation.h \
	%D%/start.c %D%/start.h \
	%D%/steady.c %D%/steady.h
