/* The incomplete factorisation (E + L) E^-1 (E + U) of a matrix L + D + U, with the diagonal E
 * chosen so that the product has the diagonal D. It costs what symmetric Gauss-Seidel does, and is
 * exact for a triangular or tridiagonal matrix. */
#ifndef AFC_SOLVE_MULTILEVEL_SMOOTHER_H
#define AFC_SOLVE_MULTILEVEL_SMOOTHER_H

#include "solve/sparse/csr.h"

typedef struct afc_smoother {
    afc_csr lower; /* L and U, without a diagonal */
    afc_csr upper;
    double *diagonal;
    double *inverse_pivot; /* E^-1 */
    double *halfway;       /* the last step's change after its forward half */
    double *change;        /* and after both */
} afc_smoother;

/* Keeps no pointer to the matrix. */
afc_smoother afc_smoother_create(const afc_csr *matrix);
void afc_smoother_free(afc_smoother *smoother);

/* One step from x = 0. `residual` may be NULL. */
void afc_smoother_start(afc_smoother *smoother, const double *rhs, double *x, double *residual);

/* One step from the given x. */
void afc_smoother_improve(afc_smoother *smoother, const double *rhs, double *x, double *residual);

#endif
