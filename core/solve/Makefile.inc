libafc_a_SOURCES += \
	%D%/linear/block.c %D%/linear/block.h \
	%D%/linear/csr.c %D%/linear/csr.h \
	%D%/linear/incomplete.c %D%/linear/incomplete.h \
	%D%/linear/linear.c %D%/linear/linear.h \
	%D%/linear/lu.c %D%/linear/lu.h \
	%D%/linear/triangle.c %D%/linear/triangle.h \
	%D%/nonlinear/anderson.c %D%/nonlinear/anderson.h \
	%D%/nonlinear/fixed_point.c %D%/nonlinear/fixed_point.h \
	%D%/nonlinear/iteration.c %D%/nonlinear/iteration.h \
	%D%/nonlinear/jacobian.c %D%/nonlinear/jacobian.h \
	%D%/nonlinear/magnitude.h \
	%D%/nonlinear/newton.c %D%/nonlinear/newton.h \
	%D%/nonlinear/nonlinear.c %D%/nonlinear/nonlinear.h \
	%D%/nonlinear/probe.c %D%/nonlinear/probe.h \
	%D%/nonlinear/progress.h \
	%D%/nonlinear/rescue.c %D%/nonlinear/rescue.h \
	%D%/nonlinear/tracking.c %D%/nonlinear/tracking.h \
	%D%/steady/relaxation.c %D%/steady/relaxation.h \
	%D%/steady/start.c %D%/steady/start.h \
	%D%/steady/steady.c %D%/steady/steady.h
