/* Solves that are large enough for the probed Jacobian. */
#include "base/memory.h"
#include "base/threads.h"
#include "tests/support/discrete.h"
#include "tests/support/support.h"

enum { NE = 160 };

typedef struct watched {
    afc_scheme *scheme;
    double largest_u; /* that a residual was asked for */
} watched;

static bool residual(void *data, const double *u, double *r, afc_error *error) {
    (void)error;
    watched *w = data;
    for (int32_t i = 0; i < w->scheme->system->graph.n_nodes; i++) {
        w->largest_u = fabs(u[i]) <= w->largest_u ? w->largest_u : fabs(u[i]);
    }
    afc_scheme_residual(w->scheme, u, r);
    return true;
}

/* Equations that claim a reach of three edges are not probed. Returns the largest |u_i| seen. */
static double solve_with_reach(discrete *d, const char *plugin, int32_t reach) {
    afc_error error;
    afc_solution *solution = &d->solution;
    d->method = afc_method_load(plugin, &error);
    ASSERT_OK(d->method &&
                  afc_solution_create(d->mesh, d->problem, AFC_NUMBER_DOWNWIND, solution, &error) &&
                  afc_system_initial_values(solution->system, solution->u, &error),
              error);
    watched w = {afc_scheme_create(d->method, solution->system, AFC_SCHEME_STEADY, &error), 0};
    ASSERT_OK(w.scheme, error);
    afc_equations equations = afc_steady_equations(w.scheme);
    equations.data = &w;
    equations.residual = residual;
    equations.reach = reach;
    const afc_solver_options options = {.kind = AFC_SOLVER_ANDERSON};
    afc_nonlinear *solver = afc_nonlinear_create(&equations, &options, &error);
    ASSERT_OK(solver && afc_nonlinear_solve(solver, solution->u, &solution->convergence, &error),
              error);
    ck_assert(solution->convergence.converged);
    solution->b = AFC_COPY(double, w.scheme->b, solution->system->graph.n_edges + 1);
    afc_nonlinear_free(solver);
    afc_scheme_free(w.scheme);
    return w.largest_u;
}

static const struct {
    const char *mesh, *plugin;
} smooth[] = {{"grid1", "kuzmin"}, {"grid4", "smuas"}};

START_TEST(probes_save_steps_and_keep_the_digits) {
    afc_errors errors[2];
    int32_t steps[2];
    for (int k = 0; k < 2; k++) {
        discrete d = discrete_open("example1", NULL, smooth[_i].mesh, NE);
        solve_with_reach(&d, smooth[_i].plugin, 2 + k);
        errors[k] = discrete_errors(&d);
        steps[k] = d.solution.convergence.iterations;
        discrete_free(&d);
    }
    ck_assert_double_lt(steps[0], steps[1] / 1.5);
    ASSERT_RELATIVE(errors[0].l2, errors[1].l2, 1e-6);
    ASSERT_RELATIVE(errors[0].h1, errors[1].h1, 1e-6);
    ASSERT_RELATIVE(errors[0].h, errors[1].h, 1e-6);
}

/* Their solutions lie in [0, 1]. */
static const char *const unsuited[] = {
    /* No numbering is downwind along closed streamlines. */
    "[equation]\ndiffusion = 1e-5\nreaction = 1\n"
    "convection = 8*(2*y - 1)*x*(1 - x), -8*(2*x - 1)*y*(1 - y)\n"
    "source = exp(-100*((x - 0.3)^2 + (y - 0.5)^2))\n"
    "[boundary]\ndirichlet = 0\n",
    /* A linear solution sits on the limiter's kinks, and the first factors are unstable. */
    "example3",
};

START_TEST(factors_that_do_not_suit_cost_few_steps_and_no_overflow) {
    int32_t steps[2];
    for (int k = 0; k < 2; k++) {
        discrete d = discrete_open(unsuited[_i], NULL, "grid1", NE);
        ck_assert_double_lt(solve_with_reach(&d, "smuas", 2 + k), 2);
        steps[k] = d.solution.convergence.iterations;
        discrete_free(&d);
    }
    ck_assert_double_lt(steps[0], 1.5 * steps[1]);
}

static afc_convergence stop_after(int32_t steps, const char *setting) {
    static const char text[] = "[parameters]\nsize = 1\n"
                               "[equation]\ndiffusion = 1e-8\nconvection = 3, 2\n"
                               "exact = size * sin(5*x) * sin(7*y)\n";
    discrete d = discrete_open(text, setting, "grid4", NE);
    afc_error error;
    ASSERT_OK(discrete_try(&d, "smuas",
                           (afc_solver_options){AFC_SOLVER_ANDERSON, .max_iterations = steps},
                           &error),
              error);
    const afc_convergence convergence = d.solution.convergence;
    ck_assert(!convergence.converged);
    ck_assert_int_eq(convergence.iterations, steps);
    ASSERT_RELATIVE(convergence.residual, discrete_residual_norm(&d), 1e-12);
    discrete_free(&d);
    return convergence;
}

START_TEST(neither_threads_nor_the_size_of_the_data_change_a_bit) {
    enum { STEPS = 90 }; /* the lead-in takes 60 */
    const double residual = stop_after(STEPS, NULL).residual;
    ck_assert_double_eq(stop_after(STEPS, "size=2^-200").residual, ldexp(residual, -200));
    afc_set_threads(2);
    ck_assert_double_eq(stop_after(STEPS, NULL).residual, residual);
    afc_set_threads(1);
}

/* The last 30 steps or more come after the rule was first met. */
START_TEST(the_closing_steps_keep_the_rule_and_the_limit_on_steps) {
    discrete d = discrete_open("example1", NULL, "grid4", NE);
    afc_solver_options options = {AFC_SOLVER_ANDERSON, .tolerance = 1e-12};
    discrete_solve(&d, "smuas", options);
    const afc_convergence polished = d.solution.convergence;
    ASSERT_RELATIVE(polished.residual, discrete_residual_norm(&d), 1e-12);
    ck_assert_double_le(polished.residual, polished.target);
    discrete_free(&d);

    d = discrete_open("example1", NULL, "grid4", NE);
    options.max_iterations = polished.iterations - 20;
    discrete_solve(&d, "smuas", options);
    ck_assert_int_le(d.solution.convergence.iterations, options.max_iterations);
    discrete_free(&d);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, probes_save_steps_and_keep_the_digits, 0, AFC_COUNT(smooth));
    tcase_add_loop_test(tests, factors_that_do_not_suit_cost_few_steps_and_no_overflow, 0,
                        AFC_COUNT(unsuited));
    tcase_add_test(tests, the_closing_steps_keep_the_rule_and_the_limit_on_steps);
    tcase_add_test(tests, neither_threads_nor_the_size_of_the_data_change_a_bit);
}
