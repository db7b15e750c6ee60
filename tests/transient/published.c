/* The coarsest rows of Tables 2 to 7 of Kuzmin (2012). */
#include "tests/transient/harness.h"

static const struct {
    const char *problem, *plugin;
    double e1, e2;
} rows[] = {
    {"rotation", "lpsl", 0.0783, 0.163},  {"rotation", "lpsl:mass=consistent", 0.0582, 0.135},
    {"rotation", "lpfl", 0.0785, 0.165},  {"rotation", "lpfl:mass=consistent", 0.0465, 0.125},
    {"circular", "lpsl", 0.0318, 0.0551}, {"circular", "lpfl", 0.0146, 0.0266},
};

START_TEST(errors_are_within_five_percent) {
    const bool in_time = strcmp(rows[_i].problem, "rotation") == 0;
    run r = solve((run_spec){rows[_i].problem, NULL, 32, rows[_i].plugin,
                             .solver.relative_tolerance = in_time ? 1e-3 : 0});
    ASSERT_RELATIVE(errors_of(&r).e1, rows[_i].e1, 0.05);
    ASSERT_RELATIVE(errors_of(&r).e2, rows[_i].e2, 0.05);
    free_run(&r);
}
END_TEST

static double minimum_of(const run *r) { return afc_range_of(r->mesh->n_nodes, r->solution.u).low; }

START_TEST(galerkin_undershoots_as_published) {
    static const double minima[] = {-1.06565, -1.05527, -1.03944};
    run r = solve((run_spec){"anisotropic", NULL, 18 << _i, .plugin = "galerkin"});
    ck_assert_double_eq_tol(minimum_of(&r), minima[_i], 2e-5);
    free_run(&r);
}
END_TEST

START_TEST(the_limiters_remove_the_undershoot) {
    run r = solve((run_spec){"anisotropic", NULL, 18, _i % 2 ? "lpsl" : "lpfl",
                             .solver.kind = _i < 2 ? AFC_SOLVER_AUTO : AFC_SOLVER_SSOR});
    ck_assert_double_eq_tol(minimum_of(&r), -1, 1e-8);
    free_run(&r);
}
END_TEST

void add_published_tests(TCase *tests) {
    tcase_add_loop_test(tests, errors_are_within_five_percent, 0, AFC_COUNT(rows));
    tcase_add_loop_test(tests, galerkin_undershoots_as_published, 0, 3);
    tcase_add_loop_test(tests, the_limiters_remove_the_undershoot, 0, 4);
}
