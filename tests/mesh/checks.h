/* What the mesh tests share. */
#ifndef AFC_TESTS_MESH_CHECKS_H
#define AFC_TESTS_MESH_CHECKS_H

#include "base/memory.h"
#include "mesh/cell.h"
#include "mesh/generate.h"
#include "mesh/groups.h"
#include "tests/support/support.h"

afc_mesh *generated(const char *choice, int32_t ne);

/* The area or volume, from the boundary alone by the divergence theorem. */
double enclosed_measure(const afc_mesh *mesh);

/* The length or area of the group with this name or number; 0 if there is none. */
double group_measure(const afc_mesh *mesh, const char *name);

/* The cells are positive, and the facets are exactly the sides without a neighbour. */
void assert_valid(const afc_mesh *mesh);

void add_generate_tests(TCase *tests);

#endif
