/* Anderson acceleration on the preconditioner of probe.h, renewed as the iterate moves. Private to
 * solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_PROBED_ANDERSON_H
#define AFC_SOLVE_NONLINEAR_PROBED_ANDERSON_H

#include "solve/nonlinear/fixed_point.h"

bool afc_probing_suits(const afc_nonlinear *solver);

/* Returns early if it stalls, diverges or does not pay. */
bool afc_iterate_probed_anderson(afc_nonlinear *solver, afc_anderson_phase phase);

#endif
