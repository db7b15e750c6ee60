/* Solves one irreducible block, by an LU or by a multilevel cycle. Private to solve/linear/. */
#ifndef AFC_SOLVE_LINEAR_BLOCK_H
#define AFC_SOLVE_LINEAR_BLOCK_H

#include "solve/linear/linear.h"
#include "solve/sparse/csr.h"

typedef struct afc_block_solver afc_block_solver;

/* May change the matrix, and keeps no pointer to it. `dim` is that of the mesh, and tells what an
 * LU costs. */
afc_block_solver *afc_block_solver_create(afc_csr *matrix, int32_t dim, afc_linear_method method,
                                          afc_error *error);
void afc_block_solver_free(afc_block_solver *solver);

/* `x` is not `rhs`. */
void afc_block_solve(afc_block_solver *solver, const double *rhs, double *x);

#endif
