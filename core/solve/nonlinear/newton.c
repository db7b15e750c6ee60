/* A limiter has kinks, and on a fine mesh every step crosses some. One step length for all nodes
 * would have to be short. So each node gets a damping of its own, a share of the slope that the
 * Jacobian missed there in the last step, and the rest of the mesh takes full Newton steps. */
#include "solve/nonlinear/newton.h"

#include "afcbench/plugin/kernel.h"
#include "base/memory.h"
#include "base/threads.h"
#include "solve/nonlinear/constants.h"
#include "solve/nonlinear/fixed_point.h"
#include "solve/nonlinear/stall.h"

typedef struct newton {
    afc_damped *damped;
    double common;    /* the least damping of any node */
    double *local;    /* per node */
    double *missed;   /* per node: what the linear model missed of g, per unit length of the step */
    double radius;    /* the length of the last step, before it was halved */
    double last_norm; /* the residual before the last step */
    int32_t mending_pause, mending_wait; /* in poor steps: its length, and what is left of it */
} newton;

static void update_local_damping(newton *state, double decay, double mean_step) {
    const afc_damped *damped = state->damped;
    const double *weights = afc_jacobian_row_weights(damped->jacobian);
#pragma omp parallel for num_threads(afc_threads_for(damped->n))
    for (int32_t i = 0; i < damped->n; i++) {
        const double variation =
            weights[i] * afc_jacobian_variation(damped->jacobian, damped->step, i) +
            LEAST_VARIATION * mean_step;
        const double slope = weights[i] * fabs(state->missed[i]) / variation;
        state->local[i] =
            afc_max(decay * state->local[i], afc_min(DAMPING_PER_SLOPE * slope, MAX_LOCAL_DAMPING));
        damped->damping[i] = afc_max(state->local[i], state->common);
    }
}

/* Anderson's steps on the factors at hand, at a tenth of Newton's cost. Ends at the best. */
static bool reuse_factors(afc_damped *damped) {
    afc_nonlinear *solver = damped->solver;
    double *best = damped->start;
    double least = damped->r_norm;
    afc_damped_copy(damped, solver->u, best);
    afc_iteration_restart(solver, ANDERSON_DEPTH);
    for (int32_t k = 0, idle = 0; k < REUSE_STEPS && idle < REUSE_PATIENCE; k++) {
        if (afc_iteration_finished(solver)) {
            break;
        }
        afc_jacobian_solve(damped->jacobian, solver->r, solver->correction);
        if (!afc_iteration_accelerate(solver, 1)) {
            return false;
        }
        damped->r_norm = afc_damped_weighted_norm(damped, solver->r);
        idle = damped->r_norm < LEAST_GAIN * least ? 0 : idle + 1;
        if (damped->r_norm < least) {
            least = damped->r_norm;
            afc_damped_copy(damped, solver->u, best);
        }
    }
    return solver->convergence->converged || damped->r_norm == least ||
           afc_damped_jump(damped, best);
}

/* On a plateau of u a step leaves small extrema, which switch the limiter. Short plain steps level
 * them. Elsewhere they only spoil the next Newton step, so if they gain little they are undone, and
 * pause for twice as long each time. */
static bool mend(newton *state) {
    afc_damped *damped = state->damped;
    afc_nonlinear *solver = damped->solver;
    if (state->mending_wait > 0) {
        state->mending_wait--;
        return true;
    }
    const double before = damped->r_norm;
    afc_damped_copy(damped, solver->u, damped->start);
    if (!afc_iterate_short_steps(solver, MENDING_STEPS)) {
        return false;
    }
    damped->r_norm = afc_damped_weighted_norm(damped, solver->r);
    const bool gains = solver->convergence->converged || damped->r_norm <= LEAST_GAIN * before;
    state->mending_wait = state->mending_pause = gains ? 0 : 2 * state->mending_pause + 1;
    return gains || afc_damped_jump(damped, damped->start);
}

static bool take_step(newton *state) {
    afc_damped *damped = state->damped;
    afc_nonlinear *solver = damped->solver;
    afc_damped_anchor(damped);
    const double before = damped->g_norm;
    if (!afc_damped_linearise(damped)) {
        return false;
    }
    const bool converging = before <= state->last_norm / 2;
    const double shift = damped->sign < 0 && !converging ? afc_damped_pass_fold(damped) : 0;
    const double size = afc_iteration_norm(solver, damped->step);
    double length = fmin(1, STEP_GROWTH * state->radius / size);
    afc_damped_copy(damped, damped->g, state->missed);
    if (!afc_damped_move(damped, length)) {
        return false;
    }
    for (int32_t i = 0; i < damped->n; i++) {
        state->missed[i] = (damped->g[i] - (1 - length) * state->missed[i]) / length;
    }
    state->radius = damped->sign != 0 ? length * size : state->radius;
    state->last_norm = before;
    if (!afc_damped_backtrack(damped, RESIDUAL_GROWTH * before, &length)) {
        return false;
    }
    afc_iteration_accept(solver, damped->plain_norm);

    /* The better the linear model was, the faster the damping falls. */
    const double misfit = damped->g_norm / before;
    if (damped->sign == 0) {
        state->common = MAX_COMMON_DAMPING;
        afc_damped_set_uniform(damped, state->common);
        return true;
    }
    if (shift > 0) {
        state->common = fmin(MAX_COMMON_DAMPING, state->common + shift);
    } else if (length == 1) {
        state->common *= fmax(FASTEST_DECAY, fmin(COMMON_DECAY, misfit));
    }
    update_local_damping(state, fmax(FASTEST_DECAY, fmin(LOCAL_DECAY, misfit)),
                         size / sqrt(damped->n));
    return length == 1 ? reuse_factors(damped) : mend(state);
}

bool afc_iterate_newton(afc_damped *damped, int32_t patience) {
    afc_nonlinear *solver = damped->solver;
    newton state = {
        .damped = damped,
        .common = FIRST_DAMPING,
        .local = afc_node_array(solver->graph),
        .missed = afc_node_array(solver->graph),
        .radius = INFINITY,
        .last_norm = INFINITY,
    };
    afc_damped_set_uniform(damped, state.common);
    afc_stall stall = {.milestone = INFINITY};
    double *best = AFC_COPY(double, solver->u, damped->n);
    double least = afc_damped_weighted_norm(damped, solver->r);
    bool ok = true;
    while (ok && stall.idle < patience && !afc_iteration_finished(solver)) {
        ok = take_step(&state);
        afc_iteration_keep_if_best(solver);
        if (damped->r_norm < least) {
            least = damped->r_norm;
            afc_damped_copy(damped, solver->u, best);
        }
        afc_stall_count(&stall, damped->r_norm);
    }
    ok = ok && (afc_iteration_finished(solver) || damped->r_norm < ASTRAY * least ||
                afc_damped_jump(damped, best));
    afc_free(best);
    afc_free(state.local);
    afc_free(state.missed);
    return ok;
}
