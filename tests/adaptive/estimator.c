#include "base/memory.h"
#include "fem/norms.h"
#include "mesh/generate.h"
#include "solve/adaptive/loop.h"
#include "tests/support/support.h"

static afc_error error;

typedef struct setup {
    afc_problem *problem;
    afc_mesh *mesh;
    afc_method *method;
} setup;

static setup set_up(afc_problem *problem, const char *grid, int32_t ne, const char *plugin) {
    ASSERT_OK(problem, error);
    const setup made = {problem, afc_mesh_generate(grid, ne, &error),
                        afc_method_load(plugin, &error)};
    ASSERT_OK(made.mesh && made.method, error);
    return made;
}

static void tear_down(setup made) {
    afc_method_free(made.method);
    afc_mesh_free(made.mesh);
    afc_problem_free(made.problem);
}

static afc_problem *parse(const char *text) {
    return afc_problem_parse("test.ini", text, NULL, &error);
}

/* Of the discrete solution, or of the interpolant of `initial` in its place. */
static afc_estimate estimate_of(setup made, bool interpolant) {
    afc_solution solution;
    ASSERT_OK(afc_solve_steady(made.mesh, made.problem, made.method, &(afc_solver_options){0}, NULL,
                               &solution, &error),
              error);
    ck_assert(solution.convergence.converged);
    ASSERT_OK(!interpolant ||
                  afc_system_interpolate(solution.system, AFC_FIELD_INITIAL, 0, solution.u, &error),
              error);
    afc_estimate estimate;
    double *of_cell = AFC_NEW(double, made.mesh->n_cells);
    ASSERT_OK(afc_estimate_error(&solution, &estimate, of_cell, &error), error);
    double sum = 0;
    for (int32_t cell = 0; cell < made.mesh->n_cells; cell++) {
        sum += of_cell[cell] * of_cell[cell];
    }
    ASSERT_RELATIVE(sqrt(sum), estimate.eta, 1e-12);
    afc_free(of_cell);
    afc_solution_free(&solution);
    tear_down(made);
    return estimate;
}

/* ParMooN (2022), Example 1 on Grid 1 with ne = 16. */
static const struct {
    const char *eps, *plugin;
    double eta1, eta2, eta3;
} parmoon[] = {{"1e-8", "kuzmin", 2.07318, 1.05617e-5, 20.5959},
               {"1e-3", "bjk", 3.69020, 0.097108, 9.56491}};

START_TEST(the_terms_agree_with_parmoon) {
    afc_settings parameters = {0};
    afc_settings_put(&parameters, "eps", parmoon[_i].eps);
    const afc_estimate estimate = estimate_of(
        set_up(afc_problem_load("example1", &parameters, &error), "grid1", 16, parmoon[_i].plugin),
        false);
    afc_settings_free(&parameters);
    ASSERT_RELATIVE(estimate.eta1, parmoon[_i].eta1, 1e-4);
    ASSERT_RELATIVE(estimate.eta2, parmoon[_i].eta2, 1e-4);
    ASSERT_RELATIVE(estimate.eta3, parmoon[_i].eta3, 1e-4);
}

START_TEST(a_linear_solution_has_no_estimated_error) {
    const char *text = "[equation]\ndiffusion = 2, 0.5, 1\nconvection = y, 1\nreaction = 1\n"
                       "exact = x + 2 * y\n[boundary top]\nneumann = 2.5\n";
    ck_assert_double_le(estimate_of(set_up(parse(text), "grid3", 8, "galerkin"), false).eta, 1e-10);
}

/* For u_h = x the cell residual is 3 - 1, and the Neumann residual 5 - eps, with sigma = 0. */
START_TEST(cell_and_neumann_residuals_have_their_weights) {
    const char *text = "[equation]\ndiffusion = 0.5\nconvection = 1, 0\nsource = 3\ninitial = x\n"
                       "[boundary right]\nneumann = 5\n[boundary]\ndirichlet = x\n";
    const afc_estimate estimate = estimate_of(set_up(parse(text), "grid1", 4, "galerkin"), true);
    const double h = 0.25;
    ASSERT_RELATIVE(estimate.eta1, sqrt(4 * 2 * h * h / 0.5) * 2, 1e-13);
    ASSERT_RELATIVE(estimate.eta2, sqrt(4 * h / 0.5) * 4.5, 1e-13);
    ck_assert_double_eq(estimate.eta3, 0);
}

START_TEST(the_loop_refuses_what_it_is_not_made_for) {
    const struct {
        const char *text, *grid;
        int32_t max_dofs;
        const char *message;
    } cases[] = {
        {"[equation]\ndiffusion = 1\nexact = x", "quad", 100, "has quadrilaterals"},
        {"[equation]\ndiffusion = 1\nexact = x", "tet", 100, "three-dimensional"},
        {"[equation]\ndiffusion = 1\nexact = x * t", "grid1", 100, "steady problem"},
        {"[equation]\ndiffusion = 0\nconvection = 1, 0\nexact = x", "grid1", 100, "neither"},
        {"[equation]\ndiffusion = 1\nexact = x", "grid1", INT32_MAX, "nodes at most"},
    };
    const setup made = set_up(parse(cases[_i].text), cases[_i].grid, 2, "muas");
    ASSERT_FAILS(afc_adaptive_applies(made.mesh, made.problem, cases[_i].max_dofs, &error), error,
                 AFC_BAD_INPUT, cases[_i].message);
    tear_down(made);
}

typedef struct trace {
    int32_t steps, lasts, dofs, iterations;
    double largest_error;
} trace;

static bool follow(void *data, const afc_adaptive_step *step, afc_error *failure) {
    trace *seen = data;
    const afc_solution *solution = step->solution;
    afc_errors errors;
    ck_assert(afc_measure_errors(solution->system, 0, solution->u, NULL, &errors, failure));
    ck_assert_int_gt(solution->system->mesh->n_nodes, seen->dofs);
    seen->dofs = solution->system->mesh->n_nodes;
    seen->iterations += seen->steps++ > 0 ? solution->convergence.iterations : 0;
    seen->lasts += step->last;
    seen->largest_error = fmax(seen->largest_error, errors.max);
    return true;
}

/* A linear solution is carried over exactly, so only the first solve has anything to do. */
START_TEST(each_solve_starts_from_the_one_before) {
    const setup made =
        set_up(parse("[equation]\ndiffusion = 1e-3\nconvection = 2, 1\nexact = x - 3 * y"), "grid3",
               4, "galerkin");
    trace seen = {0};
    const afc_adaptive_loop loop = {
        made.problem, made.method, &(afc_solver_options){.tolerance = 1e-12}, 300, follow, &seen};
    ASSERT_OK(afc_adapt(&loop, made.mesh, &error), error);
    ck_assert_int_gt(seen.steps, 1);
    ck_assert_int_eq(seen.lasts, 1);
    ck_assert(seen.dofs >= 300 && seen.dofs < 320);
    ck_assert_int_eq(seen.iterations, 0);
    ck_assert_double_le(seen.largest_error, 1e-12);
    tear_down(made);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_terms_agree_with_parmoon, 0, AFC_COUNT(parmoon));
    tcase_add_test(tests, a_linear_solution_has_no_estimated_error);
    tcase_add_test(tests, cell_and_neumann_residuals_have_their_weights);
    tcase_add_loop_test(tests, the_loop_refuses_what_it_is_not_made_for, 0, 5);
    tcase_add_test(tests, each_solve_starts_from_the_one_before);
}
