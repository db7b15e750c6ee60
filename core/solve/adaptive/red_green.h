/* Red-green refinement of triangles. A marked triangle is cut into four (red), and a neighbour left
 * with one hanging node into two (green). Green cells are never refined: they are removed first,
 * and a mark on one goes to its parent. So the angles stay bounded however often one refines. */
#ifndef AFC_SOLVE_ADAPTIVE_RED_GREEN_H
#define AFC_SOLVE_ADAPTIVE_RED_GREEN_H

#include "mesh/mesh.h"
#include "solve/adaptive/marking.h"

typedef struct afc_red_green afc_red_green;

/* The mesh consists of triangles, and is the first current mesh. Keeps no pointer to it. */
afc_red_green *afc_red_green_create(const afc_mesh *mesh);
void afc_red_green_free(afc_red_green *refiner);

/* The next current mesh, with the boundary groups of this one, in time linear in its size.
 * `mesh` is the current mesh; its nodes may have been renumbered. The marks are followed until
 * there are `enough_nodes`. `u` is per node, and `shape`, which may be NULL, is asked about facets
 * of `mesh`. After a failure the refiner can only be freed. */
afc_mesh *afc_red_green_refine(afc_red_green *refiner, const afc_mesh *mesh, afc_marks marks,
                               int32_t enough_nodes, const double *u,
                               const afc_boundary_shape *shape, afc_error *error);

/* The last u, carried over to the current mesh and indexed by afc_node_origin. Old nodes keep their
 * values, and a new one has the mean of the ends of its edge. The caller frees it. */
double *afc_red_green_values(const afc_red_green *refiner);

#endif
