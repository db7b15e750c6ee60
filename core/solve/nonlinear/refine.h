/* A small residual does not make a nearly singular problem's solution accurate. Private to
 * solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_REFINE_H
#define AFC_SOLVE_NONLINEAR_REFINE_H

#include "solve/nonlinear/damped.h"

/* For an iterate whose residual meets the default rule: goes on until its correction is small too,
 * or withdraws `converged`. `damped` is NULL unless the solve has taken a Jacobian. */
bool afc_refine(afc_nonlinear *solver, afc_damped *damped);

#endif
