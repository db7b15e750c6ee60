/* What follows when Anderson's iteration stalls. Private to solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_RESCUE_H
#define AFC_SOLVE_NONLINEAR_RESCUE_H

#include "solve/nonlinear/iteration.h"

/* Goes on until the solve is finished. `patience` is that of the phase that stalled. */
bool afc_rescue(afc_nonlinear *solver, int32_t patience);

#endif
