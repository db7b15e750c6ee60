libafc_a_SOURCES += \
	%D%/case.h
