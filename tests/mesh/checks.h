/* What the mesh tests share. */
#ifndef AFC_TESTS_MESH_CHECKS_H
#define AFC_TESTS_MESH_CHECKS_H

#include "base/memory.h"
#include "base/random.h"
#include "mesh/cell.h"
#include "mesh/generate.h"
#include "mesh/groups.h"
#include "tests/support/support.h"

afc_mesh *generated(const char *choice, int32_t ne);

/* In `cells`, NEXT separates the nodes of two cells and END follows the last. */
enum { NEXT = -1, END = -2 };
afc_mesh *created(int32_t dim, const afc_vector *points, int32_t n_points, const int32_t *cells);

/* A quadrilateral and two triangles on (0, 2) x (0, 1), with the groups "all" and "first". */
afc_mesh *mixed_mesh(void);

/* Frees the coarse mesh. */
afc_mesh *refined(afc_mesh *mesh, const afc_boundary_shape *shape, int levels);

/* In the unit square or cube. */
afc_vector random_point(afc_random *random, int32_t dim);

/* The area or volume, from the boundary alone by the divergence theorem. */
double enclosed_measure(const afc_mesh *mesh);

/* The length or area of the group with this name or number; 0 if there is none. */
double group_measure(const afc_mesh *mesh, const char *name);

/* The cells are positive, and the facets are exactly the sides without a neighbour. */
void assert_valid(const afc_mesh *mesh);

void add_generate_tests(TCase *tests);
void add_refine_tests(TCase *tests);
void add_geometry_tests(TCase *tests);
void add_part_tests(TCase *tests);
void add_read_tests(TCase *tests);

#endif
