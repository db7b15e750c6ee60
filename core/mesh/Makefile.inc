libafc_a_SOURCES += \
	%D%/build.h \
	%D%/cell.c %D%/cell.h \
	%D%/generate.c %D%/generate.h \
	%D%/generators/generators.h \
	%D%/generators/lattice.c \
	%D%/generators/options.c %D%/generators/options.h \
	%D%/generators/subdivided.c \
	%D%/groups.c %D%/groups.h \
	%D%/mesh.c %D%/mesh.h \
	%D%/open.c %D%/open.h \
	%D%/size.c %D%/size.h \
	%D%/topology.c %D%/topology.h
