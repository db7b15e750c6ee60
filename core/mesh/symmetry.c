/* Whether the cells around each inner node are point symmetric. */
#include "base/memory.h"
#include "base/threads.h"
#include "mesh/cell.h"
#include "mesh/properties.h"

#include <float.h>
#include <stdlib.h>

/* Sorted by the height of their centres, symmetric cells pair off from both ends of the list. The
 * direction is one in which no two centres are likely to be level. */
static const afc_vector UP = {0.5772156649015329, 0.6931471805599453, 0.4342944819032518};

typedef struct ranked_cell {
    double height;
    int32_t cell;
} ranked_cell;

static int by_height(const void *left, const void *right) {
    const double a = ((const ranked_cell *)left)->height;
    const double b = ((const ranked_cell *)right)->height;
    return (a > b) - (a < b);
}

static bool cancel(double a, double b, double middle, double extent) {
    return fabs((a - middle) + (b - middle)) <= 1e-10 * extent + 8 * DBL_EPSILON * fabs(middle);
}

static bool are_mirror_images(const afc_mesh *mesh, int32_t cell, int32_t image, afc_vector x) {
    const int32_t size = afc_cell_size(mesh, cell);
    const afc_box box = afc_cell_box(mesh, cell);
    const afc_vector extent = afc_sub(box.high, box.low);
    bool matched = size == afc_cell_size(mesh, image);
    for (int32_t k = 0; matched && k < size; k++) {
        const afc_vector p = mesh->points[afc_cell_nodes(mesh, cell)[k]];
        matched = false;
        for (int32_t l = 0; !matched && l < size; l++) {
            const afc_vector q = mesh->points[afc_cell_nodes(mesh, image)[l]];
            matched = cancel(p.x, q.x, x.x, extent.x) && cancel(p.y, q.y, x.y, extent.y) &&
                      cancel(p.z, q.z, x.z, extent.z);
        }
    }
    return matched;
}

static bool pair_off(const afc_mesh *mesh, afc_vector x, const int32_t *cells, int32_t count) {
    bool paired = true;
    for (int32_t k = 0; paired && k < count / 2; k++) {
        paired = are_mirror_images(mesh, cells[k], cells[count - 1 - k], x);
    }
    return paired;
}

static bool pair_off_by_height(const afc_mesh *mesh, afc_vector x, const int32_t *cells,
                               int32_t count) {
    ranked_cell *ranked = AFC_NEW(ranked_cell, count);
    for (int32_t k = 0; k < count; k++) {
        const afc_vector centre =
            afc_nodes_centre(mesh, afc_cell_nodes(mesh, cells[k]), afc_cell_size(mesh, cells[k]));
        ranked[k] = (ranked_cell){afc_dot(UP, afc_sub(centre, x)), cells[k]};
    }
    qsort(ranked, (size_t)count, sizeof *ranked, by_height);
    bool paired = true;
    for (int32_t k = 0; paired && k < count / 2; k++) {
        paired = are_mirror_images(mesh, ranked[k].cell, ranked[count - 1 - k].cell, x);
    }
    afc_free(ranked);
    return paired;
}

/* In a lattice the cells often pair off as they are numbered, which saves the sorting. */
static bool is_symmetric(const afc_mesh *mesh, afc_table around, int32_t node) {
    const int32_t *cells = around.items + around.start[node];
    const int32_t count = around.start[node + 1] - around.start[node];
    const afc_vector x = mesh->points[node];
    return count % 2 == 0 &&
           (pair_off(mesh, x, cells, count) || pair_off_by_height(mesh, x, cells, count));
}

bool afc_mesh_has_symmetric_patches(const afc_mesh *mesh) {
    bool *on_boundary = AFC_NEW(bool, mesh->n_nodes);
    for (const afc_facet *facet = mesh->facets; facet < mesh->facets + mesh->n_facets; facet++) {
        int32_t nodes[AFC_MAX_FACET_NODES];
        for (int32_t k = afc_side_nodes(mesh, facet->cell, facet->side, nodes); k-- > 0;) {
            on_boundary[nodes[k]] = true;
        }
    }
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
