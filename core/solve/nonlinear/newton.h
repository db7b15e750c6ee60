/* Newton's method, regularised by the low-order matrix. Private to solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_NEWTON_H
#define AFC_SOLVE_NONLINEAR_NEWTON_H

#include "solve/nonlinear/iteration.h"

/* Whether the factors of a Jacobian are likely to fit in memory, and to take minutes at most. */
bool afc_newton_is_affordable(const afc_nonlinear *solver);

/* Iterates until the solve is finished, or the last `patience` steps have not halved the residual.
 */
bool afc_newton_iterate(afc_nonlinear *solver, int32_t patience);

#endif
