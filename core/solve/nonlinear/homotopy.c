/* The flow du/dt can cycle around a solution that repels it. But for a fixed anchor the solutions
 * of the damped equations form a path, from the anchor at an infinite damping to a solution at none
 * (Chow, Mallet-Paret and Yorke, Math. Comp. 32, 1978). It has folds and corners. The sign of the
 * determinant tells on both sides of either whether the damping falls or rises along it. */
#include "solve/nonlinear/newton.h"

#include "base/memory.h"
#include "solve/nonlinear/constants.h"
#include "solve/nonlinear/stall.h"

#include <math.h>

typedef struct path {
    afc_damped *damped;
    double damping;
    double arc;        /* the length of the next step */
    double *tangent;   /* -du / dlog(damping) */
    double *corrector; /* the change of u in the shortest way back to the path */
} path;

/* One factorisation serves for a step along the path and one back to it. */
static bool advance(path *state) {
    afc_damped *damped = state->damped;
    afc_nonlinear *solver = damped->solver;
    afc_iteration_move(solver, solver->r, -1, damped->g, state->tangent);
    const double width = fmax(PATH_WIDTH * afc_damped_weighted_norm(damped, state->tangent),
                              PATH_DRIFT * damped->g_norm);
    if (!afc_damped_linearise(damped)) {
        return false;
    }
    if (damped->sign == 0) {
        state->arc = 0;
        return afc_damped_jump(damped, damped->start);
    }
    afc_jacobian_solve(damped->jacobian, state->tangent, state->tangent);
    afc_iteration_move(solver, solver->u, -1, damped->anchor, state->corrector);
    const double unit = afc_iteration_norm(solver, state->corrector);
    const double speed = hypot(afc_iteration_norm(solver, state->tangent) / unit, 1);
    const double log_corrector =
        afc_damped_dot(damped, damped->step, state->tangent) / (unit * speed) / (unit * speed);
    afc_iteration_move(solver, damped->step, -log_corrector, state->tangent, state->corrector);
    const double distance =
        hypot(afc_iteration_norm(solver, state->corrector) / unit, log_corrector);
    if (!isfinite(distance * speed)) {
        state->arc = 0;
        return afc_damped_jump(damped, damped->start);
    }

    const double before = state->damping;
    int32_t halvings = 0;
    for (;; halvings++, state->arc /= 2) {
        const double back = fmin(1, state->arc / distance);
        const double along = damped->sign * state->arc / speed;
        for (int32_t i = 0; i < damped->n; i++) {
            damped->step[i] = back * state->corrector[i] + along * state->tangent[i];
        }
        state->damping = before * exp(back * log_corrector - along);
        afc_damped_set_uniform(damped, state->damping);
        if (!afc_damped_move(damped, 1)) {
            return false;
        }
        if (damped->g_norm < width || halvings == MAX_PATH_HALVINGS) {
            break;
        }
    }
    state->arc = fmax(LEAST_ARC, fmin(LARGEST_ARC, state->arc * (halvings == 0 ? ARC_GROWTH : 1)));
    afc_iteration_accept(solver, damped->plain_norm);
    afc_iteration_keep_if_best(solver);
    return true;
}

/* Follows the path that is anchored at u, and leaves the damping at which to start the next. */
static bool follow(path *state) {
    afc_damped *damped = state->damped;
    const double goal = PATH_GOAL * afc_damped_weighted_norm(damped, damped->solver->r);
    int32_t steps = 0;
    if (!afc_damped_solve(damped, state->damping, PATH_WIDTH, &steps)) {
        return false;
    }
    if (steps == 0) {
        state->damping *= SHRINKAGE;
        return true;
    }
    state->arc = FIRST_ARC;
    for (int32_t k = 0; k < MAX_PATH_STEPS && state->arc > 0; k++) {
        if (afc_iteration_finished(damped->solver)) {
            return true;
        }
        if (!advance(state)) {
            return false;
        }
        if (damped->r_norm < goal) {
            return true;
        }
    }
    state->damping = fmax(state->damping, FIRST_PATH_DAMPING);
    return true;
}

bool afc_iterate_homotopy(afc_damped *damped, int32_t patience) {
    afc_nonlinear *solver = damped->solver;
    path state = {damped, FIRST_PATH_DAMPING, .tangent = afc_node_array(solver->graph),
                  .corrector = afc_node_array(solver->graph)};
    afc_stall stall = {.milestone = afc_damped_weighted_norm(damped, solver->r)};
    bool ok = true;
    while (ok && stall.idle < patience && !afc_iteration_finished(solver)) {
        stall.idle -= solver->convergence->newton_steps;
        ok = follow(&state);
        stall.idle += solver->convergence->newton_steps;
        afc_stall_count(&stall, damped->r_norm);
    }
    afc_free(state.tangent);
    afc_free(state.corrector);
    return ok;
}
