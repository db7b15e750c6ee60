libafc_a_SOURCES += \
	%D%/linear/block.c %D%/linear/block.h \
	%D%/linear/linear.c %D%/linear/linear.h \
	%D%/nonlinear/anderson.c %D%/nonlinear/anderson.h \
	%D%/nonlinear/constants.h \
	%D%/nonlinear/damped.c %D%/nonlinear/damped.h \
	%D%/nonlinear/factors.c %D%/nonlinear/factors.h \
	%D%/nonlinear/fixed_point.c %D%/nonlinear/fixed_point.h \
	%D%/nonlinear/methods.c %D%/nonlinear/methods.h \
	%D%/nonlinear/iteration.c %D%/nonlinear/iteration.h \
	%D%/nonlinear/jacobian.c %D%/nonlinear/jacobian.h \
	%D%/nonlinear/newton.c %D%/nonlinear/newton.h \
	%D%/nonlinear/nonlinear.c %D%/nonlinear/nonlinear.h \
	%D%/nonlinear/primal_dual.c \
	%D%/nonlinear/probe.c %D%/nonlinear/probe.h \
	%D%/nonlinear/probed_anderson.c %D%/nonlinear/probed_anderson.h \
	%D%/nonlinear/pseudo_time.c \
	%D%/nonlinear/refine.c %D%/nonlinear/refine.h \
	%D%/nonlinear/stall.h \
	%D%/sparse/csr.c %D%/sparse/csr.h \
	%D%/sparse/dense.c %D%/sparse/dense.h \
	%D%/sparse/dissection.c %D%/sparse/dissection.h \
	%D%/sparse/frontal.c %D%/sparse/frontal.h \
	%D%/sparse/incomplete.c %D%/sparse/incomplete.h \
	%D%/sparse/lu.c %D%/sparse/lu.h \
	%D%/sparse/triangle.c %D%/sparse/triangle.h

include core/solve/steady/Makefile.inc
