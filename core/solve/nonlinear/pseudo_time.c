/* A steep limiter is nearly a switch, and its solutions lie on narrow ramps that a Newton step
 * jumps across. The flow du/dt slides along them, and short time steps follow it. */
#include "solve/nonlinear/newton.h"

#include "solve/nonlinear/constants.h"
#include "solve/nonlinear/stall.h"

#include <math.h>

bool afc_iterate_pseudo_time(afc_damped *damped, int32_t patience) {
    afc_nonlinear *solver = damped->solver;
    double inverse_step = FIRST_INVERSE_STEP;
    afc_stall stall = {.milestone = INFINITY};
    while (stall.idle < patience && !afc_iteration_finished(solver)) {
        int32_t steps = 0;
        if (!afc_damped_solve(damped, inverse_step, INNER_REDUCTION, &steps)) {
            return false;
        }
        if (steps == 0) {
            inverse_step *= SHRINKAGE;
        } else if (steps <= FEW_INNER_STEPS) {
            inverse_step /= steps == 1 ? GROWTH_AFTER_ONE : GROWTH_AFTER_FEW;
        }
        afc_iteration_keep_if_best(solver);
        stall.idle += (steps > 0 ? steps : MAX_INNER_STEPS) - 1;
        afc_stall_count(&stall, damped->r_norm);
    }
    return true;
}
