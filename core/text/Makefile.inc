libafc_a_SOURCES += \
	%D%/csv.c %D%/csv.h \
	%D%/decode.c %D%/decode.h \
	%D%/ini.c %D%/ini.h \
	%D%/statements.c %D%/statements.h
