libafc_a_SOURCES += \
	%D%/export.c %D%/export.h \
	%D%/language.c %D%/language.h \
	%D%/printer.c %D%/printer.h
