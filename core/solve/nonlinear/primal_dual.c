/* A steep limiter's solutions lie on narrow ramps, and a step in u alone lands beside them, where
 * the Jacobian knows nothing of them. A factor that is an unknown stays on its ramp while u is
 * near. Chan, Golub and Mulet (SIAM J. Sci. Comput. 20, 1999) treat total variation in this way. */
#include "solve/nonlinear/newton.h"

#include "afcbench/plugin/kernel.h"
#include "base/memory.h"
#include "base/threads.h"
#include "solve/nonlinear/constants.h"
#include "solve/nonlinear/factors.h"
#include "solve/nonlinear/stall.h"

typedef struct primal_dual {
    afc_damped *damped;
    afc_factor_model *model;
    afc_factors now, next;
    double *change;      /* of the factors, in a full step */
    double *local;       /* per factor: its own damping */
    double *damping;     /* per factor: that and the common one */
    const double *scale; /* per node: of its factors' equations */
    double norm;         /* of both equations' residuals, now */
    double rounding;     /* of the limiter's corners, as a weighted residual */
    double common;       /* the least damping of a factor */
    double radius;       /* the length of the last step, before it was halved */
} primal_dual;

/* The root mean square of the weighted rows. */
static double norm_of(const primal_dual *state, const afc_factors *factors) {
    afc_damped *damped = state->damped;
    const double *weights = afc_jacobian_row_weights(damped->jacobian);
    double *rows = damped->work;
#pragma omp parallel for num_threads(afc_threads_for(damped->n))
    for (int32_t i = 0; i < damped->n; i++) {
        const double defects = fabs(factors->defect[2 * i]) + fabs(factors->defect[2 * i + 1]);
        rows[i] =
            weights[i] * (fabs(factors->residual[i]) + DEFECT_WEIGHT * state->scale[i] * defects);
    }
    return afc_iteration_norm(damped->solver, rows) / sqrt(damped->n);
}

static void round_corners(primal_dual *state, double rounding) {
    state->rounding = rounding;
    state->scale = afc_factors_round(state->model, &state->now, rounding);
    afc_factors_evaluate(state->model, state->damped->solver->u, &state->now);
    state->norm = norm_of(state, &state->now);
}

/* Returns the norm there. */
static double move(primal_dual *state, double length) {
    afc_damped *damped = state->damped;
    afc_iteration_move(damped->solver, damped->start, length, damped->step, damped->solver->u);
    for (int32_t k = 0; k < 2 * damped->n; k++) {
        state->next.r[k] = afc_max(0, afc_min(state->now.r[k] + length * state->change[k], 1));
    }
    afc_factors_evaluate(state->model, damped->solver->u, &state->next);
    return norm_of(state, &state->next);
}

/* A factor is damped by a share of the slope at which its defect has grown in the step. */
static void update_local_damping(primal_dual *state) {
    const afc_factors *now = &state->now, *next = &state->next;
    const double *weights = afc_jacobian_row_weights(state->damped->jacobian);
    const int32_t count = 2 * state->damped->n;
    double squares = 0;
    int32_t n_moving = 1;
    for (int32_t k = 0; k < count; k++) {
        const double moved = weights[k / 2] * state->scale[k / 2] * (next->r[k] - now->r[k]);
        squares += moved * moved;
        n_moving += state->change[k] != 0;
    }
    const double mean_move = LEAST_FACTOR_MOVE * sqrt(squares / n_moving) + DBL_MIN;
    for (int32_t k = 0; k < count; k++) {
        const double range = weights[k / 2] * state->scale[k / 2];
        const double growth = range * (fabs(next->defect[k]) - fabs(now->defect[k]));
        const double slope = growth / (range * fabs(next->r[k] - now->r[k]) + mean_move);
        state->local[k] = afc_max(FACTOR_DECAY * state->local[k],
                                  afc_min(FACTOR_DAMPING_PER_SLOPE * slope, MAX_LOCAL_DAMPING));
    }
}

static bool find_step(primal_dual *state) {
    afc_damped *damped = state->damped;
    for (int32_t k = 0; k < 2 * damped->n; k++) {
        state->damping[k] = state->common + state->local[k];
    }
    afc_damped_set_uniform(damped, VALUE_DAMPING * state->common);
    if (!afc_factors_linearise(state->model, &state->now, state->damping)) {
        return false;
    }
    afc_damped_find_step(damped);
    if (damped->sign < 0 && damped->solver->convergence->newton_steps % FOLD_PERIOD < FOLD_TURNS) {
        afc_damped_pass_fold(damped);
    }
    afc_factors_follow(state->model, state->change);
    return true;
}

static bool take_step(primal_dual *state) {
    afc_damped *damped = state->damped;
    afc_nonlinear *solver = damped->solver;
    if (!find_step(state)) {
        return false;
    }
    const double size = afc_iteration_norm(solver, damped->step);
    const double tried = fmin(1, PRIMAL_DUAL_STEP_GROWTH * state->radius / size);
    double length = tried;
    double norm = move(state, length);
    update_local_damping(state);
    while (norm >= PRIMAL_DUAL_NORM_GROWTH * state->norm && length > LEAST_LENGTH) {
        norm = move(state, length /= 2);
    }
    if (damped->sign != 0) {
        state->radius = tried * size;
    }
    const bool poor = damped->sign == 0 || length < POOR_LENGTH;
    state->common *= poor ? CAUTION_GROWTH : length < tried ? 1 : CAUTION_DECAY;
    state->common = fmin(MAX_FACTOR_DAMPING, state->common);
    state->norm = norm;
    const afc_factors reached = state->next;
    state->next = state->now;
    state->now = reached;
    if (!afc_iteration_residual(solver, solver->u, &damped->plain_norm)) {
        return false;
    }
    damped->r_norm = afc_damped_weighted_norm(damped, solver->r);
    afc_iteration_accept(solver, damped->plain_norm);
    afc_iteration_keep_if_best(solver);
    return true;
}

/* The rounding waits until the equations are solved to a share of it. */
static double next_rounding(const primal_dual *state) {
    const double misfit = state->norm / (SOLVED_SHARE * state->rounding);
    return state->rounding * (misfit < 1 ? fmin(ROUNDING_FALL, MOST_ROUNDING_LAG * misfit) : 1);
}

bool afc_iterate_primal_dual(afc_damped *damped, afc_first_factors first, int32_t patience) {
    afc_nonlinear *solver = damped->solver;
    const afc_graph *graph = solver->graph;
    primal_dual state = {
        .damped = damped,
        .model = afc_factor_model_create(damped),
        .now = afc_factors_create(graph),
        .next = afc_factors_create(graph),
        .change = AFC_NEW(double, 2 * graph->n_padded),
        .local = AFC_NEW(double, 2 * graph->n_padded),
        .damping = AFC_NEW(double, 2 * graph->n_padded),
        .common = FIRST_FACTOR_DAMPING,
        .radius = INFINITY,
    };
    afc_factors_start(state.model, solver->u, &state.now);
    if (first == AFC_FROM_LOW_ORDER) {
        memset(state.now.r, 0, 2 * (size_t)damped->n * sizeof *state.now.r);
    }
    round_corners(&state, 0);
    round_corners(&state, state.norm / SOLVED_SHARE);
    afc_stall stall = {.milestone = INFINITY};
    bool ok = true;
    while (ok && stall.idle < patience && !afc_iteration_finished(solver)) {
        ok = take_step(&state);
        round_corners(&state, next_rounding(&state));
        afc_stall_count(&stall, state.norm);
    }
    afc_factor_model_free(state.model);
    afc_factors_free(&state.now);
    afc_factors_free(&state.next);
    afc_free(state.change);
    afc_free(state.local);
    afc_free(state.damping);
    return ok;
}
