libafc_a_SOURCES += \
	%D%/budget.c %D%/budget.h \
	%D%/edge.c \
	%D%/fct.c \
	%D%/flux_table.c %D%/flux_table.h \
	%D%/implicit.c %D%/implicit.h \
	%D%/law.c %D%/law.h \
	%D%/limiter.c %D%/limiter.h \
	%D%/linear.c \
	%D%/march.c %D%/march.h \
	%D%/monitor.c %D%/monitor.h \
	%D%/settings.c %D%/settings.h \
	%D%/stencil.c %D%/stencil.h \
	%D%/step_solver.c %D%/step_solver.h \
	%D%/stepper.c %D%/stepper.h \
	%D%/transient.c %D%/transient.h \
	%D%/vectors.c %D%/vectors.h
