/* Kernels for small dense matrices, which are stored by columns. */
#ifndef AFC_SOLVE_SPARSE_DENSE_H
#define AFC_SOLVE_SPARSE_DENSE_H

#include <stdint.h>

enum { AFC_DENSE_PANEL = 16 }; /* a P of up to so many rows is inverted without the BLAS */

/* For [P U; L S] with p rows in P and b in S, where `left` is [P; L]: turns P into
 * P^-1, U into P^-1 U, and S into S - L P^-1 U. Returns the sign of det P, or 0 if P is
 * singular. `swaps` has room for p entries, and `scratch` for p (b + AFC_DENSE_PANEL). */
int afc_dense_eliminate(int32_t p, int32_t b, double *left, double *u, double *s, int32_t *swaps,
                        double *scratch);

/* y += matrix x */
void afc_dense_add_product(int32_t rows, int32_t columns, const double *matrix, int32_t stride,
                           const double *x, double *y);

#endif
