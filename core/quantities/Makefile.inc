libafc_a_SOURCES += \
	%D%/quantities.h
