/* The P1 and Q1 basis functions of a cell. */
#ifndef AFC_FEM_ELEMENT_H
#define AFC_FEM_ELEMENT_H

#include "mesh/mesh.h"

/* The basis at one point of a cell. */
typedef struct afc_basis {
    afc_vector x;
    double jacobian; /* the determinant of the map from the reference cell */
    double value[AFC_MAX_CELL_NODES];
    afc_vector gradient[AFC_MAX_CELL_NODES];
} afc_basis;

/* `reference` is a point of the reference cell of fem/quadrature.h. */
void afc_basis_at(const afc_mesh *mesh, int32_t cell, afc_vector reference, afc_basis *basis);

/* The values alone, which need no geometry. Returns their number. */
int32_t afc_basis_values(afc_cell_type type, afc_vector reference,
                         double value[AFC_MAX_CELL_NODES]);

#endif
