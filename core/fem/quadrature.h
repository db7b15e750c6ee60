/* Gauss rules on the reference cells: the unit simplices, and [0, 1]^dim. */
#ifndef AFC_FEM_QUADRATURE_H
#define AFC_FEM_QUADRATURE_H

#include "afcbench/plugin/geometry.h"

enum { AFC_MAX_QUADRATURE_DEGREE = 19 };

typedef struct afc_quadrature {
    int32_t count;
    afc_vector *points;
    double *weights; /* positive; they add up to the reference cell's measure */
} afc_quadrature;

/* Exact for that total degree on a simplex, and for that degree in each variable otherwise. */
afc_quadrature afc_quadrature_create(afc_cell_type type, int32_t degree);
/* On [0, 1], in x. */
afc_quadrature afc_quadrature_on_line(int32_t degree);
void afc_quadrature_free(afc_quadrature *rule);

/* Maps [0, 1]^dim onto the unit simplex, with the Jacobian (1 - y) (1 - z)^2. */
afc_vector afc_collapse_onto_simplex(afc_vector p);

/* The relative tolerance of adaptive integrals. It bounds the error of an embedded rule that is far
 * less accurate than the one used. */
static inline double afc_adaptive_tolerance(int32_t dim) { return dim < 3 ? 1e-4 : 2e-3; }

#endif
