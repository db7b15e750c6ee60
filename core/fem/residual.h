#ifndef AFC_FEM_RESIDUAL_H
#define AFC_FEM_RESIDUAL_H

#include "fem/system.h"

/* r = load - (M + B) u in the free rows, and 0 in the others. `b` is per edge. Threaded, with the
 * same result for any number of threads. */
void afc_residual(const afc_system *system, const afc_matrix *matrix, const double *b,
                  const double *load, const double *u, double *r);

#endif
