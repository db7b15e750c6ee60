libafc_a_SOURCES += \
	%D%/baseline.c %D%/baseline.h \
	%D%/counterpart.c %D%/counterpart.h \
	%D%/coverage.c %D%/coverage.h \
	%D%/gates.c %D%/gates.h \
	%D%/ruling.c %D%/ruling.h
