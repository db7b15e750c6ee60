/* The primal-dual method alone, from a rough iterate. */
#include "base/threads.h"
#include "solve/nonlinear/newton.h"
#include "tests/support/discrete.h"
#include "tests/support/support.h"

enum { PATIENCE = 100 };

static afc_factored_limiter bjk;

static void twice_as_steep(const afc_context *context, const double *u, double rounding,
                           int32_t begin, int32_t end, afc_quotient *pairs) {
    bjk.quotients(context, u, rounding, begin, end, pairs);
    for (int32_t k = 2 * begin; k < 2 * end; k++) {
        pairs[k].mu *= 2;
    }
}

static afc_convergence iterate(discrete *d, afc_first_factors first, bool misled, int32_t steps) {
    afc_error error;
    ASSERT_OK(discrete_try(d, "bjk", (afc_solver_options){.max_iterations = 2}, &error), error);
    afc_scheme *scheme =
        afc_scheme_create(d->method, d->solution.system, AFC_SCHEME_STEADY, &error);
    ASSERT_OK(scheme, error);
    bjk = scheme->factored;
    scheme->factored.quotients = misled ? twice_as_steep : bjk.quotients;
    const afc_equations equations = afc_steady_equations(scheme);
    afc_nonlinear *solver =
        afc_nonlinear_create(&equations, &(afc_solver_options){.max_iterations = steps}, &error);
    afc_convergence convergence;
    ASSERT_OK(afc_iteration_begin(solver, d->solution.u, &convergence, &error), error);
    afc_damped *damped = afc_damped_create(solver);
    ASSERT_OK(afc_iterate_primal_dual(damped, first, PATIENCE), error);
    afc_damped_free(damped);
    afc_nonlinear_free(solver);
    afc_scheme_free(scheme);
    return convergence;
}

/* With less diffusion BJK has several solutions here. This much still leaves the limiter active. */
START_TEST(either_start_finds_the_solution_of_the_plain_iteration) {
    discrete d = discrete_open("example1", "eps=1e-2", "grid4", 12);
    discrete_solve(&d, "bjk", (afc_solver_options){.kind = AFC_SOLVER_ANDERSON});
    const double expected = discrete_errors(&d).l2;
    const afc_convergence convergence = iterate(&d, (afc_first_factors)_i, false, 0);
    ck_assert(convergence.converged && convergence.newton_steps > 0);
    ASSERT_RELATIVE(discrete_errors(&d).l2, expected, 1e-6);
    discrete_free(&d);
}

/* The factors' equations are scaled by the fluxes, which vanish on both sides of the step. */
START_TEST(either_start_converges_with_dominant_convection) {
    const char *const problems[] = {"example1", "skew-step"};
    for (int k = 0; k < 2; k++) {
        discrete d = discrete_open(problems[k], NULL, "grid4", 12);
        const afc_convergence convergence = iterate(&d, (afc_first_factors)_i, false, 0);
        ck_assert(convergence.converged && convergence.newton_steps > 0);
        discrete_free(&d);
    }
}

START_TEST(the_solution_of_wrong_quotients_is_not_accepted) {
    discrete d = discrete_open("example1", NULL, "grid4", 12);
    const afc_convergence convergence = iterate(&d, AFC_FROM_OWN_FACTORS, true, 0);
    ck_assert(!convergence.converged);
    ck_assert_int_ge(convergence.newton_steps, PATIENCE);
    discrete_free(&d);
}

START_TEST(threads_change_no_bit) {
    double residuals[2];
    for (int k = 0; k < 2; k++) {
        afc_set_threads(1 + k);
        discrete d = discrete_open("example1", NULL, "grid4", 160);
        ck_assert_int_eq(afc_threads_for(d.mesh->n_nodes) > 1, k);
        residuals[k] = iterate(&d, AFC_FROM_OWN_FACTORS, false, 2).residual;
        discrete_free(&d);
    }
    afc_set_threads(1);
    ck_assert_double_eq(residuals[0], residuals[1]);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, either_start_finds_the_solution_of_the_plain_iteration, 0,
                        AFC_FROM_LOW_ORDER + 1);
    tcase_add_loop_test(tests, either_start_converges_with_dominant_convection, 0,
                        AFC_FROM_LOW_ORDER + 1);
    tcase_add_test(tests, the_solution_of_wrong_quotients_is_not_accepted);
    tcase_add_test(tests, threads_change_no_bit);
}
