/* How large a mesh is or will be, to plan with before anything is allocated. */
#ifndef AFC_MESH_SIZE_H
#define AFC_MESH_SIZE_H

#include "mesh/mesh.h"

/* The counts are reals, so that an absurd request cannot overflow. */
typedef struct afc_mesh_size {
    int32_t dim;
    uint32_t cell_types;
    double n_nodes;
    double n_cells;
} afc_mesh_size;

afc_mesh_size afc_mesh_size_of(const afc_mesh *mesh);

/* After uniform refinement. The nodes are estimated. */
afc_mesh_size afc_mesh_size_refined(afc_mesh_size size, int32_t levels);

/* Fails as bad input past the limits of 32-bit indices, and as the environment's fault if the mesh
 * alone would not fit in memory. */
bool afc_mesh_size_check(afc_mesh_size size, afc_error *error);

#endif
