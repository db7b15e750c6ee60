/* Newton's method, with a Jacobian from finite differences. Private to solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_NEWTON_H
#define AFC_SOLVE_NONLINEAR_NEWTON_H

#include "solve/nonlinear/iteration.h"

/* Whether its time and memory are in proportion, in that round of a rescue. */
bool afc_newton_is_worth_trying(const afc_nonlinear *solver, int32_t round);

/* Steps until the solve is finished or stalls. Rounds differ in how they step. */
bool afc_newton_iterate(afc_nonlinear *solver, int32_t round);

#endif
