#include "fem/element.h"

#include "field/basis.h"

afc_shape afc_shape_at(afc_cell_type type, afc_vector reference) {
    const afc_lagrange basis = afc_linear_basis((int)type);
    afc_shape shape = {.count = basis.n_nodes};
    afc_vector gradient[AFC_MAX_CELL_NODES];
    afc_lagrange_at(&basis, reference, shape.value, gradient);
    for (int32_t k = 0; k < shape.count; k++) {
        shape.gradients.x[k] = gradient[k].x;
        shape.gradients.y[k] = gradient[k].y;
        shape.gradients.z[k] = gradient[k].z;
    }
    return shape;
}

void afc_basis_at(const afc_mesh *mesh, int32_t cell, afc_vector reference, afc_basis *basis) {
    const afc_shape shape = afc_shape_at(afc_cell_type_of(mesh, cell), reference);
    afc_vertices vertices = {0};
    afc_vertices_load(mesh, cell, &vertices);
    afc_gradients gradients;
    basis->jacobian = afc_vertices_gradients(&vertices, &shape, &gradients);
    basis->x = afc_vertices_point(&vertices, &shape);
    for (int32_t k = 0; k < shape.count; k++) {
        basis->value[k] = shape.value[k];
        basis->gradient[k] = afc_gradient_of(&gradients, k);
    }
}
