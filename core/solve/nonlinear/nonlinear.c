#include "solve/nonlinear/nonlinear.h"

#include "solve/nonlinear/fixed_point.h"
#include "solve/nonlinear/newton.h"

#include "base/memory.h"

#include <math.h>

enum { DEFAULT_MAX_ITERATIONS = 20000, DRIFT_STEPS = 300, SHAKE_STEPS = 100 };

const char *const afc_solver_names[] = {"auto", "anderson", "newton", "fixed-point", "ssor", NULL};

afc_nonlinear *afc_nonlinear_create(const afc_equations *equations,
                                    const afc_solver_options *options, afc_error *error) {
    if (options->kind == AFC_SOLVER_SSOR && !equations->relax) {
        afc_error_set(error, AFC_BAD_INPUT,
                      "--solver=ssor needs a scheme that can be evaluated node by node");
        return NULL;
    }
    afc_nonlinear *solver = AFC_NEW(afc_nonlinear, 1);
    solver->equations = *equations;
    solver->options = *options;
    if (options->max_iterations <= 0) {
        solver->options.max_iterations = DEFAULT_MAX_ITERATIONS;
    }
    solver->graph = &equations->system->graph;
    solver->r = afc_node_array(solver->graph);
    solver->correction = afc_node_array(solver->graph);
    return solver;
}

void afc_nonlinear_free(afc_nonlinear *solver) {
    if (!solver) {
        return;
    }
    afc_linear_free(solver->low_order);
    afc_anderson_free(solver->anderson);
    afc_free(solver->r);
    afc_free(solver->correction);
    afc_free(solver);
}

void afc_nonlinear_invalidate(afc_nonlinear *solver) {
    afc_linear_free(solver->low_order);
    solver->low_order = NULL;
}

/* A stall has three usual causes, and each round tries a remedy for each. A steep limiter makes the
 * iteration cycle: damping. The Galerkin operator damps some modes very little: Newton's method. A
 * kink holds the iterate in a local minimum of the residual: plain short steps drift past it. If a
 * whole round gains nothing, undamped steps shake the iterate loose. */
static bool rescue(afc_nonlinear *solver, int32_t patience) {
    const afc_anderson_phase damped = {10, 0.3, 2 * patience};
    const afc_anderson_phase under_relaxed = {12, 1, 4 * patience};
    if (solver->equations.antidiffusion_bound && !solver->under_relaxed) {
        solver->under_relaxed = true;
        afc_nonlinear_invalidate(solver);
    }
    double last_stall = INFINITY;
    bool ok = true;
    for (int32_t round = 0; ok && !afc_iteration_finished(solver); round++) {
        ok = afc_iterate_anderson(solver, solver->under_relaxed ? under_relaxed : damped);
        const bool trapped = solver->convergence->residual > last_stall / 2;
        last_stall = trapped ? INFINITY : solver->convergence->residual;
        if (ok && trapped) {
            ok = afc_iterate_damped(solver, 1, SHAKE_STEPS) &&
                 afc_iterate_anderson(solver, (afc_anderson_phase){10, 0.3, patience / 4});
        }
        if (ok && solver->options.kind == AFC_SOLVER_AUTO && !afc_iteration_finished(solver) &&
            afc_newton_is_worth_trying(solver, round)) {
            ok = afc_newton_iterate(solver, round);
        }
        if (ok && !solver->under_relaxed) {
            ok = afc_iterate_damped(solver, 0.1, DRIFT_STEPS * (round + 1));
        }
    }
    return ok;
}

static bool iterate(afc_nonlinear *solver) {
    if (solver->options.kind == AFC_SOLVER_FIXED_POINT) {
        return afc_iterate_dynamically_damped(solver);
    }
    if (solver->options.kind == AFC_SOLVER_NEWTON) {
        bool ok = true;
        for (int32_t round = 0; ok && !afc_iteration_finished(solver); round++) {
            ok = afc_newton_iterate(solver, round);
        }
        return ok;
    }
    /* An error has to cross the mesh, at less than a cell per step, before it is gone. */
    const double width = pow(solver->graph->n_nodes, 1.0 / solver->equations.system->mesh->dim);
    const afc_anderson_phase undamped = {5, 1, 100 + 2 * (int32_t)width};
    return afc_iterate_anderson(solver, undamped) &&
           (afc_iteration_finished(solver) || rescue(solver, undamped.patience));
}

bool afc_nonlinear_solve(afc_nonlinear *solver, double *u, afc_convergence *convergence,
                         afc_error *error) {
    return afc_iteration_begin(solver, u, convergence, error) && iterate(solver);
}
