/* Finding the cell that holds a point. */
#ifndef AFC_MESH_LOCATE_H
#define AFC_MESH_LOCATE_H

#include "mesh/mesh.h"

/* The point of the unit simplex, square or cube that the cell's map takes to `point`. */
afc_vector afc_reference_point(const afc_mesh *mesh, int32_t cell, afc_vector point);

typedef struct afc_locator afc_locator;

/* Borrows the mesh, whose nodes may be renumbered but not moved. */
afc_locator *afc_locator_create(const afc_mesh *mesh);
void afc_locator_free(afc_locator *locator);

/* A cell that holds the point up to round-off, or -1; `reference` gets afc_reference_point there.
 * Takes logarithmic time, also on graded meshes, and may be called from several threads. */
int32_t afc_locate(const afc_locator *locator, afc_vector point, afc_vector *reference);

#endif
