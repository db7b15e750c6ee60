libafc_a_SOURCES += \
	%D%/decode.c %D%/decode.h \
	%D%/ini.c %D%/ini.h \
	%D%/statements.c %D%/statements.h
