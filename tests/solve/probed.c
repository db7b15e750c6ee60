/* Solves that are large enough for the probed Jacobian. */
#include "base/memory.h"
#include "base/threads.h"
#include "fem/residual.h"
#include "plugin/instance.h"
#include "solve/steady/start.h"
#include "tests/support/discrete.h"
#include "tests/support/support.h"

enum { NE = 160 };

typedef struct scheme {
    afc_solution solution;
    afc_instance *instance;
    double largest_u; /* that a residual was asked for */
} scheme;

static bool residual(void *data, const double *u, double *r, afc_error *error) {
    (void)error;
    scheme *s = data;
    const afc_system *system = s->solution.system;
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        s->largest_u = fabs(u[i]) <= s->largest_u ? s->largest_u : fabs(u[i]);
    }
    afc_instance_edge_diffusion(s->instance, u, s->solution.b);
    afc_residual(system, &system->a, s->solution.b, system->load, u, r);
    return true;
}

/* Equations that claim a reach of three edges are not probed. */
static scheme solve_with_reach(const discrete *d, const char *plugin, int32_t reach) {
    afc_error error;
    afc_method *method = afc_method_load(plugin, &error);
    ASSERT_OK(method, error);
    scheme s = {0};
    ASSERT_OK(afc_steady_start(d->mesh, d->problem, NULL, &s.solution, &error), error);
    afc_system *system = s.solution.system;
    s.solution.b = afc_edge_array(&system->graph);
    s.instance = afc_instance_create(method, &method->edge_diffusion.lifecycle, system, &error);
    ASSERT_OK(s.instance, error);
    const afc_equations equations = {
        system, &s, residual, reach, &system->a, system->d, .load = system->load};
    afc_nonlinear *solver = afc_nonlinear_create(&equations, &(afc_solver_options){0}, &error);
    ASSERT_OK(solver && afc_nonlinear_solve(solver, s.solution.u, &s.solution.convergence, &error),
              error);
    ck_assert(s.solution.convergence.converged);
    afc_nonlinear_free(solver);
    afc_instance_free(s.instance);
    afc_method_free(method);
    return s;
}

static const struct {
    const char *mesh, *plugin;
} smooth[] = {{"grid1", "kuzmin"}, {"grid4", "smuas"}};

START_TEST(probes_save_steps_and_keep_the_digits) {
    afc_errors errors[2];
    int32_t steps[2];
    for (int k = 0; k < 2; k++) {
        discrete d = discrete_open("example1", NULL, smooth[_i].mesh, NE);
        d.solution = solve_with_reach(&d, smooth[_i].plugin, 2 + k).solution;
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
        const scheme s = solve_with_reach(&d, "smuas", 2 + k);
        d.solution = s.solution;
        steps[k] = d.solution.convergence.iterations;
        ck_assert_double_lt(s.largest_u, 2);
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
    ASSERT_OK(discrete_try(&d, "smuas", (afc_solver_options){.max_iterations = steps}, &error),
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
    afc_solver_options options = {.tolerance = 1e-12};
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
