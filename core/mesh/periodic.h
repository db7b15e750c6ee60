/* Periodic boundaries. */
#ifndef AFC_MESH_PERIODIC_H
#define AFC_MESH_PERIODIC_H

#include "mesh/mesh.h"

/* Pairs off the boundary facets for which `is_seam` is set by translations, and merges their nodes.
 * The remaining nodes keep their order; cells and facets keep their places. Fails, and leaves the
 * mesh as it is, if a facet has no partner or a cell spans half a period. The mesh must be open. */
bool afc_mesh_glue(afc_mesh *mesh, const uint8_t *is_seam, afc_error *error);

#endif
