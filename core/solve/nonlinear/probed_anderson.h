/* Anderson acceleration on the preconditioner of probe.h, renewed as the iterate moves. Private to
 * solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_PROBED_ANDERSON_H
#define AFC_SOLVE_NONLINEAR_PROBED_ANDERSON_H

#include "solve/nonlinear/fixed_point.h"

/* Returns at once if the equations do not suit it, and early if it stalls or diverges. */
bool afc_iterate_probed_anderson(afc_nonlinear *solver, afc_anderson_phase phase);

#endif
