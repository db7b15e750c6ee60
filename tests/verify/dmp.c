#include "tests/verify/harness.h"

#include "judge/settle.h"
#include "judge/shift.h"
#include "tests/support/discrete.h"

static const afc_solver_options tight = {.relative_tolerance = 1e-12};

START_TEST(only_the_kuzmin_limiter_overshoots_under_a_strong_reaction) {
    static const char *const plugins[] = {"kuzmin", "muas", "smuas", "bjk", "bbk", "mc"};
    discrete d = discrete_open("reaction", NULL, "grid1", 20);
    discrete_solve(&d, plugins[_i], (afc_solver_options){0});
    ck_assert_int_eq(afc_dmp_judge(&d.solution, NULL).outcome, AFC_HOLDS);
    const afc_dmp dmp = afc_dmp_judge_shifted(&d.solution, d.method, NULL);
    ck_assert_msg(dmp.outcome == (_i == 0 ? AFC_VIOLATED : AFC_HOLDS), "%s: %s", plugins[_i],
                  dmp.detail);
    if (_i == 0) {
        ck_assert(dmp.global);
        ck_assert_double_eq_tol(d.solution.u[dmp.node], 1.13, 0.005);
    }
    discrete_free(&d);
}

START_TEST(a_scheme_that_a_shift_changes_may_exceed_the_level_of_the_source) {
    discrete d = discrete_open("reaction", NULL, "grid1", 20);
    char *plugin = build_path("tests/verify/faulty/sound-source.so:adds=source");
    discrete_solve(&d, plugin, (afc_solver_options){0});
    ck_assert_int_eq(afc_dmp_judge_by(&d.solution, AFC_DMP_ANY_SHIFT, NULL).outcome, AFC_VIOLATED);
    ck_assert_int_eq(afc_dmp_judge_shifted(&d.solution, d.method, NULL).outcome, AFC_HOLDS);
    afc_free(plugin);
    discrete_free(&d);
}

/* Every Galerkin load is negative, and tabata reads the source at the nodes. */
START_TEST(a_source_that_only_an_operator_samples_explains_a_peak) {
    discrete d = discrete_open("[equation]\ndiffusion = 1\nquadrature = gauss\n"
                               "source = abs(x - 0.5) + abs(y - 0.5) < 1e-6 ? 100 : -1\n"
                               "[boundary]\ndirichlet = 0\n",
                               NULL, "grid1", 8);
    discrete_solve(&d, "tabata", tight);
    ck_assert_double_gt(afc_range_of(d.mesh->n_nodes, d.solution.u).high, 0.1);
    ck_assert_double_lt(afc_range_of(d.mesh->n_nodes, d.solution.system->load).high, 0);
    ck_assert_int_eq(afc_dmp_judge(&d.solution, NULL).outcome, AFC_HOLDS);
    discrete_free(&d);
}

START_TEST(a_first_guess_is_solved_further_and_a_converged_solution_is_not) {
    discrete d = discrete_open("skew-step", NULL, "grid1", 16);
    discrete_solve(&d, "kuzmin", (afc_solver_options){.tolerance = _i ? 1 : 0});
    afc_solution *settled = afc_settle(&d.solution, d.method);
    ck_assert_int_eq(settled != NULL, _i);
    if (settled) {
        ck_assert(settled->convergence.converged);
        ck_assert_double_lt(settled->convergence.residual, 1e-6 * d.solution.convergence.residual);
        ck_assert_int_eq(afc_dmp_judge(settled, NULL).outcome, AFC_HOLDS);
    }
    afc_further_free(settled);
    discrete_free(&d);
}

/* Solves for u = `level` + x or so, then puts a spike at the middle node, leaving the residual. */
static afc_dmp judge_spike(const char *terms, double height, double residual) {
    char *text = afc_format("[equation]\ndiffusion = 1\n%s\n", terms);
    discrete d = discrete_open(text, NULL, "grid1", 8);
    discrete_solve(&d, "low-order", tight);
    double *violation = afc_node_array(&d.solution.system->graph);
    ck_assert_int_eq(afc_dmp_judge(&d.solution, violation).outcome, AFC_HOLDS);
    int32_t middle = 0;
    while (d.mesh->points[middle].x != 0.5 || d.mesh->points[middle].y != 0.5) {
        middle++;
    }
    d.solution.u[middle] += height;
    d.solution.residual[middle] = residual;
    const afc_dmp dmp = afc_dmp_judge(&d.solution, violation);
    if (dmp.outcome == AFC_VIOLATED) {
        ck_assert_int_eq(dmp.node, middle);
        ck_assert_int_eq(dmp.n_violations, 1);
        ck_assert_double_eq(violation[middle], dmp.excess);
    }
    afc_free(violation);
    discrete_free(&d);
    afc_free(text);
    return dmp;
}

#define FLAT "[boundary]\ndirichlet = 1"

static const struct {
    const char *terms;
    double height, residual;
    afc_outcome finding;
    bool global;
} spikes[] = {
    /* The tolerance follows the residual. */
    {FLAT, 1e-12, 0, AFC_VIOLATED, true},
    {FLAT, -1e-12, 0, AFC_VIOLATED, true},
    {FLAT, 1e-6, -4e-6, AFC_HOLDS, false},
    {FLAT, 1e-6, -4e-7, AFC_VIOLATED, true},
    {FLAT, 0.1, -0.4, AFC_UNDECIDED, false},
    {FLAT, NAN, 0, AFC_UNDECIDED, false},
    {"[boundary]\ndirichlet = 1e-30", 1e-40, 0, AFC_VIOLATED, true},
    /* A peak within the range of the data violates the local DMP only. */
    {"[boundary]\ndirichlet = x", 0.2, 0, AFC_VIOLATED, false},
    {"[boundary]\ndirichlet = x", 0.1, 0, AFC_HOLDS, false},
    /* A source allows a maximum, where it acts, and no minimum. */
    {"source = 1\n" FLAT, 0.5, 0, AFC_HOLDS, false},
    {"source = 1\n" FLAT, -0.5, 0, AFC_VIOLATED, true},
    {"source = x < 0.2\n" FLAT, 0.5, 0, AFC_VIOLATED, false},
    /* A reaction allows a positive minimum, and no negative one. */
    {"reaction = 1\n" FLAT, -0.5, 0, AFC_HOLDS, false},
    {"reaction = 1\n" FLAT, -1.5, 0, AFC_VIOLATED, true},
};

START_TEST(spikes_are_judged_by_the_theorem_and_the_residual) {
    const afc_dmp dmp = judge_spike(spikes[_i].terms, spikes[_i].height, spikes[_i].residual);
    ck_assert_msg(dmp.outcome == spikes[_i].finding && dmp.global == spikes[_i].global, "%s",
                  dmp.detail);
}

START_TEST(an_unconverged_solve_is_undecided) {
    discrete d = discrete_open("example4", NULL, "grid4", 8);
    afc_error error;
    ASSERT_OK(discrete_try(&d, "smuas", (afc_solver_options){.max_iterations = 2}, &error), error);
    ck_assert_int_eq(afc_dmp_judge(&d.solution, NULL).outcome, AFC_UNDECIDED);
    discrete_free(&d);
}

void add_dmp_tests(TCase *tests) {
    tcase_add_test(tests, a_source_that_only_an_operator_samples_explains_a_peak);
    tcase_add_loop_test(tests, only_the_kuzmin_limiter_overshoots_under_a_strong_reaction, 0, 6);
    tcase_add_loop_test(tests, spikes_are_judged_by_the_theorem_and_the_residual, 0,
                        AFC_COUNT(spikes));
    tcase_add_test(tests, a_scheme_that_a_shift_changes_may_exceed_the_level_of_the_source);
    tcase_add_loop_test(tests, a_first_guess_is_solved_further_and_a_converged_solution_is_not, 0,
                        2);
    tcase_add_test(tests, an_unconverged_solve_is_undecided);
}
