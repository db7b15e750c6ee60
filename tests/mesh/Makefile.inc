check_PROGRAMS += test-mesh
TESTS += test-mesh
test_mesh_SOURCES = %D%/main.c %D%/checks.c %D%/checks.h \
	%D%/generate.c %D%/geometry.c %D%/parts.c %D%/read.c %D%/refine.c
test_mesh_LDADD = $(TEST_LDADD)

check_PROGRAMS += test-mesh-collection
TESTS += test-mesh-collection
test_mesh_collection_SOURCES = %D%/collection.c %D%/checks.c %D%/checks.h
test_mesh_collection_LDADD = $(TEST_LDADD)

TESTS += %D%/collection.sh %D%/export.sh %D%/gmsh.sh %D%/three-d.sh
EXTRA_DIST += %D%/collection.sh %D%/export.sh %D%/export.py %D%/gmsh.sh %D%/three-d.sh
