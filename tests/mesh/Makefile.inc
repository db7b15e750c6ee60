check_PROGRAMS += test-mesh
TESTS += test-mesh
test_mesh_SOURCES = %D%/main.c %D%/checks.c %D%/checks.h \
	%D%/generate.c %D%/geometry.c %D%/read.c %D%/refine.c
test_mesh_LDADD = $(TEST_LDADD)
