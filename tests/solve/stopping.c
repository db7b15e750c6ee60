/* What "converged" promises, and how a solve ends without it. */
#include "base/clock.h"
#include "base/memory.h"
#include "tests/support/discrete.h"
#include "tests/support/support.h"

#include <unistd.h>

static const afc_solver_options defaults = {0};

static double largest_error(const discrete *d, double (*exact)(double x)) {
    double largest = 0;
    for (int32_t i = 0; i < d->mesh->n_nodes; i++) {
        largest = fmax(largest, fabs(d->solution.u[i] - exact(d->mesh->points[i].x)));
    }
    return largest;
}

/* Three layers in series, of which the middle one hardly resists. */
static const char layers[] = "[parameters]\nk = 1\n"
                             "[equation]\ndiffusion = x < 0.25 ? k : x < 0.75 ? 1 : 3*k\n"
                             "[boundary left]\ndirichlet = 1\n[boundary right]\ndirichlet = 0\n"
                             "[boundary]\nneumann = 0\n";

static double through_layers(double x) { return x < 0.25 ? 1 - 3 * x : x < 0.75 ? 0.25 : 1 - x; }

START_TEST(a_layer_on_weak_couplings_gets_its_right_value) {
    discrete d = discrete_open(layers, "k=1e-13", "grid1", 128);
    discrete_solve(&d, "galerkin", defaults);
    ck_assert_double_lt(largest_error(&d, through_layers), 1e-7);
    discrete_free(&d);
}

START_TEST(steps_that_end_before_the_correction_is_small_have_not_converged) {
    discrete d = discrete_open(layers, "k=1e-13", "grid1", 96);
    discrete_solve(&d, "galerkin", defaults);
    const afc_solver_options options = {.max_iterations = d.solution.convergence.iterations - 4};
    afc_error error;
    ASSERT_OK(discrete_try(&d, "galerkin", options, &error), error);
    ck_assert(!d.solution.convergence.converged || largest_error(&d, through_layers) < 1e-5);
    discrete_free(&d);
}

static double linear(double x) { return x; }

START_TEST(a_nearly_singular_limiter_reaches_the_linear_solution) {
    discrete d = discrete_open("example2", NULL, "grid1", 16);
    discrete_solve(&d, "bjk", defaults);
    ck_assert_double_lt(largest_error(&d, linear), 2e-8);
    discrete_free(&d);
}

START_TEST(a_late_solve_keeps_its_iterate) {
    discrete d = discrete_open("example1", NULL, "grid4", 8);
    const afc_solver_options options = {.kind = (afc_solver_kind)_i, .deadline = afc_now()};
    afc_error error;
    ASSERT_OK(discrete_try(&d, "bjk", options, &error), error);
    const afc_convergence *convergence = &d.solution.convergence;
    ck_assert(convergence->timed_out && !convergence->converged);
    ASSERT_RELATIVE(convergence->residual, discrete_residual_norm(&d), 1e-12);
    discrete_free(&d);
}

/* Takes over a second once u has left 0. */
static bool slow_residual(void *data, const double *u, double *r, afc_error *error) {
    (void)error;
    const afc_system *system = data;
    for (int32_t i = 0; i < system->graph.n_nodes; i++) {
        r[i] = system->is_dirichlet[i] ? 0 : 1 - u[i];
    }
    if (u[4] != 0) {
        usleep(1100000);
    }
    return true;
}

static void note_steps(void *steps, const afc_convergence *so_far) {
    *(int32_t *)steps = so_far->iterations;
}

START_TEST(a_long_solve_tells_its_progress) {
    discrete d = discrete_open("example1", NULL, "grid1", 2);
    discrete_assemble(&d, AFC_KEEP_NUMBERING);
    afc_system *system = d.solution.system;
    const afc_equations equations = {system, system,     slow_residual,
                                     1,      &system->a, .diffusion = system->d};
    int32_t steps = 0;
    const afc_solver_options options = {
        .tolerance = 1e-300, .max_iterations = 1, .progress = note_steps, .progress_data = &steps};
    afc_error error;
    afc_nonlinear *solver = afc_nonlinear_create(&equations, &options, &error);
    d.solution.u = afc_node_array(&system->graph);
    ASSERT_OK(afc_nonlinear_solve(solver, d.solution.u, &d.solution.convergence, &error), error);
    ck_assert_int_eq(steps, 1);
    afc_nonlinear_free(solver);
    discrete_free(&d);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_layer_on_weak_couplings_gets_its_right_value);
    tcase_add_test(tests, steps_that_end_before_the_correction_is_small_have_not_converged);
    tcase_add_test(tests, a_nearly_singular_limiter_reaches_the_linear_solution);
    tcase_add_loop_test(tests, a_late_solve_keeps_its_iterate, 0, AFC_SOLVER_SSOR + 1);
    tcase_add_test(tests, a_long_solve_tells_its_progress);
}
