/* The P1 and Q1 basis functions of a cell. */
#ifndef AFC_FEM_ELEMENT_H
#define AFC_FEM_ELEMENT_H

#include "mesh/mesh.h"

/* A gradient per node, stored by axis so that loops over the nodes become vector instructions. */
typedef struct afc_gradients {
    double x[AFC_MAX_CELL_NODES], y[AFC_MAX_CELL_NODES], z[AFC_MAX_CELL_NODES];
} afc_gradients;

static inline afc_vector afc_gradient_of(const afc_gradients *gradients, int32_t k) {
    return (afc_vector){gradients->x[k], gradients->y[k], gradients->z[k]};
}

/* The basis at one point of the reference cell. Entries beyond `count` are 0. */
typedef struct afc_shape {
    int32_t count;
    double value[AFC_MAX_CELL_NODES];
    afc_gradients gradients;
} afc_shape;

afc_shape afc_shape_at(afc_cell_type type, afc_vector reference);

/* A cell's corners. Offsets from the first keep the digits of a small cell far from the origin. */
typedef struct afc_vertices {
    int32_t dim, count;
    afc_vector origin;
    double offset[AFC_MAX_CELL_NODES][4]; /* the fourth is 0, and fills a register */
} afc_vertices;

static inline void afc_vertices_load(const afc_mesh *mesh, int32_t cell, afc_vertices *vertices) {
    mesh = afc_open_mesh(mesh);
    const int32_t *nodes = afc_cell_nodes(mesh, cell);
    vertices->dim = mesh->dim;
    vertices->count = afc_cell_size(mesh, cell);
    vertices->origin = mesh->points[nodes[0]];
    for (int32_t k = 1; k < vertices->count; k++) {
        const afc_vector offset = afc_sub(mesh->points[nodes[k]], vertices->origin);
        double *own = vertices->offset[k];
        own[0] = offset.x, own[1] = offset.y, own[2] = offset.z, own[3] = 0;
    }
}

/* The sum of the offsets with these weights, one for each corner. */
static inline afc_vector afc_vertices_sum(const afc_vertices *vertices, const double *weights) {
    double sum[4] = {0};
    for (int32_t k = 1; k < vertices->count; k++) {
#pragma omp simd
        for (int axis = 0; axis < 4; axis++) {
            sum[axis] += weights[k] * vertices->offset[k][axis];
        }
    }
    return (afc_vector){sum[0], sum[1], sum[2]};
}

static inline afc_vector afc_vertices_point(const afc_vertices *vertices, const afc_shape *shape) {
    return afc_add(vertices->origin, afc_vertices_sum(vertices, shape->value));
}

/* Fills the columns of the Jacobian matrix at the shape's point, and returns its determinant. */
static inline double afc_vertices_jacobian(const afc_vertices *vertices, const afc_shape *shape,
                                           afc_vector along[3]) {
    const afc_gradients *g = &shape->gradients;
    along[0] = afc_vertices_sum(vertices, g->x);
    along[1] = vertices->dim < 2 ? (afc_vector){0, 1, 0} : afc_vertices_sum(vertices, g->y);
    along[2] = vertices->dim < 3 ? (afc_vector){0, 0, 1} : afc_vertices_sum(vertices, g->z);
    return afc_dot(along[0], afc_cross(along[1], along[2]));
}

/* Fills the gradients of the basis at the shape's point, and returns the determinant there. */
static inline double afc_vertices_gradients(const afc_vertices *vertices, const afc_shape *shape,
                                            afc_gradients *restrict gradients) {
    afc_vector along[3];
    const double jacobian = afc_vertices_jacobian(vertices, shape, along), inverse = 1 / jacobian;
    const afc_vector a = afc_scale(inverse, afc_cross(along[1], along[2]));
    const afc_vector b = afc_scale(inverse, afc_cross(along[2], along[0]));
    const afc_vector c = afc_scale(inverse, afc_cross(along[0], along[1]));
    const afc_gradients *g = &shape->gradients;
#pragma omp simd
    for (int32_t k = 0; k < AFC_MAX_CELL_NODES; k++) {
        gradients->x[k] = g->x[k] * a.x + g->y[k] * b.x + g->z[k] * c.x;
        gradients->y[k] = g->x[k] * a.y + g->y[k] * b.y + g->z[k] * c.y;
        gradients->z[k] = g->x[k] * a.z + g->y[k] * b.z + g->z[k] * c.z;
    }
    return jacobian;
}

/* The basis at one point of a cell. */
typedef struct afc_basis {
    afc_vector x;
    double jacobian; /* the determinant of the map from the reference cell */
    double value[AFC_MAX_CELL_NODES];
    afc_vector gradient[AFC_MAX_CELL_NODES];
} afc_basis;

/* `reference` is a point of the reference cell of integral/quadrature.h. */
void afc_basis_at(const afc_mesh *mesh, int32_t cell, afc_vector reference, afc_basis *basis);

#endif
