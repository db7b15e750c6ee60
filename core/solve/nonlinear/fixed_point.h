/* Iterations on the low-order matrix. Private to solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_FIXED_POINT_H
#define AFC_SOLVE_NONLINEAR_FIXED_POINT_H

#include "solve/nonlinear/iteration.h"

/* The literature's iteration, until it is finished. */
bool afc_iterate_dynamically_damped(afc_nonlinear *solver);

/* Short plain steps, which drift past a local minimum of the residual. */
bool afc_iterate_drifting(afc_nonlinear *solver);

typedef struct afc_anderson_phase {
    int32_t depth;
    double damping;
    int32_t patience; /* steps without halving the residual before the phase ends */
    int32_t horizon;  /* if positive, it also ends once its rate promises no end in so many steps */
} afc_anderson_phase;

bool afc_iterate_anderson(afc_nonlinear *solver, afc_anderson_phase phase);

#endif
