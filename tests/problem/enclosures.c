/* Interval arithmetic against sampling. */
#include "base/random.h"
#include "problem/datum.h"
#include "problem/expression/functions.h"
#include "tests/problem/topics.h"

/* The spread of the values in random boxes must stay within the bound. */
static void assert_encloses(const char *expression) {
    afc_problem *problem = problem_from("[equation]\nsource = %s\n", expression);
    const afc_datum datum = afc_field_datum(problem, AFC_FIELD_SOURCE);
    afc_random random = {17};
    for (int trial = 0; trial < 200; trial++) {
        const afc_vector low = {afc_random_real(&random, -4, 4), afc_random_real(&random, -4, 4),
                                0};
        const double size = pow(10, afc_random_real(&random, -2, 1));
        afc_vector x[AFC_MAX_PROBE_POINTS];
        double values[AFC_MAX_PROBE_POINTS];
        for (int p = 0; p < AFC_MAX_PROBE_POINTS; p++) {
            x[p] = afc_add(low, afc_scale(size / 3, (afc_vector){p & 3, p >> 2, 0}));
        }
        afc_datum_probe(&datum, &(afc_points){.count = AFC_MAX_PROBE_POINTS, .x = x}, values);
        double least = INFINITY;
        double largest = -INFINITY;
        for (int p = 0; p < AFC_MAX_PROBE_POINTS; p++) {
            least = fmin(least, values[p]);
            largest = fmax(largest, values[p]);
        }
        const afc_box box = {low, x[AFC_MAX_PROBE_POINTS - 1]};
        const double spread = afc_datum_roughness(&datum, box, 0).spread;
        ck_assert_msg(!(largest - least > spread * (1 + 1e-9)), "%s near (%g, %g): %g > %g",
                      expression, low.x, low.y, largest - least, spread);
    }
    afc_problem_free(problem);
}

START_TEST(every_function_is_enclosed) {
    for (const afc_builtin *function = AFC_FUNCTIONS; function->name; function++) {
        if (function->call) {
            char *expression = afc_format("%s(x - y / 3)", function->name);
            assert_encloses(expression);
            afc_free(expression);
        }
    }
}

static const char *const OPERATIONS[] = {
    "x * y - x^2", "x / y",           "x^y",          "2^x",       "x^-1.5", "x^99", "atan2(y, x)",
    "abs(x) - y",  "x <= y || x > 2", "min(x, y, 1)", "mod(x, y)",
};

START_TEST(every_operation_is_enclosed) { assert_encloses(OPERATIONS[_i]); }

void add_enclosure_tests(TCase *tests) {
    tcase_add_test(tests, every_function_is_enclosed);
    tcase_add_loop_test(tests, every_operation_is_enclosed, 0, AFC_COUNT(OPERATIONS));
}
