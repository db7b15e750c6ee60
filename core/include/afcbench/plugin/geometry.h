/* Points and cells, as plugins see them. */
#ifndef AFCBENCH_PLUGIN_GEOMETRY_H
#define AFCBENCH_PLUGIN_GEOMETRY_H

#include <math.h>
#include <stdint.h>

/* A point or a direction. The coordinates beyond the dimension are 0. */
typedef struct afc_vector {
    double x, y, z;
} afc_vector;

/* Bits, so that a set of types is their union. */
typedef enum afc_cell_type {
    AFC_TRIANGLE = 1,
    AFC_QUADRILATERAL = 2,
    AFC_TETRAHEDRON = 4,
    AFC_HEXAHEDRON = 8,
    AFC_LINE = 16,
} afc_cell_type;

/* These two leave out AFC_LINE, which a plugin must name itself. */
enum {
    AFC_SIMPLICES = 1 | 4,
    AFC_ALL_CELLS = 1 | 2 | 4 | 8,
    AFC_MAX_CELL_NODES = 8,
};

/* Cell c has the nodes cell_nodes[cell_start[c] .. cell_start[c + 1]), positively oriented and in
 * the order of Gmsh and VTK. */
typedef struct afc_mesh_view {
    int32_t dim;
    int32_t n_nodes;
    int32_t n_cells;
    uint32_t cell_types; /* the union of the types present */
    const afc_vector *points;
    const int32_t *cell_start;
    const int32_t *cell_nodes;
    const uint8_t *on_boundary; /* per node */
    /* On a periodic mesh partners are one node, with the point of one of them. So take x_j - x_i
     * from afc_edge_vector. The product of duals[k] and periods[l] is 1 if k = l, and else 0. */
    int32_t n_periods;
    afc_vector periods[3], duals[3];
} afc_mesh_view;

/* Row r of a table holds items[start[r] .. start[r + 1]). */
typedef struct afc_table {
    const int32_t *start;
    const int32_t *items;
} afc_table;

static inline afc_vector afc_add(afc_vector a, afc_vector b) {
    const afc_vector sum = {a.x + b.x, a.y + b.y, a.z + b.z};
    return sum;
}

static inline afc_vector afc_sub(afc_vector a, afc_vector b) {
    const afc_vector difference = {a.x - b.x, a.y - b.y, a.z - b.z};
    return difference;
}

static inline afc_vector afc_scale(double factor, afc_vector a) {
    const afc_vector product = {factor * a.x, factor * a.y, factor * a.z};
    return product;
}

static inline afc_vector afc_cross(afc_vector a, afc_vector b) {
    const afc_vector product = {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z,
                                a.x * b.y - a.y * b.x};
    return product;
}

static inline double afc_dot(afc_vector a, afc_vector b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline double afc_length(afc_vector a) { return sqrt(afc_dot(a, a)); }

#endif
