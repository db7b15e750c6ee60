/* A multifrontal LU in the order of a nested dissection, for a matrix that is factored many times.
 * It keeps the dissection and its memory, and skips the entries that are 0 this time. It pivots
 * only within a front, so it is for steps whose result is checked. */
#ifndef AFC_SOLVE_SPARSE_FRONTAL_H
#define AFC_SOLVE_SPARSE_FRONTAL_H

#include "solve/sparse/csr.h"
#include "solve/sparse/dissection.h"

enum { AFC_FRONTAL_THREADS = 4 }; /* that work at once, at the most */

typedef struct afc_frontal afc_frontal;

/* Borrows the matrix, whose pattern is symmetric and stays, and takes over the dissection. The
 * unknown of an empty row is 0. */
afc_frontal *afc_frontal_create(const afc_csr *transposed, afc_dissection dissection);
void afc_frontal_free(afc_frontal *lu);

/* Factors the matrix as it is now. Returns the sign of its determinant, or 0 if a front is
 * singular; there are no factors then. */
int afc_frontal_factor(afc_frontal *lu);

/* Solves the system whose columns are the rows of `transposed`. `x` may be `rhs`. */
void afc_frontal_solve(afc_frontal *lu, const double *rhs, double *x);

#endif
