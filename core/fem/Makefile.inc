libafc_a_SOURCES += \
	%D%/adapted_rule.c %D%/adapted_rule.h \
	%D%/assemble.c %D%/assemble.h \
	%D%/batch.c %D%/batch.h \
	%D%/boundary.c %D%/boundary.h \
	%D%/cell_box.c %D%/cell_box.h \
	%D%/determine.c %D%/determine.h \
	%D%/dirichlet.c %D%/dirichlet.h \
	%D%/downwind.c %D%/downwind.h \
	%D%/element.c %D%/element.h \
	%D%/error_density.c %D%/error_density.h \
	%D%/features.c %D%/features.h \
	%D%/field.h \
	%D%/graph.c %D%/graph.h \
	%D%/matrix.c %D%/matrix.h \
	%D%/norms.c %D%/norms.h \
	%D%/quadrature.c %D%/quadrature.h \
	%D%/residual.c %D%/residual.h \
	%D%/rough_cell.c %D%/rough_cell.h \
	%D%/rough_data.c %D%/rough_data.h \
	%D%/sampling.c %D%/sampling.h \
	%D%/steps.c %D%/steps.h \
	%D%/system.c %D%/system.h
