/* Cells that touch without sharing their nodes have a boundary between them, which would silently
 * get boundary data. */
#include "base/memory.h"
#include "mesh/build.h"
#include "mesh/cell.h"
#include "mesh/locate.h"
#include "mesh/read/draft.h"

enum { MAX_PROBES = 10000 };

/* Looks just behind the facets for another cell of the boundary. */
void afc_warn_of_cracks(const char *label, const afc_mesh *mesh) {
    afc_mesh rim = {.dim = mesh->dim,
                    .points = mesh->points,
                    .cell_start = AFC_NEW(int32_t, mesh->n_facets + 1),
                    .cell_nodes = AFC_NEW(int32_t, (int64_t)mesh->n_facets * AFC_MAX_CELL_NODES)};
    for (int32_t f = 0; f < mesh->n_facets; f++) {
        const int32_t cell = mesh->facets[f].cell;
        if (f == 0 || cell != mesh->facets[f - 1].cell) {
            afc_mesh_add_cell(&rim, afc_cell_nodes(mesh, cell), afc_cell_size(mesh, cell));
        }
    }
    afc_locator *locator = afc_locator_create(&rim);
    for (int32_t f = 0; f < mesh->n_facets; f += mesh->n_facets / MAX_PROBES + 1) {
        const int32_t cell = mesh->facets[f].cell;
        const afc_vector p = afc_side_centre(mesh, cell, mesh->facets[f].side);
        const afc_vector outward = afc_sub(p, afc_cell_centre(mesh, cell));
        afc_vector reference;
        if (afc_locate(locator, afc_add(p, afc_scale(1e-3, outward)), &reference) >= 0) {
            afc_warn("%s: cells touch at (%g, %g, %g) without sharing a side, so there is a "
                     "boundary between them; unless that is a slit, make the mesh conforming",
                     label, p.x, p.y, p.z);
            break;
        }
    }
    afc_locator_free(locator);
    afc_free(rim.cell_start);
    afc_free(rim.cell_nodes);
}
