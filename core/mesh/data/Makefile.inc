libafc_a_SOURCES += \
	core/mesh/data.h \
	%D%/convert.c %D%/convert.h \
	%D%/data.c \
	%D%/gmsh_views.c %D%/gmsh_views.h
