#include "fem/cell_box.h"

#include <float.h>

/* Inside every reference cell, and on none of its lines of symmetry. */
static const afc_vector INSIDE = {0.31, 0.23, 0.19};

afc_cell_box_map afc_cell_box_map_of(const afc_mesh *mesh, const double *u, int32_t cell) {
    const int32_t *nodes = afc_cell_nodes(mesh, cell);
    const afc_cell_type type = afc_cell_type_of(mesh, cell);
    afc_cell_box_map map = {.mesh = mesh, .u = u, .cell = cell, .simplex = afc_are_simplices(type)};
    afc_basis_at(
        mesh, cell,
        (afc_vector){INSIDE.x, mesh->dim > 1 ? INSIDE.y : 0, mesh->dim == 3 ? INSIDE.z : 0},
        &map.basis);
    map.gradient = afc_cell_gradient(mesh, cell, &map.basis, u);
    double reciprocal_height = 0;
    for (int32_t k = 0; k < afc_cell_size(mesh, cell); k++) {
        map.resolution =
            fmax(map.resolution, 16 * DBL_EPSILON * afc_length(mesh->points[nodes[k]]));
        reciprocal_height = fmax(reciprocal_height, afc_length(map.basis.gradient[k]));
        map.node[k % 4] = nodes[k];
    }
    map.inset = fmin(0.5, map.resolution * reciprocal_height);
    return map;
}

void afc_cell_box_orient(afc_cell_box_map *map, const double *steepness) {
    const int32_t count = map->simplex ? map->mesh->dim + 1 : 0;
    for (int32_t k = 0; k < count; k++) {
        int32_t rank = 0;
        for (int32_t other = 0; other < count; other++) {
            rank += other < k ? steepness[other] >= steepness[k] : steepness[other] > steepness[k];
        }
        map->node[rank] = afc_cell_nodes(map->mesh, map->cell)[k];
    }
}

static afc_vector move_inside(const afc_cell_box_map *map, afc_vector x) {
    return afc_add(x, afc_scale(map->inset, afc_sub(map->basis.x, x)));
}

static afc_box_point in_simplex(const afc_cell_box_map *map, const double at[3]) {
    const afc_vector reference = afc_collapse_onto_simplex((afc_vector){at[0], at[1], at[2]});
    const double share[3] = {reference.x, reference.y, reference.z};
    const afc_vector origin = map->mesh->points[map->node[0]];
    afc_vector offset = {0};
    const int32_t dim = map->mesh->dim < 3 ? map->mesh->dim : 3;
    for (int32_t k = 0; k < dim; k++) {
        const afc_vector edge = afc_sub(map->mesh->points[map->node[k + 1]], origin);
        offset = afc_add(offset, afc_scale(share[k], edge));
    }
    return (afc_box_point){
        .x = move_inside(map, afc_add(origin, offset)),
        .jacobian = map->basis.jacobian * (1 - at[1]) * (1 - at[2]) * (1 - at[2]),
        .value = map->u[map->node[0]] + afc_dot(map->gradient, offset),
        .gradient = map->gradient,
    };
}

afc_box_point afc_cell_box_at(const afc_cell_box_map *map, const double at[3]) {
    if (map->simplex) {
        return in_simplex(map, at);
    }
    afc_basis basis;
    afc_basis_at(map->mesh, map->cell, (afc_vector){at[0], at[1], at[2]}, &basis);
    afc_box_point point = {.x = move_inside(map, basis.x),
                           .jacobian = basis.jacobian,
                           .gradient = afc_cell_gradient(map->mesh, map->cell, &basis, map->u)};
    for (int32_t k = 0; k < afc_cell_size(map->mesh, map->cell); k++) {
        point.value += basis.value[k] * map->u[afc_cell_nodes(map->mesh, map->cell)[k]];
    }
    return point;
}

afc_vector afc_cell_box_corner(const afc_cell_box_map *map, int32_t k) {
    return move_inside(map, map->mesh->points[afc_cell_nodes(map->mesh, map->cell)[k]]);
}
