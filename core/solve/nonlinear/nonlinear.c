#include "solve/nonlinear/nonlinear.h"

#include "solve/nonlinear/fixed_point.h"
#include "solve/nonlinear/newton.h"
#include "solve/nonlinear/probed_anderson.h"
#include "solve/nonlinear/rescue.h"

#include "base/memory.h"

#include <math.h>

enum { DEFAULT_MAX_ITERATIONS = 20000, MAX_ITERATIONS_PER_WIDTH = 80, DIFFUSIVE_PATH = 64 };
enum { JACOBI_PATIENCE = 100 };

const char *const afc_solver_names[] = {"auto", "anderson", "newton", "fixed-point", "ssor", NULL};

/* About the number of cells across the mesh. */
static int32_t width_of(const afc_system *system) {
    return (int32_t)pow(system->graph.n_nodes, 1.0 / system->mesh->dim);
}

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
        const int32_t by_width = MAX_ITERATIONS_PER_WIDTH * width_of(equations->system);
        solver->options.max_iterations =
            by_width > DEFAULT_MAX_ITERATIONS ? by_width : DEFAULT_MAX_ITERATIONS;
    }
    solver->graph = &equations->system->graph;
    solver->convective_share = -1;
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
    if (solver->convective_share < 0) {
        solver->convective_share =
            afc_matrix_convective_share(solver->graph, solver->equations.matrix);
    }
    /* An error has to cross the mesh, at about a quarter of a cell per step, before it is gone.
     * Where diffusion dominates, none travels far. */
    const int32_t width = width_of(solver->equations.system);
    const int32_t path =
        solver->convective_share == 0 && width > DIFFUSIVE_PATH ? DIFFUSIVE_PATH : width;
    const afc_anderson_phase undamped = {5, 1, 100 + 4 * path};
    return afc_iterate_probed_anderson(solver, undamped) &&
           afc_iterate_anderson(solver, undamped) &&
           (afc_iteration_finished(solver) || afc_rescue(solver, 100 + 4 * width));
}

bool afc_nonlinear_solve(afc_nonlinear *solver, double *u, afc_convergence *convergence,
                         afc_error *error) {
    solver->jacobi = NULL;
    return afc_iteration_begin(solver, u, convergence, error) && iterate(solver);
}

bool afc_nonlinear_solve_jacobi(afc_nonlinear *solver, const afc_jacobi *jacobi, double *u,
                                afc_convergence *convergence, afc_error *error) {
    solver->jacobi = jacobi;
    return afc_iteration_begin(solver, u, convergence, error) &&
           afc_iterate_anderson(solver, (afc_anderson_phase){5, 1, JACOBI_PATIENCE});
}
