#include "mesh/size.h"

#include "base/memory.h"
#include "mesh/build.h"

afc_mesh_size afc_mesh_size_of(const afc_mesh *mesh) {
    return (afc_mesh_size){mesh->dim, mesh->cell_types, mesh->n_nodes, mesh->n_cells};
}

afc_mesh_size afc_mesh_size_refined(afc_mesh_size size, int32_t levels) {
    /* The nodes beyond those of an unbounded mesh are due to the boundary, and grow as it does. */
    const double cells_per_node = size.cell_types == AFC_TRIANGLE      ? 2
                                  : size.cell_types == AFC_TETRAHEDRON ? 6
                                                                       : 1;
    const double surplus = fmax(0, size.n_nodes - size.n_cells / cells_per_node);
    const double factor = pow(2, levels);
    size.n_cells *= pow(factor, size.dim);
    if (levels > 0) {
        size.n_nodes = size.n_cells / cells_per_node + surplus * pow(factor, size.dim - 1);
    }
    return size;
}

bool afc_mesh_size_check(afc_mesh_size size, afc_error *error) {
    if (!(size.n_nodes <= AFC_MAX_MESH_NODES && size.n_cells <= AFC_MAX_MESH_CELLS)) {
        return AFC_FAIL(error, AFC_BAD_INPUT,
                        "the mesh would have %.3g nodes and %.3g cells; the limit is %.3g of each",
                        size.n_nodes, size.n_cells, (double)AFC_MAX_MESH_CELLS);
    }
    /* The cells' nodes count twice, for the table that finds the boundary. */
    const double cell_size = size.cell_types == AFC_LINE        ? 2
                             : size.cell_types == AFC_TRIANGLE  ? 3
                             : size.cell_types & AFC_HEXAHEDRON ? 8
                                                                : 4;
    const double bytes = size.n_nodes * (double)(sizeof(afc_vector) + sizeof(int32_t)) +
                         size.n_cells * (2 * cell_size + 1) * (double)sizeof(int32_t);
    return afc_memory_fits(bytes, "the mesh", error);
}
