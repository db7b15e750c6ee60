#include "solve/nonlinear/nonlinear.h"

#include "solve/nonlinear/iteration.h"
#include "solve/nonlinear/newton.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_MAX_ITERATIONS = 20000, REFACTOR_EVERY = 20 };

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

/* The dynamic damping of John and Knobloch, Comput. Methods Appl. Mech. Engrg. 197, 2008. */
static bool iterate_fixed_point(afc_nonlinear *solver) {
    const double least = 0.01;
    double most = 1;
    double omega = 1;
    double *start = afc_node_array(solver->graph);
    bool ok = true;
    while (ok && !afc_iteration_finished(solver)) {
        if (solver->equations.matrix_follows_u) {
            afc_nonlinear_invalidate(solver);
        }
        memcpy(start, solver->u, (size_t)solver->graph->n_nodes * sizeof *start);
        ok = afc_iteration_correct(solver);
        for (bool first = true; ok; first = false) {
            double norm = 0;
            afc_iteration_move(solver, start, omega, solver->correction, solver->u);
            ok = afc_iteration_residual(solver, solver->u, &norm);
            const bool falls = norm < solver->convergence->residual;
            if (ok && (falls || omega <= 1.001 * least)) {
                if (falls && first) {
                    most = fmin(1, 1.001 * most);
                    omega = fmin(most, 1.1 * omega);
                }
                afc_iteration_accept(solver, norm);
                break;
            }
            omega = fmax(least, omega / 2);
            most = first ? fmax(least, 0.9 * most) : most;
        }
    }
    afc_free(start);
    return ok;
}

static bool correct_by_relaxation(afc_nonlinear *solver) {
    memcpy(solver->correction, solver->u, (size_t)solver->graph->n_nodes * sizeof *solver->u);
    if (!solver->equations.relax(solver->equations.data, solver->correction, solver->error)) {
        return false;
    }
    afc_iteration_move(solver, solver->correction, -1, solver->u, solver->correction);
    return true;
}

typedef struct anderson_phase {
    int32_t depth;
    double damping;
    int32_t patience; /* steps without halving the residual before the phase ends */
} anderson_phase;

static bool iterate_anderson(afc_nonlinear *solver, anderson_phase phase) {
    if (solver->anderson_depth != phase.depth) {
        afc_anderson_free(solver->anderson);
        solver->anderson = afc_anderson_create(solver->graph->n_nodes, phase.depth);
        solver->anderson_depth = phase.depth;
    }
    afc_anderson_restart(solver->anderson);
    const afc_convergence *convergence = solver->convergence;
    double milestone = convergence->residual;
    for (int32_t idle = 0; idle < phase.patience && !afc_iteration_finished(solver); idle++) {
        if (solver->equations.matrix_follows_u &&
            (convergence->iterations < 4 || convergence->iterations % REFACTOR_EVERY == 0)) {
            afc_nonlinear_invalidate(solver);
            afc_anderson_restart(solver->anderson);
        }
        if (solver->options.kind == AFC_SOLVER_SSOR ? !correct_by_relaxation(solver)
                                                    : !afc_iteration_correct(solver)) {
            return false;
        }
        afc_anderson_step(solver->anderson, solver->correction, phase.damping, solver->u);
        double norm = 0;
        if (!afc_iteration_residual(solver, solver->u, &norm)) {
            return false;
        }
        afc_iteration_accept(solver, norm);
        if (norm < milestone / 2) {
            milestone = norm;
            idle = -1;
        }
    }
    return true;
}

/* Newton's method can end far from where it began, and is then undone. */
static bool try_newton(afc_nonlinear *solver) {
    const size_t n = (size_t)solver->graph->n_nodes;
    const double *start = AFC_COPY(double, solver->u, n);
    const double before = solver->convergence->residual;
    bool ok = afc_newton_iterate(solver, 15);
    if (ok && !solver->convergence->converged && solver->convergence->residual > before) {
        memcpy(solver->u, start, n * sizeof *start);
        ok = afc_iteration_residual(solver, solver->u, &solver->convergence->residual);
    }
    afc_free(start);
    return ok;
}

/* Acceleration is drawn to a local minimum of the residual. Plain short steps drift past it. */
static bool drift(afc_nonlinear *solver, double damping, int32_t steps) {
    for (int32_t k = 0; k < steps && !afc_iteration_finished(solver); k++) {
        double norm = 0;
        if (!afc_iteration_correct(solver)) {
            return false;
        }
        afc_iteration_move(solver, solver->u, damping, solver->correction, solver->u);
        if (!afc_iteration_residual(solver, solver->u, &norm)) {
            return false;
        }
        afc_iteration_accept(solver, norm);
    }
    return true;
}

static bool iterate(afc_nonlinear *solver) {
    const afc_solver_kind kind = solver->options.kind;
    if (kind == AFC_SOLVER_FIXED_POINT) {
        return iterate_fixed_point(solver);
    }
    if (kind == AFC_SOLVER_NEWTON) {
        return afc_newton_iterate(solver, INT32_MAX);
    }
    const double width = pow(solver->graph->n_nodes, 1.0 / solver->equations.system->mesh->dim);
    anderson_phase phase = {5, 1, 100 + 2 * (int32_t)width};
    for (int32_t stalls = 0; !afc_iteration_finished(solver);) {
        if (!iterate_anderson(solver, phase)) {
            return false;
        }
        if (solver->equations.antidiffusion_bound && !solver->under_relaxed) {
            solver->under_relaxed = true;
            phase.patience *= 4;
            afc_nonlinear_invalidate(solver);
            continue;
        }
        if (!solver->under_relaxed && phase.damping == 1) { /* a steep limiter makes it cycle */
            phase = (anderson_phase){10, 0.3, 2 * phase.patience};
            continue;
        }
        if (stalls++ > 0) { /* Newton's method has had its turn */
            afc_iteration_settle(solver);
        }
        if (kind == AFC_SOLVER_AUTO && !afc_iteration_finished(solver) &&
            afc_newton_is_affordable(solver) && !try_newton(solver)) {
            return false;
        }
        if (!solver->under_relaxed && !drift(solver, 0.1, 500 * stalls)) {
            return false;
        }
    }
    return true;
}

bool afc_nonlinear_solve(afc_nonlinear *solver, double *u, afc_convergence *convergence,
                         afc_error *error) {
    return afc_iteration_begin(solver, u, convergence, error) && iterate(solver);
}
