/* Integrals of a nodal scalar from a file, as the linear or quadratic function that it stands for.
 * Quadratic cells are curved as their nodes say. */
#ifndef AFC_FEM_PIECEWISE_H
#define AFC_FEM_PIECEWISE_H

#include "fem/norms.h"
#include "mesh/data.h"

/* Per node: the integral of its basis function. The caller frees it. */
double *afc_piecewise_masses(const afc_mesh_data *u);

/* Sets the `l2` and `h1` of u - v over the cells of u, as far as v covers them. `v` may be NULL. */
void afc_piecewise_norms(const afc_mesh_data *u, const afc_mesh_data *v, afc_norms *norms);

/* Takes the errors of the linear function on the split cells, from afc_measure_errors, and makes
 * `l2`, `h1`, `energy` and `h` those of the quadratic one. */
bool afc_quadratic_errors(const afc_mesh_data *u, const afc_problem *problem, double time,
                          afc_errors *errors, afc_error *error);

#endif
