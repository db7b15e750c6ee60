#include "tests/support/discrete.h"

#include "mesh/generate.h"
#include "tests/support/support.h"

discrete discrete_open(const char *problem, const char *setting, const char *mesh, int32_t ne) {
    afc_error error;
    afc_settings settings = {0};
    ASSERT_OK(!setting || afc_settings_parse(&settings, setting, &error), error);
    discrete d = {.problem = strchr(problem, '\n')
                                 ? afc_problem_parse("test.ini", problem, &settings, &error)
                                 : afc_problem_load(problem, &settings, &error)};
    afc_settings_free(&settings);
    ASSERT_OK(d.problem, error);
    d.mesh = afc_mesh_generate(mesh, ne, &error);
    ASSERT_OK(d.mesh, error);
    return d;
}

const afc_system *discrete_assemble(discrete *d, afc_numbering numbering) {
    afc_error error;
    d->solution.system = afc_system_create(d->mesh, d->problem, numbering, &error);
    ASSERT_OK(d->solution.system, error);
    return d->solution.system;
}

bool discrete_try(discrete *d, const char *plugin, afc_solver_options options, afc_error *error) {
    afc_solution_free(&d->solution);
    afc_method_free(d->method);
    d->method = afc_method_load(plugin, error);
    return d->method &&
           afc_solve_steady(d->mesh, d->problem, d->method, &options, NULL, &d->solution, error);
}

void discrete_solve(discrete *d, const char *plugin, afc_solver_options options) {
    afc_error error;
    ASSERT_OK(discrete_try(d, plugin, options, &error), error);
    ck_assert_msg(d->solution.convergence.converged, "%s stopped at the residual %g", plugin,
                  d->solution.convergence.residual);
}

afc_errors discrete_errors(const discrete *d) {
    afc_error error;
    afc_errors errors;
    const afc_solution *solution = &d->solution;
    ASSERT_OK(afc_measure_errors(solution->system, 0, solution->u, solution->b, &errors, &error),
              error);
    return errors;
}

double discrete_residual_norm(const discrete *d) {
    double squares = 0;
    for (int32_t i = 0; i < d->mesh->n_nodes; i++) {
        squares += d->solution.residual[i] * d->solution.residual[i];
    }
    return sqrt(squares);
}

void discrete_free(discrete *d) {
    afc_solution_free(&d->solution);
    afc_method_free(d->method);
    afc_mesh_free(d->mesh);
    afc_problem_free(d->problem);
}
