/* Sparse LU factorisation, by SuiteSparse. */
#ifndef AFC_SOLVE_SPARSE_LU_H
#define AFC_SOLVE_SPARSE_LU_H

#include "solve/sparse/csr.h"

typedef enum afc_lu_library {
    AFC_LU_BY_SIZE, /* KLU has the faster solve and the lower overhead, UMFPACK the faster LU */
    AFC_LU_UMFPACK,
} afc_lu_library;

typedef struct afc_lu afc_lu;

/* Keeps no pointer to the matrix. A singular matrix is AFC_SINGULAR. */
afc_lu *afc_lu_create(const afc_csr *matrix, afc_lu_library library, afc_error *error);
void afc_lu_free(afc_lu *lu);

/* `x` is not `rhs`. */
void afc_lu_solve(afc_lu *lu, const double *rhs, double *x);

#endif
