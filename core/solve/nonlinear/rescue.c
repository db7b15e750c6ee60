/* A stall has three usual causes. A steep limiter makes the iteration cycle: damping helps. The
 * Galerkin operator hardly damps some modes: Newton's method removes them. A kink holds the iterate
 * in a local minimum of the residual: plain short steps drift past it, or a new start misses it. */
#include "solve/nonlinear/rescue.h"

#include "solve/nonlinear/fixed_point.h"
#include "solve/nonlinear/newton.h"

#include "base/memory.h"

#include <math.h>
#include <string.h>

enum { DRIFT_STEPS = 300, LONG_DRIFT_STEPS = 1500 };

static bool accelerate(afc_nonlinear *solver, int32_t patience, int32_t round) {
    const afc_anderson_phase damped = {10, 0.3, patience};
    const afc_anderson_phase under_relaxed = {12, 1, 2 * patience};
    if (!afc_iterate_anderson(solver, solver->under_relaxed ? under_relaxed : damped)) {
        return false;
    }
    return solver->options.kind != AFC_SOLVER_AUTO || afc_iteration_finished(solver) ||
           !afc_newton_is_worth_trying(solver, round) || afc_newton_iterate(solver, round);
}

/* The first steps differ from round to round, so that the path does. */
static bool start_again(afc_nonlinear *solver, int32_t round) {
    for (int32_t i = 0; i < solver->graph->n_nodes; i++) {
        solver->u[i] = solver->equations.system->is_dirichlet[i] ? solver->u[i] : 0;
    }
    return afc_iteration_residual(solver, solver->u, &solver->convergence->residual) &&
           afc_iterate_damped(solver, 0.5, 10 * round);
}

/* `best` and *least follow the best iterate at the end of a round. */
static bool run_rounds(afc_nonlinear *solver, int32_t patience, double *best, double *least) {
    const afc_convergence *convergence = solver->convergence;
    double last_stall = INFINITY;
    int32_t fruitless = 0;
    bool ok = true;
    for (int32_t round = 0; ok && !afc_iteration_finished(solver); round++) {
        ok = accelerate(solver, patience, round);
        if (!ok || afc_iteration_finished(solver)) {
            break;
        }
        if (convergence->residual < *least) {
            *least = convergence->residual;
            memcpy(best, solver->u, (size_t)solver->graph->n_nodes * sizeof *best);
        }
        fruitless = convergence->residual > last_stall / 2 ? fruitless + 1 : 0;
        last_stall = fmin(last_stall, convergence->residual);
        if (fruitless == 2) {
            last_stall = INFINITY;
            ok = start_again(solver, round);
        } else if (!solver->under_relaxed) {
            ok = afc_iterate_damped(solver, 0.1, fruitless ? LONG_DRIFT_STEPS : DRIFT_STEPS);
        }
    }
    return ok;
}

bool afc_rescue(afc_nonlinear *solver, int32_t patience) {
    if (solver->equations.antidiffusion_bound && !solver->under_relaxed) {
        solver->under_relaxed = true;
        afc_nonlinear_invalidate(solver);
    }
    afc_convergence *convergence = solver->convergence;
    double *best = AFC_COPY(double, solver->u, solver->graph->n_nodes);
    double least = convergence->residual;
    bool ok = run_rounds(solver, patience, best, &least);
    if (ok && !convergence->converged && least < convergence->residual) {
        memcpy(solver->u, best, (size_t)solver->graph->n_nodes * sizeof *best);
        ok = afc_iteration_residual(solver, solver->u, &convergence->residual);
    }
    afc_free(best);
    return ok;
}
