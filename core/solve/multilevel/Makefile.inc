libafc_a_SOURCES += \
	%D%/coarsen.c %D%/coarsen.h \
	%D%/multilevel.c %D%/multilevel.h \
	%D%/smoother.c %D%/smoother.h
