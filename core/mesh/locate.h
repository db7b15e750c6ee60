/* Finding the cell that holds a point. */
#ifndef AFC_MESH_LOCATE_H
#define AFC_MESH_LOCATE_H

#include "mesh/mesh.h"

#include <stddef.h>

/* The point of the unit simplex, square or cube that the cell's map takes to `point`. */
afc_vector afc_reference_point(const afc_mesh *mesh, int32_t cell, afc_vector point);

typedef struct afc_locator afc_locator;

/* Borrows the mesh, whose nodes may be renumbered but not moved. */
afc_locator *afc_locator_create(const afc_mesh *mesh);
void afc_locator_free(afc_locator *locator);

/* A cell that holds the point up to round-off, or -1; `reference` gets afc_reference_point there.
 * Takes logarithmic time, also on graded meshes, and may be called from several threads. */
int32_t afc_locate(const afc_locator *locator, afc_vector point, afc_vector *reference);

enum { AFC_MAX_LOCATIONS = 1024 }; /* more than the cells around any usual node */

typedef struct afc_location {
    int32_t cell;
    afc_vector reference;
} afc_location;

/* Lists the cells that hold the point, and returns their number: several if it is on a side. A
 * point just outside the mesh, as on a curved boundary, gets a place in the nearest cell. One that
 * is further out than half that cell's diameter gets it too, but 0 is returned. `guess` is the cell
 * to try first; the result does not depend on it. */
int32_t afc_locate_all(const afc_locator *locator, afc_vector point, int32_t guess,
                       afc_location found[AFC_MAX_LOCATIONS]);

/* The linear or multilinear function that has values[i * stride] at node i. `gradient` may be NULL.
 */
double afc_interpolate(const afc_mesh *mesh, afc_location place, const double *values,
                       size_t stride, afc_vector *gradient);

#endif
