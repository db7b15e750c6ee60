libafc_a_SOURCES += \
	%D%/start.c %D%/start.h \
	%D%/steady.c %D%/steady.h
