libafc_a_SOURCES += \
	%D%/continuity.c \
	%D%/factors.c \
	%D%/invariance.c \
	%D%/orders.c \
	%D%/rig.c %D%/rig.h \
	%D%/steps.c \
	%D%/structure.c \
	%D%/tests.h \
	%D%/verdicts.c %D%/verdicts.h
