libafc_a_SOURCES += \
	core/fem/piecewise.c core/fem/piecewise.h \
	core/mesh/data.h \
	%D%/borrow_groups.c %D%/borrow_groups.h \
	%D%/convert.c %D%/convert.h \
	%D%/data.c \
	%D%/gmsh_views.c %D%/gmsh_views.h
