/* Whether the cells around each inner node are point symmetric. */
#include "base/memory.h"
#include "base/threads.h"
#include "mesh/cell.h"
#include "mesh/properties.h"

#include <float.h>
#include <stdlib.h>

/* Sorted by the height of their centres, symmetric cells pair off from both ends of the list. */
typedef struct ranked_cell {
    double height;
    int32_t cell;
} ranked_cell;

static int by_height(const void *left, const void *right) {
    const double a = ((const ranked_cell *)left)->height;
    const double b = ((const ranked_cell *)right)->height;
    return (a > b) - (a < b);
}

/* Whether two offsets from `middle` are opposite. */
static bool cancel(double a, double b, double middle, double extent) {
    return fabs(a + b) <= 1e-10 * extent + 8 * DBL_EPSILON * fabs(middle);
}

static bool are_mirror_images(const afc_mesh *mesh, int32_t cell, int32_t image, int32_t node) {
    const afc_vector x = mesh->points[node];
    const int32_t size = afc_cell_size(mesh, cell);
    const afc_box box = afc_cell_box(mesh, cell);
    const afc_vector extent = afc_sub(box.high, box.low);
    bool matched = size == afc_cell_size(mesh, image);
    for (int32_t k = 0; matched && k < size; k++) {
        const afc_vector p = afc_mesh_offset(mesh, node, afc_cell_nodes(mesh, cell)[k]);
        matched = false;
        for (int32_t l = 0; !matched && l < size; l++) {
            const afc_vector q = afc_mesh_offset(mesh, node, afc_cell_nodes(mesh, image)[l]);
            matched = cancel(p.x, q.x, x.x, extent.x) && cancel(p.y, q.y, x.y, extent.y) &&
                      cancel(p.z, q.z, x.z, extent.z);
        }
    }
    return matched;
}

static bool pair_off(const afc_mesh *mesh, int32_t node, const int32_t *cells, int32_t count) {
    bool paired = true;
    for (int32_t k = 0; paired && k < count / 2; k++) {
        paired = are_mirror_images(mesh, cells[k], cells[count - 1 - k], node);
    }
    return paired;
}

static bool pair_off_by_height(const afc_mesh *mesh, int32_t node, const int32_t *cells,
                               int32_t count) {
    ranked_cell *ranked = AFC_NEW(ranked_cell, count);
    for (int32_t k = 0; k < count; k++) {
        ranked[k].cell = cells[k];
        for (int32_t l = 0; l < afc_cell_size(mesh, cells[k]); l++) {
            const int32_t corner = afc_cell_nodes(mesh, cells[k])[l];
            ranked[k].height += afc_dot(AFC_SKEW_DIRECTION, afc_mesh_offset(mesh, node, corner));
        }
    }
    qsort(ranked, (size_t)count, sizeof *ranked, by_height);
    bool paired = true;
    for (int32_t k = 0; paired && k < count / 2; k++) {
        paired = are_mirror_images(mesh, ranked[k].cell, ranked[count - 1 - k].cell, node);
    }
    afc_free(ranked);
    return paired;
}

/* In a lattice the cells often pair off as they are numbered, which saves the sorting. */
static bool is_symmetric(const afc_mesh *mesh, afc_table around, int32_t node) {
    const int32_t *cells = around.items + around.start[node];
    const int32_t count = around.start[node + 1] - around.start[node];
    return count % 2 == 0 &&
           (pair_off(mesh, node, cells, count) || pair_off_by_height(mesh, node, cells, count));
}

bool afc_mesh_has_symmetric_patches(const afc_mesh *mesh) {
    uint8_t *on_boundary = AFC_NEW(uint8_t, mesh->n_nodes);
    afc_mesh_mark_boundary(mesh, on_boundary);
    afc_table around = afc_mesh_node_cells(mesh);
    bool symmetric = true;
#pragma omp parallel for num_threads(afc_threads_for(mesh->n_nodes)) reduction(&& : symmetric)
    for (int32_t node = 0; node < mesh->n_nodes; node++) {
        symmetric = symmetric && (on_boundary[node] || is_symmetric(mesh, around, node));
    }
    afc_table_free(&around);
    afc_free(on_boundary);
    return symmetric;
}
