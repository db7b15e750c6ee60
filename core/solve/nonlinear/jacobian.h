/* The Jacobian of any equations, by finite differences over a colouring of their stencil. Private
 * to solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_JACOBIAN_H
#define AFC_SOLVE_NONLINEAR_JACOBIAN_H

#include "solve/nonlinear/nonlinear.h"
#include "solve/sparse/csr.h"

typedef struct afc_jacobian {
    afc_csr matrix;  /* -dr/du between the free nodes; a Dirichlet node's row is empty */
    int32_t *colour; /* per node: no row holds two columns of one colour */
    int32_t n_colours;
} afc_jacobian;

/* The pattern and the colours. */
afc_jacobian afc_jacobian_create(const afc_equations *equations);
void afc_jacobian_free(afc_jacobian *jacobian);

/* The values at u, whose residual is r, from differences of size `increment`. */
bool afc_jacobian_evaluate(afc_jacobian *jacobian, const afc_equations *equations, const double *u,
                           const double *r, double increment, afc_error *error);

/* (1 - share) J + share times the equations' matrix, without its negligible entries, and with unit
 * rows at Dirichlet nodes. */
afc_csr afc_jacobian_blend(const afc_jacobian *jacobian, const afc_equations *equations,
                           double share);

#endif
