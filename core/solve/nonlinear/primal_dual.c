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
    double *change;  /* of the factors, in a full step */
    double *local;   /* per factor: its own damping */
    double *damping; /* per factor: that and the common one */
    double *drag;    /* per node: S M times the step in u */
    double norm;     /* of both equations' residuals, now */
    double reach;    /* the most that the limiter could change in `norm`, at any iterate so far */
    double rounding; /* of the limiter's corners */
    double caution;  /* multiplies the common damping, after steps that had to be short */
    double radius;   /* the length of the last step, before it was halved */
} primal_dual;

static double misfit_of(const primal_dual *state) { return state->norm / state->reach; }

/* Of the damped equations after a step of that length, or of the plain ones if it is 0. */
static double norm_of(const primal_dual *state, const afc_factors *factors, double length) {
    afc_damped *damped = state->damped;
    const double *weights = afc_jacobian_row_weights(damped->jacobian);
    double *rows = damped->work;
#pragma omp parallel for num_threads(afc_threads_for(damped->n))
    for (int32_t i = 0; i < damped->n; i++) {
        rows[i] = fabs(factors->residual[i] - length * state->drag[i]);
        for (int32_t k = 2 * i; k < 2 * i + 2; k++) {
            const bool is_damped = length > 0 && factors->r[k] + factors->defect[k] < 1;
            const double moved = is_damped ? factors->r[k] - state->now.r[k] : 0;
            rows[i] += DEFECT_WEIGHT * factors->quotients[k].p *
                       fabs(factors->defect[k] - FACTOR_STEP * state->damping[k] * moved);
        }
        rows[i] *= weights[i];
    }
    return afc_iteration_norm(damped->solver, rows);
}

static void move(primal_dual *state, double length) {
    afc_damped *damped = state->damped;
    afc_iteration_move(damped->solver, damped->start, length, damped->step, damped->solver->u);
    for (int32_t k = 0; k < 2 * damped->n; k++) {
        state->next.r[k] = afc_max(0, afc_min(state->now.r[k] + length * state->change[k], 1));
    }
    afc_factors_evaluate(state->model, damped->solver->u, state->rounding, &state->next);
}

/* A factor is damped by a share of the slope at which its defect has grown in the step. */
static void update_local_damping(primal_dual *state, double decay) {
    const afc_factors *now = &state->now, *next = &state->next;
    const int32_t count = 2 * state->damped->n;
    double squares = 0;
    int32_t n_moving = 1;
    for (int32_t k = 0; k < count; k++) {
        squares += (next->r[k] - now->r[k]) * (next->r[k] - now->r[k]);
        n_moving += state->change[k] != 0;
    }
    const double least_move = LEAST_FACTOR_MOVE * sqrt(squares / n_moving) + DBL_MIN;
    for (int32_t k = 0; k < count; k++) {
        const double growth = fabs(next->defect[k]) - fabs(now->defect[k]);
        const double slope = growth / FACTOR_STEP / (fabs(next->r[k] - now->r[k]) + least_move);
        state->local[k] = afc_max(decay * state->local[k],
                                  afc_min(FACTOR_DAMPING_PER_SLOPE * slope, MAX_LOCAL_DAMPING));
    }
}

static bool find_step(primal_dual *state) {
    afc_damped *damped = state->damped;
    const double common =
        fmin(MAX_MISFIT_DAMPING, state->caution * pow(misfit_of(state), MISFIT_POWER));
    for (int32_t k = 0; k < 2 * damped->n; k++) {
        state->damping[k] = FACTOR_DAMPING * common + state->local[k];
    }
    afc_damped_set_uniform(damped, VALUE_DAMPING * common);
    if (!afc_factors_linearise(state->model, &state->now, state->damping)) {
        return false;
    }
    afc_damped_find_step(damped);
    if (damped->sign < 0 && misfit_of(state) > LEAST_FOLD_MISFIT &&
        damped->solver->convergence->newton_steps % FOLD_PERIOD < FOLD_TURNS) {
        afc_damped_pass_fold(damped);
    }
    afc_factors_follow(state->model, state->change);
    afc_jacobian_damp(damped->jacobian, damped->damping, damped->step, state->drag);
    return true;
}

static bool take_step(primal_dual *state) {
    afc_damped *damped = state->damped;
    afc_nonlinear *solver = damped->solver;
    afc_factors_evaluate(state->model, solver->u, state->rounding, &state->now);
    state->norm = norm_of(state, &state->now, 0);
    state->reach = fmax(state->reach, afc_factors_reach(state->model, solver->u));
    if (!find_step(state)) {
        return false;
    }
    const double size = afc_iteration_norm(solver, damped->step);
    const double tried = fmin(1, PRIMAL_DUAL_STEP_GROWTH * state->radius / size);
    double length = tried;
    move(state, length);
    update_local_damping(
        state, fmin(LOCAL_DECAY, DECAY_PER_FALL * norm_of(state, &state->next, 0) / state->norm));
    while (norm_of(state, &state->next, length) >= PRIMAL_DUAL_NORM_GROWTH * state->norm &&
           length > LEAST_LENGTH) {
        move(state, length /= 2);
    }
    if (damped->sign != 0) {
        state->radius = tried * size;
    }
    const bool poor = damped->sign == 0 || length < POOR_LENGTH;
    state->caution = fmax(1, state->caution * (poor ? CAUTION_GROWTH : CAUTION_DECAY));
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

/* The rounding follows the misfit slowly, so that the equations stand still while they are solved.
 * Once the corners are sharp they stay so. */
static double next_rounding(const primal_dual *state) {
    const double misfit = misfit_of(state);
    if (misfit < SHARP_MISFIT || state->rounding == 0) {
        return 0;
    }
    const double wanted = fmin(1, FIRST_ROUNDING * sqrt(misfit));
    return fmin(MOST_ROUNDING_LAG * wanted,
                state->rounding * pow(wanted / state->rounding, ROUNDING_RATE));
}

bool afc_iterate_primal_dual(afc_damped *damped, afc_first_factors first, int32_t patience) {
    afc_nonlinear *solver = damped->solver;
    const afc_graph *graph = solver->graph;
    if (!solver->equations.limiter || afc_iteration_finished(solver)) {
        return true;
    }
    primal_dual state = {
        .damped = damped,
        .model = afc_factor_model_create(damped),
        .now = afc_factors_create(graph),
        .next = afc_factors_create(graph),
        .change = AFC_NEW(double, 2 * graph->n_padded),
        .local = AFC_NEW(double, 2 * graph->n_padded),
        .damping = AFC_NEW(double, 2 * graph->n_padded),
        .drag = afc_node_array(graph),
        .rounding = FIRST_ROUNDING,
        .reach = DBL_MIN,
        .caution = 1,
        .radius = INFINITY,
    };
    if (first == AFC_FROM_OWN_FACTORS) {
        afc_factors_start(state.model, solver->u, &state.now);
    }
    afc_stall stall = {.milestone = INFINITY};
    bool ok = true;
    while (ok && stall.idle < patience && !afc_iteration_finished(solver)) {
        ok = take_step(&state);
        state.rounding = next_rounding(&state);
        afc_stall_count(&stall, state.norm);
    }
    afc_factor_model_free(state.model);
    afc_factors_free(&state.now);
    afc_factors_free(&state.next);
    afc_free(state.change);
    afc_free(state.local);
    afc_free(state.damping);
    afc_free(state.drag);
    return ok;
}
