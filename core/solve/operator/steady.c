/* The steady equations L u + N(u) = g, handed to the nonlinear solvers. */
#include "solve/operator/operator.h"

#include "solve/steady/start.h"

static void free_rows_residual(const afc_operator *op, const double *u, double *r) {
    afc_operator_residual(op, u, r);
    for (int32_t i = 0; i < op->system->graph.n_nodes; i++) {
        r[i] = op->system->is_dirichlet[i] ? 0 : r[i];
    }
}

static bool evaluate(void *data, const double *u, double *r, afc_error *error) {
    afc_operator *op = data;
    bool changed = false;
    if (op->system->state &&
        (!afc_system_update(op->system, op->system->time, u, &changed, error) ||
         !afc_operator_update(op, error))) {
        return false;
    }
    free_rows_residual(op, u, r);
    return true;
}

/* Names the plugin as the cause of a residual that is not finite, if it is. */
static void blame_plugin(const afc_operator *op, afc_error *error) {
    const afc_mesh *mesh = op->system->mesh;
    for (int32_t cell = 0; op->cell_terms && cell < mesh->n_cells; cell++) {
        for (int32_t k = mesh->cell_start[cell]; k < mesh->cell_start[cell + 1]; k++) {
            if (!isfinite(op->cell_terms[k])) {
                afc_error_set(error, AFC_FAILED, "the plugin returned %s on cell %d",
                              isnan(op->cell_terms[k]) ? "NaN" : "infinity", cell);
                return;
            }
        }
    }
}

static bool solve(afc_operator *op, const afc_solver_options *options, afc_solution *solution,
                  afc_error *error) {
    const afc_system *system = op->system;
    const bool linear = afc_operator_is_linear(op->method);
    const int64_t reach = op->method->cell_operator.reach;
    const afc_equations equations = {
        .system = system,
        .data = op,
        .residual = evaluate,
        .reach = reach > 0 ? (int32_t)reach : 1,
        .matrix = linear ? &op->matrix : &op->likeness,
        .matrix_follows_u = system->state != NULL,
        .load = op->load,
    };
    afc_nonlinear *solver = afc_nonlinear_create(&equations, options, error);
    const bool solved =
        solver && afc_nonlinear_solve(solver, solution->u, &solution->convergence, error);
    afc_nonlinear_free(solver);
    if (!solved) {
        blame_plugin(op, error);
        return false;
    }
    solution->residual = afc_node_array(&system->graph);
    free_rows_residual(op, solution->u, solution->residual);
    return true;
}

bool afc_solve_operator(afc_mesh *mesh, const afc_problem *problem, const afc_method *method,
                        const afc_solver_options *options, const double *guess,
                        afc_solution *solution, afc_error *error) {
    *solution = (afc_solution){0};
    if (!afc_method_supports(method, mesh->cell_types, error) ||
        !afc_steady_start(mesh, problem, guess, solution, error)) {
        return false;
    }
    afc_operator *op = afc_operator_create(method, solution->system, AFC_OPERATOR_STEADY, error);
    const bool solved = op && solve(op, options, solution, error);
    afc_operator_free(op);
    if (!solved) {
        afc_solution_free(solution);
    }
    return solved;
}
