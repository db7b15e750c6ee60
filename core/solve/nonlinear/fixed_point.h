/* Iterations on the low-order matrix. Private to solve/nonlinear/. */
#ifndef AFC_SOLVE_NONLINEAR_FIXED_POINT_H
#define AFC_SOLVE_NONLINEAR_FIXED_POINT_H

#include "solve/nonlinear/iteration.h"

/* The literature's iteration, until it is finished. */
bool afc_iterate_dynamically_damped(afc_nonlinear *solver);

/* Plain steps with a small damping. */
bool afc_iterate_short_steps(afc_nonlinear *solver, int32_t steps);

typedef struct afc_anderson_phase {
    int32_t depth;
    double damping;
    int32_t patience; /* steps without halving the residual before the phase ends */
    /* It also ends once its rate promises no end within as many steps as the next method would
     * cost: so many, and so many more per decade that is left. 0 for no such end. */
    int32_t cost, cost_per_decade;
} afc_anderson_phase;

/* Whether going on is cheaper, if the last `steps` have lowered the residual from `before`. */
bool afc_phase_pays(afc_anderson_phase phase, const afc_convergence *now, double before,
                    int32_t steps);

bool afc_iterate_anderson(afc_nonlinear *solver, afc_anderson_phase phase);

#endif
