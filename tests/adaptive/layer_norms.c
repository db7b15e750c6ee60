/* Error norms against closed forms, where a layer is much thinner than the cells. */
#include "base/memory.h"
#include "fem/norms.h"
#include "mesh/generate.h"
#include "tests/support/support.h"

static afc_error error;
static int warnings;

static void count_warning(void *data, const char *message) {
    (void)data, (void)message;
    warnings++;
}

/* Of u_h = 0, or of the interpolant. */
static afc_errors errors_of(const char *exact, double width, const char *grid, int32_t ne,
                            bool interpolant) {
    char *text = afc_format("[parameters]\nw = %.17g\n[equation]\ndiffusion = w\nsigma = 1\n"
                            "source = 0\nexact = %s\n",
                            width, exact);
    afc_problem *problem = afc_problem_parse("layer.ini", text, NULL, &error);
    ASSERT_OK(problem, error);
    afc_mesh *mesh = afc_mesh_generate(grid, ne, &error);
    ASSERT_OK(mesh, error);
    afc_system *system = afc_system_create(mesh, problem, AFC_KEEP_NUMBERING, &error);
    ASSERT_OK(system, error);
    double *u = afc_node_array(&system->graph);
    ASSERT_OK(!interpolant || afc_system_interpolate(system, AFC_FIELD_EXACT, 0, u, &error), error);
    afc_errors errors;
    warnings = 0;
    afc_set_warning_handler(count_warning, NULL);
    ASSERT_OK(afc_measure_errors(system, 0, u, NULL, &errors, &error), error);
    afc_free(u);
    afc_system_free(system);
    afc_mesh_free(mesh);
    afc_problem_free(problem);
    afc_free(text);
    return errors;
}

static void assert_squares(afc_errors errors, double width, double l2, double h1) {
    const double tolerance = 1e-4;
    ASSERT_RELATIVE(errors.l2, sqrt(l2), tolerance);
    ASSERT_RELATIVE(errors.h1, sqrt(h1), tolerance);
    ASSERT_RELATIVE(errors.energy, sqrt(width * h1 + l2), tolerance);
    ck_assert_int_eq(warnings, 0);
}

static const double widths[] = {1e-2, 1e-3, 1e-5, 1e-8};
static const char *const plane_grids[] = {"grid1", "grid6", "grid3", "grid5", "quad"};
enum { PLANE_CASES = AFC_COUNT(widths) * AFC_COUNT(plane_grids) };

static double width_of(int index) { return widths[(size_t)index % AFC_COUNT(widths)]; }
static const char *grid_of(int index) { return plane_grids[(size_t)index / AFC_COUNT(widths)]; }

START_TEST(a_layer_along_the_boundary) {
    const double w = width_of(_i);
    assert_squares(errors_of("exp((x - 1) / w)", w, grid_of(_i), 8, false), w, w / 2, 1 / (2 * w));
}

START_TEST(two_layers_that_meet_in_a_corner) {
    const double w = width_of(_i);
    assert_squares(errors_of("exp((x - 1) / w) + exp(-y / w)", w, grid_of(_i), 4, false), w,
                   w + 2 * w * w, 1 / w);
}

START_TEST(a_layer_in_a_corner_alone) {
    const double w = width_of(_i);
    assert_squares(errors_of("exp((x + y - 2) / w)", w, grid_of(_i), 4, false), w, w * w / 4, 0.5);
}

/* The interpolant rises from 0 to 1 in the last column of cells. */
START_TEST(the_error_of_the_interpolant) {
    const double w = widths[1 + _i];
    const double h = 1.0 / 16;
    assert_squares(errors_of("exp((x - 1) / w)", w, "grid1", 16, true), w,
                   w / 2 - 2 * w * (1 - w / h) + h / 3, 1 / (2 * w) - 1 / h);
}

/* A line with a generic slope and place, which crosses the square from left to right. */
START_TEST(an_interior_layer_that_cuts_through_cells) {
    const double w = width_of(_i);
    assert_squares(errors_of("tanh((y - 0.31 * x - 0.337) / w)", w, grid_of(_i), 8, false), w,
                   1 - 2 * w, (1 + 0.31 * 0.31) * 4 / (3 * w));
}

/* Cells with an aspect ratio of a million, one of which has the value 0 at all its corners. */
START_TEST(layers_on_a_layer_adapted_mesh) {
    const double w = 1e-6;
    const double l2 = 1 - 1.5 * w;
    assert_squares(errors_of("(1 - exp((x - 1) / w)) * (1 - exp((y - 1) / w))", w,
                             _i ? "shishkin:eps=1e-6:cells=grid6" : "bakhvalov:eps=1e-6", 16,
                             false),
                   w, l2 * l2, l2 / w);
}

START_TEST(a_layer_in_three_dimensions) {
    const double w = width_of(_i);
    const afc_errors errors = errors_of("exp((z - 1) / w)", w, _i < 4 ? "tet" : "hex", 2, false);
    ASSERT_RELATIVE(errors.l2, sqrt(w / 2), 1e-3);
    ASSERT_RELATIVE(errors.h1, sqrt(1 / (2 * w)), 1e-3);
    ck_assert_int_eq(warnings, 0);
}

START_TEST(a_jump_earns_a_warning) {
    const char *const exact[] = {"y > 0.31 * x + 0.337", "exp((x - 1) / w)"};
    errors_of(exact[_i], 1e-30, "grid1", 4, false);
    ck_assert_int_eq(warnings, 1);
}

START_TEST(without_diffusion_a_jump_is_integrated_in_silence) {
    const afc_errors errors = errors_of("(x - 0.45)^2 + (y - 0.52)^2 < 0.1", 0, "quad", 16, false);
    ASSERT_RELATIVE(errors.l2, sqrt(0.1 * M_PI), 1e-4);
    ck_assert_int_eq(warnings, 0);
}

/* In polar coordinates |grad u|^2 = 1 / (4 r), and the square gives 2 asinh(1) / 4. */
START_TEST(a_singular_corner) {
    ASSERT_RELATIVE(errors_of("(x^2 + y^2)^0.25", 1, "grid6", 4, false).h1, sqrt(asinh(1) / 2),
                    1e-4);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_layer_along_the_boundary, 0, PLANE_CASES);
    tcase_add_loop_test(tests, two_layers_that_meet_in_a_corner, 0, PLANE_CASES);
    tcase_add_loop_test(tests, a_layer_in_a_corner_alone, 0, PLANE_CASES);
    tcase_add_loop_test(tests, the_error_of_the_interpolant, 0, 3);
    tcase_add_loop_test(tests, an_interior_layer_that_cuts_through_cells, 0, PLANE_CASES);
    tcase_add_loop_test(tests, layers_on_a_layer_adapted_mesh, 0, 2);
    tcase_add_loop_test(tests, a_layer_in_three_dimensions, 0, 8);
    tcase_add_loop_test(tests, a_jump_earns_a_warning, 0, 2);
    tcase_add_test(tests, without_diffusion_a_jump_is_integrated_in_silence);
    tcase_add_test(tests, a_singular_corner);
}
