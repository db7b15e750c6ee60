/* The geometry of lines, triangles and tetrahedra. A facet goes by the place of the node opposite
 * it. None of this is part of the ABI. */
#ifndef AFCBENCH_PLUGIN_SIMPLEX_H
#define AFCBENCH_PLUGIN_SIMPLEX_H

#include "patch.h"

enum { AFC_MAX_SIMPLEX_NODES = 4 };

typedef struct afc_simplex {
    afc_vector gradient[AFC_MAX_SIMPLEX_NODES]; /* of the basis functions */
    double measure;
} afc_simplex;

static inline const int32_t *afc_nodes_of(const afc_mesh_view *mesh, int32_t cell) {
    return mesh->cell_nodes + mesh->cell_start[cell];
}

static inline afc_simplex afc_simplex_of(const afc_mesh_view *mesh, int32_t cell) {
    const afc_corner corner = afc_corner_of(mesh, cell, afc_nodes_of(mesh, cell)[0]);
    const afc_vector *g = corner.gradient, zero = {0, 0, 0};
    const afc_vector second = mesh->dim > 1 ? g[1] : zero;
    const afc_vector last = mesh->dim == 3 ? g[2] : zero;
    const afc_simplex simplex = {
        {afc_scale(-1, afc_add(afc_add(g[0], second), last)), g[0], second, last},
        1 / ((mesh->dim == 3 ? 6 : mesh->dim) * afc_dot(g[0], afc_cross(g[1], g[2]))),
    };
    return simplex;
}

/* The longest edge of facet k, or with k = -1 of the whole cell. */
static inline double afc_longest_edge(const afc_mesh_view *mesh, int32_t cell, int32_t k) {
    const int32_t *nodes = afc_nodes_of(mesh, cell);
    double longest = 0;
    for (int32_t l = 0; l <= mesh->dim; l++) {
        for (int32_t m = 0; l != k && m < l; m++) {
            const double length = afc_length(afc_edge_vector(mesh, nodes[l], nodes[m]));
            longest = m != k ? afc_max(longest, length) : longest;
        }
    }
    return longest;
}

static inline double afc_simplex_facet_measure(const afc_simplex *simplex, int32_t dim, int32_t k) {
    return dim * simplex->measure * afc_length(simplex->gradient[k]);
}

/* The cell behind a facet, and its node that is not on the facet. Both are -1 at the boundary. */
typedef struct afc_behind {
    int32_t cell, node;
} afc_behind;

static inline afc_behind afc_behind_facet(const afc_mesh_view *mesh, const afc_table *node_cells,
                                          int32_t cell, int32_t k) {
    const int32_t *own = afc_nodes_of(mesh, cell);
    const int32_t pivot = own[k == 0 ? 1 : 0];
    for (int32_t at = node_cells->start[pivot]; at < node_cells->start[pivot + 1]; at++) {
        afc_behind behind = {node_cells->items[at], -1};
        const int32_t *other = afc_nodes_of(mesh, behind.cell);
        int32_t off_facet = 0;
        for (int32_t l = 0; l <= mesh->dim; l++) {
            bool on_facet = false;
            for (int32_t m = 0; m <= mesh->dim; m++) {
                on_facet = on_facet || (m != k && own[m] == other[l]);
            }
            off_facet += !on_facet;
            behind.node = on_facet ? behind.node : other[l];
        }
        if (off_facet == 1 && behind.cell != cell) {
            return behind;
        }
    }
    const afc_behind none = {-1, -1};
    return none;
}

/* The diffusion, per unit of speed, that outweighs any convection in every entry off the diagonal
 * of the cell's matrix, by |(b . grad phi_l, phi_k)| <= |b| |grad phi_l| |K| / (dim + 1). Infinite
 * unless the cell is strictly acute. */
static inline double afc_monotone_diffusion(const afc_simplex *simplex, int32_t dim) {
    double needed = 0;
    for (int32_t k = 0; k <= dim; k++) {
        for (int32_t l = 0; l <= dim; l++) {
            const afc_vector g_k = simplex->gradient[k], g_l = simplex->gradient[l];
            const double slope = -afc_dot(g_k, g_l) / afc_length(g_l);
            if (k != l && slope <= AFC_ENTRY_TOLERANCE * afc_length(g_k)) {
                return HUGE_VAL;
            }
            needed = afc_max(needed, 1 / ((dim + 1) * slope));
        }
    }
    return needed;
}

#endif
