#include "solve/steady/steady.h"

#include "base/memory.h"
#include "fem/determine.h"

enum { LARGE_MESH = 50000 }; /* nodes; from here on memory matters more than page faults */

static bool residual(void *data, const double *u, double *r, afc_error *error) {
    afc_scheme *scheme = data;
    afc_system *system = scheme->system;
    bool changed = false;
    if (system->state && (!afc_system_update(system, system->time, u, &changed, error) ||
                          !afc_scheme_update(scheme, error))) {
        return false;
    }
    afc_scheme_residual(scheme, u, r);
    return true;
}

static void relax(void *data, double *u) {
    const afc_scheme *scheme = data;
    scheme->ops->relax(scheme, scheme->matrix, scheme->load, u);
}

static void some_rows(void *data, const afc_row_set *set, const double *u, double *r) {
    const afc_scheme *scheme = data;
    scheme->ops->some_rows(scheme, set, u, r);
}

afc_equations afc_steady_equations(afc_scheme *scheme) {
    const bool by_rows =
        scheme->ops->some_rows && scheme->reach <= 2 && scheme->pass_size[AFC_PASS_FIRST] == 0;
    return (afc_equations){
        .system = scheme->system,
        .data = scheme,
        .residual = residual,
        .reach = scheme->reach,
        .matrix = scheme->stable_matrix,
        .diffusion = scheme->linear ? scheme->b : scheme->strongest,
        .matrix_follows_u = scheme->system->state != NULL,
        .load = scheme->load,
        .antidiffusion_bound = scheme->antidiffusion_bound,
        .relax = scheme->ops->relax ? relax : NULL,
        .some_rows = by_rows && !scheme->system->state ? some_rows : NULL,
        .limiter = scheme->factored.quotients && !scheme->system->state ? &scheme->factored : NULL,
    };
}

static bool solve(afc_scheme *scheme, const afc_solver_options *options, afc_solution *solution,
                  afc_error *error) {
    const afc_equations equations = afc_steady_equations(scheme);
    afc_nonlinear *solver = afc_nonlinear_create(&equations, options, error);
    const bool solved =
        solver && afc_nonlinear_solve(solver, solution->u, &solution->convergence, error);
    afc_nonlinear_free(solver);
    if (!solved) {
        scheme->ops->blame(scheme, error);
        return false;
    }
    afc_system_fix_mean(scheme->system, solution->u);
    const afc_graph *graph = &scheme->system->graph;
    solution->residual = afc_node_array(graph);
    scheme->ops->residual(scheme, scheme->matrix, scheme->load, solution->u, solution->residual);
    solution->b = scheme->b ? AFC_COPY(double, scheme->b, graph->n_edges + 1) : NULL;
    solution->galerkin_data = scheme->ops->galerkin_data;
    solution->sampled_source =
        scheme->sampled_source ? AFC_COPY(afc_range, scheme->sampled_source, graph->n_nodes) : NULL;
    return afc_scheme_report_solution(scheme, solution->u, error);
}

static bool set_start(const afc_system *system, const double *guess, double *u, afc_error *error) {
    if (!guess) {
        return afc_system_initial_values(system, u, error);
    }
    for (int32_t i = 0; i < system->mesh->n_nodes; i++) {
        u[i] = guess[afc_node_origin(system->mesh, i)];
    }
    return afc_system_impose_dirichlet(system, 0, u, error);
}

bool afc_solve_steady(afc_mesh *mesh, const afc_problem *problem, const afc_method *method,
                      const afc_solver_options *options, const double *guess,
                      afc_solution *solution, afc_error *error) {
    *solution = (afc_solution){0};
    if (mesh->n_nodes >= LARGE_MESH) {
        afc_map_large_arrays();
    }
    if (!afc_method_supports(method, mesh->cell_types, error) ||
        !afc_solution_create(mesh, problem, AFC_NUMBER_DOWNWIND, solution, error)) {
        return false;
    }
    afc_system *system = solution->system;
    const bool started =
        afc_system_determine(system, error) && set_start(system, guess, solution->u, error);
    afc_scheme *scheme =
        started ? afc_scheme_create(method, system, AFC_SCHEME_STEADY, error) : NULL;
    const bool solved = scheme && solve(scheme, options, solution, error);
    afc_scheme_free(scheme);
    if (!solved) {
        afc_solution_free(solution);
    }
    return solved;
}

double afc_solve_memory(uint32_t cell_types, double n_nodes) {
    /* Estimates on the high side, for SMUAS, the largest bundled limiter, with multigrid. */
    if (cell_types & AFC_HEXAHEDRON) {
        return 3600 * n_nodes;
    }
    return (cell_types & AFC_TETRAHEDRON ? 2200 : 900) * n_nodes;
}
