libafc_a_SOURCES += \
	%D%/checks.h \
	%D%/conditions.c %D%/conditions.h \
	%D%/dmp.c %D%/dmp.h \
	%D%/finding.h \
	%D%/geometry.c %D%/geometry.h \
	%D%/rows.h
