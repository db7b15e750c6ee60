/* An approximate inverse whose time and memory grow linearly, for blocks too large for an LU. */
#ifndef AFC_SOLVE_MULTILEVEL_MULTILEVEL_H
#define AFC_SOLVE_MULTILEVEL_MULTILEVEL_H

#include "solve/sparse/csr.h"

typedef struct afc_multilevel afc_multilevel;

/* Keeps no pointer to the matrix. Made for M-matrices and those near them. Fails if the coarsest
 * matrix is singular. */
afc_multilevel *afc_multilevel_create(const afc_csr *matrix, afc_error *error);
void afc_multilevel_free(afc_multilevel *multilevel);

/* One cycle from x = 0: a fixed linear map of `rhs`, which is not `x`. */
void afc_multilevel_apply(afc_multilevel *multilevel, const double *rhs, double *x);

#endif
