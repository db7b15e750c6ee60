/* Coarsening by aggregation: a coarse unknown is the common value of about four fine ones. */
#ifndef AFC_SOLVE_MULTILEVEL_COARSEN_H
#define AFC_SOLVE_MULTILEVEL_COARSEN_H

#include "solve/sparse/csr.h"

enum { AFC_NO_AGGREGATE = -1 };

/* Whether the diagonal outweighs the rest so far that the smoother solves the row alone. */
bool afc_row_is_dominant(const afc_csr *matrix, int32_t i);

/* Sums the matrix over its aggregates, which keeps an M-matrix one. The result has at most a
 * quarter of the rows, and may have none. Fills `aggregate` per fine row; a dominant row is
 * in none. */
afc_csr afc_coarsen(const afc_csr *fine, int32_t *aggregate);

#endif
