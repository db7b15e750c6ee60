/* Solves M x = r in the free rows, with x = 0 at Dirichlet nodes: the form corrections take. */
#ifndef AFC_SOLVE_LINEAR_LINEAR_H
#define AFC_SOLVE_LINEAR_LINEAR_H

#include "fem/system.h"

typedef enum afc_linear_method {
    /* Sweeps where M is triangular; its irreducible blocks get an LU or, if they are large or
     * strongly diagonally dominant, one multigrid cycle. So x is a fixed linear map of r, but is
     * approximate and needs an outer iteration. */
    AFC_LINEAR_FASTEST,
    AFC_LINEAR_EXACT,   /* the same with an LU for every block */
    AFC_LINEAR_UMFPACK, /* one LU of the whole matrix */
} afc_linear_method;

typedef struct afc_linear afc_linear;

/* For M = matrix + B, where `b` is per edge and may be NULL. Keeps no pointer to either. A singular
 * matrix is AFC_SINGULAR. */
afc_linear *afc_linear_create(const afc_system *system, const afc_matrix *matrix, const double *b,
                              afc_linear_method method, afc_error *error);
void afc_linear_free(afc_linear *linear);

/* `x` may be `r`. */
void afc_linear_solve(afc_linear *linear, const double *r, double *x);

#endif
