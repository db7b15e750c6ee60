#include "fem/element.h"

#include "mesh/cell.h"

/* The reference corners of a hexahedron; the first four are those of a quadrilateral. */
static const afc_vector box_corners[AFC_MAX_CELL_NODES] = {
    {0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}, {1, 1, 1}, {0, 1, 1},
};

static afc_shape simplex_shape(int32_t dim, afc_vector p) {
    const double y = dim > 1 ? 1 : 0;
    const double z = dim > 2 ? 1 : 0;
    return (afc_shape){
        .count = dim + 1,
        .value = {1 - p.x - y * p.y - z * p.z, p.x, y * p.y, z * p.z},
        .gradient = {{-1, -y, -z}, {1, 0, 0}, {0, y, 0}, {0, 0, z}},
    };
}

static afc_shape box_shape(bool solid, afc_vector p) {
    afc_shape shape = {.count = solid ? 8 : 4};
    for (int32_t k = 0; k < shape.count; k++) {
        const afc_vector corner = box_corners[k];
        const afc_vector slope = {2 * corner.x - 1, 2 * corner.y - 1, solid ? 2 * corner.z - 1 : 0};
        const afc_vector factor = {1 - corner.x + slope.x * p.x, 1 - corner.y + slope.y * p.y,
                                   1 - corner.z + slope.z * p.z};
        shape.value[k] = factor.x * factor.y * factor.z;
        shape.gradient[k] =
            (afc_vector){slope.x * factor.y * factor.z, factor.x * slope.y * factor.z,
                         factor.x * factor.y * slope.z};
    }
    return shape;
}

afc_shape afc_shape_at(afc_cell_type type, afc_vector reference) {
    const int32_t dim = afc_cell_shapes[type].dim;
    return afc_are_simplices(type) ? simplex_shape(dim, reference) : box_shape(dim == 3, reference);
}

int32_t afc_basis_values(afc_cell_type type, afc_vector reference,
                         double value[AFC_MAX_CELL_NODES]) {
    const afc_shape shape = afc_shape_at(type, reference);
    for (int32_t k = 0; k < shape.count; k++) {
        value[k] = shape.value[k];
    }
    return shape.count;
}

/* The point, the columns of the Jacobian matrix there, and its determinant. */
static inline double map_of(const afc_mesh *mesh, int32_t cell, const afc_shape *shape,
                            afc_vector *x, afc_vector along[3]) {
    mesh = afc_open_mesh(mesh);
    /* Offsets from the first corner keep the digits of a small cell far from the origin. */
    const int32_t *nodes = afc_cell_nodes(mesh, cell);
    const afc_vector origin = mesh->points[nodes[0]];
    afc_vector position = {0};
    along[0] = (afc_vector){0};
    along[1] = (afc_vector){0, mesh->dim < 2 ? 1 : 0, 0};
    along[2] = (afc_vector){0, 0, mesh->dim < 3 ? 1 : 0};
    for (int32_t k = 1; k < shape->count; k++) {
        const afc_vector offset = afc_sub(mesh->points[nodes[k]], origin);
        position = afc_add(position, afc_scale(shape->value[k], offset));
        along[0] = afc_add(along[0], afc_scale(shape->gradient[k].x, offset));
        along[1] = afc_add(along[1], afc_scale(shape->gradient[k].y, offset));
        along[2] = afc_add(along[2], afc_scale(shape->gradient[k].z, offset));
    }
    *x = afc_add(origin, position);
    return afc_dot(along[0], afc_cross(along[1], along[2]));
}

double afc_map_from_shape(const afc_mesh *mesh, int32_t cell, const afc_shape *shape,
                          afc_vector *x) {
    afc_vector along[3];
    return map_of(mesh, cell, shape, x, along);
}

void afc_basis_from_shape(const afc_mesh *mesh, int32_t cell, const afc_shape *shape,
                          afc_basis *basis) {
    afc_vector along[3];
    basis->jacobian = map_of(mesh, cell, shape, &basis->x, along);
    const double inverse = 1 / basis->jacobian;
    const afc_vector dual_x = afc_scale(inverse, afc_cross(along[1], along[2]));
    const afc_vector dual_y = afc_scale(inverse, afc_cross(along[2], along[0]));
    const afc_vector dual_z = afc_scale(inverse, afc_cross(along[0], along[1]));
    for (int32_t k = 0; k < shape->count; k++) {
        const afc_vector g = shape->gradient[k];
        basis->value[k] = shape->value[k];
        basis->gradient[k] = afc_add(afc_add(afc_scale(g.x, dual_x), afc_scale(g.y, dual_y)),
                                     afc_scale(g.z, dual_z));
    }
}

void afc_basis_at(const afc_mesh *mesh, int32_t cell, afc_vector reference, afc_basis *basis) {
    const afc_shape shape = afc_shape_at(afc_cell_type_of(mesh, cell), reference);
    afc_basis_from_shape(mesh, cell, &shape, basis);
}

afc_vector afc_cell_gradient(const afc_mesh *mesh, int32_t cell, const afc_basis *basis,
                             const double *u) {
    const int32_t *nodes = afc_cell_nodes(mesh, cell);
    afc_vector gradient = {0};
    for (int32_t k = 1; k < afc_cell_size(mesh, cell); k++) {
        gradient = afc_add(gradient, afc_scale(u[nodes[k]] - u[nodes[0]], basis->gradient[k]));
    }
    return gradient;
}
