/* On A + D an oscillating error travels a fraction of a cell per step. The backward sweep of the
 * probe's factors carries it several, and their Jacobian keeps that stable where the limiter acts.
 */
#include "solve/nonlinear/probed_anderson.h"

#include "fem/rows.h"
#include "solve/nonlinear/constants.h"
#include "solve/nonlinear/probe.h"
#include "solve/nonlinear/stall.h"

#include "base/memory.h"
#include "base/threads.h"

#include <string.h>

typedef struct probing {
    afc_nonlinear *solver;
    afc_anderson_phase phase;
    const afc_probe *probe;
    double share;     /* of the low-order matrix */
    double increment; /* of the next probes */
    double *safe_u;   /* the iterate to go back to */
    afc_stall stall;
    int32_t steps_per_probe; /* few at first, while the limiter still switches at many nodes */
    bool diverged;
} probing;

/* The share of the nodes that are free and get most of their inflow from free nodes with higher
 * numbers. It is 0 in a downwind numbering, unless streamlines are closed. */
static double share_numbered_upwind(const afc_system *system) {
    const afc_graph *graph = &system->graph;
    const afc_matrix_view a = afc_matrix_view_of(&system->a);
    int32_t count = 0;
#pragma omp parallel for num_threads(afc_threads_for(graph->n_nodes)) reduction(+ : count)
    for (int32_t i = 0; i < graph->n_nodes; i++) {
        double excess = 0;
        AFC_FOR_NEIGHBOURS (graph, i, slot) {
            const int32_t j = graph->neighbour[slot];
            const double inflow =
                afc_max(afc_entry_ji(graph, &a, i, slot) - afc_entry_ij(graph, &a, i, slot), 0);
            excess += j > i && !system->is_dirichlet[j] ? inflow : -inflow;
        }
        count += excess > 0 && !system->is_dirichlet[i];
    }
    return (double)count / graph->n_nodes;
}

/* In three dimensions the probes are many and the meshes few cells across. */
bool afc_probing_suits(const afc_nonlinear *solver) {
    const afc_equations *equations = &solver->equations;
    return solver->graph->n_nodes >= PROBING_MIN_NODES &&
           solver->convective_share >= MIN_CONVECTIVE_SHARE && equations->system->mesh->dim == 2 &&
           equations->reach == 2 && !equations->matrix_follows_u && !solver->under_relaxed;
}

/* The differences span about the last correction, so that they average over the limiter's kinks
 * that the iterate is still crossing. */
static double increment_of(const afc_nonlinear *solver) {
    const int32_t n = solver->graph->n_nodes;
    return fmax(afc_iteration_norm(solver, solver->correction) / sqrt(n),
                LEAST_PROBE * afc_magnitude(solver->u, n));
}

static bool take_steps(probing *state, afc_incomplete *factors) {
    afc_nonlinear *solver = state->solver;
    const afc_convergence *convergence = solver->convergence;
    const int32_t steps = state->steps_per_probe * afc_probe_cost(state->probe);
    const double size = afc_magnitude(solver->u, solver->graph->n_nodes);
    double least = convergence->residual;
    afc_iteration_restart(solver, state->phase.depth);
    for (int32_t step = 0; step < steps && !afc_iteration_finished(solver); step++) {
        /* A correction beyond the size of u is not applied, so a plugin never sees an overflow. */
        state->diverged = afc_incomplete_solve(factors, solver->r, convergence->residual,
                                               solver->correction) > size;
        if (!state->diverged && !afc_iteration_accelerate(solver, state->phase.damping)) {
            return false;
        }
        state->diverged |= convergence->residual > PROBING_DIVERGED * least;
        if (state->diverged) {
            return true;
        }
        least = fmin(least, convergence->residual);
        afc_stall_count(&state->stall, convergence->residual);
    }
    state->increment = increment_of(solver);
    return true;
}

static void save(probing *state) {
    const afc_nonlinear *solver = state->solver;
    memcpy(state->safe_u, solver->u, (size_t)solver->graph->n_nodes * sizeof *solver->u);
}

static bool restore(const probing *state, double *norm) {
    afc_nonlinear *solver = state->solver;
    memcpy(solver->u, state->safe_u, (size_t)solver->graph->n_nodes * sizeof *solver->u);
    return afc_iteration_residual(solver, solver->u, norm);
}

/* Probes, and steps on the factors. A round that diverges is undone. */
static bool run_round(probing *state) {
    afc_nonlinear *solver = state->solver;
    save(state);
    afc_iteration_release(solver);
    const afc_probe_point point = {solver->u, solver->r, state->increment, state->share};
    afc_incomplete *factors =
        afc_probe_factor(state->probe, point, solver->correction, solver->error);
    solver->convergence->residuals += afc_probe_cost(state->probe);
    solver->convergence->factorisations++;
    const bool ok = factors && take_steps(state, factors);
    afc_incomplete_free(factors);
    if (!ok || !state->diverged) {
        return ok;
    }
    state->share *= 2;
    return restore(state, &solver->convergence->residual);
}

/* Steps on A + D nearly keep the bounds of the DMP, and those on the factors do not: at the same
 * residual they leave undershoots that can be ten times as deep. So the former come last, unless
 * they lose the residual that was reached. */
static bool polish(probing *state) {
    afc_nonlinear *solver = state->solver;
    afc_convergence *convergence = solver->convergence;
    const int32_t left = solver->options.max_iterations - convergence->iterations;
    const int32_t most = left < MAX_POLISH ? left : MAX_POLISH;
    if (most < MIN_POLISH) {
        return true;
    }
    save(state);
    afc_iteration_release(solver);
    if (!afc_iteration_factor(solver)) {
        return false;
    }
    afc_iteration_restart(solver, state->phase.depth);
    double norm = INFINITY;
    int32_t steps = 0;
    for (; steps < MIN_POLISH || (steps < most && norm > convergence->target); steps++) {
        if (!afc_iteration_correct(solver)) {
            return false;
        }
        afc_anderson_step(solver->anderson, solver->correction, state->phase.damping, solver->u);
        if (!afc_iteration_residual(solver, solver->u, &norm)) {
            return false;
        }
    }
    if (norm > convergence->target && !restore(state, &norm)) {
        return false;
    }
    convergence->iterations += steps - 1;
    afc_iteration_accept(solver, norm);
    return true;
}

static bool run_rounds(afc_nonlinear *solver, afc_anderson_phase phase, const afc_probe *probe) {
    probing state = {
        .solver = solver,
        .phase = phase,
        .probe = probe,
        .steps_per_probe = FIRST_STEPS_PER_PROBE,
        .share = FIRST_PROBING_SHARE,
        .increment = increment_of(solver),
        .safe_u = afc_node_array(solver->graph),
        .stall = {.milestone = solver->convergence->residual},
    };
    bool ok = true;
    const afc_convergence *now = solver->convergence;
    double before = now->residual;
    int32_t first = now->iterations;
    while (ok && state.share < 1 && state.stall.idle < phase.patience / 2 &&
           !afc_iteration_finished(solver)) {
        ok = run_round(&state);
        if (state.steps_per_probe > FIRST_STEPS_PER_PROBE) { /* that is too few to show a rate */
            if (!afc_phase_pays(phase, now, before, now->iterations - first)) {
                break;
            }
            before = now->residual;
            first = now->iterations;
        }
        state.steps_per_probe = (int32_t)fmin(2 * state.steps_per_probe, MOST_STEPS_PER_PROBE);
    }
    ok = ok && (!solver->convergence->converged || polish(&state));
    afc_free(state.safe_u);
    return ok;
}

bool afc_iterate_probed_anderson(afc_nonlinear *solver, afc_anderson_phase phase) {
    const afc_anderson_phase lead_in = {phase.depth, phase.damping, INT32_MAX, PROBING_COST, 0};
    if (!afc_iterate_anderson(solver, lead_in)) {
        return false;
    }
    if (afc_iteration_finished(solver) ||
        share_numbered_upwind(solver->equations.system) > MAX_UPWIND_SHARE) {
        return true;
    }
    afc_probe *probe = afc_probe_create(&solver->equations);
    const bool ok = !probe || run_rounds(solver, phase, probe);
    afc_probe_free(probe);
    return ok;
}
