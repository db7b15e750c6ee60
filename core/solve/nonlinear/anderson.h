/* Anderson acceleration (Walker and Ni, SIAM J. Numer. Anal. 49, 2011). */
#ifndef AFC_SOLVE_NONLINEAR_ANDERSON_H
#define AFC_SOLVE_NONLINEAR_ANDERSON_H

#include <stdint.h>

enum { AFC_ANDERSON_MAX_DEPTH = 24 };

typedef struct afc_anderson afc_anderson;

/* For vectors of n entries. */
afc_anderson *afc_anderson_create(int32_t n, int32_t depth);
void afc_anderson_free(afc_anderson *anderson);

/* Forgets the history. */
void afc_anderson_restart(afc_anderson *anderson);

/* Given the correction f that the plain iteration would add to u, moves u to the next iterate.
 * `damping` scales f, and may change only at a restart. */
void afc_anderson_step(afc_anderson *anderson, const double *f, double damping, double *u);

#endif
